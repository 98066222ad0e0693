//! A graph as a diagram, so that a grammar's `labels:` apply to it.

use hrg_core::{Diagnostic, Grammar, Limits};

use crate::sheet::Sheet;
use crate::{BoxId, Diagram, DrawnGraph, Element};

impl Diagram {
    /// The diagram of a graph that was read from `text`, if it has other labels than the `arrow` of
    /// a grammar that has no other terminal. For the hrg crates only.
    ///
    /// Such a grammar is about the arrows, whatever they say. An edge on one node is that box's text.
    #[doc(hidden)]
    pub fn of_any_labels(
        plain: &DrawnGraph,
        text: &str,
        grammar: &Grammar,
        limits: &Limits,
    ) -> Result<Option<Self>, Diagnostic> {
        let (graph, arrow) = (plain.graph(), &grammar.labels().arrow);
        if arrow.is_empty()
            || grammar.terminals().any(|terminal| grammar[terminal].name() != arrow)
            || graph.labels().all(|label| graph.label_name(label) == arrow)
        {
            return Ok(None);
        }
        let mut sheet = Sheet::new(limits);
        for node in graph.nodes() {
            let (id, shape) = (graph.node_name(node).as_ref().into(), "rectangle".into());
            sheet.add_unlisted_box(Element { id, shape, ..Element::default() })?;
        }
        let edges: Vec<_> = graph.edges().collect();
        for (&edge, span) in edges.iter().zip(plain.locate_edges(text, &edges)) {
            let ends: Vec<_> =
                graph.attached(edge).iter().map(|it| BoxId::new(it.index())).collect();
            let (text, span) =
                (graph.label_name(graph.label(edge)).into(), span.unwrap_or_default());
            for end in &ends {
                let element = &mut sheet.diagram.boxes[end.index()];
                element.span = if element.span.is_empty() { span.clone() } else { element.span() };
            }
            match ends[..] {
                [] => {}
                [only] => sheet.diagram.boxes[only.index()].text = text,
                _ => {
                    let element = Element { text, span, ..Element::default() };
                    sheet.add_arrow(element, &ends, graph.other_way(edge).is_none())?;
                }
            }
        }
        Ok(Some(sheet.finish()))
    }
}
