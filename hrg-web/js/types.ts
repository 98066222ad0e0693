import type { Limits } from "./limits.js";
import type { Decision, Derived, Engine, Extras, Range, Reason, Remark, Step } from "./shapes.js";

export type { Engine, Limits };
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
}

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
}

/** The box or the arrow that an edge stands for. */
export type Part<B extends Id = Id, A extends Id = Id> =
  { box: B; arrow?: never } | { arrow: A; box?: never };

export interface BuildOptions {
  limits?: Limits;
}

export interface ParseOptions {
  /** By default the fastest engine that is exact for the grammar. */
  engine?: Engine | "auto";
  /** Asks for `Outcome.picture`. */
  picture?: boolean;
  /** Asks for `Accepted.outline`. */
  outline?: boolean;
}

export interface TextOptions extends ParseOptions {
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
  text: string;
  place: Range | null;
}

/** What a parser knows of its grammar once it is built. */
export interface GrammarInfo {
  rules: Rule[];
  warnings: Remark[];
}

/** The result of a parse, with nodes of type `N` and edges of type `E`. */
export type Outcome<N = string, E = number> = Accepted<N, E> | NotAccepted<N, E>;

/** If all pages of a file were parsed, it is about the first with the worst verdict. */
type Common<N, E> = Decision<N, E> & Extras<{ nodes: string[]; edges: Omit<Edge<string>, "id">[] }>;

export interface Accepted<N, E> extends Common<N, E>, Required<Derived<Step<N, E>[]>> {
  verdict: "accepted";
  reason?: never;
  faults?: never;
}

export interface NotAccepted<N, E> extends Common<N, E> {
  verdict: Exclude<Decision<N, E>["verdict"], "accepted">;
  reason: Reason<N, E>;
  derivation?: never;
  outline?: never;
}
