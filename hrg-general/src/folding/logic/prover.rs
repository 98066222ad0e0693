//! The questions that the automaton asks about a small graph.

use super::chart::{Chart, Exhausted, ItemId, Outside, Task};
use super::fact::{Fact, Literal, Term};
use super::item::Item;
use super::occurrence::{self, Occurrence};
use super::rules::Rules;
use super::subject::Subject;
use super::template::Template;
use crate::set::Set;

/// The work for one chart: some hundredths of a second. A form that needs more stays as it is.
pub const MOST_WORK: usize = 2_000_000;

/// A fact of some of a subject's edges.
#[derive(Clone, Copy, Debug)]
pub struct Finding {
    pub edges: Set,
    pub fact: Fact,
    item: ItemId,
}

#[derive(Debug)]
pub struct Prover {
    pub rules: Rules,
    /// For each symbol, facts that all its graphs have, on the nodes 0, 1, … for its tentacles.
    pub(super) lemmas: Vec<Vec<Fact>>,
    /// Holds the derivations of the last findings.
    findings: Chart,
    scratch: Chart,
    /// Once it has done this much work in all, it answers no more questions.
    pub ceiling: usize,
}

impl Prover {
    pub fn new(rules: Rules, ceiling: usize) -> Self {
        let lemmas = vec![Vec::new(); rules.symbol_count()];
        let mut prover =
            Self { rules, lemmas, findings: Chart::default(), scratch: Chart::default(), ceiling };
        if prover.find_lemmas().is_err() {
            prover.lemmas.iter_mut().for_each(Vec::clear);
        }
        prover
    }

    /// All the work so far.
    pub fn work(&self) -> usize {
        self.findings.work + self.scratch.work
    }

    /// The work for the next chart.
    fn allowance(&self) -> usize {
        MOST_WORK.min(self.ceiling.saturating_sub(self.work()))
    }

    /// The facts of all sets of edges. Their templates are at hand until the next call.
    pub fn findings(&mut self, subject: &Subject) -> Result<Vec<Finding>, Exhausted> {
        let work = self.allowance();
        findings(&mut self.findings, subject, &self.rules, work)
    }

    pub fn template(&self, finding: &Finding, subject: &Subject) -> Template {
        Template::new(&self.findings, finding.item, subject, &self.rules)
    }

    /// The facts that all edges of the subject have together.
    pub(super) fn facts(&mut self, subject: &Subject) -> Vec<Fact> {
        let work = self.allowance();
        let found = findings(&mut self.scratch, subject, &self.rules, work).unwrap_or_default();
        let whole = found.iter().filter(|finding| finding.edges == subject.edges());
        whole.map(|finding| finding.fact).collect()
    }

    /// The derivation of a subject that has no open node from the start symbol.
    pub fn derivation(&mut self, subject: &Subject) -> Result<Option<Template>, Exhausted> {
        let root = self.derive(subject, Literal::new(self.rules.start, []))?;
        Ok(root.map(|root| Template::new(&self.scratch, root, subject, &self.rules)))
    }

    /// Every way for the subject to lie in the derivation of a member. With none, it is in no member.
    pub fn occurrences(&mut self, subject: &Subject) -> Result<Vec<Occurrence>, Exhausted> {
        let task = task(&self.scratch, subject, &self.rules, Outside::Anything, self.allowance());
        self.scratch.fill(task, |_| false)?;
        let occurrences;
        (occurrences, self.scratch.work) = occurrence::list(&self.scratch, task);
        occurrences
    }

    /// Whether `subject` can take the place of a form, whose open nodes it has, in an occurrence.
    pub fn fits(&mut self, subject: &Subject, Occurrence { top, outer }: &Occurrence) -> bool {
        let mut whole = subject.clone();
        for &fact in outer {
            match fact.hole {
                None => whole.push(self.facts_of(fact.top)),
                Some(_) => whole.push([fact]),
            }
        }
        whole.open = top.nodes();
        matches!(self.derive(&whole, *top), Ok(Some(_)))
    }

    /// Whether the subject has a fact, whose variables stand for new nodes.
    pub(super) fn proves(&mut self, subject: &Subject, fact: Fact) -> bool {
        let nodes = subject.nodes_of(subject.edges()) | fact.nodes();
        let first = nodes.iter().last().map_or(0, |last| last + 1);
        let last = fact.terms().filter_map(Term::as_variable).max().unwrap_or(0);
        if (first + last).max(subject.edges().len()) >= Set::CAPACITY {
            return false;
        }
        let fact = fact.map(|term| term.as_variable().map_or(term, |at| Term::node(first + at)));
        let mut whole = subject.clone();
        if let Some(hole) = fact.hole {
            whole.push([hole.into()]);
        }
        whole.open = fact.top.nodes();
        matches!(self.derive(&whole, fact.top), Ok(Some(_)))
    }

    /// The facts that any graph of this literal has.
    pub(super) fn facts_of(&self, literal: Literal) -> impl Iterator<Item = Fact> + use<'_> {
        let lemmas = self.lemmas_of(literal).filter(move |_| literal.variables().is_empty());
        std::iter::once(literal.into()).chain(lemmas)
    }

    pub(super) fn lemmas_of(&self, literal: Literal) -> impl Iterator<Item = Fact> + use<'_> {
        let term = move |term: Term| term.as_node().map_or(term, |at| literal.terms()[at]);
        self.lemmas[literal.symbol.index()].iter().map(move |lemma| lemma.map(term))
    }

    fn derive(&mut self, subject: &Subject, goal: Literal) -> Result<Option<ItemId>, Exhausted> {
        let (edges, nodes) = (subject.edges(), subject.nodes_of(subject.edges()));
        let agree = |(&wanted, &given): (&Term, &Term)| wanted == given || !wanted.is_in(nodes);
        let is_goal = |item: &Item| {
            (item.edges, item.fact.top.symbol) == (edges, goal.symbol)
                && item.fact.top.nodes().is_within(subject.open)
                && goal.terms().iter().zip(item.fact.top.terms()).all(agree)
        };
        let task = task(&self.scratch, subject, &self.rules, Outside::Nothing, self.allowance());
        self.scratch.fill(task, is_goal)
    }
}

fn task<'a>(
    chart: &Chart,
    subject: &'a Subject,
    rules: &'a Rules,
    outside: Outside,
    work: usize,
) -> Task<'a> {
    Task { rules, subject, outside, most_work: chart.work + work }
}

fn findings(
    chart: &mut Chart,
    subject: &Subject,
    rules: &Rules,
    work: usize,
) -> Result<Vec<Finding>, Exhausted> {
    chart.fill(task(chart, subject, rules, Outside::Hole, work), |_| false)?;
    let finding = |(id, item): (ItemId, &Item)| {
        let (boundary, mut fact) = (subject.boundary_of(item.edges), item.fact);
        if let Some(hole) = fact.hole {
            fact.hidden |= hole.tentacles(|term| term.is_in(hole.nodes() - boundary));
            // Gaps stand for the facts of edges outside a form, and are tight.
            (chart.is_tight(id) && rules[hole.symbol].can_spare(fact.hidden)).then_some(())?;
        }
        fact.top.nodes().is_within(boundary).then_some(())?;
        let fact = fact.keeping(|term| term.is_in(boundary).then_some(term));
        Some(Finding { edges: item.edges, fact, item: id })
    };
    Ok(chart.items().filter_map(finding).collect())
}
