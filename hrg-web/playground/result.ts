// The verdict on the diagram, and the four views of it.

import type { Outcome, Remark } from "hrg-web";
import { banner, remarkList } from "./banner.js";
import { type Child, counted, element, picture, sentence } from "./dom.js";
import type { Editor } from "./editor.js";

/** A page with more rows than these is slow to lay out. */
const MOST_ROWS = 2000;
const DEEPEST = 40;

const HEADINGS = {
  accepted: ["good", "Accepted"],
  rejected: ["bad", "Rejected"],
  undecided: ["doubtful", "Undecided"],
} as const;

/** The verdict. What it blames is marked in the editor. */
export function verdict(outcome: Outcome, editor: Editor): HTMLElement {
  const { reason, warnings, notes } = outcome;
  const [tone, title] = HEADINGS[outcome.verdict];
  const places: Remark[] = (reason?.places ?? []).map((place) => ({ ...place, message: place.name }));
  editor.mark(places.map((place) => ({ ...place, message: reason?.message ?? "" })), warnings);
  return banner(
    tone,
    [title, `${counted(outcome.graph?.edges.length ?? 0, "edge")}, ${outcome.engine} engine`],
    reason && element("p", sentence(reason.message)),
    remarkList(places, editor),
    remarkList([...warnings, ...notes], editor),
  );
}

export function view(name: string, outcome: Outcome): Child[] {
  const { derivation, outline, graph } = outcome;
  switch (name) {
    case "derivation":
      if (!outline) return [element("p.faint", "Only an accepted diagram has a derivation.")];
      return rows(outline, ({ depth, rules, text }) =>
        ["  ".repeat(Math.min(depth, DEEPEST)), element("b", rules), `  ${text}`]);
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
      if (!derivation) return [element("pre", JSON.stringify({ verdict, engine, reason }, null, 2))];
      return [
        element("pre", `{"verdict": "${verdict}", "engine": "${engine}", "derivation": [`),
        ...rows(derivation, (step, at) => [`  ${JSON.stringify(step)}`, at + 1 < derivation.length ? "," : "]}"]),
      ];
    }
    default: {
      const frame = element("div.picture", outcome.picture && picture(outcome.picture));
      frame.onclick = () => frame.classList.toggle("zoomed");
      return [frame];
    }
  }
}

function rows<T>(items: T[], row: (item: T, at: number) => Child[]): Child[] {
  return [
    element("div.outline", ...items.slice(0, MOST_ROWS).map((item, at) => element("div", ...row(item, at)))),
    items.length > MOST_ROWS && element("p.faint", `and ${counted(items.length - MOST_ROWS, "more row")}`),
  ];
}
