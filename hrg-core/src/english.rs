//! Lists, plurals and near misses, for every message.

use itertools::Itertools;

use crate::HANDFUL;

/// `a, b and c`, or the first few and how many more.
pub fn listed(phrases: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    listed_up_to(phrases, HANDFUL, conjunction)
}

/// Up to `shown` phrases as a list in prose, with the number of the others.
pub fn listed_up_to(
    phrases: impl IntoIterator<Item = String>,
    shown: usize,
    conjunction: &str,
) -> String {
    let mut phrases = phrases.into_iter().unique().collect_vec();
    if phrases.len() > shown + 2 {
        let more = phrases.drain(shown..).count();
        phrases.push(format!("{more} more"));
    }
    match phrases.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => phrases.concat(),
    }
}

/// `a, b, c`, or the first few and how many more. It words only those that it shows.
pub fn some_of(items: impl ExactSizeIterator<Item = String>) -> String {
    const MOST: usize = 8;
    let more = items.len().saturating_sub(MOST);
    let shown = items.take(MOST).collect::<Vec<_>>().join(", ");
    if more == 0 { shown } else { format!("{shown} and {more} more") }
}

/// `no arrow`, `1 arrow`, `2 arrows`. The plural goes on the last word that is not quoted.
pub fn counted(count: usize, noun: &str) -> String {
    let (stem, rest) =
        noun.split_at(if noun.ends_with('`') { noun.find(' ').unwrap_or(0) } else { noun.len() });
    match count {
        0 => format!("no {noun}"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {stem}{}{rest}", if stem.ends_with('x') { "es" } else { "s" }),
    }
}

/// The known name that is fewest slips of the fingers away, if that is at `most` so many.
pub fn closest<'a>(
    name: &str,
    known: impl Iterator<Item = &'a str>,
    most: usize,
) -> Option<&'a str> {
    let short = known.filter(|known| known.len().max(name.len()) < 64);
    let (distance, closest) =
        short.map(|known| (strsim::osa_distance(known, name), known)).min()?;
    (distance <= most).then_some(closest)
}
