//! The three shapes of JSON that list boxes and arrows.

use hashbrown::HashSet;
use hrg_core::{Budget, Diagnostic, Limits};

use super::value::{Object, Value};
use crate::text::brief;
use crate::{ArrowDraft, BoxDraft, DiagramBuilder, Stroke};

/// Whose names the keys have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Those of the npm package.
    Own,
    ReactFlow,
    Networkx,
}

/// The keys that name an arrow's ports: hrg's, React Flow's, GraphML's and DOT's.
const PORTS: [[&str; 4]; 2] = [
    ["sourcePort", "sourceHandle", "sourceport", "tailport"],
    ["targetPort", "targetHandle", "targetport", "headport"],
];

impl Dialect {
    /// The keys of the boxes and of the arrows.
    pub fn lists(self, root: &Object<'_>) -> [&'static str; 2] {
        match self {
            Self::Own => ["boxes", "arrows"],
            Self::Networkx if root.get("links").is_some() => ["nodes", "links"],
            Self::Networkx | Self::ReactFlow => ["nodes", "edges"],
        }
    }

    /// In networkx a node may be a tuple.
    fn id(self, value: Value<'_>) -> Result<String, Diagnostic> {
        if self == Self::Networkx && value.is_list() { value.datum() } else { value.text() }
    }

    /// The text of a box or an arrow. React Flow shows other labels than texts, which are none here.
    fn text(self, item: &Object<'_>) -> Result<String, Diagnostic> {
        let inner = || item.get("data")?.object().ok()?.get("label");
        match self {
            Self::Own => item.text(&["text"]),
            Self::Networkx => item.get("label").map_or(Ok(String::new()), Value::datum),
            Self::ReactFlow => {
                let label = item.get("label").or_else(inner);
                label.filter(|it| !it.is_object()).map_or(Ok(String::new()), Value::datum)
            }
        }
    }

    fn class(self, item: &Object<'_>) -> Result<String, Diagnostic> {
        item.text(&[if self == Self::ReactFlow { "type" } else { "class" }])
    }

    /// In networkx they stand among the keys that are `read` for something else.
    fn data(self, item: &Object<'_>, read: &[&str]) -> Result<Vec<(String, String)>, Diagnostic> {
        match self {
            Self::Own => item.inner_data(&[]),
            Self::ReactFlow => item.inner_data(&["label"]),
            Self::Networkx => item.data(&[read, &["id", "label", "class"]].concat()),
        }
    }

    fn dress_box(self, draft: &mut BoxDraft, item: &Object<'_>) -> Result<(), Diagnostic> {
        let class = self.class(item)?;
        draft.text(&self.text(item)?).class(&class).data(self.data(item, &["shape"])?);
        let (shape, parent, position) = match self {
            Self::Own => (item.text(&["shape"])?, item.text(&["parent"])?, item.position()?),
            Self::ReactFlow => {
                let shape = if class == "group" { class } else { String::new() };
                (shape, item.text(&["parentId", "parentNode"])?, item.position()?)
            }
            Self::Networkx => (item.text(&["shape"])?, String::new(), plotted(item)),
        };
        draft.parent(&parent);
        position.into_iter().for_each(|[x, y]| _ = draft.position(x, y));
        if !shape.is_empty() {
            draft.shape(&shape);
        }
        Ok(())
    }

    fn dress_arrow(self, draft: &mut ArrowDraft, item: &Object<'_>) -> Result<(), Diagnostic> {
        let read = [&["source", "target", "key", "style"], &PORTS[0], &PORTS[1]].map(|it| &it[..]);
        draft.id(&item.text(&["id"])?).text(&self.text(item)?).class(&self.class(item)?);
        draft.data(self.data(item, &read.concat())?);
        draft.ports(&item.text(&PORTS[0])?, &item.text(&PORTS[1])?);
        match (self, item.get("stroke")) {
            (Self::Own, Some(stroke)) => {
                let help = "the strokes are solid, dashed, dotted, bold and invisible";
                let unknown = || stroke.error("there is no such stroke").help(help);
                draft.stroke(Stroke::named(&stroke.text()?).ok_or_else(unknown)?);
            }
            (Self::Networkx, _) => {
                let style = item.get("style").and_then(|it| Stroke::named(&it.text().ok()?));
                draft.stroke(style.unwrap_or_default());
            }
            _ => {}
        }
        if let Some(directed) = item.get("directed").filter(|_| self == Self::Own) {
            draft.directed(directed.boolean()?);
        }
        Ok(())
    }
}

/// A node's `x` and `y`, or its `pos`, whose second number grows upwards as in a plot.
fn plotted(item: &Object<'_>) -> Option<[f64; 2]> {
    let number = |key| item.get(key)?.number().ok();
    number("x").zip(number("y")).map(Into::into).or_else(|| {
        let [x, y] = item.get("pos")?.list().ok()?[..] else { return None };
        Some([x.number().ok()?, -y.number().ok()?])
    })
}

/// If the diagram `is_whole`, each arrow must end at its boxes.
pub(super) fn read(
    root: &Object<'_>,
    dialect: Dialect,
    is_whole: bool,
    limits: &Limits,
) -> Result<DiagramBuilder, Diagnostic> {
    let [boxes, arrows] = super::lists(root, dialect.lists(root), limits)?;
    let is_directed = root.get("directed").map_or(Ok(true), Value::boolean)?;
    let (mut builder, mut ids, mut budget) =
        (DiagramBuilder::new(), HashSet::new(), Budget::new(limits));
    for item in boxes {
        budget.spend(1)?;
        let item = item.object()?;
        let written = item.require("id")?;
        let id = dialect.id(written)?;
        dialect.dress_box(builder.add_box(&id).written_at(written.span()), &item)?;
        if let Some(id) = ids.replace(id) {
            return Err(written.error(format!("a second box has the id \"{}\"", brief(&id))));
        }
    }
    for item in arrows {
        budget.spend(1)?;
        let item = item.object()?;
        let end = |key| match dialect.id(item.require(key)?)? {
            id if !is_whole || ids.contains(&id) => Ok(id),
            id => Err(item.require(key)?.error(format!("no box has the id \"{}\"", brief(&id)))),
        };
        let draft = builder.add_arrow(&end("source")?, &end("target")?).directed(is_directed);
        let place = item.get("id").map_or_else(|| item.require("source"), Ok)?.span();
        dialect.dress_arrow(draft.written_at(place), &item)?;
    }
    Ok(builder)
}
