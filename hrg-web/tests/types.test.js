// The TypeScript types of a grammar's trees, held against the compiler and the command's JSON.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, test } from "node:test";

const root = path.resolve(import.meta.dirname, "../..");
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "hrg-types-"));
after(() => {
  fs.rmSync(folder, { recursive: true });
});

/**
 * @param {string[]} args
 * @param {string} [input]
 */
function hrg(args, input) {
  const run = spawnSync(process.env.HRG ?? "hrg", args, { cwd: root, input, encoding: "utf8" });
  assert.equal(run.status, 0, `hrg ${args.join(" ")}: ${run.stderr}`);
  return run.stdout;
}

/**
 * @param {string} grammar
 * @param {string} graph
 * @returns {string} Its tree as JSON.
 */
function tree(grammar, graph) {
  const line = hrg(["parse", grammar, "-", "--tree", "--json"], graph);
  /** @type {unknown} */
  const report = JSON.parse(line);
  assert(report instanceof Object && "tree" in report, line);
  return JSON.stringify(report.tree);
}

/** @param {Record<string, string>} files */
function compile(files) {
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  const tsc = path.join(root, "hrg-web/node_modules/.bin/tsc");
  const flags = ["--strict", "--module", "nodenext", "--lib", "es2022,dom", "--skipLibCheck"];
  return spawnSync(tsc, [...flags, ...Object.keys(files)], { cwd: folder, encoding: "utf8" });
}

const awkward = "tests/types/awkward.ron";
const sample = fs.readFileSync(path.join(root, "tests/types/awkward.graph"), "utf8");
const types = hrg(["convert", awkward, "--to", "typescript"]);
const lastCase = `case '2 "ways"': return \`edge \${step.parts.Self.parts.end.edge}\`;`;
const program = `
  import type { Option, Root } from "./awkward.js";
  function show(step: Option): string {
    switch (step.rule) {
      case "match": return step.parts.größe.map((use) => show(use.Self)).join("; ");
      case "確認": return \`\${step.nodes.x} asks \${step.nodes.crate ?? "nothing"}\`;
      case "Match": return Object.keys(step.parts["either */ or"]).join(" and ");
      ${lastCase}
    }
  }
  const tree: Root = ${tree(awkward, sample)};
  console.log(show(tree));
`;

test("a program runs against the types, whatever their names", () => {
  assert.equal(compile({ "awkward.ts": types, "whole.ts": program }).stdout, "");
  const run = spawnSync(process.execPath, ["whole.js"], { cwd: folder, encoding: "utf8" });
  assert.equal(run.stdout, "p asks t; one and two; edge 11\n");
});

test("a forgotten rule is a compile error", () => {
  const run = compile({ "awkward.ts": types, "short.ts": program.replace(lastCase, "") });
  assert.match(run.stdout, /^short\.ts.*TS2366/);
});

test("the trees of random members have the type of their grammar", () => {
  const shipped = fs.readdirSync(path.join(root, "grammars")).filter((it) => it.endsWith(".ron"));
  const modules = [awkward, ...shipped].map((grammar) => {
    const trees = ["0", "5", "30"].map((edges) =>
      tree(grammar, hrg(["generate", grammar, "--edges", edges])),
    );
    const own = hrg(["convert", grammar, "--to", "typescript"]);
    const text = `${own}\nexport const trees: Root[] = [${trees.join(", ")}];\n`;
    return /** @type {const} */ ([`of-${path.parse(grammar).name}.ts`, text]);
  });
  const run = compile(Object.fromEntries(modules));
  assert.deepEqual([run.status, run.stdout], [0, ""]);
});
