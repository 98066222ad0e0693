//! Matches a production's right-hand side with spans of the chart.

use hrg_core::NodeId;
use smallvec::SmallVec;

use super::{Chart, Extent, NodeInfo, Origin, Slot, Slots, Span, SpanId};
use crate::bits::Bits;
use crate::fuel::Meter;
use crate::productions::ProductionId;

/// A production with some of its literals matched.
pub(super) struct Join {
    production: ProductionId,
    slots: Slots,
    children: SmallVec<[SpanId; 4]>,
}

impl Chart<'_> {
    /// Finds all that a span gives together with those in the indexes.
    pub(super) fn join<M: Meter>(
        &self,
        id: SpanId,
        found: &mut Vec<(Span, Origin)>,
        meter: &mut M,
    ) -> Result<(), M::Stop> {
        for &(production, position) in self.productions.uses(self.spans[id.index()].symbol) {
            let order = &self.productions[production].joins[position];
            self.try_span(&mut self.begin(production), order, 0, id, found, meter)?;
        }
        Ok(())
    }

    pub(super) fn begin(&self, production: ProductionId) -> Join {
        let rhs = &self.productions[production].rhs;
        let slots = smallvec::smallvec![Slot::Loose; rhs.node_count];
        Join { production, slots, children: smallvec::smallvec![SpanId::new(0); rhs.edges.len()] }
    }

    /// Matches literal `order[depth]` with a span, and then the later ones in every possible way.
    /// It recurses as deep as the production is long.
    fn try_span<M: Meter>(
        &self,
        join: &mut Join,
        order: &[u8],
        depth: usize,
        id: SpanId,
        found: &mut Vec<(Span, Origin)>,
        meter: &mut M,
    ) -> Result<(), M::Stop> {
        let (rhs, span) = (&self.productions[join.production].rhs, &self.spans[id.index()]);
        let pending = found.len() * (size_of::<(Span, Origin)>() + span.covered.memory());
        meter.pay(1 + span.covered.memory() / 64, self.bytes + 2 * pending)?;
        let earlier =
            order[..depth].iter().map(|&at| &self.spans[join.children[usize::from(at)].index()]);
        if !earlier.into_iter().all(|other| other.covered.is_disjoint(&span.covered)) {
            return Ok(());
        }
        let (position, before) = (usize::from(order[depth]), Slots::from_slice(&join.slots));
        let mut pairs = rhs.edges[position].nodes.iter().zip(&span.slots);
        if pairs.all(|(&node, &slot)| self.unify(&mut join.slots, node, slot)) {
            join.children[position] = id;
            match order.get(depth + 1) {
                Some(&next) => {
                    let [with_node, without] = self.partners(join, usize::from(next));
                    for &partner in with_node.iter().chain(without) {
                        self.try_span(join, order, depth + 1, partner, found, meter)?;
                    }
                }
                None => self.complete(join, found),
            }
        }
        join.slots.copy_from_slice(&before);
        Ok(())
    }

    #[inline]
    fn unify(&self, slots: &mut [Slot], at: NodeId, slot: Slot) -> bool {
        let unified = match (slots[at.index()], slot) {
            (_, Slot::Loose) | (Slot::Foreign, Slot::Foreign) => return true,
            (Slot::Node(old), Slot::Node(new)) => return old == new,
            (Slot::Node(node), Slot::Foreign) => return !self.form.is_inner(node),
            (Slot::Foreign, Slot::Node(node)) if self.form.is_inner(node) => return false,
            (_, Slot::Node(_)) if slots.contains(&slot) => return false,
            _ => slot,
        };
        slots[at.index()] = unified;
        true
    }

    /// The spans that may match a literal, as two lists.
    fn partners(&self, join: &Join, position: usize) -> [&[SpanId]; 2] {
        let literal = &self.productions[join.production].rhs.edges[position];
        let listed = |key| self.by_node.get(&key).map_or(&[][..], |spans| &spans[..]);
        let mut best = [&self.by_symbol[literal.symbol.index()][..], &[]];
        for (node, at) in literal.nodes.iter().zip(0..) {
            if let Slot::Node(node) = join.slots[node.index()]
                && best[0].len() + best[1].len() > 4
            {
                let lists = [Some(node), None].map(|node| listed((literal.symbol, at, node)));
                best = std::cmp::min_by_key(best, lists, |[a, b]| a.len() + b.len());
            }
        }
        best
    }

    pub(super) fn complete(&self, join: &Join, found: &mut Vec<(Span, Origin)>) {
        found.extend(self.reduce(join, &join.slots));
        let Some(loner) = self.loner else { return };
        for at in self.productions[join.production].rhs.inner_nodes() {
            if !matches!(join.slots[at.index()], Slot::Node(_)) {
                let mut slots = join.slots.clone();
                slots[at.index()] = Slot::Node(loner);
                found.extend(self.reduce(join, &slots));
            }
        }
    }

    /// The span of a production whose literals are all matched, if it may make its inner nodes.
    fn reduce(&self, join: &Join, slots: &[Slot]) -> Option<(Span, Origin)> {
        let production = &self.productions[join.production];
        let (mut covered, mut isolated) = (Bits::new(self.bit_count), 0);
        for child in join.children.iter().map(|child| &self.spans[child.index()]) {
            covered.add_all(&child.covered);
            isolated += child.isolated;
        }
        for (at, &slot) in production.rhs.nodes().zip(slots) {
            let is_made = production.rhs.is_inner(at);
            let Slot::Node(node) = slot else {
                isolated += usize::from(is_made && self.extent == Extent::Whole);
                continue;
            };
            let NodeInfo { edges, bit } = &self.nodes[node.index()];
            let may_be_made = || {
                (self.extent == Extent::Part || self.form.is_inner(node))
                    && edges.iter().all(|&edge| covered.contains(edge as usize))
            };
            if bit.is_some_and(|bit| covered.contains(bit)) || (is_made && !may_be_made()) {
                return None;
            }
            if let (true, Some(bit)) = (is_made, *bit) {
                covered.insert(bit);
            }
        }
        let attached = Slots::from_slice(&slots[..production.rhs.boundary]);
        let span = Span { symbol: production.lhs, slots: attached, covered, isolated };
        let children = join.children.clone();
        let origin =
            Origin::Step { production: join.production, slots: Slots::from_slice(slots), children };
        (isolated <= self.most_isolated).then_some((span, origin))
    }
}
