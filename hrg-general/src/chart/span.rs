//! What a chart holds, and what it is a chart of.

use hrg_core::{NodeId, SymbolId, id};
use smallvec::SmallVec;

use crate::bits::Bits;
use crate::form::Form;
use crate::productions::ProductionId;

id! {
    pub(crate) SpanId(u32)
}

/// What a span knows of one of its attached nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Slot {
    Node(NodeId),
    /// It gives the node no edge, so any node will do.
    Loose,
    /// It gives the node only edges that are not in the form.
    Foreign,
}

impl Slot {
    pub fn node(self) -> Option<NodeId> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }
}

pub(crate) type Slots = SmallVec<[Slot; 6]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub symbol: SymbolId,
    pub slots: Slots,
    /// Its edges; then, for each node that has a `bit`, whether the span makes it.
    pub covered: Bits,
    /// How many nodes it makes and gives no edge.
    pub isolated: usize,
}

/// How a span came about.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    Edge(usize),
    /// An edge that is not in the form.
    Foreign,
    Step {
        production: ProductionId,
        slots: Slots,
        children: SmallVec<[SpanId; 4]>,
    },
}

/// What the form is to the graphs that are sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    /// All that a symbol derives. Its boundary is never made.
    Whole,
    /// A part of a member, which may have more edges at the boundary and away from the form.
    Part,
}

/// A form, with the other way of each undirected edge.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Subject {
    pub form: Form,
    pub other_ways: Vec<(usize, [NodeId; 2])>,
}

impl From<Form> for Subject {
    fn from(form: Form) -> Self {
        Self { form, other_ways: Vec::new() }
    }
}
