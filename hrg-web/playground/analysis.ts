// What stands under the grammar: its forecast and its conflicts.

import type { Conflict, GrammarInfo, Report, Trigger } from "hrg-web";
import { banner, remarkList } from "./banner.js";
import { type Child, button, counted, element, picture, sentence } from "./dom.js";
import type { Editor } from "./editor.js";
import { outline } from "./rows.js";

const MOST_CONFLICTS = 50;

export interface Editors {
  grammar: Editor;
  replaceDiagram: (text: string) => void;
}

export function analysis(report: Report, info: GrammarInfo, editors: Editors): Child[] {
  const { conflicts, reordered, excerpt } = report;
  const written = new Set(info.rules.map(({ source }) => source)).size;
  const states = info.contextual || excerpt ? "" : `, ${counted(report.states, "state")}`;
  const title = conflicts.length > 0 ? counted(conflicts.length, "conflict") : "No conflicts";
  return [
    banner(
      conflicts.length > 0 ? "doubtful" : "good",
      [info.contextual ? "Ready" : title, `${counted(written, "rule")}${states}`],
      info.contextual && element("p", "It has context nodes, so it needs no automaton."),
      excerpt &&
        element(
          "p",
          `Its automaton is too large to show, so these are the conflicts among ${counted(excerpt.length, "rule")} of it.`,
        ),
      element(
        "p",
        conflicts.length > 0 && "Conflicts never change a verdict. ",
        sentence(report.forecast),
      ),
      reordered &&
        element(
          "p",
          "Another order of the right-hand sides has no conflicts. ",
          button("button.link", "Use that order", () => {
            editors.grammar.text = reordered;
          }),
        ),
      remarkList(info.warnings, editors.grammar),
    ),
    ...conflicts
      .slice(0, MOST_CONFLICTS)
      .map((conflict) => explain(conflict, report, info, editors)),
    conflicts.length > MOST_CONFLICTS &&
      banner("plain", [`and ${conflicts.length - MOST_CONFLICTS} more`]),
  ];
}

function explain(
  conflict: Conflict,
  report: Report,
  info: GrammarInfo,
  editors: Editors,
): HTMLElement {
  const state = report.automaton[conflict.state];
  const triggers = conflict.triggers.flatMap((at) => state?.triggers[at] ?? []);
  const itemsOf = (trigger: Trigger) => trigger.items.flatMap((at) => state?.items[at] ?? []);
  const ruleLink = (name: string) =>
    button("button.link", name, () => {
      const place = info.rules.find((rule) => rule.name === name)?.place;
      if (place) editors.grammar.select(place);
    });
  const choice = (trigger: Trigger) =>
    element(
      "li",
      `${trigger.kind} `,
      element("code", trigger.subject),
      ...itemsOf(trigger).map((item) =>
        element("div.faint", ruleLink(item.rule), " ", element("code", item.text)),
      ),
    );
  const rules = new Set(triggers.flatMap(itemsOf).map((item) => item.rule));
  return element(
    "details",
    element("summary", conflict.kind, element("span.faint", ` in ${[...rules].join(", ")}`)),
    element("p", `In state ${conflict.state} the parser cannot choose between:`),
    element("ul", ...triggers.map(choice)),
    ...example(conflict, editors),
  );
}

function example(conflict: Conflict, { replaceDiagram }: Editors): Child[] {
  const { example, moves, ambiguous, outlines = [] } = conflict;
  if (example === null) return [];
  const readings = outlines.map((rows, at) =>
    element("div", element("p.faint", `After ${moves?.[at] ?? ""}:`), ...outline(rows)),
  );
  return [
    element(
      "p",
      "It meets that choice in ",
      element("code", example),
      ", once it has read what is grey.",
    ),
    conflict.picture && element("figure", picture(conflict.picture)),
    ...(ambiguous
      ? [element("p", "The grammar is ambiguous: this graph has two derivations."), ...readings]
      : []),
    button("button", "Parse this example", () => {
      replaceDiagram(example);
    }),
  ];
}
