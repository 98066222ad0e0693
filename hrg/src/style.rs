//! Colour, and keeping users' text from steering the terminal.

use std::borrow::Cow;
use std::io::IsTerminal;

use anstyle::{AnsiColor, Style};

/// How a piece of text stands out.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Tone {
    /// Green.
    Good,
    /// Red.
    Bad,
    /// Yellow.
    Doubtful,
    /// Bold.
    Strong,
}

/// Whether text is coloured.
#[derive(Clone, Copy, Debug)]
pub struct Palette {
    pub(crate) has_colour: bool,
}

impl Palette {
    /// No colours.
    pub const PLAIN: Self = Self { has_colour: false };

    /// Colours for a terminal, if `NO_COLOR` is unset or empty.
    pub fn of(stream: &impl IsTerminal) -> Self {
        let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        Self { has_colour: stream.is_terminal() && !is_refused }
    }

    /// The text, made [`visible`], in a tone.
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

/// Whether a character can steer a terminal: a control, or one that turns the direction of the text.
pub(crate) fn is_steering(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with a blank for each tab or line end, and `�` for any other control character and for
/// each bidirectional override.
pub fn visible(text: &str) -> Cow<'_, str> {
    let shown = |character: char| match character {
        '\t' | '\n' => ' ',
        _ if is_steering(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    if text.contains(is_steering) { text.chars().map(shown).collect() } else { text.into() }
}
