//! What the text and the page both say about a grammar.

use hrg::check::{Analysis, Clash, Conflict, Example, StateInfo, TriggerInfo};
use hrg::text::counted;
use itertools::Itertools;

/// What there is to say before the conflicts.
pub fn overview(report: &Analysis<'_>) -> Vec<String> {
    let route = match &report.forecast.sample {
        Some(stats) => format!("the route of a large random member: {stats}"),
        None => "no route soon decided a large random member".to_owned(),
    };
    if report.states.is_empty() {
        return vec!["it has context nodes, so it gets no automaton".to_owned(), route];
    }
    let (items, transitions) = report.sizes();
    let start_nodes = if report.start_nodes.is_empty() {
        "none".to_owned()
    } else {
        report.start_nodes.join(", ")
    };
    let sizes = [(report.states.len(), "state"), (items, "item"), (transitions, "transition")]
        .map(|(n, noun)| counted(n, noun));
    let mut lines = vec![format!("{}; start nodes: {start_nodes}", sizes.join(", "))];
    if report.is_approximate {
        lines.push("Algorithm 1 diverges: the dCFA is infinite or too large, and these states approximate it by forgetting nodes".to_owned());
    }
    if report.conflicts.is_empty() {
        let choice = if report.free_edge_choice { "proven" } else { "not proven" };
        lines.push(format!("no conflicts; free edge choice is {choice}"));
    }
    let edits = if report.is_incremental { "incrementally" } else { "by parsing again" };
    lines.extend([route, format!("edits are answered {edits}")]);
    lines
}

pub fn title(trigger: &TriggerInfo) -> String {
    format!("{} {}", trigger.kind, trigger.subject)
}

/// The clashes of a conflict, as sentences whose lists have at most so many members.
pub fn clashes(conflict: &Conflict, state: &StateInfo, most: usize) -> Vec<String> {
    let quoted = |at: usize| format!("`{}`", title(&state.triggers[at]));
    let any_of = |all: &[String]| {
        let rest = (all.len() > most).then(|| format!("{} more", all.len() - most));
        all.iter().take(most).chain(&rest).join(" or ")
    };
    let alike =
        conflict.clashes.chunk_by(|a, b| (a.announced, &a.literals) == (b.announced, &b.literals));
    let sentence = |clashes: &[Clash]| {
        let (literals, announced) = (any_of(&clashes[0].literals), quoted(clashes[0].announced));
        let others = any_of(&clashes.iter().map(|clash| quoted(clash.other)).collect_vec());
        format!("{literals} announces {announced}, and can also come after {others}")
    };
    alike.map(sentence).collect()
}

/// What an example shows.
pub fn moral(example: &Example) -> &'static str {
    match example.is_ambiguous() {
        true => "the grammar is ambiguous: this graph has two derivations",
        false => "look-ahead cannot decide between the moves; no second derivation was found",
    }
}
