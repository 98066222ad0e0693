//! Injective, partial maps from a rule's nodes.

use smallvec::SmallVec;

use crate::RuleNode;

/// Maps some of a rule's nodes, one to one, to input nodes or to a state's parameters.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Renaming<T>(SmallVec<[Option<T>; 8]>);

impl<T: Copy + Eq> Renaming<T> {
    /// Maps none of a rule's `nodes` nodes.
    pub fn undefined(nodes: usize) -> Self {
        Self(smallvec::smallvec![None; nodes])
    }

    /// The image of `node`, if it has one.
    pub fn get(&self, node: RuleNode) -> Option<T> {
        self.0[node.index()]
    }

    /// The node whose image this is, if there is one.
    pub fn source(&self, image: T) -> Option<RuleNode> {
        self.0.iter().position(|&other| other == Some(image)).map(RuleNode::new)
    }

    /// Maps `node` to `image`, unless either is paired otherwise. Returns whether they are a pair.
    #[must_use]
    pub fn bind(&mut self, node: RuleNode, image: T) -> bool {
        if self.get(node).is_none() && self.source(image).is_none() {
            self.0[node.index()] = Some(image);
        }
        self.get(node) == Some(image)
    }

    /// The mapped nodes, in order, with their images.
    pub fn pairs(&self) -> impl Iterator<Item = (RuleNode, T)> + Clone + '_ {
        RuleNode::first(self.0.len()).filter_map(|node| Some((node, self.get(node)?)))
    }

    /// This renaming followed by `next`, which must be injective, and may be partial.
    pub fn then<U>(&self, mut next: impl FnMut(T) -> Option<U>) -> Renaming<U> {
        Renaming(self.0.iter().map(|image| image.and_then(&mut next)).collect())
    }
}
