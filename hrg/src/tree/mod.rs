//! What an input means, in the rules of its grammar as they were written.
//!
//! ```
//! let parser = hrg::Parser::from_text(r#"Grammar(start: "Z", hide: ["top"], rules: {
//!     "top": "Z() -> Node(x)",
//!     "node": "Node(x) -> (e(x, y) children:Node(y))*",
//! })"#)?;
//! let input = parser.read_text("e(a, c) e(a, b) e(c, d)")?;
//! let report = parser.parse(&input)?;
//! let text = report.tree().unwrap().fold(|step, children: Vec<String>| {
//!     format!("{}({})", step.node("x").unwrap().id(), children.join(" "))
//! });
//! assert_eq!(text, "a(b() c(d()))");
//! # Ok::<(), hrg::Problem>(())
//! ```

mod elements;
mod json;
mod view;

use std::fmt;
use std::sync::OnceLock;

pub use elements::{Edge, Node};
use hashbrown::HashMap;
use hrg_core::{EdgeId, FlatTree, Grammar, ItemId, ItemKind, Rule};
pub use view::{OUT_OF_DATE, View, views};

use crate::input::Input;

/// The tree of an input, or those of its pieces, with what they speak of.
pub(crate) struct Trees<'a> {
    pub flat: FlatTree,
    pub grammar: &'a Grammar,
    pub input: &'a Input,
    /// Whether it is the tree of the whole input.
    pub is_whole: bool,
    /// The step for each box, by its id.
    homes: OnceLock<HashMap<String, ItemId>>,
}

impl<'a> Trees<'a> {
    pub fn new(flat: FlatTree, grammar: &'a Grammar, input: &'a Input, is_whole: bool) -> Self {
        Self { flat, grammar, input, is_whole, homes: OnceLock::new() }
    }

    pub fn roots(&self) -> impl Iterator<Item = Step<'_>> {
        self.flat.roots().map(|item| Step(Place { trees: self, item }))
    }

    pub fn find(&self, id: &str) -> Option<Step<'_>> {
        Some(Step(Place { trees: self, item: *self.homes().get(id)? }))
    }

    fn homes(&self) -> &HashMap<String, ItemId> {
        self.homes.get_or_init(|| {
            let (graph, drawn) = (self.input.graph(), self.input.drawn());
            let nodes = graph.nodes().zip(self.flat.homes(self.grammar)).rev();
            let nodes = nodes
                .filter_map(|(node, home)| Some((Node::new(self.input, node).id().into(), home?)));
            // Where a box is an edge, it goes with the step that makes that edge.
            let edges = graph.edges().filter_map(|edge| {
                let look = hrg_core::Names::edge_look(drawn, edge).filter(|look| look.is_box)?;
                Some((look.id.to_owned(), self.flat.step_above(self.flat.item_of(edge)?)?))
            });
            nodes.chain(edges).collect()
        })
    }
}

#[derive(Clone, Copy)]
struct Place<'a> {
    trees: &'a Trees<'a>,
    item: ItemId,
}

/// One use of a rule as it was written, and with it the tree below.
#[derive(Clone, Copy)]
pub struct Step<'a>(Place<'a>);

/// One use of a named group of several literals.
#[derive(Clone, Copy)]
pub struct Group<'a>(Place<'a>);

/// What a literal or a named group stands for.
#[derive(Clone, Copy, Debug)]
pub enum Part<'a> {
    /// A nonterminal's.
    Step(Step<'a>),
    /// A terminal's.
    Edge(Edge<'a>),
    /// A named group's.
    Group(Group<'a>),
}

impl<'a> Place<'a> {
    fn at(self, item: ItemId) -> Self {
        Self { item, ..self }
    }

    fn part(self) -> Part<'a> {
        match self.trees.flat.kind(self.item) {
            ItemKind::Step(_) => Part::Step(Step(self)),
            ItemKind::Group(_) => Part::Group(Group(self)),
            ItemKind::Edge(edge) => Part::Edge(Edge::new(self.trees.input, edge)),
        }
    }

    fn parts(self) -> impl Iterator<Item = (&'a str, Part<'a>)> {
        let Trees { flat, grammar, .. } = self.trees;
        let slots = match flat.kind(self.item) {
            ItemKind::Step(rule) | ItemKind::Group(rule) => grammar[rule].shape().slots(),
            ItemKind::Edge(_) => &[],
        };
        let named =
            move |part| Some((&*slots[flat.slot(part)?.index()].name, self.at(part).part()));
        flat.parts(self.item).filter_map(named)
    }

    fn slots(self) -> impl Iterator<Item = (&'a str, bool)> {
        let Trees { flat, grammar, .. } = self.trees;
        flat.slots(self.item, grammar).map(|(_, slot)| (&*slot.name, slot.is_list))
    }

    fn list(self, name: &str) -> impl Iterator<Item = Part<'a>> {
        self.parts().filter(move |(own, _)| *own == name).map(|(_, part)| part)
    }
}

impl<'a> Step<'a> {
    fn plain(self) -> &'a Rule {
        let Trees { flat, grammar, .. } = self.0.trees;
        flat.rule(self.0.item, grammar).expect("a step has a rule")
    }

    pub(crate) fn trees(self) -> &'a Trees<'a> {
        self.0.trees
    }

    pub(crate) fn item(self) -> ItemId {
        self.0.item
    }

    /// Tells it from the other steps of its report. The numbers grow along a [walk](Self::walk).
    pub fn number(self) -> usize {
        self.0.item.index()
    }

    /// The name of its rule.
    pub fn rule(self) -> &'a str {
        self.plain().source()
    }

    /// The title of its rule, or else the name.
    pub fn title(self) -> &'a str {
        self.plain().caption()
    }

    /// Its nodes, by their names in the rule. Those that belong to one use of a repetition are
    /// reached through the parts, and so are the inner nodes of a rule that is flattened.
    pub fn nodes(self) -> impl Iterator<Item = (&'a str, Node<'a>)> {
        let Trees { flat, grammar, input, .. } = self.0.trees;
        flat.nodes(self.0.item, grammar).map(|(name, node)| (name, Node::new(input, node)))
    }

    /// The node that has this name in the rule.
    pub fn node(self, name: &str) -> Option<Node<'a>> {
        self.nodes().find(|(own, _)| *own == name).map(|(_, node)| node)
    }

    /// All its parts with their names, in the order written.
    pub fn parts(self) -> impl Iterator<Item = (&'a str, Part<'a>)> {
        self.0.parts()
    }

    /// The names that its parts can have, each with whether there can be several.
    pub fn slots(self) -> impl Iterator<Item = (&'a str, bool)> {
        self.0.slots()
    }

    /// The parts with this name.
    pub fn list(self, name: &str) -> impl Iterator<Item = Part<'a>> {
        self.0.list(name)
    }

    /// The first part with this name, unless it was left out.
    pub fn part(self, name: &str) -> Option<Part<'a>> {
        self.list(name).next()
    }

    /// The steps among its parts, and among those of its groups.
    pub fn children(self) -> impl Iterator<Item = Self> {
        self.0.trees.flat.steps(self.0.item).map(move |item| Self(self.0.at(item)))
    }

    /// The edges among its parts, and among those of its groups.
    pub fn edges(self) -> impl Iterator<Item = Edge<'a>> {
        let Trees { flat, input, .. } = self.0.trees;
        flat.edges(self.0.item).map(|edge| Edge::new(input, edge))
    }

    /// The step that it is a part of.
    pub fn parent(self) -> Option<Self> {
        Some(Self(self.0.at(self.0.trees.flat.step_above(self.0.item)?)))
    }

    fn all_parts(self) -> impl DoubleEndedIterator<Item = Part<'a>> {
        self.0.trees.flat.subtree(self.0.item).map(move |item| self.0.at(item).part())
    }

    /// It and all steps below it, each before its children.
    pub fn walk(self) -> impl DoubleEndedIterator<Item = Self> {
        self.all_parts().filter_map(Part::step)
    }

    /// The edges of all steps that it [walks](Self::walk): what to select or to fold away with it.
    pub fn all_edges(self) -> impl DoubleEndedIterator<Item = Edge<'a>> {
        self.all_parts().filter_map(Part::edge)
    }

    /// Computes a value for each step from those of its [children](Self::children), from the left
    /// and from the bottom up. It does not recurse.
    pub fn fold<T>(self, mut value: impl FnMut(Self, Vec<T>) -> T) -> T {
        // The steps that are begun, each with where its children's values begin.
        let (mut open, mut values): (Vec<(Self, usize)>, Vec<T>) = Default::default();
        for next in self.walk().map(Some).chain([None]) {
            let is_over =
                |(step, _): &mut (Self, usize)| next.is_none_or(|it| !step.holds(it.0.item));
            while let Some((step, first)) = open.pop_if(is_over) {
                let children = values.split_off(first);
                values.push(value(step, children));
            }
            open.extend(next.map(|step| (step, values.len())));
        }
        values.pop().expect("the walk begins with this step")
    }

    fn holds(self, item: ItemId) -> bool {
        let first = self.0.item.index();
        (first..first + self.0.trees.flat.subtree(self.0.item).len()).contains(&item.index())
    }

    /// The step at or below this one that stands for the box, or the node, with this id: in a flow
    /// the box's own step, and otherwise the one that makes it.
    pub fn find(self, id: &str) -> Option<Self> {
        self.0.trees.find(id).filter(|home| self.holds(home.0.item))
    }

    /// The step at or below this one that has an edge among its parts.
    pub fn find_edge(self, edge: EdgeId) -> Option<Self> {
        let flat = &self.0.trees.flat;
        let step = flat.step_above(flat.item_of(edge)?)?;
        self.holds(step).then(|| Self(self.0.at(step)))
    }
}

impl<'a> Group<'a> {
    /// All its parts with their names, in the order written.
    pub fn parts(self) -> impl Iterator<Item = (&'a str, Part<'a>)> {
        self.0.parts()
    }

    /// The names that its parts can have, each with whether there can be several.
    pub fn slots(self) -> impl Iterator<Item = (&'a str, bool)> {
        self.0.slots()
    }

    /// The parts with this name.
    pub fn list(self, name: &str) -> impl Iterator<Item = Part<'a>> {
        self.0.list(name)
    }

    /// The first part with this name, unless it was left out.
    pub fn part(self, name: &str) -> Option<Part<'a>> {
        self.list(name).next()
    }
}

impl<'a> Part<'a> {
    /// The step, if it is one.
    pub fn step(self) -> Option<Step<'a>> {
        if let Self::Step(step) = self { Some(step) } else { None }
    }

    /// The edge, if it is one.
    pub fn edge(self) -> Option<Edge<'a>> {
        if let Self::Edge(edge) = self { Some(edge) } else { None }
    }

    /// The group, if it is one.
    pub fn group(self) -> Option<Group<'a>> {
        if let Self::Group(group) = self { Some(group) } else { None }
    }
}

impl PartialEq for Step<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::addr_eq(self.0.trees, other.0.trees) && self.0.item == other.0.item
    }
}

impl fmt::Debug for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ", self.rule())?;
        f.debug_map().entries(self.nodes()).finish()
    }
}

impl fmt::Debug for Group<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.parts()).finish()
    }
}
