//! What can be told of an edge without parsing: the kinds of its tentacles, and its colour.

use hrg_core::colours::{Colours, mix, refine, with_nodes};
use hrg_core::{EdgeId, Grammar, Graph, SymbolId};

/// Past this many, kinds share a number. That only makes the bounds weaker.
const MOST_KINDS: usize = 32;
/// How far a colour sees.
const RADIUS: usize = 4;

/// Numbers the tentacles of the terminals that a graph has, from 1 on.
pub struct Kinds {
    /// The terminal for each label of the graph.
    terminals: Vec<SymbolId>,
    /// For each symbol that the graph has, the number of its first tentacle and the step to the next.
    numbers: Vec<Option<(usize, usize)>>,
    count: usize,
}

impl Kinds {
    /// `None` if a label is no terminal.
    pub fn new(grammar: &Grammar, graph: &Graph) -> Option<Self> {
        let terminals: Vec<_> = grammar.terminals_of(graph).into_iter().collect::<Option<_>>()?;
        // The two ends of a line are of one kind.
        let mut steps = vec![1; terminals.len()];
        graph.undirected().iter().for_each(|&(edge, _)| steps[graph.label(edge).index()] = 0);
        let (mut numbers, mut count) = (vec![None; grammar.symbols().len()], 0);
        for (&terminal, step) in terminals.iter().zip(steps) {
            numbers[terminal.index()] = Some((count, step));
            count += (step * grammar[terminal].arity()).max(1);
        }
        Some(Self { terminals, numbers, count: 1 + count.min(MOST_KINDS) })
    }

    /// How many kinds there are, counting the unused 0.
    pub fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn terminal(&self, graph: &Graph, edge: EdgeId) -> SymbolId {
        self.terminals[graph.label(edge).index()]
    }

    /// `None` if the graph has no such edge. An edge as a whole is of the kind of position 0.
    #[inline]
    pub fn of(&self, terminal: SymbolId, position: usize) -> Option<usize> {
        let (first, step) = self.numbers[terminal.index()]?;
        Some(1 + (first + step * position) % MOST_KINDS)
    }

    #[inline]
    pub fn of_edge(&self, graph: &Graph, edge: EdgeId, position: usize) -> usize {
        self.of(self.terminal(graph, edge), position).expect("the graph has its own edges")
    }
}

/// A colour for each edge, which is the same for edges whose surroundings are alike.
pub fn colours(graph: &Graph) -> Vec<u64> {
    let edges = || {
        graph.labelled_edges().map(|(edge, label, nodes)| {
            let colour = mix(label.index() as u64, graph.other_way(edge).is_some().into());
            (colour, nodes.iter().map(|node| node.index()))
        })
    };
    let alike = smallvec::smallvec![0; graph.node_count()];
    let nodes: Colours = (0..RADIUS).fold(alike, |nodes, _| refine(&nodes, edges()));
    edges().map(|(colour, attached)| with_nodes(colour, attached, &nodes)).collect()
}
