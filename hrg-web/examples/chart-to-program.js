// Turns a flowchart into a program: `node chart-to-program.js chart.mmd` prints it.
// The program calls `visit(id, text)` at each box, and `choose(answers)` for the number of an exit.

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { Parser, Tree, grammars } from "hrg-web";

const parser = await Parser.fromRon(grammars.flow.ron);
const quoted = JSON.stringify;
const block = (/** @type {string} */ code) => `{\n${code.replace(/^(?=.)/gm, "  ")}}`;

/** One of several pieces of code. @param {string[]} answers @param {string[]} arms */
function choice(answers, arms) {
  if (arms.length < 2) return arms[0] ?? "return;\n";
  const cases = arms.map((arm, at) => `if (answer === ${at}) ${block(arm)}`);
  return `answer = choose(${quoted(answers)});\n${cases.join(" else ")}\n`;
}

/** @param {import("hrg-web").TreeStep} step @param {string[]} below The code of its children. */
function code(step, below) {
  const { rule, children } = step;
  if (rule === "chart")
    return choice(
      children.map((flow) => flow.node("x").id),
      below,
    );
  if (["sequence", "next", "onward"].includes(rule)) return below.join("");
  if (rule === "loop") return `for (;;) ${block(below.join(""))}\n`;
  if (rule === "break" || rule === "continue") return `${rule};\n`;
  const { id, text } = step.node("x");
  if (rule === "jump" || rule === "again") throw new Error(`it takes a jump to leave "${text}"`);
  const answers = children.map((exit) => exit.edge("arrow")?.text ?? "");
  return `visit(${quoted(id)}, ${quoted(text)});\n${choice(answers, below)}`;
}

/** The text of a function. @param {string | Uint8Array} chart */
export function compile(chart) {
  const outcome = parser.parseText(chart, { tree: true });
  const body = new Tree(outcome).root?.fold(code);
  if (outcome.reason || body === undefined) throw new Error(outcome.reason?.message);
  return `function run(visit, choose) ${block(`let answer;\n${body}`)}`;
}

const [, script = "", file] = process.argv;
if (file && import.meta.url === pathToFileURL(script).href)
  console.log(compile(readFileSync(file)));
