import { BackgroundParser, type Contents, HrgError, grammars, load } from "hrg-web";
import wasm from "hrg-web/hrg.wasm";
import { type Texts, readAddress, textsOf, writeAddress } from "./address.js";
import { analysis } from "./analysis.js";
import { banner, failure } from "./banner.js";
import { type Child, button, byId, element, fill, sentence } from "./dom.js";
import { Editor } from "./editor.js";
import { chooseFile, exampleFor, onDrop, pageKeys, readFile, suits } from "./files.js";
import { Job } from "./job.js";
import { diagramLanguage, grammarLanguage } from "./languages.js";
import { type Parsed, showBoxes, view } from "./structure.js";
import { verdict } from "./verdict.js";

/** The size of a random graph. */
const RANDOM_EDGES = 9;
/** Past so many states, an excerpt of the grammar is analysed. That is seconds sooner. */
const MOST_STATES = 5000;

const menu = byId("menu") as HTMLSelectElement;
const pageMenu = byId("page") as HTMLSelectElement;
const checking = new Job(byId("analysis"), "Checking the grammar…");
const parsing = new Job(byId("verdict"), "Parsing…");
const drawing = new Job(byId("drawing"), "Making the tree…");
const grammar = new Editor(byId("grammar"), "Grammar", grammarLanguage, () => {
  check();
  parse();
});
const diagram = new Editor(byId("diagram"), "Diagram", diagramLanguage, parse);

let [example, page] = ["", ""];
/** The last diagram that the page came up with. Any other is the user's own. */
let supplied: string | undefined;
let built: { ron: string; parser: BackgroundParser } | undefined;
let shown: Parsed | undefined;

class BadGrammar extends Error {}

const present = (): Texts => ({ example, grammar: grammar.text, diagram: diagram.text, page });
const isOwnGrammar = () => grammar.text !== textsOf(example).grammar;
const isOwnDiagram = () => ![supplied, textsOf(example).diagram, ""].includes(diagram.text);
const notify = (...children: Child[]) => fill(byId("notice"), ...children);
const link = (text: string, onClick: () => void) => button("button.link", text, onClick);

function show(texts: Texts): void {
  const isNewGrammar = texts.grammar !== grammar.text || !example;
  ({ example, page } = texts);
  menu.value = example;
  grammar.text = texts.grammar;
  diagram.text = texts.diagram ?? "";
  if (isNewGrammar) check();
  if (texts.diagram === undefined) generate(1);
  else parse();
}

/** Puts other texts in the place of the present ones, which stay one step back in the history. */
function replace(changes: Partial<Texts>, ...notice: Child[]): void {
  const texts = { ...present(), ...changes };
  const lost = [
    isOwnGrammar() && texts.grammar !== grammar.text && "grammar",
    isOwnDiagram() && texts.diagram !== diagram.text && "diagram",
  ].filter(Boolean);
  const before = present();
  writeAddress(before);
  writeAddress(texts, { isNewStep: true });
  show(texts);
  const undo = link("Bring it back", () => {
    replace(before);
  });
  notify(
    ...notice,
    lost.length > 0 && element("p", `This replaced your ${lost.join(" and ")}. `, undo),
  );
}

function replaceDiagram(text: string): void {
  replace({ diagram: text, page: "" });
  supplied = text;
}

function chooseExample(name: string): void {
  const texts = textsOf(name);
  if (isOwnDiagram()) {
    const sample = link("Show this grammar's sample", () => {
      replace({ diagram: texts.diagram, page: "" });
    });
    replace(
      { example: name, grammar: texts.grammar },
      element("p", "Your diagram is kept. ", sample),
    );
  } else {
    replace(texts);
  }
}

/** Shows a diagram under the grammar for its kind, unless the user has written one. */
async function showDiagram(text: string, page: string): Promise<void> {
  const name = isOwnGrammar() ? example : await exampleFor(text, page, example);
  if (name === example) replace({ diagram: text, page });
  else
    replace(
      { ...textsOf(name), diagram: text, page },
      element("p", `The grammar for its kind is ${name}.`),
    );
}

function open(file: File, isGrammar: boolean): void {
  const take = async (text: string) => {
    if (isGrammar) replace({ grammar: text });
    else await showDiagram(text, "");
  };
  readFile(file)
    .then(take)
    .catch((error: unknown) => {
      notify(element("p", sentence(`cannot open ${file.name}: ${(error as Error).message}`)));
    });
}

/** It has a worker of its own, so that no parse waits for it. */
function check(): void {
  checking.start(
    async (signal) => {
      const parser = await BackgroundParser.fromRon(grammar.text, {
        limits: { states: MOST_STATES },
        signal,
      });
      const report = await parser.check({ picture: true, outline: true, signal }).finally(() => {
        parser.close();
      });
      return () => {
        grammar.mark([], parser.grammar.warnings);
        fill(checking.panel, ...analysis(report, parser.grammar, { grammar, replaceDiagram }));
      };
    },
    (error) =>
      fill(checking.panel, failure(error, ["Cannot read the grammar", "Not analysed"], grammar)),
  );
}

async function currentParser(signal: AbortSignal): Promise<BackgroundParser> {
  const ron = grammar.text;
  if (built?.ron === ron) return built.parser;
  const parser = await BackgroundParser.fromRon(ron, { signal }).catch((error: unknown) => {
    throw error instanceof HrgError ? new BadGrammar() : error;
  });
  built?.parser.close();
  built = { ron, parser };
  return parser;
}

function listPages(contents: Contents): void {
  const keys = pageKeys(contents);
  if (keys.length > 0 && !keys.includes(page)) page = "";
  fill(pageMenu, new Option("All pages", ""), ...keys.map((key) => new Option(`Page ${key}`, key)));
  [pageMenu.value, pageMenu.hidden] = [page, keys.length < 2];
}

function parse(): void {
  drawing.stop();
  parsing.start(async (signal) => {
    writeAddress(present());
    const [parser, text] = [await currentParser(signal), diagram.text];
    const contents = await parser.open(text, { signal });
    listPages(contents);
    const options = { page: page || undefined };
    const outcome = await parser.parseText(text, { ...options, graph: true, signal });
    return () => {
      const pointAt = (ids: string[]) => {
        showBoxes(byId("view"), ids, { points: true });
        byId("view").scrollIntoView({ block: "nearest" });
      };
      const misfit = element("p.misfit", "This grammar is not for diagrams of this kind.");
      fill(parsing.panel, verdict(outcome, diagram, pointAt), !suits(contents, page) && misfit);
      draw((signal) =>
        parser.parseText(text, { ...options, tree: true, picture: true, outline: true, signal }),
      );
    };
  }, showFailure);
}

/** It comes after the verdict, since the tree of a rejected diagram may take far longer. */
function draw(work: (signal: AbortSignal) => Promise<Parsed>): void {
  drawing.start(
    async (signal) => {
      const outcome = await work(signal);
      return () => {
        shown = outcome;
        fill(drawing.panel);
        byId("view").classList.remove("stale");
        showView();
      };
    },
    (error) => {
      byId("view").classList.add("stale");
      fill(
        drawing.panel,
        banner("plain", ["No tree"], element("p", sentence((error as Error).message))),
      );
    },
  );
}

function generate(seed: number): void {
  parsing.start(async (signal) => {
    const graph = await (
      await currentParser(signal)
    ).generate({ edges: RANDOM_EDGES, seed, signal });
    return () => {
      const text = `# a random graph that the grammar accepts\n${graph}`;
      if (diagram.text) replaceDiagram(text);
      else diagram.text = supplied = text;
    };
  }, showFailure);
}

/** The last picture stays, faded, so that the page does not jump while a line is half typed. */
function showFailure(error: unknown): void {
  byId("view").classList.add("stale");
  if (error instanceof BadGrammar) {
    diagram.mark([]);
    fill(parsing.panel, banner("plain", ["No verdict"], element("p", "The grammar has an error.")));
  } else {
    fill(parsing.panel, failure(error, ["Cannot read the diagram", "Undecided"], diagram));
  }
}

function showView(): void {
  const chosen = document.querySelector<HTMLInputElement>("#views :checked");
  if (!shown || !chosen) return;
  fill(byId("view"), ...view(chosen.value, shown));
  const { reason, warnings } = shown;
  showBoxes(byId("view"), reason?.boxes ?? reason?.nodes ?? warnings[0]?.boxes ?? []);
}

function showAddress(): void {
  const [texts, missing] = readAddress();
  show(texts);
  notify(
    ...missing.map((kind) =>
      element("p", `The ${kind} was too long for this link. Ask for its file.`),
    ),
  );
}

for (const [label, isDrawn] of [
  ["Drawn diagrams", true],
  ["Hypergraphs", false],
] as const) {
  const options = Object.entries(grammars)
    .filter(([, { sample }]) => Boolean(sample) === isDrawn)
    .map(([name, { summary }]) => Object.assign(new Option(name), { title: summary }));
  menu.append(Object.assign(element("optgroup", ...options), { label }));
}
menu.onchange = () => {
  chooseExample(menu.value);
};
pageMenu.onchange = () => void showDiagram(diagram.text, pageMenu.value).catch(showFailure);
window.onpopstate = showAddress;
window.onbeforeunload = (event) => {
  if (example && !writeAddress(present())) event.preventDefault();
};
byId("views").onchange = showView;
byId("random").onclick = () => {
  generate(Math.floor(Math.random() * 2 ** 32));
};
for (const kind of ["grammar", "diagram"]) {
  byId(`open-${kind}`).onclick = () => {
    chooseFile((file) => {
      open(file, kind === "grammar");
    });
  };
}
onDrop((file) => {
  open(file, /\.ron$/i.test(file.name));
});
load(wasm).then(showAddress, showFailure);
