import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { HrgError, Parser, grammars } from "hrg-web";
import { hrg } from "./command.js";

const trees = await Parser.fromRon(grammars.trees.ron);

for (const [name, { ron, sample }] of Object.entries(grammars)) {
  test(`${name}: verdicts and reports are those of the command line`, async () => {
    const parser = await Parser.fromRon(ron);
    const members = [1, 2, 3].map((seed) => parser.generate({ edges: 15, seed }));
    const generated = spawnSync(process.env.HRG ?? "hrg", [
      "generate",
      name,
      "--edges=15",
      "--seed=1",
    ]);
    assert.equal(members[0], generated.stdout.toString(), "the same on 32 and on 64 bits");
    if (sample) members.push(sample.text);
    const damaged = members.slice(0, 3).map((text) => text.replace(/.*\n/, ""));
    for (const text of [...members, ...damaged]) {
      const [ours, theirs] = [parser.parseText(text), hrg(["parse", name, "-"], text)];
      if (members.includes(text)) assert.equal(ours.verdict, "accepted");
      /** @param {import("hrg-web").Outcome} outcome */
      const shared = ({ verdict, engine, derivation, reason, faults }) => ({
        faults: faults?.map(({ name, help }) => [name, help]),
        verdict,
        engine,
        derivation,
        reason: reason && [reason.message, reason.edges, reason.nodes, reason.expected],
        places: reason?.places.map(({ name, line, column }) => [name, line, column]),
      });
      assert.deepEqual(shared(ours), shared(theirs));
    }
    // Its analysis takes many seconds, so only the playground's test waits for that.
    if (name === "c-control-flow") return;
    const { forecast, ...report } = parser.check();
    assert.match(forecast, new RegExp(`the ${report.engine} engine will run`));
    const theirs = hrg(["check", name]);
    assert.deepEqual({ ...report, conflicts: [] }, { ...theirs, conflicts: [] });
    // Examples are found at random, and a 32-bit target draws other numbers. So of the states that
    // share a conflict, it may show another.
    const cause = (/** @type {import("hrg-web").Conflict} */ it) => [
      it.kind,
      [it.state, ...it.other_states].sort(),
      Object.keys(it),
    ];
    assert.deepEqual(report.conflicts.map(cause), theirs.conflicts.map(cause));
  });
}

test("a conflict has an example that parses, with its picture and outlines", async () => {
  const parser = await Parser.fromRon(grammars["series-parallel"].ron);
  const conflict = parser
    .check({ picture: true, outline: true })
    .conflicts.find((it) => it.ambiguous);
  assert.equal(parser.parseText(conflict?.example ?? "").verdict, "accepted");
  assert.match(conflict?.picture ?? "", /^<svg/);
  assert.equal(conflict?.outlines?.length, 2);
});

test("errors have lines, and columns in code points", async () => {
  const ron = 'Grammar(start: "Z", rules: {\r\n  "𝑥": "Z() -> e(x, !)",\r\n})';
  await assert.rejects(Parser.fromRon(ron), { name: "HrgError", line: 2, column: 21 });
  assert.throws(() => trees.parseText('digraph {\n "😀" -> ; }'), {
    line: 2,
    column: 9,
    end_column: 10,
  });
  assert.throws(() => trees.parseText(new Uint8Array([101, 0, 0, 0, 0, 0])), HrgError);
  assert.equal(trees.parseText("root(a)").verdict, "accepted");
});

test("bytes are decoded as files are, and a string is not decoded again", () => {
  const dot = 'digraph { charset="latin1"; café -> b }';
  for (const source of [
    dot,
    `\ufeff${dot}`,
    Buffer.from(dot, "latin1"),
    Buffer.from(dot, "utf16le"),
  ]) {
    assert.deepEqual(trees.parseText(source, { graph: true }).graph?.nodes, ["café", "b"]);
  }
});

test("a name tells the format, and a page is chosen by its number", () => {
  const pages = "digraph { a -> b } digraph { a -> b -> a }";
  assert.deepEqual(
    [trees.parseText(pages).verdict, trees.parseText(pages).page],
    ["rejected", "2"],
  );
  assert.equal(trees.parseText(pages, { page: 1 }).verdict, "accepted");
  assert.equal(trees.parseText(pages, { page: 2 }).verdict, "rejected");
  assert.throws(() => trees.parseText(pages, { name: "pages.graph" }), HrgError);
});

test("a file is unpacked, and its pages are listed", () => {
  const text = "```mermaid\ngraph TD\na --> b\n```\n```mermaid\nstateDiagram\n[*] --> a\n```\n";
  const contents = trees.open(gzipSync(text), { name: "notes.md.gz" });
  assert.deepEqual([contents.text, contents.pages.map((it) => it.suits)], [text, [true, false]]);
  assert.deepEqual(trees.open("<mxfile>", { name: "cut.drawio" }), { text: "<mxfile>", pages: [] });
  assert.throws(() => trees.open(gzipSync(text).subarray(0, 20), { name: "a.md.gz" }), HrgError);
});

test("a limit gives no verdict, and is named", async () => {
  const small = await Parser.fromRon(grammars.trees.ron, { limits: { edges: 2 } });
  assert.throws(() => small.parseText("root(a) e(a, b) e(a, c)"), { limit: "edges" });
  const tight = await Parser.fromRon(grammars["series-parallel"].ron, { limits: { memory: 100 } });
  const roomy = await Parser.fromRon(grammars["series-parallel"].ron);
  const { verdict, reason } = tight.parseText(roomy.generate({ edges: 20_000 }));
  assert.deepEqual([verdict, reason?.limit], ["undecided", "memory"]);
});

test("bad options are refused by name", async () => {
  // @ts-expect-error: misspelt.
  assert.throws(() => trees.parseText("", { pictures: true }), /options.pictures: unknown field/);
  // @ts-expect-error: no text.
  assert.throws(() => trees.parseText(undefined), /must be a string or a Uint8Array/);
  await assert.rejects(Parser.fromRon("", { limits: { edges: -1 } }), /options.limits.edges/);
  const ambiguous = await Parser.fromRon(grammars["series-parallel"].ron);
  assert.throws(() => ambiguous.parseText("e(a, b)", { engine: "psr" }), /cannot handle/);
});

test("depth costs no stack", () => {
  const path = Array.from({ length: 100_000 }, (_, at) => `e(${at}, ${at + 1})`).join("\n");
  const { derivation, outline } = trees.parseText(`root(0) ${path}`, {
    outline: true,
    picture: true,
  });
  assert.deepEqual([derivation?.length, outline?.length], [200_002, 200_002]);
});

test("parsers that are dropped are freed", async () => {
  for (let round = 0; round < 2000; round++) {
    assert.equal((await Parser.fromRon(grammars.trees.ron)).grammar.rules.length, 3);
  }
});
