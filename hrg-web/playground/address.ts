// The page's address holds its texts, so that they survive a reload and can be sent to someone.

import { type ShippedGrammar, grammars } from "hrg-web";

const FIRST_EXAMPLE: keyof typeof grammars = "drawn-flowcharts";
/** Browsers refuse a very long address. */
const LONGEST = 100_000;

export interface Texts {
  example: string;
  grammar: string;
  /** Not set for an example that has no drawn sample. */
  diagram: string | undefined;
}

export function textsOf(name: string | null): Texts {
  const shipped = new Map<string | null, ShippedGrammar>(Object.entries(grammars)).get(name);
  if (name === null || !shipped) return textsOf(FIRST_EXAMPLE);
  return { example: name, grammar: shipped.ron, diagram: shipped.sample?.text };
}

export function readAddress(): Texts {
  const fields = new URLSearchParams(location.hash.slice(1));
  const { example, grammar, diagram } = textsOf(fields.get("example"));
  return {
    example,
    grammar: fields.get("grammar") ?? grammar,
    diagram: fields.get("diagram") ?? diagram,
  };
}

export function writeAddress({ example, grammar, diagram }: Texts): void {
  const [fields, shipped] = [new URLSearchParams({ example }), textsOf(example)];
  if (grammar !== shipped.grammar && grammar.length < LONGEST) fields.set("grammar", grammar);
  if (diagram !== undefined && diagram !== shipped.diagram && diagram.length < LONGEST)
    fields.set("diagram", diagram);
  history.replaceState(null, "", `#${fields.toString()}`);
}
