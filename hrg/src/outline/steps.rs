//! The outline of any tree: a row for each step.

use hrg_core::{ItemId, Names, NodeId, Quoted, Span};
use hrg_diagram::Role;
use itertools::Itertools;
use smallvec::SmallVec;

use super::{Row, Subject};

/// The tree of a typed graph keeps its exact nesting up to this many steps.
const SMALL: usize = 16;

enum Task {
    /// With the rules of the steps that lead to it and share its row.
    Unfold(String, ItemId),
    Show(String, ItemId),
}

/// A literal on the input's nodes.
type Instance<'a> = (&'a str, SmallVec<[NodeId; 4]>);

/// The steps of a list that a rule builds by recursion stand below each other, in the list's order.
pub(super) fn rows(subject: Subject<'_>, top: ItemId) -> impl Iterator<Item = Row> {
    let Subject { tree, grammar, .. } = subject;
    let is_drawn = subject.drawn().diagram().is_some();
    let is_step = |item: &ItemId| tree.rule(*item, grammar).is_some();
    let has_lists = is_drawn || tree.subtree(top).filter(is_step).nth(SMALL).is_some();
    let mut tasks = vec![(Task::Unfold(String::new(), top), 0)];
    std::iter::from_fn(move || {
        loop {
            let (mut rules, step, depth) = match tasks.pop()? {
                (Task::Show(rules, step), depth) => {
                    let text = if is_drawn { subject.boxes(step) } else { subject.rule_text(step) };
                    return Some(Row { depth, rules, text, step: step.index() });
                }
                (Task::Unfold(rules, step), depth) => (rules, step, depth),
            };
            rules += tree.rule(step, grammar)?.caption();
            let mut children = tree.steps(step).collect_vec();
            let continues = |literal: Option<ItemId>| {
                has_lists && literal.is_some_and(|literal| subject.is_rest_of_list(step, literal))
            };
            let earlier = continues(tree.literals(step).next()).then(|| children.remove(0));
            let later = continues(tree.literals(step).last()).then(|| children.pop()).flatten();
            let unfold = |child, depth| (Task::Unfold(String::new(), child), depth);
            tasks.extend(later.map(|child| unfold(child, depth)));
            match children[..] {
                // In a diagram, a step that has nothing to show shares its child's row.
                [only] if is_drawn && tree.edges(step).next().is_none() => {
                    tasks.push((Task::Unfold(rules + " > ", only), depth));
                }
                _ => {
                    tasks.extend(children.into_iter().rev().map(|child| unfold(child, depth + 1)));
                    tasks.push((Task::Show(rules, step), depth));
                }
            }
            tasks.extend(earlier.map(|child| unfold(child, depth)));
        }
    })
}

impl<'a> Subject<'a> {
    /// An edge, or what a step replaces.
    fn instance(self, item: ItemId) -> Instance<'a> {
        let graph = self.input.graph();
        match (self.tree.lhs(item, self.grammar), self.tree.edge(item)) {
            (Some((symbol, nodes)), _) => (self.grammar[symbol].source(), nodes.collect()),
            (_, Some(edge)) => (graph.label_name(graph.label(edge)), graph.attached(edge).into()),
            _ => Default::default(),
        }
    }

    /// Whether a literal at one end of a step is the rest of a list that the step adds to.
    fn is_rest_of_list(self, step: ItemId, literal: ItemId) -> bool {
        let rule = |item| self.tree.rule(item, self.grammar);
        let symbol = |item| rule(item).map(|rule| self.grammar[rule.lhs().symbol].source());
        let recurs = |item: &ItemId| symbol(*item) == symbol(step);
        let goes_on = || {
            let (ours, theirs) = (self.instance(step).1, self.instance(literal).1);
            rule(step).map(|it| it.source()) == rule(literal).map(|it| it.source())
                && ours.iter().zip(&theirs).any(|(a, b)| a == b)
        };
        // A rule that is flattened, or has a repetition, makes its lists itself.
        let is_own_list =
            rule(step).is_some_and(|it| it.is_flattened() || it.shape().has_repetition());
        // A part with a name, such as a loop's body, lies inside its step.
        let slot =
            self.tree.slots(step, self.grammar).find(|it| Some(it.0) == self.tree.slot(literal));
        recurs(&literal)
            && slot.is_none_or(|(_, slot)| Some(&*slot.name) == symbol(literal))
            && !is_own_list
            && self.tree.literals(step).nth(1).is_some()
            && (self.tree.literals(step).filter(recurs).nth(1).is_none() || goes_on())
    }

    /// The rule on the input's nodes: `T(1) -> T(1) e(1, 2) T(2)`.
    fn rule_text(self, step: ItemId) -> String {
        let graph = self.input.graph();
        let literal = |item| {
            let (symbol, nodes) = self.instance(item);
            let nodes =
                nodes.iter().format_with(", ", |&node, f| f(&Quoted(&graph.node_name(node))));
            format!("{}({nodes})", Quoted(symbol))
        };
        format!("{} -> {}", literal(step), self.tree.literals(step).map(literal).format(" "))
    }

    /// The boxes and arrows that the step makes, with their lines; for a leaf with none, where it is.
    fn boxes(self, step: ItemId) -> String {
        let drawn = self.drawn();
        let with_line = |phrase: String, span: Option<Span>| match self.input.source().zip(span) {
            Some((source, span)) => format!("{phrase} (line {})", source.line(span.start)),
            None => phrase,
        };
        if self.tree.parts(step).next().is_none() {
            let nodes = self.tree.nodes(step, self.grammar).map(|(_, node)| node);
            let boxes =
                nodes.map(|node| with_line(drawn.node_phrase(node), drawn.node(node).span()));
            return boxes.unique().join(", ");
        }
        // The rows show the nesting themselves.
        let edges = self.tree.edges(step).filter(|&it| drawn.edge(it).role() != Role::Inside);
        edges.map(|edge| with_line(drawn.edge_phrase(edge), drawn.edge(edge).span())).join(", ")
    }
}
