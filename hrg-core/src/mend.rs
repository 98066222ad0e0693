//! A small change to a graph, as data.

use serde::{Deserialize, Serialize};

use crate::{EdgeId, Grammar, Graph, GraphBuilder, NodeId, SymbolId};

/// One change to a graph. The kinds are in the order of how much of its meaning they keep.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", tag = "kind")]
#[non_exhaustive]
pub enum Mend {
    /// Adds an edge.
    Add {
        /// Its terminal.
        terminal: SymbolId,
        /// Its nodes; `None` is a new one.
        nodes: Vec<Option<NodeId>>,
        /// A unary terminal to put on each new node.
        mark: Option<SymbolId>,
    },
    /// Gives an edge another label.
    Relabel {
        /// The edge.
        edge: EdgeId,
        /// Its new terminal.
        terminal: SymbolId,
    },
    /// Removes an edge, and keeps its nodes.
    Remove {
        /// The edge.
        edge: EdgeId,
    },
}

impl Graph {
    /// The graph after some mends. Its nodes keep their ids, and lose their names.
    ///
    /// # Panics
    /// If a mend is for another graph or grammar.
    #[must_use]
    pub fn mended<'a>(
        &self,
        mends: impl IntoIterator<Item = &'a Mend> + Clone,
        grammar: &Grammar,
    ) -> Self {
        let mut labels: Vec<_> =
            self.edges().map(|e| Some(self.label_name(self.label(e)))).collect();
        for mend in mends.clone() {
            match *mend {
                Mend::Relabel { edge, terminal } => {
                    labels[edge.index()] = Some(grammar[terminal].name());
                }
                Mend::Remove { edge } => labels[edge.index()] = None,
                Mend::Add { .. } => {}
            }
        }
        let mut builder = GraphBuilder::with_capacity(0, self.edge_count() + 2);
        self.nodes().for_each(|_| _ = builder.unnamed_node());
        for (edge, label) in self.edges().zip(labels).filter_map(|(e, label)| Some((e, label?))) {
            builder.copy_edge(label, (self, edge), |node| node);
        }
        for mend in mends {
            let Mend::Add { terminal, nodes, mark } = mend else { continue };
            let mut new_node = || {
                let node = builder.unnamed_node();
                mark.map(|mark| builder.edge(grammar[mark].name(), &[node]));
                node
            };
            let nodes: Vec<_> =
                nodes.iter().map(|node| node.unwrap_or_else(&mut new_node)).collect();
            builder.edge(grammar[*terminal].name(), &nodes);
        }
        builder.finish()
    }
}
