//! A graph's top-level clusters as diagrams of their own, as gcc draws its functions.

use std::ops::Range;

use hashbrown::HashMap;
use hrg_core::english::{counted, some_of};
use hrg_core::{Budget, Diagnostic};

use crate::nesting::Nesting;
use crate::{Arrow, ArrowId, BoxId, Diagram};

pub(super) struct Cluster {
    pub name: String,
    /// Sorted.
    pub boxes: Vec<BoxId>,
    /// The numbers of the arrows that are written inside it.
    pub arrows: Vec<Range<usize>>,
}

/// A diagram for each cluster. An arrow that is written outside belongs to each that holds its ends.
pub(super) fn split(
    whole: &Diagram,
    clusters: &[Cluster],
    notes: &mut Vec<Diagnostic>,
    budget: &mut Budget,
) -> Result<Vec<Diagram>, Diagnostic> {
    let mut homes = vec![Vec::new(); whole.boxes.len()];
    let mut writers = vec![None; whole.arrows.len()];
    let mut parts = Vec::new();
    let mut places = HashMap::new();
    for (at, cluster) in clusters.iter().enumerate() {
        for (place, &id) in cluster.boxes.iter().enumerate() {
            homes[id.index()].push(at);
            places.insert((at, id), BoxId::new(place));
        }
        cluster.arrows.iter().for_each(|range| writers[range.clone()].fill(Some(at)));
        let boxes: Vec<_> = cluster.boxes.iter().map(|&id| whole[id].clone()).collect();
        budget.spend(boxes.len() * whole.findings.len() + whole.directives.allowed.len())?;
        let mut findings = whole.findings.clone();
        findings.retain(|it| it.boxes.iter().all(|id| boxes.iter().any(|known| known.id == *id)));
        let (directives, sideways) = (whole.directives.clone(), whole.sideways);
        let mut part = Diagram {
            boxes,
            findings,
            directives,
            sideways,
            has_compass: true,
            ..Diagram::default()
        };
        part.boxes().zip(&cluster.boxes).for_each(|(new, &id)| part.place(new, whole.position(id)));
        part.nesting = inner_groups(&whole.nesting, &cluster.boxes, budget)?;
        parts.push(part);
    }
    let (mut crossing, mut held) = (Vec::new(), 0);
    for (id, arrow) in ArrowId::first(writers.len()).zip(&whole.arrows) {
        let candidates = match &writers[id.index()] {
            Some(writer) => std::slice::from_ref(writer),
            None => &homes[arrow.ends[0].index()],
        };
        budget.spend(1 + candidates.len())?;
        let before = held;
        for &at in candidates {
            let ends = arrow.ends.iter().map(|&end| places.get(&(at, end)).copied()).collect();
            if let Some(ends) = ends {
                parts[at].arrows.push(Arrow { ends, ..arrow.clone() });
                held += size_of::<Arrow>();
            }
        }
        budget.hold(held)?;
        crossing.extend((held == before).then_some(id));
    }

    notes.extend(whole.warnings.iter().chain(&whole.notes).cloned());
    let outside: Vec<_> = whole.boxes().filter(|id| homes[id.index()].is_empty()).collect();
    if let Some(&first) = outside.first() {
        let names = some_of(outside.iter().map(|&id| whole[id].quoted()));
        let message = format!("left out {} in no cluster: {names}", counted(outside.len(), "node"));
        notes.push(Diagnostic::new(message).at(whole[first].span()));
    }
    if let Some(&first) = crossing.first() {
        let names = some_of(crossing.iter().map(|&id| whole.arrow_name(id)));
        let count = counted(crossing.len(), "arrow");
        let message = format!("left out {count} that no one cluster holds: {names}");
        notes.push(Diagnostic::new(message).at(whole[first].element.span()));
    }
    Ok(parts)
}

/// The groups around some boxes but for the outermost, with the boxes numbered as they come.
fn inner_groups(
    whole: &Nesting,
    boxes: &[BoxId],
    budget: &mut Budget,
) -> Result<Nesting, Diagnostic> {
    let (mut part, mut images) = (Nesting::default(), HashMap::new());
    for (new, &id) in BoxId::first(boxes.len()).zip(boxes) {
        let around: Vec<_> = whole.outwards(whole.home(id)).collect();
        budget.spend(around.len())?;
        let home = around.into_iter().rev().skip(1).fold(None, |parent, group| {
            let element = || whole.groups[group.index()].element.clone();
            Some(*images.entry(group).or_insert_with(|| part.add(element(), parent, None)))
        });
        part.put(new, home);
    }
    Ok(part)
}
