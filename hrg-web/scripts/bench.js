// How long a call takes, from the caller's input to the outcome as objects.
// The baseline is JSON.parse of that outcome, which any such call has to pay.

import { Parser, grammars } from "hrg-web";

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
