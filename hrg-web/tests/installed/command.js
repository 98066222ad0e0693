import { spawnSync } from "node:child_process";

/** The JSON that the command line prints. @param {string[]} args @param {string} [input] */
export function hrg(args, input) {
  const { stdout } = spawnSync(process.env.HRG ?? "hrg", [...args, "--json"], {
    input,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  /** @type {unknown} */
  const printed = JSON.parse(stdout);
  return /** @type {import("hrg-web").Outcome & import("hrg-web").Report & import("hrg-web").Trees<string, number>} */ (
    printed
  );
}
