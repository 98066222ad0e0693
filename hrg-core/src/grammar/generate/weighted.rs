//! Members that are drawn by the weights of the rules.
//!
//! Each draw is first rehearsed on symbols alone. So one that is too large or too small costs
//! little, and one that never ends is refused before it fills the memory.

use fastrand::Rng;

use super::form::Form;
use super::{ATTEMPTS, below};
use crate::{Budget, Diagnostic, Grammar, Graph, Limit, Limits, RuleId, SymbolId};

/// How many derivations are drawn for one that has the size that was asked for.
const DRAWS: usize = 1_000_000;
/// A derivation may take so many steps for each edge that it may have, and `SPARE_STEPS` more.
/// Rules that add no edge could otherwise repeat for ever.
const STEPS_AN_EDGE: usize = 8;
const SPARE_STEPS: usize = 10_000;

impl Grammar {
    /// A random member, for which each nonterminal takes a rule with a chance in proportion to its
    /// weight. With `edges`, it is the first that has so many, give or take a tenth.
    ///
    /// A graph that breaks a condition is drawn again. The same seed gives the same graph, on any
    /// platform. A derivation that goes past [`Limits::edges`] is an error.
    ///
    /// ```
    /// let paths = hrg_core::GrammarBuilder::new("Z")
    ///     .rule("path", "Z() -> P(x)")
    ///     .rule("step", "P(x) -> e(x, y) P(y)")
    ///     .rule("end", "P(x) ->")
    ///     .weight("step", 9.0)
    ///     .build()?;
    /// let path = paths.generate_weighted(Some(20), 7, &Default::default())?;
    /// assert!((18..=22).contains(&path.edge_count()));
    /// # Ok::<(), hrg_core::Diagnostic>(())
    /// ```
    pub fn generate_weighted(
        &self,
        edges: Option<usize>,
        seed: u64,
        limits: &Limits,
    ) -> Result<Graph, Diagnostic> {
        if edges.is_some_and(|edges| edges > limits.edges) {
            return Err(Limit::Edges(limits.edges).into());
        }
        let least = edges.map_or(0, |edges| edges - edges / 10);
        let most = edges.map_or(limits.edges, |it| limits.edges.min(it.saturating_add(it / 10)));
        let (chances, budget) = (Chances::new(self), &mut Budget::new(limits));
        let (mut rng, mut failures) = (Rng::with_seed(seed), 0);
        for _ in 0..DRAWS {
            let choices = rng.u64(..);
            match chances.draw(choices, most, budget, |_, _| Ok(()))? {
                Draw::Unfinished if edges.is_none() => return Err(endless(limits)),
                Draw::Unfinished => continue,
                Draw::Ended { edges } if edges < least => continue,
                Draw::Ended { .. } => {
                    let graph = chances.build(choices, most, &mut rng, budget)?;
                    if self.broken_conditions(&graph, budget)?.is_empty() {
                        return Ok(graph);
                    }
                }
                Draw::LacksContext => {}
            }
            failures += 1;
            if failures == ATTEMPTS {
                return Err(Limit::Attempts(ATTEMPTS).into());
            }
        }
        let message = format!("none of {DRAWS} random derivations had {least} to {most} edges");
        Err(Diagnostic { message, ..Limit::Attempts(DRAWS).into() }
            .help("under these weights that size is too rare"))
    }
}

fn endless(limits: &Limits) -> Diagnostic {
    let message = format!(
        "the derivation had not ended at the limit of {} edges; under these weights it may never end",
        limits.edges
    );
    Diagnostic { message, ..Limit::Edges(limits.edges).into() }
}

enum Draw {
    Ended {
        edges: usize,
    },
    /// It was given up for its size.
    Unfinished,
    /// A rule needed more context nodes than there were.
    LacksContext,
}

struct Chances<'a> {
    grammar: &'a Grammar,
    /// For each rule, the sum of the weights of its nonterminal's rules up to it.
    sums: Vec<f64>,
    is_contextual: bool,
}

impl<'a> Chances<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let mut sums = vec![0.0; grammar.rules().len()];
        for rules in grammar.symbols().map(|symbol| grammar[symbol].rules()) {
            // Scaled by the largest, they have a finite sum.
            let largest = rules.iter().map(|&rule| grammar[rule].weight()).fold(0.0, f64::max);
            let mut sum = 0.0;
            for &rule in rules {
                sum += grammar[rule].weight() / largest;
                sums[rule.index()] = sum;
            }
        }
        Self { grammar, sums, is_contextual: grammar.is_contextual() }
    }

    fn choose(&self, symbol: SymbolId, rng: &mut Rng) -> RuleId {
        let rules = self.grammar[symbol].rules();
        let (last, others) = rules.split_last().expect("a nonterminal has a rule");
        let point = rng.f64() * self.sums[last.index()];
        rules[others.partition_point(|rule| self.sums[rule.index()] <= point)]
    }

    /// Draws the derivation that the seed `choices` stands for, up to `most` edges. It tells `step`
    /// each rule, with the position among the [pending](Form::pending) edges that it replaces.
    fn draw(
        &self,
        choices: u64,
        most: usize,
        budget: &mut Budget,
        mut step: impl FnMut(usize, RuleId) -> Result<(), Limit>,
    ) -> Result<Draw, Limit> {
        let (grammar, rng) = (self.grammar, &mut Rng::with_seed(choices));
        let (mut pending, mut nodes, mut edges) = (vec![grammar.start()], 0, 0);
        let mut steps_left = most.saturating_mul(STEPS_AN_EDGE).saturating_add(SPARE_STEPS);
        let most_others = budget.limits().edges;
        while let Some(last) = pending.len().checked_sub(1) {
            // Only context nodes can tell one order of the steps from another.
            let at = if self.is_contextual { below(pending.len(), rng) } else { last };
            let id = self.choose(pending.swap_remove(at), rng);
            let rule = &grammar[id];
            if rule.lhs().nodes.len() + rule.context_count > nodes {
                return Ok(Draw::LacksContext);
            }
            pending.extend(rule.nonterminals().map(|literal| literal.symbol));
            nodes += rule.inner_nodes().len();
            edges += rule.terminal_count();
            steps_left -= 1;
            if edges > most || pending.len().max(nodes / 2) > most_others || steps_left == 0 {
                return Ok(Draw::Unfinished);
            }
            budget.spend(1 + rule.rhs().len())?;
            budget.hold(size_of_val(&pending[..]))?;
            step(at, id)?;
        }
        Ok(Draw::Ended { edges })
    }

    /// The graph of a [draw](Self::draw) that has ended.
    fn build(
        &self,
        choices: u64,
        most: usize,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Graph, Limit> {
        let (mut form, account) = (Form::new(self.grammar), budget.clone());
        self.draw(choices, most, budget, |at, rule| {
            let (_, nodes) = form.pending.swap_remove(at);
            form.apply(self.grammar, rule, nodes, rng);
            account.hold(form.memory())
        })?;
        Ok(form.shuffled(self.grammar, rng))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn grammar(rules: &str, more: &str) -> Grammar {
        Grammar::from_ron(&format!(r#"Grammar(start: "Z", rules: {{{rules}}}, {more})"#)).unwrap()
    }

    fn trees(fork: f64) -> Grammar {
        let rules =
            r#""tree": "Z() -> T(x)", "fork": "T(x) -> e(x, y) T(y) T(x)", "leaf": "T(x) ->""#;
        grammar(rules, &format!(r#"weights: {{"fork": {fork:?}}}"#))
    }

    #[test]
    fn a_rule_is_taken_as_often_as_its_weight_says() {
        let rules = r#""a": "Z() -> a(x)", "b": "Z() -> b(x)", "c": "Z() -> c(x)""#;
        let marks = grammar(rules, r#"weights: {"a": 1.5e308, "b": 0.5e308, "c": 1e-30}"#);
        let draw =
            |seed| marks.generate_weighted(None, seed, &Limits::default()).unwrap().to_string();
        let drawn: String = (0..2000).map(draw).collect();
        let [a, b] = ['a', 'b'].map(|label| drawn.matches(label).count());
        assert!((1440..1560).contains(&a) && a + b == 2000, "{a} {b}");
    }

    #[test]
    fn a_derivation_that_does_not_end_is_refused_at_the_limit() {
        let limits = Limits { edges: 1000, ..Limits::default() };
        let idle =
            grammar(r#""again": "Z() -> Z()", "end": "Z() ->""#, r#"weights: {"end": 1e-30}"#);
        for grammar in [trees(1e9), idle] {
            let error = grammar.generate_weighted(None, 0, &limits).unwrap_err();
            assert!(error.limit == Some(Limit::Edges(1000)) && error.message.contains("never end"));
        }
    }

    #[test]
    fn a_size_can_be_asked_for_even_of_weights_that_may_not_end() {
        for seed in 0..20 {
            let tree = trees(1.2).generate_weighted(Some(30), seed, &Limits::default()).unwrap();
            assert!((27..=33).contains(&tree.edge_count()), "{tree}");
        }
        let lone = grammar(r#""a": "Z() -> a(x)""#, "");
        let error = lone.generate_weighted(Some(30), 0, &Limits::default()).unwrap_err();
        assert!(error.message.contains("27 to 33 edges"), "{error}");
    }

    #[test]
    fn a_context_node_is_made_first_whichever_literal_makes_it() {
        for rhs in ["A() B()", "B() A()"] {
            let rules = format!(r#""z": "Z() -> {rhs}", "a": "A() -> a(x)", "b": "B() x -> b(x)""#);
            let graph = grammar(&rules, "").generate_weighted(None, 0, &Limits::default()).unwrap();
            assert_eq!((graph.node_count(), graph.edge_count()), (1, 2));
        }
    }
}
