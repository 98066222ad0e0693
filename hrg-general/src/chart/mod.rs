//! A bottom-up chart of everything in a form that some symbol derives. It is complete.
//!
//! A *span* is a symbol, its attached nodes and the edges that it covers. A production joins spans
//! that cover no edge twice, and may make a node only if it covers all that node's edges.

mod join;
mod span;

use std::collections::BinaryHeap;
use std::hash::BuildHasher;

use hashbrown::{HashMap, HashTable};
use hrg_core::{NodeId, SymbolId};
use itertools::Itertools;
use smallvec::SmallVec;
use span::Slots;
pub(super) use span::{Extent, Origin, Slot, Span, SpanId, Subject};

use super::form::Form;
use super::productions::Productions;
use super::system::LARGEST_FORM;
use crate::bits::Bits;
use crate::fuel::Meter;

#[derive(Clone, Debug, Default)]
struct NodeInfo {
    /// The edges that are attached to it whichever way they are read.
    edges: SmallVec<[u32; 4]>,
    /// Its place in [`Span::covered`], if its edges alone do not tell whether it is made.
    bit: Option<usize>,
}

pub(super) struct Chart<'a> {
    pub productions: &'a Productions,
    pub form: &'a Form,
    extent: Extent,
    nodes: Vec<NodeInfo>,
    bit_count: usize,
    /// In a part, a boundary node that has no edge: any node of the member may be it.
    loner: Option<NodeId>,
    most_isolated: usize,
    pub spans: Vec<Span>,
    /// The first origin of each span.
    pub origins: Vec<Origin>,
    /// The later ones, if they are asked for.
    pub more_origins: Option<Vec<(SpanId, Origin)>>,
    known: HashTable<SpanId>,
    hasher: hashbrown::DefaultHashBuilder,
    /// The spans before this one are in the indexes and have been joined.
    joined: usize,
    by_symbol: Vec<Vec<SpanId>>,
    /// By symbol, position and node; `None` holds those that have no node there.
    by_node: HashMap<(SymbolId, u8, Option<NodeId>), SmallVec<[SpanId; 4]>>,
    bytes: usize,
}

impl<'a> Chart<'a> {
    /// The chart of the edges and the empty productions.
    pub fn new<M: Meter>(
        productions: &'a Productions,
        subject: &'a Subject,
        extent: Extent,
        meter: &mut M,
    ) -> Result<Self, M::Stop> {
        let Subject { form, other_ways } = subject;
        let mut nodes = vec![NodeInfo::default(); form.node_count];
        for (at, edge) in form.edges.iter().enumerate() {
            edge.nodes.iter().for_each(|node| nodes[node.index()].edges.push(at as u32));
        }
        let mut uncertain: Vec<NodeId> = Vec::new();
        for (at, other) in other_ways {
            let written = &form.edges[*at].nodes;
            for node in
                written.iter().chain(other).filter(|n| !(written.contains(n) && other.contains(n)))
            {
                nodes[node.index()].edges.retain(|edge| *edge as usize != *at);
                uncertain.push(*node);
            }
        }
        let is_bare = |node: &NodeId| nodes[node.index()].edges.is_empty();
        let most_isolated = form.inner_nodes().filter(is_bare).count();
        let loner =
            NodeId::first(form.boundary).filter(is_bare).find(|node| !uncertain.contains(node));
        let loner = loner.filter(|_| extent == Extent::Part);
        let mut bit_count = form.edges.len();
        for node in uncertain.into_iter().chain(loner) {
            if nodes[node.index()].bit.is_none() {
                nodes[node.index()].bit = Some(bit_count);
                bit_count += 1;
            }
        }
        let mut chart = Self {
            productions,
            form,
            extent,
            nodes,
            bit_count,
            loner,
            most_isolated,
            spans: Vec::new(),
            origins: Vec::new(),
            more_origins: None,
            known: HashTable::new(),
            hasher: hashbrown::DefaultHashBuilder::default(),
            joined: 0,
            by_symbol: vec![Vec::new(); productions.symbol_count()],
            by_node: HashMap::new(),
            bytes: 0,
        };
        let ways = form.edges.len() + other_ways.len();
        meter.pay(ways + productions.ids().len() / 4, ways.saturating_mul(bit_count / 8))?;
        chart.seed(other_ways);
        Ok(chart)
    }

    fn seed(&mut self, other_ways: &[(usize, [NodeId; 2])]) {
        let (form, productions) = (self.form, self.productions);
        let written = form.edges.iter().enumerate().map(|(at, edge)| (at, &edge.nodes[..]));
        for (at, nodes) in written.chain(other_ways.iter().map(|(at, nodes)| (*at, &nodes[..]))) {
            let mut covered = Bits::new(self.bit_count);
            covered.insert(at);
            let slots = nodes.iter().copied().map(Slot::Node).collect();
            self.add(
                Span { symbol: form.edges[at].symbol, slots, covered, isolated: 0 },
                Origin::Edge(at),
            );
        }
        let foreign = if self.extent == Extent::Part { &productions.terminals[..] } else { &[] };
        for &(symbol, arity) in foreign {
            let (slots, covered) =
                (smallvec::smallvec![Slot::Foreign; arity], Bits::new(self.bit_count));
            self.add(Span { symbol, slots, covered, isolated: 0 }, Origin::Foreign);
        }
        let mut found = Vec::new();
        for production in productions.ids().filter(|&id| productions[id].rhs.edges.is_empty()) {
            self.complete(&self.begin(production), &mut found);
        }
        found.into_iter().for_each(|(span, origin)| _ = self.add(span, origin));
    }

    /// Joins spans until one is the `goal`, or no new one comes.
    pub fn grow<M: Meter>(
        &mut self,
        goal: impl Fn(&Self, &Span) -> bool,
        meter: &mut M,
    ) -> Result<Option<SpanId>, M::Stop> {
        let (mut found, mut tested) = (Vec::new(), self.joined);
        let edges = self.form.edges.len();
        let (mut next_dive, dives) = (4 * edges, 4 * LARGEST_FORM + 1..256 * edges);
        loop {
            if let Some(at) = (tested..self.spans.len()).find(|&at| goal(self, &self.spans[at])) {
                return Ok(Some(SpanId::new(at)));
            }
            tested = self.spans.len();
            let Some(span) = self.spans.get(self.joined) else { return Ok(None) };
            let (id, symbol) = (SpanId::new(self.joined), span.symbol);
            self.joined += 1;
            self.by_symbol[symbol.index()].push(id);
            for (slot, position) in span.slots.iter().zip(0..) {
                self.by_node.entry((symbol, position, slot.node())).or_default().push(id);
            }
            self.join(id, &mut found, meter)?;
            meter.pay(4 * found.len(), self.bytes)?;
            for (span, origin) in found.drain(..) {
                self.add(span, origin);
            }
            if self.spans.len() >= next_dive && dives.contains(&next_dive) {
                next_dive = self.spans.len() + self.spans.len() / 2;
                self.dive(meter)?;
            }
        }
    }

    /// Runs ahead from the largest span, always taking the largest join. Where the small spans
    /// combine in exponentially many ways, this finds a derivation long before the search in order.
    fn dive<M: Meter>(&mut self, meter: &mut M) -> Result<(), M::Stop> {
        const BREADTH: usize = 3;
        let sized = |span: &Span, id| (span.covered.len(), id);
        let largest = self
            .spans
            .iter()
            .zip(SpanId::first(self.spans.len()))
            .map(|(span, id)| sized(span, id));
        let (mut best, mut found): (BinaryHeap<_>, _) =
            (largest.k_largest(BREADTH).collect(), Vec::new());
        for _ in 0..2 * self.form.edges.len() {
            let Some((_, id)) = best.pop() else { break };
            self.join(id, &mut found, meter)?;
            for (span, origin) in
                found.drain(..).k_largest_by_key(BREADTH, |(span, _)| span.covered.len())
            {
                let next = sized(&span, SpanId::new(self.spans.len()));
                best.extend(self.add(span, origin).then_some(next));
            }
        }
        Ok(())
    }

    /// Whether a span is the whole form, as the symbol's yield on the form's boundary or, for a
    /// part, as some of the start symbol's.
    pub fn is_goal(&self, span: &Span, symbol: SymbolId) -> bool {
        let is_in_place = |(slot, node)| slot == &Slot::Node(node) || slot == &Slot::Loose;
        span.symbol == symbol
            && span.slots.iter().zip(self.form.nodes()).all(is_in_place)
            && self.covers_all(span)
            && (self.extent == Extent::Part || span.isolated == self.unmade_nodes(span).count())
    }

    pub fn covers_all(&self, span: &Span) -> bool {
        let loner = self.loner.and_then(|node| self.nodes[node.index()].bit);
        span.covered.len() >= self.form.edges.len()
            && (0..self.form.edges.len()).chain(loner).all(|bit| span.covered.contains(bit))
    }

    /// The inner nodes to which a span that covers every edge gives none.
    pub fn unmade_nodes<'b>(&'b self, span: &'b Span) -> impl Iterator<Item = NodeId> + 'b {
        self.form.inner_nodes().filter(|node| {
            let NodeInfo { edges, bit } = &self.nodes[node.index()];
            edges.is_empty() && bit.is_none_or(|bit| !span.covered.contains(bit))
        })
    }

    /// Returns whether the span is new.
    fn add(&mut self, span: Span, origin: Origin) -> bool {
        let hash = self.hasher.hash_one(&span);
        if let Some(&known) = self.known.find(hash, |id| self.spans[id.index()] == span) {
            self.more_origins.iter_mut().for_each(|more| more.push((known, origin.clone())));
            return false;
        }
        let rehash = |id: &SpanId| self.hasher.hash_one(&self.spans[id.index()]);
        self.known.insert_unique(hash, SpanId::new(self.spans.len()), rehash);
        // The vectors may be twice as large as what they hold.
        self.bytes += 2 * size_of::<(Span, Origin)>() + span.covered.memory();
        self.spans.push(span);
        self.origins.push(origin);
        true
    }
}
