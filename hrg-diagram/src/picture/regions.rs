//! Which steps of a tree are worth a region, and what lies in each.

use hrg_core::{FlatTree, FlowRole, Grammar, ItemId, Reading};
use itertools::Itertools;

use super::groups::MOST_DEPTH;
use super::label::{Font, Label};
use super::scene::{Region, Trace};
use super::view::{Shown, View};
use crate::Role;
use crate::layout::{PAGE, RegionId};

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
    tree: &FlatTree,
) -> Option<String> {
    let arrows_count = view.drawn.reading().is_none_or(|reading| reading == Reading::Arrows);
    let is_flow = grammar.flow_symbol().is_some();
    let homes = if is_flow { tree.homes(grammar) } else { tree.makers().to_vec() };
    let graph = view.drawn.graph();
    let nodes = graph.nodes().zip(homes).filter(|_| arrows_count);
    let edges = graph.edges().filter(|&edge| view.drawn.edge(edge).role() == Role::Itself);
    let items = (nodes.filter_map(|(node, home)| Some((view.of_node(node), home?)))).chain(
        edges.filter_map(|it| Some((view.of_edge(it), tree.step_above(tree.item_of(it)?)?))),
    );
    let mut made: Vec<Vec<Trace>> = vec![Vec::new(); tree.items().len()];
    items.for_each(|(item, step)| made[step.index()].extend(shown.traces.get(&item).cloned()));

    let mut contents = vec![Content::default(); made.len()];
    for item in tree.items().rev() {
        let own = &made[item.index()];
        let figures = own.iter().filter(|trace| trace.figure.is_some()).count();
        let mut content =
            Content { figures, arrows: if arrows_count { own.len() - figures } else { 0 } };
        for part in tree.parts(item) {
            content.figures += contents[part.index()].figures;
            content.arrows += contents[part.index()].arrows;
        }
        contents[item.index()] = content;
    }

    // A gateway that a reader has put in, as for a boundary event, has no figure of its own.
    let users = made.iter().flatten().filter_map(|trace| trace.figure).counts();
    let is_drawn = |step: ItemId| {
        made[step.index()].iter().any(|it| it.figure.is_some_and(|it| users[&it] == 1))
    };

    let scene = &mut shown.scene;
    // For each step the region that it is in, that region's depth, and whether it carries on a list.
    let mut places = vec![(PAGE, 0, false); made.len()];
    let mut is_cut = false;
    for step in tree.items() {
        let Some(rule) = tree.rule(step, grammar) else { continue };
        let content = contents[step.index()];
        let (mut region, mut depth, carries_on) = places[step.index()];
        let is_wanted = match (is_flow, rule.role()) {
            (true, Some(role)) => role == FlowRole::Loop,
            (true, None) => {
                content.figures >= 2 && is_drawn(step) && is_branch(tree, step, grammar)
            }
            (false, _) => {
                let is_large =
                    content.figures >= 2 || (content.figures == 1 && content.arrows >= 2);
                let only_wraps = tree.steps(step).any(|child| contents[child.index()] == content);
                is_large
                    && !only_wraps
                    && !carries_on
                    && (tree.parent(step).is_some() || tree.roots().nth(1).is_some())
            }
        };
        is_cut |= is_wanted && depth == MOST_DEPTH;
        if is_wanted && depth < MOST_DEPTH {
            scene.regions.push(Region {
                parent: region,
                label: Label::wrapped(rule.caption(), Font::Heading, 32, 1),
                colour: grammar.rule(rule.source()).map_or(0, |first| first.index()),
                tip: rule.show_source(grammar).to_string(),
                mark: None,
            });
            (region, depth) = (RegionId::new(scene.regions.len() - 1), depth + 1);
        }
        for trace in &made[step.index()] {
            if let Some(figure) = trace.figure.map(|figure| &mut scene.figures[figure]) {
                (figure.region, figure.tip) =
                    (Some(region), format!("from the rule {}", rule.caption()));
            } else if arrows_count && !is_flow {
                scene.links[trace.links.start].region = Some(region);
            }
        }
        for child in tree.steps(step) {
            let carries_on = (is_wanted || carries_on) && is_rest(tree, [step, child], grammar);
            places[child.index()] = (region, depth, carries_on);
        }
    }
    is_cut.then(|| format!("regions are drawn to a depth of {MOST_DEPTH}"))
}

/// Whether a step of a flow is the one that has the exits of a box, and has several.
fn is_branch(tree: &FlatTree, step: ItemId, grammar: &Grammar) -> bool {
    let is_exit = |&it: &ItemId| {
        tree.rule(it, grammar).and_then(|it| it.role()).is_some_and(FlowRole::is_exit)
    };
    tree.steps(step).filter(is_exit).nth(1).is_some()
}

/// Whether a child stands for the rest of a list that the step's rule builds by recursion.
fn is_rest(tree: &FlatTree, [step, child]: [ItemId; 2], grammar: &Grammar) -> bool {
    let [ours, theirs] = [step, child].map(|it| tree.rule(it, grammar).map(|rule| rule.source()));
    let lhs =
        |item| tree.lhs(item, grammar).map(|(symbol, nodes)| (grammar[symbol].source(), nodes));
    let Some(((symbol, attached), (_, mut nodes))) = lhs(step).zip(lhs(child)) else {
        return false;
    };
    let recursions = tree.steps(step).filter_map(lhs).filter(|(other, _)| *other == symbol);
    ours == theirs
        && recursions.take(3).count() <= 2
        && (nodes.any(|node| attached.clone().any(|it| it == node))
            || tree.edges(step).next().is_none())
}
