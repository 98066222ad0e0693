//! From a derivation to its tree.

use smallvec::SmallVec;

use super::unroll::{Entry, Unroller, Value};
use super::{Canonical, FlatTree, Item, ItemId, ItemKind, Order};
use crate::grammar::{GroupId, Shape};
use crate::{Derivation, Grammar, Names, RuleId, RuleNode, SlotId, StepId};

/// A use of a written rule whose entries are being placed.
struct Frame {
    rule: RuleId,
    /// How many entries are waiting that are not its own.
    others: usize,
    /// The step that takes its parts. That is an outer one if it is hidden or flattened.
    owner: ItemId,
    /// If it is hidden, the slot of `owner` that it stands in.
    slot: Option<SlotId>,
    /// The uses of its named groups that are open, from the outside in.
    open: SmallVec<[(GroupId, ItemId); 2]>,
}

struct Builder<'a> {
    tree: FlatTree,
    grammar: &'a Grammar,
    unroller: Unroller<'a>,
    frames: Vec<Frame>,
    /// The entries of all frames, the next one last.
    waiting: Vec<Entry>,
}

impl FlatTree {
    /// The tree of a derivation of this graph or diagram.
    pub fn of(derivation: &Derivation, grammar: &Grammar, input: &dyn Names) -> Self {
        let root = derivation.steps().next_back();
        Self::new(derivation, root, grammar, &Canonical::of(input).order(grammar, input))
    }

    /// The trees of some steps of a derivation: of its root, or of pieces that have none in common.
    pub fn new(
        derivation: &Derivation,
        tops: impl IntoIterator<Item = StepId>,
        grammar: &Grammar,
        order: &Order,
    ) -> Self {
        let (makers, edges) = (vec![None; order.nodes.len()], vec![None; order.edges.len()]);
        let mut builder = Builder {
            tree: Self { makers, edges, ..Self::default() },
            grammar,
            unroller: Unroller::new(derivation, grammar, order),
            frames: Vec::new(),
            waiting: Vec::new(),
        };
        for top in tops {
            builder.enter(top, None);
            builder.drain();
        }
        let mut tree = builder.tree;
        for at in (0..tree.items.len()).rev() {
            if let Item { place: Some((parent, _)), end, .. } = tree.items[at] {
                let parent = &mut tree.items[parent.index()];
                parent.end = parent.end.max(end);
            }
        }
        tree
    }

    fn push(
        &mut self,
        kind: ItemKind,
        group: Option<GroupId>,
        place: Option<(ItemId, SlotId)>,
    ) -> ItemId {
        let (end, nodes) = (ItemId::new(self.items.len() + 1), self.nodes.len() as u32);
        self.items.push(Item { kind, group, place, end, nodes });
        ItemId::new(self.items.len() - 1)
    }
}

impl Builder<'_> {
    /// Begins the use of a written rule.
    fn enter(&mut self, top: StepId, place: Option<(ItemId, SlotId)>) {
        let grammar = self.grammar;
        let mut main = self.unroller.unroll(top);
        let mut passed = Vec::new();
        // A tree has one step at its top, so that is hidden only if one step takes its place.
        while let (None, true, &[Entry { value: Value::Step(only), .. }]) =
            (place, grammar[main.rule()].is_hidden(), &self.unroller.entries[..])
        {
            passed.append(&mut self.unroller.steps);
            main = self.unroller.unroll(only);
        }
        let rule = &grammar[main.rule()];
        let is_alike = |outer| {
            self.tree.rule(outer, grammar).is_some_and(|it| std::ptr::eq(it.shape(), rule.shape()))
        };
        let (owner, slot) = match place {
            Some((outer, slot)) if rule.is_hidden() => (outer, Some(slot)),
            Some((outer, _)) if rule.is_flattened() && is_alike(outer) => (outer, None),
            _ => (self.push_step(main.rule(), place), None),
        };
        let is_step = |&it: &ItemId| self.tree.rule(it, grammar).is_some();
        let maker = Some(owner).filter(is_step).or_else(|| self.tree.step_above(owner));
        for step in self.unroller.steps.iter().chain(&passed) {
            for node in grammar[step.rule()].inner_nodes() {
                self.tree.makers[step.node(node).index()] = maker;
            }
        }
        let (others, open) = (self.waiting.len(), SmallVec::new());
        self.frames.push(Frame { rule: main.rule(), others, owner, slot, open });
        self.waiting.extend(self.unroller.entries.iter().rev());
    }

    fn push_step(&mut self, rule: RuleId, place: Option<(ItemId, SlotId)>) -> ItemId {
        let item = self.tree.push(ItemKind::Step(rule), None, place);
        let names = &self.grammar[rule].shape().nodes;
        for (node, name) in RuleNode::first(names.len()).zip(names) {
            let steps =
                &self.unroller.steps[..if name.is_some() { self.unroller.steps.len() } else { 0 }];
            let image =
                steps.iter().find_map(|it| Some(it.node(self.grammar[it.rule()].image(node)?)));
            self.tree.nodes.push(image);
        }
        item
    }

    fn drain(&mut self) {
        while let Some(frame) = self.frames.last_mut() {
            let is_waiting = self.waiting.len() > frame.others;
            let Some(entry) = self.waiting.pop_if(|_| is_waiting) else {
                self.frames.pop();
                continue;
            };
            let place = frame.place(entry, self.grammar[frame.rule].shape(), &mut self.tree);
            if self.waiting.len() == frame.others {
                self.frames.pop();
            }
            match entry.value {
                Value::Step(step) => self.enter(step, Some(place)),
                Value::Edge(edge) => {
                    let item = self.tree.push(ItemKind::Edge(edge), None, Some(place));
                    self.tree.edges[edge.index()] = Some(item);
                }
            }
        }
    }
}

impl Frame {
    /// Where an entry goes. It closes and opens uses of named groups to that end.
    fn place(&mut self, entry: Entry, shape: &Shape, tree: &mut FlatTree) -> (ItemId, SlotId) {
        let (slot, innermost) = shape.literals[entry.literal.index()];
        let around = std::iter::successors(innermost, |group| shape.groups[group.index()].parent);
        let around: SmallVec<[GroupId; 4]> = around.collect();
        let (mut depth, mut is_new) = (0, false);
        for &group in around.iter().rev() {
            is_new |= entry.begins == Some(group);
            let Some(slot) = shape.groups[group.index()].slot else { continue };
            if is_new || self.open.get(depth).is_none_or(|open| open.0 != group) {
                self.open.truncate(depth);
                let place = self.innermost(slot);
                let item = tree.push(ItemKind::Group(self.rule), Some(group), Some(place));
                self.open.push((group, item));
            }
            depth += 1;
        }
        self.open.truncate(depth);
        self.innermost(slot)
    }

    fn innermost(&self, slot: SlotId) -> (ItemId, SlotId) {
        match self.open.last() {
            Some(&(_, group)) => (group, slot),
            None => (self.owner, self.slot.unwrap_or(slot)),
        }
    }
}
