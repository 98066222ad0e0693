import { HrgError } from "hrg-web";
import { type Child, button, element, sentence } from "./dom.js";
import type { Editor, Note } from "./editor.js";

type Tone = "good" | "bad" | "doubtful" | "plain";

/** More remarks than these would bury the verdict. */
const MOST_REMARKS = 20;

export function banner(
  tone: Tone,
  [title, aside]: [string, Child?],
  ...children: Child[]
): HTMLElement {
  return element(
    `div.banner.${tone}`,
    element("h3", element("span", title), aside && element("small", aside)),
    ...children,
  );
}

/** A list in which each remark links to its place. */
export function remarkList(remarks: Note[], editor: Editor): Child {
  const item = (remark: Note) =>
    element(
      "li",
      remark.line !== undefined &&
        button("button.link", `Line ${remark.line}`, () => {
          editor.select(remark);
        }),
      remark.line !== undefined && ": ",
      remark.message,
      remark.help && `; ${remark.help}`,
    );
  const more =
    remarks.length > MOST_REMARKS &&
    element("li.faint", `and ${remarks.length - MOST_REMARKS} more`);
  return remarks.length > 0 && element("ul", ...remarks.slice(0, MOST_REMARKS).map(item), more);
}

/** Why there is no answer about the editor's text, which is marked at the fault. */
export function failure(
  error: unknown,
  [unreadable, unfinished]: [string, string],
  editor: Editor,
): HTMLElement {
  if (error instanceof HrgError) {
    editor.mark([error]);
    return banner(
      error.limit ? "doubtful" : "bad",
      [error.limit ? unfinished : unreadable],
      remarkList([error], editor),
    );
  }
  editor.mark([]);
  return banner(
    "doubtful",
    [unfinished],
    element("p", sentence(error instanceof Error ? error.message : String(error))),
  );
}
