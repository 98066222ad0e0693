//! The forest: those entries of a chart that some derivation uses, each after its parts.

use std::ops::Range;

use hrg_core::{Budget, EdgeId, Limit, NodeId, RuleId};

use super::chart::{EntryId, Filled, Head, Move};

hrg_core::id!(pub(super) VertexId(u32));

/// What a vertex stands for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    Edge(EdgeId),
    /// A rule before this move. Before its first move it has no families.
    Item(RuleId, Move),
    /// What a nonterminal derives or, with no families, a node that was chosen.
    Other,
}

/// One way to derive a vertex: an item, and the part that its move takes.
pub(super) type Family = [VertexId; 2];

/// All derivations of one graph, with what they have in common stored once. There is at least one.
///
/// Two derivations differ if some step differs in its rule, its nodes or its edges. A forest holds
/// no weights, so it also serves a grammar that differs from its own only in those.
#[derive(Clone, Debug)]
pub struct Forest {
    kinds: Vec<Kind>,
    /// Where the nodes and the families of each vertex start.
    starts: Vec<[u32; 2]>,
    nodes: Vec<NodeId>,
    families: Vec<Family>,
    /// The sets of vertices that derive one another, in order.
    cycles: Vec<Range<usize>>,
    pub(super) root: VertexId,
}

/// Vertices that derive one another, or one that does not derive itself.
pub(super) enum Component {
    Single(VertexId),
    Cycle(Range<usize>),
}

impl Component {
    pub fn range(&self) -> Range<usize> {
        match self {
            Self::Single(vertex) => vertex.index()..vertex.index() + 1,
            Self::Cycle(range) => range.clone(),
        }
    }
}

impl Forest {
    pub(super) fn new(
        chart: &Filled<'_>,
        goal: EntryId,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let table = &chart.table;
        let Sorted { order, vertices, cycles } = sort(chart, goal, budget)?;
        let vertex = |entry: EntryId| VertexId::new(vertices[entry.index()] as usize);
        let mut forest = Self {
            kinds: Vec::with_capacity(order.len()),
            starts: vec![[0, 0]],
            nodes: Vec::new(),
            families: Vec::new(),
            cycles,
            root: vertex(goal),
        };
        for entry in order {
            let kind = match (chart.edges.get(entry.index()), table.head(entry)) {
                (Some(&edge), _) => Kind::Edge(edge),
                (_, Head::Item(rule, dot)) => Kind::Item(rule, chart.next_move(rule, dot)),
                _ => Kind::Other,
            };
            if !matches!(kind, Kind::Item(..)) {
                forest.nodes.extend_from_slice(table.nodes(entry));
            }
            forest.kinds.push(kind);
            forest.families.extend(table.origins(entry).map(|origin| origin.map(vertex)));
            forest.starts.push([forest.nodes.len() as u32, forest.families.len() as u32]);
            budget.hold(table.memory() + forest.memory())?;
        }
        Ok(forest)
    }

    /// Whether it has only so many derivations, since no cycle of rules takes part.
    pub fn is_finite(&self) -> bool {
        self.cycles.is_empty()
    }

    /// The bytes that it holds.
    pub fn memory(&self) -> usize {
        size_of_val(&self.kinds[..])
            + size_of_val(&self.starts[..])
            + size_of_val(&self.nodes[..])
            + size_of_val(&self.families[..])
    }

    pub(super) fn len(&self) -> usize {
        self.kinds.len()
    }

    pub(super) fn kind(&self, vertex: VertexId) -> Kind {
        self.kinds[vertex.index()]
    }

    fn range(&self, vertex: VertexId, of: usize) -> Range<usize> {
        self.starts[vertex.index()][of] as usize..self.starts[vertex.index() + 1][of] as usize
    }

    /// The nodes of a vertex that is no item. Some may be free.
    pub(super) fn nodes(&self, vertex: VertexId) -> &[NodeId] {
        &self.nodes[self.range(vertex, 0)]
    }

    #[inline]
    pub(super) fn families(&self, vertex: VertexId) -> &[Family] {
        &self.families[self.range(vertex, 1)]
    }

    /// Its vertices, each after its parts unless they are on one cycle.
    pub(super) fn components(&self) -> impl DoubleEndedIterator<Item = Component> + '_ {
        (0..=self.cycles.len()).flat_map(|at| {
            let start = at.checked_sub(1).map_or(0, |before| self.cycles[before].end);
            let cycle = self.cycles.get(at).cloned();
            let singles = start..cycle.as_ref().map_or(self.len(), |cycle| cycle.start);
            singles.map(VertexId::new).map(Component::Single).chain(cycle.map(Component::Cycle))
        })
    }
}

struct Sorted {
    order: Vec<EntryId>,
    /// The position of each entry that is in the order.
    vertices: Vec<u32>,
    cycles: Vec<Range<usize>>,
}

/// The entries below the goal, by Tarjan's algorithm for strongly connected components.
fn sort(chart: &Filled<'_>, goal: EntryId, budget: &mut Budget) -> Result<Sorted, Limit> {
    const NONE: u32 = u32::MAX;
    let table = &chart.table;
    let parts = |entry| table.origins(entry).flatten();
    let (mut order, mut cycles) = (Vec::new(), Vec::new());
    let mut vertices = vec![NONE; table.len()];
    // The entries that are seen and not yet in the order, and the position of each among them.
    let (mut open, mut places) = (vec![goal], vec![NONE; table.len()]);
    places[goal.index()] = 0;
    // Each entry on the path, with its other parts and the lowest place that it leads to.
    let mut path = vec![(goal, parts(goal), NONE)];
    while let Some((entry, rest, lowest)) = path.last_mut() {
        budget.spend(1)?;
        match rest.next() {
            Some(part) if vertices[part.index()] != NONE => {}
            Some(part) if places[part.index()] != NONE => {
                *lowest = places[part.index()].min(*lowest);
            }
            Some(part) => {
                places[part.index()] = open.len() as u32;
                open.push(part);
                path.push((part, parts(part), NONE));
            }
            None => {
                let (place, lowest) = (places[entry.index()], *lowest);
                path.pop();
                if let Some((_, _, above)) = path.last_mut().filter(|_| lowest < place) {
                    *above = lowest.min(*above);
                    continue;
                }
                let start = order.len();
                for member in open.drain(place as usize..).rev() {
                    vertices[member.index()] = order.len() as u32;
                    order.push(member);
                }
                if lowest == place {
                    cycles.push(start..order.len());
                }
            }
        }
    }
    Ok(Sorted { order, vertices, cycles })
}
