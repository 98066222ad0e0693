//! Cleaning away empty rules, since the two nodes of a nonterminal must differ.
//!
//! A production gives one rule for each choice of the symbols that stay. So that those are few, a
//! production with many choices hands its rest to a new nonterminal, a *tail*.

use hashbrown::HashSet;
use hrg_core::Diagnostic;

use crate::grammar::{Draft, Grammar};
use crate::ids::{ItemId, ProductionId, SymbolId};

/// The most symbols of one rule that may be left out, besides its tail.
const MOST_OPTIONAL: usize = 4;
/// The most symbols of one rule that stay; well within what an HR rule may have.
const MOST_KEPT: usize = 100;

#[derive(Clone, Copy, Debug)]
pub(super) enum Slot {
    /// Derives at least one token. Tails have the ids after the grammar's own symbols.
    Kept(SymbolId),
    Empty(SymbolId),
    /// In place of a tail: the symbols after this item's dot are all empty.
    EmptyRest(ItemId),
}

#[derive(Debug)]
pub(super) struct Cleaned {
    /// `None` for the start symbol of the HR grammar.
    pub lhs: Option<SymbolId>,
    pub slots: Vec<Slot>,
    pub origin: ProductionId,
}

impl Cleaned {
    pub fn kept(&self) -> impl Iterator<Item = SymbolId> {
        self.slots.iter().filter_map(|slot| match *slot {
            Slot::Kept(symbol) => Some(symbol),
            Slot::Empty(_) | Slot::EmptyRest(_) => None,
        })
    }
}

/// The rules, and for each tail the nonterminal whose production it comes from.
pub(super) fn cleaned(grammar: &Grammar) -> Result<(Vec<Cleaned>, Vec<SymbolId>), Diagnostic> {
    let can_stay = |symbol: &SymbolId| !grammar.analysis.first[symbol.index()].is_clear();
    let (mut rules, mut tails, mut seen, mut size) = (Vec::new(), Vec::new(), HashSet::new(), 0);
    for origin in grammar.productions() {
        let production = &grammar[origin];
        let mut lhs = (origin != ProductionId::START).then_some(production.lhs);
        let mut rest = production.first_item;
        loop {
            let piece = &grammar.rest(rest)[..piece_length(grammar, grammar.rest(rest), can_stay)];
            rest = ItemId::new(rest.index() + piece.len());
            let tail = SymbolId::new(grammar.symbols.len() + tails.len());
            let has_tail = !grammar.first_of_rest(rest).is_clear();
            let choices = piece.iter().map(|&symbol| {
                let empty = grammar.is_nullable(symbol).then_some(Slot::Empty(symbol));
                [can_stay(&symbol).then_some(Slot::Kept(symbol)), empty]
            });
            let empty = grammar.is_rest_nullable(rest).then_some(Slot::EmptyRest(rest));
            let choices = choices.chain([[has_tail.then_some(Slot::Kept(tail)), empty]]);
            for slots in combinations(choices) {
                size += slots.len();
                let rule = Cleaned { lhs, slots, origin };
                let kept: Vec<_> = rule.kept().collect();
                let adds_nothing = lhs.is_some_and(|lhs| kept.is_empty() || kept == [lhs]);
                if !adds_nothing && seen.insert((lhs, kept)) {
                    rules.push(rule);
                }
            }
            Draft::check_size(size / 4)?;
            if !has_tail {
                break;
            }
            tails.push(production.lhs);
            lhs = Some(tail);
        }
    }
    Ok((rules, tails))
}

fn piece_length(
    grammar: &Grammar,
    symbols: &[SymbolId],
    can_stay: impl Fn(&SymbolId) -> bool,
) -> usize {
    let (mut optional, mut kept) = (0, 0);
    let fits = |symbol: &&SymbolId| {
        kept += usize::from(can_stay(symbol));
        optional += usize::from(can_stay(symbol) && grammar.is_nullable(**symbol));
        optional <= MOST_OPTIONAL && kept <= MOST_KEPT
    };
    symbols.iter().take_while(fits).count()
}

/// Each way to take one slot from every choice.
fn combinations(choices: impl Iterator<Item = [Option<Slot>; 2]>) -> Vec<Vec<Slot>> {
    let mut all = vec![Vec::new()];
    for choice in choices {
        if let [Some(first), Some(second)] = choice {
            let extended = all
                .iter()
                .flat_map(|slots| [first, second].map(|slot| [&slots[..], &[slot]].concat()));
            all = extended.collect();
        } else {
            all.iter_mut().for_each(|slots| slots.extend(choice.into_iter().flatten()));
        }
    }
    all
}
