//! The order that context nodes impose on the steps of a derivation.

use super::cover::{self, Run};

/// A node that a span makes, and a context node that must be made before it, each by its mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Wait {
    pub later: u32,
    pub earlier: u32,
}

/// Leaves only waits for nodes that are not `made`, which are all that the rest of a derivation
/// can close to a cycle. Tells whether there is no cycle yet.
pub(super) fn settle(waits: &mut Vec<Wait>, made: &[Run]) -> bool {
    loop {
        waits.sort_unstable();
        waits.dedup();
        let mut awaited = waits.iter().map(|wait| wait.earlier);
        let Some(node) = awaited.find(|&node| cover::contains(made, node)) else { return true };
        // Whatever waits for this node now waits for what it waits for.
        let before: Vec<u32> =
            waits.iter().filter(|wait| wait.later == node).map(|wait| wait.earlier).collect();
        if before.contains(&node) {
            return false;
        }
        let after: Vec<Wait> = waits.extract_if(.., |wait| wait.earlier == node).collect();
        for Wait { later, .. } in after {
            waits.extend(before.iter().map(|&earlier| Wait { later, earlier }));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn settled(pairs: &[(u32, u32)]) -> Option<Vec<(u32, u32)>> {
        let mut waits = pairs.iter().map(|&(later, earlier)| Wait { later, earlier }).collect();
        settle(&mut waits, &[Run { start: 0, end: 3 }])
            .then(|| waits.iter().map(|wait| (wait.later, wait.earlier)).collect())
    }

    #[test]
    fn a_wait_passes_through_the_nodes_that_are_made() {
        assert_eq!(settled(&[(0, 1), (1, 2), (2, 7)]), Some(vec![(0, 7), (1, 7), (2, 7)]));
        assert_eq!(settled(&[(0, 1), (1, 2)]), Some(vec![]));
        assert_eq!(settled(&[(0, 1), (1, 2), (2, 0)]), None);
    }
}
