//! What a grammar demands of a graph besides a derivation: paths, degrees and counts.
//!
//! Rules say how a graph is put together, and so can only tell where that gets stuck. A condition
//! speaks of the whole graph, and finds every place that breaks it.

mod check;
mod demand;
mod digraph;
mod dominators;
mod handles;
mod loops;
mod marks;

use check::Explain;
pub use demand::ConditionId;
pub(crate) use demand::{Condition, Demand};

use crate::{Budget, Fault, Grammar, Graph, Limit, Rejection};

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
        check::faults(self, graph, Explain::Never, budget)
    }

    /// The same with the explanations, if there is any such place.
    pub fn explained_conditions(
        &self,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Vec<Rejection>, Limit> {
        check::faults(self, graph, Explain::IfBroken, budget)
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

    /// The same as [`Self::broken_conditions`] for the explanations, of a graph that meets the
    /// conditions and is known to be no member.
    pub fn explanations(
        &self,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Vec<Rejection>, Limit> {
        check::faults(self, graph, Explain::Only, budget)
    }
}
