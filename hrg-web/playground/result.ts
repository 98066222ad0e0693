// The verdict on the diagram, and the four views of it.

import type { Outcome, Remark } from "hrg-web";
import { banner, remarkList } from "./banner.js";
import { type Child, counted, element, picture, sentence } from "./dom.js";
import type { Editor } from "./editor.js";
import { outline, rows } from "./rows.js";

const SMALLEST = 0.55;

const HEADINGS = {
  accepted: ["good", "Accepted"],
  rejected: ["bad", "Rejected"],
  undecided: ["doubtful", "Undecided"],
} as const;

/** The verdict. What it blames is marked in the editor. */
export function verdict(outcome: Outcome, editor: Editor): HTMLElement {
  const { reason, warnings, notes } = outcome;
  const [tone, title] = HEADINGS[outcome.verdict];
  const places: Remark[] = (reason?.places ?? [])
    .toSorted((a, b) => a.line - b.line || a.column - b.column)
    .map((place) => ({ ...place, message: place.name }));
  editor.mark(
    places.map((place) => ({ ...place, message: reason?.message ?? "" })),
    warnings,
  );
  return banner(
    tone,
    [title, `${counted(outcome.graph?.edges.length ?? 0, "edge")}, ${outcome.engine} engine`],
    reason && element("p", ...withWholeArrows(sentence(reason.message))),
    outcome.derivation &&
      element("p", `The grammar derives it in ${counted(outcome.derivation.length, "step")}.`),
    remarkList(places, editor),
    remarkList([...warnings, ...notes], editor),
  );
}

/** Browsers would break a line in the middle of `->`. */
function withWholeArrows(text: string): Child[] {
  return text.split(/(->)/).map((piece) => (piece === "->" ? element("span.whole", piece) : piece));
}

export function view(name: string, outcome: Outcome): Child[] {
  const { derivation, graph } = outcome;
  switch (name) {
    case "derivation":
      return outcome.outline
        ? outline(outcome.outline)
        : [element("p.faint", "Only an accepted diagram has a derivation.")];
    case "graph":
      return [
        element("p.faint", "The edges that the grammar sees, by their numbers."),
        ...rows(graph?.edges ?? [], ({ label, nodes, other_way }, at) => [
          `${String(at).padStart(3)}  `,
          element("b", label),
          `(${nodes.join(", ")})`,
          other_way && ` or (${other_way.join(", ")})`,
        ]),
      ];
    case "json": {
      const { verdict, engine, reason } = outcome;
      if (!derivation)
        return [element("pre", JSON.stringify({ verdict, engine, reason }, null, 2))];
      return [
        element("pre", `{"verdict": "${verdict}", "engine": "${engine}", "derivation": [`),
        ...rows(derivation, (step, at) => [
          `  ${JSON.stringify(step)}`,
          at + 1 < derivation.length ? "," : "]}",
        ]),
      ];
    }
    default:
      return [outcome.picture && framed(outcome.picture)];
  }
}

/** It shrinks to fit while its text can be read, and a click shows it at full size. */
function framed(svg: string): HTMLElement {
  const drawing = picture(svg);
  drawing.style.minWidth = `${SMALLEST * drawing.width.baseVal.value}px`;
  drawing.style.minHeight = `${SMALLEST * drawing.height.baseVal.value}px`;
  const frame = element("div.picture", drawing);
  frame.onclick = () => frame.classList.toggle("zoomed");
  return frame;
}
