//! A derivation as an indented list that stays readable when it is deep.

use hrg_core::{Application, Derivation, Grammar, Names, NodeId, Quoted, StepId, SymbolId};
use hrg_diagram::DrawnGraph;
use itertools::Itertools;

/// One line of an outline.
#[derive(Clone, Debug, serde::Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Row {
    /// How far it is indented.
    pub depth: usize,
    /// The title or name of the step's rule, after those of the steps that only lead to it: `last > while`.
    pub rules: String,
    /// The boxes and arrows that the step makes; in a plain graph, the rule on the input's nodes.
    pub text: String,
}

/// The derivation of a typed graph keeps its exact nesting up to this many steps.
const SMALL: usize = 16;

enum Task {
    /// With the rules of the steps that lead to it and share its row.
    Unfold(String, StepId),
    Show(String, StepId),
}

/// A row for each application of a rule as it was written. Those of a list stand below each other, in the list's order.
///
/// With `line_of`, which gives the line of an offset, each box and arrow is followed by its line.
pub fn rows<'a>(
    derivation: &'a Derivation,
    grammar: &'a Grammar,
    drawn: &'a DrawnGraph,
    line_of: Option<&'a dyn Fn(usize) -> usize>,
) -> impl Iterator<Item = Row> + 'a {
    let step_of = move |id| derivation.application(id, grammar);
    let has_lists = drawn.diagram().is_some() || derivation.steps().len() > SMALL;
    let mut tasks = vec![(Task::Unfold(String::new(), derivation.root()), 0)];
    std::iter::from_fn(move || {
        loop {
            let (task, depth) = tasks.pop()?;
            match task {
                Task::Show(rules, id) => {
                    let text = match drawn.diagram() {
                        Some(_) => boxes(&step_of(id), drawn, line_of),
                        None => instance(&step_of(id), grammar, drawn),
                    };
                    return Some(Row { depth, rules, text });
                }
                Task::Unfold(mut rules, id) => {
                    let step = step_of(id);
                    let rule = &grammar[step.rule()];
                    rules += rule.caption();
                    let mut children = step.children().collect_vec();
                    let continues = |literal: Option<Instance>, child: Option<&StepId>| {
                        literal.zip(child).filter(|_| has_lists).is_some_and(|(literal, &child)| {
                            let below = &grammar[derivation.step(child, grammar).rule()];
                            is_list(&step, &literal, below.source() == rule.source(), grammar)
                        })
                    };
                    let earlier =
                        continues(step.rhs().next(), children.first()).then(|| children.remove(0));
                    let later = continues(step.rhs().next_back(), children.last())
                        .then(|| children.pop())
                        .flatten();
                    let unfold = |child, depth| (Task::Unfold(String::new(), child), depth);
                    tasks.extend(later.map(|child| unfold(child, depth)));
                    match children[..] {
                        // In a diagram, a step that has nothing to show shares its child's row.
                        [only] if drawn.diagram().is_some() && step.edges().next().is_none() => {
                            tasks.push((Task::Unfold(rules + " > ", only), depth));
                        }
                        _ => {
                            tasks.extend(
                                children.into_iter().rev().map(|child| unfold(child, depth + 1)),
                            );
                            tasks.push((Task::Show(rules, id), depth));
                        }
                    }
                    tasks.extend(earlier.map(|child| unfold(child, depth)));
                }
            }
        }
    })
}

/// A literal on the input's nodes.
type Instance = (SymbolId, Vec<NodeId>);

/// Whether the literal, at one end of the rule, is the rest of a list that the rule adds to.
fn is_list(
    step: &Application<'_>,
    literal: &Instance,
    has_same_rule: bool,
    grammar: &Grammar,
) -> bool {
    let (lhs, attached) = step.lhs();
    let recurs = |(symbol, _): &Instance| grammar[*symbol].source() == grammar[lhs].source();
    let shares_an_end = literal.1.iter().zip(&attached).any(|(a, b)| a == b);
    recurs(literal)
        && step.rhs().nth(1).is_some()
        && (step.rhs().filter(recurs).nth(1).is_none() || (has_same_rule && shares_an_end))
}

/// The rule on the input's nodes: `T(1) -> T(1) e(1, 2) T(2)`.
fn instance(step: &Application<'_>, grammar: &Grammar, drawn: &DrawnGraph) -> String {
    let literal = |(symbol, nodes): Instance| {
        let mut nodes =
            nodes.iter().map(|&node| Quoted(&drawn.graph().node_name(node)).to_string());
        format!("{}({})", Quoted(grammar[symbol].source()), nodes.join(", "))
    };
    format!("{} -> {}", literal(step.lhs()), step.rhs().map(literal).join(" "))
}

/// The boxes and arrows that the step makes, with their lines; for a leaf with none, where it is.
fn boxes(
    step: &Application<'_>,
    drawn: &DrawnGraph,
    line_of: Option<&dyn Fn(usize) -> usize>,
) -> String {
    let with_line = |phrase: String, span: Option<hrg_core::Span>| match line_of.zip(span) {
        Some((line_of, span)) => format!("{phrase} (line {})", line_of(span.start)),
        None => phrase,
    };
    if step.rhs().next().is_none() {
        return (step.lhs().1.into_iter().chain(step.inner_nodes()))
            .map(|node| with_line(drawn.node_phrase(node), drawn.node(node).span()))
            .unique()
            .join(", ");
    }
    step.edges().map(|edge| with_line(drawn.edge_phrase(edge), drawn.edge(edge).span())).join(", ")
}
