//! Drops the rules that take part in no derivation (Definition 2.7).

use super::{Flat, FlatRule, Written};
use crate::grammar::written::WrittenId;
use crate::{Diagnostic, SymbolId};

/// What is known of each symbol.
struct Use {
    /// Whether some derivation of it ends.
    ends: Vec<bool>,
    /// Whether the start symbol leads to it, by rules whose derivations can end.
    is_reached: Vec<bool>,
    rules: Vec<Vec<usize>>,
}

impl Use {
    fn new(flat: &Flat) -> Self {
        let (count, users) = (flat.symbols.len(), flat.users());
        let mut rules = vec![Vec::new(); count];
        flat.rules.iter().zip(0..).for_each(|(rule, at)| rules[rule.lhs.symbol.index()].push(at));
        let mut missing: Vec<usize> = flat.rules.iter().map(|r| r.body.literals.len()).collect();
        let empty = flat.rules.iter().filter(|rule| rule.body.literals.is_empty());
        let mut pending: Vec<SymbolId> = SymbolId::first(count)
            .filter(|symbol| flat.symbols[symbol.index()].is_terminal)
            .chain(empty.map(|rule| rule.lhs.symbol))
            .collect();
        let mut ends = vec![false; count];
        while let Some(symbol) = pending.pop() {
            if !std::mem::replace(&mut ends[symbol.index()], true) {
                for &user in &users[symbol.index()] {
                    missing[user] -= 1;
                    pending.extend((missing[user] == 0).then_some(flat.rules[user].lhs.symbol));
                }
            }
        }
        let mut is_reached = vec![false; count];
        pending.push(flat.start);
        while let Some(symbol) = pending.pop() {
            if !std::mem::replace(&mut is_reached[symbol.index()], true) {
                let ending = rules[symbol.index()].iter().filter(|&&rule| missing[rule] == 0);
                pending.extend(ending.flat_map(|&rule| flat.rules[rule].symbols()));
            }
        }
        Self { ends, is_reached, rules }
    }

    fn endless(&self, rule: &FlatRule) -> Option<SymbolId> {
        rule.symbols().find(|symbol| !self.ends[symbol.index()])
    }

    fn is_useful(&self, rule: &FlatRule) -> bool {
        self.is_reached[rule.lhs.symbol.index()] && self.endless(rule).is_none()
    }

    /// From an endless symbol to the next ones, without end.
    fn walk(&self, from: SymbolId, flat: &Flat) -> impl Iterator<Item = SymbolId> {
        std::iter::successors(Some(from), |&symbol| {
            let first = self.rules[symbol.index()].first();
            first.and_then(|&rule| self.endless(&flat.rules[rule])).or(Some(symbol))
        })
    }
}

impl Flat {
    pub(super) fn reduce(&mut self) {
        let uses = Use::new(self);
        self.rules.retain(|rule| uses.is_useful(rule));
        let mut ids = Vec::new();
        for (symbol, is_kept) in std::mem::take(&mut self.symbols).into_iter().zip(uses.is_reached)
        {
            ids.push(SymbolId::new(self.symbols.len()));
            self.symbols.extend(is_kept.then_some(symbol));
        }
        self.start = ids[self.start.index()];
        for rule in &mut self.rules {
            let rhs = rule.body.literals.iter_mut();
            rhs.chain([&mut rule.lhs]).for_each(|atom| atom.symbol = ids[atom.symbol.index()]);
        }
    }
}

/// The written rules that are useless, each with the cause. It is an error if all are.
pub(super) fn explain(
    flat: &Flat,
    written: &Written<'_>,
) -> Result<Vec<(WrittenId, String)>, Diagnostic> {
    let uses = Use::new(flat);
    let name = |symbol: SymbolId| {
        &written.alphabet.symbols[flat.symbols[symbol.index()].letter.index()].name
    };
    let culprit = |from: SymbolId, skipped: usize| {
        let mut walk = uses.walk(from, flat).skip(skipped).take(flat.symbols.len());
        name(walk.find(|symbol| flat.symbols[symbol.index()].group.is_none()).unwrap_or(from))
    };
    if !uses.ends[flat.start.index()] {
        // So long a walk ends in the cycle that is to blame.
        let culprit = culprit(flat.start, flat.symbols.len());
        let message =
            format!("the grammar derives no graph, since no derivation of `{culprit}` ends");
        let help = format!("give `{culprit}` a rule that is not recursive");
        return Err(Diagnostic::new(message).help(help));
    }
    let sources = flat.rules.chunk_by(|a, b| a.source == b.source);
    let useless = sources.filter(|rules| !rules.iter().any(|r| r.is_main && uses.is_useful(r)));
    let explained = useless.map(|rules| &rules[0]).map(|rule| {
        let cause = match uses.endless(rule) {
            Some(symbol) => format!("no derivation of `{}` ends", culprit(symbol, 0)),
            None => format!("`{}` does not lead to `{}`", name(flat.start), name(rule.lhs.symbol)),
        };
        (rule.source, cause)
    });
    Ok(explained.collect())
}
