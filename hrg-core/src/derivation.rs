//! Derivation trees, in flat arrays.

use crate::{EdgeId, Grammar, NodeId, RuleId, RuleNode, StepId};

/// A tree of [`Step`]s. Children are numbered before their parents, so the root is the last.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Derivation {
    /// Where each step's words end.
    ends: Vec<u32>,
    /// For each step its rule, nodes, edges and children.
    words: Vec<u32>,
}

/// One application of a rule.
#[derive(Clone, Copy, Debug)]
pub struct Step<'a> {
    rule: RuleId,
    nodes: &'a [u32],
    edges: &'a [u32],
    children: &'a [u32],
}

impl Derivation {
    /// Adds a step whose children are already there.
    ///
    /// `nodes` has the input node for each node of the rule. `edges` has the input edge for each
    /// terminal and `children` the step for each nonterminal, in the rule's order.
    #[inline(always)]
    pub fn push(
        &mut self,
        rule: RuleId,
        nodes: impl IntoIterator<Item = NodeId>,
        edges: impl IntoIterator<Item = EdgeId>,
        children: impl IntoIterator<Item = StepId>,
    ) -> StepId {
        self.words.push(rule.index() as u32);
        // The lists are short, and `extend` would prepare for long ones.
        nodes.into_iter().for_each(|node| self.words.push(node.index() as u32));
        edges.into_iter().for_each(|edge| self.words.push(edge.index() as u32));
        children.into_iter().for_each(|step| self.words.push(step.index() as u32));
        self.ends.push(self.words.len() as u32);
        StepId::new(self.ends.len() - 1)
    }

    /// The same steps, on other nodes and edges.
    #[must_use]
    pub fn renamed(
        &self,
        grammar: &Grammar,
        node: impl Fn(NodeId) -> NodeId,
        edge: impl Fn(EdgeId) -> EdgeId,
    ) -> Self {
        let (ends, words) =
            (Vec::with_capacity(self.ends.len()), Vec::with_capacity(self.words.len()));
        let mut renamed = Self { ends, words };
        for step in self.steps().map(|id| self.step(id, grammar)) {
            renamed.push(
                step.rule(),
                step.nodes().map(&node),
                step.edges().map(&edge),
                step.children(),
            );
        }
        renamed
    }

    /// Makes room for about as many steps as a graph with this many edges takes.
    pub fn reserve(&mut self, edges: usize) {
        self.ends.reserve(2 * edges + 2);
        self.words.reserve(8 * edges + 8);
    }

    /// Keeps only the first `steps` steps.
    pub fn truncate(&mut self, steps: usize) {
        self.ends.truncate(steps);
        self.words.truncate(self.ends.last().map_or(0, |&end| end as usize));
    }

    /// Its steps, each after its children.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = StepId> + DoubleEndedIterator + use<> {
        StepId::first(self.ends.len())
    }

    /// The step that replaces the start symbol.
    pub fn root(&self) -> StepId {
        StepId::new(self.ends.len().saturating_sub(1))
    }

    /// The bytes that it holds.
    #[inline]
    pub fn memory(&self) -> usize {
        size_of::<u32>() * (self.ends.len() + self.words.len())
    }

    /// One step.
    ///
    /// # Panics
    /// If it was not made for this grammar. [`Self::verify`] tells without a panic.
    #[inline]
    pub fn step(&self, id: StepId, grammar: &Grammar) -> Step<'_> {
        self.checked_step(id, grammar)
            .expect("a step of this derivation, and a rule of this grammar")
    }

    /// A node of a step, with no need for its rule. For the hrg crates only.
    #[doc(hidden)]
    #[inline]
    pub fn node(&self, id: StepId, node: RuleNode) -> NodeId {
        NodeId::new(self.words[self.start(id) + 1 + node.index()] as usize)
    }

    /// Changes that node. For the hrg crates only.
    #[doc(hidden)]
    #[inline]
    pub fn set_node(&mut self, id: StepId, node: RuleNode, image: NodeId) {
        let at = self.start(id) + 1 + node.index();
        self.words[at] = image.index() as u32;
    }

    #[inline]
    fn start(&self, id: StepId) -> usize {
        id.index().checked_sub(1).map_or(0, |before| self.ends[before] as usize)
    }

    #[inline(always)]
    pub(crate) fn checked_step(&self, id: StepId, grammar: &Grammar) -> Option<Step<'_>> {
        let end = *self.ends.get(id.index())? as usize;
        let (&rule, words) = self.words.get(self.start(id)..end)?.split_first()?;
        let rule = ((rule as usize) < grammar.rules().len()).then(|| RuleId::new(rule as usize))?;
        let (nodes, words) = words.split_at_checked(grammar[rule].nodes().len())?;
        let (edges, children) = words.split_at_checked(grammar[rule].terminal_count())?;
        (words.len() == grammar[rule].rhs().len()).then_some(Step { rule, nodes, edges, children })
    }

    /// The steps from `top` down, each before its children, with its depth below `top`.
    pub fn preorder<'a>(
        &'a self,
        top: StepId,
        grammar: &'a Grammar,
    ) -> impl Iterator<Item = (StepId, usize)> + 'a {
        let mut pending = vec![(top, 0)];
        std::iter::from_fn(move || {
            let (id, depth) = pending.pop()?;
            pending.extend(self.step(id, grammar).children().rev().map(|child| (child, depth + 1)));
            Some((id, depth))
        })
    }
}

impl<'a> Step<'a> {
    /// The rule that is applied.
    #[inline]
    pub fn rule(&self) -> RuleId {
        self.rule
    }

    /// The input node that a node of the rule stands for.
    #[inline]
    pub fn node(&self, node: RuleNode) -> NodeId {
        NodeId::new(self.nodes[node.index()] as usize)
    }

    /// The input node for each node of the rule.
    #[inline]
    pub fn nodes(
        &self,
    ) -> impl ExactSizeIterator<Item = NodeId> + DoubleEndedIterator + Clone + use<'a> {
        self.nodes.iter().map(|&node| NodeId::new(node as usize))
    }

    /// The input edge for each terminal of the rule.
    #[inline]
    pub fn edges(
        &self,
    ) -> impl ExactSizeIterator<Item = EdgeId> + DoubleEndedIterator + Clone + use<'a> {
        self.edges.iter().map(|&edge| EdgeId::new(edge as usize))
    }

    /// The step for each nonterminal of the rule.
    #[inline]
    pub fn children(
        &self,
    ) -> impl ExactSizeIterator<Item = StepId> + DoubleEndedIterator + Clone + use<'a> {
        self.children.iter().map(|&step| StepId::new(step as usize))
    }
}
