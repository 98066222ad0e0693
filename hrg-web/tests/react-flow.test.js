// The node editor on React Flow, built against the installed package.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as path from "node:path";
import { afterEach, test } from "node:test";
import { launch, serve } from "./browser.js";

const project = process.env.HRG_PROJECT ?? "";
const site = path.join(project, "react-flow");
execFileSync(process.execPath, [
  path.join(import.meta.dirname, "../scripts/example.js"),
  project,
  site,
]);
const [browser, address] = [await launch(), `${await serve(site)}/index.html`];
const PHONE = { viewport: { width: 390, height: 740 }, hasTouch: true, isMobile: true };

/** @type {import("playwright-core").Page} */
let page;
/** @type {[string[], string[]]} */
const [errors, fetched] = [[], []];
afterEach(async () => {
  await page.close();
  assert.deepEqual(errors.splice(0), []);
});

/** @param {import("playwright-core").BrowserContextOptions} [options] */
async function open(options) {
  page = await browser.newPage(options);
  fetched.length = 0;
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("request", (request) => fetched.push(request.url()));
  await page.goto(address);
  await shows("Screen", "#800080");
}

const box = (/** @type {string} */ id) => page.locator(`.react-flow__node[data-id="${id}"]`);
const port = (/** @type {string} */ name) => page.getByLabel(`Port ${name}`, { exact: true });
const button = (/** @type {string} */ name) => page.getByRole("button", { name, exact: true });
const says = (/** @type {string | RegExp} */ hasText) =>
  page.locator("footer", { hasText }).waitFor();
const wireCount = () => page.locator(".react-flow__edge").count();

/** @param {string} id @param {string} value */
const shows = (id, value) => box(id).locator("output").getByText(value, { exact: true }).waitFor();

/** Drags between the dots of two ports, and keeps the button down. @param {string} from @param {string} to */
async function drag(from, to) {
  const dot = (/** @type {string} */ name) =>
    port(name).locator("..").locator(".react-flow__handle");
  await dot(from).hover();
  await page.mouse.down();
  const { x = 0, y = 0 } = (await dot(to).boundingBox()) ?? {};
  await page.mouse.move(x + 5, y + 5, { steps: 5 });
}

test("it says what it checks, fetches one module, and computes as one types", async () => {
  await open();
  assert.match(await page.locator("header").innerText(), /each input has one wire of its type/);
  await page.getByLabel("Value of Share").fill("0.2");
  await shows("Screen", "#cc0033");
  assert.equal(fetched.filter((url) => url.endsWith(".wasm")).length, 1);
});

test("wrong ports are grey while a wire is dragged, and a refusal has its reason", async () => {
  await open();
  await button("+ add").click();
  await says(/input `a` of box "add 1" has nothing on it/);
  await drag("out of Share", "a of add 1");
  const right = await page
    .locator(".port:not(.wrong) button")
    .evaluateAll((all) => all.map((it) => it.ariaLabel));
  assert.deepEqual(right, ["Port out of Share", "Port a of add 1", "Port b of add 1"]);
  await page.mouse.up();
  for (const [from, to, reason] of /** @type {const} */ ([
    ["out of Red", "b of add 1", /refused: .*takes a number, but .* carries a colour/],
    ["out of add 1", "b of add 1", /refused: a value cannot depend on itself/],
    ["out of Blue", "a of Blend", /refused: 2 arrows enter input `a`/],
  ])) {
    await drag(from, to);
    await page.mouse.up();
    await says(reason);
  }
  assert.equal(await wireCount(), 5);
  await drag("b of add 1", "out of Share");
  await page.mouse.up();
  await shows("add 1", "1");
  await says(/is valid.*no output uses/);
});

test("a program is changed with the keyboard alone", async () => {
  await open();
  await box("Share").press("Enter");
  await page.keyboard.press("Delete");
  await says(/input `fac` of box "Blend" has nothing on it/);
  await port("fac of Blend").press("Enter");
  const palette = await page.locator("nav button:enabled").allInnerTexts();
  assert.deepEqual(palette, ["+ value", "+ add", "+ multiply"]);
  await button("+ multiply").press("Enter");
  await port("a of multiply 1").press("Enter");
  await button("+ value").press("Enter");
  await port("out of value 2").press("Enter");
  await port("b of multiply 1").press("Enter");
  await shows("Screen", "#bf0040");
  await port("out of Red").press("Enter");
  await page.keyboard.press("Escape");
  assert.equal(await page.locator(".wrong").count(), 0);
});

test("on a phone, boxes and wires are deleted and wired by taps", async () => {
  await open(PHONE);
  await page.locator('.react-flow__edge[data-id="4"]').tap();
  await button("Delete").tap();
  await says(/box "Screen" has nothing on it/);
  await port("out of Red").tap();
  await port("in of Screen").tap();
  await shows("Screen", "#ff0000");
  await box("Blend").locator("strong").tap();
  await button("Delete").tap();
  await box("Blend").waitFor({ state: "detached" });
  assert.equal(await wireCount(), 1);
});

for (const [name, options] of Object.entries({ desktop: {}, phone: PHONE })) {
  test(`on a ${name}, each new box lands in view and on no other`, async () => {
    await open(options);
    for (let count = 1; count <= 8; count++) {
      await button("+ mix").click();
      await box(`mix ${count}`).waitFor();
      await page.waitForFunction(() => {
        const [view, ...all] = [...document.querySelectorAll("main, .react-flow__node")].map((it) =>
          it.getBoundingClientRect(),
        );
        const added = all.pop();
        if (!view || !added) return false;
        const { left, right, top, bottom } = added;
        const isApart = (/** @type {DOMRect} */ it) =>
          it.right < left || it.left > right || it.bottom < top || it.top > bottom;
        return (
          left >= view.left &&
          right <= view.right &&
          top >= view.top &&
          bottom <= view.bottom &&
          all.every(isApart)
        );
      });
    }
  });
}

for (const colorScheme of /** @type {const} */ (["dark", "light"])) {
  test(`a faulty box can be read in ${colorScheme} mode`, async () => {
    await open({ colorScheme });
    await button("+ add").click();
    const [ink = 0, paper = 0] = await page.locator(".react-flow__node.fault").evaluate((it) => {
      const { color, backgroundColor } = getComputedStyle(it);
      return [color, backgroundColor].map((text) => Number(text.match(/\d+/g)?.[1]));
    });
    assert.ok((colorScheme === "dark" ? ink - paper : paper - ink) > 180, `${ink} on ${paper}`);
  });
}

test("it says so if its module or its script fails to load", async () => {
  page = await browser.newPage();
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 404 }));
  await page.goto(address);
  assert.match(await page.getByRole("alert").innerText(), /could not load.*404/);
  await page.route("**/main.js", (route) => route.fulfill({ status: 404 }));
  await page.reload();
  assert.match(await page.locator("#root").innerText(), /could not be loaded/);
});
