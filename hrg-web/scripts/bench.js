// How long a call takes, from the caller's input to the outcome as objects.
// The baseline is JSON.parse of that outcome, which any such call has to pay.

import { readFileSync } from "node:fs";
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
 * Few random members of `bpmn` have a join, so its graph comes from the grammar of `blocks`.
 * @param {{ dist: string, blocks: string }} given
 */
async function timeEdits({ dist, blocks }) {
  /** @type {unknown} */
  const entries = await Promise.all([import(`${dist}/index.js`), import(`${dist}/editor.js`)]);
  const [{ Parser, grammars }, { LiveDiagram, LiveGraph }] =
    /** @type {[typeof import("hrg-web"), typeof import("hrg-web/editor")]} */ (entries);
  /** The median and the 99th percentile. @param {(() => unknown)[]} calls */
  function timed(calls) {
    const times = calls.map((call) => {
      const start = performance.now();
      call();
      return performance.now() - start;
    });
    times.sort((a, b) => a - b);
    return [0.5, 0.99].map((share) => Number(times[Math.floor(share * times.length)]?.toFixed(1)));
  }
  const names = /** @type {const} */ ([
    "trees",
    "drawn-flowcharts",
    "series-parallel",
    "flow",
    "structured",
    "bpmn",
  ]);
  /** @type {object[]} */
  const rows = [];
  for (const grammar of names) {
    const { ron } = grammars[grammar];
    const [parser, live] = [await Parser.fromRon(ron), await LiveGraph.fromRon(ron)];
    const generator = grammar === "bpmn" ? await Parser.fromRon(blocks) : parser;
    const text = generator.generate({ edges: 10_000, seed: 1 });
    const { graph = { edges: [] } } = parser.parseText(text, { graph: true });
    const numbers = live.edit(graph).slice(0, 200);
    live.verdict();
    const edits = numbers.flatMap((number, at) => [
      { removeEdges: [number] },
      { edges: graph.edges.slice(at, at + 1) },
    ]);
    const [fresh] = timed(Array.from({ length: 5 }, () => () => parser.parseGraph(graph)));
    /** @param {string} kept @param {(() => unknown)[]} calls */
    function report(kept, calls) {
      const [median, slow] = timed(calls);
      rows.push({ grammar, kept, "median edit, ms": median, "99%": slow, "parseGraph, ms": fresh });
    }
    report(
      "graph",
      edits.map((edit) => () => [live.edit(edit), live.glance()]),
    );
    if (!["flow", "structured", "bpmn"].includes(grammar)) continue;

    // A box for each node, with its mark as its class.
    const chart = await LiveDiagram.fromRon(ron);
    const ends = graph.edges.map(({ label, nodes }) => ({ label, nodes: nodes.map(String) }));
    const marks = new Map(
      ends.flatMap(({ label, nodes }) => (nodes[1] ? [] : [[nodes[0], label]])),
    );
    const shapes = new Map([
      ["start", "stadium"],
      ["end", "stadium"],
      ["decision", "diamond"],
    ]);
    const boxes = [...new Set(ends.flatMap(({ nodes }) => nodes))].map((id) => {
      const mark = marks.get(id) ?? "";
      return { id, text: "A step", class: mark, shape: shapes.get(mark) ?? "rectangle" };
    });
    const arrows = ends.flatMap(({ nodes: [source, target] }, at) =>
      source && target ? [{ id: String(at), source, target }] : [],
    );
    chart.edit({ boxes, arrows });
    if (chart.verdict() !== "accepted") throw new Error(`${grammar}: the diagram is no member`);
    const some = arrows.slice(0, 200);
    /** @param {import("hrg-web/editor").DiagramEdit} edit */
    const gesture = (edit) => () => {
      chart.edit(edit);
      return chart.glance();
    };
    const erased = some.flatMap((arrow) => [{ removeArrows: [arrow.id] }, { arrows: [arrow] }]);
    report("diagram", erased.map(gesture));
    // Each new arrow leads back over one or two others.
    const drawn = some.flatMap(({ source, target }) => {
      const last = arrows.find((next) => next.source === target)?.target ?? target;
      return [{ arrows: [{ id: "new", source: last, target: source }] }, { removeArrows: ["new"] }];
    });
    report("an arrow added", drawn.map(gesture));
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
const blocks = readFileSync(new URL("../../bench/processes.ron", import.meta.url), "utf8");
console.table(await page.evaluate(timeEdits, { dist: `${host}/dist`, blocks }));
await browser.close();
