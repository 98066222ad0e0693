//! The dominators and the natural loops of a flow.
//!
//! A *flow* is all that one start leads to, and no earlier start does. Only the arrows that lead
//! forward in it count for the dominators, so a loop with two entries is a loop at the first and a
//! jump to the second.

use std::ops::{Index, Range};

use hrg_core::{EdgeId, Lists};

use super::units::{UnitId, Units};

/// What is known of a box.
#[derive(Clone, Default)]
pub(super) struct Standing {
    /// Its place in reverse postorder.
    pub rank: u32,
    /// Whether a loop begins with it.
    pub is_head: bool,
    /// The head of the innermost loop that it is in, which may be itself.
    pub inside: Option<UnitId>,
    /// The outermost loop that has its immediate dominator, and not it.
    pub leaves: Option<UnitId>,
    /// The boxes that it dominates, in a preorder of the dominator tree.
    pub span: Range<u32>,
    flow: u32,
    dominator: Option<UnitId>,
    depth: u32,
    /// A dominator further up, by which any is found in logarithmic time (Myers, 1983).
    skip: Option<UnitId>,
}

pub(super) struct Nesting {
    all: Vec<Standing>,
    /// The first box of each flow, with the root's arrow to it.
    pub starts: Vec<(UnitId, Option<EdgeId>)>,
    /// The first boxes of the flows that nothing leads to.
    pub orphans: Vec<UnitId>,
    /// For each box, the links that lead forward to it.
    pub before: Lists<(UnitId, Option<EdgeId>)>,
    /// For each box, those that it immediately dominates, by rank.
    pub dominated: Lists<UnitId>,
    /// For each loop, the boxes that leave it and no loop inside it, or none around it, by rank.
    pub leaving: Lists<UnitId>,
    /// For each box, where the spans of all boxes with an arrow to it begin, in order.
    entering: Lists<u32>,
}

/// A depth-first search.
struct Search<'a> {
    units: &'a Units,
    is_seen: Vec<bool>,
    /// The flows one after another, each in reverse postorder.
    order: Vec<UnitId>,
    all: Vec<Standing>,
}

impl Search<'_> {
    /// Adds the flow from a box, unless an earlier one has that.
    fn add_flow(&mut self, start: UnitId) -> bool {
        let (units, first) = (self.units, self.order.len());
        let mut is_new = |unit: &UnitId| !std::mem::replace(&mut self.is_seen[unit.index()], true);
        let begun = |unit: UnitId| (unit, units.links(unit).iter());
        let mut path = Vec::from_iter(Some(start).filter(&mut is_new).map(begun));
        while let Some((unit, links)) = path.last_mut() {
            match links.rev().filter_map(|&link| units.made_by(link)).find(&mut is_new) {
                Some(next) => path.push(begun(next)),
                None => {
                    self.order.push(*unit);
                    path.pop();
                }
            }
        }
        self.order[first..].reverse();
        for (rank, unit) in self.order.iter().enumerate().skip(first) {
            let standing = &mut self.all[unit.index()];
            (standing.rank, standing.flow) = (rank as u32, first as u32 + 1);
        }
        self.order.len() > first
    }

    /// Adds flows for all boxes that are left, each from one that no other of them leads to.
    fn add_orphans(&mut self) -> Vec<UnitId> {
        let (units, first) = (self.units, self.order.len());
        let loose = units.boxes().rev().filter(|&unit| !units[unit].is_pinned);
        // A box to which no other search leads comes after all that lead to it.
        let tried: Vec<UnitId> = loose.filter(|&unit| self.add_flow(unit)).collect();
        self.order.drain(first..).for_each(|unit| self.is_seen[unit.index()] = false);
        tried.into_iter().rev().filter(|&unit| self.add_flow(unit)).collect()
    }
}

impl Nesting {
    pub fn new(units: &Units, has_loops: bool) -> Self {
        let count = units.ids().len();
        let (is_seen, all) = (vec![false; count], vec![Standing::default(); count]);
        let mut search = Search { units, is_seen, order: Vec::with_capacity(count), all };
        let firsts = units.links(Units::root()).iter();
        let firsts = firsts.filter_map(|&link| Some((units.made_by(link)?, link.edge)));
        let starts = firsts.filter(|first| search.add_flow(first.0)).collect();
        let orphans = search.add_orphans();
        let Search { order, mut all, .. } = search;

        let links =
            || order.iter().flat_map(|&from| units.links(from).iter().map(move |&it| (from, it)));
        let before = Lists::new(count, || {
            links().filter_map(|(from, link)| {
                let (tail, head) = (&all[from.index()], units.made_by(link)?.index());
                let is_forward = tail.flow == all[head].flow && tail.rank < all[head].rank;
                is_forward.then_some((head, (from, link.edge)))
            })
        });
        dominate(&mut all, &order, &before);
        let arrows = || links().filter_map(|(from, link)| Some((from, units.of(link.head)?)));
        if has_loops {
            let span = |unit: UnitId| &all[unit.index()].span;
            let back = || arrows().filter(|&(from, to)| span(to).contains(&span(from).start));
            let latches = Lists::new(count, || back().map(|(from, to)| (to.index(), from)));
            find_loops(&mut all, &order, &before, &latches);
        }
        let dominator = |unit: UnitId| all[unit.index()].dominator;
        let dominated =
            Lists::new(count, || order.iter().filter_map(|&it| Some((dominator(it)?.index(), it))));
        let left = |&unit: &UnitId| {
            let outermost = all[unit.index()].leaves;
            let innermost = outermost.and(dominator(unit)).and_then(|it| all[it.index()].inside);
            let both = [outermost, innermost.filter(|&it| Some(it) != outermost)];
            both.into_iter().flatten().map(move |head| (head.index(), unit))
        };
        let leaving = Lists::new(count, || order.iter().flat_map(left));
        let tails = || arrows().map(|(from, to)| (to.index(), all[from.index()].span.start));
        let mut entering = Lists::new(count, tails);
        for range in (0..count).map(|unit| entering.range(unit)).collect::<Vec<_>>() {
            entering.items[range].sort_unstable();
        }
        Self { all, starts, orphans, before, dominated, leaving, entering }
    }

    /// How many arrows lead to `to` from the boxes that `from` dominates.
    pub fn arrows(&self, from: UnitId, to: UnitId) -> usize {
        let (tails, span) = (self.entering.get(to.index()), &self[from].span);
        tails.partition_point(|&it| it < span.end) - tails.partition_point(|&it| it < span.start)
    }
}

impl Index<UnitId> for Nesting {
    type Output = Standing;

    fn index(&self, unit: UnitId) -> &Standing {
        &self.all[unit.index()]
    }
}

/// With no cycle, a box's immediate dominator is the nearest common one of those before it.
fn dominate(all: &mut [Standing], order: &[UnitId], before: &Lists<(UnitId, Option<EdgeId>)>) {
    for &unit in order {
        let tails = before.get(unit.index()).iter().map(|it| it.0);
        let Some(above) = tails.reduce(|a, b| common(all, a, b)) else { continue };
        let depth = |it: UnitId| all[it.index()].depth;
        let skip = |it: UnitId| all[it.index()].skip.unwrap_or(it);
        let (near, far) = (skip(above), skip(skip(above)));
        let is_even = depth(above) - depth(near) == depth(near) - depth(far);
        let (depth, own) = (depth(above) + 1, &mut all[unit.index()]);
        (own.dominator, own.depth) = (Some(above), depth);
        own.skip = Some(if is_even { far } else { above });
    }
    let mut sizes = vec![1; all.len()];
    for unit in order.iter().rev() {
        let above = all[unit.index()].dominator.unwrap_or(Units::root());
        sizes[above.index()] += sizes[unit.index()];
    }
    // Each span grows as those of the boxes below it are handed out.
    for unit in order {
        let above = &mut all[all[unit.index()].dominator.unwrap_or(Units::root()).index()].span;
        let start = above.end;
        above.end += sizes[unit.index()];
        all[unit.index()].span = start..start + 1;
    }
}

fn common(all: &[Standing], mut a: UnitId, mut b: UnitId) -> UnitId {
    while a != b {
        if all[a.index()].depth < all[b.index()].depth {
            (a, b) = (b, a);
        }
        let (deep, high) = (&all[a.index()], &all[b.index()]);
        let (Some(above), Some(skip)) = (deep.dominator, deep.skip) else { break };
        (a, b) = match high.dominator.zip(high.skip).filter(|_| high.depth == deep.depth) {
            Some((_, other)) if other != skip => (skip, other),
            Some((other, _)) => (above, other),
            None if all[skip.index()].depth >= high.depth => (skip, b),
            None => (above, b),
        };
    }
    a
}

/// Shrinks each loop to its head, from the inside out (Tarjan, 1974).
fn find_loops(
    all: &mut [Standing],
    order: &[UnitId],
    before: &Lists<(UnitId, Option<EdgeId>)>,
    latches: &Lists<UnitId>,
) {
    let mut outer: Vec<UnitId> = UnitId::first(all.len()).collect();
    // The loops that are shrunk when a box joins a loop's body are those that lie beside it.
    let settle = |all: &mut [Standing], outer: &mut [UnitId], unit: UnitId| {
        let above = all[unit.index()].dominator.map(|it| outermost(outer, it));
        all[unit.index()].leaves = above.filter(|it| all[it.index()].is_head);
    };
    let (mut body, mut pending) = (Vec::new(), Vec::new());
    let mut is_inside = vec![false; all.len()];
    for &head in order.iter().rev().filter(|it| !latches.get(it.index()).is_empty()) {
        pending.extend(latches.get(head.index()));
        while let Some(unit) = pending.pop().map(|it| outermost(&mut outer, it)) {
            if unit != head && !std::mem::replace(&mut is_inside[unit.index()], true) {
                settle(all, &mut outer, unit);
                body.push(unit);
                pending.extend(before.get(unit.index()).iter().map(|it| it.0));
            }
        }
        for unit in body.drain(..).chain([head]) {
            outer[unit.index()] = head;
            all[unit.index()].inside.get_or_insert(head);
        }
        all[head.index()].is_head = true;
    }
    order.iter().filter(|it| !is_inside[it.index()]).for_each(|&it| settle(all, &mut outer, it));
}

fn outermost(outer: &mut [UnitId], mut unit: UnitId) -> UnitId {
    while outer[unit.index()] != unit {
        outer[unit.index()] = outer[outer[unit.index()].index()];
        unit = outer[unit.index()];
    }
    unit
}
