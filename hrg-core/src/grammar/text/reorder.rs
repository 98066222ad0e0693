//! Puts the literals of a grammar's text in another order, and leaves all else as it is.

use std::fmt::Write;

use itertools::Itertools;

use super::words::{Content, WordKind, words};
use crate::grammar::ron_file::{File, expectation};
use crate::grammar::written::{Piece, Stands};
use crate::{Grammar, Rule, Span};

/// A grammar's `.ron` text with its right-hand sides in the order that they have in `reordered`,
/// which is [made](Grammar::reordered) from the grammar of that text. Comments, names and shorthand
/// stay as they are, and `expect` becomes 0.
///
/// An inherited rule keeps its order. So may a rule whose shorthand stands for several plain rules,
/// if those disagree. Read the result to find out whether it is good enough.
pub fn with_order(text: &str, reordered: &Grammar) -> Option<String> {
    let file = File::read(text).ok()?;
    let by_source = reordered.rules.iter().into_group_map_by(|rule| rule.source());
    let mut edits = Vec::from_iter(expectation(text).map(|span| (span, "0".to_owned())));
    for (name, written) in &file.rules {
        let Some(plain) = by_source.get(&*name.text) else { continue };
        let (span, sequences) = (written.span.clone()?, &plain[0].source.sequences);
        let places = Content::of(text, span.clone(), span.len() != written.text.len()).places;
        let mut changed = text[span.clone()].to_owned();
        // Inner sequences come first, and keep their length. So the places of outer ones hold.
        for pieces in sequences {
            let place = |at: usize| {
                let Span { start, end } = pieces[at].span;
                Some(places.get(start)? - span.start..places.get(end)? - span.start)
            };
            let spans: Option<Vec<Span>> = order(pieces, plain).into_iter().map(place).collect();
            changed = rearranged(&changed, &spans?);
        }
        edits.push((span, changed));
    }
    edits.sort_by_key(|(span, _)| span.start);
    Some(edited(text, edits.iter().map(|(span, new)| (span.clone(), &**new))))
}

/// The [plain](Grammar::to_ron) text of a grammar, below the comments of another text, and with no
/// `expect`.
pub fn with_comments_of(text: &str, grammar: &Grammar) -> String {
    let mut comments = String::new();
    for word in words(text).into_iter().filter(|word| word.kind == WordKind::Comment) {
        _ = match word.rule {
            Some(_) => word.text.lines().try_for_each(|it| writeln!(comments, "// {}", it.trim())),
            None => writeln!(comments, "{}", word.text),
        };
    }
    comments + &Grammar { expected_conflicts: 0, ..grammar.clone() }.to_ron()
}

/// The pieces of a sequence, in the order of the plain rule that has most of them.
fn order(pieces: &[Piece], plain: &[&Rule]) -> Vec<usize> {
    let in_rule = |rule: &&Rule| {
        let literals = rule.stands.iter().filter_map(|&stands| match stands {
            Stands::Literal(literal) => Some(literal.index()),
            Stands::Group(group) if rule.repeats == Some(group) => None,
            Stands::Group(group) => Some(rule.shape().groups[group.index()].literals.start),
        });
        let piece = |literal| pieces.iter().position(|piece| piece.literals.contains(&literal));
        literals.filter_map(piece).unique().collect_vec()
    };
    plain.iter().map(in_rule).max_by_key(Vec::len).unwrap_or_default()
}

/// The text with the parts at these places in this order.
fn rearranged(text: &str, spans: &[Span]) -> String {
    let places = spans.iter().cloned().sorted_by_key(|span| span.start);
    edited(text, places.zip(spans.iter().map(|span| &text[span.clone()])))
}

/// The edits are in order, and do not overlap.
fn edited<'a>(text: &str, edits: impl Iterator<Item = (Span, &'a str)>) -> String {
    let (mut result, mut done) = (String::with_capacity(text.len()), 0);
    for (span, new) in edits {
        result.extend([&text[done..span.start], new]);
        done = span.end;
    }
    result + &text[done..]
}
