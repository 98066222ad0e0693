//! One mention of a box: its id, and perhaps a shape, a text and a class.

use hrg_core::{Diagnostic, Span};

use super::cursor::{Cursor, unclosed};
use crate::text::{entity, from_html, unescape};

/// Each opening bracket, before any that it begins with, and the shape for each closing one.
const BRACKETS: [(&str, &[(&str, &str)]); 13] = [
    ("(((", &[(")))", "double-circle")]),
    ("((", &[("))", "circle")]),
    ("([", &[("])", "stadium")]),
    ("(-", &[("-)", "ellipse")]),
    ("(", &[(")", "rounded")]),
    ("[[", &[("]]", "subroutine")]),
    ("[(", &[(")]", "cylinder")]),
    ("[/", &[("/]", "parallelogram"), ("\\]", "trapezoid")]),
    ("[\\", &[("\\]", "parallelogram"), ("/]", "trapezoid")]),
    ("[", &[("]", "rectangle")]),
    ("{{", &[("}}", "hexagon")]),
    ("{", &[("}", "diamond")]),
    (">", &[("]", "odd")]),
];

#[derive(Default)]
pub(super) struct Vertex<'a> {
    pub id: &'a str,
    pub shape: Option<&'a str>,
    pub text: Option<String>,
    pub class: &'a str,
    pub span: Span,
}

/// An id, which may hold hyphens and dots, but nothing that begins a link.
pub(super) fn id<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    let rest = cursor.rest;
    let ends_it = |&(at, c): &(usize, char)| {
        c.is_whitespace()
            || "[](){}<>|;@~\"^".contains(c)
            || ["--", "-.", "->", "==", ":::"].iter().any(|sign| rest[at..].starts_with(sign))
    };
    cursor.take(rest.char_indices().find(ends_it).map_or(rest.len(), |(at, _)| at))
}

pub(super) fn read<'a>(cursor: &mut Cursor<'a>) -> Result<Vertex<'a>, Diagnostic> {
    let start = cursor.at;
    let mut vertex = Vertex { id: id(cursor), ..Vertex::default() };
    match vertex.id {
        "" => return Err(cursor.unexpected("the id of a box")),
        "end" => {
            let fault = Diagnostic::new("`end` closes a subgraph, and cannot be the id of a box");
            return Err(fault.at(cursor.since(start)).help("write `End`, or `stop[end]`"));
        }
        _ => {}
    }
    if let Some((_, closers)) = BRACKETS.iter().find(|(opener, _)| cursor.eat(opener)) {
        let (text, shape) = enclosed(cursor, closers)?;
        (vertex.text, vertex.shape) = (Some(text), Some(shape));
    }
    if cursor.eat(":::") {
        vertex.class = id(cursor);
    }
    if cursor.eat("@{") {
        properties(cursor, &mut vertex)?;
    }
    Ok(Vertex { span: cursor.since(start), ..vertex })
}

/// The text after an opening bracket, and the value of the one among `closers` that ends it.
pub(super) fn enclosed<T: Copy>(
    cursor: &mut Cursor<'_>,
    closers: &[(&str, T)],
) -> Result<(String, T), Diagnostic> {
    let opener = cursor.since(cursor.at - 1);
    cursor.take_while(char::is_whitespace);
    let mut raw = if cursor.rest.starts_with('"') { string(cursor)? } else { String::new() };
    let mut in_tag = false;
    loop {
        if let Some((_, value)) = closers.iter().find(|(closer, _)| cursor.eat(closer)) {
            return Ok((shown(&raw), *value));
        }
        match cursor.rest.chars().next() {
            None => return Err(unclosed("bracket", opener)),
            Some(sign) if "[](){}|".contains(sign) || (sign == '"' && !in_tag) => {
                let fault = cursor.unexpected(&format!("`{}`", closers[0].0));
                let help =
                    "a text with brackets needs double quotes around it; write a quote #quot;";
                return Err(fault.at(cursor.at..cursor.at + 1).help(help));
            }
            Some(next) => {
                in_tag = next == '<' || (in_tag && next != '>');
                raw.push_str(cursor.take(next.len_utf8()));
            }
        }
    }
}

/// What stands between double quotes, without the backticks and stars of a Markdown string.
pub(super) fn string(cursor: &mut Cursor<'_>) -> Result<String, Diagnostic> {
    let opener = cursor.at..cursor.at + 1;
    if cursor.eat("\"`") {
        let text = cursor.take_while(|c| c != '`' && c != '"');
        if !cursor.eat("`\"") {
            return Err(Diagnostic::new("a text that begins with \"` must end at its next `")
                .at(opener.start..cursor.at)
                .help("Mermaid takes it for Markdown; put a space or a word before the first `"));
        }
        return Ok(text.replace('*', ""));
    }
    cursor.take(1);
    let mut text = String::new();
    let mut in_tag = false;
    loop {
        let piece = cursor.take_until("\"").ok_or_else(|| unclosed("string", opener.clone()))?;
        text.push_str(piece);
        // The quotes of an HTML attribute do not end it.
        if let Some(last) = piece.rfind(['<', '>']).map(|at| &piece.as_bytes()[at..]) {
            in_tag = matches!(last, [b'<', first, ..] if first.is_ascii_alphabetic());
        }
        let is_attribute =
            in_tag && piece.ends_with('=') && !cursor.rest.starts_with([']', ')', '}', '|']);
        if !is_attribute || cursor.take_until("\"").is_none() {
            return Ok(text);
        }
    }
}

/// The text that Mermaid shows for a label.
pub(super) fn shown(raw: &str) -> String {
    let as_html = |name: &str| entity(name).or_else(|| entity(&format!("#{name}")));
    let html = from_html(&raw.replace("\\n", "\n"));
    unescape(&html, '#', as_html)
}

/// The `key: value` pairs of `@{ shape: diamond, label: "Done?" }`.
fn properties<'a>(cursor: &mut Cursor<'a>, vertex: &mut Vertex<'a>) -> Result<(), Diagnostic> {
    let opener = cursor.since(cursor.at - 2);
    loop {
        cursor.take_while(|c| c.is_whitespace() || c == ',');
        if cursor.eat("}") {
            return Ok(());
        } else if cursor.rest.is_empty() {
            return Err(unclosed("`@{`", opener));
        }
        let key = cursor.take_while(|c| !":,}\n".contains(c)).trim().trim_matches(['"', '\'']);
        if !cursor.eat(":") {
            return Err(cursor.unexpected("`:` and a value"));
        }
        cursor.skip_spaces();
        let value = match cursor.eat_any("\"'") {
            Some(quote) => (cursor.take_until(quote.encode_utf8(&mut [0; 4])))
                .ok_or_else(|| unclosed("string", cursor.since(cursor.at - 1)))?,
            None => cursor.take_while(|c| !",}\n".contains(c)).trim(),
        };
        match key {
            "shape" => vertex.shape = Some(value),
            "label" => vertex.text = Some(shown(value)),
            _ => {}
        }
    }
}
