//! A flowchart's subgraphs, and what lies in each.

use hashbrown::HashMap;
use hrg_core::{Diagnostic, Span};

use crate::nesting::GroupId;
use crate::sheet::Sheet;
use crate::{BoxId, Element};

#[derive(Default)]
pub(super) struct Subgraphs<'a> {
    ids: HashMap<&'a str, GroupId>,
    /// Each that is still open, with its place and the boxes that it mentions.
    open: Vec<(GroupId, Span, Vec<BoxId>)>,
    /// As in Mermaid, a box lies in the first subgraph to end that mentions it.
    claims: Vec<(BoxId, GroupId)>,
}

impl<'a> Subgraphs<'a> {
    pub fn open(
        &mut self,
        id: &'a str,
        title: String,
        span: Span,
        sheet: &mut Sheet,
    ) -> Result<(), Diagnostic> {
        sheet.check_depth(self.open.len() + 1, &span)?;
        sheet.hold(size_of::<Element>(), &span)?;
        let parent = self.open.last().map(|open| open.0);
        let group = *self.ids.entry(id).or_insert_with(|| {
            let (id, text, span) = (id.into(), title.into(), span.clone());
            sheet.diagram.nesting.add(
                Element { id, text, span, ..Element::default() },
                parent,
                None,
            )
        });
        self.open.push((group, span, Vec::new()));
        Ok(())
    }

    pub fn find(&self, id: &str) -> Option<GroupId> {
        self.ids.get(id).copied()
    }

    pub fn mention(&mut self, id: BoxId) {
        self.open.last_mut().into_iter().for_each(|open| open.2.push(id));
    }

    pub fn close(&mut self, keyword: Span) -> Result<(), Diagnostic> {
        let stray = || Diagnostic::new("this `end` closes no subgraph").at(keyword);
        let (group, _, boxes) = self.open.pop().ok_or_else(stray)?;
        self.claims.extend(boxes.into_iter().map(|id| (id, group)));
        Ok(())
    }

    pub fn finish(mut self, sheet: &mut Sheet) -> Result<(), Diagnostic> {
        if let Some((_, span, _)) = self.open.pop() {
            return Err(Diagnostic::new("this subgraph has no `end`").at(span));
        }
        for (id, home) in self.claims {
            let inner = self.ids.get(sheet.diagram[id].id()).copied();
            let nesting = &mut sheet.diagram.nesting;
            match inner {
                None => nesting.put(id, nesting.home(id).or(Some(home))),
                Some(inner) if nesting.groups[inner.index()].parent.is_none() => {
                    let (depth, outermost) =
                        nesting.outwards(Some(home)).enumerate().last().unwrap_or((0, home));
                    nesting.groups[inner.index()].parent = (outermost != inner).then_some(home);
                    sheet.spend(1 + depth)?;
                }
                Some(_) => {}
            }
        }
        // A subgraph is a box only if a statement names it as one.
        for at in 0..self.ids.len() {
            let Element { id, text, span, .. } = sheet.diagram.nesting.groups[at].element.clone();
            let Some(id) = sheet.find(&id) else { continue };
            let element = &mut sheet.diagram.boxes[id.index()];
            sheet.diagram.nesting.groups[at].element.classes().for_each(|it| element.add_class(it));
            (element.text, element.shape, element.span) = (text, "group".into(), span);
            let nesting = &mut sheet.diagram.nesting;
            nesting.groups[at].frame = Some(id);
            nesting.put(id, nesting.groups[at].parent);
        }
        Ok(())
    }
}
