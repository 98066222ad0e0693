import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { Parser } from "hrg-web";
import { LiveDiagram, LiveGraph, grammars, readDiagram } from "hrg-web/editor";

test("the entry for editors is under 830 KB with gzip", () => {
  const dist = new URL(".", import.meta.resolve("hrg-web/editor"));
  const scripts = readdirSync(dist, { recursive: true, encoding: "utf8" }).filter((file) =>
    file.endsWith(".js"),
  );
  const all = ["editor.wasm", ...scripts].map((file) => readFileSync(new URL(file, dist)));
  const { length } = gzipSync(Buffer.concat(all), { level: 9 });
  assert.ok(length < 830_000, `${length} bytes`);
});

test("each drawn sample is read on demand, and has the verdict of a fresh parse after each edit", async () => {
  let compared = 0;
  for (const { ron, sample } of Object.values(grammars)) {
    // A parse under the largest grammar takes seconds.
    if (!sample || !/\.(mmd|dot)$/.test(sample.name) || /^c-control/.test(sample.name)) continue;
    const whole = await readDiagram(sample.text, { name: sample.name });
    const [live, fresh] = [await LiveDiagram.fromRon(ron), await Parser.fromRon(ron)];
    for (const left of [undefined, ...whole.arrows, undefined]) {
      const diagram = { ...whole, arrows: whole.arrows.filter((arrow) => arrow !== left) };
      assert.ok(live.update(diagram) && !live.update(diagram));
      assert.equal(live.verdict(), fresh.parseDiagram(diagram).verdict, sample.name);
      compared++;
    }
  }
  assert.ok(compared > 20);
});

test("a diagram's faults, prospects and changes are in the editor's ids", async () => {
  const chart = await LiveDiagram.fromRon(grammars["bare-trees"].ron);
  const arrow = (/** @type {string} */ id) => ({ id, source: id.charAt(0), target: id.charAt(1) });
  chart.edit({ boxes: ["a", "b", "c"].map((id) => ({ id })), arrows: [arrow("ab")] });
  assert.deepEqual(
    ["bc", "cb", "ba"].map((id) => chart.prospect(arrow(id))),
    ["accepted", "dead_end", "open"],
  );
  chart.edit({ arrows: [arrow("bc"), arrow("ac")] });
  const { faults } = chart.glance();
  assert.deepEqual(
    [faults?.[0]?.edges, faults?.[0]?.nodes, chart.changes()],
    [[{ arrow: "bc" }, { arrow: "ac" }], ["c"], null],
  );
  chart.edit({ removeArrows: ["ac"] });
  assert.equal(chart.changes()?.changed.length, chart.parse().derivation?.length);
  chart.edit({ removeBoxes: ["c"] });
  assert.deepEqual(
    chart.changes()?.changed.map((step) => step.edges),
    [[{ arrow: "ab" }]],
  );
  assert.equal(chart.update({ boxes: [{ id: "a" }, { id: "b" }], arrows: [arrow("ab")] }), false);
});

test("an edit that is refused changes nothing", async () => {
  const chart = await LiveDiagram.fromRon(grammars["bare-trees"].ron);
  const [boxes, arrows] = [[{ id: "a" }, { id: "b" }], [{ id: "x", source: "a", target: "b" }]];
  chart.update({ boxes, arrows });
  assert.throws(() => chart.update({ boxes: boxes.slice(1), arrows }), /"a", which is no box's id/);
  /** @type {[unknown, RegExp][]} */
  const cases = [
    [{ removeArrows: ["x", "y"] }, /no arrow "y" to remove/],
    [{ removeArrows: ["x"], boxes: [{ id: 1 }] }, /the id 1 must be a string/],
    [{ remove: ["x"] }, /unknown field `remove`/],
  ];
  for (const [edit, message] of cases) {
    assert.throws(
      () => {
        chart.edit(/** @type {never} */ (edit));
      },
      { name: "HrgError", message },
    );
  }
  assert.deepEqual([chart.verdict(), chart.update({ boxes, arrows })], ["accepted", false]);
});

test("a graph's edges are numbered as they arrive", async () => {
  const graph = await LiveGraph.fromRon(grammars.trees.ron);
  const edge = { label: "e", nodes: ["a", "b"] };
  assert.deepEqual(graph.edit({ edges: [{ label: "root", nodes: ["a"] }, edge] }), [0, 1]);
  assert.deepEqual(graph.edit({ removeEdges: [1], edges: [edge, edge] }), [2, 3]);
  assert.deepEqual(graph.glance().reason?.edges, [2, 3]);
  graph.edit({ removeEdges: [2, 3], removeNodes: ["b"] });
  assert.equal(graph.verdict(), "accepted");
});
