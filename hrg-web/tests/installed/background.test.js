import assert from "node:assert/strict";
import { test } from "node:test";
import { BackgroundParser, Parser, grammars } from "hrg-web";
import { easyGraph, hardGrammar, hardGraph } from "../hard.js";

// This parser is never closed: the test would hang if an idle worker kept Node running.
test("it answers as a Parser does, in order", async () => {
  const { ron } = grammars["bare-trees"];
  const parsers = [await Parser.fromRon(ron), await BackgroundParser.fromRon(ron)];
  const [direct, background] = await Promise.all(
    parsers.map((parser) =>
      Promise.all([
        Promise.resolve(parser.grammar),
        parser.parseText("e(a, b) e(b, a)", { picture: true }),
        parser.parseGraph({ edges: [{ label: "e", nodes: [1, 2] }] }),
        parser.parseDiagram({ boxes: [{ id: 1 }], arrows: [] }),
        parser.check(),
        parser.generate({ edges: 5 }),
      ]),
    ),
  );
  assert.deepEqual(background, direct);
  await assert.rejects(BackgroundParser.fromRon("Grammar(\n!"), { name: "HrgError", line: 1 });
});

test("an abort stops its own call, running or waiting, and no other", async () => {
  const parser = await BackgroundParser.fromRon(hardGrammar);
  const [first, second] = [new AbortController(), new AbortController()];
  const running = parser.parseText(hardGraph, { signal: first.signal });
  const waiting = parser.parseText(hardGraph, { signal: second.signal });
  const last = parser.parseText(easyGraph);
  setTimeout(() => {
    second.abort(new Error("second"));
  }, 100);
  await assert.rejects(waiting, /second/);
  first.abort(new Error("first"));
  await assert.rejects(running, /first/);
  assert.equal((await last).verdict, "accepted");
  await assert.rejects(parser.parseText(hardGraph, { signal: AbortSignal.timeout(50) }), {
    name: "TimeoutError",
  });
  await assert.rejects(parser.parseText("e(a"), { name: "HrgError" });
  assert.equal((await parser.parseText(easyGraph)).verdict, "accepted");
});

test("closing rejects open and later calls", async () => {
  const parser = await BackgroundParser.fromRon(hardGrammar);
  const open = parser.parseText(hardGraph);
  setTimeout(() => {
    parser.close();
  }, 50);
  await assert.rejects(open, { name: "AbortError" });
  await assert.rejects(parser.parseText(easyGraph), { name: "AbortError" });
});
