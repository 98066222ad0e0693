import assert from "node:assert/strict";
import { afterEach, test } from "node:test";
import { fileURLToPath } from "node:url";
import { crc32, gzipSync } from "node:zlib";
import { grammars } from "hrg-web";
import { launch, serve } from "./browser.js";
import { easyGraph, hardGrammar, hardGraph } from "./hard.js";

const site = new URL("../site/", import.meta.url);
const page = await (await launch()).newPage({ viewport: { width: 1440, height: 860 } });
page.setDefaultTimeout(60_000);
/** @type {string[]} */
const errors = [];
page.on("pageerror", (error) => errors.push(error.message));
page.on("console", (message) => errors.push(message.text()));
afterEach(() => {
  assert.deepEqual(errors.splice(0), []);
});

/** @param {Record<string, string>} fields */
async function visit(fields, folder = site.href) {
  await page.goto("about:blank");
  await page.goto(`${folder}index.html#${new URLSearchParams(fields).toString()}`);
}

async function open(example = "", folder = site.href) {
  await visit({ example }, folder);
  await shows("#verdict", "Accepted");
  await drawn();
}

const drawn = () => page.locator("#drawing[aria-busy=false]").waitFor({ state: "attached" });
const example = () => page.getByLabel("Example").inputValue();

/** Whether all of something can be seen, with no scrolling. @param {import("playwright-core").Locator} it */
const isInView = (it) =>
  it.evaluate(
    (element) =>
      /** @type {Promise<boolean>} */ (
        new Promise((resolve) => {
          new IntersectionObserver(([entry]) => {
            resolve((entry?.intersectionRatio ?? 0) > 0.99);
          }).observe(element);
        })
      ),
  );

/** @param {string} name @param {Buffer} buffer */
async function choose(name, buffer) {
  const chooser = page.waitForEvent("filechooser");
  await page.locator("#open-diagram").click();
  await (await chooser).setFiles({ name, mimeType: "application/octet-stream", buffer });
}

/** @param {string} name @param {string} text */
async function drop(name, text) {
  const dataTransfer = await page.evaluateHandle(
    ({ name, text }) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    { name, text },
  );
  await editor("Diagram").dispatchEvent("drop", { dataTransfer });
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
  await drawn();
  assert.match(await marked(), /b -> c/);
  assert.ok((await redCount()) > 0);
  await page.locator("#verdict li", { hasText: 'arrow "b" -> "c"' }).getByText("Line 3").click();
  assert.equal(await selected(), "b -> c");
  await page.keyboard.press("Delete");
  await shows("#verdict", "Accepted");
  await drawn();
  assert.deepEqual([await marked(), await redCount()], ["", 0]);
});

test("from a static host: every example in the menu is accepted and drawn", async () => {
  await open("", `${await serve(fileURLToPath(site))}/`);
  for (const [name, { summary }] of Object.entries(grammars)) {
    await page.getByLabel("Example").selectOption(name);
    await page.locator("#grammar", { hasText: summary.slice(0, 40) }).waitFor();
    await shows("#verdict", "Accepted");
    // On a slow machine, the analysis of the largest grammar ends at the time limit.
    await shows("#analysis", name === "c-control-flow" ? /./ : /conflict|Ready/);
    assert.doesNotMatch(await page.locator("#analysis").innerText(), /\b0 states|Undecided/, name);
    await drawn();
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
    await drawn();
    for (const view of ["Graph", "JSON", "Tree"]) {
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

test("the user's diagram survives a reload, another grammar, and a look at its sample", async () => {
  await open("trees");
  await write("Diagram", "root(a) e(a, a)");
  await shows("#verdict", "Rejected");
  await page.reload();
  await shows("#verdict", "Rejected");
  await page.getByLabel("Example").selectOption("anbncn");
  await shows("#verdict", /Rejected.*lacks the label/);
  assert.equal(await editor("Diagram").textContent(), "root(a) e(a, a)");
  await page.getByText("Show this grammar's sample").click();
  await shows("#verdict", "Accepted");
  await page.goBack();
  await shows("#verdict", "Rejected");
  assert.equal(await editor("Diagram").textContent(), "root(a) e(a, a)");
});

test("a file is opened, also in UTF-16", async () => {
  await open("trees");
  const buffer = Buffer.from("\ufeffflowchart TD\r\n  a[Café] --> a\r\n", "utf16le");
  await choose("loop.mmd", buffer);
  await shows("#verdict", /Rejected.*Café/);
});

test("it opens on a flowchart with its tree, and only drawn samples stand under Drawn diagrams", async () => {
  await open();
  assert.equal(await example(), "flow");
  assert.match(await editor("Diagram").innerText(), /^flowchart/);
  assert.match(await page.locator(".tree").innerText(), /loop.*"Send the request"/s);
  const group = (/** @type {string} */ label) =>
    page.locator(`optgroup[label="${label}"] option`).allTextContents();
  assert.ok((await group("Drawn diagrams")).includes("state-machines"));
  assert.ok((await group("Hypergraphs")).includes("anbncn"));
  assert.ok(Object.values(grammars).every(({ sample }) => !sample?.name.endsWith(".graph")));
});

test("the tree and the picture point at each other", async () => {
  await open();
  const pointed = () => page.locator(".picture .pointed text").allTextContents();
  await page.locator(".tree .outline > div", { hasText: "loop" }).hover();
  assert.ok((await pointed()).includes("Tries left?") && !(await pointed()).includes("Start"));
  await page.locator("[data-box=again]").hover();
  assert.match(await page.locator(".tree .pointed").innerText(), /^\s*"Tries left\?"$/);
  await page.locator(".tree .outline > div").first().focus();
  assert.deepEqual(await pointed(), ["Start"]);
  await page.keyboard.press("ArrowDown");
  assert.match(await page.locator(".tree .pointed").innerText(), /loop/);
});

test("every fault and warning is shown with its help, and the marked box is in view", async () => {
  const long = Array.from({ length: 60 }, (_, at) => `n${at}`).join(" -->\n");
  const diagram = `flowchart TD\ns([Start]) --> ${long} --> d{Which?}
    d -->|a| z([End])\nd -->|a| one\nd -->|c| two\nd -->|d| three`;
  await visit({ diagram });
  await shows("#verdict", "Rejected");
  await drawn();
  const faults = await page.locator(".finding.bad").allInnerTexts();
  assert.equal(faults.filter((it) => /leads nowhere.*it would be accepted/s.test(it)).length, 3);
  assert.match(await page.locator(".finding.doubtful").innerText(), /the same answer/);
  assert.ok(await isInView(page.locator("[data-box=one]")));
  assert.ok(await isInView(page.locator(".cm-lintRange-error").first()));
  assert.match(await page.locator(".tree").innerText(), /"three"/);
  await page.locator(".picture").evaluate((pane) => (pane.scrollTop = 0));
  await page.locator(".finding", { hasText: '"three" leads' }).getByText("Show").click();
  assert.ok(await isInView(page.locator(".pointed[data-box=three]")));
});

const DRAWIO = `<mxfile>${["b", "nowhere"]
  .map(
    (
      target,
      at,
    ) => `<diagram name="P${at + 1}"><mxGraphModel><root><mxCell id="0"/><mxCell id="1" parent="0"/>
  <mxCell id="a" value="First ${at + 1}" vertex="1" parent="1"/><mxCell id="b" value="Second" vertex="1" parent="1"/>
  <mxCell id="e" edge="1" parent="1" source="a" target="b"/>
  <mxCell id="f" edge="1" parent="1" source="a" target="${target}"/></root></mxGraphModel></diagram>`,
  )
  .join("")}</mxfile>`;

test("a dropped file takes the text's place, under the grammar for its kind", async () => {
  await open();
  await drop("order.bpmn", grammars.bpmn.sample?.text ?? "");
  await page.locator("#notice", { hasText: "bpmn" }).waitFor();
  await shows("#verdict", "Accepted");
  assert.equal(await example(), "bpmn");
  assert.doesNotMatch(await editor("Diagram").innerText(), /flowchart TD/);
  await drop("pages.drawio", DRAWIO);
  await shows("#verdict", /page P2/);
  assert.equal(await example(), "flow");
});

test("a picture and a gzipped file are opened, and a page can be chosen", async () => {
  /** @param {string} type @param {string} data */
  const chunk = (type, data) => {
    const bytes = Buffer.from(`....${type}${data}....`);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(type + data), bytes.length - 4);
    return bytes;
  };
  const text = chunk("tEXt", `mxfile\0${encodeURIComponent(DRAWIO)}`);
  const png = Buffer.concat([Buffer.from("89504e470d0a1a0a", "hex"), text, chunk("IEND", "")]);
  for (const [name, bytes] of Object.entries({
    "a.drawio.png": png,
    "a.drawio.gz": gzipSync(DRAWIO),
  })) {
    await open();
    await choose(name, bytes);
    await shows("#verdict", /page P2/);
    await page.getByLabel("Page").selectOption("P1");
    await page.locator("#view text", { hasText: "First 1" }).waitFor();
    await shows("#verdict", "Accepted");
  }
  await page.reload();
  await shows("#verdict", "Accepted");
  await choose("cut.drawio.gz", gzipSync(DRAWIO).subarray(0, 30));
  await page.locator("#notice", { hasText: "Cannot open cut.drawio.gz" }).waitFor();
  assert.match(await editor("Diagram").innerText(), /First 1/);
});

test("a grammar or a diagram that is replaced can be brought back", async () => {
  await visit({
    example: "trees",
    grammar: `// mine\n${grammars.trees.ron}`,
    diagram: "root(mine)",
  });
  await shows("#verdict", "Accepted");
  for (const [kind, act] of /** @type {const} */ ([
    ["grammar", () => page.getByLabel("Example").selectOption("dags")],
    ["diagram", () => page.locator("#random").click()],
  ])) {
    await act();
    await page
      .locator("#notice", { hasText: `replaced your ${kind}` })
      .getByText("Bring it back")
      .click();
    await shows("#verdict", "Accepted");
    assert.match(await page.locator(`#${kind}`).innerText(), /mine/);
  }
});

test("undo straight after opening a link changes nothing", async () => {
  await visit({ example: "trees", diagram: "root(mine)" });
  await shows("#verdict", "Accepted");
  await editor("Diagram").press("ControlOrMeta+z");
  await editor("Grammar").press("ControlOrMeta+z");
  assert.equal(await editor("Diagram").textContent(), "root(mine)");
  assert.match(await editor("Grammar").innerText(), /Grammar\(/);
});

test("a diagram that is too long for the address survives a reload, and its link says so", async () => {
  await open("trees");
  await choose("long.graph", Buffer.from(`root(a) e(a, a)\n${"# filler\n".repeat(12_000)}`));
  await shows("#verdict", "Rejected");
  await page.reload();
  await shows("#verdict", /Rejected.*e\(a, a\)/);
  const link = page.url();
  await page.goto("about:blank");
  await page.goto(link);
  await page.locator("#notice", { hasText: "too long for this link" }).waitFor();
  assert.equal(await editor("Diagram").textContent(), "");
});

test("Mermaid with no first line is told what it lacks", async () => {
  await open();
  for (const text of ["A --> B", "a[Start]\nb{Ok?}\na --> b"]) {
    await write("Diagram", text);
    await shows("#verdict", /Mermaid with no first line.*flowchart TD/);
  }
});

test("a phone on its side shows the verdict", async () => {
  await page.setViewportSize({ width: 844, height: 390 });
  for (const name of ["flow", "bpmn"]) {
    await open(name);
    assert.ok(await isInView(page.locator("#verdict h3")), name);
  }
});

test("a phone needs no sideways scrolling", async () => {
  await page.setViewportSize({ width: 360, height: 740 });
  await open();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});
