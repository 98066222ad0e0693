//! Composite states, made flat.
//!
//! Arrows of the class `implied` are added so that a path leads to a state just if the machine can
//! be in it.

use hashbrown::HashSet;
use hrg_core::Diagnostic;
use hrg_core::english::some_of;

use super::{Machine, RegionId, TOP};
use crate::{BoxId, Element, Stroke};

impl Machine {
    /// The composite states around a state, from the inside out, each with the region that it is in.
    fn around(&mut self, id: BoxId) -> Result<Vec<(BoxId, RegionId)>, Diagnostic> {
        let line: Vec<_> = self.owners(self.states[id.index()].region).collect();
        self.sheet.spend(1 + line.len())?;
        Ok(line)
    }

    /// Adds the implied arrows, and tells which inner `[*]` no transition ever starts from.
    pub(super) fn flatten(&mut self) -> Result<Vec<bool>, Diagnostic> {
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
            crossings.push(crossed.into_boxed_slice());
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
            let names = some_of(guessed.iter().map(Element::quoted));
            let note = Diagnostic::new(format!("took {names} as initial, for want of a `[*]`"));
            self.sheet.diagram.notes.push(note.at(first.span()).help("write `[*] --> state`"));
        }
        self.sheet.diagram.initial = starts[TOP.index()];
        starts[TOP.index()].map_or(Ok(()), |id| self.add_class(id, "initial"))?;
        Ok(starts)
    }
}
