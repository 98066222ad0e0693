// How long a call takes, from the caller's input to the outcome as objects.
// The baseline is JSON.parse of that outcome, which any such call has to pay.

import { Parser, grammars } from "hrg-web";
import { LiveGraph } from "hrg-web/editor";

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

// Random edges are removed and put back. The baseline is `parseGraph` of the whole.
const edits = [];
for (const name of /** @type {const} */ ([
  "trees",
  "drawn-flowcharts",
  "series-parallel",
  "flow",
])) {
  const [parser, live] = [
    await Parser.fromRon(grammars[name].ron),
    await LiveGraph.fromRon(grammars[name].ron),
  ];
  const { graph = { edges: [] } } = parser.parseText(parser.generate({ edges: 10_000, seed: 1 }), {
    graph: true,
  });
  const numbers = live.edit(graph);
  live.verdict();
  /** @type {number[]} */
  const times = [];
  for (let at = 0; at < 100; at++) {
    const [removeEdges, edges] = [numbers.slice(at, at + 1), graph.edges.slice(at, at + 1)];
    for (const edit of [{ removeEdges }, { edges }]) {
      const start = performance.now();
      live.edit(edit);
      live.glance();
      times.push(performance.now() - start);
    }
  }
  const median = times.sort((a, b) => a - b)[times.length / 2] ?? NaN;
  edits.push({
    grammar: name,
    "median edit, ms": Number(median.toPrecision(2)),
    "parseGraph, ms": Number(time(() => parser.parseGraph(graph)).toPrecision(2)),
  });
}
console.table(edits);
