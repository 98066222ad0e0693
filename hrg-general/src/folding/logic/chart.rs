//! A bottom-up chart over a small graph, which may be only a part of what the rules derive.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashTable};
use hrg_core::id;
use smallvec::SmallVec;

use super::fact::{Fact, Literal, Term};
use super::gaps::{Gaps, Hole};
use super::item::{Draft, Item, Match, Path, Step};
use super::rules::Rules;
use super::subject::Subject;
use crate::set::Set;

id! {
    pub ItemId(u32)
}

/// What a derivation may have besides the subject's edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outside {
    Nothing,
    /// One nonterminal, the hole. No symbol on the path down to it may rank above it.
    Hole,
    /// Any subtrees and gaps. Items do not list them, and every origin is kept instead.
    Anything,
}

/// What stands for a literal of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Child {
    Item(ItemId),
    Vanished,
    Outer,
}

impl Child {
    pub fn item(self) -> Option<ItemId> {
        if let Self::Item(id) = self { Some(id) } else { None }
    }
}

/// The last step of a derivation of an item.
#[derive(Clone, Debug)]
pub struct Origin {
    pub item: ItemId,
    pub step: Step,
    children: Range<u32>,
    /// The origin of the same item that was found before.
    earlier: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    item: Item,
    last_origin: u32,
    /// Whether some origin makes more than the hole and what lies around it.
    is_tight: bool,
}

/// The chart has done all the work that it was allowed.
#[derive(Clone, Copy, Debug)]
pub struct Exhausted;

/// The items over one subject. Filling it again reuses its memory.
#[derive(Debug, Default)]
pub struct Chart {
    entries: Vec<Entry>,
    origins: Vec<Origin>,
    children: Vec<Child>,
    known: HashTable<ItemId>,
    hasher: DefaultHashBuilder,
    /// The items whose consequences are still to be drawn, by their number of edges.
    agenda: Vec<Vec<ItemId>>,
    /// For each symbol, the items whose consequences are drawn.
    done: Vec<Vec<ItemId>>,
    /// For each symbol, the premises that have it as their hole.
    waiting: Vec<Vec<usize>>,
    pub gaps: Gaps,
    /// The attempts to match a literal, over all fillings.
    pub work: usize,
}

/// What to fill a chart with.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub rules: &'a Rules,
    pub subject: &'a Subject,
    pub outside: Outside,
    /// What [`Chart::work`] may come to.
    pub most_work: usize,
}

impl<'a> Task<'a> {
    pub fn production(&self, index: usize) -> Draft<'a> {
        let production = &self.rules.productions[index];
        Draft {
            step: Step::Production(index),
            lhs: &production.lhs,
            rhs: &production.rhs,
            gap: None,
        }
    }

    pub fn premise(&self, index: usize) -> (Draft<'a>, Match) {
        let premise = &self.subject.premises[index];
        let (lhs, rhs, edge) =
            (&premise.fact.top, premise.fact.hole.as_slice(), premise.edge.into());
        let draft = Draft { step: Step::Premise(index), lhs, rhs, gap: None };
        let start = Match::of(self.subject.attached(edge), Set::of(edge));
        (draft, start.hiding(premise.fact.hidden_variables()))
    }

    /// Whether an item has all the edges, and has made all the closed nodes.
    pub fn is_whole(&self, item: &Item) -> bool {
        item.edges == self.subject.edges() && item.fact.top.nodes().is_within(self.subject.open)
    }
}

impl std::ops::Index<ItemId> for Chart {
    type Output = Item;
    fn index(&self, id: ItemId) -> &Item {
        &self.entries[id.index()].item
    }
}

impl Chart {
    /// Draws consequences, of the largest items first, until there are no more or one is the goal.
    pub fn fill(
        &mut self,
        task: Task<'_>,
        mut is_goal: impl FnMut(&Item) -> bool,
    ) -> Result<Option<ItemId>, Exhausted> {
        self.clear(task);
        for (index, premise) in task.subject.premises.iter().enumerate() {
            let (draft, start) = task.premise(index);
            if let Some(hole) = premise.fact.hole {
                self.waiting[hole.symbol.index()].push(index);
                self.extend(task, draft, &[(0, Set::EMPTY)], &start, &mut [Child::Outer])?;
            } else {
                self.conclude(task, draft, &start, &[])?;
            }
        }
        while let Some(next) = self.agenda.iter_mut().rev().find_map(Vec::pop) {
            if is_goal(&self[next]) {
                return Ok(Some(next));
            }
            self.draw(task, next)?;
        }
        Ok(None)
    }

    pub fn items(&self) -> impl ExactSizeIterator<Item = (ItemId, &Item)> {
        ItemId::first(self.entries.len()).zip(self.entries.iter().map(|entry| &entry.item))
    }

    /// The last found comes first.
    pub fn origins(&self, item: ItemId) -> impl Iterator<Item = &Origin> {
        let origin = |at: u32| &self.origins[at as usize];
        let last = origin(self.entries[item.index()].last_origin);
        std::iter::successors(Some(last), move |later| later.earlier.map(origin))
    }

    pub fn children(&self, origin: &Origin) -> &[Child] {
        &self.children[origin.children.start as usize..origin.children.end as usize]
    }

    pub fn is_tight(&self, item: ItemId) -> bool {
        self.entries[item.index()].is_tight
    }

    fn clear(&mut self, task: Task<'_>) {
        self.done.resize_with(task.rules.symbol_count(), Vec::new);
        self.waiting.resize_with(task.rules.symbol_count(), Vec::new);
        self.agenda.resize_with(task.subject.edges().len() + 1, Vec::new);
        self.entries
            .drain(..)
            .for_each(|entry| self.done[entry.item.fact.top.symbol.index()].clear());
        self.waiting.iter_mut().for_each(Vec::clear);
        self.agenda.iter_mut().for_each(Vec::clear);
        self.origins.clear();
        self.children.clear();
        // Clearing takes as long as the largest filling did.
        if self.known.capacity() > 1 << 12 {
            self.known = HashTable::with_capacity(1 << 10);
        }
        self.known.clear();
    }

    /// Tries an item in each step that has its symbol.
    fn draw(&mut self, task: Task<'_>, id: ItemId) -> Result<(), Exhausted> {
        let (Task { rules, subject, .. }, item) = (task, self[id]);
        let (symbol, child) = (item.fact.top.symbol, Child::Item(id));
        if task.outside == Outside::Anything && task.is_whole(&item) {
            return Ok(());
        }
        self.done[symbol.index()].push(id);
        for used in &rules[symbol].uses {
            let draft = task.production(used.production);
            if let Some(start) = Match::NONE.with(&draft.rhs[used.position], &item, subject.open) {
                let mut children = SmallVec::<[_; 8]>::from_elem(child, draft.rhs.len());
                self.extend(task, draft, &used.plan, &start, &mut children)?;
            }
        }
        for at in 0..self.waiting[symbol.index()].len() {
            let (draft, start) = task.premise(self.waiting[symbol.index()][at]);
            if let Some(found) = start.with(&draft.rhs[0], &item, subject.open) {
                self.conclude(task, draft, &found, &[child])?;
            }
        }
        if task.outside == Outside::Anything && !item.path.has_gap && !rules[symbol].is_terminal {
            let has_more = |node| !subject.incident(node).is_within(item.edges);
            let kept = item.fact.top.tentacles(|term| term.as_node().is_some_and(has_more));
            let spared =
                item.fact.top.tentacles(|term| term.is_in(item.fact.top.nodes() - subject.open));
            for index in self.gaps.above(Hole { symbol, kept, spared }, rules) {
                let gap = self.gaps[index];
                let draft = Draft::of_gap(&gap, index);
                let found = Match::NONE.with(&draft.rhs[0], &item, subject.open);
                if let Some(found) = found.and_then(|so| so.touching(gap.needed(), subject.open)) {
                    self.conclude(task, draft, &found, &[child])?;
                }
            }
        }
        Ok(())
    }

    /// Matches the literals that are left in the plan, in every way.
    fn extend(
        &mut self,
        task: Task<'_>,
        draft: Draft<'_>,
        plan: &[(usize, Set)],
        so_far: &Match,
        children: &mut [Child],
    ) -> Result<(), Exhausted> {
        let Task { rules, subject, outside, .. } = task;
        let Some((&(position, finished), plan)) = plan.split_first() else {
            return self.conclude(task, draft, so_far, children);
        };
        let lacks = |variable| !subject.incident(so_far.node(variable)).is_within(so_far.edges);
        if !so_far.has_hole && (finished & so_far.bound).iter().any(lacks) {
            return Ok(());
        }
        let literal = &draft.rhs[position];
        let (symbol, candidates) =
            (&rules[literal.symbol], self.done[literal.symbol.index()].len());
        self.spend(task, 1 + candidates / 8)?;
        for at in 0..candidates {
            let id = self.done[literal.symbol.index()][at];
            if let Some(next) = so_far.with(literal, &self[id], subject.open) {
                children[position] = Child::Item(id);
                self.extend(task, draft, plan, &next, children)?;
            }
        }
        if symbol.vanishes_by.is_some() {
            children[position] = Child::Vanished;
            self.extend(task, draft, plan, so_far, children)?;
        }
        let with_outer = match outside {
            Outside::Hole if !so_far.has_hole && !symbol.is_terminal => Some(so_far.with_hole()),
            Outside::Anything if symbol.can_spare(Set::EMPTY) => {
                let needed = symbol.never_spared().iter().map(|at| literal.terms()[at]);
                so_far.touching(needed, subject.open)
            }
            _ => None,
        };
        if let Some(next) = with_outer {
            children[position] = Child::Outer;
            self.extend(task, draft, plan, &next, children)?;
        }
        Ok(())
    }

    fn spend(&mut self, task: Task<'_>, work: usize) -> Result<(), Exhausted> {
        self.work += work;
        if self.work > task.most_work { Err(Exhausted) } else { Ok(()) }
    }

    /// Adds the item of a step whose literals are all matched, if it is possible and new.
    fn conclude(
        &mut self,
        task: Task<'_>,
        draft: Draft<'_>,
        found: &Match,
        children: &[Child],
    ) -> Result<(), Exhausted> {
        self.spend(task, 2)?;
        let Some(item) = self.item(task, draft, found, children) else { return Ok(()) };
        let is_tight = matches!(draft.step, Step::Premise(_))
            || children.iter().filter(|&&child| child != Child::Vanished).count() > 1;
        let (hash, last_origin) = (self.hasher.hash_one(item), self.origins.len() as u32);
        let (id, earlier) = match self.known.find(hash, |id| self.entries[id.index()].item == item)
        {
            Some(&id) => {
                let entry = &mut self.entries[id.index()];
                entry.is_tight |= is_tight;
                if task.outside != Outside::Anything {
                    return Ok(());
                }
                (id, Some(std::mem::replace(&mut entry.last_origin, last_origin)))
            }
            None => {
                let id = ItemId::new(self.entries.len());
                let rehash = |id: &ItemId| self.hasher.hash_one(self.entries[id.index()].item);
                self.known.insert_unique(hash, id, rehash);
                self.entries.push(Entry { item, last_origin, is_tight });
                self.agenda[item.edges.len()].push(id);
                (id, None)
            }
        };
        let first = self.children.len() as u32;
        self.children.extend_from_slice(children);
        let children = first..self.children.len() as u32;
        self.origins.push(Origin { item: id, step: draft.step, children, earlier });
        Ok(())
    }

    fn item(
        &self,
        task: Task<'_>,
        draft: Draft<'_>,
        found: &Match,
        children: &[Child],
    ) -> Option<Item> {
        let Task { rules, subject, outside, .. } = task;
        (!found.made.meets(found.used)).then_some(())?;
        let top = draft.lhs.map(|term| found.resolve(term));
        let made = found.used - top.nodes();
        // A node that is made here has all its edges here, and at least one.
        let lacking = made.filter(|node| !subject.incident(node).is_within(found.edges));
        (found.has_hole || lacking.is_empty()).then_some(())?;
        let (mut path, mut fact) = (Path::default(), Fact::from(top));
        if outside == Outside::Anything {
            path = self.path(rules, draft, children)?;
        } else {
            if found.has_hole {
                fact = self.with_hole(top, draft, found, children)?;
            }
            let hole = fact.hole;
            let (nodes, variables) = hole.map(|hole| (hole.nodes(), hole.variables())).unzip();
            let all = draft.rhs.iter().fold(Set::EMPTY, |all, literal| all | literal.variables());
            let is_possible = (lacking | (made & subject.open))
                .is_within(nodes.unwrap_or_default())
                && (all - top.variables() - found.bound - found.closed)
                    .is_within(variables.unwrap_or_default())
                && hole.map(|hole| &rules[hole.symbol]).is_none_or(|hole| {
                    rules[top.symbol].rank <= hole.rank && hole.can_spare(fact.hidden)
                });
            is_possible.then_some(())?;
        }
        let touched = top.tentacles(|term| term.is_among(found.touched));
        let fact = fact.keeping(|term| term.as_node().map(Term::node));
        Some(Item { fact, edges: found.edges, made: made | found.made, touched, path })
    }

    /// `None` if a gap stands for this step.
    fn path(&self, rules: &Rules, draft: Draft<'_>, children: &[Child]) -> Option<Path> {
        let fresh = Path { highest: rules[draft.lhs.symbol].rank, has_gap: false };
        let mut paths = children.iter().filter_map(|child| Some(self[child.item()?].path));
        match (draft.step, paths.next(), paths.next()) {
            (Step::Gap(_), Some(path), _) => Some(Path { has_gap: true, ..path }),
            (Step::Production(_), Some(path), None) if fresh.highest <= path.highest => {
                (!children.contains(&Child::Outer)).then_some(path)
            }
            _ => Some(fresh),
        }
    }

    /// The fact of a step that has the hole, or a child with one.
    fn with_hole(
        &self,
        top: Literal,
        draft: Draft<'_>,
        found: &Match,
        children: &[Child],
    ) -> Option<Fact> {
        let (hole, hidden) =
            draft.rhs.iter().zip(children).find_map(|(literal, child)| match *child {
                Child::Vanished => None,
                Child::Outer => Some((*literal, Set::EMPTY)),
                Child::Item(id) => {
                    let Fact { top, hole, hidden } = self[id].fact;
                    Some((hole?.map(|term| term.seen_from(&top, literal, Set::CAPACITY)), hidden))
                }
            })?;
        let hole = hole.map(|term| found.resolve(term));
        let hidden = hidden | hole.tentacles(|term| term.is_among(found.closed));
        Some(Fact { top, hole: Some(hole), hidden })
    }
}
