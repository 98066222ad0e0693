import type { Edge, Node } from "@xyflow/react";
import type { LiveDiagram } from "hrg-web/editor";
import { useLayoutEffect, useState } from "react";

export type Step = Node<{ label: string }>;

function faultsOf(chart: LiveDiagram) {
  const { verdict, faults = [] } = chart.glance();
  return {
    verdict,
    messages: faults.map(({ message }) => message),
    boxes: new Set(faults.flatMap((fault) => fault.nodes)),
    arrows: new Set(faults.flatMap((fault) => fault.edges.flatMap((edge) => edge.arrow ?? []))),
  };
}

/** Keeps `chart` in step with the drawing, and gives what is wrong with it. */
export function useFaults(chart: LiveDiagram, nodes: Step[], edges: Edge[]) {
  const [faults, setFaults] = useState(() => faultsOf(chart));
  useLayoutEffect(() => {
    const boxes = nodes.map(({ id, data }) => ({ id, text: data.label }));
    const ids = new Set(boxes.map(({ id }) => id));
    const arrows = edges.filter(({ source, target }) => ids.has(source) && ids.has(target));
    // Moving or selecting a box is no edit, and costs no parse.
    if (chart.update({ boxes, arrows })) setFaults(faultsOf(chart));
  }, [chart, nodes, edges]);
  return faults;
}
