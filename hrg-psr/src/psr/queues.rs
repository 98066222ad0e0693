//! Look-ups where scanning would be too slow: at a node with many edges, or with no node to start at.
//!
//! The candidates are sorted, on first use, into queues by the nodes at the parameters' positions.
//! An edge leaves its queue for good once it is read or one of its `-` nodes is. While one of its
//! `•` nodes is unread, it waits at that node. So each is handled a constant number of times.

use hashbrown::{HashMap, HashSet};
use hrg_core::{EdgeId, NodeId, id};
use smallvec::SmallVec;

use super::tables::ClassId;

id!(CellId(u32));
id! {
    pub(super) QueueId(u32)
}

/// An edge in one of its ways. The nodes are those of a binary edge; others are in the graph.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub edge: EdgeId,
    pub pair: [NodeId; 2],
}

/// How a candidate stands to a look-up.
pub(super) enum Standing {
    Matches,
    /// It will never match.
    Spent,
    /// It may match once this node is read.
    Early(NodeId),
    /// It may match for other parameters.
    Other,
}

pub(super) type Key = SmallVec<[NodeId; 4]>;

#[derive(Clone, Copy, Debug)]
struct Cell {
    candidate: Candidate,
    queue: QueueId,
    next: Option<CellId>,
}

#[derive(Debug, Default)]
pub(super) struct Queues {
    /// The classes of look-up, each with its first parameter's node, whose candidates are queued.
    filled: HashSet<(ClassId, Option<NodeId>)>,
    ids: HashMap<(ClassId, Key), QueueId>,
    heads: Vec<Option<CellId>>,
    cells: Vec<Cell>,
    waiting: HashMap<NodeId, Option<CellId>>,
}

impl Queues {
    pub fn clear(&mut self) {
        self.filled.clear();
        self.ids.clear();
        self.heads.clear();
        self.cells.clear();
        self.waiting.clear();
    }

    pub fn memory(&self) -> usize {
        self.cells.len() * size_of::<Cell>() + 64 * self.ids.len()
    }

    pub fn queue(&self, class: ClassId, key: Key) -> Option<QueueId> {
        self.ids.get(&(class, key)).copied()
    }

    /// Whether the caller is the first to ask, and so has to [`Self::push`] the candidates.
    pub fn needs_filling(&mut self, class: ClassId, anchor: Option<NodeId>) -> bool {
        self.filled.insert((class, anchor))
    }

    /// Puts a candidate at the front.
    pub fn push(&mut self, class: ClassId, key: Key, candidate: Candidate) {
        let queue = *self.ids.entry((class, key)).or_insert_with(|| {
            self.heads.push(None);
            QueueId::new(self.heads.len() - 1)
        });
        let next = self.heads[queue.index()].replace(CellId::new(self.cells.len()));
        self.cells.push(Cell { candidate, queue, next });
    }

    pub fn find(
        &mut self,
        queue: QueueId,
        judge: impl Fn(Candidate) -> Standing,
    ) -> Option<Candidate> {
        let (mut before, mut next) = (None::<CellId>, self.heads[queue.index()]);
        while let Some(id) = next {
            let cell = self.cells[id.index()];
            next = cell.next;
            match judge(cell.candidate) {
                Standing::Matches => return Some(cell.candidate),
                Standing::Other => {
                    before = Some(id);
                    continue;
                }
                Standing::Early(node) => {
                    self.cells[id.index()].next = self.waiting.entry(node).or_default().replace(id);
                }
                Standing::Spent => {}
            }
            match before {
                Some(before) => self.cells[before.index()].next = next,
                None => self.heads[queue.index()] = next,
            }
        }
        None
    }

    #[inline]
    pub fn is_none_waiting(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Returns the candidates that wait at a node, which is now read, to their queues.
    #[inline]
    pub fn wake(&mut self, node: NodeId) {
        if !self.is_none_waiting() {
            self.requeue(node);
        }
    }

    #[cold]
    fn requeue(&mut self, node: NodeId) {
        let mut next = self.waiting.remove(&node).flatten();
        while let Some(id) = next {
            let cell = &mut self.cells[id.index()];
            next = std::mem::replace(&mut cell.next, self.heads[cell.queue.index()].replace(id));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_candidate_that_comes_too_early_is_back_once_its_node_is_read() {
        let (mut queues, class, pair) =
            (Queues::default(), ClassId::new(0), [0, 1].map(NodeId::new));
        queues.push(class, Key::new(), Candidate { edge: EdgeId::new(0), pair });
        let queue = queues.queue(class, Key::new()).unwrap();
        assert!(queues.find(queue, |_| Standing::Early(pair[1])).is_none());
        let after_reading = |node| {
            queues.wake(node);
            (queues.is_none_waiting(), queues.find(queue, |_| Standing::Matches).is_some())
        };
        assert_eq!(pair.map(after_reading), [(false, false), (true, true)]);
    }
}
