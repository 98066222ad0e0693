// The installed declarations must carry an editor's own id types through to its outcomes.

import { type Parser, Tree, grammars } from "hrg-web";

type BoxId = string & { readonly brand: "box" };

export function blamed(parser: Parser, a: BoxId): [BoxId[], (number | undefined)[]] {
  const outcome = parser.parseDiagram({ boxes: [{ id: a }], arrows: [{ source: a, target: a }] });
  // @ts-expect-error: there is a reason only once the verdict is known.
  outcome.reason.nodes.pop();
  if (outcome.verdict === "accepted")
    return [outcome.derivation.flatMap((step) => Object.values(step.nodes)), []];
  return [outcome.reason.nodes, outcome.reason.edges.map((part) => part.arrow)];
}

export const known: string = grammars.trees.ron;
// @ts-expect-error: no shipped grammar has this name.
export const unknown: unknown = grammars.forests;

export function tops(parser: Parser, a: BoxId): [string, BoxId | undefined] | undefined {
  const outcome = parser.parseDiagram({ boxes: [{ id: a }], arrows: [] }, { tree: true });
  if (outcome.verdict !== "accepted") return undefined;
  return [outcome.tree.rule, new Tree(outcome).find(a)?.node("x").id];
}
