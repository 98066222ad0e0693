// Builds the package into dist/ and the playground into site/.

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";
import { buildSync } from "esbuild";
import { crateFolders, notices } from "./notices.js";

process.chdir(path.join(import.meta.dirname, ".."));

/** @param {string} file */
const read = (file) => fs.readFileSync(file, "utf8");

/** @param {string} file @param {string} name @param {unknown} value @param {string} [type] */
function generate(file, name, value, type = "") {
  fs.writeFileSync(
    `js/generated/${file}.ts`,
    `export const ${name}${type} = ${JSON.stringify(value, null, 2)};\n`,
  );
}

/** @param {string} name */
function shipped(name) {
  const ron = read(`../grammars/${name}.ron`);
  const comment = (/^(\/\/.*\n)*/.exec(ron)?.[0] ?? "").replaceAll(/\s*^\/\/\s*/gm, " ").trim();
  const sample = fs
    .readdirSync("../grammars/samples")
    .find((file) => path.parse(file).name === name && !file.endsWith(".graph"));
  return {
    ron,
    summary: comment.replace(/\.( .*)?$/, ""),
    sample: sample && { name: sample, text: read(`../grammars/samples/${sample}`) },
  };
}

for (const folder of ["dist", "site", "js/generated"]) {
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder);
}
execFileSync("bash", ["scripts/wasm"], { stdio: "inherit" });

const names = fs
  .readdirSync("../grammars")
  .filter((file) => file.endsWith(".ron"))
  .map((file) => path.parse(file).name);
generate(
  "shipped",
  "shipped",
  Object.fromEntries(names.sort().map((name) => [name, shipped(name)])),
);
const worker = buildSync({
  entryPoints: ["js/worker.ts"],
  bundle: true,
  minify: true,
  target: "es2022",
  write: false,
});
generate("worker", "workerSource", worker.outputFiles[0]?.text, ": string");
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "js"], {
  stdio: "inherit",
});

// A page that is opened from a file can load neither modules nor data, so all is in one classic script.
const { metafile } = buildSync({
  entryPoints: { playground: "playground/main.ts" },
  outdir: "site",
  bundle: true,
  minify: true,
  target: "es2022",
  loader: { ".wasm": "binary" },
  define: { "import.meta.url": "location.href" },
  metafile: true,
});
for (const file of ["index.html", "style.css"])
  fs.copyFileSync(`playground/${file}`, `site/${file}`);

const compiledIn = [path.resolve(".."), ...crateFolders()];
const bundled = Object.keys(metafile.inputs).flatMap(
  (file) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
);
fs.writeFileSync("dist/LICENSES.txt", notices(compiledIn));
fs.writeFileSync("site/LICENSES.txt", notices([...compiledIn, ...new Set(bundled)]));
