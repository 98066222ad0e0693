// Bundles the React Flow example. Its arguments are the folder from which `hrg-web` is resolved,
// and the folder to write to.

import { copyFileSync, cpSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import * as path from "node:path";
import { buildSync } from "esbuild";

const [project = ".", outdir = "site/react-flow"] = process.argv.slice(2);
const home = path.join(import.meta.dirname, "..");
const source = mkdtempSync(path.resolve(project, ".example-"));
try {
  cpSync(path.join(home, "examples/react-flow"), source, { recursive: true });
  mkdirSync(outdir, { recursive: true });
  copyFileSync(path.join(source, "index.html"), path.join(outdir, "index.html"));
  buildSync({
    entryPoints: [path.join(source, "main.tsx")],
    outdir,
    bundle: true,
    minify: true,
    format: "esm",
    jsx: "automatic",
    loader: { ".wasm": "file" },
    nodePaths: [path.join(home, "node_modules")],
  });
} finally {
  rmSync(source, { recursive: true });
}
