// All that asks hrg: what a drawing computes, what is wrong with it, and what may be wired where.

import type { Connection, Edge, Node } from "@xyflow/react";
import { type LiveDiagram, type Spot, Tree, type TreeStep } from "hrg-web/editor";
import { useLayoutEffect, useState } from "react";

export type Box = Node<{ kind: string; label: string; value?: string }, "box">;

/** A number, or the red, green and blue of a colour. */
type Value = number[];

const add = (a: Value, b: Value) => a.map((it, at) => it + (b[at] ?? NaN));
const scale = (a: Value, [factor = NaN]: Value) => a.map((it) => it * factor);

/** The value of a step, from its box's datum and the values on its inputs. */
function compute(step: TreeStep<string, unknown>, input: (port: string) => Value): Value {
  const datum = step.edge("box")?.data.value ?? "";
  switch (step.rule) {
    case "value":
      return [parseFloat(datum)];
    case "rgb":
      return [1, 3, 5].map((at) => parseInt(datum.slice(at, at + 2), 16));
    case "add":
      return add(input("a"), input("b"));
    case "multiply":
      return scale(input("a"), input("b"));
    case "mix": {
      const share = Math.min(Math.max(input("fac")[0] ?? NaN, 0), 1);
      return add(scale(input("a"), [1 - share]), scale(input("b"), [share]));
    }
    default:
      return input("in");
  }
}

function shown(value: Value): string {
  if (value.length === 1) return String(Number(value[0]?.toPrecision(12)));
  return `#${value.map((it) => Math.round(it).toString(16).padStart(2, "0")).join("")}`;
}

/** The value of each box that has one, by its id. */
function evaluate(tree: Tree<string, unknown>): Map<string, string> {
  const steps = (tree.root ? [tree.root] : tree.pieces).flatMap((top) => top.walk());
  const values = new Map<string | undefined, Value>();
  // A box has its value once its inputs have theirs. Those on a cycle never get one.
  for (let known = -1; known < values.size;) {
    known = values.size;
    for (const step of steps) {
      const id = step.edge("box")?.nodes[0]?.id;
      if (id === undefined || values.has(id)) continue;
      const source = (wire?: TreeStep<string, unknown>) => values.get(wire?.node("from").id);
      if (!step.children.every((wire) => source(wire))) continue;
      values.set(
        id,
        compute(step, (port) => source(step.child(port)) ?? []),
      );
    }
  }
  const sound = [...values].filter(([, value]) => value.every(Number.isFinite));
  return new Map(sound.map(([id = "", value]) => [id, shown(value)]));
}

function study(program: LiveDiagram) {
  const outcome = program.parse({ tree: true });
  const faults = outcome.faults ?? [];
  return {
    verdict: outcome.verdict,
    messages: [...faults, ...outcome.warnings].map(({ message }) => message),
    badBoxes: new Set(faults.flatMap((fault) => fault.nodes)),
    badWires: new Set(faults.flatMap((fault) => fault.edges.map((edge) => edge.arrow))),
    values: evaluate(new Tree(outcome)),
  };
}

/** Keeps `program` in step with the drawing, and gives its values and its faults. */
export function useStudy(program: LiveDiagram, nodes: Box[], edges: Edge[]) {
  const [result, setResult] = useState(() => study(program));
  useLayoutEffect(() => {
    // This grammar does not look at positions, so moving a box is no edit and costs no parse.
    const boxes = nodes.map(({ id, data }) => ({ id, class: data.kind, text: data.label, data }));
    const ids = new Set(boxes.map(({ id }) => id));
    const arrows = edges.filter(({ source, target }) => ids.has(source) && ids.has(target));
    if (program.update({ boxes, arrows })) setResult(study(program));
  }, [program, nodes, edges]);
  return result;
}

/** The end of a wire that is being made. */
export interface End extends Spot {
  isInput: boolean;
}

export function wire(one: End, other: Spot): Connection {
  const [from, to] = one.isInput ? [other, one] : [one, other];
  return { source: from.box, sourceHandle: from.port, target: to.box, targetHandle: to.port };
}

/** The ports, and the kinds of new box, that a wire from this end may go to. */
export function offersAt(program: LiveDiagram, end: End) {
  const offers = program.offers(end.box, end.port);
  return { existing: offers.flatMap((it) => it.existing), fresh: offers.flatMap((it) => it.new) };
}

/** Why a wire cannot be: the fault that it has when it is tried. */
export function objection(program: LiveDiagram, connection: Connection): string {
  const id = "the wire on trial";
  program.edit({ arrows: [{ ...connection, id }] });
  const fault = program
    .glance()
    .faults?.find(({ edges }) => edges.some(({ arrow }) => arrow === id));
  program.edit({ removeArrows: [id] });
  return fault?.message ?? "no valid program has such a wire";
}
