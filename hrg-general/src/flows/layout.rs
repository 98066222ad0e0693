//! Gives each box its place: in an arm of a branch, or behind a box or a loop.
//!
//! A box that several arrows enter stands behind its immediate dominator, and any other in an arm
//! (Ramsey, *Beyond Relooper*, 2022). From the outside in, some then move behind a loop, so that
//! `break` leads to them, or behind a branch, so that a chain of checks stays flat. A jump to a box
//! with no exit costs nothing, since it reads as `return`.

use std::cmp::Reverse;

use hrg_core::EdgeId;
use itertools::Itertools;

use super::nesting::Nesting;
use super::units::{UnitId, Units};

/// An arm moves behind its branch if it has more boxes than the others. If those then need a
/// `break`, a `continue` or a jump to an end, it takes so many times as many.
const EARLY_EXIT: usize = 2;
/// How many of the boxes that leave a loop are tried as the one that follows it.
const FOLLOWERS: usize = 6;

/// A step of a sequence: a box, or the loop that begins with it.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub unit: UnitId,
    pub is_loop: bool,
}

#[derive(Clone, Copy, Default)]
struct Place {
    is_head: bool,
    is_placed: bool,
    /// The arrow in whose arm it stands.
    arm: Option<EdgeId>,
    /// What comes next in its sequence, and in that of its loop.
    next: [Option<UnitId>; 2],
}

pub(super) struct Layout(Vec<Place>);

/// Where `onward`, `break` and `continue` lead.
#[derive(Clone, Copy, Default)]
struct Targets {
    onward: Option<UnitId>,
    behind: Option<UnitId>,
    head: Option<UnitId>,
}

struct Planner<'a> {
    units: &'a Units,
    nesting: &'a Nesting,
    layout: Layout,
    /// Each item with what follows it in its sequence, and the targets around that.
    pending: Vec<(Item, Option<UnitId>, Targets)>,
}

impl Layout {
    pub fn new(units: &Units, nesting: &Nesting) -> Self {
        let place = |unit| Place { is_head: nesting[unit].is_head, ..Place::default() };
        let layout = Self(units.ids().map(place).collect());
        let mut planner = Planner { units, nesting, layout, pending: Vec::new() };
        for (at, &(start, arm)) in nesting.starts.iter().enumerate() {
            planner.layout.0[start.index()].arm = arm;
            let orphans = if at == 0 { &nesting.orphans[..] } else { &[] };
            planner.line_up(&[&[start], orphans].concat(), None, Targets::default());
        }
        while let Some((item, follower, around)) = planner.pending.pop() {
            planner.place(item, follower, around);
        }
        planner.layout
    }

    /// The item that an arrow to this box enters.
    pub fn entry(&self, unit: UnitId) -> Item {
        Item { unit, is_loop: self.0[unit.index()].is_head }
    }

    pub fn next(&self, item: Item) -> Option<UnitId> {
        self.0[item.unit.index()].next[usize::from(item.is_loop)]
    }

    pub fn arm(&self, unit: UnitId) -> Option<EdgeId> {
        self.0[unit.index()].arm
    }
}

impl Planner<'_> {
    fn line_up(&mut self, sequence: &[UnitId], mut follower: Option<UnitId>, around: Targets) {
        for &unit in sequence.iter().rev() {
            self.layout.0[unit.index()].is_placed = true;
            self.pending.push((self.layout.entry(unit), follower.replace(unit), around));
        }
    }

    fn place(&mut self, item: Item, follower: Option<UnitId>, around: Targets) {
        let (unit, to) = (item.unit, Targets { onward: follower.or(around.onward), ..around });
        let behind =
            if item.is_loop { self.behind_loop(unit, to) } else { self.behind_box(unit, to) };
        self.line_up(&behind, follower, around);
        let next = behind.first().copied().or(follower);
        self.layout.0[unit.index()].next[usize::from(item.is_loop)] = next;
        let onward = next.or(around.onward);
        if item.is_loop {
            let inside = Targets { onward: Some(unit), behind: onward, head: Some(unit) };
            return self.pending.push((Item { unit, is_loop: false }, None, inside));
        }
        for &link in self.units.links(unit) {
            let first = self.units.made_by(link).filter(|it| !self.layout.0[it.index()].is_placed);
            if let Some(first) = first.filter(|&it| self.layout.arm(it) == link.edge) {
                self.line_up(&[first], None, Targets { onward, ..around });
            }
        }
    }

    fn entries(&self, unit: UnitId) -> &[(UnitId, Option<EdgeId>)] {
        self.nesting.before.get(unit.index())
    }

    fn is_end(&self, unit: UnitId) -> bool {
        self.units.links(unit).is_empty()
    }

    fn size(&self, unit: UnitId) -> usize {
        self.nesting[unit].span.len()
    }

    /// What it costs if so many arrows to a box are jumps.
    fn price(&self, unit: UnitId, arrows: usize) -> usize {
        if self.is_end(unit) { 0 } else { arrows }
    }

    /// The arrows to `to` from what `top` dominates, but for what those in `moved` do.
    fn arrows_past(&self, top: UnitId, moved: &[UnitId], to: UnitId) -> usize {
        let gone: usize = moved.iter().map(|&it| self.nesting.arrows(it, to)).sum();
        self.nesting.arrows(top, to) - gone
    }

    /// The boxes behind a box. The others that it dominates get their arms.
    fn behind_box(&mut self, unit: UnitId, to: Targets) -> Vec<UnitId> {
        let (nesting, is_branch) = (self.nesting, self.units.links(unit).len() > 1);
        let below = nesting.dominated.get(unit.index()).iter().copied();
        let below = below.filter(|it| !self.layout.0[it.index()].is_placed);
        if !is_branch {
            return below.filter(|&it| !self.units[it].is_pinned).collect();
        }
        let (mut joins, mut arms): (Vec<_>, Vec<_>) =
            below.partition(|&it| self.entries(it).len() > 1);
        joins.sort_by_key(|&it| (nesting[it].leaves.is_some(), self.is_end(it)));
        let is_free = |it: UnitId| self.is_end(it) || [to.behind, to.head].contains(&Some(it));

        // A join takes `onward` away from the arms, so it may be cheaper inside one of them.
        let passing =
            to.onward.filter(|&it| !is_free(it)).map(|it| self.arrows_past(unit, &joins, it));
        let inside: usize =
            joins.iter().map(|&it| self.price(it, self.entries(it).len() - 1)).sum();
        let mut behind = Vec::new();
        if !joins.is_empty() && passing.is_some_and(|passing| inside < passing) {
            arms.append(&mut joins);
        } else if let Some(&main) = (arms.iter().filter(|&&it| !self.units[it].is_pinned))
            .min_by_key(|&&it| (nesting[it].leaves.is_some(), Reverse(self.size(it))))
        {
            let others =
                arms.iter().filter(|&&it| it != main).map(|&it| self.size(it)).sum::<usize>();
            let moved = [&[main], &joins[..]].concat();
            let after = joins.first().copied().or(to.onward);
            let moves = match after.filter(|&it| self.arrows_past(unit, &moved, it) > 0) {
                None => self.size(main) > others,
                Some(after) => is_free(after) && self.size(main) > EARLY_EXIT * (others + 1),
            };
            behind.extend(moves.then_some(main));
        }
        for first in arms.into_iter().filter(|it| !behind.contains(it)) {
            self.layout.0[first.index()].arm = self.entries(first).last().and_then(|it| it.1);
        }
        behind.append(&mut joins);
        behind
    }

    /// The boxes behind a loop: one of those that leave it, and all of them that this one leads to.
    fn behind_loop(&self, head: UnitId, to: Targets) -> Vec<UnitId> {
        let nesting = self.nesting;
        let leaving = nesting.leaving.get(head.index()).iter().copied();
        let is_loose =
            |it: &UnitId| !self.units[*it].is_pinned && !self.layout.0[it.index()].is_placed;
        let leaving = leaving.filter(is_loose).collect_vec();
        let span = |at: usize| &nesting[leaving[at]].span;
        let by_span = (0..leaving.len()).sorted_by_key(|&at| span(at).start).collect_vec();
        let holder = |unit: UnitId| {
            let own = nesting[unit].span.start;
            let after = by_span.partition_point(|&at| span(at).start <= own);
            by_span[..after].last().copied().filter(|&at| span(at).contains(&own))
        };
        let outer = [to.onward, to.behind, to.head].into_iter().flatten().unique().collect_vec();

        // From an inner loop, `break` leads only behind that.
        let can_break = |tail: UnitId| {
            let inner = nesting[tail].inside.filter(|&it| it != head);
            inner.is_none_or(|it| !nesting[head].span.contains(&nesting[it].span.start))
        };

        let plan = |first: Option<UnitId>| {
            let (mut is_moved, mut moved, mut jumps) = (vec![false; leaving.len()], Vec::new(), 0);
            for (at, &unit) in leaving.iter().enumerate() {
                let entries = self.entries(unit);
                let is_inside = |tail: UnitId| !holder(tail).is_some_and(|at| is_moved[at]);
                let inside = entries.iter().filter(|it| is_inside(it.0)).count();
                let moves = Some(unit) == first || inside < entries.len();
                let taken = match Some(unit) == first {
                    true => entries.iter().filter(|it| is_inside(it.0) && can_break(it.0)).count(),
                    false => usize::from(!moves),
                };
                jumps += self.price(unit, inside - taken);
                is_moved[at] = moves;
                moved.extend(moves.then_some(unit));
            }
            for &target in outer.iter().filter(|&&it| Some(it) != first.or(to.onward)) {
                jumps += self.price(target, self.arrows_past(head, &moved, target));
            }
            moved.sort_by_key(|&it| self.is_end(it));
            (jumps, Reverse(moved.iter().map(|&it| self.size(it)).sum::<usize>()), moved)
        };
        let promise = |&unit: &UnitId| {
            let leaks: usize =
                outer.iter().map(|&it| self.price(it, nesting.arrows(unit, it))).sum();
            Reverse((self.price(unit, self.entries(unit).len() - 1) + leaks, self.size(unit)))
        };
        let firsts = leaving.iter().copied().sorted_by_key(promise).take(FOLLOWERS);
        let plans = firsts.map(Some).chain([None]).map(plan);
        plans.min_by_key(|plan| (plan.0, plan.1)).map(|plan| plan.2).unwrap_or_default()
    }
}
