//! Counts the rules that graphs are taken apart into, and writes them as a grammar.

use std::cmp::Reverse;

use hashbrown::HashMap;
use hrg_core::{Budget, Diagnostic, GrammarBuilder, Graph, Quoted, Rule};
use itertools::Itertools;

use super::elimination;
use super::extract::{Lexicon, Typing, extract};
use super::shape::{Literal, STAGES, Shape, Symbol};

/// A use that was seen counts so many times as much as one that is only allowed for.
const SEEN: u64 = 1000;

/// What each stage adds to a name.
const SUFFIXES: [&str; STAGES] = ["", "_mid", "_big"];

/// Each nonterminal's place in the grammar, and its name.
type Names<'s, 'g> = HashMap<&'s Symbol<'g>, (usize, String)>;

/// The rules that derive some graphs, with how often each is used.
#[derive(Clone, Debug, Default)]
pub struct RuleCounts<'g> {
    counts: HashMap<Shape<'g>, u64>,
    arities: HashMap<&'g str, usize>,
    has_capitals: bool,
}

impl<'g> RuleCounts<'g> {
    /// The rules of one derivation of a graph, by a tree decomposition of small width.
    pub fn of(
        graph: &'g Graph,
        lexicon: Lexicon,
        typing: Typing,
        budget: &mut Budget,
    ) -> Result<Self, Diagnostic> {
        let mut rule_counts = Self::default();
        for label in graph.labels() {
            rule_counts.declare(graph.label_name(label), graph.label_arity(label))?;
        }
        let Some(order) = elimination::order(graph, Rule::MAX_SIZE - 1, budget)? else {
            let message = format!("it would take a rule with over {} nodes", Rule::MAX_SIZE);
            return Err(Diagnostic::new(format!("the graph is too dense: {message}")));
        };
        let count = |shape| *rule_counts.counts.entry(shape).or_default() += 1;
        extract(graph, &order, (lexicon, typing), budget, count)?;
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
        let amounts = self.amounts();
        let totals = amounts.iter().map(|(shape, &amount)| (&shape.lhs, amount));
        let totals = HashMap::from_iter(totals.into_grouping_map().sum());
        let names = self.names(&totals);
        let rules =
            amounts.iter().sorted_by_cached_key(|&(it, n)| (names[&it.lhs].0, Reverse(n), it));
        let mut builder = GrammarBuilder::new(&self.own("S".to_owned()));
        for ((shape, &count), number) in rules.zip(1..) {
            let (name, share) = (format!("r{number}"), count as f64 / totals[&shape.lhs] as f64);
            builder = builder.rule(&name, &self.text(shape, &names)).weight(&name, share);
        }
        builder
    }

    /// What each rule's weight is in proportion to.
    ///
    /// The stages are to shape the weights, and not to narrow the language. So a derivation can
    /// always fall back to stage 0, which has every rule that was seen at any stage.
    fn amounts(&self) -> HashMap<Shape<'g>, u64> {
        let mut amounts = HashMap::new();
        for (shape, &count) in &self.counts {
            *amounts.entry(shape.clone()).or_default() += SEEN * count;
            if shape.lhs.stage() > 0 {
                *amounts.entry(shape.plain()).or_default() += count;
                *amounts.entry(Shape::fallback(&shape.lhs)).or_default() += count;
            }
        }
        amounts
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

    /// Names the nonterminals, given how often each is used. Those with the same number of nodes
    /// are numbered from the most used on.
    fn names<'s>(&self, totals: &HashMap<&'s Symbol<'g>, u64>) -> Names<'s, 'g> {
        let kind = |symbol: &Symbol<'_>| (*symbol == Symbol::Concept, symbol.arity());
        let plain = totals.keys().copied().filter(|symbol| symbol.stage() == 0);
        let plain = plain.sorted_by_key(|&it| (kind(it), Reverse(totals[it]), it));
        let mut names = Names::new();
        for alike in plain.as_slice().chunk_by(|a, b| kind(a) == kind(b)) {
            for (&symbol, number) in alike.iter().zip(1..) {
                let name = match symbol {
                    Symbol::Concept => "Concept".to_owned(),
                    Symbol::Piece(0, ..) => "S".to_owned(),
                    _ if alike.len() == 1 => format!("N{}", symbol.arity()),
                    _ => format!("N{}_{number}", symbol.arity()),
                };
                for (stage, suffix) in SUFFIXES.into_iter().enumerate() {
                    if let Some((&staged, _)) = totals.get_key_value(&symbol.at(stage)) {
                        let place = names.len();
                        names.entry(staged).or_insert((place, self.own(format!("{name}{suffix}"))));
                    }
                }
            }
        }
        names
    }

    fn own(&self, nonterminal: String) -> String {
        // Beside nonterminals with a capital, a label such as `Yes` would look like one more.
        self.unused(if self.has_capitals { nonterminal.to_lowercase() } else { nonterminal })
    }

    fn unused(&self, mut name: String) -> String {
        while self.has_label(&name) {
            name += "_own";
        }
        name
    }

    fn text(&self, shape: &Shape<'g>, names: &Names<'_, 'g>) -> String {
        let arity = shape.arity();
        let node = |at: usize| if at < arity { format!("x{}", at + 1) } else { "y".to_owned() };
        let literal = |(symbol, nodes): &Literal<'g, usize>| {
            let nodes = nodes.iter().copied().map(node).join(", ");
            match symbol {
                Symbol::Terminal(label) => format!("{}({nodes})", Quoted(label)),
                _ => format!("{}({nodes})", names[symbol].1),
            }
        };
        let isolated = (shape.has_inner && shape.rhs.is_empty()).then(|| self.unused(node(arity)));
        let rhs = shape.rhs.iter().map(literal).chain(isolated).join(" ");
        format!("{} -> {rhs}", literal(&(shape.lhs.clone(), (0..arity).collect())))
    }
}
