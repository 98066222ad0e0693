//! Mermaid flowcharts, alone or in Markdown.

mod chart;
mod cursor;
mod header;
mod link;
mod markdown;
mod vertex;

use cursor::Cursor;
use hrg_core::{Diagnostic, Limits};

use crate::Diagram;
use crate::pages::Pages;

/// Reads a flowchart, or the fenced ones if the text is really Markdown.
pub(crate) fn read(text: &str, page: Option<&str>, limits: &Limits) -> Result<Diagram, Diagnostic> {
    let mut cursor = Cursor::new(text, 0);
    if header::kind(&mut cursor.clone()).is_none() && is_fenced(text) {
        return read_markdown(text, page, limits);
    }
    let pages = Pages::choose(vec![header::title(&cursor).unwrap_or_default()], page)?;
    Ok(pages.record(chart::read(&mut cursor, limits)?))
}

pub(crate) fn read_markdown(
    text: &str,
    page: Option<&str>,
    limits: &Limits,
) -> Result<Diagram, Diagnostic> {
    let blocks = markdown::blocks(text);
    let kind = |cursor: &Cursor<'_>| header::kind(&mut cursor.clone()).map(header::is_flowchart);
    if blocks.is_empty() {
        if kind(&Cursor::new(text, 0)) == Some(true) {
            return read(text, page, limits);
        }
        let help = "a diagram stands between a line ```mermaid and a line ```";
        return Err(Diagnostic::new("this Markdown file holds no Mermaid diagram").help(help));
    }
    let cursors: Vec<_> = blocks.iter().map(markdown::Block::cursor).collect();
    let names = blocks.iter().zip(&cursors).map(|(block, cursor)| {
        header::title(cursor).unwrap_or_else(|| crate::text::brief(block.heading))
    });
    let mut pages = Pages::choose(names.collect(), page)?;
    if page.is_none() {
        pages.chosen = cursors.iter().position(|cursor| kind(cursor) != Some(false)).unwrap_or(0);
    }
    let diagram = chart::read(&mut cursors[pages.chosen].clone(), limits)?;
    Ok(pages.record(diagram))
}

/// Whether the text has a fenced Mermaid block.
pub(crate) fn is_fenced(text: &str) -> bool {
    text.contains("mermaid") && !markdown::blocks(text).is_empty()
}

/// Whether the text begins as a Mermaid diagram of any kind does.
///
/// A first word such as `graph` or `pie` could be a node's name, so `is_graph` has a say.
pub(crate) fn opens(text: &str, is_graph: impl Fn() -> bool) -> bool {
    let mut cursor = Cursor::new(text, 0);
    let Some(kind) = header::kind(&mut cursor) else { return false };
    let is_certain = header::is_flowchart(kind) && header::direction(&mut cursor).is_some();
    is_certain || !is_graph()
}
