//! PENMAN, the notation of Abstract Meaning Representation, as the `penman` package reads it.

mod graph;
mod lexer;

use hrg_core::{Budget, Diagnostic, Limits, Span};
use lexer::{Lexer, Sort, Token};

use crate::Kind;
use crate::contents::Contents;

pub(crate) fn open(text: &str, limits: &Limits) -> Result<Contents, Diagnostic> {
    let places = split(text, &mut Budget::new(limits))?;
    if places.is_empty() {
        let help = "a graph is written (w / want-01 :ARG0 (b / boy))";
        return Ok(Contents::none(Diagnostic::new("the file holds no PENMAN graph").help(help)));
    }
    let names = places.iter().map(|place| id(&text[place.clone()]).to_owned()).collect();
    Ok(Contents::new(names, Kind::Penman, move |text, page, limits| {
        graph::read(Lexer::new(text, places[page].clone()), limits)
    }))
}

/// Whether the text begins as a graph does.
pub(crate) fn opens(text: &str) -> bool {
    let sorts = Lexer::new(text, 0..text.len()).map(|token| token.sort);
    let first: Vec<_> = sorts.filter(|&sort| sort != Sort::Comment).take(3).collect();
    matches!(first[..], [Sort::Open, Sort::Symbol, Sort::Slash | Sort::Role])
}

/// The `::id` in the comments before a graph.
fn id(page: &str) -> &str {
    let comments = Lexer::new(page, 0..page.len()).take_while(|token| token.sort == Sort::Comment);
    let ids = comments.filter_map(|comment| {
        let mut entries = comment.text.split("::").skip(1);
        entries.find_map(|entry| entry.strip_prefix("id")?.strip_prefix([' ', '\t']))
    });
    ids.last().unwrap_or_default().trim()
}

/// The place of each graph with the comments before it.
///
/// A bracket too few or too many must spoil one graph only, so the layout has a say.
fn split(text: &str, budget: &mut Budget) -> Result<Vec<Span>, Diagnostic> {
    let mut places: Vec<Span> = Vec::new();
    let (mut depth, mut after_role) = (0usize, false);
    // Where the comments since the last token begin, and whether one holds metadata.
    let (mut comments, mut has_metadata) = (None, false);
    for Token { sort, text: word, span } in Lexer::new(text, 0..text.len()) {
        budget.spend(1)?;
        let gap = &text[places.last().map_or(0, |place| place.end)..span.start];
        if sort == Sort::Comment {
            // A comment at the end of a graph's last line is not about the next graph.
            if places.is_empty() || comments.is_some() || gap.contains('\n') {
                comments.get_or_insert(span.start);
                has_metadata |= word.contains("::");
            }
            continue;
        }
        let is_apart =
            || has_metadata || gap.split('\n').skip(2).count() > usize::from(comments.is_some());
        let begins = match sort {
            Sort::Open if !after_role => {
                depth == 0 || gap.contains('\n') && (gap.ends_with('\n') || is_apart())
            }
            Sort::Open => gap.ends_with('\n') && is_apart(),
            _ => depth == 0 && !matches!(sort, Sort::Role | Sort::Close) && is_apart(),
        };
        match places.last_mut().filter(|_| !begins) {
            Some(place) => place.end = span.end,
            None => {
                places.push(comments.unwrap_or(span.start)..span.end);
                budget.hold(places.len() * 64)?;
                depth = 0;
            }
        }
        depth =
            (depth + usize::from(sort == Sort::Open)).saturating_sub((sort == Sort::Close).into());
        after_role = sort == Sort::Role || (after_role && sort == Sort::Alignment);
        (comments, has_metadata) = (None, false);
    }
    Ok(places)
}
