//! XML as a flat tree that keeps each element's place.
//!
//! An element's prefix is dropped, and entities that a file declares itself are never expanded.

use std::ops::Range;

use hrg_core::{Diagnostic, Span};
use xmlparser::{ElementEnd, StrSpan, Token, Tokenizer};

use crate::directives::Directives;
use crate::markup::entity;
use crate::sheet::Sheet;
use crate::text::brief;

hrg_core::id! {
    /// An element, numbered in the order of the text.
    pub(crate) TagId(u32)
}

/// A string that stands in the text as it is, or else one of its own.
enum Piece {
    At(Span),
    Own(String),
}

impl Piece {
    fn get<'a>(&'a self, text: &'a str) -> &'a str {
        match self {
            Self::At(span) => &text[span.clone()],
            Self::Own(own) => own,
        }
    }
}

struct Entry {
    name: Span,
    attributes: Range<usize>,
    text: Piece,
    /// Its opening tag.
    span: Span,
    /// The first entry that is not inside it.
    end: usize,
}

/// The elements of a text, each before its children. It is used together with that text.
#[derive(Default)]
pub(crate) struct Document {
    entries: Vec<Entry>,
    attributes: Vec<(Span, Piece)>,
    /// The comments that speak to hrg, each with the entry that it stands in.
    comments: Vec<(Span, usize)>,
}

/// One element.
#[derive(Clone, Copy)]
pub(crate) struct Tag<'a> {
    document: &'a Document,
    text: &'a str,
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

impl Document {
    pub fn parse(text: &str, sheet: &mut Sheet) -> Result<Self, Diagnostic> {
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
                    sheet.hold(size_of::<Entry>(), &span)?;
                    open.push(this.entries.len());
                    let (name, attributes) = (place(local), first..first);
                    this.entries.push(Entry {
                        name,
                        attributes,
                        text: Piece::At(0..0),
                        span,
                        end: 0,
                    });
                }
                Token::Attribute { local, value, span, .. } => {
                    sheet.hold(size_of::<(Span, Piece)>(), &place(span))?;
                    let name = place(span).start..place(local).end;
                    this.attributes.push((name, unescaped(text, place(value), true)?));
                }
                Token::ElementEnd { end, span } => {
                    this.end_tag(text, end, place(span), &mut open)?
                }
                Token::Text { text: more } => {
                    this.add_text(text, &open, unescaped(text, place(more), false)?);
                }
                Token::Comment { text: comment, .. } if comment.contains("hrg:") => {
                    this.comments.push((place(comment), open.last().copied().unwrap_or_default()));
                }
                Token::Cdata { text: more, .. } => {
                    this.add_text(text, &open, Piece::At(place(more)))
                }
                _ => {}
            }
        }
        match open.last().map(|&at| &this.entries[at]) {
            Some(entry) => {
                let message =
                    format!("this `<{}>` is never closed", brief(&text[entry.name.clone()]));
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
        text: &str,
        end: ElementEnd<'_>,
        span: Span,
        open: &mut Vec<usize>,
    ) -> Result<(), Diagnostic> {
        let count = self.entries.len();
        let Some(entry) = open.last().map(|&at| &mut self.entries[at]) else {
            return Err(Diagnostic::new("this tag closes nothing").at(span));
        };
        match end {
            ElementEnd::Close(_, name) if *name != text[entry.name.clone()] => {
                let (expected, found) = (brief(&text[entry.name.clone()]), brief(&name));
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

    fn add_text(&mut self, text: &str, open: &[usize], more: Piece) {
        let Some(entry) = open.last().map(|&at| &mut self.entries[at]) else { return };
        match &mut entry.text {
            Piece::Own(own) => own.push_str(more.get(text)),
            Piece::At(span) if span.start < span.end => {
                entry.text = Piece::Own([&text[span.clone()], more.get(text)].concat());
            }
            Piece::At(_) if more.get(text).trim().is_empty() => {}
            Piece::At(_) => entry.text = more,
        }
    }

    pub fn root<'a>(&'a self, text: &'a str) -> Tag<'a> {
        self.tag(text, TagId::new(0))
    }

    pub fn tag<'a>(&'a self, text: &'a str, id: TagId) -> Tag<'a> {
        Tag { document: self, text, at: id.index() }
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

fn unescaped(text: &str, place: Span, is_attribute: bool) -> Result<Piece, Diagnostic> {
    let mut raw = std::borrow::Cow::from(&text[place.clone()]);
    // In an attribute, only an entity makes a new line.
    if is_attribute && raw.contains('\n') {
        raw = raw.replace('\n', " ").into();
    } else if !raw.contains('&') {
        return Ok(Piece::At(place));
    }
    let mut pieces = raw.split('&');
    let mut plain = String::from(pieces.next().unwrap_or_default());
    let mut at = place.start + plain.len();
    for piece in pieces {
        let known = piece.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest)));
        let (sign, rest) = known.ok_or_else(|| {
            let fault = Diagnostic::new("this `&` begins no entity that is known here");
            fault.at(at..at + 1).help("write `&amp;`; entities that a file declares are not read")
        })?;
        plain.push_str(&sign);
        plain.push_str(rest);
        at += piece.len() + 1;
    }
    Ok(Piece::Own(plain))
}

impl<'a> Tag<'a> {
    fn entry(self) -> &'a Entry {
        &self.document.entries[self.at]
    }

    pub fn id(self) -> TagId {
        TagId::new(self.at)
    }

    /// Another element of the same text.
    pub fn other(self, id: TagId) -> Self {
        Self { at: id.index(), ..self }
    }

    pub fn name(self) -> &'a str {
        &self.text[self.entry().name.clone()]
    }

    /// Its own text, without that of its children.
    pub fn text(self) -> &'a str {
        self.entry().text.get(self.text)
    }

    pub fn span(self) -> Span {
        self.entry().span.clone()
    }

    pub fn get(self, name: &str) -> Option<&'a str> {
        let attributes = &self.document.attributes[self.entry().attributes.clone()];
        let found = attributes.iter().find(|(known, _)| self.text[known.clone()] == *name);
        found.map(|(_, value)| value.get(self.text))
    }

    /// Its attributes, each with its prefix.
    pub fn attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let attributes = &self.document.attributes[self.entry().attributes.clone()];
        attributes.iter().map(move |(name, value)| (&self.text[name.clone()], value.get(self.text)))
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

    /// The directives in the comments that stand in it, or directly in an element around it.
    pub fn directives(self) -> Directives {
        let holds =
            |outer: usize, inner| (outer..self.document.entries[outer].end).contains(&inner);
        let mut directives = Directives::default();
        for (span, home) in &self.document.comments {
            if holds(self.at, *home) || holds(*home, self.at) {
                directives.read(&self.text[span.clone()], span.start);
            }
        }
        directives
    }

    /// The error for a file whose root this is, and which is not what it was taken for.
    pub fn is_not(self, expected: &str) -> Diagnostic {
        let message =
            format!("this is XML, but not {expected}: it begins `<{}>`", brief(self.name()));
        let help = match self.name() {
            "graphml" => "it is GraphML, so name it .graphml",
            "mxfile" | "mxGraphModel" => "it is from draw.io, so name it .drawio",
            "definitions" => "if it is BPMN, name it .bpmn",
            _ => "the XML formats that can be read are draw.io, GraphML and BPMN",
        };
        Diagnostic::new(message).at(self.span()).help(help)
    }
}

/// A reference may be a qualified name.
pub(crate) fn local(id: &str) -> &str {
    id.trim().rsplit(':').next().unwrap_or_default()
}
