//! Reads one derivation off a forest.

use std::ops::Range;

use hrg_core::{Budget, Derivation, EdgeId, Grammar, Limit, NodeId, RuleId, StepId};
use smallvec::{SmallVec, smallvec};

use super::chart::{FREE, Move};
use super::packed::{Forest, Kind, VertexId};

type Few<T> = SmallVec<[T; 4]>;

/// One of a vertex's derivations.
#[derive(Clone, Copy)]
pub(super) struct Ranked {
    pub vertex: VertexId,
    pub rank: u32,
}

impl From<VertexId> for Ranked {
    fn from(vertex: VertexId) -> Self {
        Self { vertex, rank: 0 }
    }
}

/// A step whose children are known by their positions in a list that has parents first.
struct Step {
    rule: RuleId,
    nodes: Few<NodeId>,
    edges: Few<EdgeId>,
    children: Range<usize>,
}

impl Forest {
    /// The derivation by the first family of each vertex, where that is the one that made it.
    pub(super) fn first(
        &self,
        grammar: &Grammar,
        budget: &mut Budget,
    ) -> Result<Derivation, Limit> {
        let splits = |whole: Ranked| self.families(whole.vertex)[0].map(Ranked::from);
        self.unfold(self.root.into(), grammar, budget, splits)
    }

    /// The steps of a derivation of the root, given how each derivation `splits` into a family.
    pub(super) fn unfold(
        &self,
        root: Ranked,
        grammar: &Grammar,
        budget: &mut Budget,
        splits: impl Fn(Ranked) -> [Ranked; 2],
    ) -> Result<Derivation, Limit> {
        let mut spans: Vec<(Ranked, Few<NodeId>)> = vec![(root, Few::new())];
        let (mut steps, mut taken) = (Vec::new(), Vec::new());
        while let Some((span, attached)) = spans.get_mut(steps.len()) {
            let (mut whole, mut nodes) = (*span, std::mem::take(attached));
            let id = loop {
                let [item, part] = splits(whole);
                let Kind::Item(rule, next) = self.kind(item.vertex) else {
                    unreachable!("a family starts with an item")
                };
                taken.push((next, part));
                if self.families(item.vertex).is_empty() {
                    break rule;
                }
                whole = item;
            };
            let rule = &grammar[id];
            nodes.resize(rule.nodes().len(), FREE);
            let mut parts: Few<Ranked> = smallvec![root; rule.rhs().len()];
            for (next, part) in taken.drain(..) {
                let at = match &next {
                    &Move::Match(position) => {
                        parts[usize::from(position)] = part;
                        &rule.rhs()[usize::from(position)].nodes[..]
                    }
                    Move::Bind(own) => std::slice::from_ref(own),
                    Move::Make(_) | Move::Finish => &[],
                };
                let bound =
                    at.iter().zip(self.nodes(part.vertex)).filter(|&(_, &node)| node != FREE);
                bound.for_each(|(own, &node)| nodes[own.index()] = node);
            }
            let (mut edges, first_child) = (Few::new(), spans.len());
            for (literal, part) in rule.rhs().iter().zip(parts) {
                let image = literal.nodes.iter().map(|own| nodes[own.index()]);
                match self.kind(part.vertex) {
                    Kind::Edge(edge) => edges.push(edge),
                    _ => spans.push((part, image.collect())),
                }
            }
            steps.push(Step { rule: id, nodes, edges, children: first_child..spans.len() });
            // Empty rules can make the smallest derivation exponentially larger than the forest.
            budget.hold(self.memory() + spans.len() * 2 * size_of::<Step>())?;
            budget.spend(1 + rule.rhs().len())?;
        }
        let (mut derivation, last) = (Derivation::default(), steps.len() - 1);
        for Step { rule, nodes, edges, children } in steps.into_iter().rev() {
            derivation.push(rule, nodes, edges, children.map(|at| StepId::new(last - at)));
        }
        Ok(derivation)
    }
}
