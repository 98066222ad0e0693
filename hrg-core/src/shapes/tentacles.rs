//! How many edges of each kind the members of a grammar have, in all and at each node.
//!
//! A node gets all its tentacles from the rule that makes it and from the derivations below.

use super::{Interval, Ranges, Shapes, TentacleId};
use crate::{Budget, Grammar, RuleId, RuleNode, SymbolId};

/// What is known of a rule's inner node in every member.
#[derive(Clone, Debug)]
pub struct Profile {
    /// The rule.
    pub rule: RuleId,
    /// Its node.
    pub node: RuleNode,
    /// How many it has of each tentacle.
    pub counts: Vec<Interval>,
    /// Whether it can have no edge at all.
    pub can_be_isolated: bool,
}

impl Profile {
    /// Whether the node can have this tentacle.
    pub fn can(&self, tentacle: TentacleId) -> bool {
        self.counts[tentacle.index()].most > 0
    }

    /// The tentacles that the node always has.
    pub fn must(&self) -> impl Iterator<Item = TentacleId> + '_ {
        TentacleId::first(self.counts.len())
            .filter(|tentacle| self.counts[tentacle.index()].least > 0)
    }
}

/// The bounds that hold of every member. It has none if the grammar is too large, or has context
/// nodes, which get tentacles from anywhere.
#[derive(Debug, Default)]
pub struct Tentacles {
    /// One for each inner node of each rule.
    pub profiles: Vec<Profile>,
    /// The terminals whose number of edges is bounded, from above or from below.
    pub edges: Vec<(SymbolId, Interval)>,
}

impl Tentacles {
    /// The most cells that one pass over the rules may add up.
    const MOST_WORK: usize = 10_000_000;

    pub(super) fn new(grammar: &Grammar, shapes: &Shapes) -> Option<Self> {
        let terminals = Vec::from_iter(grammar.terminals());
        let width = 1 + shapes.tentacle_count().max(terminals.len());
        let rows = grammar.rules().map(|id| &grammar[id]).map(|rule| {
            rule.nodes().len() + rule.rhs().iter().map(|it| it.nodes.len()).sum::<usize>().max(1)
        });
        (!grammar.is_contextual() && width.checked_mul(rows.sum())? <= Self::MOST_WORK)
            .then_some(())?;
        let column = |rule: RuleId, at: usize, position| match position {
            Some(position) => Some(1 + shapes.tentacle(shapes.of(rule, at), position).index()),
            None => Some(1 + terminals.binary_search(&grammar[rule].rhs()[at].symbol).ok()?),
        };
        let ranges = Ranges::new(grammar, width, column, &mut Budget::unlimited()).ok()?;
        let mut profiles = Vec::new();
        for rule in grammar.rules() {
            for node in grammar[rule].inner_nodes() {
                let row = &ranges.of_rule(rule)?[(1 + node.index()) * width..];
                let counts = row[1..=shapes.tentacle_count()].to_vec();
                profiles.push(Profile { rule, node, counts, can_be_isolated: row[0].least == 0 });
            }
        }
        let edges = terminals.iter().copied().zip(ranges.of_symbol(grammar.start())?[1..].to_vec());
        let edges = edges.filter(|(_, count)| count.least > 0 || count.most < Interval::MANY);
        Some(Self { profiles, edges: edges.collect() })
    }

    /// The profile of a rule's inner node.
    pub fn profile(&self, rule: RuleId, node: RuleNode) -> Option<&Profile> {
        let at = self.profiles.binary_search_by_key(&(rule, node), |own| (own.rule, own.node));
        Some(&self.profiles[at.ok()?])
    }
}
