//! A state machine in the making: its states, and the regions that they lie in.

mod flat;

use hrg_core::{Diagnostic, Limits, Span};

use crate::diagram::Nested;
use crate::nesting::Nesting;
use crate::sheet::Sheet;
use crate::text::brief;
use crate::{BoxId, Diagram, Element};

hrg_core::id! {
    /// The whole machine, the inside of a composite state, or one of its concurrent parts.
    RegionId(u32)
}

const TOP: RegionId = RegionId::new(0);

#[derive(Default)]
struct Region {
    owner: Option<BoxId>,
    /// Mermaid's own id for it, of which it makes those of `[*]`.
    name: String,
    /// Its initial and its final `[*]`.
    pseudostates: [Option<BoxId>; 2],
}

struct State {
    region: RegionId,
    regions: Vec<RegionId>,
    is_described: bool,
}

pub(super) struct Machine {
    pub sheet: Sheet,
    states: Vec<State>,
    regions: Vec<Region>,
    /// The current region of each open state, with the state's brace.
    open: Vec<(RegionId, Span)>,
    /// Ids with their classes, which may come before the states do.
    pub classes: Vec<(String, String)>,
    /// The ids in statements `state id`, which Mermaid passes over.
    pub declared: Vec<(String, Span)>,
}

impl Machine {
    pub fn new(limits: &Limits) -> Self {
        let regions = vec![Region { name: "root".into(), ..Region::default() }];
        let (states, open, classes, declared) = Default::default();
        Self { sheet: Sheet::new(limits), states, regions, open, classes, declared }
    }

    fn current(&self) -> RegionId {
        self.open.last().map_or(TOP, |open| open.0)
    }

    fn element(&mut self, id: BoxId) -> &mut Element {
        &mut self.sheet.diagram.boxes[id.index()]
    }

    pub fn has(&self, id: &str) -> bool {
        self.sheet.find(id).is_some()
    }

    pub fn set_sideways(&mut self, sideways: bool) {
        self.sheet.diagram.sideways |= sideways && self.open.is_empty();
    }

    /// The composite states around a region, from the inside out, each with its region on the way.
    fn owners(&self, region: RegionId) -> impl Iterator<Item = (BoxId, RegionId)> {
        let owned = |region: RegionId| Some((self.regions[region.index()].owner?, region));
        std::iter::successors(owned(region), move |(id, _)| owned(self.states[id.index()].region))
    }

    /// As in Mermaid, a state lies in the last composite state that mentions it and is not inside it.
    pub fn state(&mut self, id: &str, span: Span) -> Result<BoxId, Diagnostic> {
        let region = self.current();
        if let Some(known) = self.sheet.find(id) {
            let is_composite = !self.states[known.index()].regions.is_empty();
            let around: Vec<_> = self.owners(region).take_while(|_| is_composite).collect();
            self.sheet.spend(around.len())?;
            if region != TOP && around.iter().all(|&(owner, _)| owner != known) {
                self.states[known.index()].region = region;
            }
            return Ok(known);
        }
        self.states.push(State { region, regions: Vec::new(), is_described: false });
        let (id, text, shape) = (id.into(), id.into(), "rounded".into());
        self.sheet.add_box(Element { id, text, shape, span, ..Element::default() })
    }

    pub fn pseudostate(&mut self, is_final: bool, span: Span) -> Result<BoxId, Diagnostic> {
        let (at, side) = (self.current(), usize::from(is_final));
        if let Some(known) = self.regions[at.index()].pseudostates[side] {
            return Ok(known);
        }
        let id =
            self.state(&[&self.regions[at.index()].name, ["_start", "_end"][side]].concat(), span)?;
        self.regions[at.index()].pseudostates[side] = Some(id);
        let element = self.element(id);
        (element.text, element.shape) = ("[*]".into(), ["point", "double-circle"][side].into());
        self.add_class(id, if at == TOP { ["initial", "final"] } else { ["entry", "exit"] }[side])?;
        Ok(id)
    }

    pub fn add_class(&mut self, id: BoxId, class: &str) -> Result<(), Diagnostic> {
        let element = self.element(id);
        element.add_class(class);
        let (bytes, span) = (element.classes.len(), element.span());
        self.sheet.hold(bytes, &span)
    }

    pub fn set_sort(&mut self, id: BoxId, sort: &str) -> Result<(), Diagnostic> {
        self.element(id).shape = if sort == "choice" { "diamond" } else { "fork" }.into();
        self.add_class(id, sort)
    }

    pub fn describe(&mut self, id: BoxId, text: &str, span: Span) -> Result<(), Diagnostic> {
        let is_first = !std::mem::replace(&mut self.states[id.index()].is_described, true);
        let element = self.element(id);
        if is_first {
            (element.text, element.span) = (text.into(), span.clone());
        } else {
            element.text = [element.text(), text].join("\n").into();
        }
        let bytes = element.text.len();
        self.sheet.hold(bytes, &span)
    }

    pub fn transition(
        &mut self,
        ends: [BoxId; 2],
        text: &str,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let element = Element { text: text.into(), span, ..Element::default() };
        self.sheet.add_arrow(element, &ends, true).map(drop)
    }

    pub fn open(&mut self, id: BoxId, brace: Span) -> Result<(), Diagnostic> {
        self.sheet.check_depth(self.open.len() + 1, &brace)?;
        self.add_class(id, "composite")?;
        let known = self.states[id.index()].regions.first().copied();
        let region = known.map_or_else(|| self.add_region(id, &brace), Ok)?;
        self.open.push((region, brace));
        Ok(())
    }

    fn add_region(&mut self, owner: BoxId, at: &Span) -> Result<RegionId, Diagnostic> {
        let (id, regions) =
            (RegionId::new(self.regions.len()), &mut self.states[owner.index()].regions);
        regions.push(id);
        let name = match (self.sheet.diagram[owner].id(), regions.len()) {
            (name, 1) => name.to_owned(),
            (name, number) => format!("{name}_{number}"),
        };
        self.sheet.hold(size_of::<Region>() + name.len(), at)?;
        self.regions.push(Region { owner: Some(owner), name, ..Region::default() });
        Ok(id)
    }

    pub fn divide(&mut self, at: Span) -> Result<(), Diagnostic> {
        let Some(owner) = self.regions[self.current().index()].owner else {
            let help = "it divides a composite state; a transition is `a --> b`";
            return Err(Diagnostic::new("this `--` is in no state").at(at).help(help));
        };
        let region = self.add_region(owner, &at)?;
        self.open.last_mut().into_iter().for_each(|open| open.0 = region);
        Ok(())
    }

    pub fn close(&mut self, at: Span) -> Result<(), Diagnostic> {
        self.open.pop().map(drop).ok_or_else(|| Diagnostic::new("this `}` closes no state").at(at))
    }

    /// The machine as it is written, if it has composite states. Each is a group, and so is each of
    /// its regions if it has several.
    fn nested(&self) -> Option<Nested> {
        (self.regions.len() > 1).then_some(())?;
        let diagram = &self.sheet.diagram;
        let (mut nesting, mut groups) = (Nesting::default(), vec![None; self.regions.len()]);
        let mut composites = Vec::new();
        for (state, id) in self.states.iter().zip(diagram.boxes()) {
            let Some(first) = state.regions.first() else { continue };
            let whole = nesting.add(diagram[id].clone(), None, Some(id));
            composites.push((whole, state.region));
            groups[first.index()] = Some(whole);
            for (region, number) in
                state.regions.iter().zip(1..).filter(|_| state.regions.len() > 1)
            {
                let element = Element {
                    id: format!("{}#{number}", diagram[id].id()).into(),
                    classes: "region".into(),
                    span: diagram[id].span(),
                    ..Element::default()
                };
                groups[region.index()] = Some(nesting.add(element, Some(whole), None));
            }
        }
        for (group, region) in composites {
            nesting.groups[group.index()].parent = groups[region.index()];
        }
        for (state, id) in self.states.iter().zip(diagram.boxes()) {
            nesting.put(id, groups[state.region.index()]);
        }
        let (boxes, arrows) = (diagram.boxes.clone(), diagram.arrows.clone());
        let initial = self.regions[TOP.index()].pseudostates[0];
        Some(Nested { boxes, arrows, nesting, initial, flat_notes: Vec::new() })
    }

    pub fn finish(mut self) -> Result<Diagram, Diagnostic> {
        if let Some((_, brace)) = self.open.pop() {
            return Err(super::cursor::unclosed("`{`", brace));
        }
        for (id, class) in std::mem::take(&mut self.classes) {
            self.sheet.find(&id).map_or(Ok(()), |id| self.add_class(id, &class))?;
        }
        for (id, span) in std::mem::take(&mut self.declared) {
            if !self.has(&id) {
                let message = format!("left out the state \"{}\", as Mermaid does", brief(&id));
                self.sheet
                    .warn(Diagnostic::new(message).at(span).help("no other statement names it"));
            }
        }
        let (nested, noted) = (self.nested(), self.sheet.diagram.notes.len());
        let is_needless = self.flatten()?;
        let mut diagram = self.sheet.finish();
        if let Some(first) = diagram.boxes().find(|id| is_needless[id.index()]) {
            let note = "left out this `[*]`: its state is only ever entered at inner states";
            diagram.notes.push(Diagnostic::new(note).at(diagram[first].span()));
        }
        diagram.nested =
            nested.map(|it| Box::new(Nested { flat_notes: diagram.notes[noted..].to_vec(), ..it }));
        diagram.arrows.retain(|arrow| !is_needless[arrow.ends[0].index()]);
        diagram.retain_boxes(&is_needless.iter().map(|it| !it).collect::<Vec<_>>());
        Ok(diagram)
    }
}
