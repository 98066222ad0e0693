//! Rules that can be applied over and over, and make nothing.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::{Grammar, Rule, RuleId, SymbolId};

impl Grammar {
    /// Among the rules that `counts`, those by which a nonterminal can derive itself and no edge or
    /// node besides. If there are any, the rules give some graph infinitely many derivations.
    ///
    /// A rule with context nodes is left out, since there may be none for it to take.
    pub fn idle_cycles(&self, counts: impl Fn(&Rule) -> bool) -> Vec<RuleId> {
        let is_idle = |rule: &Rule| {
            counts(rule) && rule.terminal_count == 0 && rule.nodes().len() == rule.lhs.nodes.len()
        };
        let idle: Vec<RuleId> = self.rules().filter(|&id| is_idle(&self[id])).collect();
        let vanishes = self.vanishing(&idle);
        let vertex = |symbol: SymbolId| NodeIndex::new(symbol.index());
        let mut leads = DiGraph::<(), RuleId>::new();
        self.symbols().for_each(|_| _ = leads.add_node(()));
        for &id in &idle {
            let symbols = self[id].rhs.iter().map(|literal| literal.symbol);
            let lasting = symbols.clone().filter(|it| !vanishes[it.index()]).count();
            // A rule leads to a symbol alone if all the others vanish.
            for symbol in symbols.filter(|it| lasting == usize::from(!vanishes[it.index()])) {
                leads.add_edge(vertex(self[id].lhs.symbol), vertex(symbol), id);
            }
        }
        let mut components = vec![0; leads.node_count()];
        for (number, members) in kosaraju_scc(&leads).into_iter().enumerate() {
            members.into_iter().for_each(|member| components[member.index()] = number);
        }
        let edges = leads.raw_edges().iter();
        let inner =
            edges.filter(|it| components[it.source().index()] == components[it.target().index()]);
        let mut rules: Vec<RuleId> = inner.map(|edge| edge.weight).collect();
        rules.dedup();
        rules
    }

    /// For each symbol, whether these rules can replace it by nothing.
    fn vanishing(&self, rules: &[RuleId]) -> Vec<bool> {
        let mut users = vec![Vec::new(); self.symbols.len()];
        let mut missing: Vec<usize> = self.rules.iter().map(|rule| rule.rhs.len()).collect();
        for &id in rules {
            self[id].rhs.iter().for_each(|literal| users[literal.symbol.index()].push(id));
        }
        let mut done: Vec<RuleId> =
            rules.iter().copied().filter(|id| missing[id.index()] == 0).collect();
        let mut vanishes = vec![false; self.symbols.len()];
        while let Some(id) = done.pop() {
            let symbol = self[id].lhs.symbol.index();
            vanishes[symbol] = true;
            for user in std::mem::take(&mut users[symbol]) {
                missing[user.index()] -= 1;
                done.extend((missing[user.index()] == 0).then_some(user));
            }
        }
        vanishes
    }
}
