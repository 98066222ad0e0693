//! Composite states, made flat.
//!
//! Arrows of the class `implied` are added so that a path leads to a state just if the machine can
//! be in it.

use hashbrown::HashSet;
use hrg_core::english::some_of;
use hrg_core::{Diagnostic, NodeId, roots};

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
        let mut is_left_from_inside = vec![false; self.states.len()];
        let transitions: Vec<_> =
            self.sheet.diagram.arrows.iter().map(|it| [it.ends[0], it.ends[1]]).collect();
        for &[tail, head] in &transitions {
            let (mut outside, mut crossed) = (self.around(tail)?, self.around(head)?);
            let shared = outside.iter().rev().zip(crossed.iter().rev());
            let shared = shared.take_while(|(ours, theirs)| ours.0 == theirs.0).count();
            for (owner, _) in &outside[..outside.len() - shared] {
                is_left_from_inside[owner.index()] = true;
            }
            while crossed
                .pop_if(|last| outside.pop().is_some_and(|it| it.0 == last.0) || last.0 == tail)
                .is_some()
            {}
            crossed.iter().for_each(|(owner, _)| is_crossed[owner.index()] = true);
            self.sheet.hold(size_of_val(&*crossed), &self.sheet.diagram[head].span())?;
            crossings.push(crossed.into_boxed_slice());
        }
        self.mark_implied_exits(&transitions, &is_left_from_inside)?;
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
            if !seen.insert((from, region)) {
                continue;
            }
            for &start in &starts[region.index()] {
                self.sheet.hold(size_of::<Element>(), &self.sheet.diagram[start].span())?;
                is_needless[start.index()] = false;
                implied.push([from, start]);
                if is_crossed[start.index()] {
                    entries.extend(self.states[start.index()].regions.iter().map(|&it| (from, it)));
                }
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

    /// Gives the class `implied-exit` to each state that the machine leaves by another's transition:
    /// by that of a state around it, or of one inside it.
    fn mark_implied_exits(
        &mut self,
        transitions: &[[BoxId; 2]],
        is_left_from_inside: &[bool],
    ) -> Result<(), Diagnostic> {
        let tails: HashSet<BoxId> = transitions.iter().map(|&[tail, _]| tail).collect();
        for id in self.sheet.diagram.boxes() {
            let is_left_from_outside = self.around(id)?.iter().any(|(it, _)| tails.contains(it));
            if is_left_from_outside || is_left_from_inside[id.index()] {
                self.add_class(id, "implied-exit")?;
            }
        }
        Ok(())
    }

    /// Where each region starts: at its `[*]`, or else at the fewest states that lead to all others.
    fn starts(
        &mut self,
        transitions: &[[BoxId; 2]],
        is_crossed: &[bool],
    ) -> Result<Vec<Vec<BoxId>>, Diagnostic> {
        let mut is_entered = is_crossed.to_vec();
        transitions.iter().for_each(|&[tail, head]| is_entered[head.index()] |= tail != head);
        let mut starts: Vec<_> =
            self.regions.iter().map(|region| Vec::from_iter(region.pseudostates[0])).collect();
        let mut candidates: Vec<_> = NodeId::first(self.states.len()).collect();
        candidates.sort_by_key(|id| is_entered[id.index()]);
        let mut guessed = Vec::new();
        let region_of = |id: &BoxId| self.states[id.index()].region;
        let within = transitions.iter().filter(|[tail, head]| region_of(tail) == region_of(head));
        let within = within.map(|ends| ends.map(|end| NodeId::new(end.index())));
        for root in roots(self.states.len(), within, &candidates) {
            let id = BoxId::new(root.index());
            let region = self.states[id.index()].region;
            // A state that is entered at its inner states needs no start of its own.
            let is_needed = self.regions[region.index()].owner.is_none_or(|owner| {
                !is_crossed[owner.index()] || self.states[owner.index()].regions.len() > 1
            });
            if is_needed && self.regions[region.index()].pseudostates[0].is_none() {
                starts[region.index()].push(id);
                guessed.push(self.sheet.diagram[id].clone());
            }
        }
        if let Some(first) = guessed.first() {
            let names = some_of(guessed.iter().map(Element::quoted));
            let note = Diagnostic::new(format!("took {names} as initial, for want of a `[*]`"));
            self.sheet.diagram.notes.push(note.at(first.span()).help("write `[*] --> state`"));
        }
        self.sheet.diagram.initial = starts[TOP.index()].first().copied();
        self.sheet.diagram.initial.map_or(Ok(()), |id| self.add_class(id, "initial"))?;
        Ok(starts)
    }
}
