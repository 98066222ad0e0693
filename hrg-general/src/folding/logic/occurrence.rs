//! Occurrences: the ways in which a form can lie in the derivation of a member.
//!
//! They are read off a chart whose steps may have anything outside the form. Most of its items
//! lead nowhere, so what lies outside is listed only afterwards, and only for the others.

use hashbrown::HashSet;
use itertools::Itertools;

use super::chart::{Chart, Child, Exhausted, ItemId, Origin, Task};
use super::fact::{Fact, Literal, Numbering, Renaming, Tentacle, Term};
use super::gaps::Outer;
use super::item::{Draft, Match, Step};
use super::rules::Rules;
use crate::set::Set;

/// The most nodes, and edges, in a form. The rest of a [`Set`] is for what lies outside it.
pub const LARGEST_FORM: usize = 48;

/// What it takes to put a list of outer parts together, in attempts to match a literal.
const WORK_A_LIST: usize = 20;

/// Says that `top` derives the form together with some outer parts, of which only a fact is known.
///
/// Its nodes are the form's open ones, and others from [`LARGEST_FORM`] on.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Occurrence {
    pub(super) top: Literal,
    pub(super) outer: Vec<Fact>,
}

impl Occurrence {
    fn new(top: Literal, outer: &[Outer], open: Set) -> Result<Self, Exhausted> {
        let mut others = Numbering::default();
        let touched = outer.iter().flat_map(Outer::touched);
        touched.filter(|term| term.as_variable().is_some()).for_each(|term| _ = others.of(term));
        if LARGEST_FORM + others.len() > Set::CAPACITY {
            return Err(Exhausted);
        }
        let node = |term: Term| match others.find(term) {
            Some(at) => Some(Term::node(LARGEST_FORM + at)),
            None => term.is_in(open).then_some(term),
        };
        let fact = |part: &Outer| {
            part.fact.keeping(|term| node(term).filter(|_| part.touched().any(|at| at == term)))
        };
        let outer = outer.iter().map(fact).sorted_unstable().collect();
        Ok(Self { top: Fact::from(top).keeping(node).top, outer })
    }

    /// The tentacles that input edges outside the form must have at its nodes, for this occurrence
    /// to be possible. Where the census finds one of them missing, a fold need not fit it.
    pub fn needs(&self, rules: &Rules) -> impl Iterator<Item = Tentacle> {
        let edges = self.outer.iter().filter(|part| rules[part.top.symbol].is_terminal);
        let tentacles = edges.flat_map(|edge| edge.top.attachments());
        tentacles.filter(|tentacle| usize::from(tentacle.node) < LARGEST_FORM)
    }

    /// This occurrence, with open node `n` of its form renumbered to `open[n]`.
    pub fn on(&self, open: &[u8]) -> Self {
        let on = |fact: Fact| fact.on(|node| open.get(node).map_or(node, |&new| new.into()));
        let outer = self.outer.iter().copied().map(on).sorted_unstable().collect();
        Self { top: on(self.top.into()).top, outer }
    }
}

/// For each item, what it may have outside the subject.
struct Lister<'a> {
    chart: &'a Chart,
    task: Task<'a>,
    lists: Vec<Vec<Vec<Outer>>>,
    known: HashSet<(ItemId, Vec<Outer>)>,
    /// What is yet to be put on the lists.
    pending: Vec<(ItemId, Vec<Outer>)>,
    work: usize,
}

/// The occurrences, the smallest first, and the work that the chart has come to with them.
pub(super) fn list(chart: &Chart, task: Task<'_>) -> (Result<Vec<Occurrence>, Exhausted>, usize) {
    let (lists, known, pending) =
        (vec![Vec::new(); chart.items().len()], HashSet::new(), Vec::new());
    let mut lister = Lister { chart, task, lists, known, pending, work: chart.work };
    (lister.list(), lister.work)
}

impl<'a> Lister<'a> {
    fn list(&mut self) -> Result<Vec<Occurrence>, Exhausted> {
        let (chart, task) = (self.chart, self.task);
        let whole = chart.items().filter(|(_, item)| task.is_whole(item));
        let whole = whole.map(|(id, _)| id).collect_vec();
        let mut users = vec![Vec::new(); self.lists.len()];
        let mut unseen = whole.clone();
        while let Some(id) = unseen.pop() {
            for origin in chart.origins(id) {
                let mut parts = chart.children(origin).iter().filter_map(|child| child.item());
                for part in parts.clone() {
                    unseen.extend(users[part.index()].is_empty().then_some(part));
                    users[part.index()].push(origin);
                }
                if parts.next().is_none() {
                    self.combine(origin, None)?;
                }
            }
        }
        while let Some((id, outer)) = self.pending.pop() {
            self.lists[id.index()].push(outer);
            users[id.index()].iter().try_for_each(|origin| self.combine(origin, Some(id)))?;
        }
        let lists =
            whole.iter().flat_map(|&id| self.lists[id.index()].iter().map(move |l| (id, l)));
        let occurrence = |(id, outer): (_, &Vec<_>)| {
            Occurrence::new(chart[id].fact.top, outer, task.subject.open)
        };
        let mut all: Vec<_> = lists.map(occurrence).try_collect()?;
        all.sort_unstable_by(|a, b| (a.outer.len(), a).cmp(&(b.outer.len(), b)));
        all.dedup();
        Ok(all)
    }

    /// The step of an origin, with the nodes that its children give it.
    fn replay(&self, origin: &Origin) -> (Draft<'a>, Match) {
        let (chart, open) = (self.chart, self.task.subject.open);
        let (draft, start) = match origin.step {
            Step::Production(index) => (self.task.production(index), Match::NONE),
            Step::Premise(index) => self.task.premise(index),
            Step::Gap(index) => (Draft::of_gap(&chart.gaps[index], index), Match::NONE),
        };
        let parts = draft.rhs.iter().zip(chart.children(origin));
        let mut parts = parts.filter_map(|(literal, child)| Some((literal, &chart[child.item()?])));
        let found =
            parts.try_fold(start, |so_far, (literal, item)| so_far.with(literal, item, open));
        (draft, found.expect("they matched before"))
    }

    /// Puts the last list of the child `newest` together with all lists of the other children.
    fn combine(&mut self, origin: &Origin, newest: Option<ItemId>) -> Result<(), Exhausted> {
        let ((draft, found), Task { rules, subject, .. }) = (self.replay(origin), self.task);
        let mut products = vec![Vec::from_iter(draft.gap.copied())];
        for (literal, child) in draft.rhs.iter().zip(self.chart.children(origin)) {
            match *child {
                Child::Vanished => {}
                Child::Outer => {
                    products.iter_mut().for_each(|all| all.push(Outer::subtree(*literal)))
                }
                Child::Item(id) => {
                    let lists = &self.lists[id.index()];
                    let lists = &lists[if newest == Some(id) { lists.len() - 1 } else { 0 }..];
                    self.work += WORK_A_LIST * products.len() * lists.len();
                    if self.work > self.task.most_work {
                        return Err(Exhausted);
                    }
                    let pairs = products.iter().cartesian_product(lists);
                    let pairs = pairs
                        .map(|(all, more)| append(all, more, &self.chart[id].fact.top, literal));
                    products = pairs.try_collect()?;
                }
            }
        }
        let top = draft.lhs.map(|term| found.resolve(term));
        let variables = draft.rhs.iter().fold(Set::EMPTY, |all, literal| all | literal.variables());
        let unbound =
            (variables - top.variables() - found.bound - found.closed).iter().map(Term::variable);
        let made =
            unbound.chain(((found.used - top.nodes()) & subject.open).iter().map(Term::node));
        for mut outer in products {
            outer.iter_mut().for_each(|part| part.fact = part.fact.map(|term| found.resolve(term)));
            let is_closed =
                |term: Term| term.is_in(found.used - subject.open) || term.is_among(found.closed);
            if outer.iter_mut().all(|part| part.spare(is_closed, rules))
                && made.clone().all(|term| outer.iter().flat_map(Outer::touched).contains(&term))
            {
                renumber(top, &mut outer)?;
                if self.known.insert((origin.item, outer.clone())) {
                    self.pending.push((origin.item, outer));
                }
            }
        }
        Ok(())
    }
}

/// Adds the outer parts of a child, which matches `literal` with its `top`.
fn append(
    all: &[Outer],
    more: &[Outer],
    top: &Literal,
    literal: &Literal,
) -> Result<Vec<Outer>, Exhausted> {
    let variables = all.iter().flat_map(|part| part.fact.terms()).filter_map(Term::as_variable);
    let fresh = variables.max().map_or(0, |last| last + 1).max(Set::CAPACITY);
    if fresh + Set::CAPACITY > Term::VARIABLES {
        return Err(Exhausted);
    }
    let seen = |part: &Outer| Outer {
        fact: part.fact.map(|term| term.seen_from(top, literal, fresh)),
        ..*part
    };
    Ok(all.iter().copied().chain(more.iter().map(seen)).collect())
}

/// Sorts the outer parts and numbers their variables, so that most equal lists look the same.
fn renumber(top: Literal, outer: &mut [Outer]) -> Result<(), Exhausted> {
    // A variable with no number yet looks like any other such.
    let unknown = Term::variable(Set::CAPACITY);
    let (mut renaming, mut count) = (Renaming::of_all_variables(unknown), 0);
    let mut number = |term: Term, renaming: &mut Renaming| {
        if renaming[term] == unknown {
            (count < Set::CAPACITY).then_some(()).ok_or(Exhausted)?;
            (renaming[term], count) = (Term::variable(count), count + 1);
        }
        Ok(())
    };
    top.terms().iter().try_for_each(|&term| number(term, &mut renaming))?;
    for at in 0..outer.len() {
        (LARGEST_FORM + at < Set::CAPACITY).then_some(()).ok_or(Exhausted)?;
        let least = (at..outer.len()).min_by_key(|&other| renaming.apply(outer[other].fact));
        outer.swap(at, least.unwrap_or(at));
        outer[at].fact.terms().try_for_each(|term| number(term, &mut renaming))?;
        outer[at].fact = renaming.apply(outer[at].fact);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use hrg_core::SymbolId;

    use super::*;

    fn literal(variables: Range<usize>) -> Literal {
        Literal::new(SymbolId::new(0), variables.map(Term::variable))
    }

    #[test]
    fn a_child_gets_fresh_variables_for_as_long_as_there_are_any() {
        let (top, child) = (literal(0..1), [Outer::subtree(literal(0..2))]);
        let appended = |last: usize| {
            let all = append(&[Outer::subtree(literal(last..last + 1))], &child, &top, &top);
            Some(all.ok()?[1].fact.top.terms().to_vec())
        };
        let most = Term::VARIABLES - Set::CAPACITY - 1;
        assert_eq!(appended(most), Some([0, most + 2].map(Term::variable).to_vec()));
        assert_eq!(appended(most + 1), None);
    }

    #[test]
    fn outer_parts_and_their_variables_must_fit_into_a_set_beside_the_form() {
        let last = |parts: usize, width: usize, more: usize| {
            let part = |at| Outer::subtree(literal(100 + at * width..100 + (at + 1) * width));
            let mut outer = (0..parts).map(part).collect_vec();
            renumber(literal(0..more), &mut outer).ok()?;
            outer.iter().flat_map(|part| part.fact.terms()).max()?.as_variable()
        };
        let room = Set::CAPACITY - LARGEST_FORM;
        assert_eq!([last(room, 1, 0), last(room + 1, 1, 0)], [Some(room - 1), None]);
        assert_eq!([last(8, 8, 0), last(8, 8, 1)], [Some(Set::CAPACITY - 1), None]);
    }
}
