//! The smallest derivation of each symbol.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Grammar, Graph, GraphBuilder, NodeId, RuleId, SymbolId};

impl Grammar {
    /// The graph of a nonterminal's smallest derivation, unless that has over about `most`
    /// edges. Its first nodes are the nonterminal's own. All are named after the rules' nodes, and a
    /// context node is a node of its own. Conditions play no part.
    pub fn smallest_graph(&self, symbol: SymbolId, most: u64) -> Option<Graph> {
        // An edge counts for far more than a node, and a node for far more than a step.
        const EDGE: u64 = 1024;
        let cost = |id: RuleId| {
            1 + 32 * self[id].inner_nodes().len() as u64 + EDGE * self[id].terminal_count as u64
        };
        let smallest = self.cheapest_derivations(&cost);
        smallest[symbol.index()].filter(|&(size, rule)| size / EDGE <= most && rule.is_some())?;
        let (mut builder, mut names) = (GraphBuilder::new(), hashbrown::HashSet::new());
        let mut pending = vec![(symbol, Vec::<NodeId>::new())];
        while let Some((symbol, mut nodes)) = pending.pop() {
            let Some(rule) = smallest[symbol.index()]?.1.map(|id| &self[id]) else {
                builder.edge(self[symbol].name(), &nodes);
                continue;
            };
            for name in rule.nodes().skip(nodes.len()).map(|node| rule.node_name(node)) {
                let numbered = (2..).map(|number| format!("{name}{number}"));
                let mut choices = std::iter::once(name.to_owned()).chain(numbered);
                nodes.push(builder.node(&choices.find(|it| names.insert(it.clone()))?));
            }
            let literals = rule.rhs.iter().rev();
            pending.extend(
                literals
                    .map(|it| (it.symbol, it.nodes.iter().map(|at| nodes[at.index()]).collect())),
            );
        }
        Some(builder.finish())
    }

    /// For each symbol, the number of steps and edges in its smallest derivation and the rule that
    /// starts it; `None` if no derivation of it ends. Knuth's generalisation of Dijkstra's algorithm.
    #[doc(hidden)]
    pub fn smallest_derivations(&self) -> Vec<Option<(u64, Option<RuleId>)>> {
        self.cheapest_derivations(&|_| 1)
    }

    /// Each symbol's smallest derivation, if a step counts for the `cost` of its rule, at least 1.
    pub(super) fn cheapest_derivations(
        &self,
        cost: &dyn Fn(RuleId) -> u64,
    ) -> Vec<Option<(u64, Option<RuleId>)>> {
        let mut smallest = vec![None; self.symbols.len()];
        let mut users = vec![Vec::new(); self.symbols.len()];
        let mut waiting: Vec<(usize, u64)> =
            self.rules().map(|rule| (self[rule].rhs.len(), cost(rule))).collect();
        let mut ready: BinaryHeap<_> =
            self.terminals().map(|symbol| Reverse((1, symbol, None))).collect();
        for id in self.rules() {
            self[id].rhs.iter().for_each(|literal| users[literal.symbol.index()].push(id));
            if self[id].rhs.is_empty() {
                ready.push(Reverse((cost(id), self[id].lhs.symbol, Some(id))));
            }
        }
        while let Some(Reverse((size, symbol, rule))) = ready.pop() {
            if smallest[symbol.index()].is_some() {
                continue;
            }
            smallest[symbol.index()] = Some((size, rule));
            for &user in &users[symbol.index()] {
                let (missing, sum) = &mut waiting[user.index()];
                (*missing, *sum) = (*missing - 1, sum.saturating_add(size));
                if *missing == 0 {
                    ready.push(Reverse((*sum, self[user].lhs.symbol, Some(user))));
                }
            }
        }
        smallest
    }
}
