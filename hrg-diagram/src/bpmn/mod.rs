//! BPMN 2.0 XML: each process and subprocess that has a sequence flow is a page.

mod drawings;
mod net;
mod process;

use drawings::Drawings;
use hrg_core::{Diagnostic, Limits};

use crate::Kind;
use crate::contents::Contents;
use crate::sheet::Sheet;
use crate::xml::{Document, Tag};

pub(crate) fn open(text: &str, limits: &Limits) -> Result<Contents, Diagnostic> {
    let document = Document::parse(text, &mut Sheet::new(limits))?;
    let root = document.root(text);
    if root.name() != "definitions" {
        return Err(root.is_not("BPMN 2.0"));
    }
    let (mut scopes, mut notes) = (Vec::new(), Vec::new());
    let mut pending: Vec<_> = root.all("process").collect();
    while let Some(scope) = pending.pop() {
        pending.extend(scope.children().filter(|child| process::is_subprocess(child.name())));
        let Some(flow) = scope.child("sequenceFlow") else { continue };
        if scope.name() == "adHocSubProcess" {
            let note = "left out the inside of an ad hoc subprocess, whose steps have no order";
            notes.push(Diagnostic::new(note).at(scope.span()));
        } else if process::has_flow(scope) {
            scopes.push(scope);
        } else {
            let note = "left out a process in which no sequence flow joins two of its elements";
            notes.push(Diagnostic::new(note).at(flow.span()));
        }
    }
    if scopes.is_empty() {
        let lack = Diagnostic::new("the file holds no process with a sequence flow");
        return Ok(Contents::none(notes.pop().unwrap_or_else(|| lack.at(root.span()))));
    }
    scopes.sort_by_key(|scope| scope.id());
    let names = scopes.iter().map(|scope| scope.get("id").unwrap_or_default().to_owned()).collect();
    let scopes: Vec<_> = scopes.into_iter().map(Tag::id).collect();
    let drawings = Drawings::new(root);
    let mut contents = Contents::new(names, Kind::Bpmn, move |text, page, limits| {
        let scope = document.tag(text, scopes[page]);
        Ok(crate::Diagram {
            directives: scope.directives(),
            ..process::read(scope, &drawings, limits)?
        })
    });
    contents.notes = notes;
    Ok(contents)
}
