import type { Limits, Remark } from "./types.js";

type Details = Omit<Remark, "name" | "boxes">;

/** A grammar, an input or an option that cannot be read. */
export class HrgError extends Error implements Details {
  override readonly name = "HrgError";
  /** What to do about it. */
  declare readonly help?: string;
  /** Set if the input may be sound, and was only too much for this limit. */
  declare readonly limit?: keyof Limits;
  /** From 1. The place is set if the fault is in one part of a text. */
  declare readonly line?: number;
  /** From 1, in code points. */
  declare readonly column?: number;
  declare readonly end_line?: number;
  declare readonly end_column?: number;

  constructor({ message, help, limit, line, column, end_line, end_column }: Details) {
    super(message);
    const details = Object.entries({ help, limit, line, column, end_line, end_column });
    Object.assign(this, Object.fromEntries(details.filter(([, value]) => value !== undefined)));
  }
}
