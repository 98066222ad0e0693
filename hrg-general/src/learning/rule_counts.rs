//! Counts the rules that graphs are taken apart into, and writes them as a grammar.

use std::cmp::Reverse;

use hashbrown::HashMap;
use hrg_core::{Budget, Diagnostic, GrammarBuilder, Graph, Quoted, Rule};
use itertools::Itertools;

use super::elimination;
use super::extract::{Lexicon, Literal, Shape, Symbol, extract};

/// The rules that derive some graphs, with how often each is used.
#[derive(Clone, Debug, Default)]
pub struct RuleCounts<'g> {
    counts: HashMap<Shape<'g>, usize>,
    arities: HashMap<&'g str, usize>,
    has_capitals: bool,
}

impl<'g> RuleCounts<'g> {
    /// The rules of one derivation of a graph, by a tree decomposition of small width.
    pub fn of(graph: &'g Graph, lexicon: Lexicon, budget: &mut Budget) -> Result<Self, Diagnostic> {
        let mut rule_counts = Self::default();
        for label in graph.labels() {
            rule_counts.declare(graph.label_name(label), graph.label_arity(label))?;
        }
        let Some(order) = elimination::order(graph, Rule::MAX_SIZE - 1, budget)? else {
            let message = format!("it would take a rule with over {} nodes", Rule::MAX_SIZE);
            return Err(Diagnostic::new(format!("the graph is too dense: {message}")));
        };
        let count = |shape| *rule_counts.counts.entry(shape).or_default() += 1;
        extract(graph, &order, lexicon, budget, count)?;
        Ok(rule_counts)
    }

    /// Adds the rules of other graphs.
    pub fn merge(&mut self, other: Self) -> Result<(), Diagnostic> {
        let mut labels = other.arities.into_iter().sorted();
        labels.try_for_each(|(label, arity)| self.declare(label, arity))?;
        for (shape, count) in other.counts {
            *self.counts.entry(shape).or_default() += count;
        }
        Ok(())
    }

    /// The most nodes that a nonterminal has. The time of a parse is exponential in this.
    pub fn width(&self) -> usize {
        self.counts.keys().map(Shape::arity).max().unwrap_or(0)
    }

    /// Whether some graph has this label.
    pub fn has_label(&self, label: &str) -> bool {
        self.arities.contains_key(label)
    }

    /// The grammar, in which a rule's weight is its share of the uses of its nonterminal.
    pub fn grammar(&self) -> GrammarBuilder {
        let totals = self.counts.iter().map(|(shape, &count)| (shape.lhs, count));
        let totals = totals.into_grouping_map().sum();
        let rules = self.counts.iter().sorted_by_key(|&(shape, n)| (shape.lhs, Reverse(n), shape));
        let mut builder = GrammarBuilder::new(&self.name(Symbol::Piece(0)));
        for ((shape, &count), number) in rules.zip(1..) {
            let (name, share) = (format!("r{number}"), count as f64 / totals[&shape.lhs] as f64);
            builder = builder.rule(&name, &self.text(shape)).weight(&name, share);
        }
        builder
    }

    fn declare(&mut self, label: &'g str, arity: usize) -> Result<(), Diagnostic> {
        self.has_capitals |= label.starts_with(char::is_uppercase);
        match *self.arities.entry(label).or_insert(arity) {
            known if known == arity => Ok(()),
            known => Err(Diagnostic::new(format!(
                "the label `{}` is on edges with {known} and with {arity} nodes",
                Quoted(label)
            ))
            .help("a grammar gives each label one number of nodes, so rename one kind")),
        }
    }

    fn name(&self, symbol: Symbol<'_>) -> String {
        let name = match symbol {
            Symbol::Terminal(label) => return Quoted(label).to_string(),
            Symbol::Piece(0) => "S".to_owned(),
            Symbol::Piece(arity) => format!("N{arity}"),
            Symbol::Concept => "Concept".to_owned(),
        };
        // Beside nonterminals with a capital, a label such as `Yes` would look like one more.
        self.unused(if self.has_capitals { name.to_lowercase() } else { name })
    }

    fn unused(&self, mut name: String) -> String {
        while self.has_label(&name) {
            name += "_own";
        }
        name
    }

    fn text(&self, shape: &Shape<'_>) -> String {
        let arity = shape.arity();
        let node = |at: usize| if at < arity { format!("x{}", at + 1) } else { "y".to_owned() };
        let literal = |(symbol, nodes): &Literal<'_, usize>| {
            format!("{}({})", self.name(*symbol), nodes.iter().copied().map(node).join(", "))
        };
        let isolated = (shape.has_inner && shape.rhs.is_empty()).then(|| self.unused(node(arity)));
        let rhs = shape.rhs.iter().map(literal).chain(isolated).join(" ");
        format!("{} -> {rhs}", literal(&(shape.lhs, (0..arity).collect())))
    }
}
