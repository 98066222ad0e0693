// The picture and the tree, which point at each other, and the two plainer views of an outcome.

import { type Outcome, Tree, type TreeStep } from "hrg-web";
import { type Child, element, picture } from "./dom.js";
import { outline, rows } from "./rows.js";

export type Parsed = Outcome<string, number, true>;

/** A picture shrinks to fit only as far as its text can be read. */
const SMALLEST = 0.6;

export function view(name: string, outcome: Parsed): Child[] {
  if (name === "tree") return [treeAndPicture(outcome)];
  if (name === "json") return json(outcome);
  return [
    element("p.faint", "The edges that the grammar sees, by their numbers."),
    ...rows(outcome.graph.edges, ({ label, nodes, other_way }, at) => [
      `${String(at).padStart(3)}  `,
      element("b", label),
      `(${nodes.join(", ")})`,
      other_way && ` or (${other_way.join(", ")})`,
    ]),
  ];
}

function json({ verdict, engine, faults, warnings, tree, pieces }: Parsed): Child[] {
  try {
    const text = JSON.stringify({ verdict, engine, faults, warnings, tree, pieces }, null, 1);
    return rows(text.split("\n"), (line) => [line]);
  } catch {
    return [
      element("p.faint", "The tree is too deep to show; `hrg parse --tree --json` prints it."),
    ];
  }
}

function boxesIn(parent: Element, ids: readonly string[]): SVGElement[] {
  const wanted = new Set<string | undefined>(ids);
  return [...parent.querySelectorAll<SVGElement>("[data-box]")].filter((box) =>
    wanted.has(box.dataset.box),
  );
}

/** Scrolls one pane, and never the page, so that nothing moves under the user's hands. */
function reveal(target: Element | undefined): void {
  const pane = target?.closest(".pane");
  if (!target || !pane) return;
  const [inner, outer] = [target.getBoundingClientRect(), pane.getBoundingClientRect()];
  const toMiddle = (from: "left" | "top", to: "right" | "bottom") =>
    inner[from] >= outer[from] && inner[to] <= outer[to]
      ? 0
      : (inner[from] + inner[to] - outer[from] - outer[to]) / 2;
  pane.scrollBy(
    target instanceof SVGElement ? toMiddle("left", "right") : 0,
    toMiddle("top", "bottom"),
  );
}

function point(parent: Element, targets: Element[]): void {
  for (const old of parent.querySelectorAll(".pointed")) old.classList.remove("pointed");
  for (const target of targets) target.classList.add("pointed");
}

/** Brings the first of these boxes into view, and on request points at all of them. */
export function showBoxes(parent: Element, ids: readonly string[], { points = false } = {}): void {
  const boxes = boxesIn(parent, ids);
  if (points) point(parent, boxes);
  reveal(boxesIn(parent, ids.slice(0, 1))[0] ?? boxes[0]);
}

/** The boxes at and below a step. One that has none, such as a `break`, has those of its arrows. */
function boxesOf(step: TreeStep): string[] {
  const own = step.allBoxes();
  if (own.length > 0) return own;
  const ends = step.allEdges().flatMap((edge) => edge.nodes);
  return [...ends, ...Object.keys(step.json.nodes).map((name) => step.node(name))].map(
    ({ id }) => id,
  );
}

function treeAndPicture(outcome: Parsed): HTMLElement {
  const [tree, drawing] = [new Tree(outcome), picture(outcome.picture ?? "")];
  drawing.style.minWidth = `${SMALLEST * drawing.width.baseVal.value}px`;
  drawing.style.minHeight = `${SMALLEST * drawing.height.baseVal.value}px`;
  for (const box of boxesIn(
    drawing,
    outcome.warnings.flatMap(({ boxes }) => boxes.slice(0, 1)),
  ))
    box.classList.add("doubted");

  const heading = tree.pieces.length > 0 ? "The parts that did parse:" : "It has no tree.";
  const list = element(
    "div.pane.tree",
    !tree.root && element("p.faint", heading),
    ...outline(outcome.outline ?? []),
  );
  const both = element("div.both", element("div.pane.picture", drawing), list);
  both.classList.toggle("wide", drawing.width.baseVal.value > drawing.height.baseVal.value);
  const lines = [...list.querySelectorAll<HTMLElement>(".outline > div")];
  const lineOf = new Map<TreeStep | undefined, HTMLElement>();
  lines.forEach((line, at) => {
    const step = tree.rows[at];
    if (!lineOf.has(step)) lineOf.set(step, line);
    line.tabIndex = at === 0 ? 0 : -1;
    line.onpointerenter = line.onfocus = () => {
      const boxes = boxesIn(drawing, step ? boxesOf(step) : []);
      point(both, [line, ...boxes]);
      reveal(boxes[0]);
    };
    line.onkeydown = (event) => {
      const next = { ArrowUp: lines[at - 1], ArrowDown: lines[at + 1] }[event.key];
      if (next) event.preventDefault();
      next?.focus();
    };
  });
  for (const box of drawing.querySelectorAll<SVGElement>("[data-box]")) {
    box.onpointerenter = () => {
      // A step that only leads to another has no row, and shares that of the one below it.
      const step = tree
        .find(box.dataset.box ?? "")
        ?.walk()
        .find((it) => lineOf.has(it));
      const line = lineOf.get(step);
      point(both, line ? [box, line] : [box]);
      reveal(line);
    };
  }
  return both;
}
