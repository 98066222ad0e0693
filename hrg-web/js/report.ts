import type { Engine, Row, Step } from "./types.js";

export interface CheckOptions {
  /** Asks for `Conflict.picture`. */
  picture?: boolean;
  /** Asks for `Conflict.outlines`. */
  outline?: boolean;
}

/** What `hrg check --json` says of a grammar, and a `forecast`. */
export interface Report {
  start_nodes: string[];
  states: number;
  items: number;
  transitions: number;
  /** Whether the automaton is infinite or too large, so that these states approximate it. */
  approximated: boolean;
  /** One for each cause. A grammar with conflicts is still parsed, by the general engine. */
  conflicts: Conflict[];
  /** True only where it is proven. */
  free_edge_choice: boolean;
  /** The grammar's text with its right-hand sides in an order that has no conflicts. */
  reordered: string | null;
  /** The engine that runs first. */
  engine: Engine;
  /** Whether linear time is guaranteed. */
  linear: boolean;
  /** Whether a live graph gets its verdicts from the edits alone, and not by parsing again. */
  incremental: boolean;
  /** Which engine will run and how fast, as a sentence. */
  forecast: string;
  automaton: State[];
}

export interface Conflict {
  kind: "shift/reduce" | "shift/shift" | "reduce/reduce";
  /** An index into `Report.automaton`. */
  state: number;
  /** The other states with a conflict of the same cause. */
  other_states: number[];
  /** The indices of the state's triggers that take part. */
  triggers: number[];
  /** `literals` announce one trigger, and can come later after the other. */
  clashes: { announced: number; other: number; literals: string[] }[];
  /** A member on which the parser reaches it, as `.graph` text; `null` if all such are huge. */
  example: string | null;
  /** The example's edges that are read by then. */
  read: number[] | null;
  stack: string | null;
  /** The moves between which the parser cannot decide. */
  moves: string[] | null;
  /** Whether the example has two derivations. */
  ambiguous: boolean;
  derivations: Step[][];
  /** The example as an `<svg>`, with what is read in grey. Only the first 50 conflicts get one. */
  picture?: string;
  /** Each derivation as indented rows. */
  outlines?: Row[][];
}

export interface State {
  params: string[];
  items: { rule: string; text: string; mapping: string }[];
  transitions: { literal: string; target: number; mapping: string }[];
  /** In the order in which the parser tries them. */
  triggers: Trigger[];
}

export interface Trigger {
  kind: "shift" | "reduce";
  /** The pseudo-literal that is shifted, or the rule that is reduced. */
  subject: string;
  /** The indices of the state's items that it comes from. */
  items: number[];
  follow: string[];
  follow_star: string[];
  /** Whether it is proven that any edge or node that it could take will do. */
  free: boolean;
}
