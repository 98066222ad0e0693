//! A derivation as an indented tree.

use std::io::{self, Write};

use hrg_core::{Derivation, Grammar};
use hrg_diagram::DrawnGraph;
use hrg_report::outline::{self, Row};

use crate::source::Source;
use crate::style::{Palette, Tone, visible};

/// Deeper levels are not indented further, and show their number instead.
const DEEPEST: usize = 20;

pub fn write_tree(
    out: &mut dyn Write,
    derivation: &Derivation,
    grammar: &Grammar,
    drawn: &DrawnGraph,
    source: Option<&Source>,
    (palette, indent): (Palette, usize),
) -> io::Result<()> {
    let line_of = source.map(|source| |offset| source.line(offset));
    let rows = outline::rows(derivation, grammar, drawn, line_of.as_ref().map(|f| f as _));
    for Row { depth, rules, text, .. } in rows {
        let level = if depth > DEEPEST { format!("[{depth}] ") } else { String::new() };
        let line = format!("{level}{}  {}", palette.paint(Tone::Strong, &rules), visible(&text));
        writeln!(out, "{:1$}{2}", "", 2 * (indent + depth.min(DEEPEST)), line.trim_end())?;
    }
    Ok(())
}
