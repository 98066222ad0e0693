// The licences of what is compiled into the package and the playground.

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";

const TARGET = "wasm32-unknown-unknown";

/** @param {string[]} args */
const cargo = (...args) =>
  execFileSync("cargo", [...args, "--locked"], { encoding: "utf8", maxBuffer: Infinity });

/** The folders of the other people's crates in the module. */
export function crateFolders() {
  const tree = cargo(
    "tree",
    "-p",
    "hrg-web",
    "--target",
    TARGET,
    "-e",
    "normal,no-proc-macro",
    "--prefix",
    "none",
  );
  const used = new Set(tree.split("\n"));
  /** @type {unknown} */
  const metadata = JSON.parse(
    cargo("metadata", "--format-version", "1", "--filter-platform", TARGET),
  );
  const { packages } =
    /** @type {{ packages: { name: string, version: string, manifest_path: string }[] }} */ (
      metadata
    );
  return packages
    .filter((it) => used.has(`${it.name} v${it.version}`))
    .map((it) => path.dirname(it.manifest_path));
}

/**
 * Each licence text once, under the names of all that have it.
 * @param {string[]} folders
 */
export function notices(folders) {
  /** @type {Map<string, string[]>} */
  const holders = new Map();
  for (const folder of folders) {
    for (const file of fs
      .readdirSync(folder)
      .filter((name) => /^(licen[cs]e|copy(ing|right))/i.test(name))) {
      const text = fs.readFileSync(path.join(folder, file), "utf8").trim();
      holders.set(text, [...(holders.get(text) ?? []), path.basename(folder)]);
    }
  }
  return [...holders]
    .map(([text, names]) => `==== ${names.join(", ")} ====\n\n${text}\n`)
    .join("\n");
}
