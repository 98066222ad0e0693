import { Live, keeper } from "./live.js";
import { each, plainEdge } from "./plain.js";
import type { BuildOptions, Edge } from "./types.js";

/** Removals come first. */
export interface GraphEdit {
  /** By the numbers that `edit` gave them. Their nodes stay. */
  removeEdges?: readonly number[];
  /** Their edges must be removed by this edit or an earlier one. */
  removeNodes?: readonly string[];
  /** Only nodes that no edge touches must be listed. */
  nodes?: readonly string[];
  edges?: readonly Omit<Edge<string>, "id">[];
}

/** A hypergraph that is kept from edit to edit. Its edges are numbered as they arrive. */
export class LiveGraph extends Live<number> {
  /** Starts from the empty graph, under the grammar in the text of a `.ron` file. */
  static async fromRon(ron: string, options: BuildOptions = {}): Promise<LiveGraph> {
    return new LiveGraph(await keeper("keepGraph", ron, options));
  }

  /** Makes all of an edit, or throws an `HrgError` and makes none. Gives the new edges' numbers. */
  edit(edit: GraphEdit): number[] {
    return this.call("edit", { ...edit, edges: each(edit.edges, plainEdge) }) as number[];
  }
}
