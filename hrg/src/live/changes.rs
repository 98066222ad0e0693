//! Steps that keep their ids from one tree to the next.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use serde::Serialize;

use crate::input::OwnId;
use crate::tree::{Edge, Node, Step};

/// The id of a step, which lasts as long as each tree applies its rule to the same nodes and
/// edges. It is never used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct StepKey(u64);

/// A step of the tree, with the ids of its children in their place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct LiveStep<E = OwnId> {
    /// Its id.
    pub id: StepKey,
    /// The name of its rule, as that was written.
    pub rule: String,
    /// The input node for each node of the rule. A port is `BOX.PORT`.
    pub nodes: BTreeMap<String, String>,
    /// The edges among its parts, in the order written.
    pub edges: Vec<E>,
    /// The steps among its parts, in the order written.
    pub children: Vec<StepKey>,
}

/// How a tree differs from an earlier one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Changes<E = OwnId> {
    /// The step at the top.
    pub root: StepKey,
    /// The steps that are new or have other children, each after those of its children.
    pub changed: Vec<LiveStep<E>>,
    /// The steps that are gone.
    pub removed: Vec<StepKey>,
}

/// What makes a step the same one: all but its children.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Identity {
    rule: String,
    nodes: BTreeMap<String, String>,
    edges: Vec<OwnId>,
}

/// The last tree. A step with no edge can occur several times, so its occurrences are numbered.
#[derive(Default)]
pub(super) struct Steps {
    known: HashMap<(Identity, usize), (StepKey, Vec<StepKey>)>,
    next: u64,
}

impl Steps {
    pub fn advance(&mut self, root: Step<'_>) -> Changes {
        let mut before = std::mem::take(&mut self.known);
        let (mut changed, mut occurrences) = (Vec::new(), HashMap::new());
        let root = root.fold(|step, children| {
            let identity = Identity::of(step);
            let earlier = occurrences.entry(identity.clone());
            let key = (identity, *earlier.and_modify(|count| *count += 1).or_default());
            let old = before.remove(&key);
            let id = old.as_ref().map_or(StepKey(self.next), |old| old.0);
            self.next += u64::from(old.is_none());
            if old.is_none_or(|old| old.1 != children) {
                let Identity { rule, nodes, edges } = key.0.clone();
                changed.push(LiveStep { id, rule, nodes, edges, children: children.clone() });
            }
            self.known.insert(key, (id, children));
            id
        });
        let mut removed: Vec<_> = before.into_values().map(|(id, _)| id).collect();
        removed.sort_unstable();
        Changes { root, changed, removed }
    }
}

impl Identity {
    fn of(step: Step<'_>) -> Self {
        Self {
            rule: step.rule().to_owned(),
            nodes: step.nodes().map(|(name, node)| (name.to_owned(), name_of(node))).collect(),
            edges: step.edges().map(Edge::id).collect(),
        }
    }
}

fn name_of(node: Node<'_>) -> String {
    node.port().map_or_else(|| node.id().into(), |port| format!("{}.{port}", node.id()))
}
