//! draw.io files: pages of cells, each page plain or compressed.

mod cells;
mod ends;
mod style;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use hrg_core::{Diagnostic, Limit, Limits, Span};
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};
use percent_encoding::percent_decode;

use crate::Diagram;
use crate::pages::Pages;
use crate::sheet::Sheet;
use crate::xml::{Document, Tag};

pub(crate) fn read(text: &str, page: Option<&str>, limits: &Limits) -> Result<Diagram, Diagnostic> {
    let mut sheet = Sheet::new(limits);
    let document = Document::parse(text, &mut sheet)?;
    let root = document.root();
    match root.get("content").filter(|_| root.name() == "svg") {
        Some(content) => packed(content, root.span(), sheet, |root, sheet| file(root, page, sheet)),
        None => file(root, page, sheet),
    }
}

fn file(root: Tag<'_>, page: Option<&str>, sheet: Sheet) -> Result<Diagram, Diagnostic> {
    let all: Vec<_> = match root.name() {
        "mxfile" => root.all("diagram").collect(),
        "mxGraphModel" => vec![root],
        _ => return Err(root.is_not("a diagram from draw.io")),
    };
    let names = all.iter().map(|page| page.get("name").unwrap_or_default().to_owned());
    let pages = Pages::choose(names.collect(), page)?;
    let Some(&page) = all.get(pages.chosen) else {
        return Err(Diagnostic::new("the file has no page").at(root.span()));
    };
    let diagram = match page.child("mxGraphModel") {
        Some(model) => cells::read(model, sheet),
        None if page.text().is_empty() => cells::read(page, sheet),
        None => {
            let xml = inflate(page.text(), sheet.limits()).map_err(|e| e.at(page.span()))?;
            packed(&xml, page.span(), sheet, |model, sheet| match model.name() {
                "mxGraphModel" => cells::read(model, sheet),
                _ => Err(model.is_not("a page from draw.io")),
            })
        }
    };
    Ok(pages.record(diagram?))
}

/// Reads XML that is packed into the element at `place`, to which all its spans then point.
fn packed(
    xml: &str,
    place: Span,
    mut sheet: Sheet,
    read: impl FnOnce(Tag<'_>, Sheet) -> Result<Diagram, Diagnostic>,
) -> Result<Diagram, Diagnostic> {
    let mut diagram = sheet
        .hold(xml.len(), &place)
        .and_then(|()| Document::parse(xml, &mut sheet))
        .and_then(|document| read(document.root(), sheet))
        .map_err(|error| error.at(place.clone()))?;
    let arrows = diagram.arrows.iter_mut().map(|arrow| &mut arrow.element);
    let elements = diagram.boxes.iter_mut().chain(arrows).map(|element| &mut element.span);
    let remarks = diagram.warnings.iter_mut().chain(&mut diagram.notes);
    for span in elements.chain(remarks.filter_map(|remark| remark.span.as_mut())) {
        *span = place.clone();
    }
    Ok(diagram)
}

/// A compressed page is percent-encoded, deflated, and written in Base64.
fn inflate(text: &str, limits: &Limits) -> Result<String, Diagnostic> {
    let damaged = |why| Diagnostic::new(format!("this compressed page is damaged: {why}"));
    let digits: Vec<u8> = text.bytes().filter(|b| !b.is_ascii_whitespace() && *b != b'=').collect();
    let deflated = STANDARD_NO_PAD.decode(digits).map_err(|_| damaged("it is not Base64"))?;
    let encoded =
        decompress_to_vec_with_limit(&deflated, limits.size).map_err(|error| {
            match error.status {
                TINFLStatus::HasMoreOutput => Limit::Size(limits.size).into(),
                _ => damaged("it does not inflate"),
            }
        })?;
    String::from_utf8(percent_decode(&encoded).collect()).map_err(|_| damaged("it is not UTF-8"))
}
