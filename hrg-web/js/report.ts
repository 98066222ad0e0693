import type { Analysis, Cause, Row } from "./shapes.js";

export type { State, Trigger } from "./shapes.js";

export interface CheckOptions {
  /** Asks for `Conflict.picture`. */
  picture?: boolean;
  /** Asks for `Conflict.outlines`. */
  outline?: boolean;
}

export interface Report extends Analysis {
  conflicts: Conflict[];
  /** Which engine will run and how fast, as a sentence. */
  forecast: string;
}

export interface Conflict extends Cause {
  /** The example as an `<svg>`, with what is read in grey. Only the first 50 conflicts get one. */
  picture?: string;
  /** Each derivation as indented rows. */
  outlines?: Row[][];
}
