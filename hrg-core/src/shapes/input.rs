//! A graph as the engines see it: edges with shapes.

use crate::{EdgeId, Grammar, Graph, NodeId};

use super::{Classifier, ShapeId, Shapes, TentacleId};

/// One way to read an edge. An undirected edge has two.
#[derive(Clone, Copy, Debug)]
pub struct Way<'a> {
    /// The edge.
    pub edge: EdgeId,
    /// Its shape.
    pub shape: ShapeId,
    /// Its nodes, as this way has them.
    pub nodes: &'a [NodeId],
}

/// A graph whose edges have shapes.
pub struct Input<'a> {
    /// The grammar.
    pub grammar: &'a Grammar,
    /// Its shapes.
    pub shapes: &'a Shapes,
    /// The graph.
    pub graph: &'a Graph,
    classifier: Classifier<'a>,
}

impl<'a> Input<'a> {
    /// Prepares to tell the shapes, in one pass at most.
    pub fn new(grammar: &'a Grammar, shapes: &'a Shapes, graph: &'a Graph) -> Self {
        Self { grammar, shapes, graph, classifier: shapes.classifier(grammar, graph) }
    }

    #[inline]
    fn way(&self, edge: EdgeId, nodes: &'a [NodeId]) -> Option<Way<'a>> {
        Some(Way { edge, shape: self.classifier.shape(self.graph.label(edge), nodes)?, nodes })
    }

    /// The ways of one edge that some rule could make.
    pub fn ways_of(&self, edge: EdgeId) -> impl Iterator<Item = Way<'a>> + '_ {
        self.graph.ways(edge).filter_map(move |nodes| self.way(edge, nodes))
    }

    /// The ways of all edges that some rule could make: each as written, then the other ways.
    pub fn ways(&self) -> impl Iterator<Item = Way<'a>> + '_ {
        let written =
            self.graph.labelled_edges().filter_map(|(edge, _, nodes)| self.way(edge, nodes));
        written.chain(self.other_ways())
    }

    /// Visits [`Self::ways`], in a loop that is tight enough for millions of them.
    #[inline(always)]
    pub fn for_each_way(&self, mut visit: impl FnMut(Way<'a>)) {
        for (edge, label, nodes) in self.graph.labelled_edges() {
            // The compiler unrolls the loops of `visit` for the commonest arity.
            if let Ok(pair) = <&[NodeId; 2]>::try_from(nodes) {
                if let Some(shape) = self.classifier.shape(label, pair) {
                    visit(Way { edge, shape, nodes: pair });
                }
            } else if let Some(shape) = self.classifier.shape(label, nodes) {
                visit(Way { edge, shape, nodes });
            }
        }
        self.other_ways().for_each(visit);
    }

    /// Visits each tentacle of each way, with its value, its node and the node at the far end.
    #[inline(always)]
    pub fn for_each_tentacle<T: Copy>(
        &self,
        value: impl Fn(TentacleId) -> T,
        mut visit: impl FnMut(EdgeId, T, [NodeId; 2]),
    ) {
        let value = |shape, position| value(self.shapes.tentacle(shape, position));
        let of_arrow = |label| {
            let ends = [0, 1].map(NodeId::new);
            let shape = (self.graph.label_arity(label) == 2)
                .then(|| self.classifier.shape(label, &ends))??;
            Some([value(shape, 0), value(shape, 1)])
        };
        let arrows: Vec<_> = self.graph.labels().map(of_arrow).collect();
        let mut others = self.graph.undirected().iter();
        let mut edges = self.graph.labelled_edges();
        let mut other =
            || others.next().map(|(edge, way)| (*edge, self.graph.label(*edge), &way[..]));
        while let Some((edge, label, nodes)) = edges.next().or_else(&mut other) {
            if let (&[from, to], Some([tail, head])) = (nodes, arrows[label.index()])
                && from != to
            {
                visit(edge, tail, [from, to]);
                visit(edge, head, [to, from]);
            } else if let Some(shape) = self.classifier.shape(label, nodes) {
                for (at, (&node, &far)) in nodes.iter().zip(nodes.iter().rev()).enumerate() {
                    visit(edge, value(shape, at), [node, far]);
                }
            }
        }
    }

    fn other_ways(&self) -> impl Iterator<Item = Way<'a>> + '_ {
        self.graph.undirected().iter().filter_map(|(edge, nodes)| self.way(*edge, nodes))
    }

    /// Whether the graph has no undirected edge.
    #[inline]
    pub fn is_directed(&self) -> bool {
        self.graph.undirected().is_empty()
    }
}
