import { BackgroundParser, HrgError, type Outcome, grammars, load } from "hrg-web";
import wasm from "hrg-web/hrg.wasm";
import { readAddress, writeAddress } from "./address.js";
import { analysis } from "./analysis.js";
import { banner, failure } from "./banner.js";
import { byId, element, fill } from "./dom.js";
import { Editor } from "./editor.js";
import { openInto } from "./files.js";
import { Job } from "./job.js";
import { diagramLanguage, grammarLanguage } from "./languages.js";
import { verdict, view } from "./result.js";

/** The size of a random graph. */
const RANDOM_EDGES = 9;

const menu = byId("menu") as HTMLSelectElement;
const checking = new Job(byId("analysis"), "Checking the grammar…");
const parsing = new Job(byId("verdict"), "Parsing…");
const grammar = new Editor(byId("grammar"), "Grammar", grammarLanguage, () => {
  check();
  parse();
});
const diagram = new Editor(byId("diagram"), "Diagram", diagramLanguage, () => {
  parse();
});

let built: { ron: string; parser: BackgroundParser } | undefined;
let shown: Outcome | undefined;

class BadGrammar extends Error {}

/** It has a worker of its own, so that no parse waits for it. */
function check(): void {
  checking.start(
    async (signal) => {
      const parser = await BackgroundParser.fromRon(grammar.text, { signal });
      const report = await parser.check({ picture: true, outline: true, signal }).finally(() => {
        parser.close();
      });
      return () => {
        grammar.mark([], parser.grammar.warnings);
        fill(checking.panel, ...analysis(report, parser.grammar, { grammar, diagram }));
      };
    },
    (error) => fill(checking.panel, failure(error, "Cannot read the grammar", grammar)),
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

function parse(): void {
  parsing.start(async (signal) => {
    writeAddress({ example: menu.value, grammar: grammar.text, diagram: diagram.text });
    const parser = await currentParser(signal);
    const outcome = await parser.parseText(diagram.text, {
      picture: true,
      outline: true,
      graph: true,
      signal,
    });
    return () => {
      shown = outcome;
      fill(parsing.panel, verdict(outcome, diagram));
      byId("view").classList.remove("stale");
      showView();
    };
  }, showFailure);
}

function generate(seed: number): void {
  parsing.start(async (signal) => {
    const text = await (
      await currentParser(signal)
    ).generate({ edges: RANDOM_EDGES, seed, signal });
    return () => {
      diagram.text = `# a random graph that the grammar accepts\n${text}`;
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
    fill(parsing.panel, failure(error, "Cannot read the diagram", diagram));
  }
}

function showView(): void {
  const chosen = document.querySelector<HTMLInputElement>("#views :checked");
  if (shown && chosen) fill(byId("view"), ...view(chosen.value, shown));
}

function showAddress(): void {
  const texts = readAddress();
  menu.value = texts.example;
  grammar.text = texts.grammar;
  diagram.text = texts.diagram ?? "";
  check();
  if (texts.diagram === undefined) generate(1);
  else parse();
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
// Each choice is a step in the history, so that going back restores the edits before it.
menu.onchange = () => {
  location.hash = new URLSearchParams({ example: menu.value }).toString();
};
window.onhashchange = showAddress;
byId("views").onchange = showView;
byId("random").onclick = () => {
  generate(Math.floor(Math.random() * 2 ** 32));
};
byId("open-grammar").onclick = () => {
  openInto(grammar);
};
byId("open-diagram").onclick = () => {
  openInto(diagram);
};
load(wasm).then(showAddress, showFailure);
