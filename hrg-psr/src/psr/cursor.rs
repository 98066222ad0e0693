//! Tells whether a parser reads along one path, so that it needs no parameter but the last node.

use hrg_core::SymbolId;

use super::tables::{Goto, Move, Tables};
use crate::generator::{Param, Seen, Source, StateId};

/// The *cursor* is the node that was read last, or at first the anchor of the initial state. This
/// tells whether it is the anchor of every state that has one, and no transition compares nodes.
pub(super) fn follows_cursor(
    tables: &Tables,
    anchors: &[Option<Param>],
    [starts, symbols]: [usize; 2],
) -> bool {
    let states = || StateId::first(tables.rows.len()).zip(&tables.rows);
    let has_one_goto = |state| SymbolId::first(symbols).all(|it| tables.gotos(state, it).len() < 2);
    if tables.width > 64 || !states().all(|(state, _)| has_one_goto(state)) {
        return false;
    }
    // The parameters of each state, and the tentacles of each nonterminal, that may be the cursor.
    let (mut params, mut tentacles) = (vec![u64::MAX; anchors.len()], vec![u64::MAX; symbols]);
    let only = |anchor: Option<Param>| anchor.map_or(0, |param| 1 << param.index());
    (0..starts).for_each(|state| params[state] = only(anchors[state]));
    loop {
        let before = (params.clone(), tentacles.clone());
        for (state, row) in states() {
            for action in &tables.moves[row.moves.clone()] {
                match action {
                    Move::Shift(shift) => {
                        let nodes = shift.goto.literal.nodes.iter();
                        follow(&shift.goto, bits(nodes.map(|&it| it == Seen::Unread)), &mut params);
                    }
                    Move::Reduce(reduction) => {
                        let held = reduction.attached.iter();
                        let held = bits(held.map(|it| has(params[state.index()], it.index())));
                        tentacles[reduction.lhs.index()] &=
                            if reduction.unread.is_empty() { held } else { 0 };
                    }
                }
            }
            for (symbol, &held) in SymbolId::first(symbols).zip(&tentacles) {
                tables.gotos(state, symbol).iter().for_each(|goto| follow(goto, held, &mut params));
            }
        }
        if (&params, &tentacles) == (&before.0, &before.1) {
            return anchors.iter().zip(params).all(|(&anchor, held)| only(anchor) & !held == 0);
        }
    }
}

/// `positions` are those at which the literal has the cursor.
fn follow(goto: &Goto, positions: u64, params: &mut [u64]) {
    let is_cursor = |source| matches!(source, Source::Position(at) if has(positions, at.into()));
    params[goto.target.index()] &= bits(goto.sources.iter().map(is_cursor));
}

fn bits(all: impl Iterator<Item = bool>) -> u64 {
    all.zip(0..64).fold(0, |bits, (is_set, at)| bits | u64::from(is_set) << at)
}

fn has(bits: u64, at: usize) -> bool {
    at < 64 && bits >> at & 1 == 1
}

#[cfg(test)]
mod tests {
    use super::has;
    use crate::Automata;

    fn has_cursor(rules: &str) -> bool {
        let rules = rules.split(';').enumerate().map(|(at, rule)| format!(r#""r{at}": "{rule}","#));
        let ron = format!(r#"Grammar(start: "Z", rules: {{ {} }})"#, String::from_iter(rules));
        let parser = Automata::of_ron(&ron);
        let psr = &parser.predictive(&hrg_core::Budget::unlimited()).unwrap().unwrap().psr;
        let [hasty, exact] = [0, 1].map(|at| psr.fast(at));
        assert!(!exact.unwrap().has_cursor);
        hasty.unwrap().has_cursor
    }

    #[test]
    fn only_a_parser_that_never_turns_back_has_one() {
        let nested =
            |rule: &str| has_cursor(&format!("Z() -> P(x, y); P(x, y) -> n(x, y); {rule}"));
        assert!(nested("P(x, y) -> l(x, u) P(u, v) r(v, y)"));
        assert!(nested("P(x, y) -> l(x, u) P(u, v) P(v, y)"));
        // It goes back to the start of the rule, of the nonterminal, or into the nonterminal.
        assert!(!nested("P(x, y) -> l(x, u) P(u, v) r(x, y)"));
        assert!(!nested("P(x, y) -> l(x, u) P(u, v) r(u, y)"));
        assert!(!nested("P(x, y) -> l(x, u) P(u, w) Q(w, v) r(v, y); Q(x, y) -> m(x, y) k(y, z)"));
    }

    #[test]
    fn a_parser_has_none_if_its_parameters_choose_between_two_transitions() {
        let rules =
            "Z() -> a(w, x) S(x); S(x) -> A(x, u); A(p, q) -> a(p, q); S(x) -> b(x, y) S(y)";
        assert!(has_cursor(rules));
        assert!(!has_cursor(&format!("{rules}; S(x) -> A(u, x) bare")));
    }

    #[test]
    fn each_parameter_needs_a_bit() {
        let path =
            |edges| String::from_iter((0..edges).map(|at| format!(" a(x{at}, x{})", at + 1)));
        assert_eq!(
            [63, 64].map(|edges| has_cursor(&format!("Z() ->{}", path(edges)))),
            [true, false]
        );
        assert_eq!([0, 1, 2, 3, 64].map(|at| has(0b101, at)), [true, false, true, false, false]);
    }
}
