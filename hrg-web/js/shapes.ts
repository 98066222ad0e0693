// Generated from the Rust types by `HRG_BLESS=1 cargo test -p hrg-web`.

import type { Limits } from "./limits.js";

/**
 * One use of a rule.
 */
export type Step<N = string, E = number> = { 
/**
 * The name of the rule.
 */
rule: string, 
/**
 * The name of the rule as it was written, if shorthand has made this one of it.
 */
source?: string, 
/**
 * The input node for each node of the rule.
 */
nodes: Record<string, N>, 
/**
 * The input edge for each terminal, in the rule's order.
 */
edges: E[], 
/**
 * The index of the step for each nonterminal, in the rule's order.
 */
children: Array<number>, };

/**
 * One line of an outline.
 */
export type Row = { 
/**
 * How far it is indented.
 */
depth: number, 
/**
 * The title or name of the step's rule, after those of the steps that only lead to it: `last > while`.
 */
rules: string, 
/**
 * The boxes and arrows that the step makes; in a plain graph, the rule on the input's nodes.
 */
text: string, };

/**
 * Why an input is not accepted, with nodes of type `N` and edges of type `E`.
 */
export type Reason<N = string, E = number> = { 
/**
 * One sentence, with no full stop.
 */
message: string, 
/**
 * The few edges to look at.
 */
edges: Array<E>, 
/**
 * The few nodes to look at.
 */
nodes: Array<N>, 
/**
 * In a diagram, its own ids of the boxes to look at.
 */
boxes?: Array<N>, 
/**
 * What the grammar would have taken there, in words.
 */
expected: Array<string>, 
/**
 * The same as edges.
 */
suggestions: Array<Suggestion<N>>, 
/**
 * A change that is checked to mend it.
 */
help: string | null, 
/**
 * Where the blamed parts stand in a text.
 */
places: Array<Place>, 
/**
 * The limit that left the input undecided.
 */
limit?: keyof Limits, };

/**
 * An edge that could be added.
 */
export type Suggestion<N> = { 
/**
 * Its label.
 */
label: string, 
/**
 * Its nodes; `null` is one that is open.
 */
nodes: Array<N | null>, };

/**
 * Where a blamed part stands in a text.
 */
export type Place = { 
/**
 * What messages call the part.
 */
name: string, line: number, column: number, end_line: number, end_column: number, };

/**
 * Lines and columns count from 1, columns in code points. The end is just past the last one.
 */
export type Range = { line: number, column: number, end_line: number, end_column: number, };

/**
 * An error, a warning or a note. It has a place if it is about one part of a text.
 */
export type Remark = { 
/**
 * One sentence, with no full stop.
 */
message: string, 
/**
 * What to do about it.
 */
help?: string, 
/**
 * Set if the input may be sound, and was only too much for this limit.
 */
limit?: keyof Limits, 
/**
 * Its first line, from 1.
 */
line?: number, 
/**
 * Its first column, from 1 and in code points.
 */
column?: number, 
/**
 * Its last line.
 */
end_line?: number, 
/**
 * The column just past its end.
 */
end_column?: number, };

/**
 * What the user calls an edge.
 */
export type OwnId = number | { 
/**
 * The box's id.
 */
box: string, } | { 
/**
 * The arrow's id.
 */
arrow: string, };

/**
 * The id of a step, which lasts as long as each derivation applies its rule to the same nodes and
 * edges. It is never used again.
 */
export type StepKey = number;

/**
 * One use of a rule.
 */
export type LiveStep<E = OwnId> = { 
/**
 * Its id.
 */
id: StepKey, 
/**
 * The name of its rule.
 */
rule: string, 
/**
 * The name of the rule as it was written, if shorthand has made this one of it.
 */
source?: string, 
/**
 * The input node for each node of the rule.
 */
nodes: { [key in string]: string }, 
/**
 * The input edge for each terminal, in the rule's order.
 */
edges: Array<E>, 
/**
 * The step for each nonterminal, in the rule's order.
 */
children: Array<StepKey>, };

/**
 * How a derivation differs from an earlier one.
 */
export type Changes<E = OwnId> = { 
/**
 * The step that replaces the start symbol.
 */
root: StepKey, 
/**
 * The steps that are new or have other children, each after those of its children.
 */
changed: Array<LiveStep<E>>, 
/**
 * The steps that are gone.
 */
removed: Array<StepKey>, };

/**
 * What one more arrow would make of a diagram.
 */
export type Prospect = "accepted" | "open" | "dead_end";
