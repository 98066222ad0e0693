//! Small graphs with a boundary, whose edges may be nonterminal: parts of sentential forms.

use hrg_core::{NodeId, Rule, SymbolId};
use smallvec::SmallVec;

use crate::fuel::Fuel;

pub(super) type Nodes = SmallVec<[NodeId; 4]>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Edge {
    pub symbol: SymbolId,
    pub nodes: Nodes,
}

/// The first `boundary` nodes may have other edges around the form. The rest are *inner*.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Form {
    pub boundary: usize,
    pub node_count: usize,
    pub edges: Vec<Edge>,
}

impl Form {
    /// The form with only a boundary.
    pub fn empty(boundary: usize) -> Self {
        Self { boundary, node_count: boundary, edges: Vec::new() }
    }

    /// A rule's right-hand side.
    pub fn of_rule(rule: &Rule) -> Self {
        let edges = rule.rhs().iter().map(|literal| Edge {
            symbol: literal.symbol,
            nodes: literal.nodes.iter().map(|node| NodeId::new(node.index())).collect(),
        });
        Self {
            boundary: rule.lhs().nodes.len(),
            node_count: rule.nodes().len(),
            edges: edges.collect(),
        }
    }

    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + Clone + use<> {
        NodeId::first(self.node_count)
    }

    pub fn inner_nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + Clone + use<> {
        self.nodes().skip(self.boundary)
    }

    pub fn is_inner(&self, node: NodeId) -> bool {
        node.index() >= self.boundary
    }

    pub fn touches(&self, node: NodeId) -> bool {
        self.edges.iter().any(|edge| edge.nodes.contains(&node))
    }

    pub fn add_node(&mut self) -> NodeId {
        self.node_count += 1;
        NodeId::new(self.node_count - 1)
    }

    /// Adds a copy of `other` whose boundary is `attached`.
    pub fn splice(&mut self, other: &Self, attached: &[NodeId]) {
        let mut images: SmallVec<[NodeId; 16]> = attached.into();
        images.extend(other.inner_nodes().map(|_| self.add_node()));
        self.edges.extend(other.edges.iter().map(|edge| edge.renamed(|node| images[node.index()])));
    }

    /// The form of these edges with this boundary. Its inner nodes are numbered by their first
    /// mention; the second result has the old id of each node.
    pub fn cut<'a>(
        boundary: &[NodeId],
        edges: impl IntoIterator<Item = &'a Edge>,
    ) -> (Self, Vec<NodeId>) {
        let mut old = boundary.to_vec();
        let mut number = |node| {
            let known = old.iter().position(|&other| other == node);
            old.extend(known.is_none().then_some(node));
            NodeId::new(known.unwrap_or(old.len() - 1))
        };
        let edges = edges.into_iter().map(|edge| edge.renamed(&mut number)).collect();
        (Self { boundary: boundary.len(), node_count: old.len(), edges }, old)
    }

    /// Sorts the edges and renumbers the inner nodes, so that isomorphic forms are mostly equal.
    pub fn tidy(&mut self) {
        let boundary: Nodes = NodeId::first(self.boundary).collect();
        let blurred = |edge: &Edge| edge.renamed(|node| node.min(NodeId::new(boundary.len())));
        self.edges.sort_by_cached_key(blurred);
        self.edges = Self::cut(&boundary, &self.edges).0.edges;
        self.edges.sort();
    }

    /// A way to find `part` in this form, with the same boundary, if a short search finds one.
    pub fn embedding(&self, part: &Self, fuel: &Fuel) -> Option<Embedding> {
        let mut nodes = vec![None; part.node_count];
        NodeId::first(part.boundary).for_each(|node| nodes[node.index()] = Some(node));
        fuel.share(5000, |fuel| self.extend_embedding(part, &mut Vec::new(), &nodes, fuel))
    }

    fn extend_embedding(
        &self,
        part: &Self,
        edges: &mut Vec<usize>,
        nodes: &[Option<NodeId>],
        fuel: &Fuel,
    ) -> Option<Embedding> {
        fuel.burn(self.edges.len()).ok()?;
        let Some(wanted) = part.edges.get(edges.len()) else {
            return Some(Embedding {
                edges: edges.clone(),
                nodes: nodes.iter().copied().collect::<Option<_>>()?,
            });
        };
        for (at, edge) in self.edges.iter().enumerate() {
            // Of equal edges only the first unused one is tried.
            let is_first =
                || !(0..at).any(|other| self.edges[other] == *edge && !edges.contains(&other));
            if edge.symbol != wanted.symbol || edges.contains(&at) || !is_first() {
                continue;
            }
            let mut nodes = nodes.to_vec();
            let fits = wanted.nodes.iter().zip(&edge.nodes).all(|(node, &image)| {
                if nodes[node.index()].is_none() && !nodes.contains(&Some(image)) {
                    nodes[node.index()] = Some(image);
                }
                nodes[node.index()] == Some(image)
            });
            edges.push(at);
            if fits && let Some(embedding) = self.extend_embedding(part, edges, &nodes, fuel) {
                return Some(embedding);
            }
            edges.pop();
        }
        None
    }
}

/// The image of each edge and each node of one form in another.
#[derive(Clone, Debug)]
pub(super) struct Embedding {
    pub edges: Vec<usize>,
    pub nodes: Vec<NodeId>,
}

impl Edge {
    pub fn renamed(&self, image: impl FnMut(NodeId) -> NodeId) -> Self {
        Self { symbol: self.symbol, nodes: self.nodes.iter().copied().map(image).collect() }
    }
}
