//! A contextual grammar with its context nodes, and all tentacles at them, left out.

use hashbrown::HashSet;
use hrg_core::{Grammar, PlainBuilder, RuleId, RuleNode, SymbolId, Unbuilt};
use itertools::Itertools;

use crate::set::Set;

/// A nonterminal has a variant for each set of tentacles that may be cut, so rules can multiply.
const MOST_RULES: usize = 50_000;
/// The terminal that leads from each node of a chain to the next.
pub const LINK: &str = "link";

/// A symbol without some of its tentacles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variant {
    pub symbol: SymbolId,
    pub cut: Set,
}

impl Variant {
    pub fn name(self) -> String {
        format!("s{}_{}", self.symbol.index(), self.cut.iter().join("_"))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CutLiteral {
    pub variant: Variant,
    pub is_terminal: bool,
    /// Its nodes that are not cut off.
    pub nodes: Vec<RuleNode>,
    /// For each tentacle, cut or not, the first one with the same node.
    pub firsts: Vec<usize>,
}

#[derive(Debug)]
pub struct CutRule {
    pub rule: RuleId,
    pub lhs: CutLiteral,
    pub rhs: Vec<CutLiteral>,
    pub inner: Vec<RuleNode>,
    /// How many context nodes it has.
    pub context: usize,
}

impl CutRule {
    pub fn terminals(&self) -> impl Iterator<Item = &CutLiteral> + Clone {
        self.rhs.iter().filter(|literal| literal.is_terminal)
    }

    pub fn nonterminals(&self) -> impl Iterator<Item = &CutLiteral> + Clone {
        self.rhs.iter().filter(|literal| !literal.is_terminal)
    }

    /// The nodes that are left, in the order that the plain rule has them.
    pub fn nodes(&self) -> impl Iterator<Item = RuleNode> + '_ {
        std::iter::once(&self.lhs)
            .chain(&self.rhs)
            .flat_map(|literal| &literal.nodes)
            .chain(&self.inner)
            .copied()
            .unique()
    }
}

/// A way in which the rules make an edge with some terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// For each tentacle, the first one with the same node.
    pub firsts: Vec<usize>,
    /// The tentacles at nodes that the edge's own step makes, and at context nodes.
    pub new: Set,
    pub cut: Set,
}

#[derive(Debug)]
pub struct CutGrammar {
    /// Each nonterminal's rules stand together, those of the start first.
    pub rules: Vec<CutRule>,
    /// The patterns of each terminal. Those with the same `firsts` stand together.
    pub patterns: Vec<Vec<Pattern>>,
    start: Variant,
}

impl CutGrammar {
    pub fn new(grammar: &Grammar) -> Option<Self> {
        grammar.symbols().all(|symbol| grammar[symbol].arity() <= Set::CAPACITY).then_some(())?;
        let start = Variant { symbol: grammar.start(), cut: Set::EMPTY };
        let mut cut =
            Self { rules: Vec::new(), patterns: vec![Vec::new(); grammar.symbols().len()], start };
        let (mut pending, mut known) = (vec![start], HashSet::<Variant>::from([start]));
        while let Some(variant) = pending.pop() {
            for &rule in grammar[variant.symbol].rules() {
                let below = cut.push(grammar, rule, variant.cut).nonterminals();
                pending
                    .extend(below.map(|literal| literal.variant).filter(|&new| known.insert(new)));
            }
            (cut.rules.len() <= MOST_RULES).then_some(())?;
        }
        cut.patterns.iter_mut().for_each(|all| all.sort_by(|a, b| b.firsts.cmp(&a.firsts)));
        Some(cut)
    }

    fn push(&mut self, grammar: &Grammar, id: RuleId, cut: Set) -> &CutRule {
        let rule = &grammar[id];
        let handed = cut.iter().map(|at| rule.lhs().nodes[at]);
        let (foreign, inner) =
            (handed.chain(rule.context_nodes()).collect_vec(), rule.inner_nodes().collect_vec());
        let mut literal = |hrg_core::Literal { symbol, nodes, .. }: &hrg_core::Literal| {
            let among =
                |some: &[RuleNode]| nodes.iter().positions(|node| some.contains(node)).collect();
            let (cut, is_terminal) = (among(&foreign), grammar.is_terminal(*symbol));
            let pattern = Pattern { firsts: firsts(nodes).collect(), new: among(&inner), cut };
            if is_terminal && !self.patterns[symbol.index()].contains(&pattern) {
                self.patterns[symbol.index()].push(pattern);
            }
            let firsts = firsts(nodes).collect();
            let nodes = nodes.iter().copied().filter(|node| !foreign.contains(node)).collect();
            CutLiteral { variant: Variant { symbol: *symbol, cut }, is_terminal, nodes, firsts }
        };
        let (lhs, rhs) = (literal(rule.lhs()), rule.rhs().iter().map(literal).collect());
        let context = rule.context_nodes().len();
        self.rules.push(CutRule { rule: id, lhs, rhs, inner, context });
        &self.rules[self.rules.len() - 1]
    }

    /// The patterns that an edge fits, of which it matters only which nodes are the same.
    pub fn fitting<T: PartialEq>(&self, terminal: SymbolId, nodes: &[T]) -> &[Pattern] {
        let mut groups = self.patterns[terminal.index()].chunk_by(|a, b| a.firsts == b.firsts);
        let fits = |group: &&[Pattern]| firsts(nodes).eq(group[0].firsts.iter().copied());
        groups.find(fits).unwrap_or_default()
    }

    /// Whether each edge can be cut in only one way.
    pub fn is_told_by_labels(&self) -> bool {
        let agree = |(a, b): (&Pattern, &Pattern)| a.firsts != b.firsts || a.cut == b.cut;
        self.patterns.iter().all(|patterns| patterns.iter().tuple_combinations().all(agree))
    }

    /// Whether a step with context nodes is one edge, which has all its nodes and tells which of
    /// them are the same. Nothing waits for such a step, so it can come last.
    pub fn jumps_are_leaves(&self) -> bool {
        let is_leaf = |rule: &CutRule| {
            matches!(&rule.rhs[..], [edge] if edge.is_terminal
                && rule.inner.is_empty()
                && rule.lhs.nodes.iter().all(|node| edge.nodes.contains(node))
                && rule.context == edge.variant.cut.iter().map(|at| edge.firsts[at]).unique().count())
        };
        let agree = |(a, b): (&Pattern, &Pattern)| {
            a.cut != b.cut || a.cut.is_empty() || a.firsts == b.firsts
        };
        self.rules.iter().all(|rule| rule.context == 0 || is_leaf(rule))
            && self.patterns.iter().all(|patterns| patterns.iter().tuple_combinations().all(agree))
    }

    /// Whether each node is made together with an edge at it.
    pub fn is_anchored(&self) -> bool {
        let has_edge =
            |rule: &CutRule, node| rule.terminals().any(|edge| edge.nodes.contains(node));
        self.rules.iter().all(|rule| rule.inner.iter().all(|node| has_edge(rule, node)))
    }

    /// The plain grammar, with the same numbers for its rules. A link comes last in its rule.
    pub fn build(&self, is_chain: bool) -> Result<Grammar, Unbuilt> {
        let numbers = |nodes: &[RuleNode]| nodes.iter().map(|node| node.index()).collect();
        let literal = |literal: &CutLiteral| (literal.variant.name(), numbers(&literal.nodes));
        let mut builder = PlainBuilder::default();
        for rule in &self.rules {
            let link = match (&rule.lhs.nodes[..], &rule.inner[..]) {
                (&[last], &[next]) if is_chain => Some((LINK.to_owned(), numbers(&[last, next]))),
                _ => None,
            };
            let rhs = rule.rhs.iter().map(literal).chain(link);
            builder.rule(literal(&rule.lhs), rule.nodes().map(RuleNode::index), rhs);
        }
        builder.build(&self.start.name())
    }
}

pub fn firsts<T: PartialEq>(nodes: &[T]) -> impl Iterator<Item = usize> + '_ {
    nodes.iter().flat_map(|node| nodes.iter().position(|other| other == node))
}
