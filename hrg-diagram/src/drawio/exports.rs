//! The ways in which draw.io packs XML into a page, an SVG picture or an HTML export.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use flate2::read::DeflateDecoder;
use hrg_core::{Diagnostic, Limits, Span};

use crate::unpack;

fn base64(text: &str) -> Option<Vec<u8>> {
    let digits: Vec<u8> = text.bytes().filter(|b| !b.is_ascii_whitespace() && *b != b'=').collect();
    STANDARD_NO_PAD.decode(digits).ok()
}

/// A compressed page is percent-encoded, deflated, and written in Base64.
pub(super) fn inflate(text: &str, limits: &Limits) -> Result<String, Diagnostic> {
    let damaged = |why| Diagnostic::new(format!("this compressed page is damaged: {why}"));
    let deflated = base64(text).ok_or_else(|| damaged("it is not Base64"))?;
    let encoded = unpack::inflate(|| DeflateDecoder::new(&*deflated), "compressed page", limits)?;
    String::from_utf8(unpack::unquoted(encoded)).map_err(|_| damaged("it is not UTF-8"))
}

/// The `content` of an SVG picture is XML, or percent-encoded, or either of these in Base64.
pub(super) fn svg(content: &str) -> Result<String, Diagnostic> {
    let bytes =
        if content.starts_with(['<', '%']) { Some(content.into()) } else { base64(content) };
    let xml = bytes.and_then(|bytes| hrg_core::decode(unpack::unquoted(bytes), None).ok());
    xml.ok_or_else(|| Diagnostic::new("the diagram in this picture is damaged"))
}

pub(super) fn is_html(text: &str) -> bool {
    let head = text[..text.floor_char_boundary(512)].to_ascii_lowercase();
    let html = ["<!doctype html", "<html"].into_iter().filter_map(|tag| head.find(tag)).min();
    html.is_some_and(|at| !["<mx", "<svg", "<diagram"].iter().any(|tag| head[..at].contains(tag)))
}

/// The opening tag of the next `<div class="mxgraph">`. HTML is no XML, so it is only scanned.
pub(super) fn viewer(text: &str, mut from: usize) -> Option<Span> {
    loop {
        let start = from + text[from..].find("<div")?;
        let mut quote = None;
        let ends_tag = |c: char| {
            if quote == Some(c) || (quote.is_none() && "\"'".contains(c)) {
                quote = quote.xor(Some(c));
            }
            c == '>' && quote.is_none()
        };
        from = start + text[start..].find(ends_tag)? + 1;
        let classes = attribute(&text[start..from], "class").unwrap_or_default();
        if classes.split(' ').any(|class| class == "mxgraph") {
            return Some(start..from);
        }
    }
}

fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    let mut rest = tag;
    loop {
        let (before, after) = rest.split_once('=')?;
        let after = after.trim_start();
        let (value, after) = match after.chars().next()? {
            quote @ ('"' | '\'') => after[1..].split_once(quote)?,
            _ => after.split_once(|c: char| c.is_whitespace() || c == '>')?,
        };
        if before.split_whitespace().next_back() == Some(name) {
            return Some(value);
        }
        rest = after;
    }
}

/// The XML in an HTML export: in the viewer's JSON, or in old ones compressed in an inner `<div>`.
pub(super) fn html(text: &str, limits: &Limits) -> Result<Option<(String, Span)>, Diagnostic> {
    let Some(place) = viewer(text, 0) else { return Ok(None) };
    let xml = match attribute(&text[place.clone()], "data-mxgraph") {
        Some(json) => {
            let json =
                serde_json::from_str::<serde_json::Value>(&htmlize::unescape_attribute(json));
            let xml = json.ok().and_then(|json| Some(json["xml"].as_str()?.to_owned()));
            xml.ok_or_else(|| {
                Diagnostic::new("this viewer holds no diagram")
                    .help("if it loads one from an address, give that file")
            })
        }
        None => {
            let inside = text[place.end..].split("</div>").next().unwrap_or_default();
            let packed = inside.rsplit('>').next().unwrap_or_default().trim();
            match htmlize::unescape(packed) {
                xml if xml.starts_with(['<', '%']) => svg(&xml),
                packed => inflate(&packed, limits),
            }
        }
    };
    xml.map(|xml| Some((xml, place.clone()))).map_err(|error| error.at(place))
}
