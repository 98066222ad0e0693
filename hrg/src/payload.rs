//! A program's own values, which travel with the nodes and edges of a graph to its tree.

use std::any::Any;

use hrg_core::{EdgeId, NodeId};

use crate::input::{Input, OwnId, Payloads};

impl Input {
    /// The value that a node or its box was given, if it has this type.
    pub fn node_payload<T: Any>(&self, node: NodeId) -> Option<&T> {
        self.payloads.as_ref()?.nodes.get(&*self.node_id(node))?.downcast_ref()
    }

    /// The value that an edge, or its arrow or box, was given, if it has this type.
    pub fn edge_payload<T: Any>(&self, edge: EdgeId) -> Option<&T> {
        let Payloads { nodes, edges } = &**self.payloads.as_ref()?;
        let payload = match self.edge_id(edge) {
            OwnId::Box { id } => nodes.get(&id),
            id => edges.get(&id),
        };
        payload?.downcast_ref()
    }
}
