//! Colour, and keeping users' text from steering the terminal.

use std::borrow::Cow;
use std::io::{IsTerminal, stderr, stdout};

use anstyle::{AnsiColor, Style};

#[derive(Clone, Copy, Debug)]
pub enum Tone {
    Good,
    Bad,
    Doubtful,
    Strong,
}

/// Colours only for a terminal, and only if `NO_COLOR` is unset or empty.
#[derive(Clone, Copy, Debug)]
pub struct Palette {
    has_colour: bool,
}

impl Palette {
    pub const PLAIN: Self = Self { has_colour: false };

    pub fn stdout() -> Self {
        Self::new(stdout().is_terminal())
    }

    pub fn stderr() -> Self {
        Self::new(stderr().is_terminal())
    }

    fn new(is_terminal: bool) -> Self {
        let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        Self { has_colour: is_terminal && !is_refused }
    }

    pub fn paint(self, tone: Tone, text: &str) -> String {
        let style = match tone {
            _ if !self.has_colour => Style::new(),
            Tone::Good => AnsiColor::Green.on_default().bold(),
            Tone::Bad => AnsiColor::Red.on_default().bold(),
            Tone::Doubtful => AnsiColor::Yellow.on_default().bold(),
            Tone::Strong => Style::new().bold(),
        };
        format!("{style}{}{style:#}", visible(text))
    }
}

/// The text with a blank for each tab or line end, and `�` for any other control character.
pub fn visible(text: &str) -> Cow<'_, str> {
    let shown = |character: char| match character {
        '\t' | '\n' => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    if text.contains(char::is_control) { text.chars().map(shown).collect() } else { text.into() }
}
