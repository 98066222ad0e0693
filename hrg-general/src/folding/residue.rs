//! What is left when the pieces cannot all be joined, as a graph and a grammar for the chart parser.
//!
//! The grammar has a terminal for each label of a folded edge, and a rule for each of its facts.

use std::collections::BTreeMap;

use hrg_core::{
    Budget, Derivation, EdgeId, Grammar, Graph, GraphBuilder, Limit, NodeId, PlainBuilder,
    PlainLiteral, StepId, Unbuilt,
};
use itertools::Itertools;

use super::atoms::{Atom, AtomId, Atoms};
use super::automaton::Automaton;
use super::logic::{Fact, Literal, Part, Template, Term};
use crate::derived::name;
use crate::forest::ChartParser;

/// What a rule of the residue's grammar stands for.
#[derive(Clone, Copy)]
enum Source {
    Production(usize),
    Fact(u16),
}

pub struct Residue {
    grammar: Grammar,
    sources: Vec<Source>,
    graph: Graph,
    /// For each edge of the graph.
    pub atoms: Vec<AtomId>,
}

fn literal(literal: &Literal) -> PlainLiteral {
    (name(literal.symbol), literal.terms().iter().map(|term| term.number()).collect())
}

/// How many tentacles an edge with these facts has, and how many more for nodes that it hides.
fn tentacles(facts: &[Fact]) -> (usize, usize) {
    (facts[0].nodes().len(), facts.iter().map(|fact| fact.hidden.len()).max().unwrap_or(0))
}

/// Adds the rule by which the top of a fact derives an edge with this label, and the hole.
fn add_fact(rules: &mut PlainBuilder, label: &str, fact: Fact, (shown, hidden): (usize, usize)) {
    let variables = fact.hidden_variables().iter().map(Term::variable).collect_vec();
    let node = |term| variables.iter().position(|&at| at == term).map(|at| Term::node(shown + at));
    let Fact { top, hole, .. } = fact.map(|term| node(term).unwrap_or(term));
    let edge = (label.to_owned(), (0..shown + hidden).map(|at| Term::node(at).number()).collect());
    rules.rule(literal(&top), [], [edge].into_iter().chain(hole.iter().map(literal)));
}

impl Residue {
    pub fn new(
        left: Vec<AtomId>,
        (atoms, automaton): (&Atoms<'_>, &Automaton),
        (grammar, input): (&Grammar, &Graph),
    ) -> Result<Self, Unbuilt> {
        let (terminals, mut graph) = (grammar.terminals_of(input), GraphBuilder::new());
        let (mut nodes, mut labels) = (vec![None; input.node_count()], BTreeMap::new());
        let node = |graph: &mut GraphBuilder, nodes: &mut [Option<NodeId>], node: NodeId| {
            *nodes[node.index()].get_or_insert_with(|| graph.unnamed_node())
        };
        for &atom in &left {
            if let Atom::Edge(edge) = atoms.get(atom) {
                // A label that is no terminal gets a name that no rule has.
                let label = terminals[input.label(edge).index()].map(name).unwrap_or_default();
                input.ways(edge).flatten().for_each(|&at| _ = node(&mut graph, &mut nodes, at));
                graph.copy_edge(&label, (input, edge), |at| nodes[at.index()].unwrap_or(at));
            } else {
                let (facts, fresh) = (atoms.facts(atom, automaton), format!("q{}", labels.len()));
                let attached = atoms.tentacles(atom, automaton, input);
                let mut attached =
                    attached.map(|(at, _)| node(&mut graph, &mut nodes, at)).collect_vec();
                attached.extend((0..tentacles(facts).1).map(|_| graph.unnamed_node()));
                graph.edge(labels.entry(facts).or_insert(fresh), &attached);
            }
        }

        let (mut rules, mut sources) = (PlainBuilder::default(), Vec::new());
        for (index, production) in automaton.rules().productions.iter().enumerate() {
            rules.rule(literal(&production.lhs), [], production.rhs.iter().map(literal));
            sources.push(Source::Production(index));
        }
        for (facts, label) in &labels {
            for (&fact, number) in facts.iter().zip(0..) {
                add_fact(&mut rules, label, fact, tentacles(facts));
                sources.push(Source::Fact(number));
            }
        }
        let grammar = rules.build(&name(automaton.rules().start))?;
        Ok(Self { grammar, sources, graph: graph.finish(), atoms: left })
    }

    pub fn derive(&self, budget: &mut Budget) -> Result<Option<Template>, Limit> {
        let found = ChartParser::new(&self.grammar).derive(&self.grammar, &self.graph, budget)?;
        Ok(found.map(|derivation| self.template(&derivation)))
    }

    fn template(&self, derivation: &Derivation) -> Template {
        Template::of_tree(Ok::<StepId, Part>(derivation.root()), |vertex, below| {
            let step = match vertex {
                Ok(step) => derivation.step(step, &self.grammar),
                Err(leaf) => return leaf,
            };
            let (mut edges, mut children) = (step.edges(), step.children());
            let mut edge = || edges.next().expect("a step has an edge for each terminal");
            match self.sources[step.rule().index()] {
                Source::Fact(number) => {
                    let has_hole = children.len() > 0;
                    below.extend(children.map(Ok));
                    Part::Premise { edge: edge().index() as u32, number, has_hole }
                }
                Source::Production(production) => {
                    for literal in self.grammar[step.rule()].rhs() {
                        let nodes = literal.nodes.iter().map(|&node| step.node(node));
                        match self.grammar.is_terminal(literal.symbol) {
                            true => below.push(Err(self.premise(edge(), nodes))),
                            false => below.extend(children.next().map(Ok)),
                        }
                    }
                    Part::Production(production as u32)
                }
            }
        })
    }

    /// An input edge, in the way that has these nodes.
    fn premise(&self, edge: EdgeId, nodes: impl Iterator<Item = NodeId>) -> Part {
        let number = u16::from(!nodes.eq(self.graph.attached(edge).iter().copied()));
        Part::Premise { edge: edge.index() as u32, number, has_hole: false }
    }
}

#[cfg(test)]
mod tests {
    use hrg_core::Verdict;

    use super::*;
    use crate::derived::rules;
    use crate::folding::{Folding, terminals_of};
    use crate::walk::Walk;

    /// The chart's verdict on what is left, after each join that the automaton has to learn.
    fn verdicts(grammar: &Grammar, graph: &Graph) -> Vec<bool> {
        let (walk, budget) = (Walk::new(graph), &mut Budget::unlimited());
        let automaton = &mut Automaton::new(grammar, &terminals_of(grammar, graph)).unwrap();
        let mut folding =
            Folding::in_stretches(usize::MAX / 8, grammar, (graph, &walk), automaton).unwrap();
        let mut verdicts = Vec::new();
        while !folding.advance(0, budget).unwrap() {
            verdicts.push(match folding.verdict_by_chart(budget).unwrap() {
                Verdict::Accepted(found) => found.verify(grammar, graph).map(|()| true).unwrap(),
                _ => false,
            });
        }
        verdicts
    }

    /// The nodes of `t` are closed early, and `B` may not have an edge there.
    #[test]
    fn holes_and_hidden_nodes_keep_the_verdict_at_every_stage() {
        let grammar = rules(
            "Z() -> A(x); Z() -> B(x, y, z); A(x) -> t(x, y, z) B(x, y, z); B(x, y, z) -> f(x);
            B(x, y, z) -> g(x, y, z); B(x, y, z) -> h(x, u) B(u, y, z);
            B(x, y, z) -> k(x, u, v) K(v) B(u, y, z); K(x) -> f(x)",
        );
        let path = "h(0, 3) k(3, 4, a) f(a) k(4, 5, b) f(b) h(5, 6)";
        for (end, is_member) in [("f(6)", true), ("g(6, 1, 2)", true), ("g(6, 7, 8)", false)] {
            for text in [format!("t(0, 1, 2) {path} {end}"), format!("{end} {path} t(0, 1, 2)")] {
                let verdicts = verdicts(&grammar, &text.parse().unwrap());
                assert_eq!(verdicts.iter().all_equal_value(), Ok(&is_member), "{text}");
            }
        }
    }
}
