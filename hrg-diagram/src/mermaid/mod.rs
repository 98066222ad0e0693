//! Mermaid flowcharts and state diagrams, alone or in Markdown.

mod block;
mod chart;
mod comments;
mod cursor;
mod dialects;
mod embed;
mod header;
mod label;
mod link;
mod machine;
mod markdown;
mod states;
mod styles;
mod subgraphs;
mod vertex;
mod yaml;

use cursor::Cursor;
use header::Header;
use hrg_core::{Budget, Diagnostic, Limits};

use crate::contents::Contents;
use crate::{Diagram, Kind};

/// Opens one diagram, or the fenced ones if the text is really Markdown.
pub(crate) fn open(text: &str, limits: &Limits) -> Result<Contents, Diagnostic> {
    let header = Header::read(&mut Cursor::new(text, 0));
    if header.kind.is_none() && is_fenced(text) {
        return open_markdown(text, limits);
    }
    let read = |text: &str, _, limits: &Limits| read(Cursor::new(text, 0), limits);
    let kind = header.likely_kind().unwrap_or_default();
    Ok(Contents::new(vec![header.title], kind, read))
}

pub(crate) fn open_markdown(text: &str, limits: &Limits) -> Result<Contents, Diagnostic> {
    let (blocks, notes) = markdown::blocks(text, &mut Budget::new(limits))?;
    if blocks.is_empty() {
        let kind = Header::read(&mut Cursor::new(text, 0)).kind;
        if kind.is_some_and(|kind| kind != Kind::Other) {
            return open(text, limits);
        }
        let help = "a diagram stands between a line ```mermaid and a line ```";
        let mut lack = Diagnostic::new("this Markdown file holds no Mermaid diagram").help(help);
        if let Some(lookalike) = notes.into_iter().next() {
            (lack.span, lack.help) = (lookalike.span, lookalike.help);
        }
        return Ok(Contents::none(lack));
    }
    let (names, kinds): (_, Vec<_>) = (blocks.iter())
        .map(|block| {
            let header = Header::read(&mut block.cursor());
            let kind = header.likely_kind();
            (if header.title.is_empty() { block.heading.clone() } else { header.title }, kind)
        })
        .unzip();
    let read = move |_: &str, page: usize, limits: &Limits| read(blocks[page].cursor(), limits);
    let mut contents = Contents::new(names, Kind::Flowchart, read);
    let first = |wanted| kinds.iter().position(|&kind| kind == wanted);
    let preferred = [Some(Kind::Flowchart), Some(Kind::StateMachine), None];
    contents.first = preferred.into_iter().find_map(first).unwrap_or_default();
    contents.kinds = kinds.into_iter().map(Option::unwrap_or_default).collect();
    contents.notes = notes;
    Ok(contents)
}

fn read(cursor: Cursor<'_>, limits: &Limits) -> Result<Diagram, Diagnostic> {
    let (directives, open_directive) = comments::read(cursor.clone());
    let mut diagram = match statements(cursor, limits) {
        Ok(diagram) => diagram,
        Err(error) if directives.is_skipped => Diagram { notes: vec![error], ..Diagram::default() },
        Err(error) => return Err(open_directive.map_or(error, |finding| finding.diagnostic)),
    };
    diagram.findings.extend(open_directive);
    Ok(Diagram { directives, ..diagram })
}

fn statements(mut cursor: Cursor<'_>, limits: &Limits) -> Result<Diagram, Diagnostic> {
    let header = Header::read(&mut cursor);
    let mut diagram = match header.kind {
        Some(Kind::Flowchart) => chart::read(&mut cursor, limits)?,
        Some(Kind::StateMachine) => states::read(&mut cursor, limits)?,
        Some(_) => {
            let word = crate::text::brief(header.word);
            return Err(Diagnostic::new(format!("this is a Mermaid `{word}`, not a flowchart"))
                .at(cursor.since(cursor.at - header.word.len()))
                .help("of Mermaid's diagrams, only flowcharts and state diagrams can be read"));
        }
        None => {
            let help = "a Mermaid flowchart begins with a line such as `flowchart TD`";
            return Err(cursor.unexpected("`flowchart` or `graph`").help(help));
        }
    };
    diagram.warnings.extend(header.fault);
    Ok(diagram)
}

/// Whether the text has a fenced Mermaid block.
pub(crate) fn is_fenced(text: &str) -> bool {
    let blocks = || markdown::blocks(text, &mut Budget::unlimited());
    ["mermaid", "<Mermaid"].iter().any(|word| text.contains(word))
        && blocks().is_ok_and(|(blocks, _)| !blocks.is_empty())
}

/// Whether the text begins as a Mermaid diagram of any kind does.
///
/// A first word such as `graph` or `pie` could be a node's name, so `is_graph` has a say.
pub(crate) fn opens(text: &str, is_graph: impl Fn() -> bool) -> bool {
    let mut cursor = Cursor::new(text, 0);
    let Some(kind) = Header::read(&mut cursor).kind else { return false };
    let is_certain = kind == Kind::Flowchart && header::direction(&mut cursor).is_some();
    is_certain || !is_graph()
}
