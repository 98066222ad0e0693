// The example that turns a flowchart into a program.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { grammars } from "hrg-web";

const example = "../chart-to-program.js";
/** @type {unknown} */
const loaded = await import(example);
const { compile } = /** @type {typeof import("../../examples/chart-to-program.js")} */ (loaded);

let seed = 1;
const random = (/** @type {number} */ bound) => (seed = (seed * 48271) % 0x7fffffff) % bound;

/** For each box the boxes that its arrows lead to. Each can reach the last, and be reached from the first. */
function randomChart() {
  const last = 2 + random(9);
  const exits = (/** @type {number} */ at) => [
    at + 1,
    ...Array.from({ length: random(3) && random(3) }, () => 1 + random(last)),
  ];
  return Array.from({ length: last + 1 }, (_, at) => (at < last ? exits(at) : []));
}

test("the program takes the path that the chart takes", () => {
  const seen = { charts: 0, for: 0, break: 0, continue: 0 };
  for (let round = 0; round < 1000; round++) {
    const chart = randomChart();
    const lines = chart.flatMap((exits, from) =>
      exits.map((to) => `${from} -> ${to} [label=${to}]`),
    );
    let source;
    try {
      source = compile(`digraph { 0 [label=Start]; ${lines.join("; ")} }`);
    } catch (error) {
      assert.match(String(error), /it takes a jump/);
      continue;
    }
    /** @type {unknown} */
    const made = runInNewContext(`(${source})`);
    const run =
      /** @type {(visit: (id: string) => void, choose: (answers: string[]) => number) => void} */ (
        made
      );
    for (let walk = 0; walk < 10; walk++) {
      /** @type {[number | undefined, number[]]} */
      let [next, exits] = [0, []];
      run(
        (id) => {
          assert.equal(Number(id), next, source);
          exits = chart[Number(id)] ?? [];
          next = exits.length === 1 ? exits[0] : undefined;
        },
        (answers) => {
          assert.deepEqual([...answers].map(Number).sort(), exits.toSorted(), source);
          const at = random(answers.length);
          next = Number(answers[at]);
          return at;
        },
      );
      assert.deepEqual([next, exits], [undefined, []], source);
    }
    seen.charts++;
    for (const word of /** @type {const} */ (["for", "break", "continue"]))
      seen[word] += Number(source.includes(word));
  }
  assert.ok(
    Object.values(seen).every((count) => count >= 10),
    JSON.stringify(seen),
  );
});

test("it is short, and runs as a command", () => {
  assert.ok(readFileSync("chart-to-program.js", "utf8").trimEnd().split("\n").length <= 50);
  writeFileSync("chart.mmd", grammars.flow.sample?.text ?? "");
  const printed = execFileSync(process.execPath, ["chart-to-program.js", "chart.mmd"]);
  assert.match(printed.toString(), /^function run.*for \(;;\)/s);
});
