//! Literals and rules.

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;
use smallvec::SmallVec;

use super::written::{FlowRole, GroupId, Shape, Source, Stands};
use crate::{Grammar, Quoted, RuleNode, Span, SymbolId};

/// An edge in a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Literal {
    /// Its terminal or nonterminal.
    pub symbol: SymbolId,
    /// Its nodes. Only a terminal may repeat one.
    pub nodes: SmallVec<[RuleNode; 8]>,
}

impl Literal {
    /// The nodes that stood in its parentheses as it was written: one that stands for two
    /// tentacles comes twice, and those that are handed down are left out.
    pub fn written_nodes<'a>(
        &'a self,
        grammar: &'a Grammar,
    ) -> impl Iterator<Item = RuleNode> + 'a {
        grammar[self.symbol].tentacles.iter().map(|&position| self.nodes[position])
    }
}

/// Replaces its left-hand side, a nonterminal, by its right-hand side.
#[derive(Clone, Debug)]
pub struct Rule {
    pub(super) name: String,
    pub(super) lhs: Literal,
    pub(super) rhs: Vec<Literal>,
    /// The left-hand side's nodes, then the context nodes, then the inner nodes.
    pub(super) node_names: Vec<String>,
    pub(super) context_count: usize,
    /// For each literal, how many of its kind, terminal or nonterminal, stand before it.
    pub(super) ranks: Vec<usize>,
    /// The positions of the terminals, and then those of the nonterminals.
    pub(super) by_kind: Vec<u8>,
    pub(super) terminal_count: usize,
    pub(super) source: Arc<Source>,
    pub(super) is_main: bool,
    pub(super) avoided: Option<usize>,
    pub(super) form: usize,
    /// The repetition that it adds a use to. Its first literal stands for the earlier ones.
    pub(crate) repeats: Option<GroupId>,
    /// For each literal, what it is in the written rule.
    pub(crate) stands: SmallVec<[Stands; 4]>,
    /// For each node of the written rule, the one that stands for it here.
    pub(super) images: SmallVec<[Option<RuleNode>; 8]>,
}

impl Rule {
    /// The most nodes, and the most literals, that a rule may have.
    pub const MAX_SIZE: usize = 200;

    /// Its name, which no other rule of the grammar has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name of the rule, as it was written, that it stands for.
    pub fn source(&self) -> &str {
        &self.source.name
    }

    /// The title of its [source](Self::source).
    pub fn title(&self) -> Option<&str> {
        self.source.title.as_deref()
    }

    /// What people call it: its title, or else the name of its source.
    pub fn caption(&self) -> &str {
        self.title().unwrap_or(self.source())
    }

    /// The text of its source, if that has any shorthand.
    pub fn shorthand(&self) -> Option<&str> {
        self.source.shorthand.as_deref()
    }

    /// Whether it counts as the application of its source, and so has its weight. Of the steps that
    /// stand for one application, exactly one has such a rule; the others are its groups.
    pub fn is_main(&self) -> bool {
        self.is_main
    }

    /// A number that it shares with just the rules that differ from it in no more than which
    /// tentacles coincide or are handed down.
    pub fn form(&self) -> usize {
        self.form
    }

    /// The nodes and parts that a tree shows of its source.
    pub fn shape(&self) -> &Shape {
        &self.source.shape
    }

    /// Whether its source is under `hide`.
    pub fn is_hidden(&self) -> bool {
        self.source.is_hidden
    }

    /// Whether its source is under `flatten`.
    pub fn is_flattened(&self) -> bool {
        self.source.is_flattened
    }

    /// The place of its source under `avoid`, if it [counts as](Self::is_main) a use of that.
    pub fn avoided(&self) -> Option<usize> {
        self.avoided
    }

    /// What its source does in a flow of control, if it has one of those forms.
    pub fn role(&self) -> Option<FlowRole> {
        self.source.role
    }

    /// Whether its source hands a tentacle down, or uses one that is handed down.
    pub fn has_handed(&self) -> bool {
        self.source.has_handed
    }

    /// Its node for a node of its source.
    pub(crate) fn image(&self, written: RuleNode) -> Option<RuleNode> {
        *self.images.get(written.index())?
    }

    /// Its left-hand side, whose nodes are the rule's first.
    #[inline]
    pub fn lhs(&self) -> &Literal {
        &self.lhs
    }

    /// Its right-hand side.
    #[inline]
    pub fn rhs(&self) -> &[Literal] {
        &self.rhs
    }

    /// All its nodes.
    #[inline]
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = RuleNode> + Clone + use<> {
        RuleNode::first(self.node_names.len())
    }

    /// The nodes that stand for any that the graph already has when the rule is applied. They
    /// follow the left-hand side's nodes.
    #[inline]
    pub fn context_nodes(&self) -> impl ExactSizeIterator<Item = RuleNode> + Clone + use<> {
        self.nodes().skip(self.lhs.nodes.len()).take(self.context_count)
    }

    /// The nodes that it makes, which are its last.
    #[inline]
    pub fn inner_nodes(&self) -> impl ExactSizeIterator<Item = RuleNode> + Clone + use<> {
        self.nodes().skip(self.lhs.nodes.len() + self.context_count)
    }

    /// Its factor in the weight of a derivation: positive, and 1 by default.
    #[inline]
    pub fn weight(&self) -> f64 {
        if self.is_main { self.source.weight } else { 1.0 }
    }

    /// The name of one of its nodes.
    pub fn node_name(&self, node: RuleNode) -> &str {
        &self.node_names[node.index()]
    }

    /// How many of its literals are terminal.
    #[inline]
    pub fn terminal_count(&self) -> usize {
        self.terminal_count
    }

    /// The literals for a [step](crate::Step)'s edges. For the hrg crates only.
    #[doc(hidden)]
    #[inline]
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = &Literal> {
        self.by_kind[..self.terminal_count].iter().map(|&at| &self.rhs[usize::from(at)])
    }

    /// Those for its children. For the hrg crates only.
    #[doc(hidden)]
    #[inline]
    pub fn nonterminals(&self) -> impl ExactSizeIterator<Item = &Literal> {
        self.by_kind[self.terminal_count..].iter().map(|&at| &self.rhs[usize::from(at)])
    }

    /// Which of a [step](crate::Step)'s edges, or which of its children, the literal at this
    /// position of the right-hand side is.
    #[inline]
    pub fn rank(&self, position: usize) -> usize {
        self.ranks[position]
    }

    /// Where it stands in the grammar's text.
    pub fn span(&self) -> Option<Span> {
        self.source.span.clone()
    }

    /// Displays one of its literals.
    pub fn show_literal<'a>(
        &'a self,
        literal: &'a Literal,
        grammar: &'a Grammar,
    ) -> impl fmt::Display + 'a {
        fmt::from_fn(move |f| {
            let nodes = literal.nodes.iter().map(|&node| Quoted(self.node_name(node)).to_string());
            write!(
                f,
                "{}({})",
                Quoted(grammar[literal.symbol].name()),
                nodes.collect::<Vec<_>>().join(", ")
            )
        })
    }

    /// Displays one of its literals under the name, or as the group, that it was written as.
    pub fn show_written<'a>(
        &'a self,
        literal: &'a Literal,
        grammar: &'a Grammar,
    ) -> impl fmt::Display + 'a {
        fmt::from_fn(move |f| {
            let symbol = &grammar[literal.symbol];
            if symbol.is_group() {
                return f.write_str(symbol.source());
            }
            let nodes = literal.written_nodes(grammar).map(|node| Quoted(self.node_name(node)));
            write!(f, "{}({})", Quoted(symbol.source()), nodes.format(", "))
        })
    }

    /// Displays its source as in a `.ron` file.
    pub fn show_source<'a>(&'a self, grammar: &'a Grammar) -> impl fmt::Display + 'a {
        fmt::from_fn(move |f| match self.shorthand() {
            Some(text) => write!(f, "{}", text.split_whitespace().format(" ")),
            None => write!(f, "{}", self.show(grammar)),
        })
    }

    /// Displays it as in a `.ron` file.
    pub fn show<'a>(&'a self, grammar: &'a Grammar) -> impl fmt::Display + 'a {
        fmt::from_fn(move |f| {
            write!(f, "{}", self.show_literal(&self.lhs, grammar))?;
            for node in self.context_nodes() {
                write!(f, " {}", Quoted(self.node_name(node)))?;
            }
            f.write_str(" ->")?;
            for literal in &self.rhs {
                write!(f, " {}", self.show_literal(literal, grammar))?;
            }
            self.inner_nodes()
                .filter(|node| self.rhs.iter().all(|literal| !literal.nodes.contains(node)))
                .try_for_each(|node| write!(f, " {}", Quoted(self.node_name(node))))
        })
    }

    pub(super) fn rank_literals(&mut self, is_terminal: impl Fn(SymbolId) -> bool) {
        let mut counts = [0, 0];
        self.ranks.clear();
        for literal in &self.rhs {
            let count = &mut counts[usize::from(is_terminal(literal.symbol))];
            self.ranks.push(*count);
            *count += 1;
        }
        self.terminal_count = counts[1];
        let is_terminal = &is_terminal;
        let of_kind = |kind| self.rhs.iter().positions(move |it| is_terminal(it.symbol) == kind);
        self.by_kind = of_kind(true).chain(of_kind(false)).map(|at| at as u8).collect();
    }

    pub(super) fn reordered(&self, order: &[usize], grammar: &Grammar) -> Self {
        let is_permutation =
            order.len() == self.rhs.len() && (0..order.len()).all(|i| order.contains(&i));
        assert!(is_permutation, "{order:?} is no order for rule {}", self.name);
        let mut rule = Self {
            rhs: order.iter().map(|&at| self.rhs[at].clone()).collect(),
            stands: order.iter().map(|&at| self.stands[at]).collect(),
            ..self.clone()
        };
        rule.rank_literals(|symbol| grammar.is_terminal(symbol));
        rule
    }
}
