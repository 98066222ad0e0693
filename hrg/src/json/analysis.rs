//! The JSON of what `hrg check` finds.

use hrg_core::{EdgeId, Grammar};
use hrg_engine::{Clash, Conflict, Engine, Route, StateId, StateInfo};
use serde::Serialize;
use serde_json::{Value, json};

use super::Remark;
use super::graphs::derivation;
use crate::check;

/// What `hrg check --json` says of a grammar.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub(crate) struct Analysis<'a> {
    start_nodes: &'a [String],
    states: usize,
    items: usize,
    transitions: usize,
    /// Whether the automaton is infinite or too large, so that these states approximate it.
    approximated: bool,
    /// One for each cause. A grammar with conflicts is still parsed, by the general engine.
    conflicts: Vec<Cause<'a>>,
    /// True only where it is proven.
    free_edge_choice: bool,
    /// The grammar's text with its right-hand sides in an order that has no conflicts.
    reordered: Option<&'a str>,
    /// How many conflicts the grammar says that it has.
    expected: usize,
    /// Set if a graph can have infinitely many derivations.
    infinite: Option<Infinite<'a>>,
    /// Set if a member was found that has two trees.
    ambiguous_trees: Option<AmbiguousTrees<'a>>,
    /// What is legal in the grammar, and probably a mistake.
    warnings: Vec<Remark>,
    /// The engine that runs first.
    engine: Engine,
    /// The route that a large random member took; `null` if that took too long.
    route: Option<Route>,
    /// Whether linear time is guaranteed.
    linear: bool,
    /// Whether a live graph gets its verdicts from the edits alone, and not by parsing again.
    incremental: bool,
    automaton: &'a [StateInfo],
    /// If the whole automaton is too large, the names of the rules that this one is of.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    excerpt: Option<Vec<&'a str>>,
}

/// Rules that can repeat without making anything.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub(crate) struct Infinite<'a> {
    message: String,
    rules: &'a [String],
    /// Whether `avoid` keeps that out of the trees.
    avoided: bool,
    /// A member with infinitely many derivations, as `.graph` text, if a small one was found.
    example: Option<String>,
}

impl<'a> From<&'a check::IdleCycle> for Infinite<'a> {
    fn from(cycle: &'a check::IdleCycle) -> Self {
        let example = cycle.example.as_ref().map(|graph| graph.one_line());
        Self { message: cycle.message(), rules: &cycle.rules, avoided: cycle.is_avoided, example }
    }
}

/// Two trees between which `flatten`, `hide` and `avoid` do not decide.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub(crate) struct AmbiguousTrees<'a> {
    message: String,
    help: String,
    /// The rules in whose steps they differ.
    rules: &'a [String],
    /// The member that has them, as `.graph` text.
    example: String,
    #[cfg_attr(feature = "typescript", ts(type = "Step[][]"))]
    derivations: Vec<Value>,
}

impl<'a> AmbiguousTrees<'a> {
    fn new(trees: &'a check::TwoTrees, grammar: &Grammar) -> Self {
        let steps = |steps| json!(derivation(steps, grammar, &trees.example));
        Self {
            message: trees.message(),
            help: trees.help(),
            rules: &trees.rules,
            example: trees.example.one_line(),
            derivations: trees.derivations.iter().map(steps).collect(),
        }
    }
}

/// The conflicts that have one cause.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub(crate) struct Cause<'a> {
    #[cfg_attr(
        feature = "typescript",
        ts(type = r#""shift/reduce" | "shift/shift" | "reduce/reduce""#)
    )]
    kind: &'a str,
    /// An index into the automaton.
    #[cfg_attr(feature = "typescript", ts(type = "number"))]
    state: StateId,
    /// The other states with such a conflict.
    #[cfg_attr(feature = "typescript", ts(type = "number[]"))]
    other_states: &'a [StateId],
    /// The indices of the state's triggers that take part.
    triggers: &'a [usize],
    clashes: &'a [Clash],
    /// A member on which the parser reaches it, as `.graph` text; `null` if all such are huge.
    example: Option<String>,
    /// The example's edges that are read by then.
    #[cfg_attr(feature = "typescript", ts(type = "number[] | null"))]
    read: Option<&'a [EdgeId]>,
    stack: Option<&'a str>,
    /// The moves between which the parser cannot decide.
    moves: Option<&'a [String]>,
    /// Whether the example has two derivations.
    ambiguous: bool,
    #[cfg_attr(feature = "typescript", ts(type = "Step[][]"))]
    derivations: Vec<Value>,
}

impl<'a> Cause<'a> {
    fn new(conflict: &'a Conflict, grammar: &Grammar) -> Self {
        let example = conflict.example.as_ref();
        let derivations = example
            .iter()
            .flat_map(|e| e.derivations.iter().map(|d| json!(derivation(d, grammar, &e.graph))));
        Self {
            kind: conflict.kind,
            state: conflict.state,
            other_states: &conflict.other_states,
            triggers: &conflict.triggers,
            clashes: &conflict.clashes,
            example: example.map(|example| example.graph.one_line()),
            read: example.map(|example| &example.read[..]),
            stack: example.map(|example| &example.stack[..]),
            moves: example.map(|example| &example.moves[..]),
            ambiguous: example.is_some_and(|example| example.is_ambiguous()),
            derivations: derivations.collect(),
        }
    }
}

impl check::Analysis<'_> {
    /// What `hrg check --json` prints.
    pub fn to_json(&self) -> Value {
        let (grammar, (items, transitions)) = (self.grammar(), self.sizes());
        let whole = self.parser().grammar().ok();
        json!(Analysis {
            start_nodes: &self.start_nodes,
            states: self.states.len(),
            items,
            transitions,
            approximated: self.is_approximate,
            conflicts: self.conflicts.iter().map(|it| Cause::new(it, grammar)).collect(),
            free_edge_choice: self.free_edge_choice,
            reordered: self.reordered_text.as_deref(),
            expected: whole.map_or(0, Grammar::expected_conflicts),
            infinite: self.idle_cycle.as_ref().map(Infinite::from),
            ambiguous_trees: self
                .two_trees
                .as_ref()
                .zip(whole)
                .map(|(it, whole)| AmbiguousTrees::new(it, whole)),
            warnings: Remark::warnings(&self.parser().warnings()),
            engine: self.forecast.engine,
            route: self.forecast.sample.as_ref().map(|stats| stats.route),
            linear: self.forecast.linear,
            incremental: self.is_incremental,
            automaton: &self.states,
            excerpt: self
                .is_excerpt()
                .then(|| grammar.rules().map(|it| grammar[it].name()).collect()),
        })
    }
}
