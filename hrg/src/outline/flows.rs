//! The outline of a flow of control, which reads like pseudocode.

use hrg_core::{FlowBox, FlowRole, ItemId, Names};
use hrg_diagram::Role;

use super::{Row, Subject};

enum Task {
    /// A sequence, a loop or a box.
    Step(ItemId),
    /// One of several exits of a box.
    Arm(ItemId),
    /// The only exit of a box.
    Exit(ItemId),
    /// The step that it shows, its rules, and its text.
    Row(ItemId, String, String),
}

/// `None` unless the grammar has rules for a flow.
pub(super) fn rows(subject: Subject<'_>, top: ItemId) -> Option<impl Iterator<Item = Row>> {
    let Subject { tree, grammar, .. } = subject;
    grammar.flow_symbol()?;
    let mut tasks = vec![(Task::Step(top), 0)];
    Some(std::iter::from_fn(move || {
        loop {
            let ((task, depth), waiting) = (tasks.pop()?, tasks.len());
            let inside = |step, depth| tree.steps(step).map(move |it| (Task::Step(it), depth));
            let role = |step| tree.rule(step, grammar).and_then(|rule| rule.role());
            match task {
                Task::Row(step, rules, text) => {
                    return Some(Row { depth, rules, text, step: step.index() });
                }
                Task::Step(step) => match role(step) {
                    Some(FlowRole::Sequence) => tasks.extend(inside(step, depth)),
                    Some(FlowRole::Loop) => {
                        tasks.push((Task::Row(step, subject.caption(step), String::new()), depth));
                        tasks.extend(inside(step, depth + 1));
                    }
                    Some(_) => tasks.push((Task::Arm(step), depth)),
                    None => subject.add_box(step, depth, &mut tasks),
                },
                Task::Arm(exit) if role(exit) == Some(FlowRole::Next) => {
                    let answer = subject.answer(exit).unwrap_or_else(|| "branch".to_owned());
                    tasks.push((Task::Row(exit, String::new(), answer + ":"), depth));
                    tasks.extend(inside(exit, depth + 1));
                }
                Task::Exit(exit) if role(exit) == Some(FlowRole::Next) => {
                    tasks.extend(inside(exit, depth))
                }
                Task::Exit(exit) if role(exit) == Some(FlowRole::Onward) => {}
                Task::Arm(exit) | Task::Exit(exit) => {
                    let answer = subject.answer(exit).map(|it| it + ": ").unwrap_or_default();
                    tasks.push((
                        Task::Row(exit, String::new(), answer + &subject.leap(exit)),
                        depth,
                    ));
                }
            }
            tasks[waiting..].reverse();
        }
    }))
}

impl Subject<'_> {
    fn caption(self, step: ItemId) -> String {
        self.tree.rule(step, self.grammar).map_or("", |rule| rule.caption()).to_owned()
    }

    /// The text on an exit's arrow, on one line.
    fn answer(self, exit: ItemId) -> Option<String> {
        let element = self.drawn().edge(self.tree.edges(exit).next()?).element()?;
        (!element.text().is_empty()).then(|| element.name())
    }

    /// What an exit does that has no steps inside it.
    fn leap(self, exit: ItemId) -> String {
        let target = self.tree.nodes(exit, self.grammar).nth(1);
        match target.map(|(_, node)| self.drawn().node_title(node)) {
            Some(target) => format!("{} {target}", self.caption(exit)),
            None => self.caption(exit),
        }
    }

    /// Adds the tasks for a box, or for the step above the first box, in the order of their rows.
    fn add_box(self, step: ItemId, depth: usize, tasks: &mut Vec<(Task, usize)>) {
        let (tree, grammar, drawn) = (self.tree, self.grammar, self.drawn());
        let FlowBox { node, exits, inner, edges } = tree.flow_box(step, grammar);
        let title = tree.rule(step, grammar).and_then(|rule| rule.title()).unwrap_or_default();
        let is_branch = exits.len() > 1 || node.is_none() && exits.len() + inner.len() > 1;
        // A gateway that only joins says nothing that the structure does not.
        let is_silent = |&node: &_| exits.len() == 1 && drawn.is_mere_junction(node);
        if let Some(node) = node.filter(|node| !is_silent(node)) {
            let title = if is_branch { title } else { "" };
            tasks.push((Task::Row(step, title.to_owned(), drawn.node_title(node)), depth));
        }
        let below = depth + usize::from(node.is_some());
        // Marks tell what kind a box is, which its place in the outline shows.
        let is_mark = |&edge: &_| match drawn.diagram() {
            Some(_) => drawn.edge(edge).role() != Role::Itself,
            None => self.input.graph().attached(edge).len() < 2,
        };
        for edge in edges.into_iter().filter(|edge| !is_mark(edge)) {
            tasks.push((Task::Row(step, String::new(), drawn.edge_phrase(edge)), below));
        }
        for first in inner {
            let has_heading = node.is_none() && is_branch;
            tasks.extend(
                has_heading.then(|| (Task::Row(step, self.caption(step), String::new()), depth)),
            );
            tasks.push((Task::Step(first), below + usize::from(has_heading)));
        }
        // Of two exits, the one that just goes on needs no row.
        let is_onward = |&exit: &ItemId| {
            tree.rule(exit, grammar).and_then(|it| it.role()) == Some(FlowRole::Onward)
        };
        let is_plain = exits.len() == 2 && exits.iter().filter(|it| is_onward(it)).count() == 1;
        let shown = exits.iter().filter(|exit| !(is_plain && is_onward(exit)));
        tasks.extend(
            shown.map(
                |&it| if is_branch { (Task::Arm(it), below) } else { (Task::Exit(it), depth) },
            ),
        );
    }
}
