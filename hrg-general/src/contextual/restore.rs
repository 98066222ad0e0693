//! Puts the tentacles that were cut back into a derivation.

use hrg_core::{Derivation, EdgeId, Grammar, Graph, StepId};
use itertools::Itertools;
use smallvec::SmallVec;

use super::cut_grammar::{CutGrammar, CutRule};
use super::guess::Guess;
use crate::steps::{Leaf, Steps};

/// The derivation by the contextual grammar, which still has to be verified.
///
/// All that is made below a step waits for its context nodes. So a step that only adds edges to a
/// nonterminal sinks to the last step that has the same nonterminal on the same nodes.
pub fn restore(
    derivation: &Derivation,
    (cut, guess): (&CutGrammar, &Guess),
    (grammar, plain): (&Grammar, &Grammar),
    graph: &Graph,
) -> Derivation {
    let nodes = cut.rules.iter().map(|rule| rule.nodes().collect_vec()).collect_vec();
    let mut steps = Steps::new(grammar, graph.edge_count());
    // `below` takes the place of the child that has the step's own nonterminal.
    let mut push = |id: StepId, below: Option<StepId>, restored: &[StepId]| {
        let step = derivation.step(id, plain);
        let rule = &cut.rules[step.rule().index()];
        let leaf = |edge: EdgeId| Leaf::new(graph, edge, guess.choices[edge.index()].way);
        let edges = step.edges().take(grammar[rule.rule].terminal_count());
        let edges: SmallVec<[_; 4]> = edges.map(leaf).collect();
        let mut children: SmallVec<[_; 4]> =
            step.children().map(|child| restored[child.index()]).collect();
        if let Some((below, at)) = below.zip(continuation(rule)) {
            children[at] = below;
        }
        let new = steps.push(rule.rule, &edges, &children);
        nodes[step.rule().index()]
            .iter()
            .zip(step.nodes())
            .for_each(|(&at, node)| steps.bind(new, at, node));
        new
    };

    let rule = |id: StepId| &cut.rules[derivation.step(id, plain).rule().index()];
    let next = |&id: &StepId| derivation.step(id, plain).children().nth(continuation(rule(id))?);
    let mut is_continued = vec![false; derivation.steps().len()];
    derivation.steps().filter_map(|id| next(&id)).for_each(|id| is_continued[id.index()] = true);
    let (mut restored, mut run) = (vec![StepId::new(0); is_continued.len()], Vec::new());
    for top in derivation.steps().filter(|id| !is_continued[id.index()]) {
        run.clear();
        run.extend(std::iter::successors(Some(top), next));
        let above_last = run.len() - 1;
        run[..above_last].sort_by_key(|&id| rule(id).context > 0 && rule(id).inner.is_empty());
        let whole = run.iter().rev().fold(None, |below, &id| Some(push(id, below, &restored)));
        restored[top.index()] = whole.unwrap_or(top);
    }
    steps.finish()
}

/// Which child is the first that has the same literal as the left-hand side.
fn continuation(rule: &CutRule) -> Option<usize> {
    rule.rhs.iter().filter(|literal| !literal.is_terminal).position(|literal| *literal == rule.lhs)
}
