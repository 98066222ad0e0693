//! What a grammar demands of a graph besides a derivation: paths, degrees and counts.
//!
//! Rules say how a graph is put together, and so can only tell where that gets stuck. A condition
//! speaks of the whole graph, and finds every place that breaks it.

mod check;
mod digraph;
mod dominators;

use serde::{Deserialize, Serialize};

use crate::{Budget, Fault, Grammar, Graph, Limit, Rejection, id};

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
    /// are a *handle* (Esparza and Silva, *Circuits, Handles, Bridges and Nets*).
    Unpaired {
        split: Vec<String>,
        join: Vec<String>,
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
            Self::Unpaired { split, join, along } => (vec![split, join], along.as_mut()),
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

impl Grammar {
    /// Whether a member must meet conditions, besides having a derivation.
    pub fn has_conditions(&self) -> bool {
        self.conditions.iter().any(|condition| !condition.is_explanation)
    }

    /// The name of a condition or an explanation.
    pub fn condition_name(&self, condition: ConditionId) -> &str {
        &self.conditions[condition.index()].name
    }

    /// Each place at which a graph breaks a condition. It is a member if there is none, and the
    /// rules derive it.
    pub fn broken_conditions(
        &self,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Vec<Rejection>, Limit> {
        check::faults(self, graph, false, budget)
    }

    /// Whether a graph breaks a condition in a way that no added edge or mark mends.
    pub fn breaks_condition_for_good(&self, graph: &Graph) -> bool {
        let lasts = |rejection: &Rejection| {
            let Fault::Condition { condition, found } = rejection.fault else { return false };
            match &self.conditions[condition.index()].demand {
                Demand::Acyclic { .. } => true,
                Demand::Leaving { unless, .. } | Demand::Entering { unless, .. }
                    if !unless.is_empty() =>
                {
                    false
                }
                demand => demand.bounds().is_some_and(|(_, most)| found > most),
            }
        };
        self.broken_conditions(graph, &mut Budget::unlimited())
            .is_ok_and(|all| all.iter().any(lasts))
    }

    /// The same as [`Self::broken_conditions`] for the conditions and the explanations, of a graph
    /// that is known to be no member.
    pub fn explanations(
        &self,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Vec<Rejection>, Limit> {
        check::faults(self, graph, true, budget)
    }
}
