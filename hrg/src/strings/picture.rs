//! An answer as a picture: the forest, or the input with its fault.

use hrg_cfg::{Grammar, Shape, ShapeKind};
use hrg_core::{EdgeId, NodeId};
use hrg_diagram::DrawnGraph;
use hrg_diagram::picture::{self, Digraph, Mark, Picture};
use itertools::Itertools;

use super::answer::Answer;
use super::input::StringInput;
use super::setback::Setback;

/// The most shapes and arrows of a forest that are drawn.
const LARGEST: usize = 3000;

impl Answer<'_> {
    pub(crate) fn picture(&self, caption: &str) -> Picture {
        let Self { grammar, input, .. } = *self;
        let message = match (&self.setback, self.forest.as_ref().and_then(|f| f.picture(LARGEST))) {
            (None, Some(shapes)) => return forest(&shapes, grammar, input),
            (None, None) if self.options.picture => "accepted; the forest is too large to draw",
            (None, None) => "accepted",
            (Some(_), _) => caption,
        };
        match (input, &self.setback) {
            (StringInput::Automaton(input, _), _) => {
                picture::fault(&input.drawn, &self.dead, &[], message)
            }
            (StringInput::Text(text), setback) => {
                let (edge, node) = match setback {
                    Some(Setback::Syntax(error)) if error.at < text.tokens.len() => {
                        (Some(EdgeId::new(error.at)), None)
                    }
                    Some(Setback::Syntax(error)) => (None, Some(NodeId::new(error.at))),
                    _ => (None, None),
                };
                picture::fault(
                    &DrawnGraph::from(text.graph(grammar)),
                    edge.as_slice(),
                    node.as_slice(),
                    message,
                )
            }
        }
    }
}

fn forest(shapes: &[Shape], grammar: &Grammar, input: StringInput<'_>) -> Picture {
    let place = |index: usize| match input {
        StringInput::Text(_) => index.to_string(),
        StringInput::Automaton(input, _) => {
            input.graph().node_name(NodeId::new(index)).into_owned()
        }
    };
    let mut drawing = Digraph::downward();
    let nodes = shapes.iter().enumerate().map(|(index, shape)| {
        let (mark, extent) = (
            shape.is_choice.then_some(Mark::Next),
            format!("{}..{}", place(shape.start), place(shape.end)),
        );
        match shape.kind {
            ShapeKind::Symbol(token) if grammar.is_terminal(token) => {
                drawing.node(&format!("{} {extent}", grammar.spelling(token)), Some(Mark::Read))
            }
            ShapeKind::Symbol(symbol) => {
                drawing.node(&format!("{} {extent}", grammar.name(symbol)), mark)
            }
            // The root of an automaton's forest joins the trees between different states.
            ShapeKind::Siblings if index == 0 => drawing.node("any of", mark),
            ShapeKind::Siblings => drawing.node(&format!("… {extent}"), mark),
            _ => drawing.junction("", None),
        }
    });
    let nodes = nodes.collect_vec();
    for (shape, &from) in shapes.iter().zip(&nodes) {
        shape.children.iter().for_each(|&child| drawing.edge(from, nodes[child], "", None));
    }
    drawing.picture()
}
