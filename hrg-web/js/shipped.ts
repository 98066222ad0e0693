import { shipped } from "./generated/shipped.js";

export interface ShippedGrammar {
  /** The text of its `.ron` file. */
  readonly ron: string;
  /** The first sentence of its opening comment. */
  readonly summary: string;
  /** A diagram that it accepts, if it has a drawn one. */
  readonly sample?: { readonly name: string; readonly text: string };
}

/** The graph grammars that hrg ships, by name. */
export const grammars: Readonly<Record<keyof typeof shipped, ShippedGrammar>> = shipped;
