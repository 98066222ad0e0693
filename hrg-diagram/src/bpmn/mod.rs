//! BPMN 2.0 XML: each process and subprocess that has a flow to check is a page.

mod drawings;
mod file;
mod findings;
mod messages;
mod net;
mod process;
mod scope;
mod side_paths;
mod tags;
mod titles;

use drawings::Drawings;
use file::File;
use hrg_core::{Diagnostic, Limits};

use crate::Kind;
use crate::contents::Contents;
use crate::sheet::Sheet;
use crate::xml::Document;

pub(crate) fn open(text: &str, limits: &Limits) -> Result<Contents, Diagnostic> {
    let mut sheet = Sheet::new(limits);
    let document = Document::parse(text, &mut sheet)?;
    let root = document.root(text);
    if root.name() != "definitions" {
        return Err(root.is_not("BPMN 2.0"));
    }
    let (file, mut notes) = File::new(root);
    if file.pages.is_empty() {
        let lack = Diagnostic::new("the file holds no process with a sequence flow");
        return Ok(Contents::none(notes.pop().unwrap_or_else(|| lack.at(root.span()))));
    }
    let ids = file.pages.iter().map(|page| root.other(page.tag).get("id").unwrap_or_default());
    let names = ids.map(str::to_owned).collect();
    let (drawings, waits) = (Drawings::new(root), messages::waits(&file, root, &mut sheet)?);
    let mut contents = Contents::new(names, Kind::Bpmn, move |text, page, limits| {
        let scope = scope::Scope::new(&file, &file.pages[page], document.root(text));
        process::read(&scope, &waits[page], &drawings, limits)
    });
    contents.notes = notes;
    Ok(contents)
}
