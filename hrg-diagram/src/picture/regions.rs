//! Which steps of a derivation are worth a region, and what lies in each.

use hashbrown::HashMap;
use hrg_core::{Application, Derivation, Grammar, Reading, StepId, SymbolId};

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
    let (mut steps, mut pending) = (Vec::new(), vec![derivation.root()]);
    while let Some(id) = pending.pop() {
        let (step, waiting) = (derivation.application(id, grammar), pending.len());
        pending.extend(step.children());
        pending[waiting..].reverse();
        steps.push((id, step));
    }
    let arrows_count = view.drawn.reading().is_none_or(|reading| reading == Reading::Arrows);
    let mut made: HashMap<StepId, Vec<Trace>> = HashMap::new();
    let mut contents: HashMap<StepId, Content> = HashMap::new();
    for &(id, ref step) in steps.iter().rev() {
        let nodes = step.inner_nodes().filter(|_| arrows_count);
        let edges = step.edges().filter(|&edge| view.drawn.edge(edge).role() == Role::Itself);
        let items =
            nodes.map(|node| view.of_node(node)).chain(edges.map(|edge| view.of_edge(edge)));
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
    for (id, step) in steps {
        let content = contents[&id];
        let (rule, (mut region, mut depth, carries_on)) = (&grammar[step.rule()], places[&id]);
        let is_large = content.figures >= 2 || (content.figures == 1 && content.arrows >= 2);
        let only_wraps = step.children().any(|child| contents[&child] == content);
        let is_wanted = is_large && !only_wraps && !carries_on && id != derivation.root();
        is_cut |= is_wanted && depth == MOST_DEPTH;
        if is_wanted && depth < MOST_DEPTH {
            scene.regions.push(Region {
                parent: region,
                label: Label::wrapped(rule.caption(), Font::Heading, 32, 1),
                colour: grammar.rule(rule.source()).unwrap_or(step.rule()).index(),
                tip: rule.show_source(grammar).to_string(),
            });
            (region, depth) = (RegionId::new(scene.regions.len() - 1), depth + 1);
        }
        for trace in &made[&id] {
            if let Some(figure) = trace.figure.map(|figure| &mut scene.figures[figure]) {
                (figure.region, figure.tip) =
                    (Some(region), format!("from the rule {}", rule.caption()));
            } else if arrows_count {
                scene.links[trace.links.start].region = Some(region);
            }
        }
        for (child, is_rest) in step.children().zip(list_rests(&step, grammar)) {
            let repeats = grammar[derivation.step(child, grammar).rule()].source() == rule.source();
            places.insert(child, (region, depth, is_rest && repeats && (is_wanted || carries_on)));
        }
    }
    is_cut.then(|| format!("regions are drawn to a depth of {MOST_DEPTH}"))
}

/// For each nonterminal of a rule, whether it stands for the rest of a list that the rule builds.
fn list_rests(step: &Application<'_>, grammar: &Grammar) -> Vec<bool> {
    let (lhs, attached) = step.lhs();
    let recurs = |symbol: SymbolId| grammar[symbol].source() == grammar[lhs].source();
    let recursions = step.rhs().filter(|&(symbol, _)| recurs(symbol)).count();
    let has_no_edge = step.edges().next().is_none();
    let nonterminals = step.rhs().filter(|&(symbol, _)| !grammar.is_terminal(symbol));
    let rests = nonterminals.map(|(symbol, nodes)| {
        let shares_a_node = nodes.iter().any(|node| attached.contains(node));
        recurs(symbol) && recursions <= 2 && (shares_a_node || has_no_edge)
    });
    rests.collect()
}
