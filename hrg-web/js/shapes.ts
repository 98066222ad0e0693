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
 * What `hrg check --json` says of a grammar.
 */
export type Analysis = { start_nodes: Array<string>, states: number, items: number, transitions: number, 
/**
 * Whether the automaton is infinite or too large, so that these states approximate it.
 */
approximated: boolean, 
/**
 * One for each cause. A grammar with conflicts is still parsed, by the general engine.
 */
conflicts: Array<Cause>, 
/**
 * True only where it is proven.
 */
free_edge_choice: boolean, 
/**
 * The grammar's text with its right-hand sides in an order that has no conflicts.
 */
reordered: string | null, 
/**
 * How many conflicts the grammar says that it has.
 */
expected: number, 
/**
 * Set if a graph can have infinitely many derivations.
 */
infinite: Infinite | null, 
/**
 * Set if a member was found that has two trees.
 */
ambiguous_trees: AmbiguousTrees | null, 
/**
 * What is legal in the grammar, and probably a mistake.
 */
warnings: Array<Remark>, 
/**
 * The engine that runs first.
 */
engine: Engine, 
/**
 * The route that a large random member took; `null` if that took too long.
 */
route: Route | null, 
/**
 * Whether linear time is guaranteed.
 */
linear: boolean, 
/**
 * Whether a live graph gets its verdicts from the edits alone, and not by parsing again.
 */
incremental: boolean, automaton: Array<State>, 
/**
 * If the whole automaton is too large, the names of the rules that this one is of.
 */
excerpt?: Array<string>, };

/**
 * The conflicts that have one cause.
 */
export type Cause = { kind: "shift/reduce" | "shift/shift" | "reduce/reduce", 
/**
 * An index into the automaton.
 */
state: number, 
/**
 * The other states with such a conflict.
 */
other_states: number[], 
/**
 * The indices of the state's triggers that take part.
 */
triggers: Array<number>, clashes: Array<Clash>, 
/**
 * A member on which the parser reaches it, as `.graph` text; `null` if all such are huge.
 */
example: string | null, 
/**
 * The example's edges that are read by then.
 */
read: number[] | null, stack: string | null, 
/**
 * The moves between which the parser cannot decide.
 */
moves: Array<string> | null, 
/**
 * Whether the example has two derivations.
 */
ambiguous: boolean, derivations: Step[][], };

/**
 * Rules that can repeat without making anything.
 */
export type Infinite = { message: string, rules: Array<string>, 
/**
 * Whether `avoid` keeps that out of the trees.
 */
avoided: boolean, 
/**
 * A member with infinitely many derivations, as `.graph` text, if a small one was found.
 */
example: string | null, };

/**
 * Two trees between which `flatten`, `hide` and `avoid` do not decide.
 */
export type AmbiguousTrees = { message: string, help: string, 
/**
 * The rules in whose steps they differ.
 */
rules: Array<string>, 
/**
 * The member that has them, as `.graph` text.
 */
example: string, derivations: Step[][], };

/**
 * Pseudo-literals in the Follow set of one trigger and the Follow* set of another.
 */
export type Clash = { 
/**
 * The trigger that they announce.
 */
announced: number, 
/**
 * The trigger after which they can come too.
 */
other: number, 
/**
 * The pseudo-literals.
 */
literals: Array<string>, };

/**
 * A way to parse.
 */
export type Engine = "psr" | "general" | "naive" | "assisted";

/**
 * An attempt of the plan, and so a way in which a graph can be decided.
 */
export type Route = "incremental" | "conditions" | "naive" | "assisted" | "skeleton" | "psr" | "repair" | "greedy" | "facts" | "settled" | "cut" | "chart" | "folding" | "residue" | "descent";

/**
 * A state of the dCFA.
 */
export type State = { 
/**
 * The names of its parameters.
 */
params: Array<string>, 
/**
 * Its kernel items, then its closure items.
 */
items: Array<Item>, 
/**
 * The transitions that leave it.
 */
transitions: Array<Transition>, 
/**
 * Its triggers, in the order in which the parser tries them.
 */
triggers: Array<Trigger>, };

/**
 * An item.
 */
export type Item = { 
/**
 * The name of its rule, as that was written.
 */
rule: string, 
/**
 * The text of that rule, if it has shorthand. The item is then one of its plain forms.
 */
written?: string, 
/**
 * The dotted rule, such as `T(y) -> T(y) . e(y, z) T(z)`.
 */
text: string, 
/**
 * Its parameter mapping, such as `y/x`.
 */
mapping: string, };

/**
 * A transition.
 */
export type Transition = { 
/**
 * The pseudo-literal that it reads.
 */
literal: string, 
/**
 * Where it leads.
 */
target: number, 
/**
 * What each parameter of the target is: one of the source, or `#n`, the literal's nth node.
 */
mapping: string, };

/**
 * A shift or a reduction that a state may choose.
 */
export type Trigger = { 
/**
 * `shift` or `reduce`.
 */
kind: "shift" | "reduce", 
/**
 * The pseudo-literal that is shifted, or the rule that is reduced.
 */
subject: string, 
/**
 * The indices of the state's items that it comes from.
 */
items: Array<number>, 
/**
 * The pseudo-literals that can be read next after it.
 */
follow: Array<string>, 
/**
 * Those that can ever be read after it.
 */
follow_star: Array<string>, 
/**
 * Whether it is proven that any edge or node that it could take will do.
 */
free: boolean, };

/**
 * What every report has, with nodes of type `N` and edges of type `E`.
 */
export type Decision<N, E> = { 
/**
 * The page of a file that has several.
 */
page?: string, 
/**
 * `rejected` is proven. `undecided` means that a limit was reached, or the engine is unsure.
 */
verdict: Exclude<Verdict, "error">, 
/**
 * The engine that decided.
 */
engine: Engine, 
/**
 * The first fault, or why it is undecided.
 */
reason?: Reason<N, E>, 
/**
 * If it is rejected, its independent faults.
 */
faults?: Array<Reason<N, E>>, };

/**
 * What the report on an accepted graph has.
 */
export type Derived<Steps> = { 
/**
 * Step 0 is the root, and each step comes before its children.
 */
derivation?: Steps, };

/**
 * What became of an input. They are ordered as the command's exit codes are.
 */
export type Verdict = "accepted" | "rejected" | "error" | "undecided";

/**
 * One line of an outline.
 */
export type Row = { 
/**
 * How far it is indented.
 */
depth: number, 
/**
 * The title or name of the step's rule, after those of the steps that only lead to it:
 * `last > while`. In a flow it is empty where the text says enough.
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
 * The name of the condition that is broken, or else the kind of fault.
 */
name: string, 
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
 * The blamed port of the first of those, if the fault is at a port.
 */
port?: string, 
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
 * The name of the grammar's warning, or else its kind.
 */
name: string, 
/**
 * The diagram's own ids of the boxes to look at.
 */
boxes: Array<string>, 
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
 * The id of a step, which lasts as long as each tree applies its rule to the same nodes and
 * edges. It is never used again.
 */
export type StepKey = number;

/**
 * A step of the tree, with the ids of its children in their place.
 */
export type LiveStep<E = OwnId> = { 
/**
 * Its id.
 */
id: StepKey, 
/**
 * The name of its rule, as that was written.
 */
rule: string, 
/**
 * The input node for each node of the rule. A port is `BOX.PORT`.
 */
nodes: { [key in string]: string }, 
/**
 * The edges among its parts, in the order written.
 */
edges: Array<E>, 
/**
 * The steps among its parts, in the order written.
 */
children: Array<StepKey>, };

/**
 * How a tree differs from an earlier one.
 */
export type Changes<E = OwnId> = { 
/**
 * The step at the top.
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

/**
 * One kind of arrow that may be added at a box or a port, with all places for its other end.
 */
export type Offer = { 
/**
 * The arrow's terminal.
 */
arrow: string, 
/**
 * Which end of it the box would be.
 */
end: OwnEnd, 
/**
 * The port of the box, if the grammar has ports.
 */
port: string | null, 
/**
 * The boxes of the diagram that its other end may go to.
 */
existing: Array<Spot>, 
/**
 * The kinds of box that may be added for its other end.
 */
new: Array<NewSpot>, };

/**
 * An end of an arrow.
 */
export type OwnEnd = "source" | "target";

/**
 * A box of a diagram, or a port of one.
 */
export type Spot = { 
/**
 * The box's id.
 */
box: string, 
/**
 * The port, if the grammar has ports.
 */
port: string | null, };

/**
 * A kind of box, or a port of one.
 */
export type NewSpot = { 
/**
 * Its terminal, unless it is a plain box.
 */
kind: string | null, 
/**
 * The port, if the grammar has ports.
 */
port: string | null, };

/**
 * What the package adds to a report.
 */
export type Extras<N, E, Whole> = { 
/**
 * What is probably a mistake in the diagram, and does not change the verdict.
 */
warnings: (Omit<Remark, "boxes"> & { boxes: N[] })[], 
/**
 * What was chosen or left out, such as the other pages.
 */
notes: Array<Remark>, 
/**
 * An `<svg>` with the structure or the fault. Whatever a user wrote is in it as text, and each
 * box is a `<g>` with its id as `data-box`.
 */
picture?: string, 
/**
 * The tree as indented rows, for people to read.
 */
outline?: Array<Row>, 
/**
 * The graph that the grammar sees. The edge numbers of a text or a tree point into its `edges`.
 */
graph?: Whole, 
/**
 * For `new Tree(outcome)`.
 */
links?: Links<N, E>, };

/**
 * What a `Tree` is made from, beside the JSON. Its shape may change with any version.
 */
export type Links<N, E> = { 
/**
 * For each node of the graph, the caller's id of its box, or else of the node.
 */
nodes: Array<N>, 
/**
 * For each node, the port that it is.
 */
ports: Array<string | null>, 
/**
 * The caller's id of each edge.
 */
edges: Array<E>, 
/**
 * The name of each part before those of its own parts, which `null` ends. JSON gathers the
 * parts by their names, and so loses their order in a repetition such as `(A(x) B(x))*`.
 */
order: Array<string | null>, 
/**
 * Each box with its step. Steps are counted along a walk.
 */
homes: Array<[N, number]>, 
/**
 * The step of each row of the outline.
 */
rows: Array<number>, };
