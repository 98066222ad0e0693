//! The boxes in the tree of a flow of control.

use super::{FlatTree, ItemId};
use crate::{EdgeId, FlowRole, Grammar, NodeId};

/// All that the rules say of one box of a flow. That may take several steps, if a grammar adds rules.
#[derive(Clone, Debug, Default)]
pub struct FlowBox {
    /// The box. The step above the first box has none.
    pub node: Option<NodeId>,
    /// The steps for the arrows that leave it.
    pub exits: Vec<ItemId>,
    /// The steps for the flows that begin inside it in another way than by an exit.
    pub inner: Vec<ItemId>,
    /// Its marks, and whatever else hangs on it.
    pub edges: Vec<EdgeId>,
}

impl FlatTree {
    /// The box that a step with no [`FlowRole`] begins.
    pub fn flow_box(&self, step: ItemId, grammar: &Grammar) -> FlowBox {
        let boxes = grammar.flow_symbol();
        let node_of = |item| {
            let (symbol, mut nodes) = self.lhs(item, grammar)?;
            nodes.next().filter(|_| Some(grammar[symbol].source()) == boxes)
        };
        let mut found = FlowBox { node: node_of(step), ..FlowBox::default() };
        let mut items = step.index() + 1..self.items[step.index()].end.index();
        while let Some(item) = items.next().map(ItemId::new) {
            found.edges.extend(self.edge(item));
            let role = self.rule(item, grammar).and_then(|rule| rule.role());
            let is_other = role.is_some() || node_of(item).is_some_and(|it| Some(it) != found.node);
            if is_other {
                let is_exit = role.is_some_and(FlowRole::is_exit);
                if is_exit { &mut found.exits } else { &mut found.inner }.push(item);
                items.start = self.items[item.index()].end.index();
            }
        }
        found
    }
}
