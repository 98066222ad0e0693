//! A bottom-up chart of everything in a form that some symbol derives. It is complete.
//!
//! A *span* is a symbol, its attached nodes and the edges that it covers. A production joins spans
//! that cover no edge twice, and may make a node only if it covers all that node's edges.

use hashbrown::{HashMap, HashTable};
use hrg_core::{NodeId, SymbolId, id};
use smallvec::SmallVec;
use std::hash::BuildHasher;

use super::form::Form;
use super::productions::{ProductionId, Productions};
use crate::bits::Bits;
use crate::fuel::Meter;

id! {
    pub(super) SpanId(u32)
}

/// What a span knows of one of its attached nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Slot {
    Node(NodeId),
    /// It gives the node no edge, so any node will do.
    Loose,
    /// It gives the node only edges that are not in the form.
    Foreign,
}

type Slots = SmallVec<[Slot; 6]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Span {
    pub symbol: SymbolId,
    pub slots: Slots,
    /// Its edges; then, for each node that has a `bit`, whether the span makes it.
    pub covered: Bits,
    /// How many nodes it makes and gives no edge.
    pub isolated: usize,
}

/// How a span came about.
#[derive(Clone, Debug)]
pub(super) enum Origin {
    Edge(usize),
    /// An edge that is not in the form.
    Foreign,
    Step {
        production: ProductionId,
        slots: Slots,
        children: SmallVec<[SpanId; 4]>,
    },
}

/// What the form is to the graphs that are sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Extent {
    /// All that a symbol derives. Its boundary is never made.
    Whole,
    /// A part of a member, which may have more edges at the boundary and away from the form.
    Part,
}

/// A form, with the other way of each undirected edge.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Subject {
    pub form: Form,
    pub other_ways: Vec<(usize, [NodeId; 2])>,
}

impl From<Form> for Subject {
    fn from(form: Form) -> Self {
        Self { form, other_ways: Vec::new() }
    }
}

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

/// A production with some of its literals matched.
struct Join {
    production: ProductionId,
    slots: Slots,
    children: SmallVec<[SpanId; 4]>,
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
        found.into_iter().for_each(|(span, origin)| self.add(span, origin));
    }

    /// Joins spans until one is the `goal`, or no new one comes.
    pub fn grow<M: Meter>(
        &mut self,
        goal: impl Fn(&Self, &Span) -> bool,
        meter: &mut M,
    ) -> Result<Option<SpanId>, M::Stop> {
        let (mut found, mut tested) = (Vec::new(), self.joined);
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
                let node = if let Slot::Node(node) = *slot { Some(node) } else { None };
                self.by_node.entry((symbol, position, node)).or_default().push(id);
            }
            for &(production, position) in self.productions.uses(symbol) {
                let order = &self.productions[production].joins[position];
                self.try_span(&mut self.begin(production), order, 0, id, &mut found, meter)?;
            }
            found.drain(..).for_each(|(span, origin)| self.add(span, origin));
        }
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

    fn add(&mut self, span: Span, origin: Origin) {
        let hash = self.hasher.hash_one(&span);
        if let Some(&known) = self.known.find(hash, |id| self.spans[id.index()] == span) {
            self.more_origins.iter_mut().for_each(|more| more.push((known, origin.clone())));
            return;
        }
        let rehash = |id: &SpanId| self.hasher.hash_one(&self.spans[id.index()]);
        self.known.insert_unique(hash, SpanId::new(self.spans.len()), rehash);
        // The vectors may be twice as large as what they hold.
        self.bytes += 2 * size_of::<(Span, Origin)>() + span.covered.memory();
        self.spans.push(span);
        self.origins.push(origin);
    }

    fn begin(&self, production: ProductionId) -> Join {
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

    fn complete(&self, join: &Join, found: &mut Vec<(Span, Origin)>) {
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
