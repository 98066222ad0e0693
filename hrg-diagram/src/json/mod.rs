//! JSON, in four shapes: hrg's own graphs, the boxes and arrows of its npm package, React Flow's
//! saved flows, and networkx's node-link data. Each value of a file is a page.

mod boxes;
mod graph;
mod value;

use boxes::Dialect;
use hrg_core::{Budget, Diagnostic, Limit, Limits};
use value::{Object, Value};

use crate::contents::Contents;
use crate::{Diagram, DiagramBuilder, Element, Kind};

/// An object with none of these is no diagram.
const LISTS: [&str; 5] = ["nodes", "edges", "links", "boxes", "arrows"];

/// Whether the text begins as an object does, and not as a template's `{% mermaid %}`.
pub(crate) fn opens(text: &str) -> bool {
    text.trim_start()
        .strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
}

pub(crate) fn open(text: &str, limits: &Limits) -> Result<Contents, Diagnostic> {
    let may_be_diagram = || LISTS.iter().any(|key| text.contains(&format!("\"{key}\"")));
    let spans = match value::split(text, limits) {
        // Many a tool's settings are named `.json`, and have comments.
        Err(error) if error.limit.is_none() && !may_be_diagram() => {
            return Ok(Contents::none(error));
        }
        spans => spans?,
    };
    let first = Value::at(text, spans[0].clone());
    if !first.is_object() || first.object()?.first(&LISTS).is_none() {
        let help = "a diagram is an object with `boxes` and `arrows`, or with `nodes` and `edges`";
        return Ok(Contents::none(first.error("this JSON is no graph and no diagram").help(help)));
    }
    let name = |span: &hrg_core::Span| {
        let object = Value::at(text, span.clone()).object().ok().filter(|_| spans.len() > 1);
        object.and_then(|it| it.text(&["page"]).ok()).unwrap_or_default()
    };
    Ok(Contents::new(
        spans.iter().map(name).collect(),
        Kind::Flowchart,
        move |text, page, limits| {
            let root = Value::at(text, spans[page].clone());
            read(root, limits).map_err(|error| root.with_path(error))
        },
    ))
}

fn read(root: Value<'_>, limits: &Limits) -> Result<Diagram, Diagnostic> {
    let root = root.object()?;
    let Some(dialect) = dialect(&root)? else { return graph::read(&root, limits) };
    root.require(dialect.lists(&root)[0])?;
    boxes::read(&root, dialect, true, limits)?.build(limits)
}

/// `None` for a graph, whose nodes are names and whose edges have `nodes`.
fn dialect(root: &Object<'_>) -> Result<Option<Dialect>, Diagnostic> {
    if root.get("arrows").is_some() || root.first(&["nodes", "edges", "links"]).is_none() {
        return Ok(Some(Dialect::Own));
    } else if root.first(&["directed", "multigraph", "links"]).is_some() {
        return Ok(Some(Dialect::Networkx));
    } else if root.get("viewport").is_some() {
        return Ok(Some(Dialect::ReactFlow));
    }
    let nodes = root.list("nodes")?;
    if !nodes.first().is_some_and(|node| node.is_object()) {
        return Ok(None);
    }
    let is_react_flow = |node: Value<'_>| {
        let node = node.object().ok();
        node.is_some_and(|it| it.first(&["position", "data"]).is_some_and(Value::is_object))
    };
    Ok(Some(if nodes.into_iter().any(is_react_flow) {
        Dialect::ReactFlow
    } else {
        Dialect::Networkx
    }))
}

/// The items of the lists of boxes and of arrows, unless they are too many.
fn lists<'a>(
    root: &Object<'a>,
    keys: [&str; 2],
    limits: &Limits,
) -> Result<[Vec<Value<'a>>; 2], Diagnostic> {
    let [boxes, arrows] = [root.list(keys[0])?, root.list(keys[1])?];
    if let Some(surplus) = arrows.get(limits.edges) {
        return Err(Diagnostic::from(Limit::Edges(limits.edges)).at(surplus.span()));
    }
    Budget::new(limits).hold(3 * size_of::<Element>() * (boxes.len() + arrows.len()))?;
    Ok([boxes, arrows])
}

impl DiagramBuilder {
    /// The `boxes` and the `arrows` of a JSON object. Its other keys are passed over, and the ids
    /// need not fit together yet.
    ///
    /// ```
    /// let text = r#"{"boxes": [{"id": 1, "text": "Go"}], "arrows": [{"source": 1, "target": 2}]}"#;
    /// let mut chart = hrg_diagram::DiagramBuilder::from_json(text, &Default::default())?;
    /// chart.add_box("2");
    /// assert_eq!(chart.build(&Default::default())?.arrows().len(), 1);
    /// # Ok::<(), hrg_core::Diagnostic>(())
    /// ```
    pub fn from_json(text: &str, limits: &Limits) -> Result<Self, Diagnostic> {
        let spans = value::split(text, limits)?;
        if let Some(second) = spans.get(1) {
            return Err(Value::at(text, second.clone()).error("a second JSON value begins here"));
        }
        let root = Value::at(text, spans[0].clone());
        let read = boxes::read(&root.object()?, Dialect::Own, false, limits);
        read.map_err(|error| root.with_path(error))
    }
}
