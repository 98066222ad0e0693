//! What there is to say about one input, as data. Text, JSON and SVG are all rendered from it.

use hrg_cfg::{
    Ambiguity, Configuration, Count, Failure, Forest, Grammar, RuleId, Stats, SymbolId,
    SyntaxError, Tree,
};
use hrg_core::{EdgeId, Limit, NodeId, Span};
use itertools::Itertools;
use serde::Serialize;

use super::input::{StringInput, Text};
use crate::args::explain;
use crate::problem::Status;
use crate::style::Tone;

#[derive(Default)]
pub struct Answer<'g> {
    pub engine: &'static str,
    /// `None` if the input is accepted.
    pub setback: Option<Setback>,
    /// The tree to show, or those that `--trees` asks for.
    pub trees: Vec<Tree>,
    pub forest: Option<Forest<'g>>,
    pub count: Option<Count>,
    pub ambiguities: Vec<Ambiguity>,
    /// An automaton's shortest valid strings.
    pub strings: Vec<Vec<SymbolId>>,
    /// Its transitions that lie on no valid string.
    pub dead: Vec<EdgeId>,
    pub pairs: Option<Vec<(NodeId, NodeId)>>,
    pub stats: Option<Stats>,
}

/// Why an input is not accepted.
pub enum Setback {
    Syntax(SyntaxError),
    /// Rejected, with no token to blame.
    Rejected(String),
    /// Tomita's algorithm failed, and has a blind spot in this rule.
    Incomplete(RuleId),
    Limit(Limit),
    Undecided(String),
}

/// A line of a trace.
#[derive(Serialize)]
pub struct Move {
    pub action: String,
    pub stack: String,
    /// How many tokens are read, if that is from left to right.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub read: Option<usize>,
}

/// Moves, made as they are written.
pub type Trace<'a> = Box<dyn Iterator<Item = Move> + 'a>;

impl From<Configuration> for Move {
    fn from(Configuration { stack, read, action, .. }: Configuration) -> Self {
        Self { action, stack, read: Some(read) }
    }
}

impl From<Limit> for Setback {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl From<Failure> for Setback {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Rejected(error) => Self::Syntax(error),
            Failure::Limit(limit) => limit.into(),
            Failure::Incomplete(rule) => Self::Incomplete(rule),
            other => Self::Undecided(other.to_string()),
        }
    }
}

pub fn verdict(setback: Option<&Setback>) -> (&'static str, Status, Tone) {
    match setback {
        None => ("accepted", Status::Success, Tone::Good),
        Some(Setback::Syntax(_) | Setback::Rejected(_)) => ("rejected", Status::Failure, Tone::Bad),
        Some(_) => ("undecided", Status::Undecided, Tone::Doubtful),
    }
}

impl Setback {
    /// Its message, and its place in the input.
    pub fn explain(&self, grammar: &Grammar, input: &StringInput) -> (String, Option<Span>) {
        match (self, input) {
            (Self::Syntax(error), StringInput::Text(text)) => {
                let span = text.span(grammar, error.at);
                (syntax_message(error, grammar, text, &span), Some(span))
            }
            (Self::Syntax(_), _) => ("it has a syntax error".to_owned(), None),
            (Self::Incomplete(rule), _) => {
                let (failure, rule) = (Failure::Incomplete(*rule), grammar.show_rule(*rule));
                (format!("{failure}, as `{rule}` does; --engine glr is sure"), None)
            }
            (Self::Limit(limit), _) => (explain(*limit), None),
            (Self::Rejected(message) | Self::Undecided(message), _) => (message.clone(), None),
        }
    }
}

fn syntax_message(error: &SyntaxError, grammar: &Grammar, text: &Text, span: &Span) -> String {
    /// So many expected tokens are named, and so many characters of the wrong one.
    const SHOWN: usize = 30;
    let word = &text.source.text[span.clone()];
    let shown: String =
        word.chars().take(SHOWN).chain(word.chars().nth(SHOWN).map(|_| '…')).collect();
    let fault = match text.tokens.get(error.at) {
        SymbolId::END => "the input ends too early".to_owned(),
        SymbolId::UNKNOWN => format!("`{shown}` is no token of the grammar"),
        _ => format!("unexpected `{shown}`"),
    };
    let name = |&token: &SymbolId| match token {
        SymbolId::END => "the end".to_owned(),
        _ => format!("`{}`", grammar.spelling(token)),
    };
    let mut names = error.expected.iter().take(SHOWN).map(name).collect_vec();
    names.extend(
        (error.expected.len() > SHOWN).then(|| format!("{} others", error.expected.len() - SHOWN)),
    );
    let expected = match &names[..] {
        [] => "nothing can come here".to_owned(),
        [only] => format!("expected {only}"),
        [most @ .., last] => format!("expected {} or {last}", most.join(", ")),
    };
    let is_run_together = text.tokens.get(error.at) == SymbolId::UNKNOWN
        && word.chars().all(|c| grammar.terminal(c.encode_utf8(&mut [0; 4])).is_some());
    let hint = if is_run_together { "; with --chars, each character is a token" } else { "" };
    format!("{fault}; {expected}{hint}")
}
