//! Which changes to a graph its author can make in the diagram, with no other change following.

use hrg_core::{EdgeId, Grammar, Mend, NodeId, Reading};

use crate::reading::awaits_arrow;
use crate::{Drawable, DrawnGraph, Kind, Role};

impl DrawnGraph {
    pub(crate) fn can_draw(&self, mend: &Mend, grammar: &Grammar) -> bool {
        let Some(source) = self.source.as_ref().filter(|source| !source.diagram.verbatim) else {
            return true;
        };
        let is_process = source.diagram.kind == Kind::Bpmn;
        match *mend {
            // The type of an arrow follows from its port, and the ports of a box from its kind.
            Mend::Add { .. } | Mend::Relabel { .. } if source.reading == Reading::Ports => false,
            Mend::Add { terminal, ref nodes, mark } => {
                let &[Some(tail), head] = &nodes[..] else { return false };
                let is_free = |node: NodeId, end, port| {
                    let (part, role) = source.nodes[node.index()];
                    let labels = grammar.labels();
                    let marking = if end == Role::End { &labels.starts } else { &labels.ends };
                    [Role::Itself, port].contains(&role)
                        && !self.has(node, end)
                        && !matches!(part, Drawable::Box(id) if awaits_arrow(&source.diagram, id, marking))
                };
                grammar.is_arrow(terminal, source.reading)
                    && is_free(tail, Role::End, Role::Exit)
                    && (!is_process || self.is_gateway_exit(tail))
                    && match head {
                        Some(head) => {
                            is_free(head, Role::Start, Role::Entry)
                                && !(is_process && self.goes_on_in_row(head, 1))
                        }
                        None => {
                            source.reading == Reading::Arrows && (mark.is_some() || !is_process)
                        }
                    }
            }
            Mend::Relabel { edge, terminal } => match source.edges[edge.index()] {
                (Drawable::Arrow(_), _) => {
                    self.is_drawn_arrow(edge) && grammar.is_arrow(terminal, source.reading)
                }
                // A box with several marks stands for a row of boxes.
                own @ (_, Role::Mark | Role::Itself) => {
                    let labels = grammar.labels();
                    let maps = [&labels.classes, &labels.data, &labels.boxes, &labels.shapes];
                    let mut drawable = maps.into_iter().flat_map(|map| map.values());
                    let is_alike =
                        |&edge: &EdgeId| source.edges[edge.index()] == own && own.1 == Role::Mark;
                    drawable.any(|label| label == grammar[terminal].name())
                        && self.graph.edges().filter(is_alike).count() <= 1
                        && (own.1 == Role::Mark || source.reading != Reading::Arrows)
                }
                _ => false,
            },
            Mend::Remove { edge } => match source.edges[edge.index()] {
                (Drawable::Arrow(_), _) => self.is_drawn_arrow(edge),
                (_, role) => role == Role::Mark && !is_process,
            },
            _ => false,
        }
    }

    /// Whether the reading has marked a node as a start or an end, which an arrow there would undo.
    fn has(&self, node: NodeId, role: Role) -> bool {
        let is_mark = |edge| self.edge(edge).role() == role && self.graph.attached(edge) == [node];
        self.graph.edges().any(is_mark)
    }

    /// A flow that is drawn from any other box of a process would leave it by a split of its own.
    fn is_gateway_exit(&self, node: NodeId) -> bool {
        self.node(node).element().is_some_and(|element| element.shape() == "diamond")
            && !self.goes_on_in_row(node, 0)
    }

    /// Whether a node is the tail, for `end` 0, or the head of an edge between two boxes that stand
    /// for one element of a process.
    fn goes_on_in_row(&self, node: NodeId, end: usize) -> bool {
        let is_within = |edge| match *self.graph.attached(edge) {
            [tail, head] => {
                [tail, head][end] == node
                    && matches!(self.edge(edge).part(), Some(Drawable::Box(_)))
            }
            _ => false,
        };
        self.graph.edges().any(is_within)
    }

    fn is_drawn_arrow(&self, edge: EdgeId) -> bool {
        let element = self.edge(edge).element();
        element.is_some_and(|element| element.classes().all(|class| class != "implied"))
    }
}
