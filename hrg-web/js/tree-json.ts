// A tree and its graph, as `hrg parse --tree --json` prints them.

/** One use of a rule as it was written. */
export interface StepJson {
  rule: string;
  /** The name of the graph's node for each node of the rule. */
  nodes: Record<string, string>;
  parts: PartsJson;
}

/** A part is a list if it is repeated or shares its name, and `null` if it was left out. */
export interface PartsJson {
  [name: string]: PartJson | PartJson[] | null;
}

/** A step, an index into the graph's `edges`, or one use of a named group of several literals. */
export type PartJson = StepJson | { edge: number } | PartsJson;

export interface GraphJson {
  nodes: string[];
  edges: EdgeJson[];
  /** In a diagram, by the names of their nodes, or else by their ids. */
  boxes?: Record<string, BoxJson>;
}

/** One that stands for an arrow or a box has what that shows. */
export interface EdgeJson extends Partial<Shown> {
  label: string;
  nodes: string[];
  /** For an undirected edge, its nodes when it is read the other way. */
  other_way?: [string, string];
  id?: string;
}

export interface BoxJson extends Shown {
  /** Left out if it is the box's key. */
  id?: string;
  shape: string;
  classes: string[];
  /** Its place on the page, if that is known. */
  position?: { x: number; y: number };
}

/** What a box or an arrow has beside its place in the graph. */
export interface Shown {
  text: string;
  data: Record<string, string>;
  /** Where it stands in a text, from 1. */
  line?: number;
}
