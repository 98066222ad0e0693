// What stands under the diagram: its verdict, with every fault and warning.

import type { Outcome, Reason } from "hrg-web";
import { banner, remarkList } from "./banner.js";
import { type Child, button, counted, element, sentence } from "./dom.js";
import type { Editor, Note } from "./editor.js";

const HEADINGS = {
  accepted: ["good", "Accepted"],
  rejected: ["bad", "Rejected"],
  undecided: ["doubtful", "Undecided"],
} as const;

/** A fault or a warning. */
interface Finding extends Omit<Note, "line"> {
  boxes: string[];
  places: Note[];
}

function findingOf({ message, help, boxes, nodes, places }: Reason): Finding {
  const sorted = places.toSorted((a, b) => a.line - b.line || a.column - b.column);
  return {
    message,
    help,
    boxes: boxes ?? nodes,
    places: sorted.map((it) => ({ ...it, message: it.name })),
  };
}

/** What it blames is marked in the editor. `showBoxes` brings boxes into view in the picture. */
export function verdict(
  outcome: Outcome,
  editor: Editor,
  showBoxes: (ids: string[]) => void,
): HTMLElement {
  const { reason, faults = reason ? [reason] : [], warnings, notes, page } = outcome;
  const [tone, title] = HEADINGS[outcome.verdict];
  const findings = faults.map(findingOf);
  const marks = findings.flatMap(({ message, places }) => places.map((it) => ({ ...it, message })));
  editor.mark(marks, warnings);
  if (marks[0]) editor.reveal(marks[0]);

  const show = (selector: string, { message, help, boxes, places }: Finding) =>
    element(
      selector,
      element(
        "p",
        ...withWholeArrows(sentence(message)),
        " ",
        boxes.length > 0 &&
          button("button.link", "Show", () => {
            showBoxes(boxes);
          }),
      ),
      help && element("p.help", ...withWholeArrows(sentence(help))),
      remarkList(places, editor),
    );
  const size = counted(outcome.graph?.edges.length ?? 0, "edge");
  return banner(
    tone,
    [title, `${page ? `page ${page}, ` : ""}${size}, ${outcome.engine} engine`],
    ...findings.map((finding) => show(`div.finding.${tone}`, finding)),
    ...warnings.map((it) => {
      const places = it.line ? [{ ...it, message: `the warning ${it.name}`, help: null }] : [];
      return show("div.finding.doubtful", { ...it, places });
    }),
    remarkList(notes, editor),
  );
}

/** Browsers would break a line in the middle of `->`. */
function withWholeArrows(text: string): Child[] {
  return text.split(/(->)/).map((piece) => (piece === "->" ? element("span.whole", piece) : piece));
}
