//! The rest graph, and the paper's procedure SelectTrigger, which inspects it.

use hrg_core::{EdgeId, NodeId};

use super::index::{Entry, Index};
use super::queues::{Candidate, Key, Queues, Standing};
use super::tables::{Lookup, MoveId, Row, Tables};
use crate::generator::Seen;
use hrg_core::Bits;
use hrg_core::shapes::Input;

/// A node with more tentacles than this is not scanned.
pub(super) const HUB: usize = 16;

/// What is read so far.
#[derive(Debug, Default)]
pub(super) struct Read {
    pub nodes: Bits<Vec<u64>>,
    pub edges: Bits<Vec<u64>>,
    pub node_count: usize,
    pub edge_count: usize,
}

pub(super) struct Rest<'a> {
    pub input: &'a Input<'a>,
    pub tables: &'a Tables,
    pub index: &'a mut Index,
    pub queues: &'a mut Queues,
    pub read: &'a mut Read,
}

/// An edge that a look-up found.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub announces: MoveId,
    pub candidate: Candidate,
}

impl<'a> Rest<'a> {
    /// Makes it the whole graph again.
    pub fn reset(&mut self) {
        if self.index.is_worn {
            self.index.build(self.input, &self.tables.is_indexed);
        }
        self.queues.clear();
        self.read.nodes.reset(self.input.graph.node_count());
        self.read.edges.reset(self.input.graph.edge_count());
        (self.read.node_count, self.read.edge_count) = (0, 0);
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.read.edge_count == self.input.graph.edge_count()
    }

    #[inline]
    pub fn read_node(&mut self, node: NodeId) {
        self.read.node_count += usize::from(self.read.nodes.insert(node.index()));
        self.queues.wake(node);
    }

    #[inline]
    pub fn read_edge(&mut self, edge: EdgeId) {
        self.read.edges.insert(edge.index());
        self.read.edge_count += 1;
    }

    /// The edge that announces the first trigger which any edge announces.
    #[inline(always)]
    pub fn select(&mut self, row: &Row, params: &[NodeId]) -> Option<Found> {
        if row.is_blind() { None } else { self.select_except(row, params, None) }
    }

    /// Selects a move as if one edge were not there.
    #[inline(never)]
    pub fn select_except(
        &mut self,
        row: &Row,
        params: &[NodeId],
        except: Option<EdgeId>,
    ) -> Option<Found> {
        let (tables, params) = (self.tables, &params[..row.param_count]);
        let mut best: Option<Found> = None;
        let beats = |best: Option<Found>, other: MoveId| best.is_none_or(|b| other < b.announces);
        for anchor in &row.anchors {
            let node = params[anchor.param.index()];
            if self.index.at(node).len() > HUB {
                best = self.select_queued(
                    &tables.lookups[anchor.lookups.clone()],
                    params,
                    except,
                    best,
                );
                continue;
            }
            for entry in self.index.at(node) {
                self.index.expect(entry.other);
                let at = entry.tentacle.index();
                let range = anchor.by_tentacle[at] as usize..anchor.by_tentacle[at + 1] as usize;
                for lookup in &tables.lookups[range] {
                    if beats(best, lookup.announces)
                        && Some(entry.edge) != except
                        && self.matches(lookup, entry, params)
                    {
                        best = Some(Found {
                            announces: lookup.announces,
                            candidate: candidate(lookup, node, entry),
                        });
                    }
                }
            }
        }
        if !row.unanchored.is_empty() {
            best =
                self.select_queued(&tables.lookups[row.unanchored.clone()], params, except, best);
        }
        best
    }

    #[inline(always)]
    fn matches(&self, lookup: &Lookup, entry: &Entry, params: &[NodeId]) -> bool {
        let standing = match lookup.other {
            Some(seen) => self.read.standing(lookup, entry.edge, &[seen], &[entry.other], params),
            None => {
                let nodes = self.input.graph.attached(entry.edge);
                self.read.standing(lookup, entry.edge, &lookup.literal.nodes, nodes, params)
            }
        };
        matches!(standing, Standing::Matches)
    }

    #[inline(never)]
    fn select_queued(
        &mut self,
        lookups: &'a [Lookup],
        params: &[NodeId],
        except: Option<EdgeId>,
        mut best: Option<Found>,
    ) -> Option<Found> {
        for lookup in lookups {
            if best.is_none_or(|best| lookup.announces < best.announces) {
                let found = self.find_queued(lookup, params, except);
                best = found
                    .map(|candidate| Found { announces: lookup.announces, candidate })
                    .or(best);
            }
        }
        best
    }

    fn find_queued(
        &mut self,
        lookup: &Lookup,
        params: &[NodeId],
        except: Option<EdgeId>,
    ) -> Option<Candidate> {
        let wanted = lookup.literal.nodes.iter().filter_map(|node| node.param());
        let key: Key = wanted.map(|param| params[param.index()]).collect();
        let queue = self.queues.queue(lookup.class, key.clone()).or_else(|| {
            self.fill(lookup, key.first().copied());
            self.queues.queue(lookup.class, key)
        })?;
        let (read, input) = (&*self.read, self.input);
        self.queues.find(queue, |candidate| match Some(candidate.edge) == except {
            true => Standing::Other,
            false => {
                let nodes = nodes_of(input, lookup, &candidate);
                read.standing(lookup, candidate.edge, &lookup.literal.nodes, nodes, params)
            }
        })
    }

    fn fill(&mut self, lookup: &Lookup, anchor: Option<NodeId>) {
        if !self.queues.needs_filling(lookup.class, anchor) {
            return;
        }
        let input = self.input;
        let mut push = |candidate: Candidate| {
            let nodes = nodes_of(input, lookup, &candidate).iter().zip(&lookup.literal.nodes);
            let key = nodes.filter(|(_, seen)| seen.param().is_some()).map(|(&node, _)| node);
            self.queues.push(lookup.class, key.collect(), candidate);
        };
        match anchor {
            Some(node) => {
                let entries = self.index.at(node).iter().rev();
                let entries = entries.filter(|entry| Some(entry.tentacle) == lookup.tentacle);
                entries.for_each(|entry| push(candidate(lookup, node, entry)));
            }
            None => {
                let mut candidates = Vec::new();
                input.for_each_way(|way| {
                    if way.shape == lookup.literal.shape {
                        let pair = way.nodes.try_into().unwrap_or([NodeId::new(0); 2]);
                        candidates.push(Candidate { edge: way.edge, pair });
                    }
                });
                candidates.into_iter().rev().for_each(push);
            }
        }
    }
}

impl Read {
    #[inline]
    fn standing(
        &self,
        lookup: &Lookup,
        edge: EdgeId,
        wanted: &[Seen],
        nodes: &[NodeId],
        params: &[NodeId],
    ) -> Standing {
        if self.edges.contains(edge.index()) {
            return Standing::Spent;
        }
        let mut standing = Standing::Matches;
        for (&seen, &node) in wanted.iter().zip(nodes) {
            match seen {
                Seen::Param(param) if params[param.index()] != node => return Standing::Other,
                Seen::Unread if self.nodes.contains(node.index()) => return Standing::Spent,
                Seen::Read if !self.nodes.contains(node.index()) => return Standing::Early(node),
                Seen::Read if !lookup.is_lenient && params.contains(&node) => {
                    standing = Standing::Other
                }
                _ => {}
            }
        }
        standing
    }
}

#[inline(always)]
fn candidate(lookup: &Lookup, anchor: NodeId, entry: &Entry) -> Candidate {
    Candidate {
        edge: entry.edge,
        pair: if lookup.leads { [anchor, entry.other] } else { [entry.other, anchor] },
    }
}

/// The nodes of a candidate for this look-up.
#[inline(always)]
fn nodes_of<'a>(input: &Input<'a>, lookup: &Lookup, candidate: &'a Candidate) -> &'a [NodeId] {
    if lookup.other.is_some() { &candidate.pair } else { input.graph.attached(candidate.edge) }
}
