//! draw.io files: pages of cells, each page plain or compressed.

mod atlas;
mod cells;
mod ends;
mod exports;
mod owners;
mod placeholders;
mod style;
mod targets;

use hrg_core::{Diagnostic, Limits, Span};
use placeholders::Globals;

use crate::contents::Contents;
use crate::sheet::Sheet;
use crate::xml::{self, Document, Tag};
use crate::{Diagram, Kind};

pub(crate) fn open(text: &str, limits: &Limits) -> Result<Contents, Diagnostic> {
    let is_html = xml::root_name(text).is_none_or(|name| !name.starts_with("mx") && name != "svg");
    if is_html && let Some((xml, place)) = exports::html(text, limits)? {
        let mut contents = open_packed(xml, place.clone(), limits)?;
        if let Some(next) = exports::viewer(text, place.end) {
            let note = "left out the diagrams from here on: as in draw.io, only the first is read";
            contents.notes.push(Diagnostic::new(note).at(next));
        }
        return Ok(contents);
    } else if exports::is_html(text) {
        return Ok(Contents::none(Diagnostic::new("this HTML page holds no diagram from draw.io")));
    }
    let document = Document::parse(text, &mut Sheet::new(limits))?;
    let root = document.root(text);
    match root.get("content").map(str::trim) {
        _ if root.name() != "svg" => file(document, text),
        Some(content) => {
            let xml = exports::svg(content).map_err(|error| error.at(root.span()))?;
            open_packed(xml, root.span(), limits)
        }
        None => Ok(Contents::none(mere_picture().at(root.span()))),
    }
}

pub(crate) fn mere_picture() -> Diagnostic {
    Diagnostic::new("a picture has no boxes and arrows, and this one holds no diagram").help(
        "give the file that it was made from, or export it with \"Include a copy of my diagram\"",
    )
}

/// Opens a file that is packed into the element at `place`, to which all its spans then point.
fn open_packed(xml: String, place: Span, limits: &Limits) -> Result<Contents, Diagnostic> {
    let document = Document::parse(&xml, &mut Sheet::new(limits));
    let inner = document.and_then(|it| file(it, &xml)).map_err(|error| error.at(place.clone()))?;
    Ok(Contents::new(inner.names.to_vec(), Kind::Flowchart, move |_, page, limits| {
        moved(inner.read(&xml, page, limits), &place)
    }))
}

fn file(document: Document, text: &str) -> Result<Contents, Diagnostic> {
    let root = document.root(text);
    let pages: Vec<_> = match root.name() {
        "mxfile" => root.all("diagram").collect(),
        "mxGraphModel" | "diagram" => vec![root],
        _ => return Err(root.is_not("a diagram from draw.io")),
    };
    if pages.is_empty() {
        return Err(Diagnostic::new("the file has no page").at(root.span()));
    }
    let names = pages.iter().map(|page| page.get("name").unwrap_or_default().to_owned()).collect();
    let pages: Vec<_> = pages.into_iter().map(Tag::id).collect();
    let variables = placeholders::variables(root);
    Ok(Contents::new(names, Kind::Flowchart, move |text, at, limits| {
        let tag = document.tag(text, pages[at]);
        let name = tag.get("name").unwrap_or_default();
        page(
            tag,
            &Globals { variables: &variables, name, number: at + 1, count: pages.len() },
            limits,
        )
    }))
}

fn page(page: Tag<'_>, globals: &Globals<'_>, limits: &Limits) -> Result<Diagram, Diagnostic> {
    let mut sheet = Sheet::new(limits);
    sheet.diagram.directives = page.directives();
    if page.child("mxGraphModel").is_some() || page.text().is_empty() {
        return model(page.child("mxGraphModel").unwrap_or(page), globals, sheet);
    }
    let diagram = exports::inflate(page.text(), limits).and_then(|xml| {
        sheet.hold(xml.len(), &page.span())?;
        let document = Document::parse(&xml, &mut sheet)?;
        match document.root(&xml) {
            root if root.name() == "mxGraphModel" => model(root, globals, sheet),
            root => Err(root.is_not("a page from draw.io")),
        }
    });
    moved(diagram, &page.span())
}

fn model(model: Tag<'_>, globals: &Globals<'_>, mut sheet: Sheet) -> Result<Diagram, Diagnostic> {
    let mut cells = cells::Cells::read(model, globals, &mut sheet)?;
    owners::add_boxes(&mut cells, &mut sheet)?;
    ends::add_arrows(&cells, &mut sheet)?;
    sheet.read_texts_as_comments();
    sheet.diagram.is_canvas = true;
    Ok(sheet.finish())
}

/// Points every span of what was read from packed XML at the element that holds it.
fn moved(diagram: Result<Diagram, Diagnostic>, place: &Span) -> Result<Diagram, Diagnostic> {
    let mut diagram = diagram.map_err(|error| error.at(place.clone()))?;
    let arrows = diagram.arrows.iter_mut().map(|arrow| &mut arrow.element);
    let groups = diagram.nesting.groups.iter_mut().map(|group| &mut group.element);
    let elements =
        diagram.boxes.iter_mut().chain(arrows).chain(groups).map(|element| &mut element.span);
    let findings = diagram.findings.iter_mut().map(|finding| &mut finding.diagnostic);
    let remarks = diagram.warnings.iter_mut().chain(&mut diagram.notes).chain(findings);
    let remarks = remarks.chain(&mut diagram.directives.unknown);
    let allowed = diagram.directives.allowed.iter_mut().map(|(_, span)| span);
    for span in elements.chain(allowed).chain(remarks.filter_map(|remark| remark.span.as_mut())) {
        *span = place.clone();
    }
    Ok(diagram)
}
