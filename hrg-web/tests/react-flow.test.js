// The React Flow example, built against the installed package and used with the mouse.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as path from "node:path";
import { test } from "node:test";
import { launch, serve } from "./browser.js";

const project = process.env.HRG_PROJECT ?? "";
const site = path.join(project, "react-flow");
execFileSync(process.execPath, [
  path.join(import.meta.dirname, "../scripts/example.js"),
  project,
  site,
]);
const page = await (await launch()).newPage();
/** @type {[string[], string[]]} */
const [errors, fetched] = [[], []];
page.on("pageerror", (error) => errors.push(error.message));
page.on("request", (request) => fetched.push(request.url()));
await page.goto(`${await serve(site)}/index.html`);

const verdict = (/** @type {string} */ word) => page.locator(`.verdict.${word}`).innerText();

/** Drags a connection, and keeps the button down. @param {string} from @param {string} to */
async function drag(from, to) {
  await page.locator(`[data-id="${from}"] .source`).hover();
  await page.mouse.down();
  const { x = 0, y = 0 } = (await page.locator(`[data-id="${to}"] .target`).boundingBox()) ?? {};
  await page.mouse.move(x + 5, y + 5, { steps: 5 });
}

test("a fault is worded and marked", async () => {
  assert.match(await verdict("rejected"), /"Ship"/);
  assert.equal(await page.locator('.fault[data-id="ship"]').count(), 1);
});

test("a connection that cannot lead to a valid diagram is shown as such, and refused", async () => {
  await drag("build", "test");
  await page.locator(".connection.dead_end").waitFor({ state: "attached" });
  await page.mouse.up();
  await page.locator(".connection").waitFor({ state: "detached" });
  assert.equal(await page.locator(".react-flow__edge").count(), 2);
});

test("a connection that mends the diagram is shown as such, and clears the fault", async () => {
  await drag("test", "ship");
  await page.locator(".connection.accepted").waitFor({ state: "attached" });
  await page.mouse.up();
  await verdict("accepted");
  assert.equal(await page.locator(".fault").count(), 0);
});

test("adding and deleting boxes is followed", async () => {
  await page.getByText("Add a step").click();
  assert.match(await verdict("rejected"), /"Step 5"/);
  await page.locator(".react-flow__node", { hasText: "Step 5" }).click();
  await page.keyboard.press("Backspace");
  await verdict("accepted");
  await page.locator('[data-id="test"]').first().click();
  await page.keyboard.press("Backspace");
  await verdict("rejected");
});

test("it fetches one module, and throws nothing", () => {
  assert.deepEqual([fetched.filter((url) => url.endsWith(".wasm")).length, errors], [1, []]);
});
