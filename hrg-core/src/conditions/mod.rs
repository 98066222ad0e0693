//! What a grammar demands of a graph besides a derivation: paths, degrees, counts and texts.
//!
//! Rules say how a graph is put together, and so can only tell where that gets stuck. A condition
//! speaks of the whole graph, and finds every place that breaks it.

mod bans;
mod check;
mod demand;
mod digraph;
mod dominators;
mod handles;
mod loops;
mod marks;
mod soundness;
mod sources;
mod texts;
mod traits;

pub use bans::Ban;
use check::Check;
pub use demand::ConditionId;
pub(crate) use demand::{Condition, Demand, Force};
pub(crate) use soundness::Flaw;
pub use sources::roots;
pub(crate) use traits::Trait;

use crate::{Budget, EdgeId, Fault, Grammar, Graph, Limit, Names, Reading, Rejection};

/// What is found in an input besides the verdict on its graph.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Review {
    /// Each place at which a drawing breaks a condition on its texts, shapes or classes.
    pub faults: Vec<Rejection>,
    /// Each place at which it breaks one of the grammar's `warnings`.
    pub warnings: Vec<Rejection>,
}

impl Grammar {
    /// Whether a member must meet conditions, besides having a derivation. Ports count as such,
    /// since they are checked in the same way.
    pub fn has_conditions(&self) -> bool {
        self.reading() == Reading::Ports
            || self.conditions.iter().any(|it| it.is_on_graph(Force::Rejects))
    }

    /// Whether a diagram must meet conditions that its graph cannot tell about.
    pub fn has_conditions_on_drawings(&self) -> bool {
        self.conditions.iter().any(|it| it.force == Force::Rejects && it.needs_drawing)
    }

    /// Its conditions, explanations and warnings.
    pub fn conditions(&self) -> impl ExactSizeIterator<Item = ConditionId> + use<> {
        ConditionId::first(self.conditions.len())
    }

    /// The name of a condition, an explanation or a warning.
    pub fn condition_name(&self, condition: ConditionId) -> &str {
        &self.conditions[condition.index()].name
    }

    /// Whether a condition is one of its `warnings`.
    pub fn only_warns(&self, condition: ConditionId) -> bool {
        self.conditions[condition.index()].force == Force::Warns
    }

    /// The same grammar without the conditions that have these names. Every id stays as it is.
    #[must_use]
    pub fn waiving(&self, is_waived: impl Fn(&str) -> bool) -> Self {
        let mut grammar = self.clone();
        let waived = grammar
            .conditions
            .iter_mut()
            .filter(|it| it.force == Force::Rejects && is_waived(&it.name));
        waived.for_each(|condition| condition.force = Force::Waived);
        grammar
    }

    /// Whether one of these conditions demands that a diagram's starts lead to all its boxes.
    pub fn demands_paths_from_starts(&self, is_meant: impl Fn(&str) -> bool) -> bool {
        let starts = &self.labels().starts.label;
        self.conditions.iter().filter(|it| is_meant(&it.name)).any(|condition| {
            matches!(condition.demand.unguarded(), Demand::Reached { from, .. } if from.contains(starts))
        })
    }

    /// Each place at which a graph breaks a condition. It is a member if there is none, and the
    /// rules derive it.
    pub fn broken_conditions(
        &self,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Vec<Rejection>, Limit> {
        let mut faults = self.port_faults(graph, budget)?;
        faults.extend(self.faults(graph, budget, |it, _| it.is_on_graph(Force::Rejects))?);
        Ok(faults)
    }

    /// Each place at which a graph breaks a condition and, if there is any, an explanation.
    pub fn explained_conditions(
        &self,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Vec<Rejection>, Limit> {
        let mut faults = self.port_faults(graph, budget)?;
        faults.extend(self.faults(graph, budget, |it, is_broken| {
            it.is_on_graph(Force::Rejects) || is_broken && it.is_on_graph(Force::Explains)
        })?);
        Ok(faults)
    }

    /// Each place at which a graph breaks an explanation. It is for a graph that meets the
    /// conditions, and is known to be no member.
    pub fn explanations(
        &self,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Vec<Rejection>, Limit> {
        self.faults(graph, budget, |it, _| it.is_on_graph(Force::Explains))
    }

    /// Whether a graph breaks a condition in a way that no added edge or mark mends.
    pub fn breaks_condition_for_good(&self, graph: &Graph) -> bool {
        let lasts = |rejection: &Rejection| {
            let Fault::Condition { condition, found } = rejection.fault else {
                return matches!(
                    rejection.fault,
                    Fault::CrowdedPort { .. } | Fault::WrongWire { .. }
                );
            };
            match &self.conditions[condition.index()].demand {
                Demand::Acyclic { .. } => true,
                Demand::When(..) | Demand::Unless(..) => false,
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

    /// Checks the conditions that need the drawing, and if `warns` the warnings too. `input` is a
    /// diagram, or a graph, which has no traits and no texts.
    pub fn review(
        &self,
        input: &dyn Names,
        warns: bool,
        budget: &mut Budget,
    ) -> Result<Review, Limit> {
        let rejects = |it: &Condition, _| it.force == Force::Rejects && it.needs_drawing;
        let doubts = |it: &Condition, _| it.force == Force::Warns && warns;
        if !self.conditions.iter().any(|it| rejects(it, false) || doubts(it, false)) {
            return Ok(Review::default());
        }
        let has_traits = input.reading().is_some() && !self.traits.is_empty();
        let extended = has_traits.then(|| traits::with_traits(input, &self.traits));
        let (graph, originals) =
            extended.as_ref().map_or((input.graph(), &[][..]), |(graph, edges)| (graph, edges));
        let original = |edge: EdgeId| {
            let added = edge.index().checked_sub(input.graph().edge_count());
            added.map_or(Some(edge), |at| originals[at])
        };
        let boxes = self.without_ports(graph, &original);
        let mut check = Check::new(self, boxes.as_ref().unwrap_or(graph), input, originals, budget);
        Ok(Review { faults: check.all(rejects)?, warnings: check.all(doubts)? })
    }

    fn faults(
        &self,
        graph: &Graph,
        budget: &mut Budget,
        is_due: impl Fn(&Condition, bool) -> bool,
    ) -> Result<Vec<Rejection>, Limit> {
        if !self.conditions.iter().any(|it| is_due(it, false)) {
            return Ok(Vec::new());
        }
        let boxes = self.without_ports(graph, &Some);
        Check::new(self, boxes.as_ref().unwrap_or(graph), graph, &[], budget).all(is_due)
    }
}
