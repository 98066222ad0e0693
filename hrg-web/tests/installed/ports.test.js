// Ports, parents, positions and data, in a parser and in a live diagram.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Parser } from "hrg-web";
import { LiveDiagram, Tree, grammars, readDiagram } from "hrg-web/editor";
import { hrg } from "./command.js";

const { ron } = grammars["data-flow"];
const boxes = [
  { id: "half", class: "value", data: { value: 0.5 } },
  { id: "red", class: "rgb", data: { value: "#ff0000" } },
  { id: "sum", class: "add" },
];
const arrows = [
  { id: "x", source: "half", target: "sum", targetPort: "a", data: { dashed: true } },
  { id: "y", source: "half", sourceHandle: "out", target: "sum", targetHandle: "b" },
];

test("ports and data reach the tree, as they do from a file of the same objects", async () => {
  const parser = await Parser.fromRon(ron);
  const outcome = parser.parseDiagram({ boxes, arrows }, { tree: true });
  const theirs = hrg(["parse", "data-flow", "-", "--tree"], JSON.stringify({ boxes, arrows }));
  assert.deepEqual([outcome.verdict, outcome.tree], ["accepted", theirs.tree]);
  const wire = new Tree(outcome).find("sum")?.child("a")?.edge("wire");
  assert.deepEqual([wire?.id, wire?.data], [{ arrow: "x" }, { dashed: "true" }]);
  assert.deepEqual(
    wire?.nodes.map(({ id, port, data }) => [id, port, data]),
    [
      ["half", "out", { value: "0.5" }],
      ["sum", "a", {}],
    ],
  );
  const wrong = arrows.map((arrow) => (arrow.id === "x" ? { ...arrow, source: "red" } : arrow));
  assert.equal(parser.parseDiagram({ boxes, arrows: wrong }).reason?.name, "wrong_wire");
});

test("what an editor keeps under these names for itself is ignored", async () => {
  const parser = await Parser.fromRon(grammars["bare-trees"].ron);
  const box = { id: "a", parent: {}, position: "left", data: { n: 1, view: {} } };
  box.parent = box.data.view = box;
  const { graph } = parser.parseDiagram(
    { boxes: [/** @type {never} */ (box)], arrows: [] },
    { tree: true },
  );
  assert.deepEqual(graph.boxes?.a?.data, { n: "1" });
  const lost = { boxes: [{ id: "a", parent: "b" }], arrows: [] };
  assert.throws(
    () => parser.parseDiagram(lost),
    /diagram.boxes\[0\].parent: no box has the id "b"/,
  );
});

test("a port is offered what fits it", async () => {
  const program = await LiveDiagram.fromRon(ron);
  program.edit({ boxes, arrows: arrows.slice(0, 1) });
  const [offer] = program.offers("sum", "b");
  assert.deepEqual([offer?.end, offer?.existing], ["target", [{ box: "half", port: "out" }]]);
  assert.deepEqual(
    offer?.new.map(({ kind }) => kind),
    ["value", "add", "multiply"],
  );
  assert.deepEqual(program.offers("sum", "a"), []);
  assert.throws(() => program.offers("sum", "c"), { name: "HrgError", message: /no port "c"/ });
  assert.deepEqual(program.grammar.boxes.find(({ kind }) => kind === "rgb")?.ports, [
    { name: "out", input: false, gives: "colour" },
  ]);
});

test("moving a box past its sibling is an edit", async () => {
  const chart = await LiveDiagram.fromRon(`Grammar(start: "Z", order: LeftToRight, rules: {
    "z": "Z() -> T(x)", "t": "T(x) -> (e(x, y) T(y))*"})`);
  const arrows = ["a", "b"].map((id) => ({ id, source: "top", target: id }));
  for (const [x, order] of /** @type {const} */ ([
    [-1, "ab"],
    [1, "ba"],
  ])) {
    const boxes = [
      { id: "top" },
      { id: "a", position: { x, y: 0 } },
      { id: "b", position: { x: 0, y: 0 } },
    ];
    assert.ok(chart.update({ boxes, arrows }) && !chart.update({ boxes, arrows }));
    const top = new Tree(chart.parse({ tree: true })).find("top");
    assert.equal(top?.children.map((leaf) => leaf.node("x").id).join(""), order);
  }
});

test("moving a box into a group is an edit, and so is putting a group back", async () => {
  const chart = await LiveDiagram.fromRon(
    `Grammar(start: "Z", labels: (inside: "in"), rules: {"z": "Z() -> in(x, g)"})`,
  );
  const whole = { boxes: [{ id: "g" }, { id: "a", parent: "g" }], arrows: [] };
  chart.update({ boxes: [{ id: "g" }, { id: "a" }], arrows: [] });
  assert.equal(chart.verdict(), "rejected");
  chart.update(whole);
  assert.equal(chart.verdict(), "accepted");
  assert.throws(() => chart.update({ ...whole, boxes: whole.boxes.slice(1) }), /lies in "g"/);
  chart.edit({ removeBoxes: ["g"] });
  assert.equal(chart.verdict(), "rejected");
  chart.update(whole);
  assert.equal(chart.verdict(), "accepted");
});

for (const name of /** @type {const} */ (["data-flow", "behaviour-trees", "statecharts"])) {
  test(`${name}: a file's boxes and arrows keep all that the grammar sees`, async () => {
    const { ron, sample } = grammars[name];
    const [parser, text] = [await Parser.fromRon(ron), sample?.text ?? ""];
    const ours = parser.parseDiagram(await readDiagram(text, { ron }), { tree: true });
    assert.deepEqual(
      [ours.verdict, ours.tree],
      ["accepted", parser.parseText(text, { tree: true }).tree],
    );
  });
}
