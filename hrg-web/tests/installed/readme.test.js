import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Parser, grammars } from "hrg-web";

test("the README's example prints what it says", () => {
  const readme = readFileSync("node_modules/hrg-web/README.md", "utf8");
  const input = /```js\n(.*?)```/s.exec(readme)?.[1] ?? "";
  const printed = execFileSync(process.execPath, ["--input-type=module"], {
    input,
    encoding: "utf8",
  });
  const promised = [...input.matchAll(/^\/\/ > (.*\n)/gm)].map((line) => line[1]).join("");
  assert.notEqual(promised, "");
  assert.equal(printed, promised);
});

test("the chart of the project's README gets its fault", async () => {
  const chart =
    "graph LR; a([Start]) --> b{Valid?} --> Pay --> z([End]); b --> c[Correct the form]";
  const outcome = (await Parser.fromRon(grammars.flow.ron)).parseText(chart);
  assert.equal(outcome.reason?.message, '"Correct the form" leads nowhere');
});
