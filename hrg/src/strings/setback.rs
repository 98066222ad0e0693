//! Why a string or an automaton is not accepted.

use hrg_cfg::{Failure, Grammar, RuleId, SymbolId, SyntaxError};
use hrg_core::english::listed_up_to;
use hrg_core::{EdgeId, Limit, NodeId};

use super::input::{StringInput, Text};
use crate::fault::{Fault, Place};
use crate::options::Options;
use crate::verdict::Verdict;

pub(super) enum Setback {
    Syntax(SyntaxError),
    /// Rejected, with no token to blame.
    Rejected(String),
    /// Tomita's algorithm failed, and has a blind spot in this rule.
    Incomplete(RuleId),
    Limit(Limit),
    Undecided(String),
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

impl Setback {
    pub fn verdict(&self) -> Verdict {
        match self {
            Self::Syntax(_) | Self::Rejected(_) => Verdict::Rejected,
            _ => Verdict::Undecided,
        }
    }

    pub fn explain(&self, grammar: &Grammar, input: StringInput<'_>, options: &Options) -> Fault {
        let name = if matches!(self, Self::Rejected(_)) { "no_derivation" } else { "undecided" };
        Fault::new(
            name,
            match (self, input) {
                (Self::Syntax(error), StringInput::Text(text)) => {
                    return syntax(error, grammar, text);
                }
                (Self::Syntax(_), _) => "it has a syntax error".to_owned(),
                (Self::Incomplete(rule), _) => {
                    let (failure, rule) = (Failure::Incomplete(*rule), grammar.show_rule(*rule));
                    format!("{failure}, as `{rule}` does; --engine glr is sure")
                }
                (&Self::Limit(limit), _) => {
                    return Fault {
                        limit: Some(limit),
                        ..Fault::new(name, options.explain(limit))
                    };
                }
                (Self::Rejected(message) | Self::Undecided(message), _) => message.clone(),
            },
        )
    }
}

fn syntax(error: &SyntaxError, grammar: &Grammar, text: Text<'_>) -> Fault {
    let span = text.span(grammar, error.at);
    let word = &text.source.text()[span.clone()];
    Fault {
        edges: Vec::from_iter((!span.is_empty()).then(|| EdgeId::new(error.at))),
        nodes: vec![NodeId::new(error.at)],
        expected: error.expected.iter().map(|&token| grammar.spelling(token).to_owned()).collect(),
        places: vec![Place { name: word.to_owned(), range: text.source.range(&span) }],
        marks: vec![(span, String::new())],
        ..Fault::new("unexpected", syntax_message(error, grammar, text, word))
    }
}

fn syntax_message(error: &SyntaxError, grammar: &Grammar, text: Text<'_>, word: &str) -> String {
    /// So many expected tokens are named, and so many characters of the wrong one.
    const SHOWN: usize = 30;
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
    let expected = match error.expected.is_empty() {
        true => "nothing can come here".to_owned(),
        false => format!("expected {}", listed_up_to(error.expected.iter().map(name), SHOWN, "or")),
    };
    let is_run_together = text.tokens.get(error.at) == SymbolId::UNKNOWN
        && word.chars().all(|c| grammar.terminal(c.encode_utf8(&mut [0; 4])).is_some());
    let hint = if is_run_together { "; with --chars, each character is a token" } else { "" };
    format!("{fault}; {expected}{hint}")
}
