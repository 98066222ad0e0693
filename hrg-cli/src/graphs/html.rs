//! The report on a grammar as one self-contained page.

use std::fmt::{self, Formatter};

use hrg::check::{Analysis, Conflict, Example, ItemInfo};
use hrg::outline;
use hrg::picture::{self, Digraph, Mark, Picture, escaped};
use hrg::text::Palette;
use hrg::text::counted;
use hrg::{Grammar, Input};
use itertools::Itertools;

use super::phrases::{clashes, moral, overview, title};

/// Each picture takes a layout, so only this many rules, and as many conflicts, get theirs.
const MOST_PICTURES: usize = 200;

pub fn page(report: &Analysis<'_>, grammar: &Grammar, name: &str) -> String {
    fmt::from_fn(|f| Page { f, report, grammar }.write(name)).to_string()
}

struct Page<'a, 'b> {
    f: &'a mut Formatter<'b>,
    report: &'a Analysis<'a>,
    grammar: &'a Grammar,
}

fn item_text(item: &ItemInfo) -> String {
    format!("{}  [{}]", item.text, item.mapping)
}

impl Page<'_, '_> {
    /// An element with nothing but text in it.
    fn element(&mut self, tag: &str, text: &str) -> fmt::Result {
        let lines = text.lines().map(escaped).format("\n");
        writeln!(self.f, "<{tag}>{lines}</{}>", tag.split(' ').next().unwrap_or(tag))
    }

    fn figure(&mut self, caption: &str, picture: Option<Picture>) -> fmt::Result {
        self.f.write_str("<figure>")?;
        self.element("figcaption", caption)?;
        writeln!(self.f, "{}</figure>", picture.iter().format(""))
    }

    fn write(&mut self, name: &str) -> fmt::Result {
        let (report, grammar) = (self.report, self.grammar);
        writeln!(self.f, "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">")?;
        writeln!(self.f, "<meta name=\"viewport\" content=\"width=device-width\">")?;
        self.element("title", name)?;
        writeln!(self.f, "<style>\n{}</style>", include_str!("page.css"))?;
        self.element("h1", name)?;
        overview(report).iter().try_for_each(|line| self.element("p", line))?;
        let cycle = report
            .idle_cycle
            .iter()
            .flat_map(|it| [Some(it.message()), it.illustration()])
            .flatten();
        let trees = report.two_trees.iter().map(|it| format!("{}; {}", it.message(), it.help()));
        cycle.chain(trees).try_for_each(|line| self.element("p", &line))?;
        self.element("p class=\"forecast\"", &report.forecast.to_string())?;

        self.element("h2", "Rules")?;
        self.f.write_str("<div class=\"figures\">")?;
        for (id, at) in grammar.written_rules().into_iter().zip(0..) {
            let drawn = (at < MOST_PICTURES).then(|| picture::rule(grammar, id, &[], &[]));
            let rule = &grammar[id];
            let form = if rule.shorthand().is_some() { " (one of its forms)" } else { "" };
            self.figure(
                &format!("{}: {}{form}", rule.caption(), rule.show_source(grammar)),
                drawn,
            )?;
        }
        self.f.write_str("</div>")?;
        if !report.conflicts.is_empty() {
            self.element("h2", &counted(report.conflicts.len(), "conflict"))?;
        }
        report
            .conflicts
            .iter()
            .zip(1..)
            .try_for_each(|(conflict, number)| self.conflict(conflict, number))?;
        if let Some(reordered) = &report.reordered_text {
            self.element("h2", "An order with no conflicts")?;
            self.element("pre", reordered)?;
        }
        if report.states.is_empty() {
            return writeln!(self.f, "</html>");
        }
        self.element("h2", "The dCFA")?;
        self.figure("A state with a conflict is red.", Some(self.automaton()))?;
        self.element("h2", "Follow sets")?;
        self.element("p", "Triggers are tried from the top down. - is an unread node, • a read one that is no parameter, and $ the end.")?;
        self.follow_sets()?;
        writeln!(self.f, "</html>")
    }

    fn conflict(&mut self, conflict: &Conflict, number: usize) -> fmt::Result {
        let state = &self.report.states[conflict.state.index()];
        self.f.write_str("<section class=\"conflict\">")?;
        let states = [&conflict.state]
            .into_iter()
            .chain(&conflict.other_states)
            .map(|id| format!("Q{}", id.index()));
        self.element(
            "h3",
            &format!("Conflict {number}: {} in {}", conflict.kind, states.format(", ")),
        )?;
        let trigger = |&at: &usize| {
            let items = state.triggers[at]
                .items
                .iter()
                .map(|&item| format!("\n    {}", item_text(&state.items[item])));
            format!("{}{}", title(&state.triggers[at]), items.format(""))
        };
        self.element("pre", &conflict.triggers.iter().map(trigger).join("\n"))?;
        self.f.write_str("<ul>")?;
        clashes(conflict, state, usize::MAX)
            .iter()
            .try_for_each(|clash| self.element("li", clash))?;
        self.f.write_str("</ul>")?;
        if let Some(example) = &conflict.example {
            self.example(example, number <= MOST_PICTURES)?;
        }
        self.f.write_str("</section>")
    }

    fn example(&mut self, example: &Example, is_drawn: bool) -> fmt::Result {
        let input = Input::from(example.graph.clone());
        let (graph, moves) = (example.graph.one_line(), example.moves.join(", or "));
        self.element(
            "p",
            &format!("On {graph}, with the stack {}, the parser can {moves}.", example.stack),
        )?;
        self.element("p", &format!("So {}.", moral(example)))?;
        self.f.write_str("<div class=\"figures\">")?;
        let read = example.read.iter().map(|&edge| (edge, Mark::Read)).collect_vec();
        self.figure(
            "The example; what is read is grey",
            is_drawn.then(|| picture::graph(input.drawn(), &read, &[], "")),
        )?;
        for (derivation, taken) in example.derivations.iter().zip(&example.moves) {
            let mut tree = Vec::new();
            outline::write(
                &mut tree,
                outline::rows(derivation, self.grammar, &input),
                Palette::PLAIN,
                0,
            )
            .map_err(|_| fmt::Error)?;
            self.f.write_str("<figure>")?;
            self.element("figcaption", &format!("After {taken}"))?;
            self.element("pre", &String::from_utf8_lossy(&tree))?;
            self.f.write_str("</figure>")?;
        }
        self.f.write_str("</div>")
    }

    fn has_conflict(&self, state: usize) -> bool {
        let mut states =
            self.report.conflicts.iter().flat_map(|c| c.other_states.iter().chain([&c.state]));
        states.any(|id| id.index() == state)
    }

    fn automaton(&self) -> Picture {
        let (mut digraph, states) = (Digraph::downward(), &self.report.states);
        let nodes = states.iter().enumerate().map(|(number, state)| {
            let text = format!(
                "Q{number}({})\n{}",
                state.params.join(", "),
                state.items.iter().map(item_text).format("\n")
            );
            digraph.node(&text, self.has_conflict(number).then_some(Mark::Fault))
        });
        let nodes = nodes.collect_vec();
        for (state, &from) in states.iter().zip(&nodes) {
            let by_target =
                state.transitions.iter().into_group_map_by(|transition| transition.target);
            for (target, transitions) in by_target.into_iter().sorted_by_key(|&(target, _)| target)
            {
                let literals = transitions.iter().map(|transition| &transition.literal).join("\n");
                digraph.edge(from, nodes[target.index()], &literals, None);
            }
        }
        digraph.picture()
    }

    fn follow_sets(&mut self) -> fmt::Result {
        writeln!(self.f, "<table><tr><th>State<th>Trigger<th>Follow<th>Follow*")?;
        for (number, state) in self.report.states.iter().enumerate() {
            for (at, trigger) in state.triggers.iter().enumerate() {
                self.f.write_str(if self.has_conflict(number) {
                    "<tr class=\"clash\">"
                } else {
                    "<tr>"
                })?;
                let name = if at == 0 {
                    format!("Q{number}({})", state.params.join(", "))
                } else {
                    String::new()
                };
                let cells = [
                    name,
                    title(trigger),
                    trigger.follow.join("  "),
                    trigger.follow_star.join("  "),
                ];
                cells.iter().try_for_each(|cell| self.element("td", cell))?;
            }
        }
        self.f.write_str("</table>")
    }
}
