//! A shift-reduce parser's moves, written out as in Figure 15 of the paper.

use hrg_core::{EdgeId, Grammar, Graph, NodeId, Quoted, RuleId};
use itertools::Itertools;

use crate::generator::{Dcfa, StateId};
use crate::psr::{Concrete, Record};

/// So much of a deep stack is shown.
const SHOWN: usize = 12;

/// One move of a shift-reduce parser.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Move {
    /// Such as `shift e(1, 2)` or `reduce leaf y/2`.
    pub action: String,
    /// The top of the stack afterwards, such as `Q0 root(1) Q1[x/1]`.
    pub stack: String,
}

pub(crate) struct Tracer<'a> {
    grammar: &'a Grammar,
    graph: &'a Graph,
    /// The naive parser has no states.
    dcfa: Option<&'a Dcfa>,
    /// The initial state, then each literal with its state.
    pub stack: Vec<String>,
    pub moves: Vec<Move>,
    bytes: usize,
}

impl<'a> Tracer<'a> {
    pub fn new(grammar: &'a Grammar, graph: &'a Graph, dcfa: Option<&'a Dcfa>) -> Self {
        Self { grammar, graph, dcfa, stack: Vec::new(), moves: Vec::new(), bytes: 0 }
    }

    fn name(&self, node: NodeId) -> String {
        Quoted(&self.graph.node_name(node)).to_string()
    }

    fn state(&self, (state, params): Concrete<'_>) -> String {
        let Some(dcfa) = self.dcfa else { return String::new() };
        let pairs = dcfa[state].param_names.iter().zip(params);
        match pairs.map(|(name, &node)| format!("{name}/{}", self.name(node))).join(", ") {
            pairs if pairs.is_empty() => format!("Q{}", state.index()),
            pairs => format!("Q{}[{pairs}]", state.index()),
        }
    }

    fn push(&mut self, literal: &str, to: Option<Concrete<'_>>) {
        let state = to.map(|to| self.state(to)).unwrap_or_default();
        self.stack.push(format!("{literal} {state}").trim().to_owned());
    }

    pub fn note(&mut self, action: String) {
        let hidden = self.stack.len().saturating_sub(SHOWN);
        let shown = self.stack[hidden..].iter().filter(|part| !part.is_empty()).join(" ");
        let stack = if hidden > 0 { format!("… {shown}") } else { shown };
        self.bytes += size_of::<Move>() + action.len() + stack.len();
        self.moves.push(Move { action, stack });
    }
}

impl Record for Tracer<'_> {
    fn start(&mut self, state: StateId, params: &[NodeId]) {
        self.stack.clear();
        self.push("", Some((state, params)));
        self.note("start".to_owned());
    }

    fn shift(&mut self, edge: EdgeId, to: Concrete<'_>) {
        let literal = self.graph.show_edge(edge).to_string();
        self.push(&literal, Some(to));
        self.note(format!("shift {literal}"));
    }

    fn reduce(&mut self, rule: RuleId, nodes: &[NodeId], to: Option<Concrete<'_>>) {
        let rule = &self.grammar[rule];
        let attached =
            nodes[..rule.lhs().nodes.len()].iter().map(|&node| self.name(node)).join(", ");
        self.stack.truncate(self.stack.len() - rule.rhs().len());
        self.push(&format!("{}({attached})", Quoted(self.grammar[rule.lhs().symbol].source())), to);
        let pairs = rule.nodes().zip(nodes);
        let pairs =
            pairs.map(|(node, &image)| format!("{}/{}", rule.node_name(node), self.name(image)));
        self.note(
            format!("reduce {} {}", rule.source(), pairs.collect_vec().join(", "))
                .trim_end()
                .to_owned(),
        );
    }

    fn memory(&self) -> usize {
        self.bytes
    }
}
