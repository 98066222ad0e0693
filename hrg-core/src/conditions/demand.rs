//! Conditions as data.

use serde::{Deserialize, Serialize};

use super::Flaw;
use crate::id;

id! {
    /// A condition, an explanation or a warning of a [`Grammar`](crate::Grammar).
    #[derive(Serialize, Deserialize)]
    pub ConditionId(u32)
}

/// An entry of a grammar's `conditions:`, `explanations:` or `warnings:`.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    pub name: String,
    pub demand: Demand,
    pub force: Force,
    /// Whether it looks at texts or traits, which a graph does not have.
    pub needs_drawing: bool,
}

/// What follows if a condition is broken. Conditions are checked in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Force {
    Rejects,
    /// It only tells why a graph is rejected.
    Explains,
    Warns,
    Waived,
}

impl Condition {
    pub fn is_on_graph(&self, force: Force) -> bool {
        self.force == force && !self.needs_drawing
    }
}

/// Labels *mark* the first nodes of their edges. `along` are the labels of the arrows, by default
/// all that have two nodes or more.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum Demand {
    /// The other demand, of a graph that has an edge with one of these labels.
    When(Vec<String>, Box<Demand>),
    /// The other demand, of a graph that has no edge with any of these labels.
    Unless(Vec<String>, Box<Demand>),
    /// The graph has so many edges with these labels.
    Count {
        of: Vec<String>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        least: Option<usize>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        most: Option<usize>,
    },
    /// Each node has an edge to itself alone, and one that is marked `alone` has just that one.
    Marked {
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        alone: Vec<String>,
    },
    /// So many arrows leave each node.
    Leaving {
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        at: Option<Vec<String>>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        unless: Vec<String>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        along: Option<Vec<String>>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        least: Option<usize>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        most: Option<usize>,
    },
    /// So many arrows enter each node.
    Entering {
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        at: Option<Vec<String>>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        unless: Vec<String>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        along: Option<Vec<String>>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        least: Option<usize>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        most: Option<usize>,
    },
    /// A path leads to each node from a marked one.
    Reached {
        from: Vec<String>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        along: Option<Vec<String>>,
    },
    /// A path leads from each node to a marked one.
    Reaching {
        to: Vec<String>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        along: Option<Vec<String>>,
    },
    /// The arrows hold all nodes together.
    Connected {
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        along: Option<Vec<String>>,
    },
    /// In each piece, paths begin at one node, or else only at nodes marked `at` or `unless`.
    Rooted {
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        at: Vec<String>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        unless: Vec<String>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        along: Option<Vec<String>>,
    },
    /// No two arrows that leave one node have the same text.
    Distinct {
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        at: Option<Vec<String>>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        along: Option<Vec<String>>,
    },
    /// No box looks as if a slip in an id had made it.
    Spelled {
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        along: Option<Vec<String>>,
    },
    /// There is no cycle.
    Acyclic {
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        along: Option<Vec<String>>,
    },
    /// The paths from the marked nodes enter each loop at one node: the graph is reducible.
    OneEntry {
        from: Vec<String>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        along: Option<Vec<String>>,
    },
    /// No two paths that part at a `split` first meet again at a `join`. In a Petri net such paths
    /// are a *handle* (Esparza and Silva, *Circuits, Handles, Bridges and Nets*). A path that comes
    /// to a `to` may go on at a `from`, as in a *short-circuited* workflow net.
    Unpaired {
        split: Vec<String>,
        join: Vec<String>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        from: Vec<String>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        to: Vec<String>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        along: Option<Vec<String>>,
    },
    /// Each cycle through a `join` passes the node at which the paths to it from the marked nodes part.
    Resplit {
        join: Vec<String>,
        from: Vec<String>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        along: Option<Vec<String>>,
    },
    /// Each cycle through a `split` passes the node at which the paths from it to the marked nodes meet.
    Rejoined {
        split: Vec<String>,
        to: Vec<String>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        along: Option<Vec<String>>,
    },
    /// In a loop, no path to a `to` leaves those that lead to a `join`, once they have parted.
    Sealed {
        join: Vec<String>,
        from: Vec<String>,
        to: Vec<String>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        along: Option<Vec<String>>,
    },
    /// No run of the token game has this flaw. A node that is not marked `and`, `or` or `stop` takes
    /// one token and gives one.
    Sound {
        against: Flaw,
        from: Vec<String>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        and: Vec<String>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        or: Vec<String>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        stop: Vec<String>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        along: Option<Vec<String>>,
    },
}

/// An optional field that is written without `Some`.
mod bare {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<T: Serialize, S: Serializer>(
        field: &Option<T>,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        match field {
            Some(value) => value.serialize(out),
            None => out.serialize_none(),
        }
    }

    pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        field: D,
    ) -> Result<Option<T>, D::Error> {
        T::deserialize(field).map(Some)
    }
}

impl Demand {
    /// Its lists of marks, and its `along`.
    pub fn labels_mut(&mut self) -> (Vec<&mut Vec<String>>, Option<&mut Vec<String>>) {
        match self {
            Self::When(guard, inner) | Self::Unless(guard, inner) => {
                let (mut marks, along) = inner.labels_mut();
                marks.push(guard);
                (marks, along)
            }
            Self::Rooted { at, unless, along } => (vec![at, unless], along.as_mut()),
            Self::Distinct { at, along } => (at.iter_mut().collect(), along.as_mut()),
            Self::Count { of: marks, .. } | Self::Marked { alone: marks } => (vec![marks], None),
            Self::Leaving { at, unless, along, .. } | Self::Entering { at, unless, along, .. } => {
                (at.iter_mut().chain([unless]).collect(), along.as_mut())
            }
            Self::Reached { from: marks, along }
            | Self::Reaching { to: marks, along }
            | Self::OneEntry { from: marks, along } => (vec![marks], along.as_mut()),
            Self::Acyclic { along } | Self::Connected { along } | Self::Spelled { along } => {
                (Vec::new(), along.as_mut())
            }
            Self::Unpaired { split, join, from, to, along } => {
                (vec![split, join, from, to], along.as_mut())
            }
            Self::Sealed { join, from, to, along } => (vec![join, from, to], along.as_mut()),
            Self::Sound { from, and, or, stop, along, .. } => {
                (vec![from, and, or, stop], along.as_mut())
            }
            Self::Resplit { join: a, from: b, along }
            | Self::Rejoined { split: a, to: b, along } => (vec![a, b], along.as_mut()),
        }
    }

    /// What is demanded, where it applies.
    pub fn unguarded(&self) -> &Self {
        let mut demand = self;
        while let Self::When(_, inner) | Self::Unless(_, inner) = demand {
            demand = inner;
        }
        demand
    }

    /// Its `least` and `most`, if it is of a kind that counts.
    pub fn bounds(&self) -> Option<(usize, usize)> {
        match *self.unguarded() {
            Self::Count { least, most, .. }
            | Self::Leaving { least, most, .. }
            | Self::Entering { least, most, .. } => {
                Some((least.unwrap_or(0), most.unwrap_or(usize::MAX)))
            }
            _ => None,
        }
    }
}
