//! Breadth-first searches that run side by side, and become one where they meet.

use std::collections::VecDeque;

use hrg_core::{EdgeId, Graph, NodeId};

hrg_core::id! {
    /// A search of the current round.
    pub SearchId(u32)
}

struct Search {
    leader: SearchId,
    queue: VecDeque<EdgeId>,
}

pub struct Searches {
    /// Each mark is a search plus `first`. Those of earlier rounds are lower, so none is wiped.
    edge_marks: Vec<u64>,
    node_marks: Vec<u64>,
    first: u64,
    searches: Vec<Search>,
    /// What this round has come to.
    pub edges: Vec<EdgeId>,
    pub nodes: Vec<NodeId>,
}

impl Searches {
    pub fn new(graph: &Graph) -> Self {
        Self {
            edge_marks: vec![0; graph.edge_count()],
            node_marks: vec![0; graph.node_count()],
            first: 0,
            searches: Vec::new(),
            edges: Vec::new(),
            nodes: Vec::new(),
        }
    }

    /// Starts a round that passes none of these nodes.
    pub fn begin(&mut self, walls: impl IntoIterator<Item = NodeId>) {
        self.first += self.searches.len() as u64 + 2;
        self.searches.clear();
        self.edges.clear();
        self.nodes.clear();
        walls.into_iter().for_each(|node| self.node_marks[node.index()] = self.first - 1);
    }

    pub fn len(&self) -> usize {
        self.searches.len()
    }

    pub fn is_wall(&self, node: NodeId) -> bool {
        self.node_marks[node.index()] == self.first - 1
    }

    /// Makes a node a wall, and tells whether it was none before.
    pub fn wall(&mut self, node: NodeId) -> bool {
        std::mem::replace(&mut self.node_marks[node.index()], self.first - 1) < self.first - 1
    }

    /// Whether it leads, and has more to search.
    pub fn is_running(&self, search: SearchId) -> bool {
        !self.searches[search.index()].queue.is_empty()
    }

    /// The leader of the search that has come to an edge.
    pub fn at_edge(&mut self, edge: EdgeId) -> Option<SearchId> {
        self.leader(self.edge_marks[edge.index()])
    }

    pub fn at_node(&mut self, node: NodeId) -> Option<SearchId> {
        self.leader(self.node_marks[node.index()])
    }

    #[inline]
    fn leader(&mut self, mark: u64) -> Option<SearchId> {
        let mut search = mark.checked_sub(self.first)? as usize;
        while self.searches[search].leader.index() != search {
            let above = self.searches[self.searches[search].leader.index()].leader;
            self.searches[search].leader = above;
            search = above.index();
        }
        Some(SearchId::new(search))
    }

    pub fn start(&mut self, edge: EdgeId) -> SearchId {
        let search = SearchId::new(self.searches.len());
        self.searches.push(Search { leader: search, queue: VecDeque::new() });
        self.enqueue(search, edge);
        search
    }

    /// Takes a search from this edge to its end, unless one has been there.
    pub fn flood(&mut self, edge: EdgeId, graph: &Graph, incidence: &hrg_core::Lists<EdgeId>) {
        if self.at_edge(edge).is_none() {
            let search = self.start(edge);
            while self.is_running(search) {
                self.step(search, graph, incidence);
            }
        }
    }

    /// Goes on from one edge, if the search has any left.
    #[inline]
    pub fn step(&mut self, search: SearchId, graph: &Graph, incidence: &hrg_core::Lists<EdgeId>) {
        let Some(edge) = self.searches[search.index()].queue.pop_front() else { return };
        let mark = self.first + search.index() as u64;
        for &node in graph.attached(edge) {
            if self.node_marks[node.index()] >= self.first - 1 {
                continue;
            }
            self.node_marks[node.index()] = mark;
            self.nodes.push(node);
            for &next in incidence.get(node.index()).iter().filter(|&&next| next != edge) {
                match self.at_edge(next) {
                    Some(other) => self.take_over(search, other),
                    None => self.enqueue(search, next),
                }
            }
        }
    }

    #[inline]
    fn enqueue(&mut self, search: SearchId, edge: EdgeId) {
        self.edge_marks[edge.index()] = self.first + search.index() as u64;
        self.edges.push(edge);
        self.searches[search.index()].queue.push_back(edge);
    }

    fn take_over(&mut self, search: SearchId, other: SearchId) {
        if let Ok([own, other]) = self.searches.get_disjoint_mut([search.index(), other.index()]) {
            if own.queue.len() < other.queue.len() {
                std::mem::swap(&mut own.queue, &mut other.queue);
            }
            own.queue.append(&mut other.queue);
            other.leader = search;
        }
    }
}
