//! Tells whether all derivations of a graph weigh the same, so that any one is the heaviest.
//!
//! They do if each symbol can be given a value, and a node one too, such that the logarithm of each
//! rule's weight is the value of what it adds less that of what it replaces. The sum over a
//! derivation then depends on the graph alone. Under the usual grammars of trees and of
//! series-parallel graphs this holds for any weights.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use hrg_core::{Grammar, Rule, SymbolId};

use super::semiring::ROUNDING;

/// Elimination can be cubic in the rules. With more work than this for each, the answer is no.
const WORK_PER_RULE: usize = 1000;

/// A symbol, or `None` for a node.
type Unknown = Option<SymbolId>;

/// The sum of the terms is the constant.
struct Equation {
    terms: BTreeMap<Unknown, f64>,
    constant: f64,
}

impl Equation {
    fn of(rule: &Rule) -> Self {
        let mut equation = Self { terms: BTreeMap::new(), constant: rule.weight().ln() };
        equation.add(None, rule.inner_nodes().len() as f64);
        equation.add(Some(rule.lhs().symbol), -1.0);
        rule.rhs().iter().for_each(|literal| equation.add(Some(literal.symbol), 1.0));
        equation
    }

    fn add(&mut self, unknown: Unknown, factor: f64) {
        let old = self.terms.remove(&unknown).unwrap_or(0.0);
        if (old + factor).abs() > ROUNDING * old.abs() {
            self.terms.insert(unknown, old + factor);
        }
    }
}

/// Whether the rules' equations have a solution, by Gaussian elimination.
pub(super) fn is_even(grammar: &Grammar) -> bool {
    if grammar.rules().all(|rule| grammar[rule].weight() == 1.0) {
        return true;
    }
    // Each under its last unknown, which it lacks as a term and has the factor 1 for.
    let mut solved: HashMap<Unknown, Equation> = HashMap::new();
    let mut work = 0;
    grammar.rules().all(|rule| {
        let mut equation = Equation::of(&grammar[rule]);
        while let Some((last, factor)) = equation.terms.pop_last() {
            let Some(known) = solved.get(&last) else {
                equation.terms.values_mut().for_each(|other| *other /= factor);
                equation.constant /= factor;
                solved.insert(last, equation);
                return true;
            };
            known.terms.iter().for_each(|(&unknown, own)| equation.add(unknown, -factor * own));
            equation.constant -= factor * known.constant;
            work += 1 + known.terms.len();
            if work > WORK_PER_RULE * grammar.rules().len() {
                return false;
            }
        }
        equation.constant.abs() < ROUNDING
    })
}

#[cfg(test)]
mod tests {
    use hrg_core::GrammarBuilder;

    use super::*;

    #[test]
    fn a_leap_is_even_only_if_it_weighs_as_much_as_its_steps() {
        let with_leap = |weight| {
            let paths = GrammarBuilder::new("Z")
                .rule("path", "Z() -> P(x)")
                .rule("step", "P(x) -> e(x, y) P(y)")
                .rule("leap", "P(x) -> e(x, y) e(y, z) P(z)")
                .rule("end", "P(x) ->");
            is_even(
                &paths
                    .weight("step", 0.3)
                    .weight("end", 7.0)
                    .weight("leap", weight)
                    .build()
                    .unwrap(),
            )
        };
        assert_eq!([0.09, 0.090_001, 1.0].map(with_leap), [true, false, false]);
    }
}
