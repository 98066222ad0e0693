//! The tokens of a Yacc or Bison file, up to its second `%%`.

use hrg_core::{Diagnostic, Span};

use crate::grammar::Draft;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// `%token`, without the `%`.
    Directive(&'a str),
    /// `%%`
    Separator,
    Name(&'a str),
    /// `'+'`, without the quotes.
    Char(&'a str),
    /// `"=="`, without the quotes.
    Text(&'a str),
    Number(&'a str),
    /// `<type>`
    Tag,
    /// `{ ... }`
    Code,
    Punctuation(char),
}

pub(super) fn scan(text: &str) -> Result<Vec<(Token<'_>, Span)>, Diagnostic> {
    let (mut tokens, mut at, mut separators) = (Vec::new(), 0, 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let unclosed = |what: &str, length: usize| {
            Diagnostic::new(format!("this {what} is never closed")).at(at..at + length)
        };
        let word = |from: usize| {
            let is_inner = |c: char| c.is_alphanumeric() || "_.-".contains(c);
            from + rest[from..].find(|c| !is_inner(c)).unwrap_or(rest.len() - from)
        };
        let (token, length) = match first {
            _ if first.is_whitespace() || first == '\u{feff}' => (None, first.len_utf8()),
            '/' if rest.starts_with("/*") || rest.starts_with("//") => {
                (None, comment(rest).ok_or_else(|| unclosed("comment", 2))?)
            }
            // Bison follows `#line`, which tools that write grammars leave in them.
            '#' if rest.starts_with("#line") => (None, rest.find('\n').unwrap_or(rest.len())),
            '%' if rest.starts_with("%%") => (Some(Token::Separator), 2),
            '%' if rest.starts_with("%{") => (None, code(rest).ok_or_else(|| unclosed("`%{`", 2))?),
            '%' if rest.starts_with("%?") => (None, 2),
            '%' if word(1) > 1 => (Some(Token::Directive(&rest[1..word(1)])), word(1)),
            '{' => (Some(Token::Code), code(rest).ok_or_else(|| unclosed("`{`", 1))?),
            '<' => (Some(Token::Tag), tag(rest).ok_or_else(|| unclosed("`<`", 1))?),
            // A name for a value, as in `exp[left]`, means nothing without actions.
            '[' => (None, rest.find(']').ok_or_else(|| unclosed("`[`", 1))? + 1),
            '\'' | '"' => {
                let length = literal(rest).ok_or_else(|| unclosed("quote", 1))?;
                let inner = &rest[1..length - 1];
                (Some(if first == '"' { Token::Text(inner) } else { Token::Char(inner) }), length)
            }
            // A translated alias, `_("text")`.
            '_' if rest.starts_with("_(\"") => {
                let length = literal(&rest[2..]).filter(|n| rest[2 + n..].starts_with(')'));
                let length = length.ok_or_else(|| unclosed("alias", 3))?;
                (Some(Token::Text(&rest[3..length + 1])), length + 3)
            }
            '0'..='9' => (Some(Token::Number(&rest[..word(0)])), word(0)),
            _ if first != '-' && word(0) > 0 => (Some(Token::Name(&rest[..word(0)])), word(0)),
            _ => (Some(Token::Punctuation(first)), first.len_utf8()),
        };
        separators += usize::from(token == Some(Token::Separator));
        if separators == 2 {
            break;
        }
        tokens.extend(token.map(|token| (token, at..at + length)));
        Draft::check_size(tokens.len() / 4)?;
        at += length;
    }
    Ok(tokens)
}

/// The length of the comment that `rest` starts with.
fn comment(rest: &str) -> Option<usize> {
    if rest.starts_with("//") {
        Some(rest.find('\n').unwrap_or(rest.len()))
    } else {
        Some(rest[2..].find("*/")? + 4)
    }
}

/// The length of the string or character that `rest` starts with, if it ends on its line.
fn literal(rest: &str) -> Option<usize> {
    let (bytes, mut at) = (rest.as_bytes(), 1);
    loop {
        match *bytes.get(at)? {
            b'\\' => at += 2,
            b'\n' => return None,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// The length of `{ ... }` or `%{ ... %}`. Braces in the code's comments and strings do not count.
fn code(rest: &str) -> Option<usize> {
    let (bytes, is_prologue) = (rest.as_bytes(), rest.starts_with('%'));
    let (mut at, mut depth) = (0, 0usize);
    loop {
        at += match bytes[at..] {
            [] => return None,
            [b'%', b'}', ..] if is_prologue => return Some(at + 2),
            [b'/', b'*' | b'/', ..] => comment(&rest[at..])?,
            // A lone `'` is a digit separator or a lifetime; a character is short.
            [b'\'', ..] => {
                let near = &rest[at..rest.floor_char_boundary(at + 12)];
                literal(near).filter(|&n| n <= 3 || bytes[at + 1] == b'\\').unwrap_or(1)
            }
            [b'"', ..] => literal(&rest[at..])?,
            [b'{', ..] => {
                depth += 1;
                1
            }
            [b'}', ..] if !is_prologue => {
                depth -= 1;
                if depth == 0 {
                    return Some(at + 1);
                }
                1
            }
            _ => 1,
        };
    }
}

/// The length of a type in angle brackets, which may nest.
fn tag(rest: &str) -> Option<usize> {
    let mut depth = 0;
    for (at, byte) in rest.bytes().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' if !rest[..at].ends_with('-') => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            return Some(at + 1);
        }
    }
    None
}

/// The text that a literal's C escapes stand for.
pub(super) fn unescape(inner: &str) -> String {
    let (mut text, mut rest) = (String::new(), inner);
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let Some(first) = escape.chars().next() else { return text };
        let (radix, skip, most) = match first {
            '0'..='7' => (8, 0, 3),
            'x' | 'U' => (16, 1, 8),
            'u' => (16, 1, 4),
            _ => {
                let control = "abtnvfr".find(first).map(|at| char::from(7 + at as u8));
                text.push(control.unwrap_or(first));
                rest = &escape[first.len_utf8()..];
                continue;
            }
        };
        let digits = escape[skip..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
        let code = u32::from_str_radix(&escape[skip..skip + digits], radix).ok();
        text.push(code.and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER));
        rest = &escape[skip + digits..];
    }
    text + rest
}
