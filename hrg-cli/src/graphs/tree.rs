//! A derivation as an indented tree that stays readable when it is deep.

use std::io::{self, Write};

use hrg_core::{Derivation, Grammar, Literal, Names, Quoted, Rule, Step, StepId};
use hrg_diagram::DrawnGraph;
use itertools::Itertools;

use crate::source::Source;
use crate::style::{Palette, Tone, visible};

/// Deeper levels are not indented further, and show their number instead.
const DEEPEST: usize = 20;

enum Task {
    Unfold(StepId),
    Print(String, StepId),
}

/// A line for each step. The steps of a list stand below each other, in the list's order.
pub fn write_tree(
    out: &mut dyn Write,
    derivation: &Derivation,
    grammar: &Grammar,
    drawn: &DrawnGraph,
    source: Option<&Source>,
    (palette, indent): (Palette, usize),
) -> io::Result<()> {
    let step_of = |id| derivation.step(id, grammar);
    let mut tasks = vec![(Task::Unfold(derivation.root()), 0)];
    while let Some((task, depth)) = tasks.pop() {
        match task {
            Task::Print(rules, id) => {
                let level = if depth > DEEPEST { format!("[{depth}] ") } else { String::new() };
                let what = match drawn.diagram() {
                    Some(_) => boxes(step_of(id), drawn, source),
                    None => instance(step_of(id), grammar, drawn),
                };
                let line =
                    format!("{level}{}  {}", palette.paint(Tone::Strong, &rules), visible(&what));
                writeln!(out, "{:1$}{2}", "", 2 * (indent + depth.min(DEEPEST)), line.trim_end())?;
            }
            Task::Unfold(mut id) => {
                let mut rules = vec![grammar[step_of(id).rule()].name()];
                // In a diagram, a step that only renames its child shares that one's line.
                while let (Some(_), 0, Ok(only)) = (
                    drawn.diagram(),
                    step_of(id).edges().len(),
                    step_of(id).children().exactly_one(),
                ) {
                    id = only;
                    rules.push(grammar[step_of(id).rule()].name());
                }
                let (step, rule) = (step_of(id), &grammar[step_of(id).rule()]);
                let mut children = step.children().collect_vec();
                let continues = |literal: Option<&Literal>, child: Option<&StepId>| {
                    literal.zip(child).is_some_and(|(literal, &child)| {
                        is_list(rule, literal, step_of(child).rule() == step.rule())
                    })
                };
                let earlier =
                    continues(rule.rhs().first(), children.first()).then(|| children.remove(0));
                let later =
                    continues(rule.rhs().last(), children.last()).then(|| children.pop()).flatten();
                tasks.extend(later.map(|child| (Task::Unfold(child), depth)));
                tasks.extend(
                    children.into_iter().rev().map(|child| (Task::Unfold(child), depth + 1)),
                );
                tasks.push((Task::Print(rules.join(" > "), id), depth));
                tasks.extend(earlier.map(|child| (Task::Unfold(child), depth)));
            }
        }
    }
    Ok(())
}

/// Whether the literal, at one end of the rule, is the rest of a list that the rule adds to.
fn is_list(rule: &Rule, literal: &Literal, has_same_rule: bool) -> bool {
    let lhs = rule.lhs();
    let recursions = rule.rhs().iter().filter(|other| other.symbol == lhs.symbol).count();
    let shares_an_end = literal.nodes.iter().zip(&lhs.nodes).any(|(a, b)| a == b);
    literal.symbol == lhs.symbol
        && rule.rhs().len() > 1
        && (recursions == 1 || (has_same_rule && shares_an_end))
}

/// The rule on the input's nodes: `T(1) -> T(1) e(1, 2) T(2)`.
fn instance(step: Step<'_>, grammar: &Grammar, drawn: &DrawnGraph) -> String {
    let rule = &grammar[step.rule()];
    let literal = |literal: &Literal| {
        let mut nodes = literal
            .nodes
            .iter()
            .map(|&node| Quoted(&drawn.graph().node_name(step.node(node))).to_string());
        format!("{}({})", Quoted(grammar[literal.symbol].name()), nodes.join(", "))
    };
    format!("{} -> {}", literal(rule.lhs()), rule.rhs().iter().map(literal).join(" "))
}

/// The boxes and arrows that the step makes, with their lines; for a leaf with none, where it is.
fn boxes(step: Step<'_>, drawn: &DrawnGraph, source: Option<&Source>) -> String {
    let with_line = |phrase: String, span: Option<hrg_core::Span>| match source.zip(span) {
        Some((source, span)) => format!("{phrase} (line {})", source.line(span.start)),
        None => phrase,
    };
    if step.edges().len() + step.children().len() == 0 {
        return step
            .nodes()
            .map(|node| with_line(drawn.node_phrase(node), drawn.node(node).span()))
            .unique()
            .join(", ");
    }
    step.edges().map(|edge| with_line(drawn.edge_phrase(edge), drawn.edge(edge).span())).join(", ")
}
