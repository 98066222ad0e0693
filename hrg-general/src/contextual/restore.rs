//! Puts the tentacles that were cut back into a derivation.

use hrg_core::{Derivation, Grammar, Graph, StepId};
use itertools::Itertools;

use super::cut_grammar::{CutGrammar, CutRule};
use super::guess::Guess;
use crate::steps::{Steps, Tree};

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
    let mut steps = Steps::new(grammar, graph);
    // `below` takes the place of the child that has the step's own nonterminal.
    let mut push = |id: StepId, below: Option<StepId>, restored: &[StepId]| {
        let step = derivation.step(id, plain);
        let (rule, mut edges, mut children) =
            (&cut.rules[step.rule().index()], step.edges(), step.children());
        let trees =
            rule.rhs.iter().enumerate().flat_map(|(at, literal)| match literal.is_terminal {
                true => edges
                    .next()
                    .map(|edge| Tree::Edge { edge, way: guess.choices[edge.index()].way }),
                false => {
                    let child = children.next().map(|child| restored[child.index()]);
                    below.filter(|_| continuation(rule) == Some(at)).or(child).map(Tree::Step)
                }
            });
        let new = steps.push(rule.rule, trees);
        nodes[step.rule().index()]
            .iter()
            .zip(step.nodes())
            .for_each(|(&at, node)| steps.bind(new, at, node));
        new
    };

    let rule = |id: StepId| &cut.rules[derivation.step(id, plain).rule().index()];
    let next = |&id: &StepId| {
        let before = rule(id).rhs[..continuation(rule(id))?].iter();
        derivation.step(id, plain).children().nth(before.filter(|it| !it.is_terminal).count())
    };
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

/// The first literal that is the same as the left-hand side.
fn continuation(rule: &CutRule) -> Option<usize> {
    rule.rhs.iter().position(|literal| *literal == rule.lhs)
}
