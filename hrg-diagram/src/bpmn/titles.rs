//! Names for the elements that have none, since an id such as `sid-4F2A…` tells a reader nothing.

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::scope::{Node, Scope, Sort};
use super::tags::text;
use crate::BoxId;
use crate::text::brief;

/// A node with a name, and how many connections away it is.
type Landmark = (BoxId, usize);

impl Scope<'_> {
    /// Such as `the parallel gateway before "Ship"`. A node gets none if no path joins it to a name.
    pub(super) fn find_titles(&self) -> HashMap<BoxId, String> {
        let is_named =
            |&id: &BoxId| self[id].tag.get("name").is_some_and(|it| !it.trim().is_empty());
        let (named, unnamed): (Vec<_>, Vec<_>) = self.boxes().partition(is_named);
        if named.is_empty() || unnamed.is_empty() {
            return HashMap::new();
        }
        let [earlier, later] = [1, 0].map(|end| landmarks(self, &named, end));
        let name = |id: BoxId| format!("\"{}\"", brief(&text(self[id].tag)));
        let beside = |word: &str, (id, distance): Landmark| match distance {
            1 => format!("{word} {}", name(id)),
            _ => format!("{distance} steps {word} {}", name(id)),
        };
        let title = |id: BoxId| {
            let node = &self[id];
            let joins = node.ins.len() > 1;
            let place = match (earlier[id.index()], later[id.index()]) {
                (Some(host @ (_, 1)), _) if matches!(node.sort, Sort::Boundary { .. }) => {
                    beside("on", host)
                }
                (Some((before, 1)), Some((after, 1))) if !joins && node.outs.len() == 1 => {
                    format!("between {} and {}", name(before), name(after))
                }
                // A join is better known by its one way out.
                (Some((_, back)), Some(after)) if after.1 < back + usize::from(joins) => {
                    beside("before", after)
                }
                (Some(before), _) => beside("after", before),
                (None, after) => beside("before", after?),
            };
            Some((id, format!("the {} {place}", noun(node))))
        };
        unnamed.into_iter().filter_map(title).collect()
    }
}

/// For each node the nearest of `named`, from which a path leads to it if `end` is 1, or else back.
fn landmarks(scope: &Scope<'_>, named: &[BoxId], end: usize) -> Vec<Option<Landmark>> {
    let mut nearest = vec![None; scope.nodes.len()];
    named.iter().for_each(|&id| nearest[id.index()] = Some((id, 0)));
    let mut pending: VecDeque<_> = named.iter().map(|&id| (id, (id, 0))).collect();
    while let Some((id, (landmark, distance))) = pending.pop_front() {
        let node = &scope[id];
        let sides: [&[_]; 2] = if end == 1 { [&node.outs, &node.holds] } else { [&node.ins, &[]] };
        for next in sides.into_iter().flatten().map(|&it| scope[it].ends[end]) {
            if nearest[next.index()].is_none() {
                pending.push_back((next, *nearest[next.index()].insert((landmark, distance + 1))));
            }
        }
    }
    nearest
}

/// Such as `timer boundary event`.
fn noun(node: &Node<'_>) -> String {
    let name = match node.tag.name() {
        "eventBasedGateway" => "event-based gateway",
        "intermediateCatchEvent" | "intermediateThrowEvent" => "event",
        "subProcess" => "subprocess",
        "adHocSubProcess" => "ad hoc subprocess",
        name => name,
    };
    let mut noun = format!("{} ", node.trigger());
    for letter in name.chars() {
        noun.extend(letter.is_uppercase().then_some(' '));
        noun.push(letter.to_ascii_lowercase());
    }
    brief(noun.trim_start())
}
