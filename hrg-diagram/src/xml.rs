//! XML as a flat tree that keeps each element's place.
//!
//! Namespaces are dropped, and entities that a file declares itself are never expanded.

use std::borrow::Cow;
use std::ops::Range;

use hrg_core::{Diagnostic, Span};
use xmlparser::{ElementEnd, StrSpan, Token, Tokenizer};

use crate::sheet::Sheet;
use crate::text::{brief, entity};

struct Entry<'a> {
    name: &'a str,
    attributes: Range<usize>,
    text: Cow<'a, str>,
    /// Its opening tag.
    span: Span,
    /// The first entry that is not inside it.
    end: usize,
}

/// The elements of a text, each before its children.
#[derive(Default)]
pub(crate) struct Document<'a> {
    entries: Vec<Entry<'a>>,
    attributes: Vec<(&'a str, Cow<'a, str>)>,
}

/// One element.
#[derive(Clone, Copy)]
pub(crate) struct Tag<'a> {
    document: &'a Document<'a>,
    at: usize,
}

/// The name of the outermost element.
pub(crate) fn root_name(text: &str) -> Option<&str> {
    Tokenizer::from(text.trim_start()).map_while(Result::ok).find_map(|token| match token {
        Token::ElementStart { local, .. } => Some(local.as_str()),
        _ => None,
    })
}

/// The encoding that the XML declaration states.
pub(crate) fn charset(bytes: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]);
    match Tokenizer::from(head.trim_start()).next()? {
        // Tools declare UTF-8 by habit, and an editor that saves otherwise leaves that standing.
        Ok(Token::Declaration { encoding: Some(name), .. }) => {
            (!name.eq_ignore_ascii_case("utf-8")).then(|| name.to_string())
        }
        _ => None,
    }
}

impl<'a> Document<'a> {
    pub fn parse(text: &'a str, sheet: &mut Sheet) -> Result<Self, Diagnostic> {
        let body = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let skipped = text.len() - body.len();
        let place = |span: StrSpan<'_>| skipped + span.start()..skipped + span.end();
        let mut this = Self::default();
        let mut open: Vec<usize> = Vec::new();
        for token in Tokenizer::from(body) {
            match token.map_err(|error| damaged(&error, body, skipped))? {
                Token::ElementStart { local, span, .. } => {
                    let (span, first) = (place(span), this.attributes.len());
                    sheet.check_depth(open.len() + 1, &span)?;
                    sheet.hold(size_of::<Entry<'_>>(), &span)?;
                    open.push(this.entries.len());
                    let (name, attributes) = (local.as_str(), first..first);
                    this.entries.push(Entry { name, attributes, text: "".into(), span, end: 0 });
                }
                Token::Attribute { local, value, span, .. } => {
                    sheet.hold(size_of::<(&str, Cow<'_, str>)>(), &place(span))?;
                    let value = unescaped(value.as_str(), place(value).start)?;
                    this.attributes.push((local.as_str(), value));
                }
                Token::ElementEnd { end, span } => this.end_tag(end, place(span), &mut open)?,
                Token::Text { text } => {
                    this.add_text(&open, unescaped(text.as_str(), place(text).start)?);
                }
                Token::Cdata { text, .. } => this.add_text(&open, text.as_str().into()),
                _ => {}
            }
        }
        match open.last().map(|&at| &this.entries[at]) {
            Some(entry) => {
                let message = format!("this `<{}>` is never closed", brief(entry.name));
                Err(Diagnostic::new(message)
                    .at(entry.span.clone())
                    .help("the file may be cut short"))
            }
            None if this.entries.is_empty() => {
                Err(Diagnostic::new("the file holds no XML element").at(text.len()..text.len()))
            }
            None => Ok(this),
        }
    }

    fn end_tag(
        &mut self,
        end: ElementEnd<'_>,
        span: Span,
        open: &mut Vec<usize>,
    ) -> Result<(), Diagnostic> {
        let count = self.entries.len();
        let Some(entry) = open.last().map(|&at| &mut self.entries[at]) else {
            return Err(Diagnostic::new("this tag closes nothing").at(span));
        };
        match end {
            ElementEnd::Close(_, name) if name != entry.name => {
                let (expected, found) = (brief(entry.name), brief(&name));
                let message = format!("expected `</{expected}>`, found `</{found}>`");
                return Err(Diagnostic::new(message).at(span));
            }
            ElementEnd::Close(..) => {}
            _ => (entry.span.end, entry.attributes.end) = (span.end, self.attributes.len()),
        }
        entry.end = count;
        open.pop_if(|_| end != ElementEnd::Open);
        Ok(())
    }

    fn add_text(&mut self, open: &[usize], text: Cow<'a, str>) {
        let Some(entry) = open.last().map(|&at| &mut self.entries[at]) else { return };
        if entry.text.is_empty() {
            entry.text = if text.trim().is_empty() { "".into() } else { text };
        } else {
            entry.text.to_mut().push_str(&text);
        }
    }

    pub fn root(&self) -> Tag<'_> {
        Tag { document: self, at: 0 }
    }
}

fn damaged(error: &xmlparser::Error, body: &str, skipped: usize) -> Diagnostic {
    let place = error.pos();
    let line: usize = body.split_inclusive('\n').take(place.row as usize - 1).map(str::len).sum();
    let column: usize = body[line..].chars().take(place.col as usize - 1).map(char::len_utf8).sum();
    let at = skipped + line + column;
    // The tokenizer's words hold positions, which the span gives already.
    let words = error.to_string();
    let what = words.split(" at ").next().unwrap_or_default();
    let fault = Diagnostic::new(format!("the XML is damaged here: {what}")).at(at..at);
    if words.contains("end of stream") { fault.help("the file may be cut short") } else { fault }
}

fn unescaped(text: &str, start: usize) -> Result<Cow<'_, str>, Diagnostic> {
    let Some((first, rest)) = text.split_once('&') else { return Ok(text.into()) };
    let (mut plain, mut at) = (String::from(first), start + first.len());
    for piece in rest.split('&') {
        let known = piece.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest)));
        let (sign, rest) = known.ok_or_else(|| {
            let fault = Diagnostic::new("this `&` begins no entity that is known here");
            fault.at(at..at + 1).help("write `&amp;`; entities that a file declares are not read")
        })?;
        plain.push(sign);
        plain.push_str(rest);
        at += piece.len() + 1;
    }
    Ok(plain.into())
}

impl<'a> Tag<'a> {
    fn entry(self) -> &'a Entry<'a> {
        &self.document.entries[self.at]
    }

    pub fn name(self) -> &'a str {
        self.entry().name
    }

    /// Its own text, without that of its children.
    pub fn text(self) -> &'a str {
        &self.entry().text
    }

    pub fn span(self) -> Span {
        self.entry().span.clone()
    }

    pub fn get(self, name: &str) -> Option<&'a str> {
        let attributes = &self.document.attributes[self.entry().attributes.clone()];
        attributes.iter().find(|(known, _)| *known == name).map(|(_, value)| &**value)
    }

    pub fn require(self, name: &str) -> Result<&'a str, Diagnostic> {
        self.get(name).ok_or_else(|| {
            Diagnostic::new(format!("this `<{}>` has no `{name}`", self.name())).at(self.span())
        })
    }

    /// Two attributes as numbers, each 0 if it is missing.
    pub fn pair(self, names: [&str; 2]) -> [f64; 2] {
        let number = |name| self.get(name)?.trim().parse().ok().filter(|n: &f64| n.abs() < 1e12);
        names.map(|name| number(name).unwrap_or_default())
    }

    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let inside = move |at| (at < self.entry().end).then_some(Self { at, ..self });
        std::iter::successors(inside(self.at + 1), move |child| inside(child.entry().end))
    }

    pub fn all(self, name: &'a str) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(move |child| child.name() == name)
    }

    pub fn child(self, name: &'a str) -> Option<Self> {
        self.all(name).next()
    }

    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        (self.at + 1..self.entry().end).map(move |at| Self { at, ..self })
    }

    /// The error for a file whose root this is, and which is not what it was taken for.
    pub fn is_not(self, expected: &str) -> Diagnostic {
        let message =
            format!("this is XML, but not {expected}: it begins `<{}>`", brief(self.name()));
        let help = match self.name() {
            "graphml" => "it is GraphML, so name it .graphml",
            "mxfile" | "mxGraphModel" => "it is from draw.io, so name it .drawio",
            "svg" => "a picture has no boxes and arrows; give the file that it was made from",
            _ => "the XML formats that can be read are draw.io and GraphML",
        };
        Diagnostic::new(message).at(self.span()).help(help)
    }
}
