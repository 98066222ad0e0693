//! The second stage of reading a graph: gives each name its node, in the order of the text.

use std::ops::Range;

use super::interner::{Interner, Key, Keys, Names};
use crate::scanner::Name;
use crate::{Diagnostic, EdgeId, Graph, Limit, NodeId};

/// The slot of a name starts to load so many names ahead, so that the cache misses overlap.
const AHEAD: usize = 24;

/// The names in a stretch of the text.
#[derive(Default)]
pub(super) struct Batch {
    /// The tentacles, and the key of each.
    pub names: Vec<Name>,
    pub keys: Vec<Key>,
    /// Each with the number of this batch's tentacles before it, and of all edges before it.
    pub extras: Vec<(usize, usize, Extra)>,
}

/// Names that are no tentacles.
pub(super) enum Extra {
    Node(Name),
    OtherWay([Name; 2]),
}

pub(super) struct Numbering<'a> {
    text: &'a str,
    most_edges: usize,
    interner: Interner,
    names: Names,
    attached: Vec<NodeId>,
    undirected: Vec<(EdgeId, [NodeId; 2])>,
}

impl<'a> Numbering<'a> {
    /// Makes room for about so many `edges`.
    pub fn new(text: &'a str, keys: Keys, edges: usize, most_edges: usize) -> Self {
        let (interner, attached) = (Interner::new(keys, edges), Vec::with_capacity(2 * edges));
        let names = Names::with_capacity(edges + 2, text.len().min(8 * edges));
        Self { text, most_edges, interner, names, attached, undirected: Vec::new() }
    }

    pub fn take(&mut self, batch: &Batch) -> Result<(), Box<Diagnostic>> {
        let most = self.most_edges;
        let too_many =
            |name: Name| Err(Diagnostic::from(Limit::Edges(most)).at(name.span()).into());
        let mut done = 0;
        for &(tentacles, edges, ref extra) in &batch.extras {
            self.attach(batch, std::mem::replace(&mut done, tentacles)..tentacles);
            match *extra {
                Extra::Node(name) => {
                    self.node(name);
                    if self.names.len().saturating_sub(2 * edges) > self.most_edges {
                        return too_many(name);
                    }
                }
                Extra::OtherWay(names) => {
                    let other = names.map(|name| self.node(name));
                    if !self.attached.ends_with(&other) {
                        self.undirected.push((EdgeId::new(edges - 1), other));
                    }
                }
            }
        }
        self.attach(batch, done..batch.names.len());
        match batch.names.last().filter(|_| self.names.len() / 2 > self.most_edges) {
            Some(&last) => too_many(last),
            None => Ok(()),
        }
    }

    /// Puts the nodes into a graph that has only the labels of its edges.
    pub fn finish(self, edges: Graph) -> Graph {
        let Self { names, attached, undirected, .. } = self;
        Graph { node_count: names.len(), node_names: names, attached, undirected, ..edges }
    }

    fn node(&mut self, name: Name) -> NodeId {
        let key = self.interner.keys.in_text(name, self.text);
        NodeId::new(self.interner.intern(key, || name.text(self.text), &mut self.names))
    }

    fn attach(&mut self, Batch { names, keys, .. }: &Batch, tentacles: Range<usize>) {
        self.attached.extend(tentacles.map(|at| {
            keys.get(at + AHEAD).into_iter().for_each(|&key| self.interner.warm(key));
            let name = || names[at].text(self.text);
            NodeId::new(self.interner.intern(keys[at], name, &mut self.names))
        }));
    }
}
