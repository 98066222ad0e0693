import type { Row } from "hrg-web";
import { type Child, counted, element } from "./dom.js";

/** A page with more rows than these is slow to lay out. */
const MOST_ROWS = 2000;
const DEEPEST = 40;

export function rows<T>(items: T[], row: (item: T, at: number) => Child[]): Child[] {
  return [
    element(
      "div.outline",
      ...items.slice(0, MOST_ROWS).map((item, at) => element("div", ...row(item, at))),
    ),
    items.length > MOST_ROWS &&
      element("p.faint", `and ${counted(items.length - MOST_ROWS, "more row")}`),
  ];
}

export function outline(steps: Row[]): Child[] {
  return rows(steps, ({ depth, rules, text }) => [
    "  ".repeat(Math.min(depth, DEEPEST)),
    rules && element("b", rules, "  "),
    text,
  ]);
}
