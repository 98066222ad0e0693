//! Steps that keep their ids from one derivation to the next.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use hrg_core::{Derivation, Grammar, RuleId};
use serde::Serialize;

use crate::input::{Input, OwnId};

/// The id of a step, which lasts as long as each derivation applies its rule to the same nodes and
/// edges. It is never used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct StepKey(u64);

/// One use of a rule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct LiveStep<E = OwnId> {
    /// Its id.
    pub id: StepKey,
    /// The name of its rule.
    pub rule: String,
    /// The name of the rule as it was written, if shorthand has made this one of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub source: Option<String>,
    /// The input node for each node of the rule.
    pub nodes: BTreeMap<String, String>,
    /// The input edge for each terminal, in the rule's order.
    pub edges: Vec<E>,
    /// The step for each nonterminal, in the rule's order.
    pub children: Vec<StepKey>,
}

/// How a derivation differs from an earlier one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Changes<E = OwnId> {
    /// The step that replaces the start symbol.
    pub root: StepKey,
    /// The steps that are new or have other children, each after those of its children.
    pub changed: Vec<LiveStep<E>>,
    /// The steps that are gone.
    pub removed: Vec<StepKey>,
}

/// What makes a step the same one: all but its children.
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    rule: RuleId,
    nodes: Vec<String>,
    edges: Vec<OwnId>,
    /// A step with no edge can occur several times.
    occurrence: usize,
}

/// The last derivation.
#[derive(Default)]
pub(super) struct Steps {
    known: HashMap<Identity, (StepKey, Vec<StepKey>)>,
    next: u64,
}

impl Steps {
    pub fn advance(
        &mut self,
        derivation: &Derivation,
        grammar: &Grammar,
        input: &Input,
    ) -> Changes {
        let mut before = std::mem::take(&mut self.known);
        let (mut keys, mut changed) = (Vec::<StepKey>::new(), Vec::new());
        let mut occurrences = HashMap::new();
        for step in derivation.steps().map(|id| derivation.step(id, grammar)) {
            let nodes: Vec<_> = step.nodes().map(|node| input.node_id(node).into_owned()).collect();
            let edges: Vec<_> = step.edges().map(|edge| input.edge_id(edge)).collect();
            let earlier = occurrences.entry((step.rule(), nodes.clone(), edges.clone()));
            let occurrence = *earlier.and_modify(|count| *count += 1).or_default();
            let identity = Identity { rule: step.rule(), nodes, edges, occurrence };
            let children: Vec<_> = step.children().map(|child| keys[child.index()]).collect();
            let old = before.remove(&identity);
            let id = old.as_ref().map_or(StepKey(self.next), |old| old.0);
            self.next += u64::from(old.is_none());
            if old.is_none_or(|old| old.1 != children) {
                changed.push(identity.step(id, children.clone(), grammar));
            }
            keys.push(id);
            self.known.insert(identity, (id, children));
        }
        let mut removed: Vec<_> = before.into_values().map(|(id, _)| id).collect();
        removed.sort_unstable();
        Changes { root: keys[derivation.root().index()], changed, removed }
    }
}

impl Identity {
    fn step(&self, id: StepKey, children: Vec<StepKey>, grammar: &Grammar) -> LiveStep {
        let rule = &grammar[self.rule];
        let names = rule.nodes().map(|node| rule.node_name(node).to_owned());
        LiveStep {
            id,
            rule: rule.name().to_owned(),
            source: (rule.source() != rule.name()).then(|| rule.source().to_owned()),
            nodes: names.zip(self.nodes.iter().cloned()).collect(),
            edges: self.edges.clone(),
            children,
        }
    }
}
