//! HR grammars (Definition 2.2), always valid and reduced (Definition 2.7).
//!
//! A text becomes a [`GrammarBuilder`], whose rules are [`written`] with shorthand. [`lower`] turns
//! them into a [`Grammar`], whose rules are plain.

mod builder;
mod cycles;
mod errors;
mod expansion;
mod generate;
mod inherit;
mod lower;
mod plain_builder;
mod ron_file;
mod rule;
mod skeleton;
mod smallest;
mod subgrammar;
mod text;
mod written;

use std::collections::BTreeMap;
use std::sync::OnceLock;

pub use builder::GrammarBuilder;
pub use inherit::Base;
pub use plain_builder::{PlainBuilder, PlainLiteral, Unbuilt};
pub use ron_file::with_weights;
pub use rule::{Literal, Rule};
pub use skeleton::Skeleton;
pub use subgrammar::Subgrammar;
pub use text::{Word, WordKind, with_comments_of, with_order, words};
pub use written::{FlowRole, Shape, Slot, SlotId};
pub(crate) use written::{GroupId, LiteralId, Stands};

use crate::conditions::{Condition, Trait};
use crate::{Diagnostic, Graph, Labels, Ports, Reading, RuleId, Sorting, SymbolId};

/// A terminal or a nonterminal.
#[derive(Clone, Debug)]
pub struct Symbol {
    name: String,
    arity: usize,
    rules: Vec<RuleId>,
    origin: Origin,
    /// For each tentacle that was written, its position now.
    tentacles: Vec<usize>,
}

/// What a symbol stands for in the grammar as it was written.
#[derive(Clone, Debug)]
enum Origin {
    Itself,
    /// The symbol with this name, where other tentacles coincide or are handed down.
    Symbol(String),
    /// The group with this text.
    Group(String),
}

impl Symbol {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What stands for it in the grammar as it was written: a name, or the text of a group.
    pub fn source(&self) -> &str {
        match &self.origin {
            Origin::Itself => &self.name,
            Origin::Symbol(source) | Origin::Group(source) => source,
        }
    }

    /// Whether it stands for a group in a rule.
    pub fn is_group(&self) -> bool {
        matches!(self.origin, Origin::Group(_))
    }

    /// How many nodes its literals have.
    pub fn arity(&self) -> usize {
        self.arity
    }

    /// The rules that replace it.
    pub fn rules(&self) -> &[RuleId] {
        &self.rules
    }

    /// Whether it has no rules.
    pub fn is_terminal(&self) -> bool {
        self.rules.is_empty()
    }
}

/// A hyperedge replacement grammar in which every rule takes part in some derivation.
///
/// Its rules are plain. One that was written with shorthand has become several, each of which
/// knows its [source](Rule::source).
#[derive(Clone, Debug)]
pub struct Grammar {
    symbols: Vec<Symbol>,
    rules: Vec<Rule>,
    start: SymbolId,
    flow_symbol: Option<String>,
    reading: Reading,
    labels: Labels,
    sorting: Sorting,
    /// Worked out on first use.
    ports: OnceLock<Ports>,
    pub(crate) conditions: Vec<Condition>,
    /// Those that a condition names.
    pub(crate) traits: Vec<(String, Trait)>,
    /// By the name of a condition or the kind of a fault.
    pub(crate) messages: BTreeMap<String, String>,
    /// By the name of a terminal.
    pub(crate) nouns: BTreeMap<String, String>,
    warnings: Vec<Diagnostic>,
    expected_conflicts: usize,
}

impl Grammar {
    /// One of these rules alone, with no conditions and no words.
    fn of(symbols: Vec<Symbol>, rules: Vec<Rule>, start: SymbolId) -> Self {
        Self {
            symbols,
            rules,
            start,
            flow_symbol: None,
            reading: Reading::default(),
            labels: Labels::default(),
            sorting: Sorting::default(),
            ports: OnceLock::new(),
            conditions: Vec::new(),
            traits: Vec::new(),
            messages: BTreeMap::new(),
            nouns: BTreeMap::new(),
            warnings: Vec::new(),
            expected_conflicts: 0,
        }
    }

    /// The start symbol, which has no nodes.
    pub fn start(&self) -> SymbolId {
        self.start
    }

    /// Its symbols.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = SymbolId> + Clone + use<> {
        SymbolId::first(self.symbols.len())
    }

    /// Its terminals.
    pub fn terminals(&self) -> impl Iterator<Item = SymbolId> + Clone + '_ {
        self.symbols().filter(|&symbol| self.is_terminal(symbol))
    }

    /// Its rules, in the order written. Useless ones are gone, each with a [warning](Self::warnings).
    pub fn rules(
        &self,
    ) -> impl ExactSizeIterator<Item = RuleId> + DoubleEndedIterator + Clone + use<> {
        RuleId::first(self.rules.len())
    }

    /// For each rule as it was written, the largest of the plain rules that count as it.
    pub fn written_rules(&self) -> Vec<RuleId> {
        let size = |id: &RuleId| (self[*id].is_main, self[*id].nodes().len() + self[*id].rhs.len());
        let all: Vec<RuleId> = self.rules().collect();
        let alike = all.chunk_by(|&a, &b| self[a].source() == self[b].source());
        alike.filter_map(|rules| rules.iter().copied().max_by_key(size)).collect()
    }

    /// Whether a symbol has no rules.
    #[inline]
    pub fn is_terminal(&self, symbol: SymbolId) -> bool {
        self[symbol].is_terminal()
    }

    /// Whether some rule has [context nodes](Rule::context_nodes).
    pub fn is_contextual(&self) -> bool {
        self.rules.iter().any(|rule| rule.context_count > 0)
    }

    /// Whether it says, under `avoid`, which of several derivations it means.
    pub fn avoids(&self) -> bool {
        self.rules.iter().any(|rule| rule.avoided().is_some())
    }

    /// If it has the rules for a flow of control, the name of the nonterminal for a box.
    pub fn flow_symbol(&self) -> Option<&str> {
        self.flow_symbol.as_deref()
    }

    /// The symbol with this name.
    pub fn symbol(&self, name: &str) -> Option<SymbolId> {
        self.symbols().find(|&symbol| self[symbol].name == name)
    }

    /// The rule with this name.
    pub fn rule(&self, name: &str) -> Option<RuleId> {
        self.rules().find(|&rule| self[rule].name() == name)
    }

    /// For each label of `graph`, the terminal with its name and arity, if there is one.
    pub fn terminals_of(&self, graph: &Graph) -> Vec<Option<SymbolId>> {
        let terminals: hashbrown::HashMap<_, _> = self
            .terminals()
            .map(|symbol| ((self[symbol].name(), self[symbol].arity), symbol))
            .collect();
        let terminal = |label| terminals.get(&(graph.label_name(label), graph.label_arity(label)));
        graph.labels().map(|label| terminal(label).copied()).collect()
    }

    /// How a drawn diagram becomes a graph.
    pub fn reading(&self) -> Reading {
        self.reading
    }

    /// Which terminals the boxes and arrows of a drawn diagram stand for.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// How the lists of its trees are sorted.
    pub fn sorting(&self) -> Sorting {
        self.sorting
    }

    /// The ports of its boxes. There are none unless its reading is [`Reading::Ports`].
    pub fn ports(&self) -> &Ports {
        self.ports.get_or_init(|| Ports::new(self))
    }

    /// What is legal in it, and probably a mistake.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// How many conflicts it says, under `expect`, that it has.
    pub fn expected_conflicts(&self) -> usize {
        self.expected_conflicts
    }

    /// The grammar with other weights, for ranking its derivations. Every id stays as it is, but its
    /// rules lose what they know of the written ones.
    #[must_use]
    pub fn reweighted(&self, weight: impl Fn(&Rule) -> f64) -> Self {
        let weighted = |rule: &Rule| {
            let source = written::Source { weight: weight(rule), ..Default::default() };
            Rule { source: source.into(), is_main: true, ..rule.clone() }
        };
        Self { rules: self.rules.iter().map(weighted).collect(), ..self.clone() }
    }

    /// The grammar of the same language in which the right-hand side of each rule has the literals
    /// at the positions that `order` gives for it. Every id stays as it is.
    ///
    /// # Panics
    /// If an order is no permutation of the rule's positions.
    #[must_use]
    pub fn reordered<'a>(&self, order: impl Fn(RuleId) -> &'a [usize]) -> Self {
        let rules = self.rules().map(|rule| self[rule].reordered(order(rule), self)).collect();
        Self { rules, ..self.clone() }
    }
}

impl std::ops::Index<SymbolId> for Grammar {
    type Output = Symbol;

    #[inline]
    fn index(&self, symbol: SymbolId) -> &Symbol {
        &self.symbols[symbol.index()]
    }
}

impl std::ops::Index<RuleId> for Grammar {
    type Output = Rule;

    #[inline]
    fn index(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.index()]
    }
}
