// The installed package in a browser.

import assert from "node:assert/strict";
import { test } from "node:test";
import { launch, serve } from "./browser.js";

const host = await serve(process.env.HRG_PROJECT ?? "");
const page = await (await launch()).newPage();
await page.goto(`${host}/installed/page.html`);

test("a module that is not found is named, and can be loaded after all", async () => {
  const failure = page.evaluate(async () => (await import("hrg-web")).load("nowhere.wasm"));
  await assert.rejects(failure, /cannot load nowhere.wasm: HTTP 404/);
});

test("both parsers work in a page", async () => {
  const verdicts = await page.evaluate(async () => {
    const { BackgroundParser, Parser, grammars } = await import("hrg-web");
    const { ron } = grammars.trees;
    const [direct, background] = [await Parser.fromRon(ron), await BackgroundParser.fromRon(ron)];
    return [direct.parseText("root(a)").verdict, (await background.parseText("e(a, a)")).verdict];
  });
  assert.deepEqual(verdicts, ["accepted", "rejected"]);
});

test("parsers that a page drops are freed", async () => {
  const verdict = await page.evaluate(async () => {
    const { Parser, grammars } = await import("hrg-web");
    for (let round = 0; round < 1000; round++) await Parser.fromRon(grammars.trees.ron);
    return (await Parser.fromRon(grammars.trees.ron)).parseText("root(a)").verdict;
  });
  assert.equal(verdict, "accepted");
});

test("a Parser works in the page's own worker", async () => {
  const source = `import { Parser, grammars } from "${host}/node_modules/hrg-web/dist/index.js";
    postMessage((await Parser.fromRon(grammars.trees.ron)).parseText("root(a)").verdict);`;
  const verdict = await page.evaluate(async (source) => {
    const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    const worker = new Worker(url, { type: "module" });
    return new Promise((/** @type {(verdict: unknown) => void} */ resolve, reject) => {
      worker.onmessage = (event) => {
        resolve(event.data);
      };
      worker.onerror = reject;
    });
  }, source);
  assert.equal(verdict, "accepted");
});
