import assert from "node:assert/strict";
import { afterEach, test } from "node:test";
import { fileURLToPath } from "node:url";
import { grammars } from "hrg-web";
import { launch, serve } from "./browser.js";
import { easyGraph, hardGrammar, hardGraph } from "./hard.js";

const site = new URL("../site/", import.meta.url);
const page = await (await launch()).newPage({ viewport: { width: 1440, height: 860 } });
/** @type {string[]} */
const errors = [];
page.on("pageerror", (error) => errors.push(error.message));
page.on("console", (message) => errors.push(message.text()));
afterEach(() => {
  assert.deepEqual(errors.splice(0), []);
});

async function open(example = "", folder = site.href) {
  await page.goto("about:blank");
  await page.goto(`${folder}index.html#example=${example}`);
  await shows("#verdict", "Accepted");
}

/** Waits until the panel's work is done and it has this text. @param {string} panel @param {string | RegExp} text */
async function shows(panel, text) {
  await page.locator(`${panel}[aria-busy=false]`, { hasText: text }).waitFor();
}

/** @param {"Grammar" | "Diagram"} name */
const editor = (name) => page.getByRole("textbox", { name });

/** @param {"Grammar" | "Diagram"} name @param {string} text */
async function write(name, text) {
  await editor(name).press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

const marked = async () => (await page.locator(".cm-lintRange-error").allTextContents()).join("");
const redCount = () =>
  page.locator("#view [stroke]").evaluateAll(
    (shapes) =>
      shapes.filter((shape) => {
        const [red = 0, green = 0, blue = 0] =
          getComputedStyle(shape).stroke.match(/\d+/g)?.map(Number) ?? [];
        return red > 3 * Math.max(green, blue);
      }).length,
  );
const selected = () => page.evaluate(() => getSelection()?.toString());

test("from a file: pick a grammar, break the diagram, see the blame, mend it", async () => {
  await open();
  await page.getByLabel("Example").selectOption("binary-trees");
  await page.locator("#view text", { hasText: "90" }).waitFor();
  await write("Diagram", 'digraph {\n"😀" -> b\n"😀" -> c; b -> c\n}');
  await shows("#verdict", /Rejected.*2 arrows enter box "c"/);
  assert.match(await marked(), /b -> c/);
  assert.ok((await redCount()) > 0);
  await page.locator("#verdict li", { hasText: 'arrow "b" -> "c"' }).getByText("Line 3").click();
  assert.equal(await selected(), "b -> c");
  await page.keyboard.press("Delete");
  await shows("#verdict", "Accepted");
  assert.deepEqual([await marked(), await redCount()], ["", 0]);
});

test("from a static host: every example in the menu is accepted and drawn", async () => {
  await open("", `${await serve(fileURLToPath(site))}/`);
  for (const [name, { summary }] of Object.entries(grammars)) {
    await page.getByLabel("Example").selectOption(name);
    await page.locator("#grammar", { hasText: summary.slice(0, 40) }).waitFor();
    await shows("#verdict", "Accepted");
    await shows("#analysis", name === "c-control-flow" ? /too large/ : /conflict/);
    assert.ok((await page.locator("#view svg path").count()) > 0, name);
  }
});

test("a label that looks like HTML stays text", async () => {
  const label = "<img src=x onerror=alert(1)>";
  await open("bare-trees");
  await write("Grammar", grammars["bare-trees"].ron.replace("child", "<img src=y>"));
  for (const more of ["", `"${label}" -> "${label}"`]) {
    await write("Diagram", `digraph { "${label}" -> b; ${more} }`);
    await shows("#verdict", more ? label : "Accepted");
    for (const view of more ? ["JSON", "Picture"] : ["Derivation", "Graph", "JSON", "Picture"]) {
      await page.locator("#views").getByText(view).click();
      assert.match((await page.locator("#view").textContent()) ?? "", /<img src=x/);
      assert.equal(await page.locator("img[src]").count(), 0);
    }
  }
});

test("errors in either text are shown at their place", async () => {
  await open("trees");
  await write("Diagram", "digraph {\n  a -> ;\n}");
  await shows("#verdict", /Cannot read the diagram.*Line 2/);
  assert.equal(await marked(), ";");
  await write("Grammar", 'Grammar(start: "Z", rules: {\n\n"r": "Z() -> e(x, !)"})');
  await shows("#analysis", /Cannot read the grammar.*Line 3/);
  await shows("#verdict", "The grammar has an error");
  assert.equal(await marked(), "!");
});

test("a conflict stands under the grammar, and its example can be parsed", async () => {
  await open("series-parallel");
  await shows("#analysis", /\d conflicts/);
  const conflict = page.locator("#analysis details", { hasText: "ambiguous" }).first();
  await conflict.locator("summary").click();
  await conflict.getByText("Parse this example").click();
  await shows("#verdict", "Accepted");
  assert.equal(
    await editor("Diagram").textContent(),
    await conflict.locator("p code").textContent(),
  );
});

test("a slow parse leaves the page alive, and ends at Stop or at the next edit", async () => {
  await open();
  await write("Grammar", hardGrammar);
  await write("Diagram", hardGraph);
  await page.locator("#verdict").getByRole("button", { name: "Stop" }).click();
  await shows("#verdict", /Undecided.*You stopped it/);
  await editor("Diagram").press("Enter");
  await page.locator("#verdict", { hasText: "Parsing…" }).waitFor();
  await write("Diagram", easyGraph);
  await shows("#verdict", "Accepted");
});

test("edits survive a reload, and a visit to another example", async () => {
  await open("trees");
  await write("Diagram", "root(a) e(a, a)");
  await shows("#verdict", "Rejected");
  await page.reload();
  await shows("#verdict", "Rejected");
  await page.getByLabel("Example").selectOption("anbncn");
  await shows("#verdict", "Accepted");
  await page.goBack();
  await shows("#verdict", "Rejected");
  assert.equal(await editor("Diagram").textContent(), "root(a) e(a, a)");
});

test("a file is opened, also in UTF-16", async () => {
  await open("trees");
  const chooser = page.waitForEvent("filechooser");
  await page.locator("#open-diagram").click();
  const buffer = Buffer.from("\ufeffflowchart TD\r\n  a[Café] --> a\r\n", "utf16le");
  await (await chooser).setFiles({ name: "loop.mmd", mimeType: "text/plain", buffer });
  await shows("#verdict", /Rejected.*Café/);
});

test("a phone needs no sideways scrolling", async () => {
  await page.setViewportSize({ width: 360, height: 740 });
  await open();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});
