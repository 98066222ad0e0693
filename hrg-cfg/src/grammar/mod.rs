//! Context-free grammars, always reduced, in three forms: as written, as automata, and as BNF.

mod analysis;
mod bnf;
mod draft;
mod ebnf;
pub(crate) mod lexicon;
mod loops;
mod regular;
mod sets;
mod show;
mod symbol;
mod yacc;

pub(crate) use draft::Draft;
use hrg_core::{Diagnostic, Span};
use lexicon::Lexicon;
pub(crate) use regular::Lexeme;
pub(crate) use sets::{Analysis, TerminalSet, absorb};
pub(crate) use symbol::{Associativity, Conflicts, Precedence, Production, Symbol};

use crate::fsa::Fsa;
use crate::ids::{ItemId, ProductionId, RuleId, SymbolId};

/// A context-free grammar whose right-hand sides may be regular expressions.
///
/// ```
/// let grammar = hrg_cfg::Grammar::from_ebnf(r#"List ::= "[" ( n ( "," n )* )? "]" ;"#)?;
/// let first: Vec<_> = grammar.first(grammar.start()).map(|t| grammar.spelling(t)).collect();
/// assert_eq!(first, ["["]);
/// # Ok::<(), hrg_core::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grammar {
    /// The terminals, then the user's nonterminals, then those that the BNF form adds.
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) terminal_count: usize,
    pub(crate) start: SymbolId,
    pub(crate) rules: Vec<Rule>,
    /// For each of the user's nonterminals, the deterministic automaton of its right-hand sides.
    pub(crate) factorised: Vec<Fsa>,
    pub(crate) productions: Vec<Production>,
    /// For each item, its production and the symbol after its dot.
    pub(crate) items: Vec<(ProductionId, Option<SymbolId>)>,
    pub(crate) analysis: Analysis,
    pub(crate) lexicon: Lexicon,
    pub(crate) conflicts: Conflicts,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// One alternative, as written.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub lhs: SymbolId,
    pub body: Vec<Lexeme>,
    pub precedence: Option<Precedence>,
    pub span: Option<Span>,
}

impl Grammar {
    /// The start symbol.
    pub fn start(&self) -> SymbolId {
        self.start
    }

    /// Its terminals, without [`SymbolId::END`] and [`SymbolId::UNKNOWN`].
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = SymbolId> + Clone + use<> {
        SymbolId::first(self.terminal_count).skip(2)
    }

    /// The nonterminals that the user wrote.
    pub fn nonterminals(&self) -> impl ExactSizeIterator<Item = SymbolId> + Clone + use<> {
        SymbolId::first(self.terminal_count + self.factorised.len()).skip(self.terminal_count)
    }

    /// Its rules, in the order written. Useless ones are gone, each with a [warning](Self::warnings).
    pub fn rules(&self) -> impl ExactSizeIterator<Item = RuleId> + Clone + use<> {
        RuleId::first(self.rules.len())
    }

    /// The rules of its BNF form. Without `*`, `+`, `?` and groups, they are `S' ::= S` and then
    /// the [rules](Self::rules).
    pub(crate) fn productions(
        &self,
    ) -> impl ExactSizeIterator<Item = ProductionId> + Clone + use<> {
        ProductionId::first(self.productions.len())
    }

    /// Whether a symbol is a terminal.
    #[inline]
    pub fn is_terminal(&self, symbol: SymbolId) -> bool {
        symbol.index() < self.terminal_count
    }

    /// A symbol as the grammar writes it.
    pub fn name(&self, symbol: SymbolId) -> &str {
        &self.symbols[symbol.index()].name
    }

    /// A terminal as an input writes it; for any other symbol, its name.
    pub fn spelling(&self, symbol: SymbolId) -> &str {
        let symbol = &self.symbols[symbol.index()];
        symbol.spellings.first().unwrap_or(&symbol.name)
    }

    /// Where a rule stands in the grammar's text.
    pub fn rule_span(&self, rule: RuleId) -> Option<Span> {
        self.rules[rule.index()].span.clone()
    }

    /// Where the rule stands that a production comes from.
    pub(crate) fn production_span(&self, production: ProductionId) -> Option<Span> {
        self.rule_span(self[production].rule)
    }

    /// Whether it has what only parsers on LR tables heed: precedence, `%expect`, or the end of the
    /// input in a rule.
    pub fn has_precedence(&self) -> bool {
        matches!(self.conflicts, Conflicts::Expected(_))
            || self
                .rules
                .iter()
                .any(|it| it.precedence.is_some() || self.symbols[it.lhs.index()].is_end)
    }

    /// What is legal in it, and probably a mistake.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Whether only the BNF form has this symbol. Trees show its children in its place.
    #[inline]
    pub(crate) fn is_auxiliary(&self, symbol: SymbolId) -> bool {
        symbol.index() >= self.terminal_count + self.factorised.len()
    }

    /// The nonterminals of the BNF form, without `S'`.
    pub(crate) fn all_nonterminals(&self) -> impl Iterator<Item = SymbolId> + use<> {
        let added = self[ProductionId::START].lhs;
        SymbolId::first(self.symbols.len()).skip(self.terminal_count).filter(move |&s| s != added)
    }

    pub(crate) fn productions_of(&self, symbol: SymbolId) -> &[ProductionId] {
        &self.symbols[symbol.index()].productions
    }

    #[inline]
    pub(crate) fn after_dot(&self, item: ItemId) -> Option<SymbolId> {
        self.items[item.index()].1
    }

    #[inline]
    pub(crate) fn production_of(&self, item: ItemId) -> ProductionId {
        self.items[item.index()].0
    }

    #[inline]
    pub(crate) fn lhs_of(&self, item: ItemId) -> SymbolId {
        self[self.production_of(item)].lhs
    }

    /// How many symbols stand before the dot.
    #[inline]
    pub(crate) fn dot(&self, item: ItemId) -> usize {
        item.index() - self[self.production_of(item)].first_item.index()
    }

    /// Whether an item is one of `S' ::= S`.
    pub(crate) fn is_start_item(&self, item: ItemId) -> bool {
        self.production_of(item) == ProductionId::START
    }

    /// The same item in the first production that is the same.
    pub(crate) fn original(&self, item: ItemId) -> ItemId {
        let original = self[self.production_of(item)].original;
        ItemId::new(self[original].first_item.index() + self.dot(item))
    }

    /// The symbols after the dot.
    pub(crate) fn rest(&self, item: ItemId) -> &[SymbolId] {
        &self[self.production_of(item)].rhs[self.dot(item)..]
    }
}
