//! Which steps of a derivation are worth a region, and what lies in each.

use hashbrown::HashMap;
use hrg_core::{Derivation, Grammar, Reading, Rule, StepId};

use super::label::{Font, Label};
use super::scene::{Region, Trace};
use super::view::{Shown, View};
use crate::Role;
use crate::layout::{PAGE, RegionId};

/// Deeper regions would be mostly margin.
const MOST_DEPTH: usize = 12;

/// How much a step derives, with the steps below it.
#[derive(Clone, Copy, Default, PartialEq)]
struct Content {
    figures: usize,
    /// Only arrows count, and only where boxes are mere nodes.
    arrows: usize,
}

/// Puts the figures and links in regions, and says so if some were too deep.
pub(super) fn add(
    shown: &mut Shown,
    view: &View<'_>,
    grammar: &Grammar,
    derivation: &Derivation,
) -> Option<String> {
    derivation.steps().next()?;
    let steps: Vec<_> = derivation.preorder(derivation.root(), grammar).map(|(id, _)| id).collect();
    let arrows_count = view.drawn.reading().is_none_or(|reading| reading == Reading::Arrows);
    let mut made: HashMap<StepId, Vec<Trace>> = HashMap::new();
    let mut contents: HashMap<StepId, Content> = HashMap::new();
    for &id in steps.iter().rev() {
        let step = derivation.step(id, grammar);
        let nodes = grammar[step.rule()].inner_nodes().filter(|_| arrows_count);
        let edges = step.edges().filter(|&edge| view.drawn.edge(edge).role() == Role::Itself);
        let items = nodes
            .map(|node| view.of_node(step.node(node)))
            .chain(edges.map(|edge| view.of_edge(edge)));
        let own: Vec<_> = items.filter_map(|item| shown.traces.get(&item).cloned()).collect();
        let figures = own.iter().filter(|trace| trace.figure.is_some()).count();
        let mut content =
            Content { figures, arrows: if arrows_count { own.len() - figures } else { 0 } };
        for child in step.children() {
            content.figures += contents[&child].figures;
            content.arrows += contents[&child].arrows;
        }
        contents.insert(id, content);
        made.insert(id, own);
    }

    let scene = &mut shown.scene;
    // For each step the region that it is in, that region's depth, and whether it carries on a list.
    let mut places: HashMap<_, _> = HashMap::from([(derivation.root(), (PAGE, 0, false))]);
    let mut is_cut = false;
    for id in steps {
        let (step, content) = (derivation.step(id, grammar), contents[&id]);
        let (rule, (mut region, mut depth, carries_on)) = (&grammar[step.rule()], places[&id]);
        let is_large = content.figures >= 2 || (content.figures == 1 && content.arrows >= 2);
        let only_wraps = step.children().any(|child| contents[&child] == content);
        let is_wanted = is_large && !only_wraps && !carries_on && id != derivation.root();
        is_cut |= is_wanted && depth == MOST_DEPTH;
        if is_wanted && depth < MOST_DEPTH {
            scene.regions.push(Region {
                parent: region,
                label: Label::wrapped(rule.name(), Font::Heading, 32, 1),
                colour: step.rule().index(),
                tip: rule.show(grammar).to_string(),
            });
            (region, depth) = (RegionId::new(scene.regions.len() - 1), depth + 1);
        }
        for trace in &made[&id] {
            if let Some(figure) = trace.figure.map(|figure| &mut scene.figures[figure]) {
                (figure.region, figure.tip) =
                    (Some(region), format!("from the rule {}", rule.name()));
            } else if arrows_count {
                scene.links[trace.links.start].region = Some(region);
            }
        }
        for (child, is_rest) in step.children().zip(list_rests(rule, grammar)) {
            let repeats = derivation.step(child, grammar).rule() == step.rule();
            places.insert(child, (region, depth, is_rest && repeats && (is_wanted || carries_on)));
        }
    }
    is_cut.then(|| format!("regions are drawn to a depth of {MOST_DEPTH}"))
}

/// For each nonterminal of a rule, whether it stands for the rest of a list that the rule builds.
fn list_rests<'a>(rule: &'a Rule, grammar: &'a Grammar) -> impl Iterator<Item = bool> {
    let lhs = rule.lhs();
    let recursions = rule.rhs().iter().filter(|literal| literal.symbol == lhs.symbol).count();
    rule.rhs().iter().filter(|literal| !grammar.is_terminal(literal.symbol)).map(move |literal| {
        let shares_a_node = literal.nodes.iter().any(|node| lhs.nodes.contains(node));
        literal.symbol == lhs.symbol
            && recursions <= 2
            && (shares_a_node || rule.terminal_count() == 0)
    })
}
