//! The next entry while it is put together from an item and a span.

use hrg_core::{NodeId, Rule, RuleNode};

use super::cover::{self, Run};
use super::table::{FREE, Head, Key};
use super::tokens::Tokens;
use super::waits::{self, Wait};

#[derive(Default)]
pub(super) struct Draft {
    pub nodes: Vec<NodeId>,
    pub cover: Vec<Run>,
    pub waits: Vec<Wait>,
}

impl Draft {
    #[inline]
    pub fn key(&self, head: Head) -> Key<'_> {
        Key { head, nodes: &self.nodes, cover: &self.cover, waits: &self.waits }
    }

    /// Becomes `item` with `part` attached at `at`, and tells whether they fit.
    #[inline]
    pub fn join(&mut self, item: Key<'_>, part: Key<'_>, at: &[RuleNode]) -> bool {
        if !cover::unite(item.cover, part.cover, &mut self.cover) {
            return false;
        }
        self.nodes.clear();
        self.nodes.extend_from_slice(item.nodes);
        for (own, &node) in at.iter().zip(part.nodes) {
            if node != FREE && self.nodes[own.index()] != node {
                if self.nodes[own.index()] != FREE || self.nodes.contains(&node) {
                    return false;
                }
                self.nodes[own.index()] = node;
            }
        }
        self.waits.clear();
        self.waits.extend(item.waits.iter().chain(part.waits));
        true
    }

    /// Makes an inner node, and tells whether it can be made.
    #[inline]
    pub fn make(&mut self, own: RuleNode, tokens: &Tokens) -> bool {
        tokens.make(std::mem::replace(&mut self.nodes[own.index()], FREE), &mut self.cover)
    }

    /// Lets all that the rule makes wait for its context nodes, and keeps the left-hand side's.
    #[inline]
    pub fn finish(&mut self, rule: &Rule, tokens: &Tokens) {
        for earlier in rule.context_nodes().filter_map(|own| tokens.mark(self.nodes[own.index()])) {
            let lent = |run: &Run| run.start.max(tokens.lent.start)..run.end.min(tokens.lent.end);
            let made = self.cover.iter().flat_map(lent);
            self.waits.extend(made.map(|later| Wait { later, earlier }));
        }
        self.nodes.truncate(rule.lhs().nodes.len());
    }

    /// Whether its steps have an order.
    #[inline]
    pub fn settle(&mut self) -> bool {
        self.waits.is_empty() || waits::settle(&mut self.waits, &self.cover)
    }
}
