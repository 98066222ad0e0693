import assert from "node:assert/strict";
import { test } from "node:test";
import { Parser, grammars } from "hrg-web";

const trees = await Parser.fromRon(grammars.trees.ron);
const flowcharts = await Parser.fromRon(grammars["drawn-flowcharts"].ron);

test("a graph's derivation is in the editor's ids, of the editor's types", () => {
  const root = { id: "mark", label: "root", nodes: [7], view: {} };
  root.view = root;
  /** @type {import("hrg-web").Edge[]} */
  const edges = [root, { id: "link", label: "e", nodes: [7, "__proto__"] }];
  const { derivation } = trees.parseGraph({ edges });
  assert.deepEqual(derivation, [
    { rule: "tree", nodes: { x: 7 }, edges: ["mark"], children: [1] },
    { rule: "child", nodes: { y: 7, z: "__proto__" }, edges: ["link"], children: [2, 3] },
    { rule: "leaf", nodes: { y: 7 }, edges: [], children: [] },
    { rule: "leaf", nodes: { y: "__proto__" }, edges: [], children: [] },
  ]);
});

test("a graph's fault is in the editor's ids", () => {
  const edges = [
    { id: "mark", label: "root", nodes: [1] },
    { id: "loop", label: "e", nodes: [1, 1] },
  ];
  const { reason } = trees.parseGraph({ edges });
  assert.deepEqual([reason?.edges, reason?.nodes, reason?.places], [["loop"], [1], []]);
  assert.equal(trees.parseGraph({ nodes: [2], edges: edges.slice(0, 1) }).verdict, "rejected");
});

test("a missing edge is suggested", async () => {
  const parser = await Parser.fromRon(grammars.arithmetic.ron);
  const { reason } = parser.parseGraph({
    edges: [
      { label: "n", nodes: [1, 2] },
      { label: "plus", nodes: [2, 3] },
    ],
  });
  assert.deepEqual(reason?.suggestions.find(({ label }) => label === "n")?.nodes, [3, null]);
});

test("the graph that a text gives parses alike, undirected edges too", () => {
  const { graph, derivation } = trees.parseText("graph { a -- b; c -- b }", { graph: true });
  assert.ok(graph && derivation);
  assert.deepEqual(trees.parseGraph(graph).derivation, derivation);
});

test("each box and arrow of a diagram is derived, under its own id", () => {
  const boxes = [{ id: 1 }, { id: 2 }];
  const { derivation = [] } = flowcharts.parseDiagram({
    boxes,
    arrows: [{ id: 1, source: 1, target: 2 }],
  });
  // The first box also has the start mark.
  assert.deepEqual(
    derivation.flatMap((step) => step.edges),
    [{ box: 1 }, { box: 1 }, { arrow: 1 }, { box: 2 }],
  );
  assert.deepEqual(derivation[0]?.nodes, { x: 1 });
});

test("a diagram's fault is told in its texts, which stay text", () => {
  for (const text of ["<html><b>A &amp; B</b>", '</data>"]]>']) {
    const { reason, picture = "" } = trees.parseDiagram(
      {
        boxes: [{ id: "a" }, { id: "b", text }],
        arrows: [
          { source: "a", target: "b" },
          { id: "back", source: "b", target: "b" },
        ],
      },
      { picture: true },
    );
    assert.deepEqual([reason?.edges, reason?.nodes], [[{ arrow: "back" }], ["b"]]);
    assert.ok(reason?.message.includes(`"${text}"`), reason?.message);
    assert.ok(picture.includes("&lt;") && !/<b>|<\/data>/.test(picture));
  }
});

test("shapes, classes, texts, strokes and directions reach the grammar", async () => {
  const parser = await Parser.fromRon(`Grammar(start: "Z",
    labels: (shapes: {"diamond": "d"}, classes: {"c": "c"}, texts: {"yes": "y"}, styles: {"dashed": "s"}),
    rules: {"all": "Z() -> d(p) c(q) y(p, q) s(p, q)"})`);
  const boxes = [
    { id: "p", shape: "diamond" },
    { id: "q", class: "c" },
  ];
  const verdict = (/** @type {boolean} */ directed) =>
    parser.parseDiagram({
      boxes,
      arrows: [
        { source: "p", target: "q", text: "Yes" },
        { source: "q", target: "p", stroke: "dashed", directed },
      ],
    }).verdict;
  assert.deepEqual([verdict(false), verdict(true)], ["accepted", "rejected"]);
});

test("a bad object is refused with the path to its fault", () => {
  const edge = { id: "a", label: "e", nodes: [1, 2] };
  /** @type {["parseGraph" | "parseDiagram", unknown, RegExp][]} */
  const cases = [
    ["parseGraph", null, /^graph: missing field `edges`$/],
    ["parseGraph", { edges: [edge, { nodes: [] }] }, /^graph.edges\[1\]: missing field `label`$/],
    [
      "parseGraph",
      { edges: [{ ...edge, nodes: [1, NaN] }] },
      /^graph.edges\[0\].nodes\[1\]: an id must be/,
    ],
    [
      "parseGraph",
      { edges: [edge, edge] },
      /^graph.edges\[1\]: graph.edges\[0\] has the id "a" too$/,
    ],
    ["parseGraph", { nodes: ["1"], edges: [edge] }, /"1" and 1 differ only in type$/],
    [
      "parseGraph",
      { edges: [{ ...edge, nodes: [1], other_way: [2, 1] }] },
      /other_way: only an edge with two/,
    ],
    ["parseDiagram", { boxes: [{ id: 1 }, { id: "1" }], arrows: [] }, /differ only in type$/],
    ["parseDiagram", { boxes: [{ id: 1 }, { id: 1 }], arrows: [] }, /^diagram.boxes\[1\]: /],
    [
      "parseDiagram",
      { boxes: [{ id: 1 }], arrows: [{ source: 1, target: "1" }] },
      /target: no box has the id "1"$/,
    ],
  ];
  for (const [method, input, message] of cases) {
    assert.throws(() => trees[method](/** @type {never} */ (input)), { name: "HrgError", message });
  }
});
