//! The parts into which a graph falls without its bridges, by one search in depth (Tarjan, 1974).
//!
//! A *bridge* is a tentacle that lies on no cycle, and an *island* is what holds together without any.

use hrg_core::{Graph, Lists, NodeId};

/// Each node's island.
pub(super) struct Islands {
    /// For each node, the vertex at which the search entered its island.
    entries: Vec<u32>,
}

impl Islands {
    pub fn new(graph: &Graph) -> Self {
        const UNSEEN: u32 = u32::MAX;
        // The vertices are the nodes, and then the edges.
        let (nodes, count) = (graph.node_count(), graph.node_count() + graph.edge_count());
        let tentacles = || {
            let links = graph.labelled_edges().filter(|(_, _, ends)| ends.len() > 1);
            links.flat_map(|(edge, _, ends)| {
                ends.iter().map(move |end| (end.index(), nodes + edge.index()))
            })
        };
        let both_ways = || tentacles().flat_map(|(a, b)| [(a, b as u32), (b, a as u32)]);
        let near = Lists::new(count, both_ways);

        let (mut turns, mut lowest) = (vec![UNSEEN; count], vec![UNSEEN; count]);
        // Each vertex as it is found, with the one before it.
        let (mut found, mut path) = (Vec::with_capacity(count), Vec::new());
        for start in 0..nodes {
            let mut next = (turns[start] == UNSEEN).then_some((start, start));
            loop {
                if let Some((vertex, parent)) = next.take() {
                    (turns[vertex], lowest[vertex]) = (found.len() as u32, found.len() as u32);
                    found.push((vertex, parent));
                    path.push((vertex, parent, near.get(vertex).iter()));
                }
                let Some(&mut (vertex, parent, ref mut rest)) = path.last_mut() else { break };
                match rest.next().map(|&other| other as usize) {
                    Some(other) if turns[other] == UNSEEN => next = Some((other, vertex)),
                    Some(other) if other == parent => {}
                    Some(other) => lowest[vertex] = lowest[vertex].min(turns[other]),
                    None => {
                        lowest[parent] = lowest[parent].min(lowest[vertex]);
                        path.pop();
                    }
                }
            }
        }

        let mut entries = Vec::from_iter(0..count as u32);
        for (vertex, parent) in found.into_iter().filter(|&(it, _)| lowest[it] < turns[it]) {
            entries[vertex] = entries[parent];
        }
        entries.truncate(nodes);
        Self { entries }
    }

    /// A number that the nodes of one island share.
    #[inline]
    pub fn of(&self, node: NodeId) -> u32 {
        self.entries[node.index()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cycles_and_parallel_edges_hold_an_island_together() {
        let text = "e(a, b) e(b, c) e(c, a) e(c, d) e(d, f) e(f, d) e(f, g) e(g, g) h";
        let graph: Graph = text.parse().unwrap();
        let islands = Islands::new(&graph);
        assert_eq!(Vec::from_iter(graph.nodes().map(|it| islands.of(it))), [0, 0, 0, 3, 3, 5, 6]);
    }
}
