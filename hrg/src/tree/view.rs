//! What the types that are [generated](crate::Parser::rust_types) for a grammar stand on.

use hrg_core::ItemKind;

use super::{Edge, Group, Part, Step};

/// Why a generated method finds no part where the grammar promises one.
#[doc(hidden)]
pub const OUT_OF_DATE: &str = "these types were generated from another grammar than the tree's";

/// A typed view of some parts of a tree.
pub trait View<'a>: Sized {
    /// The view of a part, if that is of this type.
    fn of(part: Part<'a>) -> Option<Self>;
}

impl<'a> View<'a> for Edge<'a> {
    fn of(part: Part<'a>) -> Option<Self> {
        part.edge()
    }
}

impl<'a> Step<'a> {
    /// It as one of the types that are generated for its grammar, if it is of that type.
    pub fn view<T: View<'a>>(self) -> Option<T> {
        T::of(Part::Step(self))
    }
}

impl<'a> Part<'a> {
    /// The step, if it is one of this rule.
    pub fn step_of(self, rule: &str) -> Option<Step<'a>> {
        self.step().filter(|step| step.rule() == rule)
    }

    /// The group, if it is the one of this rule whose first slot has this number.
    #[doc(hidden)]
    pub fn group_of(self, rule: &str, first_slot: usize) -> Option<Group<'a>> {
        let Group(place) = self.group()?;
        let (flat, grammar) = (&place.trees.flat, place.trees.grammar);
        let ItemKind::Group(own) = flat.kind(place.item) else { return None };
        let (slot, _) = flat.slots(place.item, grammar).next()?;
        (grammar[own].source() == rule && slot.index() == first_slot).then_some(Group(place))
    }
}

/// The views of some parts. It panics at one of another type, rather than leave that out.
#[doc(hidden)]
pub fn views<'a, T: View<'a>>(parts: impl Iterator<Item = Part<'a>>) -> impl Iterator<Item = T> {
    parts.map(|part| T::of(part).expect(OUT_OF_DATE))
}
