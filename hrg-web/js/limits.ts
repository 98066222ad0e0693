/** Bounds on the work. There is none on time: see `BackgroundParser`. */
export interface Limits {
  /** The bytes that one parse may hold. */
  memory?: number;
  /** The bytes of an input, also once it is decompressed. */
  size?: number;
  /** The edges of an input. */
  edges?: number;
  /** How deeply a file may be nested. */
  depth?: number;
  /** The states of the grammar's automaton. */
  states?: number;
}
