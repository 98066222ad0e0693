//! Text, broken into lines and measured without a font at hand.

use unicode_width::UnicodeWidthChar;

use crate::layout::Size;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Font {
    #[default]
    Plain,
    Small,
    /// The name of a region.
    Heading,
    /// Monospaced and flush left.
    Code,
}

impl Font {
    pub fn size(self) -> f64 {
        match self {
            Self::Plain => 13.0,
            Self::Code => 12.0,
            Self::Small | Self::Heading => 11.0,
        }
    }

    pub fn line_height(self) -> f64 {
        self.size() + 3.0
    }

    /// A little more than Helvetica needs.
    fn width(self, line: &str) -> f64 {
        let ems = |c: char| match (c, c.width().unwrap_or(1)) {
            (_, 0) => 0.0,
            (_, 2) => 1.21,
            _ if self == Self::Code => 0.605,
            ('i' | 'j' | 'l' | 'f' | 't' | 'I' | ' ' | '.' | ',' | ':' | ';' | '\'' | '|', _) => {
                0.3
            }
            ('r' | '(' | ')' | '[' | ']' | '-', _) => 0.36,
            ('m' | 'w' | 'M' | 'W' | '@' | '%' | '…', _) => 0.9,
            _ if c.is_uppercase() || !c.is_ascii() => 0.72,
            _ => 0.58,
        };
        let boldness = if self == Self::Heading { 1.08 } else { 1.0 };
        line.chars().map(ems).sum::<f64>() * self.size() * boldness
    }
}

#[derive(Clone, Default)]
pub(super) struct Label {
    pub lines: Vec<String>,
    pub font: Font,
}

impl Label {
    /// Lines of at most `columns` characters, broken at spaces where there are any.
    pub fn wrapped(text: &str, font: Font, columns: usize, most_lines: usize) -> Self {
        let mut lines: Vec<String> = Vec::new();
        for mut rest in text.lines() {
            while lines.len() <= most_lines {
                let Some((end, _)) = rest.char_indices().nth(columns) else {
                    lines.push(rest.into());
                    break;
                };
                let at_space = rest[end..].starts_with(' ').then_some(end);
                let after_sign = || Some(rest[..end].rfind(|c| "_-/.,;=|&".contains(c))? + 1);
                let at = at_space.or_else(|| rest[..end].rfind(' ')).or_else(after_sign);
                let at = at.filter(|&at| at > end / 4).unwrap_or(end);
                lines.push(rest[..at].into());
                rest = rest[at..].trim_start();
            }
        }
        if lines.len() > most_lines {
            lines.truncate(most_lines);
            lines[most_lines - 1].push('…');
        }
        Self { lines, font }
    }

    /// The text of a box.
    pub fn plain(text: &str) -> Self {
        Self::wrapped(text, Font::Plain, 28, 6)
    }

    /// The text of an arrow.
    pub fn small(text: &str) -> Self {
        Self::wrapped(text, Font::Small, 24, 4)
    }

    pub fn size(&self) -> Size {
        let width = self.lines.iter().map(|line| self.font.width(line)).fold(0.0, f64::max);
        [width, self.lines.len() as f64 * self.font.line_height()]
    }
}
