//! The paths that boundary events start beside their activities.

use hashbrown::HashMap;

use super::scope::{Node, Scope, Sort};
use crate::BoxId;

/// What follows a boundary event that does not interrupt.
pub(super) struct SidePath {
    pub event: BoxId,
    pub host: BoxId,
    /// Where it first meets another path, other than at an end event.
    pub meeting: Option<BoxId>,
    /// Whether the event can occur again while its activity runs once.
    pub repeats: bool,
    /// Whether it meets no path, and a loop may start it again while it runs.
    pub overlaps: bool,
}

/// Whose tokens come to a node.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Process,
    Event(BoxId),
    Several,
}

pub(super) fn of(scope: &Scope<'_>) -> Vec<SidePath> {
    let is_side = |id: BoxId| scope[id].sort == Sort::Boundary { interrupts: false };
    if !scope.boxes().any(is_side) {
        return Vec::new();
    }
    let mut owners = vec![None; scope.nodes.len()];
    let mut pending: Vec<_> = scope.starts().0.into_iter().map(|id| (id, Owner::Process)).collect();
    while let Some((id, owner)) = pending.pop() {
        let owner = match owners[id.index()] {
            _ if is_side(id) => Owner::Event(id),
            Some(known) if known != owner => Owner::Several,
            _ => owner,
        };
        if owners[id.index()].replace(owner) != Some(owner) {
            let onward = scope[id].outs.iter().chain(&scope[id].holds);
            pending.extend(onward.map(|&it| (scope.head(it), owner)));
        }
    }
    let mut meetings = HashMap::new();
    for &[tail, head] in scope.connections.iter().map(|it| &it.ends) {
        if let (Some(Owner::Event(event)), Some(Owner::Several)) =
            (owners[tail.index()], owners[head.index()])
            && !matches!(scope[head].sort, Sort::End { .. })
        {
            meetings.entry(event).or_insert(head);
        }
    }
    let loops = scope.loops();
    let holds = scope.nodes.iter().flat_map(|node| &node.holds).map(|&hold| scope[hold].ends);
    let path = |[host, event]: [BoxId; 2]| {
        let meeting = meetings.get(&event).copied();
        let is_alone = meeting.is_none() && owners[event.index()].is_some();
        let overlaps = is_alone && loops[host.index()].is_some();
        SidePath { event, host, meeting, repeats: repeats(&scope[event]), overlaps }
    };
    holds.filter(|&[_, event]| is_side(event)).map(path).collect()
}

/// A timer repeats only with a cycle, and `R1/…` is a cycle of one round.
fn repeats(event: &Node<'_>) -> bool {
    let cycle = event.definition.and_then(|timer| timer.child("timeCycle"));
    event.trigger() != "timer" || cycle.is_some_and(|it| !it.text().trim().starts_with("R1/"))
}
