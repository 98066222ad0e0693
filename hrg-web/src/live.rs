//! The calls of the package's entry for editors.

use hrg::{
    DiagramBuilder, DiagramEdit, Graph, GraphEdit, Live, LiveDiagram, LiveGraph, Model, Options,
    Parser, Problem,
};
use serde::Deserialize;
use serde_json::json;

use crate::answer;
use crate::json::{from_json, to_json};
use crate::objects::{ArrowObject, BoxObject, EdgeObject, Id, check_reading, misplaced_way};
use crate::request::{LiveCall, ParseOptions};

#[derive(Debug)]
pub enum Kept {
    Diagram(Box<LiveDiagram>),
    Graph(Box<LiveGraph>),
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase", expecting = "an object")]
struct DiagramChange {
    remove_boxes: Vec<String>,
    remove_arrows: Vec<String>,
    boxes: Vec<BoxObject>,
    arrows: Vec<ArrowObject>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase", expecting = "an object")]
struct GraphChange {
    remove_nodes: Vec<String>,
    remove_edges: Vec<u64>,
    nodes: Vec<String>,
    edges: Vec<EdgeObject>,
}

#[derive(Deserialize)]
struct Socket {
    r#box: String,
    port: Option<String>,
}

impl Kept {
    pub fn diagram(parser: &Parser, options: Options) -> Result<Self, Problem> {
        check_reading(parser.grammar()?)?;
        Ok(Self::Diagram(parser.live_diagram(DiagramBuilder::new(), options)?.into()))
    }

    pub fn graph(parser: &Parser, options: Options) -> Result<Self, Problem> {
        Ok(Self::Graph(parser.live_graph(Graph::default(), options)?.into()))
    }

    pub fn answer(
        &mut self,
        call: LiveCall,
        body: &[u8],
        options: &ParseOptions,
    ) -> Result<String, Problem> {
        match (call, self) {
            (LiveCall::Edit, Self::Diagram(live)) => {
                to_json(&live.apply(diagram_edit(from_json("edit", body)?)?)?)
            }
            (LiveCall::Edit, Self::Graph(live)) => {
                let numbers = live.apply(graph_edit(from_json("edit", body)?)?)?;
                Ok(json!(numbers.collect::<Vec<_>>()).to_string())
            }
            (LiveCall::Prospect, Self::Diagram(live)) => {
                let (arrow, mut probe) =
                    (from_json::<ArrowObject>("arrow", body)?, DiagramBuilder::new());
                let draft = probe.add_arrow(text(&arrow.source)?, text(&arrow.target)?);
                arrow.draw(draft);
                to_json(&live.prospect(draft)?)
            }
            (LiveCall::Offers, Self::Diagram(live)) => {
                let Socket { r#box, port } = from_json("offers", body)?;
                to_json(&live.offers(&r#box, port.as_deref())?)
            }
            (_, Self::Diagram(live)) => ask(call, live, options),
            (_, Self::Graph(live)) => ask(call, live, options),
        }
    }
}

fn ask(
    call: LiveCall,
    live: &mut Live<impl Model>,
    options: &ParseOptions,
) -> Result<String, Problem> {
    live.options_mut().tree = options.tree;
    live.options_mut().early_tree = options.outline;
    let report = match call {
        LiveCall::Changes => return to_json(&live.changes()?),
        LiveCall::Glance => live.glance()?,
        LiveCall::Parse => live.report()?,
        _ => return to_json(&live.verdict()),
    };
    answer::write(&report, &report.input(), options)
}

fn text(id: &Id) -> Result<&str, Problem> {
    match id {
        Id::Text(text) => Ok(text),
        Id::Number(_) => Err(Problem::new(format!("the id {id} must be a string"))),
    }
}

fn diagram_edit(change: DiagramChange) -> Result<DiagramEdit, Problem> {
    let mut edit = DiagramEdit::new();
    change.remove_boxes.iter().for_each(|id| _ = edit.remove_box(id));
    change.remove_arrows.iter().for_each(|id| _ = edit.remove_arrow(id));
    for it in &change.boxes {
        it.draw(edit.put_box(text(&it.id)?));
    }
    for (at, it) in change.arrows.iter().enumerate() {
        let id = it
            .id
            .as_ref()
            .ok_or_else(|| Problem::new(format!("edit.arrows[{at}]: missing field `id`")))?;
        it.draw(edit.put_arrow(text(id)?, text(&it.source)?, text(&it.target)?));
    }
    Ok(edit)
}

fn graph_edit(change: GraphChange) -> Result<GraphEdit, Problem> {
    let mut edit = GraphEdit::new();
    change.remove_edges.iter().for_each(|&number| _ = edit.remove_numbered(number));
    change.remove_nodes.iter().for_each(|name| _ = edit.remove_node(name));
    change.nodes.iter().for_each(|name| _ = edit.add_node(name));
    for (at, edge) in change.edges.iter().enumerate() {
        match (&edge.nodes.iter().map(text).collect::<Result<Vec<_>, _>>()?[..], &edge.other_way) {
            (nodes, None) => edit.add_edge(&edge.label, nodes),
            (&[a, b], Some([c, d])) => {
                edit.add_undirected_edge(&edge.label, [[a, b], [text(c)?, text(d)?]])
            }
            _ => return Err(misplaced_way(&format!("edit.edges[{at}]"))),
        };
    }
    Ok(edit)
}
