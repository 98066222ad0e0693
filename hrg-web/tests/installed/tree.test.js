import assert from "node:assert/strict";
import { test } from "node:test";
import { BackgroundParser, Parser, Tree, TreeGroup, grammars } from "hrg-web";
import { LiveDiagram, LiveGraph } from "hrg-web/editor";
import { hrg } from "./command.js";

const flow = await Parser.fromRon(grammars.flow.ron);
const boxes = [
  { id: 1, text: "Start", shape: "stadium" },
  { id: 2, text: "Ask" },
  { id: 3, text: "Valid?", shape: "diamond" },
  { id: 4, text: "End" },
];
const arrows = [
  { id: 12, source: 1, target: 2 },
  { id: 23, source: 2, target: 3 },
  { id: 32, source: 3, target: 2, text: "no" },
  { id: 34, source: 3, target: 4, text: "yes" },
];

for (const [name, { ron, sample }] of Object.entries(grammars)) {
  test(`${name}: trees and pieces are those of the command line, with each edge once`, async () => {
    const parser = await Parser.fromRon(ron);
    const member = parser.generate({ edges: 15, seed: 1 });
    // Under that grammar, the tree of a rejected graph takes seconds.
    const damaged =
      name === "c-control-flow" ? [] : [member.replace(/.*\n$/, ""), `${member} stray(a)`];
    for (const text of [sample?.text ?? member, ...damaged]) {
      const ours = parser.parseText(text, { tree: true });
      const { tree, pieces, graph } = hrg(["parse", name, "-", "--tree"], text);
      assert.deepEqual([ours.tree, ours.pieces, ours.graph], [tree, pieces, graph]);
      const built = new Tree(ours);
      assert.equal(
        JSON.stringify([built.root, built.pieces]),
        JSON.stringify([tree, pieces ?? []]),
      );
      if (ours.verdict !== "accepted") continue;
      const edges = built.root?.allEdges().map((edge) => edge.id);
      assert.deepEqual(
        edges?.sort((a, b) => a - b),
        [...graph.edges.keys()],
      );
    }
  });
}

test("a step leads to its boxes and arrows, under the editor's ids", () => {
  const outcome = flow.parseDiagram({ boxes, arrows }, { tree: true, outline: true });
  const tree = new Tree(outcome);
  const decision = tree.find(3);
  assert.ok(decision);
  const { id, text, shape } = decision.node("x");
  assert.deepEqual([decision.rule, id, text, shape], ["decision", 3, "Valid?", "diamond"]);
  const exits = decision.children.map((exit) => exit.edge("arrow"));
  assert.deepEqual(
    exits.map((arrow) => [arrow?.id, arrow?.text, arrow?.nodes[1]?.text]),
    [
      [{ arrow: 32 }, "no", "Ask"],
      [{ arrow: 34 }, "yes", "End"],
    ],
  );
  const loop = tree.root?.walk().find((step) => step.rule === "loop");
  assert.ok(loop);
  assert.deepEqual(loop.allBoxes(), [2, 3]);
  assert.ok(loop.find(3) === decision && decision.parent === loop.child("body") && !loop.find(1));
  assert.equal(
    tree.rows[outcome.outline?.findIndex((row) => row.text === '"Valid?"') ?? -1],
    decision,
  );
  assert.throws(() => decision.node("constructor"), /has no node `constructor`/);
  // @ts-expect-error: it has no tree.
  assert.throws(() => new Tree(flow.parseDiagram({ boxes, arrows })), /tree: true/);
});

test("neither the order of an editor's lists nor the thread changes the tree", async () => {
  /** @param {Tree<number | string, unknown>} tree */
  const shape = ({ root }) =>
    root?.walk().map(({ rule, json, children }) => [rule, json.nodes, children.length]);
  const expected = shape(new Tree(flow.parseDiagram({ boxes, arrows }, { tree: true })));
  assert.ok(expected);
  const reversed = { boxes: boxes.toReversed(), arrows: arrows.toReversed() };
  const background = await BackgroundParser.fromRon(grammars.flow.ron);
  assert.deepEqual(
    shape(new Tree(await background.parseDiagram(reversed, { tree: true }))),
    expected,
  );
  const live = await LiveDiagram.fromRon(grammars.flow.ron);
  live.edit({
    boxes: boxes.map((box) => ({ ...box, id: `${box.id}` })),
    arrows: arrows.map((it) => ({
      ...it,
      id: `${it.id}`,
      source: `${it.source}`,
      target: `${it.target}`,
    })),
  });
  assert.deepEqual(shape(new Tree(live.parse({ tree: true }))), expected);
  assert.ok(live.parse().derivation);
});

test("a live graph's tree has the numbers that its edges got", async () => {
  const live = await LiveGraph.fromRon(grammars["bare-trees"].ron);
  const edge = { label: "e", nodes: ["a", "b"] };
  live.edit({ edges: [edge, edge] });
  live.edit({ removeEdges: [0] });
  assert.deepEqual(
    new Tree(live.parse({ tree: true })).root?.allEdges().map(({ id }) => id),
    [1],
  );
});

test("a chart that only conditions reject has its tree, and faults and warnings have names", () => {
  const broken = flow.parseDiagram(
    { boxes, arrows: arrows.filter(({ id }) => id !== 32) },
    { tree: true },
  );
  assert.deepEqual(
    broken.faults?.map(({ name, boxes }) => [name, boxes]),
    [["two-exits", [3]]],
  );
  assert.equal(new Tree(broken).find(3)?.children.length, 1);
  const alike = arrows.map((arrow) => ({ ...arrow, text: "yes" }));
  const { verdict, warnings } = flow.parseDiagram({ boxes, arrows: alike });
  assert.deepEqual(
    [verdict, warnings[0]?.name, warnings[0]?.boxes[0]],
    ["accepted", "same-answer", 3],
  );
});

test("parts keep the order of a repetition, and groups may have any names", async () => {
  const parser = await Parser.fromRon(`Grammar(start: "Z", rules: {
    "z": "Z() -> r(x) (A(x, y) B(y))* pairs:(rule:c(x, z) edge:D(z))*",
    "a": "A(x, y) -> a(x, y)", "b": "B(y) -> b(y)", "d": "D(z) ->"})`);
  const text = "r(0) a(0, 1) b(1) a(0, 2) b(2) c(0, __proto__)";
  const { root } = new Tree(parser.parseText(text, { tree: true }));
  assert.deepEqual(
    root?.children.map((step) => step.rule),
    ["a", "b", "a", "b", "d"],
  );
  const [pair] = root.list("pairs");
  assert.ok(pair instanceof TreeGroup);
  assert.deepEqual([pair.edge("rule")?.id, pair.child("edge")?.node("z").id], [5, "__proto__"]);
});

test("a tree that is a million deep is folded, walked and searched", async () => {
  const parser = await Parser.fromRon(`Grammar(start: "Z", rules: {
    "z": "Z() -> r(x) P(x)", "p": "P(x) -> e(x, y) P(y)", "q": "P(x) ->"})`);
  const path = Array.from({ length: 1_000_000 }, (_, at) => `e(${at}, ${at + 1})`).join("\n");
  const { root } = new Tree(parser.parseText(`r(0) ${path}`, { tree: true }));
  assert.ok(root);
  assert.equal(
    root.fold((_, /** @type {number[]} */ [below = 0]) => below + 1),
    1_000_002,
  );
  assert.equal(root.walk().length, 1_000_002);
  assert.equal(root.find("1000000")?.rule, "q");
});
