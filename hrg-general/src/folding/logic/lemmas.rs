//! Lemmas: facts that all graphs of a nonterminal have, such as that a sequence can be continued.
//!
//! They are proven by induction over derivations. Each fact of a folded edge is one more rule, so
//! it has to keep the induction true.

use itertools::Itertools;

use super::chart::Exhausted;
use super::fact::{Fact, Literal, Term};
use super::prover::Prover;
use super::subject::Subject;

/// A rule's literal, with nodes for its variables.
fn ground(literal: Literal, first: usize) -> Literal {
    literal.map(|term| term.as_variable().map_or(term, |at| Term::node(first + at)))
}

/// The work for finding them. A grammar that needs more goes without.
const MOST_WORK: usize = 300_000;

fn single(facts: &[Fact]) -> Subject {
    let mut subject = Subject::new(facts[0].nodes());
    subject.push(facts.iter().copied());
    subject
}

impl Prover {
    /// Assumes every fact that some right-hand side has, and drops those that fail for another.
    pub(super) fn find_lemmas(&mut self) -> Result<(), Exhausted> {
        let productions = 0..self.rules.productions.len();
        let mut guesses = vec![Vec::new(); self.lemmas.len()];
        for index in productions.clone() {
            let (lhs, rhs) = self.sides(index)?;
            let (facts, obvious) = (self.facts(&rhs), self.facts(&single(&[lhs.into()])));
            let is_news = |fact: &Fact| {
                fact.hole.is_some()
                    && fact.hidden.is_empty()
                    && fact.nodes() == lhs.nodes()
                    && !obvious.contains(fact)
            };
            guesses[lhs.symbol.index()].extend(facts.into_iter().filter(is_news));
        }
        self.lemmas = guesses.into_iter().map(|all| all.into_iter().unique().collect()).collect();
        let mut is_stable = false;
        while !std::mem::replace(&mut is_stable, true) {
            for index in productions.clone() {
                let (lhs, rhs) = self.sides(index)?;
                let mut lemmas = self.lemmas[lhs.symbol.index()].clone();
                lemmas.retain(|&lemma| self.proves(&rhs, lemma));
                is_stable &= lemmas.len() == self.lemmas[lhs.symbol.index()].len();
                self.lemmas[lhs.symbol.index()] = lemmas;
            }
        }
        Ok(())
    }

    fn sides(&self, index: usize) -> Result<(Literal, Subject), Exhausted> {
        if self.work() > MOST_WORK {
            return Err(Exhausted);
        }
        let production = &self.rules.productions[index];
        let lhs = ground(production.lhs, 0);
        let mut rhs = Subject::new(lhs.nodes());
        production.rhs.iter().for_each(|&literal| rhs.push(self.facts_of(ground(literal, 0))));
        Ok((lhs, rhs))
    }

    /// The facts that a new edge on the nodes 0, 1, … may keep: those that no other implies, and that
    /// keep the lemmas true. If every `Seq` can be continued, then so must one that this edge is.
    pub fn essential(&mut self, facts: &[Fact]) -> Vec<Fact> {
        let implied = facts.iter().map(|&fact| self.facts(&single(&[fact]))).collect_vec();
        let implies = |a: usize, b: usize| implied[a].contains(&facts[b]);
        let outdoes = |a: usize, b: usize| a != b && implies(a, b) && (a < b || !implies(b, a));
        let mut kept = (0..facts.len()).collect_vec();
        loop {
            let strongest = kept.iter().filter(|&&b| !kept.iter().any(|&a| outdoes(a, b)));
            let strongest = strongest.map(|&at| facts[at]).collect_vec();
            let before = kept.len();
            for &fact in &strongest {
                if !self.keeps_lemmas(fact, &strongest) {
                    kept.retain(|&at| facts[at] != fact);
                }
            }
            if kept.len() == before {
                return strongest;
            }
        }
    }

    fn keeps_lemmas(&mut self, fact: Fact, all: &[Fact]) -> bool {
        let mut rhs = single(all);
        let first = rhs.open.len();
        if let Some(hole) = fact.hole {
            let grounded = ground(hole, first);
            let term = |at: usize| if fact.hidden.has(at) { hole } else { grounded }.terms()[at];
            rhs.push(self.facts_of(Literal::new(hole.symbol, (0..hole.terms().len()).map(term))));
        }
        let lhs = ground(fact.top, first);
        let lemmas = self.lemmas_of(lhs).collect_vec();
        lemmas.into_iter().all(|lemma| self.proves(&rhs, lemma))
    }
}
