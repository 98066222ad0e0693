//! Rules, drawn as in Figures 1 and 4 of the PSR paper.

use hrg_core::{Grammar, Literal, Rule, RuleId, RuleNode};

use super::outline::Outline;
use super::scene::{Figure, Link, Scene, Trace};
use super::svg::{Canvas, INK, Pen};
use super::{Mark, Picture};
use crate::layout::VertexId;

/// A rule: its left-hand side, an arrow, and its right-hand side.
///
/// A circle is a node, and a box is an edge with a numbered line to each of its nodes. A terminal
/// with two nodes is an arrow. Nonterminals are shaded, and so are the nodes that both sides share.
/// A context node stands loose on the left-hand side.
/// `literals` marks the right-hand side by position, and `nodes` marks both sides.
///
/// ```
/// use hrg_diagram::picture::{self, Mark};
///
/// let grammar = hrg_core::Grammar::from_ron(r#"Grammar(start: "Z", rules: {
///     "pair": "Z() -> knows(x, y) owns(y, z)",
/// })"#)?;
/// let pair = grammar.rule("pair").unwrap();
/// let svg = picture::rule(&grammar, pair, &[(0, Mark::Read), (1, Mark::Next)], &[]);
/// assert!(svg.to_string().contains(">owns<"));
/// # Ok::<(), hrg_core::Diagnostic>(())
/// ```
pub fn rule(
    grammar: &Grammar,
    rule: RuleId,
    literals: &[(usize, Mark)],
    nodes: &[(RuleNode, Mark)],
) -> Picture {
    let rule = &grammar[rule];
    let mut left = with_nodes(rule, shared(rule), nodes);
    add_literal(&mut left, rule.lhs(), grammar);
    let mut right = with_nodes(rule, rule.nodes().len(), nodes);
    for (position, literal) in rule.rhs().iter().enumerate() {
        let trace = add_literal(&mut right, literal, grammar);
        for &(_, mark) in literals.iter().filter(|marked| marked.0 == position) {
            right.mark(&trace, mark);
        }
    }
    let mut arrow = Canvas::new([26.0, 12.0]);
    arrow.path("M0,4H22M0,8H22M18,0L26,6L18,12", Pen::new("none", INK, 1.3));
    match left.paint().zip(right.paint()) {
        Some((left, right)) => Picture::new(Canvas::row(&[left, arrow, right], 20.0), "", None),
        None => Picture::too_large("the lines of this rule", ""),
    }
}

/// How many nodes both sides have.
fn shared(rule: &Rule) -> usize {
    rule.nodes().len() - rule.inner_nodes().len()
}

/// A scene of the first `count` nodes of a rule.
fn with_nodes(rule: &Rule, count: usize, marks: &[(RuleNode, Mark)]) -> Scene {
    let mut scene = Scene::new(false);
    for node in rule.nodes().take(count) {
        scene.add_figure(Figure {
            is_shaded: node.index() < shared(rule),
            mark: marks.iter().find(|marked| marked.0 == node).map(|marked| marked.1),
            ..Figure::new(rule.node_name(node), Outline::Node)
        });
    }
    scene
}

fn add_literal(scene: &mut Scene, literal: &Literal, grammar: &Grammar) -> Trace {
    let symbol = &grammar[literal.symbol];
    let ends: Vec<_> =
        literal.written_nodes(grammar).map(|node| VertexId::new(node.index())).collect();
    if let (true, &[tail, head]) = (symbol.is_terminal(), &ends[..]) {
        return scene.add_link(Link::new([tail, head], symbol.name(), true));
    }
    let trace = scene.add_hyperedge(symbol.source(), &ends);
    trace.figure.into_iter().for_each(|id| scene.figures[id].is_shaded = !symbol.is_terminal());
    trace
}
