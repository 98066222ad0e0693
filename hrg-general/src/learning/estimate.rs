//! Fits weights by expectation maximisation, with inside and outside sums over forests
//! (Lari and Young, 1990).

use hashbrown::HashMap;
use hrg_core::{Budget, Grammar, Limit, RuleId};
use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use crate::Forest;

/// A weight is positive, so a rule that no graph uses gets this one. Even millions of them add
/// nothing to 1.
const LEAST: f64 = 1e-30;

/// Weights for the rules as they were written, which sum to 1 for each nonterminal.
#[derive(Clone, Debug)]
pub struct Estimate<'g> {
    rules: Vec<Written<'g>>,
    /// The position there of each plain rule, unless it only stands for a group.
    sources: Vec<Option<usize>>,
    log_weights: Vec<f64>,
}

#[derive(Clone, Debug)]
struct Written<'g> {
    name: &'g str,
    /// A number that the rules of one nonterminal share.
    nonterminal: usize,
    weight: f64,
}

/// What some graphs say of an [`Estimate`].
#[derive(Clone, Debug, Default)]
pub struct Expectation {
    log_likelihood: f64,
    /// How often rules are applied, on average over each graph's derivations.
    uses: HashMap<RuleId, f64>,
}

impl<'g> Estimate<'g> {
    /// The grammar's own weights, scaled.
    pub fn new(grammar: &'g Grammar) -> Self {
        let (mut rules, mut sources) = (Vec::new(), vec![None; grammar.rules().len()]);
        let mut positions = HashMap::new();
        // Shorthand can turn one nonterminal into several, which then share its rules.
        let mut same = UnionFind::new(grammar.symbols().len());
        for id in grammar.rules().filter(|&id| grammar[id].is_main()) {
            let rule = &grammar[id];
            let (name, nonterminal) = (rule.source(), rule.lhs().symbol.index());
            let at = *positions.entry(name).or_insert_with(|| {
                rules.push(Written { name, nonterminal, weight: rule.weight() });
                rules.len() - 1
            });
            same.union(rules[at].nonterminal, nonterminal);
            sources[id.index()] = Some(at);
        }
        rules.iter_mut().for_each(|rule| rule.nonterminal = same.find(rule.nonterminal));
        let weights = rules.iter().map(|rule| rule.weight).collect_vec();
        let mut estimate = Self { rules, sources, log_weights: Vec::new() };
        estimate.share_out(&weights);
        estimate
    }

    /// Each written rule's name and weight.
    pub fn weights(&self) -> impl Iterator<Item = (&'g str, f64)> {
        self.rules.iter().map(|rule| (rule.name, rule.weight))
    }

    /// What one graph's forest says, or `None` if its weights have no finite sum.
    pub fn expect(
        &self,
        forest: &Forest,
        budget: &mut Budget,
    ) -> Result<Option<Expectation>, Limit> {
        let mut uses = HashMap::new();
        let used = |rule, times| *uses.entry(rule).or_default() += times;
        let sum = forest.expect(&self.log_weights, budget, used)?;
        Ok(sum.map(|log_likelihood| Expectation { log_likelihood, uses }))
    }

    /// Takes the weights that make the expected uses most likely. The graphs' likelihood is then no
    /// lower than before.
    pub fn maximise(&mut self, expectation: &Expectation) {
        let mut amounts = vec![0.0; self.rules.len()];
        for (rule, source) in RuleId::first(self.sources.len()).zip(&self.sources) {
            if let Some((&at, uses)) = source.as_ref().zip(expectation.uses.get(&rule)) {
                amounts[at] += uses;
            }
        }
        self.share_out(&amounts);
    }

    /// Gives each rule its share of its nonterminal's amounts. One that has none keeps its weights.
    fn share_out(&mut self, amounts: &[f64]) {
        let by_nonterminal = || self.rules.iter().map(|rule| rule.nonterminal).zip(amounts);
        // Scaled by the largest, they have a finite sum.
        let largest = by_nonterminal().into_grouping_map().fold(0.0, |most, _, x| x.max(most));
        let totals =
            by_nonterminal().into_grouping_map().fold(0.0, |sum, of, x| sum + x / largest[of]);
        for (Written { nonterminal, weight, .. }, amount) in self.rules.iter_mut().zip(amounts) {
            if largest[nonterminal] > 0.0 {
                *weight = LEAST.max(amount / largest[nonterminal] / totals[nonterminal]);
            }
        }
        let log_weight =
            |source: &Option<usize>| source.map_or(0.0, |at| self.rules[at].weight.ln());
        self.log_weights = self.sources.iter().map(log_weight).collect();
    }
}

impl Expectation {
    /// The natural logarithm of the product of the graphs' weights, each over all its derivations.
    pub fn log_likelihood(&self) -> f64 {
        self.log_likelihood
    }

    /// Adds what other graphs say.
    pub fn merge(&mut self, other: &Self) {
        self.log_likelihood += other.log_likelihood;
        other.uses.iter().for_each(|(&rule, uses)| *self.uses.entry(rule).or_default() += uses);
    }
}
