//! The parts of a rule as a tree shows them: their names, and which are lists.

use std::ops::Range;

use super::{Item, Times, Tree};
use crate::{RuleNode, SymbolId, id};

id! {
    /// A literal of a rule as it was written, counted from the left.
    pub(crate) LiteralId(u32)
}
id! {
    /// A pair of parentheses, or a repeated literal, in a rule as it was written.
    pub(crate) GroupId(u32)
}
id! {
    /// A name among the parts of one rule.
    pub SlotId(u32)
}

/// A right-hand side with its part names, which lowering has no use for.
#[derive(Debug)]
pub(in crate::grammar) enum Named {
    /// `set` is the name of the set that the symbol was written as.
    Literal {
        id: LiteralId,
        symbol: SymbolId,
        set: Option<String>,
    },
    Group {
        id: GroupId,
        name: Option<String>,
        times: Times,
        alternatives: Vec<Vec<Named>>,
    },
}

/// What all steps of one written rule have in common.
#[derive(Debug, Default)]
pub struct Shape {
    /// The names of the rule's nodes. `None` for one that a step does not show: it is handed down,
    /// or belongs to one use of a repetition.
    pub(crate) nodes: Vec<Option<String>>,
    pub(crate) arity: usize,
    pub(crate) slots: Vec<Slot>,
    /// For each literal its slot, and the innermost group around it.
    pub(crate) literals: Vec<(SlotId, Option<GroupId>)>,
    pub(crate) groups: Vec<GroupShape>,
    /// The nodes that belong to one use of a repetition.
    pub(crate) repeated: Vec<RuleNode>,
    /// The nodes that a step may lack, since they are mentioned only in what may be left out.
    optional: Vec<RuleNode>,
}

/// The place for the parts of a step that have one name.
#[derive(Debug)]
#[non_exhaustive]
pub struct Slot {
    /// That name.
    pub name: String,
    /// Whether it may hold several parts.
    pub is_list: bool,
    /// Whether it may hold none.
    pub is_optional: bool,
    /// The symbols of its literals, by their names as written.
    pub symbols: Vec<String>,
    /// The named group whose uses have it. With none, the step itself has it.
    pub(crate) owner: Option<GroupId>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct GroupShape {
    pub literals: Range<usize>,
    pub parent: Option<GroupId>,
    pub is_repeated: bool,
    /// Where its uses go, if each is a part of its own.
    pub slot: Option<SlotId>,
}

/// Where in a rule some items stand.
#[derive(Clone, Copy, Default)]
struct Scope<'a> {
    group: Option<GroupId>,
    owner: Option<GroupId>,
    /// The name of a group around them that is too simple to be a part of its own.
    name: Option<&'a str>,
}

impl Named {
    fn is_repeated(&self) -> bool {
        matches!(self, Self::Group { times: Times::Any | Times::Some, .. })
    }

    /// Whether it is one literal at a time, with no name inside it.
    fn is_simple(alternatives: &[Vec<Self>]) -> bool {
        alternatives.iter().all(|items| match &items[..] {
            [] | [Self::Literal { .. }] => true,
            [Self::Group { name: None, alternatives, .. }] => Self::is_simple(alternatives),
            _ => false,
        })
    }

    /// Whether every use of some items has one of the literals that `gives` a part.
    fn surely(items: &[Self], gives: &impl Fn(LiteralId, SymbolId) -> bool) -> bool {
        items.iter().any(|item| match item {
            Self::Literal { id, symbol, .. } => gives(*id, *symbol),
            Self::Group { times: Times::Optional | Times::Any, .. } => false,
            Self::Group { alternatives, .. } => {
                alternatives.iter().all(|it| Self::surely(it, gives))
            }
        })
    }

    /// The most parts, up to two, that some items give. `counts` tells how many a literal gives, and
    /// a use of a group that is a part of its own. For any other group it gives `None`.
    fn most(items: &[Self], counts: &impl Fn(&Self) -> Option<usize>) -> usize {
        let of_item = |item: &Self| {
            let once = counts(item).unwrap_or_else(|| match item {
                Self::Group { alternatives, .. } => {
                    alternatives.iter().map(|it| Self::most(it, counts)).max().unwrap_or(0)
                }
                Self::Literal { .. } => 0,
            });
            if item.is_repeated() { 2 * once } else { once }
        };
        items.iter().map(of_item).sum::<usize>().min(2)
    }
}

/// For each symbol, what hidden rules may put in its place.
pub(in crate::grammar) struct Hidden {
    /// Several parts.
    is_wide: Vec<bool>,
    /// No part at all.
    is_void: Vec<bool>,
}

impl Hidden {
    pub fn new<'a>(rules: impl Iterator<Item = &'a Tree> + Clone, symbols: usize) -> Self {
        let mut is_void = vec![false; symbols];
        while let Some(tree) = rules.clone().find(|tree| {
            let gives = |_, symbol: SymbolId| !is_void[symbol.index()];
            !is_void[tree.lhs.symbol.index()] && !Named::surely(&tree.named, &gives)
        }) {
            is_void[tree.lhs.symbol.index()] = true;
        }
        Self { is_wide: wide_symbols(rules, symbols), is_void }
    }
}

/// For each symbol, whether a hidden rule may put several parts in its place.
fn wide_symbols<'a>(hidden: impl Iterator<Item = &'a Tree> + Clone, symbols: usize) -> Vec<bool> {
    let mut is_wide = vec![false; symbols];
    loop {
        let counts = |item: &Named| match item {
            Named::Literal { symbol, .. } => Some(1 + usize::from(is_wide[symbol.index()])),
            Named::Group { name, alternatives, .. } => {
                (name.is_some() && !Named::is_simple(alternatives)).then_some(1)
            }
        };
        let narrow = hidden.clone().filter(|tree| !is_wide[tree.lhs.symbol.index()]);
        let wider: Vec<&Tree> = narrow.filter(|it| Named::most(&it.named, &counts) > 1).collect();
        if wider.is_empty() {
            return is_wide;
        }
        wider.into_iter().for_each(|tree| is_wide[tree.lhs.symbol.index()] = true);
    }
}

impl Shape {
    /// The slots of its steps, and of their named groups.
    pub fn slots(&self) -> &[Slot] {
        &self.slots
    }

    /// The slots that a step has itself.
    pub fn own_slots(&self) -> Vec<SlotId> {
        self.slots_of(None)
    }

    /// For each named group whose uses go into a slot, the slots of such a use.
    pub fn groups_in(&self, slot: SlotId) -> impl Iterator<Item = Vec<SlotId>> {
        let groups = GroupId::first(self.groups.len()).zip(&self.groups);
        groups.filter(move |(_, it)| it.slot == Some(slot)).map(|(id, _)| self.slots_of(Some(id)))
    }

    fn slots_of(&self, owner: Option<GroupId>) -> Vec<SlotId> {
        SlotId::first(self.slots.len()).filter(|it| self.slots[it.index()].owner == owner).collect()
    }

    /// The names of the nodes that a step shows, each with whether a step may lack it.
    pub fn shown_nodes(&self) -> impl Iterator<Item = (&str, bool)> {
        let names = RuleNode::first(self.nodes.len()).zip(&self.nodes);
        names.filter_map(|(node, name)| Some((name.as_deref()?, self.optional.contains(&node))))
    }

    /// Whether the rule has a `*` or a `+`.
    pub fn has_repetition(&self) -> bool {
        self.groups.iter().any(|group| group.is_repeated)
    }

    pub(in crate::grammar) fn new<'a>(
        tree: &'a Tree,
        is_flattened: bool,
        Hidden { is_wide, is_void }: &Hidden,
        symbol_name: &impl Fn(SymbolId) -> &'a str,
    ) -> Self {
        let mut shape = Self { arity: tree.lhs.nodes.len(), ..Self::default() };
        shape.add(&tree.named, Scope::default(), symbol_name);
        for slot in SlotId::first(shape.slots.len()) {
            let owner = shape.slots[slot.index()].owner;
            let counts = |item: &Named| match *item {
                Named::Literal { id, symbol, .. } if shape.literals[id.index()].0 == slot => {
                    Some(1 + usize::from(is_wide[symbol.index()]))
                }
                Named::Literal { .. } => Some(0),
                Named::Group { id, .. } => {
                    shape.groups[id.index()].slot.map(|own| usize::from(own == slot))
                }
            };
            let mut scopes = Vec::new();
            inside(owner, &tree.named, &mut scopes);
            let is_list = scopes.iter().any(|items| Named::most(items, &counts) > 1);
            let gives = |id: LiteralId, symbol: SymbolId| {
                let holds =
                    |it: &GroupShape| it.slot == Some(slot) && it.literals.contains(&id.index());
                let is_in_slot =
                    shape.literals[id.index()].0 == slot || shape.groups.iter().any(holds);
                is_in_slot && !is_void[symbol.index()]
            };
            let is_optional = !scopes.iter().all(|items| Named::surely(items, &gives));
            shape.slots[slot.index()].is_optional = is_optional;
            shape.slots[slot.index()].is_list = is_list || is_flattened && owner.is_none();
        }
        let outer: Vec<_> = tree.lhs.nodes.iter().chain(&tree.context).copied().collect();
        repeated_nodes(&tree.rhs, &outer, &mut shape.repeated);
        let names = RuleNode::first(tree.nodes.len()).zip(&tree.nodes).map(|(id, node)| {
            // The steps that are made one have inner nodes of their own.
            let is_own = !is_flattened || id.index() < shape.arity;
            let is_shown = is_own && node.handed.is_none() && !shape.repeated.contains(&id);
            is_shown.then(|| node.name.clone())
        });
        shape.nodes = names.collect();
        let is_optional = |node: &RuleNode| !outer.contains(node) && !surely_has(&tree.rhs, *node);
        shape.optional = RuleNode::first(tree.nodes.len()).filter(is_optional).collect();
        shape
    }

    fn add<'a>(
        &mut self,
        items: &'a [Named],
        scope: Scope<'a>,
        symbol_name: &impl Fn(SymbolId) -> &'a str,
    ) {
        for item in items {
            match item {
                Named::Literal { symbol, set, .. } => {
                    let name = scope.name.or(set.as_deref()).unwrap_or(symbol_name(*symbol));
                    let slot = self.slot(name, scope.owner);
                    self.literals.push((slot, scope.group));
                    self.slots[slot.index()].symbols.push(symbol_name(*symbol).to_owned());
                }
                Named::Group { id, name, alternatives, .. } => {
                    let is_part = name.is_some() && !Named::is_simple(alternatives);
                    let slot =
                        name.as_ref().filter(|_| is_part).map(|it| self.slot(it, scope.owner));
                    let inner = Scope {
                        group: Some(*id),
                        owner: if is_part { Some(*id) } else { scope.owner },
                        name: name.as_deref().or(scope.name).filter(|_| !is_part),
                    };
                    let first = self.literals.len();
                    alternatives.iter().for_each(|items| self.add(items, inner, symbol_name));
                    let (literals, is_repeated) = (first..self.literals.len(), item.is_repeated());
                    self.groups.resize(self.groups.len().max(id.index() + 1), Default::default());
                    self.groups[id.index()] =
                        GroupShape { literals, parent: scope.group, is_repeated, slot };
                }
            }
        }
    }

    fn slot(&mut self, name: &str, owner: Option<GroupId>) -> SlotId {
        let known = self.slots.iter().position(|slot| slot.name == name && slot.owner == owner);
        SlotId::new(known.unwrap_or_else(|| {
            let (name, symbols) = (name.to_owned(), Vec::new());
            self.slots.push(Slot { name, is_list: false, is_optional: false, symbols, owner });
            self.slots.len() - 1
        }))
    }
}

/// Finds the alternatives of a group, or with none takes the whole right-hand side.
fn inside<'a>(group: Option<GroupId>, items: &'a [Named], found: &mut Vec<&'a [Named]>) {
    if group.is_none() {
        return found.push(items);
    }
    for item in items {
        match item {
            Named::Group { id, alternatives, .. } if Some(*id) == group => {
                found.extend(alternatives.iter().map(Vec::as_slice));
            }
            Named::Group { alternatives, .. } => {
                alternatives.iter().for_each(|items| inside(group, items, found));
            }
            Named::Literal { .. } => {}
        }
    }
}

/// Whether every use of some items mentions a node.
fn surely_has(items: &[Item], node: RuleNode) -> bool {
    items.iter().any(|item| match item {
        Item::Group(group) if matches!(group.times, Times::Optional | Times::Any) => false,
        Item::Group(group) => group.alternatives.iter().all(|it| surely_has(it, node)),
        _ => item.nodes().contains(&node),
    })
}

/// Finds the nodes that are mentioned only inside one repetition, and are none of the `outer` ones.
fn repeated_nodes(items: &[Item], outer: &[RuleNode], found: &mut Vec<RuleNode>) {
    for (at, item) in items.iter().enumerate() {
        let Item::Group(group) = item else { continue };
        let others = items[..at].iter().chain(&items[at + 1..]).flat_map(Item::nodes);
        let mut outer: Vec<RuleNode> = outer.iter().copied().chain(others).collect();
        outer.sort_unstable();
        outer.dedup();
        match group.times {
            Times::Any | Times::Some => {
                found.extend(item.nodes().into_iter().filter(|node| !outer.contains(node)));
            }
            _ => group.alternatives.iter().for_each(|it| repeated_nodes(it, &outer, found)),
        }
    }
}
