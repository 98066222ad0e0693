//! Random members of a grammar's language.

mod form;
mod weighted;

use fastrand::Rng;
use form::Form;
use smallvec::SmallVec;

use crate::{Budget, Grammar, Graph, Limit, Limits, RuleId, SymbolId};

/// How often to start anew when a derivation lacks the nodes that its contextual rules need, or
/// breaks a condition.
const ATTEMPTS: usize = 6400;
/// After so many graphs that break a condition, the next are half as large.
const SWARM: usize = 256;
/// A choice of rules is tried on so many edges before it is given a much larger graph to make.
const TRIAL: usize = 500;
/// How often a choice of rules that has led to one fault is tried, and at most how many first steps
/// then take a shunned rule.
const RETRIES: usize = 12;
const OPENING: usize = 3;
/// How often one attempt may put off a rule for that lack.
const DETOURS: usize = 1000;
/// To end a derivation without a shunned rule is worth so many more steps and edges.
const SHUNNED: u64 = 30;

impl Grammar {
    /// A random member with about `edges` edges, shuffled, whose nodes are named `n0`, `n1` and so
    /// on in random order. It is smaller if the language has none so large, or if large
    /// derivations hardly ever meet the conditions.
    ///
    /// The same seed gives the same graph, on any platform. Weights play no part, as they do in
    /// [`Self::generate_weighted`].
    pub fn generate(&self, edges: usize, seed: u64, limits: &Limits) -> Result<Graph, Limit> {
        if edges > limits.edges {
            return Err(Limit::Edges(limits.edges));
        }
        // Nearly every random sequence has a step that nothing leads to.
        let skeleton = self.skeleton().filter(|it| it.is_subset() && it.is_exhaustive);
        let rules = skeleton.as_ref().map_or(self, |it| &it.grammar);
        let mut rng = Rng::with_seed(seed);
        let (mut growth, mut budget) =
            (Growth::new(rules, vec![false; rules.rules().len()]), Budget::new(limits));
        let (mut broken, mut retries) = (0, 0);
        'attempts: for attempt in 0..ATTEMPTS {
            let target = edges >> (broken / SWARM);
            let has_trial = self.has_conditions() && target > 4 * TRIAL;
            let (first_rng, mut faults) = (rng.clone(), 0);
            for size in has_trial.then_some(TRIAL).into_iter().chain([target]) {
                // The large graph begins as the trial did.
                rng.clone_from(&first_rng);
                let Some(derived) = growth.derive(size, attempt, &mut rng, limits, &mut budget)?
                else {
                    continue 'attempts;
                };
                let graph = derived.shuffled(rules, &mut rng);
                faults = self.broken_conditions(&graph, &mut budget)?.len();
                if faults > 0 {
                    break;
                } else if size == target {
                    return Ok(graph);
                }
            }
            // A single fault may be at the top, where a rule is needed that is wrong anywhere else.
            retries = if faults == 1 && target > OPENING { (retries + 1) % RETRIES } else { 0 };
            if retries > 0 {
                growth.opening = 2 + retries % (OPENING - 1);
            } else {
                broken += 1;
                growth = Growth::new(rules, rules.some_rules(broken > SWARM / 8, &mut rng));
            }
        }
        Err(Limit::Attempts(ATTEMPTS))
    }

    /// For each rule, whether to shun it. One use of a risky rule can break a condition, so a large
    /// member is likely only without that rule (Groce and others, *Swarm Testing*).
    /// If it `is_fine`, the choices and repetitions in a written rule are shunned one by one.
    fn some_rules(&self, is_fine: bool, rng: &mut Rng) -> Vec<bool> {
        let mut last = None;
        let is_shunned = |rule: RuleId| {
            let source = self[rule].source();
            let kept = last.filter(|&(other, _)| other == source && !is_fine);
            last.insert(kept.unwrap_or_else(|| (source, rng.bool()))).1
        };
        self.rules().map(is_shunned).collect()
    }
}

/// `Rng::usize` draws other numbers on 32 bits than on 64.
fn below(bound: usize, rng: &mut Rng) -> usize {
    rng.u64(..bound as u64) as usize
}

/// What steers a derivation to a size.
struct Growth<'a> {
    grammar: &'a Grammar,
    /// For each nonterminal, the rule that ends its derivation soonest.
    ending: Vec<Option<RuleId>>,
    /// For each symbol, the edges that it then yields.
    least: Vec<usize>,
    /// For each symbol, whether it has derivations of any size.
    grows: Vec<bool>,
    /// The cost of the cheapest derivation of a member.
    smallest: u64,
    /// For each rule, whether to do without it where another will do.
    is_shunned: Vec<bool>,
    /// So many first steps take a shunned rule where there is one that lets the graph grow.
    opening: usize,
}

impl<'a> Growth<'a> {
    fn new(grammar: &'a Grammar, is_shunned: Vec<bool>) -> Self {
        let cost = |rule: RuleId| if is_shunned[rule.index()] { SHUNNED } else { 1 };
        let smallest: Vec<_> = grammar.cheapest_derivations(&cost).into_iter().flatten().collect();
        let mut by_size: Vec<SymbolId> = grammar.symbols().collect();
        by_size.sort_by_key(|symbol| smallest[symbol.index()].0);
        let ending = smallest.iter().map(|&(_, rule)| rule).collect();
        let count = smallest.len();
        let mut growth = Self {
            grammar,
            ending,
            least: vec![1; count],
            grows: vec![true; count],
            smallest: smallest[grammar.start().index()].0,
            is_shunned,
            opening: 0,
        };
        for &symbol in &by_size {
            if let Some(rule) = growth.ending[symbol.index()] {
                growth.least[symbol.index()] = growth.least_of(rule);
            }
        }
        let mut unsettled = usize::MAX;
        while std::mem::replace(&mut unsettled, by_size.len()) > by_size.len() {
            by_size.retain(|&symbol| {
                let grows = grammar[symbol].rules().iter().any(|&rule| growth.rule_grows(rule));
                growth.grows[symbol.index()] = grows;
                grows
            });
        }
        growth
    }

    fn least_of(&self, rule: RuleId) -> usize {
        let rhs = self.grammar[rule].rhs().iter();
        rhs.fold(0, |sum, literal| sum.saturating_add(self.least[literal.symbol.index()]))
    }

    fn rule_grows(&self, rule: RuleId) -> bool {
        self.grammar[rule].rhs().iter().any(|literal| self.grows[literal.symbol.index()])
    }

    /// Replaces nonterminals at random until ending them all would give `target` edges.
    /// The first `unsteered` steps ignore that, since a larger member may have the context nodes that
    /// a small one lacks. `None` if it runs out of them.
    fn derive(
        &self,
        target: usize,
        mut unsteered: usize,
        rng: &mut Rng,
        limits: &Limits,
        budget: &mut Budget,
    ) -> Result<Option<Form>, Limit> {
        let grammar = self.grammar;
        let mut form = Form::new(grammar);
        let mut promised = self.least[grammar.start().index()];
        let mut growing = usize::from(self.grows[grammar.start().index()]);
        // Rules that add no edge may be all that can repeat.
        let mut free_steps = target.saturating_mul(20) + 20;
        let mut steps_left = free_steps.saturating_add(limits.edges.saturating_mul(8));
        if self.smallest > steps_left.saturating_add(limits.edges) as u64 {
            return Err(Limit::Edges(limits.edges));
        }
        let mut detours = 0;
        let mut opening = self.opening;
        while !form.pending.is_empty() {
            budget.spend(1)?;
            budget.hold(form.memory())?;
            let (symbol, nodes) = form.pending.swap_remove(below(form.pending.len(), rng));
            growing -= usize::from(self.grows[symbol.index()]);
            let spare = form.node_count - nodes.len();
            let must_end = unsteered == 0 && (promised >= target || free_steps == 0);
            unsteered = unsteered.saturating_sub(1);
            let ending = self.ending[symbol.index()].filter(|_| must_end);
            let is_shunned = |it: &&RuleId| {
                self.is_shunned[it.index()]
                    && self.rule_grows(**it)
                    && grammar[**it].context_count == 0
            };
            let shunned = grammar[symbol].rules().iter().filter(is_shunned);
            let choices = if opening > 0 { shunned.clone().count() } else { 0 };
            opening = opening.saturating_sub(1);
            let rule = match ending {
                _ if choices > 0 => shunned.copied().nth(below(choices, rng)),
                Some(ending) if grammar[ending].context_count <= spare => Some(ending),
                Some(_) if rng.bool() => None,
                Some(_) => self.choose(symbol, false, spare, rng),
                None => self.choose(
                    symbol,
                    promised < target && (growing < 2 || rng.f32() < 0.3),
                    spare,
                    rng,
                ),
            };
            let Some(rule) = rule else {
                detours += 1;
                if detours == DETOURS {
                    return Ok(None);
                }
                growing += usize::from(self.grows[symbol.index()]);
                form.pending.push((symbol, nodes));
                continue;
            };
            free_steps = free_steps.saturating_sub(1);
            steps_left -= 1;
            promised = promised
                .saturating_add(self.least_of(rule))
                .saturating_sub(self.least[symbol.index()]);
            if promised.max(form.node_count / 2) > limits.edges || steps_left == 0 {
                return Err(Limit::Edges(limits.edges));
            }
            form.apply(grammar, rule, nodes, rng);
            let rhs = grammar[rule].rhs().iter();
            growing += rhs.filter(|literal| self.grows[literal.symbol.index()]).count();
        }
        Ok(Some(form))
    }

    /// A rule that needs at most `spare` context nodes.
    fn choose(&self, symbol: SymbolId, grow: bool, spare: usize, rng: &mut Rng) -> Option<RuleId> {
        let rules = self.grammar[symbol].rules().iter().copied();
        let mut rules: SmallVec<[RuleId; 8]> =
            rules.filter(|&rule| self.grammar[rule].context_count <= spare).collect();
        if grow && rules.iter().any(|&rule| self.rule_grows(rule)) {
            rules.retain(|rule| self.rule_grows(*rule));
        }
        if rules.iter().any(|rule| !self.is_shunned[rule.index()]) {
            rules.retain(|rule| !self.is_shunned[rule.index()]);
        }
        (!rules.is_empty()).then(|| rules[below(rules.len(), rng)])
    }
}
