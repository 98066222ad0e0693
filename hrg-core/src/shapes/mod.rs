//! Shapes: symbols told apart by which of their nodes coincide.
//!
//! `e(x, x)` matches only loops and `e(x, y)` never does, so the parsers treat them as two symbols.

mod input;
mod ranges;
mod tentacles;

use std::sync::OnceLock;

use crate::{Grammar, Graph, LabelId, NodeId, RuleId, SymbolId, id, repeats};
use hashbrown::HashMap;
pub use input::{Input, Way};
pub use ranges::{Interval, Ranges};
use smallvec::SmallVec;
pub use tentacles::{Profile, Tentacles};

/// A grammar, with what every engine knows of its terminals.
#[derive(Debug)]
pub struct ShapedGrammar {
    /// The grammar.
    pub grammar: Grammar,
    shapes: OnceLock<Shapes>,
    tentacles: OnceLock<Tentacles>,
}

impl ShapedGrammar {
    /// The shapes and the bounds are worked out on first use.
    pub fn new(grammar: Grammar) -> Self {
        Self { grammar, shapes: OnceLock::new(), tentacles: OnceLock::new() }
    }

    /// Its shapes.
    #[inline]
    pub fn shapes(&self) -> &Shapes {
        self.shapes.get_or_init(|| Shapes::new(&self.grammar))
    }

    /// The bounds on the edges of its members.
    #[inline]
    pub fn tentacles(&self) -> &Tentacles {
        self.tentacles
            .get_or_init(|| Tentacles::new(&self.grammar, self.shapes()).unwrap_or_default())
    }

    /// A graph, with the shapes of its edges.
    pub fn input<'a>(&'a self, graph: &'a Graph) -> Input<'a> {
        Input::new(&self.grammar, self.shapes(), graph)
    }
}

id! {
    /// A shape of some literal of the grammar.
    pub ShapeId(u32)
}
id! {
    /// A terminal shape together with one of its positions.
    pub TentacleId(u32)
}

type Pattern = SmallVec<[u8; 8]>;

fn pattern<T: Eq>(nodes: &[T]) -> Pattern {
    let first = |node| nodes.iter().position(|other| other == node).unwrap_or_default();
    nodes.iter().map(|node| first(node) as u8).collect()
}

/// A symbol, and which of its nodes coincide.
#[derive(Clone, Debug)]
pub struct Shape {
    /// The symbol.
    pub symbol: SymbolId,
    /// Whether that is a terminal.
    pub is_terminal: bool,
    /// For each position, the first one that has the same node.
    pub pattern: Pattern,
    first_tentacle: usize,
}

/// The shapes of a grammar. Their ids do not depend on the order of the right-hand sides.
#[derive(Clone, Debug)]
pub struct Shapes {
    shapes: Vec<Shape>,
    ids: HashMap<(SymbolId, Pattern), ShapeId>,
    /// For each rule, the shapes of its right-hand side.
    literals: Vec<Vec<ShapeId>>,
    tentacle_count: usize,
}

impl Shapes {
    /// The shapes of the literals on the right-hand sides.
    pub fn new(grammar: &Grammar) -> Self {
        let keys_of = |rule: RuleId| {
            grammar[rule].rhs().iter().map(|literal| (literal.symbol, pattern(&literal.nodes)))
        };
        let mut keys: Vec<_> = grammar.rules().flat_map(keys_of).collect();
        keys.sort();
        keys.dedup();
        let ids: HashMap<_, _> = keys.iter().cloned().zip(ShapeId::first(keys.len())).collect();
        let literals = grammar.rules().map(|rule| keys_of(rule).map(|key| ids[&key]).collect());
        let mut tentacle_count = 0;
        let shapes = keys.into_iter().map(|(symbol, pattern)| {
            let (is_terminal, first_tentacle) = (grammar.is_terminal(symbol), tentacle_count);
            tentacle_count += if is_terminal { pattern.len() } else { 0 };
            Shape { symbol, is_terminal, pattern, first_tentacle }
        });
        Self { shapes: shapes.collect(), literals: literals.collect(), ids, tentacle_count }
    }

    /// The shape of the literal at this position of a rule's right-hand side.
    pub fn of(&self, rule: RuleId, position: usize) -> ShapeId {
        self.literals[rule.index()][position]
    }

    /// The shape of an edge with this symbol and as many nodes as that has, if a rule has it.
    pub fn find<T: Eq>(&self, symbol: SymbolId, nodes: &[T]) -> Option<ShapeId> {
        self.ids.get(&(symbol, pattern(nodes))).copied()
    }

    /// The shapes of terminals.
    pub fn terminals(&self) -> impl Iterator<Item = ShapeId> + '_ {
        ShapeId::first(self.shapes.len()).filter(|&shape| self[shape].is_terminal)
    }

    /// How many [`TentacleId`]s there are.
    pub fn tentacle_count(&self) -> usize {
        self.tentacle_count
    }

    /// The tentacle at a position of a terminal's shape.
    #[inline]
    pub fn tentacle(&self, shape: ShapeId, position: usize) -> TentacleId {
        TentacleId::new(self[shape].first_tentacle + position)
    }

    /// The shape and the position that make up a tentacle.
    pub fn parts(&self, tentacle: TentacleId) -> (&Shape, usize) {
        let after = self.shapes.partition_point(|shape| shape.first_tentacle <= tentacle.index());
        let shape = &self.shapes[after - 1];
        (shape, tentacle.index() - shape.first_tentacle)
    }

    /// Prepares to tell the shapes of this graph's edges.
    fn classifier<'a>(&'a self, grammar: &Grammar, graph: &Graph) -> Classifier<'a> {
        let terminals = grammar.terminals_of(graph);
        let plain = |terminal: &Option<SymbolId>| {
            let symbol = (*terminal)?;
            self.ids.get(&(symbol, (0..grammar[symbol].arity() as u8).collect())).copied()
        };
        let is_wide = graph.labels().any(|label| graph.label_arity(label) > 2);
        let is_known = |label: LabelId| terminals[label.index()].is_some();
        let has_repeats = is_wide
            && graph.labelled_edges().any(|(_, label, nodes)| is_known(label) && repeats(nodes));
        Classifier {
            has_repeats,
            shapes: self,
            plain: terminals.iter().map(plain).collect(),
            terminals,
        }
    }
}

impl std::ops::Index<ShapeId> for Shapes {
    type Output = Shape;

    #[inline]
    fn index(&self, shape: ShapeId) -> &Shape {
        &self.shapes[shape.index()]
    }
}

/// Tells the shapes of one graph's edges.
struct Classifier<'a> {
    shapes: &'a Shapes,
    terminals: Vec<Option<SymbolId>>,
    /// For each label, the shape whose nodes are distinct.
    plain: Vec<Option<ShapeId>>,
    /// Whether some edge with more than two nodes repeats one.
    has_repeats: bool,
}

impl Classifier<'_> {
    /// The shape of an edge, unless no rule makes such an edge.
    #[inline(always)]
    pub fn shape(&self, label: LabelId, nodes: &[NodeId]) -> Option<ShapeId> {
        match nodes {
            [] | [_] => self.plain[label.index()],
            [from, to] if from != to => self.plain[label.index()],
            [_, _, _, ..] if !self.has_repeats => self.plain[label.index()],
            _ => self.shape_of_any(label, nodes),
        }
    }

    fn shape_of_any(&self, label: LabelId, nodes: &[NodeId]) -> Option<ShapeId> {
        let symbol = self.terminals[label.index()]?;
        if !repeats(nodes) {
            return self.plain[label.index()];
        }
        self.shapes.find(symbol, nodes)
    }
}
