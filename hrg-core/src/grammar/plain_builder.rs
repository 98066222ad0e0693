//! Builds the grammars that the engines derive from a user's, as data and not from text.

use std::fmt;
use std::sync::Arc;

use hashbrown::HashMap;
use itertools::Itertools;

use super::written::{LiteralId, Source, Stands};
use super::{Grammar, Literal, Origin, Rule, Symbol};
use crate::{Doubt, RuleId, RuleNode, SymbolId, Verdict};

/// The name of a symbol, and any numbers for its nodes.
pub type PlainLiteral = (String, Vec<usize>);

/// Builds a [`Grammar`] of plain rules, which keep their numbers. Each must be of use.
#[derive(Debug, Default)]
pub struct PlainBuilder {
    symbols: Vec<Symbol>,
    ids: HashMap<String, SymbolId>,
    rules: Vec<Rule>,
    /// The first rule that is malformed.
    malformed: Option<RuleId>,
}

/// Why a [`PlainBuilder`] has no grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unbuilt {
    /// The start symbol has no derivation, so the language is empty.
    DerivesNothing,
    /// This rule is too large or useless, has a wrong number of nodes in a literal, or repeats a
    /// node of a nonterminal. That is a bug in its maker, and proves nothing.
    Malformed(RuleId),
}

impl PlainBuilder {
    /// Adds a rule. Its nodes are those of `lhs`, then `inner`, then the others of `rhs`.
    pub fn rule(
        &mut self,
        lhs: PlainLiteral,
        inner: impl IntoIterator<Item = usize>,
        rhs: impl IntoIterator<Item = PlainLiteral>,
    ) -> &mut Rule {
        let (id, rhs) = (RuleId::new(self.rules.len()), Vec::from_iter(rhs));
        let attached = rhs.iter().flat_map(|literal| &literal.1).copied();
        let nodes = lhs.1.iter().copied().chain(inner).chain(attached).unique().collect_vec();
        let mut is_sound = nodes.len().max(rhs.len()) <= usize::from(u8::MAX);
        let mut literal = |(name, own): PlainLiteral| {
            let symbol = self.symbol(name, own.len());
            is_sound &= self.symbols[symbol.index()].arity == own.len();
            let place = |node| nodes.iter().take(u8::MAX.into()).position(|other| other == node);
            Literal { symbol, nodes: own.iter().flat_map(place).map(RuleNode::new).collect() }
        };
        let (lhs, rhs) = (literal(lhs), rhs.into_iter().map(literal).collect_vec());
        self.malformed = self.malformed.or((!is_sound).then_some(id));
        self.symbols[lhs.symbol.index()].rules.push(id);
        let name = id.index().to_string();
        let source = Source { name: name.clone(), weight: 1.0, ..Source::default() };
        self.rules.push_mut(Rule {
            name,
            form: id.index(),
            repeats: None,
            stands: LiteralId::first(rhs.len()).map(Stands::Literal).collect(),
            images: Default::default(),
            lhs,
            rhs,
            node_names: nodes.iter().map(|node| format!("v{node}")).collect(),
            context_count: 0,
            ranks: Vec::new(),
            by_kind: Vec::new(),
            terminal_count: 0,
            source: Arc::new(source),
            is_main: true,
            avoided: None,
        })
    }

    /// Adds a rule with a weight, whose first so many `inner` nodes are context nodes.
    pub fn contextual_rule(
        &mut self,
        (lhs, weight): (PlainLiteral, f64),
        (inner, context): (impl IntoIterator<Item = usize>, usize),
        rhs: impl IntoIterator<Item = PlainLiteral>,
    ) {
        let rule = self.rule(lhs, inner, rhs);
        rule.context_count = context;
        if let Some(source) = Arc::get_mut(&mut rule.source) {
            source.weight = weight;
        }
    }

    fn symbol(&mut self, name: String, arity: usize) -> SymbolId {
        *self.ids.entry(name).or_insert_with_key(|name| {
            let (name, rules, tentacles) = (name.clone(), Vec::new(), (0..arity).collect());
            self.symbols.push(Symbol { name, arity, rules, origin: Origin::Itself, tentacles });
            SymbolId::new(self.symbols.len() - 1)
        })
    }

    /// The grammar with this start symbol. The symbols that have no rule are its terminals.
    pub fn build(mut self, start: &str) -> Result<Grammar, Unbuilt> {
        self.malformed.map_or(Ok(()), |rule| Err(Unbuilt::Malformed(rule)))?;
        let (start, Self { symbols, mut rules, .. }) = (self.symbol(start.to_owned(), 0), self);
        let is_terminal = |symbol: SymbolId| symbols[symbol.index()].is_terminal();
        rules.iter_mut().for_each(|rule| rule.rank_literals(is_terminal));
        let grammar = Grammar::of(symbols, rules, start);
        let smallest = grammar.smallest_derivations();
        if grammar.is_terminal(start) || smallest[start.index()].is_none() {
            return Err(Unbuilt::DerivesNothing);
        }
        let is_flawed =
            |it: &Literal| !it.nodes.iter().all_unique() || smallest[it.symbol.index()].is_none();
        let has_flaw = |rule: &Rule| rule.nonterminals().chain([rule.lhs()]).any(is_flawed);
        match grammar.rules().find(|&id| has_flaw(&grammar[id])) {
            Some(rule) => Err(Unbuilt::Malformed(rule)),
            None => Ok(grammar),
        }
    }
}

impl fmt::Display for Unbuilt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DerivesNothing => f.write_str("a derived grammar derives nothing"),
            Self::Malformed(id) => {
                write!(f, "rule {} of a derived grammar is malformed", id.index())
            }
        }
    }
}

/// A failure to build a grammar is a bug, wherever the caller does not expect an empty language.
impl From<Unbuilt> for Verdict {
    fn from(why: Unbuilt) -> Self {
        Self::Undecided(Doubt::Bug(why.to_string()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_malformed_rule_is_told_from_an_empty_language() {
        let built = |rules: &[&[(&str, &[usize])]]| {
            let mut builder = PlainBuilder::default();
            for rule in rules {
                let mut literals = rule.iter().map(|&(name, nodes)| (name.into(), nodes.into()));
                builder.rule(literals.next().unwrap(), [], literals);
            }
            builder.build("Z").map(|grammar| grammar.rules().len())
        };
        let start = &[("Z", &[][..]), ("A", &[7, 8])][..];
        assert_eq!(built(&[start, &[("A", &[0, 1]), ("e", &[1, 1])]]), Ok(2));
        assert_eq!(built(&[]), Err(Unbuilt::DerivesNothing));
        assert_eq!(
            built(&[start, &[("A", &[0, 1]), ("A", &[1, 0])]]),
            Err(Unbuilt::DerivesNothing)
        );
        for wrong in [("A", &[0][..]), ("A", &[0, 0])] {
            assert_eq!(built(&[start, &[wrong]]), Err(Unbuilt::Malformed(RuleId::new(1))));
        }
    }
}
