//! In a grammar: diagnostics, colours, definitions and hovers.

use std::path::Path;
use std::sync::Arc;

use hrg::draft::{Colour, Draft};
use hrg::{Limits, Parser, Problem, Severity};
use lsp_types::{
    Diagnostic, DiagnosticSeverity, Hover, HoverContents, Location, MarkupContent, MarkupKind,
    Position, SemanticToken, SemanticTokenType, SemanticTokens,
};

use super::document::{Document, locked};
use super::text::{Lines, uri_of};
use crate::args::advised;
use crate::parse::sarif::Finding;

/// Each colour as one of the protocol's own types, which every theme has a colour for.
pub const LEGEND: [(Colour, SemanticTokenType); 8] = [
    (Colour::Nonterminal, SemanticTokenType::TYPE),
    (Colour::Terminal, SemanticTokenType::FUNCTION),
    (Colour::Node, SemanticTokenType::VARIABLE),
    (Colour::Handed, SemanticTokenType::PARAMETER),
    (Colour::Property, SemanticTokenType::PROPERTY),
    (Colour::Name, SemanticTokenType::NAMESPACE),
    (Colour::Operator, SemanticTokenType::OPERATOR),
    (Colour::Comment, SemanticTokenType::COMMENT),
];

/// Publishes the errors or warnings at once, and again with what the analysis finds.
pub fn check(document: &Document, limits: &Limits, publish: &mut dyn FnMut(Vec<Diagnostic>)) {
    let lines = Lines::of(&document.source);
    let diagnostic = |problem: &Problem| {
        let mut diagnostic = document.diagnostic(Finding::of(problem, ""), &lines);
        if problem.severity() == Severity::Note {
            diagnostic.severity = Some(DiagnosticSeverity::INFORMATION);
        }
        Diagnostic { code: None, ..diagnostic }
    };
    let Some(turn) = document.wait_for(&document.shared.quick_turn) else { return };
    let parser = match Parser::of_unsaved(document.source.clone(), limits) {
        Ok(parser) => Arc::new(parser),
        Err(problem) => return publish(problem.all().map(diagnostic).collect()),
    };
    *locked(&document.shared.parser) = Some(parser.clone());
    let mut found = parser.warnings();
    publish(found.iter().map(diagnostic).collect());
    drop(turn);
    let is_for_graphs = parser.grammar().is_ok();
    if let Some(_turn) =
        is_for_graphs.then(|| document.wait_for(&document.shared.slow_turn)).flatten()
    {
        match parser.check(None, limits) {
            Ok(analysis) => found.extend(analysis.remarks()),
            Err(limit) => found.push(advised(limit).with_severity(Severity::Note)),
        }
        publish(found.iter().map(diagnostic).collect());
    }
}

/// Each token is placed from the one before, and none spans lines.
pub fn colours(document: &Document, limits: &Limits) -> Option<SemanticTokens> {
    let (text, mut data) = (document.source.text(), Vec::new());
    let units = |text: &str| text.encode_utf16().count() as u32;
    let mut last = 0;
    for (span, colour) in Draft::new(document.source.clone(), limits).colours() {
        let token_type = LEGEND.iter().position(|(known, _)| *known == colour)? as u32;
        let mut start = span.start;
        for line in text[span].split('\n') {
            if !line.is_empty() {
                let gap = &text[std::mem::replace(&mut last, start)..start];
                data.push(SemanticToken {
                    delta_line: gap.matches('\n').count() as u32,
                    delta_start: units(gap.rsplit('\n').next()?),
                    length: units(line),
                    token_type,
                    token_modifiers_bitset: 0,
                });
            }
            start += line.len() + 1;
        }
    }
    Some(SemanticTokens { result_id: None, data })
}

/// What a shipped grammar defines is in no file, and so has no location.
pub fn definitions(document: &Document, position: Position, limits: &Limits) -> Vec<Location> {
    let draft = Draft::new(document.source.clone(), limits);
    let found = draft.definitions(Lines::of(&document.source).offset(position));
    let in_file = |all: &[(&hrg::Source, hrg::Span)]| {
        let (source, lines) = (all[0].0, Lines::of(all[0].0));
        let is_own = source.name() == document.source.name();
        let uri = if is_own { document.uri.clone() } else { uri_of(Path::new(source.name()))? };
        Some(Vec::from_iter(
            all.iter().map(|(_, span)| Location::new(uri.clone(), lines.span(span))),
        ))
    };
    found.chunk_by(|a, b| a.0.name() == b.0.name()).filter_map(in_file).flatten().collect()
}

/// While the text has errors, it is by the last version that had none.
pub fn hover(document: &Document, position: Position, limits: &Limits) -> Option<Hover> {
    let last = locked(&document.shared.parser).clone();
    let current = last.clone().filter(|it| it.source().text() == document.source.text());
    let read = || Parser::of_unsaved(document.source.clone(), limits).ok().map(Arc::new);
    let (parser, lines) = (current.or_else(read).or(last)?, Lines::of(&document.source));
    let draft = Draft::new(document.source.clone(), limits);
    let (span, mut value, graph) =
        draft.describe(lines.offset(position), parser.grammar().ok()?)?;
    // An indented block cannot be ended by anything in a name.
    value.extend(graph.map(|graph| format!("\n\n    {}", hrg::text::visible(&graph))));
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value });
    Some(Hover { contents, range: Some(lines.span(&span)) })
}
