//! A graph as `hrg convert --to json` prints it.

use hashbrown::HashMap;
use hrg_core::{Budget, Diagnostic, Graph, GraphBuilder, Limits, NodeId, Span};
use itertools::Itertools;

use super::value::{Object, Value};
use crate::diagram::Ready;
use crate::sheet::Sheet;
use crate::text::tidy;
use crate::{BoxId, Diagram, Drawable, Element, Role, shape};

/// For each edge, what a drawing has shown of it.
type Looks = Vec<Option<Element>>;

pub(super) fn read(root: &Object<'_>, limits: &Limits) -> Result<Diagram, Diagnostic> {
    root.require("edges")?;
    let [nodes, edges] = super::lists(root, ["nodes", "edges"], limits)?;
    let (mut builder, mut budget) = (GraphBuilder::new(), Budget::new(limits));
    let (mut spans, mut looks) = (Vec::new(), Looks::new());
    nodes.into_iter().try_for_each(|node| node.text().map(|name| _ = builder.node(&name)))?;
    for edge in edges {
        let edge = edge.object()?;
        let mut nodes = |list: Value<'_>| -> Result<Vec<_>, Diagnostic> {
            list.list()?.into_iter().map(|node| Ok(builder.node(&node.text()?))).collect()
        };
        let (own, other) = (nodes(edge.require("nodes")?)?, edge.get("other_way"));
        let (other_way, label) = (other.map(nodes).transpose()?, edge.require("label")?);
        budget.spend(1 + own.len())?;
        match (&own[..], other.zip(other_way.as_deref())) {
            (_, None) => builder.edge(&label.text()?, &own),
            (&[a, b], Some((_, &[c, d]))) => {
                builder.undirected_edge(&label.text()?, [a, b], [c, d])
            }
            (_, Some((other, _))) => return Err(other.error("each way of an edge has two nodes")),
        };
        spans.push(label.span());
        let id = edge.text(&["id"])?;
        looks.push(edge.get("text").map(|_| element(&id, &edge, label.span())).transpose()?);
    }
    let ready = Ready { graph: builder.finish(), spans, origins: None };
    match root.get("boxes") {
        Some(boxes) => drawn(ready, &boxes.object()?, looks, limits),
        None => Ok(Diagram { ready: Some(Box::new(ready)), verbatim: true, ..Diagram::default() }),
    }
}

fn element(id: &str, item: &Object<'_>, span: Span) -> Result<Element, Diagnostic> {
    let classes: Vec<_> = item.list("classes")?.into_iter().map(Value::text).try_collect()?;
    Ok(Element {
        id: id.into(),
        text: tidy(&item.text(&["text"])?).into(),
        shape: shape::common_name(&item.text(&["shape"])?).into(),
        classes: classes.join(" ").into(),
        data: item.inner_data(&[])?.into_iter().collect(),
        span,
        ..Element::default()
    })
}

/// The diagram that the graph came from, as far as its boxes and the looks of its edges tell.
fn drawn(
    mut ready: Ready,
    boxes: &Object<'_>,
    looks: Looks,
    limits: &Limits,
) -> Result<Diagram, Diagnostic> {
    let (mut sheet, mut ids, graph) = (Sheet::new(limits), HashMap::new(), &ready.graph);
    for (key, item) in boxes.entries().sorted_by_key(|(_, item)| item.span().start) {
        let item = item.object()?;
        let span = item.get("text").unwrap_or(item.whole).span();
        let id = item.get("id").map(Value::text).transpose()?;
        let id = sheet.add_unlisted_box(element(id.as_deref().unwrap_or(key), &item, span)?)?;
        sheet.diagram.place(id, item.position()?);
        ids.insert(key, id);
    }
    let is_own = |look: &Element, id: &&BoxId| sheet.diagram[**id].text == look.text;
    let of_edge = |look: &Option<Element>| {
        look.as_ref().and_then(|look| ids.get(look.id()).filter(|id| is_own(look, id)).copied())
    };
    let of_edges: Vec<_> = looks.iter().map(of_edge).collect();
    let nodes = owners(graph, &ids, &of_edges, &mut sheet)?;
    // With no grammar each box was a node, and each arrow's text its label.
    let mut is_unread = nodes.len() == ids.len() && nodes.iter().all(|it| it.1 == Role::Itself);
    let mut edges = Vec::new();
    for (((edge, label, own), look), of) in graph.labelled_edges().zip(looks).zip(of_edges) {
        let text = look.as_ref().filter(|_| of.is_none()).map(Element::text);
        is_unread &= matches!(*own, [a, b] if graph.other_way(edge).is_none_or(|it| it == [b, a]));
        is_unread &=
            text.is_some_and(|it| graph.label_name(label) == if it.is_empty() { "e" } else { it });
        let ends = own.iter().map(|node| nodes[node.index()].0).collect_vec();
        edges.push(match (of, look, ends.first()) {
            (Some(id), ..) => (Drawable::Box(id), Role::Itself),
            (None, None, Some(&id)) => (Drawable::Box(id), Role::Mark),
            (None, look, _) => {
                let is_directed = graph.other_way(edge).is_none();
                let id = sheet.add_arrow(look.unwrap_or_default(), &ends, is_directed)?;
                (Drawable::Arrow(id), Role::Itself)
            }
        });
    }
    let mut diagram = sheet.finish();
    if !is_unread {
        let nodes = nodes.into_iter().map(|(id, role)| (Drawable::Box(id), role)).collect();
        ready.origins = Some([nodes, edges]);
        (diagram.ready, diagram.verbatim) = (Some(Box::new(ready)), true);
    }
    Ok(diagram)
}

/// For each node its box: the one with its name, or one whose edge is on it, or else a new one.
fn owners(
    graph: &Graph,
    ids: &HashMap<&str, BoxId>,
    of_edges: &[Option<BoxId>],
    sheet: &mut Sheet,
) -> Result<Vec<(BoxId, Role)>, Diagnostic> {
    let named = |node| ids.get(&*graph.node_name(node)).map(|&id| (id, Role::Itself));
    let mut owners: Vec<_> = graph.nodes().map(named).collect();
    for (edge, id) in graph.edges().zip(of_edges).filter_map(|(edge, &id)| Some((edge, id?))) {
        for &node in graph.attached(edge) {
            let is_port =
                graph.node_name(node).starts_with(&format!("{}.", sheet.diagram[id].id()));
            owners[node.index()]
                .get_or_insert((id, if is_port { Role::Port } else { Role::Corner }));
        }
    }
    let or_new = |(node, owner): (NodeId, Option<_>)| {
        let (id, shape) = (graph.node_name(node).as_ref().into(), "rectangle".into());
        let element = Element { id, shape, ..Element::default() };
        owner.map_or_else(|| Ok((sheet.add_unlisted_box(element)?, Role::Itself)), Ok)
    };
    graph.nodes().zip(owners).map(or_new).collect()
}
