import type { Limits } from "./limits.js";
import type {
  Decision,
  Derived,
  Engine,
  Extras,
  Links,
  Range,
  Reason,
  Remark,
  Step,
} from "./shapes.js";
import type { GraphJson, StepJson } from "./tree-json.js";

export type { Engine, Limits };
export type * from "./tree-json.js";
export type { Place, Range, Reason, Remark, Row, Step, Suggestion } from "./shapes.js";

/** An editor's own id. It comes back as it was given. */
export type Id = string | number;

/** A text, or the bytes of a file in any common encoding. */
export type Source = string | Uint8Array;

/** A hypergraph, in the shape that `hrg convert --to json` writes. Other fields are ignored. */
export interface Graph<N extends Id = Id, E extends Id = Id> {
  /** Only nodes that no edge touches must be listed. */
  nodes?: readonly N[];
  edges: readonly Edge<N, E>[];
}

export interface Edge<N extends Id = Id, E extends Id = Id> {
  /** Its index, if left out. */
  id?: E;
  label: string;
  nodes: readonly N[];
  /** Makes a binary edge undirected: its nodes when it is read the other way. */
  other_way?: readonly [N, N];
}

/** Boxes and arrows, which the grammar's reading turns into a graph. Other fields are ignored. */
export interface Diagram<B extends Id = Id, A extends Id = Id> {
  boxes: readonly Box<B>[];
  arrows: readonly Arrow<B, A>[];
}

export interface Box<B extends Id = Id> {
  id: B;
  /** What messages and pictures call it; its id, if left out. */
  text?: string;
  /** Such as `rectangle`, `diamond` or `stadium`. */
  shape?: string;
  /** Class names, separated by spaces. */
  class?: string;
  /** The box that it lies in. */
  parent?: B;
  /** To the right of its parent's position, and below it. A grammar may order lists by it. */
  position?: { x: number; y: number };
  data?: Data;
}

/** Its strings, numbers and booleans reach the grammar and the tree, as texts. The rest is ignored. */
export type Data = Readonly<Record<string, unknown>>;

export interface Arrow<B extends Id = Id, A extends Id = Id> {
  /** Its index, if left out. */
  id?: A;
  source: B;
  target: B;
  text?: string;
  /** Class names, separated by spaces. */
  class?: string;
  stroke?: "solid" | "dashed" | "dotted" | "bold" | "invisible";
  /** `false` for a line, which matches in either direction. */
  directed?: boolean;
  /** The port that it leaves. With none it takes the only one that can be meant. */
  sourcePort?: string | null;
  /** The port that it enters. With none it takes the only one that can be meant. */
  targetPort?: string | null;
  /** React Flow's name for `sourcePort`. */
  sourceHandle?: string | null;
  /** React Flow's name for `targetPort`. */
  targetHandle?: string | null;
  data?: Data;
}

/** The box or the arrow that an edge stands for. */
export type Part<B extends Id = Id, A extends Id = Id> =
  { box: B; arrow?: never } | { arrow: A; box?: never };

export interface BuildOptions {
  limits?: Limits;
}

export interface ParseOptions<T extends boolean = boolean> {
  /** Asks for `tree` or `pieces`, and `graph`, in the place of `derivation`. */
  tree?: T;
  /** By default the fastest engine that is exact for the grammar. */
  engine?: Engine | "auto";
  /** Asks for `Outcome.picture`. */
  picture?: boolean;
  /** Asks for `Outcome.outline`. */
  outline?: boolean;
}

export interface TextOptions<T extends boolean = boolean> extends ParseOptions<T> {
  /** The file's name, whose extension tells the format. Without one the content does. */
  name?: string;
  /** The page of a file that has several, by its name or its number from 1, or `all`. */
  page?: string | number;
  /** Takes each top-level cluster of a DOT file for a page. */
  clusters?: boolean;
  /** Asks for `Outcome.graph`. */
  graph?: boolean;
}

export interface GenerateOptions {
  /** About how many edges. */
  edges: number;
  /** The same seed gives the same graph. */
  seed?: number;
}

/** A rule of the grammar. */
export interface Rule {
  name: string;
  /** The name of the rule as it was written. Shorthand makes several of one. */
  source: string;
  text: string;
  place: Range | null;
}

export interface Port {
  name: string;
  /** Whether arrows can enter it, and it is not named as an output. */
  input: boolean;
  /** The terminal that the grammar gives to the arrows that leave it. */
  gives: string | null;
}

/** What a parser knows of its grammar once it is built. */
export interface GrammarInfo {
  rules: Rule[];
  /** In the reading `Ports`, each kind of box by its terminal. */
  boxes: { kind: string; ports: Port[] }[];
  /** Whether a rule has context nodes. Such a grammar has no automaton. */
  contextual: boolean;
  warnings: Remark[];
}

/** What a file holds. */
export interface Contents {
  /** Its text: of a gzipped file or a picture, the one inside it. */
  text: string;
  /** Its diagrams. Each `suits` the parser if the grammar is for its kind. */
  pages: { name: string; suits: boolean }[];
}

/** The result of a parse, with nodes of type `N` and edges of type `E`. `T` is the option `tree`. */
export type Outcome<N = string, E = number, T extends boolean = false> = T extends true
  ? Trees<N, E> & ((Passed<N, E> & { tree: StepJson }) | NotAccepted<N, E>)
  : Accepted<N, E> | NotAccepted<N, E>;

/** If all pages of a file were parsed, it is about the first with the worst verdict. */
type Common<N, E> = Decision<N, E> & Extras<N, E, GraphJson>;

/** What is probably a mistake, with the ids of its boxes. */
export type Warning<N = string> = Common<N, never>["warnings"][number];

/** What the option `tree` adds to an outcome. `new Tree(outcome)` makes it easy to use. */
export interface Trees<N, E> {
  /** There is one if the rules derive the graph, even if conditions reject it. */
  tree?: StepJson;
  /** Otherwise, the trees of the largest parts that did parse. */
  pieces?: StepJson[];
  graph: GraphJson;
  links: Links<N, E>;
}

interface Passed<N, E> extends Common<N, E> {
  verdict: "accepted";
  reason?: never;
  faults?: never;
}

export interface Accepted<N, E> extends Passed<N, E>, Required<Derived<Step<N, E>[]>> {}

export interface NotAccepted<N, E> extends Common<N, E> {
  verdict: Exclude<Decision<N, E>["verdict"], "accepted">;
  reason: Reason<N, E>;
  derivation?: never;
}
