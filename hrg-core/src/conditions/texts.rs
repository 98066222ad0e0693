//! The conditions that compare what a drawing's author wrote.

use hashbrown::HashMap;
use itertools::Itertools;

use super::digraph::{Digraph, Side};
use super::traits::plain;
use crate::{EdgeId, Look, Names, NodeId};

/// Ids are compared in pairs, so typos are not looked for where that takes more comparisons.
const MOST_COMPARISONS: usize = 200_000;

/// Two of these arrows that say the same, if there are any.
pub(super) fn repeated(
    mut arrows: impl Iterator<Item = EdgeId>,
    names: &dyn Names,
) -> Option<[EdgeId; 2]> {
    let mut firsts: HashMap<String, (EdgeId, usize)> = HashMap::new();
    arrows.find_map(|edge| {
        let look = names.edge_look(edge).filter(|look| !look.text.is_empty())?;
        let &mut (first, drawn) = firsts.entry(plain(look.text)).or_insert((edge, look.number));
        // An arrow into a group stands for several.
        (drawn != look.number).then_some([first, edge])
    })
}

/// Each box that a slip in an id has probably made, and then the box that was meant, if one is like it.
///
/// Such a box has one arrow and no text but its id. Among boxes that have texts that is odd by
/// itself, so there a looser likeness will do.
pub(super) fn mistyped(digraph: &Digraph, names: &dyn Names) -> Vec<Vec<NodeId>> {
    let boxes = digraph.nodes().filter_map(|node| Some((node, names.node_look(node)?)));
    let boxes: Vec<(NodeId, Look<'_>)> = boxes.collect();
    let is_bare = |look: &Look<'_>| look.text == look.id;
    let is_odd = 4 * boxes.iter().filter(|(_, look)| is_bare(look)).count() <= boxes.len();
    let only_neighbour = |node: NodeId| {
        let arcs = [Side::Out, Side::In].into_iter().flat_map(|side| digraph.arcs(node, side));
        arcs.exactly_one().ok().map(|arc| arc.other)
    };
    let suspects = boxes.iter().filter(|(_, look)| is_bare(look));
    let suspects =
        suspects.filter_map(|(node, look)| Some((*node, look.id, only_neighbour(*node)?)));
    let suspects = suspects.collect_vec();
    if suspects.len() * boxes.len() > MOST_COMPARISONS {
        return Vec::new();
    }
    let mut found: Vec<Vec<NodeId>> = Vec::new();
    // Of two ids that are alike, the later is the likelier slip.
    for (node, id, neighbour) in suspects.into_iter().rev() {
        let others = boxes.iter().filter(|(other, _)| ![node, neighbour].contains(other));
        let meant = others.filter_map(|(other, look)| {
            Some((slips(id, look.id, is_odd && !is_bare(look))?, *other))
        });
        match meant.min() {
            Some((_, meant)) if found.iter().any(|pair| *pair == [meant, node]) => {}
            Some((_, meant)) => found.push(vec![node, meant]),
            None if is_odd && is_mere_key(id) => found.push(vec![node]),
            None => {}
        }
    }
    found
}

/// Such as `B` or `n12`, which nobody means to show.
fn is_mere_key(id: &str) -> bool {
    let letters = id.trim_end_matches(|c: char| c.is_ascii_digit());
    letters.len() == 1 && letters.is_ascii()
}

/// How many slips of the fingers turn `meant` into `typed`, if they are few enough to be likely.
fn slips(typed: &str, meant: &str, is_loose: bool) -> Option<usize> {
    const LONGEST: usize = 64;
    let shorter = typed.len().min(meant.len());
    if typed.len().abs_diff(meant.len()) > 2 || shorter > LONGEST {
        return None;
    }
    let letters = |id| str::chars(id).filter(|c| !c.is_numeric());
    // Numbered ids are alike on purpose.
    if !is_loose && (shorter < 4 || letters(typed).eq(letters(meant))) {
        return None;
    }
    let (typed, meant) = (typed.to_lowercase(), meant.to_lowercase());
    let distance = strsim::osa_distance(&typed, &meant);
    let begins_alike = typed.chars().next() == meant.chars().next();
    // One letter for another makes a new word as often as a typo: `read` and `lead`, `nodeA` and `nodeB`.
    let keeps_letters =
        typed.len() != meant.len() || typed.chars().sorted().eq(meant.chars().sorted());
    let is_likely = match is_loose {
        true => distance <= 2 && begins_alike || distance == 1 && shorter > 2,
        false => distance <= 1 && keeps_letters && (begins_alike || typed.len() == meant.len()),
    };
    is_likely.then_some(distance)
}
