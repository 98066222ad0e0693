//! Derives a graph from the derivation of an earlier version, as an incremental LR parser does.
//!
//! The chart parses only a window around the edits. What lies above the window is one edge to it,
//! and so is each untouched subtree below. If no window has a derivation nothing is proven: another
//! derivation may group the edges otherwise.

mod change;
mod damage;
mod excerpt;
mod improve;
mod missing;

use hrg_core::{Budget, Derivation, Grammar, Graph, Limit, PlainBuilder, StepId, Unbuilt};

use crate::derived::{copied, name};
use crate::forest::ChartParser;
use change::Change;
use damage::Damage;
use excerpt::{Excerpt, FOREIGN, Part, context_name, subtree_name};
pub use missing::Completer;

/// A grammar in which each nonterminal also derives one edge, which stands for a subtree, and makes
/// a member together with another, which stands for its context.
#[derive(Debug)]
pub struct Repairer {
    grammar: Grammar,
    chart: ChartParser,
}

/// A graph, and the derivation of an earlier version of it.
#[derive(Clone, Copy)]
struct Version<'a> {
    grammar: &'a Grammar,
    graph: &'a Graph,
    earlier: &'a Derivation,
    change: &'a Change,
}

impl Repairer {
    /// Under a grammar with context nodes it can only [improve](Self::improve).
    pub fn new(grammar: &Grammar) -> Result<Self, Unbuilt> {
        // The rules keep their numbers, and their nodes their order.
        let mut builder = PlainBuilder::default();
        for rule in grammar.rules().map(|id| &grammar[id]) {
            let nodes = rule.nodes().skip(rule.lhs().nodes.len()).map(|node| node.index());
            builder.contextual_rule(
                (copied(rule.lhs()), (-improve::cost(rule)).exp()),
                (nodes, rule.context_nodes().len()),
                rule.rhs().iter().map(copied),
            );
        }
        let [all, window] = ["all", "window"].map(|name| (name.to_owned(), Vec::new()));
        builder.rule(all, [], [window.clone()]);
        builder.rule(window.clone(), [], [window.clone(), (FOREIGN.to_owned(), vec![0])]);
        for symbol in grammar.symbols().filter(|&it| !grammar.is_terminal(it)) {
            let [own, subtree, context] = [name, subtree_name, context_name]
                .map(|name| (name(symbol), (0..grammar[symbol].arity()).collect()));
            builder.rule(own.clone(), [], [subtree]);
            builder.rule(window.clone(), [], [context, own]);
        }
        let grammar = builder.build("all")?;
        Ok(Self { chart: ChartParser::new(&grammar), grammar })
    }

    /// A derivation that verifies. Nodes with the same name are taken for the same.
    pub fn repair(
        &self,
        grammar: &Grammar,
        (old, earlier): (&Graph, &Derivation),
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Option<Derivation>, Limit> {
        let change = &Change::new(old, graph);
        let (version, damage) =
            (Version { grammar, graph, earlier, change }, Damage::new(grammar, earlier, change));
        let verified = |whole: Derivation| whole.verify(grammar, graph).is_ok().then_some(whole);
        if damage.is_none() {
            return Ok(version.splice(&[]).and_then(verified));
        }
        for window in damage.windows() {
            let Some(excerpt) = Excerpt::new(version, window) else { break };
            if let Some(steps) = self.chart.derive(&self.grammar, excerpt.graph(), budget)? {
                let patch = Patch { grammar: &self.grammar, excerpt, steps };
                return Ok(version.splice(&[patch]).and_then(verified));
            }
        }
        Ok(None)
    }
}

/// The derivation of an excerpt, by the repairer's grammar.
struct Patch<'a> {
    grammar: &'a Grammar,
    excerpt: Excerpt,
    steps: Derivation,
}

impl Version<'_> {
    /// The earlier derivation with the new numbers, and with each patch in the place of its window.
    /// They come in the order of their tops.
    fn splice(self, mut patches: &[Patch<'_>]) -> Option<Derivation> {
        let Self { grammar, earlier, change, .. } = self;
        let mut is_opened = vec![false; earlier.steps().len()];
        let opened = patches.iter().flat_map(|patch| &patch.excerpt.window.opened);
        opened.for_each(|id| is_opened[id.index()] = true);
        let (mut whole, mut copies) = (Derivation::default(), Vec::with_capacity(is_opened.len()));
        whole.reserve(self.graph.edge_count());
        for id in earlier.steps() {
            let step = earlier.step(id, grammar);
            let copy = (!is_opened[id.index()]).then(|| {
                whole.push(
                    step.rule(),
                    step.nodes().filter_map(|node| change.nodes[node.index()]),
                    step.edges().filter_map(|edge| change.edges[edge.index()]),
                    step.children().filter_map(|child| copies[child.index()]),
                )
            });
            copies.push(copy);
            if let [patch, rest @ ..] = patches
                && patch.excerpt.window.top == id
            {
                patches = rest;
                copies[id.index()] = Some(patch.append(&mut whole, &copies)?);
            }
        }
        Some(whole)
    }
}

impl Patch<'_> {
    /// Gives the step at its top. `copies` tells where the subtrees that it keeps are in `whole`.
    fn append(&self, whole: &mut Derivation, copies: &[Option<StepId>]) -> Option<StepId> {
        let mut made: Vec<StepId> = Vec::new();
        for step in self.steps.steps().map(|id| self.steps.step(id, self.grammar)) {
            let parts = step.edges().map(|edge| self.excerpt.parts[edge.index()]);
            let mut children = step.children().map(|child| made[child.index()]);
            made.push(match parts.clone().next() {
                Some(Part::Context) => return children.next(),
                Some(Part::Subtree(top)) => copies[top.index()]?,
                _ => {
                    let nodes = step.nodes().map(|node| self.excerpt.nodes[node.index()]);
                    whole.push(step.rule(), nodes, parts.filter_map(Part::edge), children)
                }
            });
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::descent::Descent;

    /// The derivation of the second graph, if a repair with about this much work finds one.
    fn repaired(rules: &str, texts: [&str; 2], work: usize) -> Option<Derivation> {
        let (grammar, mut budget) = (crate::derived::rules(rules), Budget::unlimited());
        let [old, new]: [Graph; 2] = texts.map(|text| text.parse().unwrap());
        let mut descent = Descent::new(&grammar, &old, &mut budget).unwrap().unwrap();
        let earlier = descent.derive(&mut budget).unwrap().unwrap();
        let repairer = Repairer::new(&grammar).unwrap();
        let repair = |it: &mut Budget| repairer.repair(&grammar, (&old, &earlier), &new, it);
        budget.within(work, repair).unwrap().flatten()
    }

    fn path(edges: usize) -> String {
        (0..edges).map(|at| format!("e({at}, {}) ", at + 1)).collect()
    }

    #[test]
    fn a_member_is_derived_and_nothing_else() {
        let rules = "Z() -> G(x, y); G(x, y) -> e(x, y); G(x, y) -> G(x, z) G(z, y);
            G(x, y) -> G(x, y) G(x, y)";
        let old = path(30);
        let steps = |new: &str| {
            let new = old.replace("e(7, 8)", new);
            Some(repaired(rules, [&old, &new], usize::MAX)?.steps().len())
        };
        let members = ["e(7, 8)", "e(7, 8) e(7, 8)", "e(7, x) e(x, 8)"];
        assert_eq!(members.map(steps), [60, 62, 62].map(Some));
        for wrong in ["", "e(8, 7)", "e(7, 8) e(7, x)", "e(7, 8) x", "f(7, 8)"] {
            assert_eq!(steps(wrong), None, "{wrong}");
        }
    }

    #[test]
    fn the_work_does_not_grow_with_the_depth_of_the_edit() {
        let rules = "Z() -> P(x, y); P(x, y) -> e(x, y); P(x, y) -> e(x, z) P(z, y)";
        let old = path(20_000);
        let new = old.replace("e(15000, 15001)", "e(15000, x) e(x, 15001)");
        assert!(repaired(rules, [&old, &new], 5000).is_some());
    }

    #[test]
    fn a_list_at_an_edited_node_is_grouped_anew() {
        let rules = "Z() -> P(x, y) end(y); P(x, y) -> e(x, y); P(x, y) -> e(x, z) P(z, y)";
        let texts = ["e(a, b) e(b, c) e(c, d) end(d)", "e(a, b) e(b, c) e(c, d) e(d, z) end(z)"];
        assert!(repaired(rules, texts, 5000).is_some());
    }

    #[test]
    fn lines_bare_nodes_and_parts_that_hang_on_nothing_are_derived() {
        let rules = "Z() -> ; Z() -> x Z(); Z() -> c(x) T(x) Z(); T(x) -> ; T(x) -> e(x, y) T(y)";
        let old = "c(a) e(b, a) | e(a, b) lone";
        let with = |added| repaired(rules, [old, &format!("{old} {added}")], usize::MAX);
        for added in ["", "e(c, b) | e(b, c)", "other", "c(p) e(p, q)"] {
            assert!(with(added).is_some(), "{added}");
        }
        assert_eq!(with("e(c, b)"), None);
    }
}
