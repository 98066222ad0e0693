//! A machine with composite states, made flat.
//!
//! Arrows of the class `implied` are added so that a path leads to a state just if the machine can
//! be in it.

use hashbrown::HashSet;
use hrg_core::{Diagnostic, Limits, Span};

use crate::sheet::Sheet;
use crate::{BoxId, Diagram, Element, Stroke};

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
    is_open: bool,
    is_described: bool,
}

pub(super) struct Machine {
    sheet: Sheet,
    states: Vec<State>,
    regions: Vec<Region>,
    /// The current region of each open state, with the state's brace.
    open: Vec<(RegionId, Span)>,
    /// Ids with their classes, which may come before the states do.
    pub classes: Vec<(String, String)>,
}

impl Machine {
    pub fn new(limits: &Limits) -> Self {
        let regions = vec![Region { name: "root".into(), ..Region::default() }];
        let (states, open, classes) = Default::default();
        Self { sheet: Sheet::new(limits), states, regions, open, classes }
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

    /// As in Mermaid, a state lies in the last composite state that mentions it.
    pub fn state(&mut self, id: &str, span: Span) -> Result<BoxId, Diagnostic> {
        let region = self.current();
        if let Some(known) = self.sheet.find(id) {
            let state = &mut self.states[known.index()];
            if region != TOP && !state.is_open {
                state.region = region;
            }
            return Ok(known);
        }
        self.states.push(State {
            region,
            regions: Vec::new(),
            is_open: false,
            is_described: false,
        });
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
        self.states[id.index()].is_open = true;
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
        let owner = self.open.pop().and_then(|(region, _)| self.regions[region.index()].owner);
        let owner = owner.ok_or_else(|| Diagnostic::new("this `}` closes no state").at(at))?;
        self.states[owner.index()].is_open = false;
        Ok(())
    }

    /// The composite states around a state, from the inside out, each with the region that it is in.
    fn around(&mut self, id: BoxId) -> Result<Vec<(BoxId, RegionId)>, Diagnostic> {
        let outer = |id: BoxId| {
            let region = self.states[id.index()].region;
            Some((self.regions[region.index()].owner?, region))
        };
        let line = std::iter::successors(outer(id), |&(owner, _)| outer(owner));
        let line: Vec<_> = line.take(self.regions.len()).collect();
        if let Some(&(looped, _)) = line.get(self.regions.len() - 1) {
            let fault = Diagnostic::new("this state lies inside itself");
            return Err(fault.at(self.sheet.diagram[looped].span()));
        }
        self.sheet.spend(1 + line.len())?;
        Ok(line)
    }

    pub fn finish(mut self) -> Result<Diagram, Diagnostic> {
        if let Some((_, brace)) = self.open.pop() {
            return Err(super::cursor::unclosed("`{`", brace));
        }
        for (id, class) in std::mem::take(&mut self.classes) {
            self.sheet.find(&id).map_or(Ok(()), |id| self.add_class(id, &class))?;
        }
        let is_needless = self.flatten()?;
        let mut diagram = self.sheet.finish();
        diagram.arrows.retain(|arrow| !is_needless[arrow.ends[0].index()]);
        diagram.retain_boxes(&is_needless.iter().map(|it| !it).collect::<Vec<_>>());
        Ok(diagram)
    }

    /// Adds the implied arrows, and tells which inner `[*]` no transition ever starts from.
    fn flatten(&mut self) -> Result<Vec<bool>, Diagnostic> {
        // Each state that a transition leads into from outside, with the regions that it crosses.
        let mut crossings = Vec::new();
        let mut is_crossed = vec![false; self.states.len()];
        let transitions: Vec<_> =
            self.sheet.diagram.arrows.iter().map(|it| [it.ends[0], it.ends[1]]).collect();
        for &[tail, head] in &transitions {
            let (mut outside, mut crossed) = (self.around(tail)?, self.around(head)?);
            while crossed
                .pop_if(|last| outside.pop().is_some_and(|it| it.0 == last.0) || last.0 == tail)
                .is_some()
            {}
            crossed.iter().for_each(|(owner, _)| is_crossed[owner.index()] = true);
            self.sheet.hold(size_of_val(&*crossed), &self.sheet.diagram[head].span())?;
            crossings.push(crossed);
        }
        let starts = self.starts(&transitions, &is_crossed)?;
        let mut implied = Vec::new();
        // From a box, the regions whose starts it leads to.
        let mut entries: Vec<(BoxId, RegionId)> = Vec::new();
        for (state, id) in self.states.iter().zip(self.sheet.diagram.boxes()) {
            if !is_crossed[id.index()] {
                entries.extend(state.regions.iter().map(|&region| (id, region)));
            }
        }
        for ([tail, head], crossed) in transitions.into_iter().zip(crossings) {
            let mut inner = head;
            let own = is_crossed[head.index()].then_some((head, TOP));
            for (owner, region) in own.into_iter().chain(crossed) {
                let regions = &self.states[owner.index()].regions;
                self.sheet.hold(size_of_val(&**regions) * 8, &self.sheet.diagram[head].span())?;
                entries.extend(regions.iter().filter(|&&it| it != region).map(|&it| (tail, it)));
                implied.extend((owner != inner).then_some([inner, owner]));
                inner = owner;
            }
        }
        let mut is_needless = vec![false; self.states.len()];
        for start in self.regions[1..].iter().filter_map(|region| region.pseudostates[0]) {
            is_needless[start.index()] = true;
        }
        let mut seen = HashSet::new();
        while let Some((from, region)) = entries.pop() {
            let Some(start) = starts[region.index()].filter(|_| seen.insert((from, region))) else {
                continue;
            };
            self.sheet.hold(size_of::<Element>(), &self.sheet.diagram[start].span())?;
            is_needless[start.index()] = false;
            implied.push([from, start]);
            if is_crossed[start.index()] {
                entries.extend(self.states[start.index()].regions.iter().map(|&it| (from, it)));
            }
        }
        implied.sort_unstable();
        implied.dedup();
        for ends in implied {
            let (classes, span) = ("implied".into(), self.sheet.diagram[ends[1]].span());
            let element = Element { classes, span, stroke: Stroke::Dashed, ..Element::default() };
            self.sheet.add_arrow(element, &ends, true)?;
        }
        Ok(is_needless)
    }

    /// Where each region starts: at its `[*]`, or else at its first state that nothing leads to.
    fn starts(
        &mut self,
        transitions: &[[BoxId; 2]],
        is_crossed: &[bool],
    ) -> Result<Vec<Option<BoxId>>, Diagnostic> {
        let mut is_entered = is_crossed.to_vec();
        transitions.iter().for_each(|&[tail, head]| is_entered[head.index()] |= tail != head);
        let mut starts: Vec<_> = self.regions.iter().map(|region| region.pseudostates[0]).collect();
        let mut candidates: Vec<_> = self.sheet.diagram.boxes().collect();
        candidates.sort_by_key(|id| is_entered[id.index()]);
        let mut guessed = Vec::new();
        for id in candidates {
            let region = self.states[id.index()].region;
            // A state that is entered at its inner states needs no start of its own.
            let is_needed = self.regions[region.index()].owner.is_none_or(|owner| {
                !is_crossed[owner.index()] || self.states[owner.index()].regions.len() > 1
            });
            if is_needed && starts[region.index()].is_none() {
                starts[region.index()] = Some(id);
                guessed.push(self.sheet.diagram[id].clone());
            }
        }
        if let Some(first) = guessed.first() {
            let names = crate::text::some_of(guessed.iter().map(Element::quoted));
            let note = Diagnostic::new(format!("took {names} as initial, for want of a `[*]`"));
            self.sheet.diagram.notes.push(note.at(first.span()).help("write `[*] --> state`"));
        }
        self.sheet.diagram.initial = starts[TOP.index()];
        starts[TOP.index()].map_or(Ok(()), |id| self.add_class(id, "initial"))?;
        Ok(starts)
    }
}
