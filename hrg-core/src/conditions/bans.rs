//! The conditions that one more arrow can break for good.

use super::{Demand, Force};
use crate::{End, Grammar, SymbolId};

/// What no member has, whatever else it has.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Ban {
    /// A cycle of edges with these terminals.
    Cycle(Vec<SymbolId>),
    /// A node with too many arrows.
    Crowd {
        /// The node has one of these marks. `None` is for any node.
        at: Option<Vec<SymbolId>>,
        /// The terminals of the arrows.
        along: Vec<SymbolId>,
        /// Which of their ends is at the node.
        end: End,
        /// How many are allowed.
        most: usize,
    },
}

impl Grammar {
    /// What follows from those of its conditions that have no guard and no exception.
    pub fn bans(&self) -> Vec<Ban> {
        let symbols = |names: &Vec<String>| names.iter().filter_map(|it| self.symbol(it)).collect();
        let arrows =
            |along: &Option<_>| along.as_ref().map_or_else(|| self.terminals().collect(), symbols);
        let ban = |demand: &Demand| match demand {
            Demand::Acyclic { along } => Some(Ban::Cycle(arrows(along))),
            Demand::Leaving { at, unless, along, most, .. }
            | Demand::Entering { at, unless, along, most, .. }
                if unless.is_empty() =>
            {
                let end =
                    if matches!(demand, Demand::Leaving { .. }) { End::Tail } else { End::Head };
                Some(Ban::Crowd {
                    at: at.as_ref().map(symbols),
                    along: arrows(along),
                    end,
                    most: (*most)?,
                })
            }
            _ => None,
        };
        let conditions = self.conditions.iter().filter(|it| it.is_on_graph(Force::Rejects));
        conditions.filter_map(|it| ban(&it.demand)).collect()
    }
}
