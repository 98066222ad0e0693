//! Some of a graph's edges as arcs, and searches along them.

use crate::{EdgeId, Graph, NodeId};

/// Forwards along the arcs, or backwards.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Side {
    Out,
    In,
}

impl Side {
    pub fn opposite(self) -> Self {
        if self == Self::Out { Self::In } else { Self::Out }
    }
}

/// An edge as one of its nodes sees it.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub edge: EdgeId,
    pub other: NodeId,
    /// Whether it is one of the two ways of an undirected edge.
    pub is_line: bool,
}

/// Tells the arcs that a search may take.
pub(super) type Follows<'a> = &'a dyn Fn(Arc) -> bool;

/// An edge leads from its first node to each of its others.
pub(super) struct Digraph {
    /// For each side, where each node's arcs begin, and the arcs.
    sides: [(Vec<u32>, Vec<Arc>); 2],
    /// For each node, whether an arc touches it, or else no edge joins it to any node.
    pub is_concerned: Vec<bool>,
}

impl Digraph {
    /// `is_arrow` has an entry for each label.
    pub fn new(graph: &Graph, is_arrow: &[bool]) -> Self {
        let mut is_concerned = vec![true; graph.node_count()];
        let mut arcs = Vec::with_capacity(graph.edge_count());
        for (edge, label, nodes) in graph.labelled_edges() {
            let [tail, heads @ ..] = nodes else { continue };
            for &head in heads {
                (is_concerned[tail.index()], is_concerned[head.index()]) = (false, false);
                if is_arrow[label.index()] {
                    let other = graph.other_way(edge);
                    arcs.push(([*tail, head], edge, other.is_some()));
                    if let Some(&[tail, head]) = other {
                        arcs.push(([tail, head], edge, true));
                    }
                }
            }
        }
        Self::of_arcs(&arcs, is_concerned)
    }

    /// Its arcs are numbered as if they were edges, and only their ends count as its nodes.
    pub fn of_arrows(nodes: usize, arrows: impl Iterator<Item = [NodeId; 2]>) -> Self {
        let arcs: Vec<_> =
            arrows.enumerate().map(|(at, ends)| (ends, EdgeId::new(at), false)).collect();
        Self::of_arcs(&arcs, vec![false; nodes])
    }

    fn of_arcs(arcs: &[([NodeId; 2], EdgeId, bool)], mut is_concerned: Vec<bool>) -> Self {
        let sides = [0, 1].map(|own| {
            let mut starts = vec![0; is_concerned.len() + 1];
            for (ends, ..) in arcs {
                starts[ends[own].index()] += 1;
                is_concerned[ends[own].index()] = true;
            }
            (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
            let none = Arc { edge: EdgeId::new(0), other: NodeId::new(0), is_line: false };
            let mut sorted = vec![none; arcs.len()];
            for &(ends, edge, is_line) in arcs.iter().rev() {
                let start = &mut starts[ends[own].index()];
                *start -= 1;
                sorted[*start as usize] = Arc { edge, other: ends[1 - own], is_line };
            }
            (starts, sorted)
        });
        Self { sides, is_concerned }
    }

    pub fn node_count(&self) -> usize {
        self.is_concerned.len()
    }

    /// All but those that hang on other edges, as a note on a box does.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + Clone + '_ {
        NodeId::first(self.node_count()).filter(|node| self.is_concerned[node.index()])
    }

    #[inline(always)]
    pub fn arcs(&self, node: NodeId, side: Side) -> &[Arc] {
        let (starts, arcs) = &self.sides[side as usize];
        &arcs[starts[node.index()] as usize..starts[node.index() + 1] as usize]
    }

    /// The arcs that are no lines.
    pub fn arrows(&self, node: NodeId, side: Side) -> impl Iterator<Item = Arc> + '_ {
        self.arcs(node, side).iter().copied().filter(|arc| !arc.is_line)
    }

    /// For each node, whether a path leads there.
    pub fn flood(&self, roots: &[NodeId], side: Side) -> Vec<bool> {
        let mut is_reached = vec![false; self.node_count()];
        let mut is_new = |node: &NodeId| !std::mem::replace(&mut is_reached[node.index()], true);
        let mut pending: Vec<NodeId> = roots.iter().copied().filter(&mut is_new).collect();
        while let Some(node) = pending.pop() {
            for &arc in self.arcs(node, side) {
                if is_new(&arc.other) {
                    pending.push(arc.other);
                }
            }
        }
        is_reached
    }

    /// A depth-first search along the arcs that `follows` allows.
    pub fn search(&self, roots: &[NodeId], side: Side, follows: Follows<'_>) -> Search {
        let mut numbers = vec![None; self.node_count()];
        let (mut preorder, mut postorder) =
            (Vec::with_capacity(numbers.len()), Vec::with_capacity(numbers.len()));
        let mut path: Vec<(NodeId, &[Arc])> = Vec::new();
        for &root in roots {
            if numbers[root.index()].is_some() {
                continue;
            }
            numbers[root.index()] = Some(preorder.len() as u32);
            preorder.push((root, None));
            let (mut node, mut arcs) = (root, self.arcs(root, side));
            loop {
                if let [arc, rest @ ..] = arcs {
                    arcs = rest;
                    if numbers[arc.other.index()].is_none() && follows(*arc) {
                        numbers[arc.other.index()] = Some(preorder.len() as u32);
                        preorder.push((arc.other, Some(node)));
                        path.push((node, rest));
                        (node, arcs) = (arc.other, self.arcs(arc.other, side));
                    }
                } else {
                    postorder.push(node);
                    let Some(above) = path.pop() else { break };
                    (node, arcs) = above;
                }
            }
        }
        Search { numbers, preorder, postorder }
    }

    /// The strongly connected components, by Kosaraju's algorithm.
    pub fn components(&self, follows: Follows<'_>) -> Components {
        self.components_of(&self.nodes().collect::<Vec<_>>(), follows)
    }

    /// The same of some nodes, out of which `follows` allows no arc.
    pub fn components_of(&self, nodes: &[NodeId], follows: Follows<'_>) -> Components {
        let forward = self.search(nodes, Side::Out, follows);
        let mut roots = forward.postorder;
        roots.reverse();
        let backward = self.search(&roots, Side::In, follows);
        let trees = backward.preorder.chunk_by(|_, (_, parent)| parent.is_some());
        let mut firsts = vec![NodeId::new(0); self.node_count()];
        for tree in trees {
            let first = tree.iter().fold(tree[0].0, |first, &(node, _)| first.min(node));
            tree.iter().for_each(|(node, _)| firsts[node.index()] = first);
        }
        Components { firsts }
    }
}

pub(super) struct Search {
    /// For each node that was reached, its place in `preorder`.
    numbers: Vec<Option<u32>>,
    /// Each with its parent.
    pub preorder: Vec<(NodeId, Option<NodeId>)>,
    pub postorder: Vec<NodeId>,
}

impl Search {
    #[inline(always)]
    pub fn number(&self, node: NodeId) -> Option<usize> {
        self.numbers[node.index()].map(|number| number as usize)
    }

    pub fn reaches(&self, node: NodeId) -> bool {
        self.number(node).is_some()
    }
}

pub(super) struct Components {
    /// For each node, the first of its component.
    firsts: Vec<NodeId>,
}

impl Components {
    /// Some nodes by their components, all in the order of the file.
    pub fn group(&self, nodes: impl Iterator<Item = NodeId>) -> Vec<Vec<NodeId>> {
        let mut groups = vec![Vec::new(); self.firsts.len()];
        nodes.for_each(|node| groups[self.firsts[node.index()].index()].push(node));
        groups.retain(|group| !group.is_empty());
        groups
    }

    pub fn are_joined(&self, a: NodeId, b: NodeId) -> bool {
        self.firsts[a.index()] == self.firsts[b.index()]
    }
}
