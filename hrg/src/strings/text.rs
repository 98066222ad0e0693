//! An answer as text.

use std::io::{self, Write};

use hrg_cfg::{Grammar, SymbolId, Tree};
use hrg_core::english::counted;
use hrg_core::{Quoted, Span};
use itertools::Itertools;

use super::answer::Answer;
use super::input::{StringInput, Text};
use super::trace::Trace;
use crate::input::Input;
use crate::style::{Palette, visible};

/// Deeper levels are not indented further, and show their number instead.
const DEEPEST: usize = 20;
/// So many ambiguities, or dead transitions, are pointed at.
const PLACES: usize = 20;
/// So many of the unread tokens stand in each line of a trace.
const AHEAD: usize = 8;

struct Writer<'a> {
    out: &'a mut dyn Write,
    grammar: &'a Grammar,
    input: StringInput<'a>,
    palette: Palette,
}

impl Answer<'_> {
    fn writer<'a>(&'a self, out: &'a mut dyn Write, palette: Palette) -> Writer<'a> {
        Writer { out, grammar: self.grammar, input: self.input, palette }
    }

    pub(crate) fn write_trace(&self, out: &mut dyn Write) -> io::Result<()> {
        self.writer(out, Palette::PLAIN).trace(self.options.trace.then(|| self.trace()).flatten())
    }

    pub(crate) fn write_text(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        self.writer(out, palette).answer(self)
    }

    pub(crate) fn write_figures(&self, out: &mut dyn Write) -> io::Result<()> {
        self.writer(out, Palette::PLAIN).figures(self)
    }
}

/// Tokens as an input writes them.
pub fn spelled(grammar: &Grammar, symbols: impl IntoIterator<Item = SymbolId>) -> String {
    let text = symbols.into_iter().map(|symbol| grammar.spelling(symbol)).join(" ");
    if text.is_empty() { "ε".to_owned() } else { text }
}

impl Writer<'_> {
    fn line(&mut self, depth: usize, text: &str) -> io::Result<()> {
        writeln!(self.out, "{:1$}{2}", "", 2 * depth, visible(text))
    }

    fn trace(&mut self, trace: Option<Trace<'_>>) -> io::Result<()> {
        let (Some(trace), StringInput::Text(Text { tokens, .. })) = (trace, self.input) else {
            return Ok(());
        };
        let rest = |read: usize| {
            let ahead = (read..=tokens.len()).take(AHEAD).map(|at| tokens.get(at));
            spelled(self.grammar, ahead) + if tokens.len() >= read + AHEAD { " …" } else { "" }
        };
        // A PSR move tells the stack after it, and that is too wide to stand first.
        let rows = trace.map(|step| match step.read {
            Some(read) => [step.stack, rest(read), step.action],
            None => [step.action, String::new(), step.stack],
        });
        // The columns are aligned a page at a time, so that a long trace is never held.
        for page in &rows.chunks(200) {
            let page = page.collect_vec();
            let width = |column: usize| {
                page.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)
            };
            let (left, middle) = (width(0), width(1));
            for [first, rest, last] in &page {
                writeln!(
                    self.out,
                    "{}",
                    visible(&format!("{first:left$}  {rest:>middle$}  {last}"))
                )?;
            }
        }
        Ok(())
    }

    fn answer(&mut self, answer: &Answer<'_>) -> io::Result<()> {
        // An automaton's strings say more than the tree of one of them.
        let shows_trees =
            matches!(self.input, StringInput::Text(_)) || answer.options.strings.trees.is_some();
        for (number, tree) in (1..).zip(&answer.trees).filter(|_| shows_trees) {
            if answer.trees.len() > 1 {
                self.line(0, &format!("tree {number}"))?;
            }
            self.tree(tree)?;
        }
        self.figures(answer)?;
        match self.input {
            StringInput::Text(text) => self.ambiguities(answer, text),
            StringInput::Automaton(input, _) => self.paths(answer, input),
        }
    }

    /// The numbers that options ask for.
    fn figures(&mut self, answer: &Answer<'_>) -> io::Result<()> {
        if let Some(count) = &answer.count {
            self.line(1, &format!("trees: {count}"))?;
        }
        if let Some(pairs) = &answer.pairs {
            self.line(1, &format!("pairs: {}", pairs.len()))?;
        }
        if let Ok(serde_json::Value::Object(stats)) = serde_json::to_value(answer.stats) {
            let mut figures =
                stats.iter().map(|(name, count)| format!("{}: {count}", name.replace('_', " ")));
            self.line(1, &figures.join(", "))?;
        }
        Ok(())
    }

    /// A line for each nonterminal with its children, and then the numbers of their rules.
    fn tree(&mut self, tree: &Tree) -> io::Result<()> {
        let grammar = self.grammar;
        let steps = tree.nodes().filter(|node| !grammar.is_terminal(node.symbol()));
        let mut line = String::new();
        for node in steps.clone() {
            line.clear();
            line.extend(std::iter::repeat_n("  ", 1 + node.depth().min(DEEPEST)));
            line.extend((node.depth() > DEEPEST).then(|| format!("[{}] ", node.depth())));
            line.extend([grammar.name(node.symbol()), " ->"]);
            node.children().for_each(|child| line.extend([" ", grammar.spelling(child.symbol())]));
            line.extend(node.children().next().is_none().then_some(" ε"));
            writeln!(self.out, "{}", visible(&line))?;
        }
        let numbers = steps.filter_map(|node| node.rule(grammar)).map(|rule| rule.index() + 1);
        writeln!(self.out, "  rules: {}", numbers.format(" "))
    }

    fn ambiguities(&mut self, answer: &Answer<'_>, text: Text<'_>) -> io::Result<()> {
        if answer.ambiguities.is_empty() {
            return Ok(());
        }
        self.line(1, &format!("ambiguous in {}", counted(answer.ambiguities.len(), "place")))?;
        let places = answer.ambiguities.iter().take(PLACES).map(|place| {
            let start = text.span(self.grammar, place.start).start;
            let end = if place.end > place.start {
                text.span(self.grammar, place.end - 1).end
            } else {
                start
            };
            (start..end, format!("{} has several readings", self.grammar.name(place.symbol)))
        });
        self.point_at(places.collect())
    }

    fn paths(&mut self, answer: &Answer<'_>, input: &Input) -> io::Result<()> {
        let name = |node| Quoted(&input.graph().node_name(node)).to_string();
        for &(from, to) in answer.pairs.iter().flatten() {
            self.line(2, &format!("{} {}", name(from), name(to)))?;
        }
        if answer.strings.is_empty() {
            return Ok(());
        }
        self.line(1, "shortest valid strings:")?;
        for string in &answer.strings {
            self.line(2, &spelled(self.grammar, string.iter().copied()))?;
        }
        match answer.dead.len() {
            0 => return self.line(1, "every transition lies on a valid string"),
            1 => self.line(1, "1 transition lies on no valid string")?,
            count => self.line(1, &format!("{count} transitions lie on no valid string"))?,
        }
        self.point_at(input.places(&answer.dead[..answer.dead.len().min(PLACES)], &[]))
    }

    fn point_at(&mut self, places: Vec<(Span, String)>) -> io::Result<()> {
        let excerpt = self.input.source().map(|source| source.excerpt(&places, self.palette));
        write!(self.out, "{}", excerpt.unwrap_or_default())
    }
}
