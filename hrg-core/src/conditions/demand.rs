//! Conditions as data.

use serde::{Deserialize, Serialize};

use crate::id;

id! {
    /// A condition or an explanation of a [`Grammar`].
    #[derive(Serialize, Deserialize)]
    pub ConditionId(u32)
}

/// An entry of a grammar's `conditions:` or `explanations:`.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    pub name: String,
    pub demand: Demand,
    /// Whether it only tells why the rules reject a graph.
    pub is_explanation: bool,
}

/// Labels *mark* the first nodes of their edges. `along` are the labels of the arrows, by default
/// all that have two nodes or more.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum Demand {
    /// The graph has so many edges with these labels.
    Count {
        of: Vec<String>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        least: Option<usize>,
        #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
        most: Option<usize>,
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
            Self::Count { of, .. } => (vec![of], None),
            Self::Leaving { at, unless, along, .. } | Self::Entering { at, unless, along, .. } => {
                (at.iter_mut().chain([unless]).collect(), along.as_mut())
            }
            Self::Reached { from: marks, along }
            | Self::Reaching { to: marks, along }
            | Self::OneEntry { from: marks, along } => (vec![marks], along.as_mut()),
            Self::Acyclic { along } => (Vec::new(), along.as_mut()),
            Self::Unpaired { split, join, from, to, along } => {
                (vec![split, join, from, to], along.as_mut())
            }
            Self::Sealed { join, from, to, along } => (vec![join, from, to], along.as_mut()),
            Self::Resplit { join: a, from: b, along }
            | Self::Rejoined { split: a, to: b, along } => (vec![a, b], along.as_mut()),
        }
    }

    /// Its `least` and `most`, if it is of a kind that counts.
    pub fn bounds(&self) -> Option<(usize, usize)> {
        match *self {
            Self::Count { least, most, .. }
            | Self::Leaving { least, most, .. }
            | Self::Entering { least, most, .. } => {
                Some((least.unwrap_or(0), most.unwrap_or(usize::MAX)))
            }
            _ => None,
        }
    }
}
