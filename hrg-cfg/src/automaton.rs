//! Finite automata as the input of a parser.

use hashbrown::HashSet;
use hrg_core::{Budget, Diagnostic, EdgeId, Graph, Limit, Limits};

use crate::forest::{Arena, Forest, NodeId};
use crate::fsa::{Fsa, State};
use crate::grammar::Grammar;
use crate::ids::{Position, RuleId, SymbolId};
use crate::stats::Stats;

/// A finite automaton over one grammar's terminals. It may be nondeterministic and have cycles.
///
/// ```
/// use hrg_cfg::{Automaton, Engine, Grammar, Parser};
///
/// let limits = Default::default();
/// let grammar = Grammar::from_ebnf("S ::= a S b | ;")?;
/// let graph = "start(0) a(0, 0) b(0, 1) c(1, 1) final(1)".parse()?;
/// let automaton = Automaton::from_graph(&grammar, &graph)?;
/// let parser = Parser::new(&grammar, Engine::Gll, &limits)?;
/// let forest = parser.automaton_forest(&automaton, &limits)?.expect("`a b` is valid");
/// assert_eq!(forest.count(&limits)?.to_u64(), Some(1));
/// let [dead] = automaton.dead_transitions(&forest)[..] else { panic!() };
/// assert_eq!(graph.show_edge(dead).to_string(), "c(1, 1)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Automaton {
    pub(crate) fsa: Fsa,
    pub(crate) starts: Vec<Position>,
    /// For each state, the distinct tokens that leave it, and the end if it is final.
    lookaheads: Vec<Vec<SymbolId>>,
    /// Each way to read an edge of the graph.
    transitions: Vec<(EdgeId, (Position, SymbolId, Position))>,
}

/// What a parser found in an automaton.
pub(crate) struct Matches {
    /// The start symbol's node for each start and final state that a valid string joins.
    pub found: Vec<(Position, Position, NodeId)>,
    pub arena: Arena,
    pub stats: Stats,
}

/// An input's final states belong to no rule, so any will do.
const FINAL: Option<RuleId> = Some(RuleId::new(0));

impl Automaton {
    /// Reads a graph in which `start(q)` and `final(q)` mark states, and `token(p, q)` is a
    /// transition. The states are the graph's nodes, with the same indices.
    pub fn from_graph(grammar: &Grammar, graph: &Graph) -> Result<Self, Diagnostic> {
        const FORM: &str = "an automaton has `start(q)`, `final(q)` and transitions `token(p, q)`";
        let (mut starts, mut finals) = (Vec::new(), Vec::new());
        for edge in graph.edges() {
            match (graph.label_name(graph.label(edge)), graph.attached(edge)) {
                ("start", [state]) => starts.push(Position::new(state.index())),
                ("final", [state]) => finals.push(Position::new(state.index())),
                (_, [_, _]) => {}
                _ => {
                    let message = format!("`{}` is no part of an automaton", graph.show_edge(edge));
                    return Err(Diagnostic::new(message).help(FORM));
                }
            }
        }
        if starts.is_empty() {
            return Err(Diagnostic::new("the automaton has no start state").help(FORM));
        }
        Ok(Self::marked(grammar, graph, starts, finals))
    }

    /// The automaton of all the paths of a graph, along its binary edges.
    pub fn of_paths(grammar: &Grammar, graph: &Graph) -> Self {
        let all: Vec<_> = Position::first(graph.node_count()).collect();
        Self::marked(grammar, graph, all.clone(), all)
    }

    fn marked(
        grammar: &Grammar,
        graph: &Graph,
        starts: Vec<Position>,
        finals: Vec<Position>,
    ) -> Self {
        let token = |label| grammar.terminal(graph.label_name(label)).unwrap_or(SymbolId::UNKNOWN);
        let tokens: Vec<_> = graph.labels().map(token).collect();
        let mut fsa = Fsa { states: vec![State::default(); graph.node_count()] };
        finals.into_iter().for_each(|state| fsa[state].accepts = FINAL);
        let mut transitions = Vec::new();
        for edge in graph.edges() {
            for way in graph.ways(edge) {
                let [from, to] = *way else { continue };
                let (from, to) = (Position::new(from.index()), Position::new(to.index()));
                let token = tokens[graph.label(edge).index()];
                fsa[from].arcs.extend((token != SymbolId::UNKNOWN).then_some((token, to)));
                transitions.push((edge, (from, token, to)));
            }
        }
        Self { transitions, ..Self::new(fsa, starts) }
    }

    fn new(mut fsa: Fsa, mut starts: Vec<Position>) -> Self {
        starts.sort_unstable();
        starts.dedup();
        let lookaheads = fsa.states.iter_mut().map(|state| {
            state.arcs.sort_unstable();
            state.arcs.dedup();
            let tokens = state.arcs.chunk_by(|a, b| a.0 == b.0).map(|group| group[0].0);
            tokens.chain(state.accepts.map(|_| SymbolId::END)).collect()
        });
        Self { lookaheads: lookaheads.collect(), fsa, starts, transitions: Vec::new() }
    }

    /// Whether it has one start, and each token leaves a state by at most one transition.
    pub fn is_deterministic(&self) -> bool {
        let has_choice = |state: &State| state.arcs.windows(2).any(|pair| pair[0].0 == pair[1].0);
        self.starts.len() == 1 && !self.fsa.states.iter().any(has_choice)
    }

    /// An automaton for the same strings, with one path for each and states of its own.
    ///
    /// A forest holds a string's trees once for each path, so parse this one to count or list them.
    pub fn determinised(&self, limits: &Limits) -> Result<Self, Limit> {
        let mut trimmed = self.fsa.clone();
        trimmed.trim(|_| true);
        let fsa = trimmed.determinised(self.starts.clone(), &mut Budget::new(limits))?;
        Ok(Self::new(fsa, vec![Position::START]))
    }

    /// The graph's transitions that lie on no valid string, given this automaton's forest.
    pub fn dead_transitions(&self, forest: &Forest<'_>) -> Vec<EdgeId> {
        let leaves: HashSet<_> = forest.leaves().collect();
        let edges = self.transitions.chunk_by(|a, b| a.0 == b.0);
        edges
            .filter(|ways| ways.iter().all(|way| !leaves.contains(&way.1)))
            .map(|ways| ways[0].0)
            .collect()
    }

    pub(crate) fn is_final(&self, state: Position) -> bool {
        self.fsa[state].accepts.is_some()
    }

    pub(crate) fn lookaheads(&self, state: Position) -> &[SymbolId] {
        &self.lookaheads[state.index()]
    }
}
