// How long a call takes, from the caller's input to the outcome as objects.
// The baseline is JSON.parse of that outcome, which any such call has to pay.

import * as path from "node:path";
import { Parser, grammars } from "hrg-web";
import { chromium } from "playwright-core";
import { serve } from "../tests/browser.js";

/** The median, in milliseconds of processor time. @param {() => unknown} work */
function time(work) {
  const times = Array.from({ length: 41 }, () => {
    const start = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  });
  return times.sort((a, b) => a - b)[20] ?? NaN;
}

const rows = [];
for (const name of /** @type {const} */ (["trees", "drawn-flowcharts"])) {
  const parser = await Parser.fromRon(grammars[name].ron);
  for (const edges of [100, 1000, 10_000]) {
    const text = parser.generate({ edges, seed: 1 });
    const { graph = { edges: [] } } = parser.parseText(text, { graph: true });
    const json = JSON.stringify(parser.parseGraph(graph));
    const [ofText, ofGraph] = [
      time(() => parser.parseText(text)),
      time(() => parser.parseGraph(graph)),
    ];
    const ratio = ofGraph / time(() => JSON.parse(json));
    rows.push({
      grammar: name,
      edges: graph.edges.length,
      "parseText, ms": Number(ofText.toPrecision(2)),
      "parseGraph, ms": Number(ofGraph.toPrecision(2)),
      "parseGraph / baseline": Number(ratio.toFixed(1)),
    });
  }
}
console.table(rows);

/**
 * Runs in a page. Random edges are removed and put back, and the baseline is `parseGraph` of the whole.
 * @param {string} dist
 */
async function timeEdits(dist) {
  /** @type {unknown} */
  const entries = await Promise.all([import(`${dist}/index.js`), import(`${dist}/editor.js`)]);
  const [{ Parser, grammars }, { LiveGraph }] =
    /** @type {[typeof import("hrg-web"), typeof import("hrg-web/editor")]} */ (entries);
  /** @param {(() => unknown)[]} calls */
  function median(calls) {
    const times = calls.map((call) => {
      const start = performance.now();
      call();
      return performance.now() - start;
    });
    return Number(times.sort((a, b) => a - b)[times.length >> 1]?.toFixed(1));
  }
  const names = /** @type {const} */ ([
    "trees",
    "drawn-flowcharts",
    "series-parallel",
    "flow",
    "structured",
    "bpmn",
  ]);
  const rows = [];
  for (const grammar of names) {
    const { ron } = grammars[grammar];
    const [parser, live] = [await Parser.fromRon(ron), await LiveGraph.fromRon(ron)];
    const text = parser.generate({ edges: 10_000, seed: 1 });
    const { graph = { edges: [] } } = parser.parseText(text, { graph: true });
    const numbers = live.edit(graph).slice(0, 100);
    live.verdict();
    const edits = numbers.flatMap((number, at) => [
      { removeEdges: [number] },
      { edges: graph.edges.slice(at, at + 1) },
    ]);
    rows.push({
      grammar,
      "median edit, ms": median(edits.map((edit) => () => [live.edit(edit), live.glance()])),
      "parseGraph, ms": median(Array.from({ length: 5 }, () => () => parser.parseGraph(graph))),
    });
  }
  return rows;
}

const host = await serve(path.join(import.meta.dirname, ".."));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ["--disable-quic"],
});
const page = await browser.newPage();
await page.goto(`${host}/tests/installed/page.html`);
console.table(await page.evaluate(timeEdits, `${host}/dist`));
await browser.close();
