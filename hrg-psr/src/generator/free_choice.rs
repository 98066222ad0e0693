//! Proves that the edges which a shift may choose from are interchangeable.
//!
//! The *segment* of a terminal in its rule is all that hangs on it by nodes other than the shift's
//! parameters. If every terminal that could make such an edge heads the same segment, and that is
//! tied to the rest by the parameters alone, then two segments can swap places in a derivation.
//! So if some derivation reads one of the edges now, another reads the other.

use hashbrown::HashMap;
use hrg_core::{Grammar, Literal, Rule, RuleNode, SymbolId};

use super::ncfa::{Pseudo, Seen};
use hrg_core::shapes::{ShapeId, Shapes};

/// Literals whose nodes are numbered by their first mention.
type Segment = Vec<(SymbolId, Vec<usize>)>;

pub(super) struct Segments<'a> {
    grammar: &'a Grammar,
    /// For each terminal shape, the rules and positions at which it stands.
    places: HashMap<ShapeId, Vec<(&'a Rule, usize)>>,
}

impl<'a> Segments<'a> {
    pub fn new(grammar: &'a Grammar, shapes: &Shapes) -> Self {
        let mut places: HashMap<_, Vec<_>> = HashMap::new();
        for rule in grammar.rules() {
            for at in 0..grammar[rule].rhs().len() {
                places.entry(shapes.of(rule, at)).or_default().push((&grammar[rule], at));
            }
        }
        Self { grammar, places }
    }

    /// Whether all edges that match `literal` are interchangeable.
    pub fn commute(&self, literal: &Pseudo) -> bool {
        if literal.nodes.iter().all(|node| node.param().is_some()) {
            return true;
        }
        let mut segments =
            self.places[&literal.shape].iter().map(|&(rule, at)| self.segment(rule, at, literal));
        let first = segments.next().flatten();
        !literal.nodes.contains(&Seen::Read) && first.is_some() && segments.all(|s| s == first)
    }

    fn segment(&self, rule: &Rule, head: usize, pseudo: &Pseudo) -> Option<Segment> {
        let rhs = rule.rhs();
        let mut nodes: Vec<RuleNode> = rhs[head].nodes.to_vec();
        let anchors = nodes.iter().zip(&pseudo.nodes).filter(|(_, seen)| seen.param().is_some());
        let anchors: Vec<RuleNode> = anchors.map(|(&node, _)| node).collect();
        let mut members = vec![head];
        let hangs = |literal: &Literal, nodes: &[RuleNode]| {
            literal.nodes.iter().any(|node| nodes.contains(node) && !anchors.contains(node))
        };
        while let Some(at) =
            (0..rhs.len()).find(|at| !members.contains(at) && hangs(&rhs[*at], &nodes))
        {
            members.push(at);
            nodes.extend(&rhs[at].nodes);
        }
        let is_loose = |node: &RuleNode| anchors.contains(node) || !rule.lhs().nodes.contains(node);
        // A nonterminal on all the anchors might yield the other edge, and so hold its segment.
        let may_nest = |literal: &Literal| {
            !self.grammar.is_terminal(literal.symbol)
                && anchors.iter().all(|anchor| literal.nodes.contains(anchor))
                && self.yields(literal.symbol, rhs[head].symbol)
        };
        if !nodes.iter().all(is_loose) || members.iter().any(|&at| at < head || may_nest(&rhs[at]))
        {
            return None;
        }
        let number = |node| nodes.iter().position(|other| other == node).unwrap_or_default();
        let numbered = |&at: &usize| (rhs[at].symbol, rhs[at].nodes.iter().map(number).collect());
        Some(members.iter().map(numbered).collect())
    }

    fn yields(&self, nonterminal: SymbolId, terminal: SymbolId) -> bool {
        let mut seen = vec![false; self.grammar.symbols().len()];
        let mut pending = vec![nonterminal];
        while let Some(symbol) = pending.pop() {
            if !std::mem::replace(&mut seen[symbol.index()], true) {
                let rules = self.grammar[symbol].rules().iter();
                pending.extend(rules.flat_map(|&rule| self.grammar[rule].rhs()).map(|l| l.symbol));
            }
        }
        seen[terminal.index()]
    }
}
