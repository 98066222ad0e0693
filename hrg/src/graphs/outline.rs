//! A derivation as an indented tree.

use std::io::{self, Write};

use hrg_core::{Derivation, Grammar};

use crate::input::Input;
use crate::outline::{self, Row};
use crate::style::{Palette, Tone, visible};

/// Deeper levels are not indented further, and show their number instead.
const DEEPEST: usize = 20;

/// Writes a derivation as an indented list, from this level of indentation on.
pub fn write_outline(
    out: &mut dyn Write,
    derivation: &Derivation,
    grammar: &Grammar,
    input: &Input,
    palette: Palette,
    indent: usize,
) -> io::Result<()> {
    let line_of = input.source().map(|source| |offset| source.line(offset));
    let rows = outline::rows(derivation, grammar, input.drawn(), line_of.as_ref().map(|f| f as _));
    for Row { depth, rules, text, .. } in rows {
        let level = if depth > DEEPEST { format!("[{depth}] ") } else { String::new() };
        let line = format!("{level}{}  {}", palette.paint(Tone::Strong, &rules), visible(&text));
        writeln!(out, "{:1$}{2}", "", 2 * (indent + depth.min(DEEPEST)), line.trim_end())?;
    }
    Ok(())
}
