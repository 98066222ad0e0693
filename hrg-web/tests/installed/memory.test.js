import assert from "node:assert/strict";
import { test } from "node:test";
import { setFlagsFromString } from "node:v8";
import { BackgroundParser, Parser, grammars } from "hrg-web";

// 16 MiB for each instance.
setFlagsFromString("--wasm-max-mem-pages=256");

for (const Kind of [Parser, BackgroundParser]) {
  test(`a ${Kind.name} that runs out of memory says so, and recovers`, async () => {
    const parser = await Kind.fromRon(grammars.trees.ron);
    await assert.rejects(async () => parser.generate({ edges: 2_000_000 }), /ran out of memory/);
    assert.equal((await parser.parseText("root(a)")).verdict, "accepted");
  });
}
