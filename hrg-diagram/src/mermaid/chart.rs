//! A flowchart's statements.

use std::sync::Arc;

use hashbrown::HashMap;
use hrg_core::{Diagnostic, Limits, Span};

use super::cursor::Cursor;
use super::header;
use super::link::{self, Link};
use super::vertex::{self, Vertex};
use crate::sheet::Sheet;
use crate::text::{counted, some_of};
use crate::{ArrowId, BoxId, Diagram, Element, Stroke, shape};

struct Chart<'a> {
    sheet: Sheet,
    /// The place of each subgraph that is still open.
    open: Vec<Span>,
    /// Each subgraph's id and title.
    subgraphs: Vec<(&'a str, String, Span)>,
    named_arrows: HashMap<&'a str, ArrowId>,
    invisible: Vec<Span>,
    rectangle: Arc<str>,
}

pub(super) fn read(cursor: &mut Cursor<'_>, limits: &Limits) -> Result<Diagram, Diagnostic> {
    let (open, subgraphs, named_arrows, invisible) = Default::default();
    let (sheet, rectangle) = (Sheet::new(limits), "rectangle".into());
    let mut chart = Chart { sheet, open, subgraphs, named_arrows, invisible, rectangle };
    chart.sheet.diagram.sideways = header::flowchart(cursor)?;
    loop {
        cursor.skip_blanks();
        if cursor.rest.is_empty() {
            return chart.finish();
        } else if !cursor.eat(";") {
            chart.statement(cursor)?;
        }
    }
}

/// Passes the rest of a statement that says nothing about boxes and arrows.
fn skip_statement(cursor: &mut Cursor<'_>) {
    cursor.take_while(|c| !";\n\"".contains(c));
    while cursor.eat("\"") && cursor.take_until("\"").is_some() {
        cursor.take_while(|c| !";\n\"".contains(c));
    }
}

impl<'a> Chart<'a> {
    fn statement(&mut self, cursor: &mut Cursor<'a>) -> Result<(), Diagnostic> {
        let mut ahead = cursor.clone();
        let word = ahead.take_while(|c| c.is_alphanumeric() || c == '_');
        let keyword = ahead.since(cursor.at);
        let is_alone = ahead.rest.chars().next().is_none_or(|c| c.is_whitespace() || c == ';');
        ahead.skip_spaces();
        // Mermaid would refuse `class --> b`, but it can mean only one thing.
        let is_keyword = is_alone && !matches!(link::read(&mut ahead.clone()), Ok(Some(_)));
        match word {
            "accTitle" | "accDescr" if ahead.eat(":") => _ = ahead.take_line(),
            "accDescr" if ahead.eat("{") => {
                ahead.take_until("}").ok_or_else(|| super::cursor::unclosed("text", keyword))?;
            }
            _ if !is_keyword => return self.chain(cursor),
            "subgraph" => self.subgraph(&mut ahead, keyword)?,
            "end" => {
                let stray = || Diagnostic::new("this `end` closes no subgraph").at(keyword);
                self.open.pop().ok_or_else(stray)?;
            }
            "direction" if header::direction(&mut ahead).is_some() => {}
            "class" => {
                let ids = vertex::id(&mut ahead);
                ahead.skip_spaces();
                let class = vertex::id(&mut ahead);
                ids.split(',').try_for_each(|id| self.add_class(id, class, &keyword))?;
            }
            "style" => {
                // Mermaid draws a box for an id that is only styled.
                let (start, id) = (ahead.at, vertex::id(&mut ahead));
                if !id.is_empty() {
                    self.mention(Vertex { id, span: ahead.since(start), ..Vertex::default() })?;
                }
                skip_statement(&mut ahead);
            }
            "classDef" | "linkStyle" | "click" => skip_statement(&mut ahead),
            _ => return self.chain(cursor),
        }
        *cursor = ahead;
        Ok(())
    }

    fn subgraph(&mut self, cursor: &mut Cursor<'a>, keyword: Span) -> Result<(), Diagnostic> {
        let id = match cursor.eat("\"") {
            true => cursor.take_until("\"").ok_or_else(|| cursor.unexpected("a closing `\"`"))?,
            false => cursor.take_while(|c| !"[;\n".contains(c)).trim(),
        };
        cursor.skip_spaces();
        let title = match cursor.eat("[") {
            true => vertex::enclosed(cursor, &[("]", ())])?.0,
            false => vertex::shown(id),
        };
        let span = cursor.since(keyword.start);
        self.sheet.check_depth(self.open.len() + 1, &span)?;
        self.sheet.hold(size_of::<Element>(), &span)?;
        self.subgraphs.push((id, title, span.clone()));
        self.open.push(span);
        Ok(())
    }

    /// Groups of boxes with links between them, as in `a & b --> c --> d`.
    fn chain(&mut self, cursor: &mut Cursor<'a>) -> Result<(), Diagnostic> {
        let mut start = cursor.at;
        let mut tails = self.group(cursor)?;
        while let Some(link) = link::read(cursor)? {
            cursor.skip_blanks();
            let next = cursor.at;
            let heads = self.group(cursor)?;
            self.arrows([&tails, &heads], link, cursor.since(start))?;
            (tails, start) = (heads, next);
        }
        cursor.skip_spaces();
        if cursor.rest.is_empty() || [";", "\n", "%%"].iter().any(|e| cursor.rest.starts_with(e)) {
            return Ok(());
        }
        let help = match cursor.rest.chars().next() {
            Some('-' | '=' | '<') => "arrows are written `-->`, `-.->` or `==>`",
            _ => "an id has no spaces, and its text follows it directly: `a[Some text]`",
        };
        Err(cursor.unexpected("an arrow or the end of the line").help(help))
    }

    fn group(&mut self, cursor: &mut Cursor<'a>) -> Result<Vec<BoxId>, Diagnostic> {
        let mut group = Vec::new();
        loop {
            group.extend(self.mention(vertex::read(cursor)?)?);
            let mut ahead = cursor.clone();
            ahead.skip_spaces();
            if !ahead.eat("&") {
                return Ok(group);
            }
            ahead.skip_blanks();
            *cursor = ahead;
        }
    }

    /// The box that is meant; none if the id is an arrow's, as in `e1@{ animate: true }`.
    fn mention(&mut self, vertex: Vertex<'a>) -> Result<Option<BoxId>, Diagnostic> {
        if self.named_arrows.contains_key(vertex.id) {
            return Ok(None);
        }
        let id = match self.sheet.find(vertex.id) {
            Some(id) => id,
            None => {
                let (id, shape) = (Arc::<str>::from(vertex.id), self.rectangle.clone());
                let element = Element { text: id.clone(), id, shape, ..Element::default() };
                self.sheet.add_box(Element { span: vertex.span.clone(), ..element })?
            }
        };
        let element = &mut self.sheet.diagram.boxes[id.index()];
        if let Some(name) = vertex.shape {
            element.shape = shape::common_name(name).into();
        }
        if let Some(text) = vertex.text {
            (element.text, element.span) = (text.into(), vertex.span.clone());
        }
        self.add_class(vertex.id, vertex.class, &vertex.span)?;
        Ok(Some(id))
    }

    fn add_class(&mut self, id: &str, class: &str, at: &Span) -> Result<(), Diagnostic> {
        let element = match (self.named_arrows.get(id), self.sheet.find(id)) {
            _ if class.is_empty() => return Ok(()),
            (Some(arrow), _) => &mut self.sheet.diagram.arrows[arrow.index()].element,
            (_, Some(id)) => &mut self.sheet.diagram.boxes[id.index()],
            _ => return Ok(()),
        };
        if !element.classes().any(|known| known == class) {
            element.classes = [&element.classes, class].join(" ").into();
        }
        let bytes = element.classes.len();
        self.sheet.hold(bytes, at)
    }

    fn arrows(
        &mut self,
        [tails, heads]: [&[BoxId]; 2],
        link: Link<'a>,
        span: Span,
    ) -> Result<(), Diagnostic> {
        if link.stroke == Stroke::Invisible {
            self.invisible.push(span);
            return Ok(());
        }
        self.sheet.expect_arrows(tails.len().saturating_mul(heads.len()), &span)?;
        let (id, text) = (link.id.into(), link.text.into());
        let element = Element { id, text, stroke: link.stroke, span, ..Element::default() };
        for ends in tails.iter().flat_map(|&tail| heads.iter().map(move |&head| [tail, head])) {
            let arrow = self.sheet.add_arrow(element.clone(), &ends, link.directed)?;
            if !link.id.is_empty() {
                self.named_arrows.entry(link.id).or_insert(arrow);
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Diagram, Diagnostic> {
        if let Some(span) = self.open.pop() {
            return Err(Diagnostic::new("this subgraph has no `end`").at(span));
        }
        // A subgraph is a box only if a statement names it as one.
        let is_touched = self.sheet.diagram.touched_boxes();
        let mut touched = Vec::new();
        for (id, title, span) in self.subgraphs {
            let Some(id) = self.sheet.find(id) else { continue };
            let element = &mut self.sheet.diagram.boxes[id.index()];
            (element.text, element.shape, element.span) = (title.into(), "group".into(), span);
            touched.extend(is_touched[id.index()].then(|| element.clone()));
        }
        let mut diagram = self.sheet.finish();
        if let Some(first) = touched.first() {
            let names = some_of(touched.iter().map(Element::quoted));
            let message =
                format!("a subgraph at an arrow's end counts as a box of its own: {names}");
            let help = "to reach a box inside it, draw the arrow to that box";
            diagram.notes.push(Diagnostic::new(message).at(first.span()).help(help));
        }
        if let Some(first) = self.invisible.first() {
            let message = format!("left out {}", counted(self.invisible.len(), "invisible link"));
            diagram.notes.push(Diagnostic::new(message).at(first.clone()));
        }
        Ok(diagram)
    }
}
