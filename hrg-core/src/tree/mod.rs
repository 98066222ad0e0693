//! A derivation in the rules as they were written, with named parts and lists.

mod build;
mod flows;
mod order;
mod unroll;

use std::ops::Range;

pub use flows::FlowBox;
pub use order::{Canonical, Order, compare_names};

use crate::grammar::GroupId;
use crate::{EdgeId, Grammar, NodeId, Rule, RuleId, Slot, SlotId, SymbolId, id};

id! {
    /// A step, a use of a named group or an edge in a [`FlatTree`].
    pub ItemId(u32)
}

/// What an item is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    /// A use of a written rule, given by one of the plain rules that stand for it.
    Step(RuleId),
    /// A use of a named group of several literals, in such a rule.
    Group(RuleId),
    /// An edge of the graph.
    Edge(EdgeId),
}

#[derive(Clone, Debug)]
struct Item {
    kind: ItemKind,
    group: Option<GroupId>,
    /// Its parent, and its slot there.
    place: Option<(ItemId, SlotId)>,
    /// The first item that is not below it.
    end: ItemId,
    /// Where its nodes begin.
    nodes: u32,
}

/// One tree or several, with each item before its parts. So a loop walks it, and one that runs
/// backwards folds it.
#[derive(Clone, Debug, Default)]
pub struct FlatTree {
    items: Vec<Item>,
    /// For each step, the input node for each node of its written rule.
    nodes: Vec<Option<NodeId>>,
    /// For each input node the step that makes it, and for each input edge its item.
    makers: Vec<Option<ItemId>>,
    edges: Vec<Option<ItemId>>,
}

impl FlatTree {
    /// All its items.
    pub fn items(&self) -> impl ExactSizeIterator<Item = ItemId> + DoubleEndedIterator + use<> {
        ItemId::first(self.items.len())
    }

    /// An item and all below it, each before its parts.
    pub fn subtree(
        &self,
        item: ItemId,
    ) -> impl ExactSizeIterator<Item = ItemId> + DoubleEndedIterator + Clone + use<> {
        (item.index()..self.items[item.index()].end.index()).map(ItemId::new)
    }

    /// The step at the top of each tree.
    pub fn roots(&self) -> impl Iterator<Item = ItemId> + Clone + '_ {
        self.siblings(0..self.items.len())
    }

    /// The items directly below one, in the order in which their literals are written.
    pub fn parts(&self, item: ItemId) -> impl Iterator<Item = ItemId> + Clone + '_ {
        self.siblings(item.index() + 1..self.items[item.index()].end.index())
    }

    fn siblings(&self, range: Range<usize>) -> impl Iterator<Item = ItemId> + Clone + '_ {
        let within = move |item: ItemId| Some(item).filter(|item| item.index() < range.end);
        let first = within(ItemId::new(range.start));
        std::iter::successors(first, move |item| within(self.items[item.index()].end))
    }

    /// The steps and edges directly below an item, with those of its groups.
    pub fn literals(&self, item: ItemId) -> impl Iterator<Item = ItemId> + Clone + '_ {
        let (mut next, end) = (item.index() + 1, self.items[item.index()].end.index());
        std::iter::from_fn(move || {
            next = (next..end).find(|&at| !matches!(self.items[at].kind, ItemKind::Group(_)))?;
            let literal = ItemId::new(next);
            next = self.items[next].end.index();
            Some(literal)
        })
    }

    /// The steps directly below an item, with those of its groups.
    pub fn steps(&self, item: ItemId) -> impl Iterator<Item = ItemId> + Clone + '_ {
        self.literals(item).filter(|&part| self.edge(part).is_none())
    }

    /// The edges directly below an item, with those of its groups.
    pub fn edges(&self, item: ItemId) -> impl Iterator<Item = EdgeId> + Clone + '_ {
        self.literals(item).filter_map(|part| self.edge(part))
    }

    /// What an item is.
    pub fn kind(&self, item: ItemId) -> ItemKind {
        self.items[item.index()].kind
    }

    /// The edge, if an item is one.
    pub fn edge(&self, item: ItemId) -> Option<EdgeId> {
        if let ItemKind::Edge(edge) = self.kind(item) { Some(edge) } else { None }
    }

    /// The rule, if an item is a step.
    pub fn rule<'g>(&self, item: ItemId, grammar: &'g Grammar) -> Option<&'g Rule> {
        if let ItemKind::Step(rule) = self.kind(item) { Some(&grammar[rule]) } else { None }
    }

    /// The step or the group that an item is a part of.
    pub fn parent(&self, item: ItemId) -> Option<ItemId> {
        Some(self.items[item.index()].place?.0)
    }

    /// The step that an item is a part of, itself or in a group.
    pub fn step_above(&self, item: ItemId) -> Option<ItemId> {
        let mut above = std::iter::successors(self.parent(item), |&it| self.parent(it));
        above.find(|&it| matches!(self.kind(it), ItemKind::Step(_)))
    }

    /// The slot of its parent that an item is in.
    pub fn slot(&self, item: ItemId) -> Option<SlotId> {
        Some(self.items[item.index()].place?.1)
    }

    /// The slots of a step or a group, in the order written.
    pub fn slots<'g>(
        &self,
        item: ItemId,
        grammar: &'g Grammar,
    ) -> impl Iterator<Item = (SlotId, &'g Slot)> + Clone + use<'g> {
        let Item { kind, group, .. } = self.items[item.index()];
        let slots = match kind {
            ItemKind::Step(rule) | ItemKind::Group(rule) => grammar[rule].shape().slots(),
            ItemKind::Edge(_) => &[],
        };
        SlotId::first(slots.len()).zip(slots).filter(move |(_, slot)| slot.owner == group)
    }

    /// The nodes of a step, by their names in its rule. Those of the left-hand side come first.
    pub fn nodes<'a>(
        &'a self,
        step: ItemId,
        grammar: &'a Grammar,
    ) -> impl Iterator<Item = (&'a str, NodeId)> + Clone + 'a {
        let names = self.rule(step, grammar).map_or(&[][..], |rule| &rule.shape().nodes);
        let images = &self.nodes[self.items[step.index()].nodes as usize..];
        names.iter().zip(images).filter_map(|(name, image)| Some((name.as_deref()?, (*image)?)))
    }

    /// The symbol that a step replaces, and the nodes that were written in its parentheses.
    pub fn lhs<'a>(
        &'a self,
        step: ItemId,
        grammar: &'a Grammar,
    ) -> Option<(SymbolId, impl Iterator<Item = NodeId> + Clone + 'a)> {
        let rule = self.rule(step, grammar)?;
        let nodes = self.nodes(step, grammar).take(rule.shape().arity).map(|(_, node)| node);
        Some((rule.lhs().symbol, nodes))
    }

    /// The item of an edge, if it is in one of the trees.
    pub fn item_of(&self, edge: EdgeId) -> Option<ItemId> {
        *self.edges.get(edge.index())?
    }

    /// For each node, the step that stands for it.
    ///
    /// That is the innermost of the steps that have this node alone and the nonterminal of the
    /// outermost such step: in a flow, the box's own step and not the loop that begins with it.
    /// A node that has no step to itself goes with the step that makes it.
    pub fn homes(&self, grammar: &Grammar) -> Vec<Option<ItemId>> {
        let mut owns: Vec<Option<(ItemId, &str)>> = vec![None; self.makers.len()];
        for step in self.items() {
            let Some((symbol, mut nodes)) = self.lhs(step, grammar) else { continue };
            let (Some(node), None) = (nodes.next(), nodes.next()) else { continue };
            let (own, symbol) = (&mut owns[node.index()], grammar[symbol].source());
            let is_inside = |outer: ItemId| step < self.items[outer.index()].end;
            if own.is_none_or(|(outer, known)| known == symbol && is_inside(outer)) {
                *own = Some((step, symbol));
            }
        }
        owns.iter().zip(&self.makers).map(|(own, &maker)| own.map(|it| it.0).or(maker)).collect()
    }

    /// For each node, the step that makes it.
    pub fn makers(&self) -> &[Option<ItemId>] {
        &self.makers
    }
}
