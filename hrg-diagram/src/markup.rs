//! From the markup in labels to plain text.

use pulldown_cmark::{Event, Parser, Tag};

use crate::text::tidy;

/// What `&name;` stands for, by HTML's table of names or by its number.
pub(crate) fn entity(name: &str) -> Option<String> {
    if let Some(number) = name.strip_prefix('#') {
        let code = match number.strip_prefix(['x', 'X']) {
            Some(hex) => u32::from_str_radix(hex, 16),
            None => number.parse(),
        };
        return char::from_u32(code.ok().filter(|&code| code != 0)?).map(String::from);
    }
    let bytes = htmlize::ENTITIES.get(["&", name, ";"].concat().as_bytes())?;
    String::from_utf8(bytes.to_vec()).ok()
}

/// Replaces each `name;` that follows `mark` by what `lookup` gives, and leaves unknown ones.
pub(crate) fn unescape(text: &str, mark: char, lookup: impl Fn(&str) -> Option<String>) -> String {
    let mut pieces = text.split(mark);
    let mut plain = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.split_once(';').and_then(|(name, rest)| Some((lookup(name)?, rest))) {
            Some((meaning, rest)) => plain.extend([&meaning, rest]),
            None => plain.extend([mark.encode_utf8(&mut [0; 4]), piece]),
        }
    }
    plain
}

/// The text that a piece of HTML shows.
pub(crate) fn from_html(mut html: &str) -> String {
    let mut plain = String::new();
    let mut is_hidden = false;
    while let Some((text, rest)) = html.split_once('<') {
        plain.push_str(if is_hidden { "" } else { text });
        let Some((tag, rest)) = tag(rest) else {
            plain.push_str(if is_hidden { "" } else { "<" });
            html = rest;
            continue;
        };
        let mut words = tag.trim_start_matches('/').split(|c: char| c.is_whitespace() || c == '/');
        match &*words.next().unwrap_or_default().to_ascii_lowercase() {
            "br" | "div" | "p" | "tr" | "li" | "hr" | "pre" | "blockquote" | "dt" | "dd" | "ul"
            | "ol" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => plain.push('\n'),
            "td" | "th" => plain.push(' '),
            "style" | "script" => is_hidden = !tag.starts_with('/'),
            _ => {}
        }
        html = rest;
    }
    plain.push_str(if is_hidden { "" } else { html });
    tidy(&htmlize::unescape(plain))
}

/// The tag or comment that a text after a `<` begins with, and what follows it.
fn tag(text: &str) -> Option<(&str, &str)> {
    if let Some(comment) = text.strip_prefix("!--") {
        return Some(("", comment.split_once("-->").map_or("", |(_, rest)| rest)));
    } else if !text.starts_with(|c: char| c.is_ascii_alphabetic() || "/!".contains(c)) {
        return None;
    }
    let (mut quote, mut last) = (None, ' ');
    for (at, c) in text.char_indices() {
        match c {
            // Stopping here keeps the search linear.
            '<' => break,
            '>' if quote.is_none() => return Some((&text[..at], &text[at + 1..])),
            '"' | '\'' if quote.is_none() && last == '=' => quote = Some(c),
            _ if quote == Some(c) => quote = None,
            _ => {}
        }
        last = c;
    }
    None
}

/// A text without Markdown's emphasis and backslash escapes. All else stays, as in Mermaid.
pub(crate) fn without_emphasis(markdown: &str) -> String {
    if !markdown.contains(['*', '_', '\\']) {
        return markdown.to_owned();
    }
    // An indented line would be code.
    let text = markdown.lines().map(str::trim).collect::<Vec<_>>().join("\n");
    let (mut is_mark, mut shown_to) = (vec![false; text.len()], 0);
    for (event, range) in Parser::new(&text).into_offset_iter() {
        let width = match event {
            Event::Start(Tag::Emphasis) => 1,
            Event::Start(Tag::Strong) => 2,
            Event::Text(_) => {
                if range.start > shown_to && text.as_bytes()[range.start - 1] == b'\\' {
                    is_mark[range.start - 1] = true;
                }
                shown_to = range.end;
                continue;
            }
            _ => continue,
        };
        is_mark[range.start..range.start + width].fill(true);
        is_mark[range.end - width..range.end].fill(true);
    }
    text.char_indices().filter(|&(at, _)| !is_mark[at]).map(|(_, c)| c).collect()
}

#[cfg(test)]
mod tests {
    use super::{from_html, without_emphasis};

    #[test]
    fn markup_goes_and_text_stays() {
        assert_eq!(from_html("<b>a</b> &lt; b<br/>&yuml;&omega;&#x41;&no;"), "a < b\nÿωA&no;");
        assert_eq!(from_html("i < n && j > 0"), "i < n && j > 0");
        assert_eq!(from_html("<a title='x>y'>&check;</a><!-- <b> -->&fjlig;&#150;"), "✓fj–");
    }

    #[test]
    fn only_emphasis_goes() {
        let text = r"***a*** _b_ snake_case_name 2 * 3 \*c\* \\ [d](e)";
        assert_eq!(without_emphasis(text), r"a b snake_case_name 2 * 3 *c* \ [d](e)");
    }
}
