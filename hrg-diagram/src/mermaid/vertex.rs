//! One mention of a box: its id, and perhaps a shape, a text and a class.

use hrg_core::{Diagnostic, Span};

use super::cursor::{Cursor, unclosed};
use super::label::{shown, shown_string};
use super::yaml;
use crate::data::Data;
use crate::markup::{unescape, without_emphasis};
use crate::text::brief;

/// Each opening bracket, before any that it begins with, and the shape for each closing one.
const BRACKETS: [(&str, &[(&str, &str)]); 14] = [
    ("(((", &[(")))", "double-circle")]),
    ("((", &[("))", "circle")]),
    ("([", &[("])", "stadium")]),
    ("(-", &[("-)", "ellipse")]),
    ("(", &[(")", "rounded")]),
    ("[[", &[("]]", "subroutine")]),
    ("[(", &[(")]", "cylinder")]),
    ("[/", &[("/]", "parallelogram"), ("\\]", "trapezoid")]),
    ("[\\", &[("\\]", "parallelogram"), ("/]", "trapezoid")]),
    ("[|", &[("]", "rectangle")]),
    ("[", &[("]", "rectangle")]),
    ("{{", &[("}}", "hexagon")]),
    ("{", &[("}", "diamond")]),
    (">", &[("]", "odd")]),
];

/// The keys in `@{ }` that Mermaid draws by. All others are data.
const LOOKS: &str =
    "shape label labelType icon img view form pos w h constraint animate animation curve";

/// Stands in for the `#` of an escape such as `#quot;`, which YAML would take for a comment.
const HASH: char = '\u{f8f0}';

/// The shapes that have no other name, here or in another format.
const OWN_SHAPES: &str =
    "anchor bang browser bucket cloud composite console icon note odd person state";

#[derive(Default)]
pub(super) struct Vertex<'a> {
    pub id: &'a str,
    pub shape: Option<String>,
    pub text: Option<String>,
    pub class: &'a str,
    pub span: Span,
    pub warning: Option<Diagnostic>,
    pub is_collapsed: bool,
    pub data: Data,
    /// Whether Mermaid takes its id for a keyword.
    pub is_keyword: bool,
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

/// Most keywords end at any sign, so that `end-user` begins with one. A number is a token too.
fn is_keyword(id: &str, after: &str) -> bool {
    let id = id.trim_start_matches(|c: char| c.is_ascii_digit());
    match id.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next().unwrap_or_default() {
        "call" | "click" | "href" => {
            id.bytes().all(|byte| byte.is_ascii_lowercase())
                && after.starts_with(char::is_whitespace)
        }
        "class" | "classDef" | "style" | "linkStyle" | "interpolate" | "subgraph" | "end" => true,
        "graph" | "flowchart" | "_self" | "_blank" | "_parent" | "_top" => true,
        _ => false,
    }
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
    vertex.is_keyword = is_keyword(vertex.id, cursor.rest);
    if let Some((opener, closers)) = BRACKETS.iter().find(|(opener, _)| cursor.eat(opener)) {
        if *opener == "[|" {
            // A property, as in `a[|borders:tb|Text]`.
            cursor.take_while(|c| c.is_alphanumeric() || c == ':');
            cursor.eat_any("|").ok_or_else(|| cursor.unexpected("`|`"))?;
        }
        let (text, shape) = enclosed(cursor, closers)?;
        (vertex.text, vertex.shape) = (Some(text), Some(shape.into()));
    }
    if cursor.eat(":::") {
        vertex.class = id(cursor);
    }
    let mut ahead = cursor.clone();
    ahead.skip_spaces();
    if ahead.eat("@{") {
        *cursor = ahead;
        properties(cursor, &mut vertex)?;
        if cursor.eat(":::") {
            vertex.class = id(cursor);
        }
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

/// What stands between double quotes, without the backticks and emphasis of a Markdown string.
pub(super) fn string(cursor: &mut Cursor<'_>) -> Result<String, Diagnostic> {
    let opener = cursor.at..cursor.at + 1;
    if cursor.eat("\"`") {
        let text = cursor.take_while(|c| c != '`' && c != '"');
        if !cursor.eat("`\"") {
            return Err(Diagnostic::new("a text that begins with \"` must end at its next `")
                .at(opener.start..cursor.at)
                .help("Mermaid takes it for Markdown; put a space or a word before the first `"));
        }
        return Ok(without_emphasis(text));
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

fn is_shape(name: &str) -> bool {
    crate::shape::is_common(name) || OWN_SHAPES.split(' ').any(|own| own == name)
}

/// The YAML of `@{ shape: diamond, label: "Done?" }`.
fn properties(cursor: &mut Cursor<'_>, vertex: &mut Vertex<'_>) -> Result<(), Diagnostic> {
    let opener = cursor.since(cursor.at - 2);
    let mut text = String::new();
    while !cursor.eat("}") {
        if cursor.eat("\"") {
            let at = cursor.since(cursor.at - 1);
            let string = cursor.take_until("\"").ok_or_else(|| unclosed("string", at))?;
            let lines: Vec<_> = string.split('\n').collect();
            text.extend(["\"", &lines.join("<br/>"), "\""]);
        } else if cursor.rest.is_empty() {
            return Err(unclosed("`@{`", opener));
        }
        text.push_str(cursor.take_while(|c| c != '"' && c != '}'));
    }
    let text = unescape(&text, '#', |name| {
        let is_name = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric());
        is_name.then(|| format!("{HASH}{name};"))
    });
    let in_braces = || yaml::entries(&format!("{{\n{text}\n}}"));
    let entries = match text.contains('\n').then(|| yaml::entries(&text)) {
        // Mermaid would refuse commas between lines, but they can mean only one thing.
        Some(Ok(block)) if block.get("shape").is_some_and(|it| it.contains(',')) => in_braces(),
        Some(block) => block.or_else(|why| in_braces().map_err(|_| why)),
        None => in_braces(),
    };
    let span = cursor.since(opener.start);
    let entries = entries.map_err(|why| {
        Diagnostic::new(format!("this `@{{ }}` is not YAML: {why}")).at(span.clone())
    })?;
    let [shape, label, label_type, icon, image, view] =
        ["shape", "label", "labelType", "icon", "img", "view"].map(|key| entries.get(key));
    let data = entries.iter().filter(|(key, _)| !LOOKS.split(' ').any(|look| look == *key));
    vertex.data = data.map(|(key, value)| (key, value.replace(HASH, "#"))).collect();
    let is_cramped = |key| {
        let mut values = text.split([',', '\n']).filter_map(|it| it.trim_start().strip_prefix(key));
        values.any(|value| value.starts_with(|c: char| !c.is_whitespace()))
    };
    if (shape.is_none() && is_cramped("shape:")) || (label.is_none() && is_cramped("label:")) {
        let warning = Diagnostic::new("Mermaid ignores a value with no space after its colon");
        vertex.warning = Some(warning.at(span));
    } else if let Some(name) = shape.filter(|name| !is_shape(name)) {
        let warning = Diagnostic::new(format!("Mermaid 13 has no shape `{}`", brief(name)));
        vertex.warning = Some(warning.at(span));
    }
    vertex.is_collapsed = view == Some("collapsed");
    let picture = image.map(|_| "image").or(icon.map(|_| "icon"));
    vertex.shape = picture.or(shape).map(String::from).or(vertex.shape.take());
    if let Some(label) = label.filter(|label| !label.is_empty()) {
        let label = label.replace(HASH, "#");
        let is_markdown = label_type.is_some_and(|it| it != "text" && it != "string");
        vertex.text =
            Some(if is_markdown { shown(&without_emphasis(&label)) } else { shown_string(&label) });
    }
    Ok(())
}
