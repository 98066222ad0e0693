//! A flowchart's statements.

use std::sync::Arc;

use hashbrown::HashMap;
use hrg_core::{Diagnostic, Limits, Span};

use super::cursor::Cursor;
use super::label::shown;
use super::link::{self, Link};
use super::styles::{hidden_links, skip_click, skip_style};
use super::subgraphs::Subgraphs;
use super::vertex::{self, Vertex};
use super::{embed, header};
use crate::element::Heads;
use crate::sheet::Sheet;
use crate::text::brief;
use crate::{Arrow, ArrowId, BoxId, Diagram, Element, Finding, Stroke, shape};

struct Chart<'a> {
    sheet: Sheet,
    subgraphs: Subgraphs<'a>,
    named_arrows: HashMap<String, ArrowId>,
    /// How many arrows have been given Mermaid's ids, and how many of those join each two boxes.
    numbered: usize,
    parallels: HashMap<[BoxId; 2], usize>,
    /// The boxes that a `style` is the first to name.
    styled: Vec<BoxId>,
    /// The numbers of the links that a `linkStyle` hides.
    hidden: Vec<usize>,
    rectangle: Arc<str>,
}

pub(super) fn read(cursor: &mut Cursor<'_>, limits: &Limits) -> Result<Diagram, Diagnostic> {
    let mut chart = Chart::new(limits);
    chart.sheet.diagram.sideways = header::flowchart(cursor)?;
    loop {
        cursor.skip_blanks();
        if cursor.rest.is_empty() {
            return chart.finish();
        } else if !cursor.eat(";") {
            let start = cursor.clone();
            chart.statement(cursor)?;
            let undrawn =
                header::false_direction(&start, cursor.at, &["TB", "TD", "BT", "LR", "RL"]);
            undrawn.into_iter().for_each(|it| chart.sheet.report(it));
        }
    }
}

impl<'a> Chart<'a> {
    fn new(limits: &Limits) -> Self {
        let (subgraphs, named_arrows, numbered, parallels, styled, hidden) = Default::default();
        let (sheet, rectangle) = (Sheet::new(limits), "rectangle".into());
        Self { sheet, subgraphs, named_arrows, numbered, parallels, styled, hidden, rectangle }
    }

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
            "mermaid" if embed::opens(&ahead) => {
                let (vertex, note) = embed::read(&mut ahead)?;
                self.mention(vertex)?.into_iter().for_each(|id| self.subgraphs.mention(id));
                self.sheet.diagram.notes.push(note);
            }
            "subgraph" => self.subgraph(&mut ahead, keyword)?,
            "end" => self.subgraphs.close(keyword)?,
            "direction" if header::direction(&mut ahead).is_some() => {}
            "class" => {
                let (mut ids, class) = ahead.take_ids_and_classes();
                ids.try_for_each(|id| self.add_class(id, class, &keyword))?;
            }
            "style" => {
                // Mermaid draws a box for an id that is only styled.
                let (start, id) = (ahead.at, vertex::id(&mut ahead));
                if !id.is_empty() && self.sheet.find(id).is_none() {
                    let span = ahead.since(start);
                    let made = self.mention(Vertex { id, span, ..Vertex::default() })?;
                    self.styled.extend(made);
                }
                skip_style(&mut ahead);
            }
            "classDef" => skip_style(&mut ahead),
            "linkStyle" => self.hidden.extend(hidden_links(&mut ahead)),
            "click" => skip_click(&mut ahead),
            _ => return self.chain(cursor),
        }
        *cursor = ahead;
        Ok(())
    }

    fn subgraph(&mut self, cursor: &mut Cursor<'a>, keyword: Span) -> Result<(), Diagnostic> {
        let mut quoted = None;
        let id = if cursor.rest.starts_with('"') {
            let before = cursor.clone();
            quoted = Some(vertex::string(cursor)?);
            before.rest[..cursor.at - before.at].trim_matches(['"', '`'])
        } else {
            let whole = cursor.clone().take_statement();
            cursor.take(whole.find('[').unwrap_or(whole.len())).trim()
        };
        cursor.skip_spaces();
        let title = match cursor.eat("[") {
            true => vertex::enclosed(cursor, &[("]", ())])?.0,
            false => shown(quoted.as_deref().unwrap_or(id)),
        };
        self.subgraphs.open(id, title, cursor.since(keyword.start), &mut self.sheet)
    }

    /// Groups of boxes with links between them, as in `a & b --> c --> d`.
    fn chain(&mut self, cursor: &mut Cursor<'a>) -> Result<(), Diagnostic> {
        let mut start = cursor.at;
        let mut tails = self.group(cursor)?;
        while let Some(link) = link::read(cursor)? {
            cursor.skip_blanks();
            let next = cursor.at;
            let heads = self.group(cursor)?;
            let ends =
                [&tails, &heads].map(|group| group.iter().copied().collect::<Option<Vec<_>>>());
            let [Some(from), Some(to)] = ends else {
                let fault = Diagnostic::new("this link ends at the id of another link");
                return Err(fault.at(cursor.since(start)));
            };
            self.arrows([&from, &to], link, cursor.since(start))?;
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

    fn group(&mut self, cursor: &mut Cursor<'a>) -> Result<Vec<Option<BoxId>>, Diagnostic> {
        let mut group = Vec::new();
        loop {
            let id = self.mention(vertex::read(cursor)?)?;
            id.into_iter().for_each(|id| self.subgraphs.mention(id));
            group.push(id);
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
        vertex.warning.into_iter().for_each(|warning| self.sheet.warn(warning));
        let is_known = |it: &Finding| it.boxes.iter().any(|id| **id == *vertex.id);
        if vertex.is_keyword && !self.sheet.diagram.findings.iter().any(is_known) {
            let message =
                format!("Mermaid takes `{}` for a keyword, not for a box", brief(vertex.id));
            let warning = Diagnostic::new(message).at(vertex.span.clone());
            let warning = warning.help("it is read here as a box; begin its id with a capital");
            self.sheet.report(Finding::warning("keyword-id", warning).about(vertex.id));
        }
        let notes = &mut self.sheet.diagram.notes;
        if vertex.is_collapsed && notes.is_empty() {
            let note = Diagnostic::new("a collapsed subgraph is read with the boxes that it hides");
            notes.push(note.at(vertex.span.clone()));
        }
        if self.sheet.find(vertex.id).is_none()
            && let Some(arrow) = self.arrow_named(vertex.id, &vertex.span)?
        {
            let data = &mut self.sheet.diagram.arrows[arrow.index()].element.data;
            *data = vertex.data.or(data);
            let bytes = data.own_size();
            self.sheet.hold(bytes, &vertex.span)?;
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
            element.shape = shape::common_name(&name).into();
        }
        if let Some(text) = vertex.text {
            (element.text, element.span) = (text.into(), vertex.span.clone());
        }
        if vertex.data.len() > 0 {
            element.data = vertex.data.or(&element.data);
            let bytes = element.data.own_size();
            self.sheet.hold(bytes, &vertex.span)?;
        }
        self.add_class(vertex.id, vertex.class, &vertex.span)?;
        Ok(Some(id))
    }

    /// The arrow with this id: its author's, or the one that Mermaid makes up, such as `L_a_b_0`.
    fn arrow_named(&mut self, id: &str, at: &Span) -> Result<Option<ArrowId>, Diagnostic> {
        // Few charts use the latter, so they are made only when one may be meant.
        while id.starts_with("L_") && self.numbered < self.sheet.diagram.arrows.len() {
            let (diagram, arrow) = (&self.sheet.diagram, ArrowId::new(self.numbered));
            let ends = [0, 1].map(|end| diagram[arrow].ends[end]);
            let count = self.parallels.entry(ends).or_default();
            *count += 1;
            let [tail, head] = ends.map(|end| diagram[end].id());
            let name = format!("L_{tail}_{head}_{}", if *count == 1 { 0 } else { *count });
            let bytes = size_of::<Element>() + name.len();
            if diagram[arrow].element.id.is_empty() {
                self.named_arrows.entry(name).or_insert(arrow);
            }
            self.numbered += 1;
            self.sheet.hold(bytes, at)?;
        }
        Ok(self.named_arrows.get(id).copied())
    }

    fn add_class(&mut self, id: &str, class: &str, at: &Span) -> Result<(), Diagnostic> {
        if class.is_empty() {
            return Ok(());
        }
        let element = match (self.sheet.find(id), self.arrow_named(id, at)?) {
            (Some(id), _) => &mut self.sheet.diagram.boxes[id.index()],
            (_, Some(arrow)) => &mut self.sheet.diagram.arrows[arrow.index()].element,
            _ => match self.subgraphs.find(id) {
                Some(group) => &mut self.sheet.diagram.nesting.groups[group.index()].element,
                None => return Ok(()),
            },
        };
        element.add_class(class);
        let bytes = element.classes.len();
        self.sheet.hold(bytes, at)
    }

    fn arrows(
        &mut self,
        [tails, heads]: [&[BoxId]; 2],
        link: Link<'a>,
        span: Span,
    ) -> Result<(), Diagnostic> {
        self.sheet.expect_arrows(tails.len().saturating_mul(heads.len()), &span)?;
        if link.has_idle_head {
            let warning = Diagnostic::new("Mermaid draws no head at the start of this link");
            self.sheet.warn(warning.at(span.clone()).help("an arrow back is written `b --> a`"));
        }
        let (text, stroke, heads_drawn) = (link.text.into(), link.stroke, Some(link.heads));
        let element = Element { text, stroke, heads: heads_drawn, span, ..Element::default() };
        let first = self.sheet.diagram.arrows.len();
        for ends in tails.iter().flat_map(|&tail| heads.iter().map(move |&head| [tail, head])) {
            self.sheet.add_arrow(element.clone(), &ends, link.heads == Heads::One)?;
        }
        // Of several arrows, the id goes to the one from the last tail to the first head.
        if !link.id.is_empty() && !self.named_arrows.contains_key(link.id) {
            let arrow = ArrowId::new(first + (tails.len() - 1) * heads.len());
            self.sheet.diagram.arrows[arrow.index()].element.id = link.id.into();
            self.named_arrows.insert(link.id.to_owned(), arrow);
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Diagram, Diagnostic> {
        self.subgraphs.finish(&mut self.sheet)?;
        let diagram = &mut self.sheet.diagram;
        let is_spacer: Vec<_> =
            diagram.arrows.iter().map(|arrow| arrow.element.stroke == Stroke::Invisible).collect();
        for at in self.hidden {
            let arrow = diagram.arrows.get_mut(at).filter(|arrow| arrow.element.text.is_empty());
            arrow.into_iter().for_each(|arrow| arrow.element.stroke = Stroke::Invisible);
        }
        let mut is_spacer = is_spacer.into_iter();
        let is_spacer = |_: &mut Arrow| is_spacer.next() == Some(true);
        diagram.spacers = diagram.arrows.extract_if(.., is_spacer).collect();
        let is_touched = self.sheet.diagram.touched_boxes();
        for id in self.styled.into_iter().filter(|id| !is_touched[id.index()]) {
            let element = &self.sheet.diagram[id];
            if element.shape() != "group" && element.text == element.id {
                let message =
                    format!("this style makes a box of {}, as in Mermaid", element.quoted());
                let help = "no arrow touches it, so the id may be misspelt";
                self.sheet.warn(Diagnostic::new(message).at(element.span()).help(help));
            }
        }
        Ok(self.sheet.finish())
    }
}
