//! GraphML, plain and with yEd's graphics.

use hashbrown::HashMap;
use hrg_core::{Diagnostic, Limits};

use crate::bounds::Bounds;
use crate::pages::Pages;
use crate::sheet::Sheet;
use crate::text::{brief, from_html, tidy};
use crate::xml::{Document, Tag};
use crate::{BoxId, Diagram, Element, Stroke, shape};

/// The names of the keys that hold an element's text, the best first.
const TEXT_KEYS: [&str; 6] = ["label", "text", "name", "labele", "labelv", "title"];

pub(crate) fn read(text: &str, page: Option<&str>, limits: &Limits) -> Result<Diagram, Diagnostic> {
    let mut sheet = Sheet::new(limits);
    let document = Document::parse(text, &mut sheet)?;
    let root = document.root();
    if root.name() != "graphml" {
        return Err(root.is_not("GraphML"));
    }
    let graphs: Vec<_> = root.all("graph").collect();
    if graphs.is_empty() {
        return Err(Diagnostic::new("the file holds no `<graph>`").at(root.span()));
    }
    let names = graphs.iter().map(|graph| graph.get("id").unwrap_or_default().to_owned());
    let pages = Pages::choose(names.collect(), page)?;
    let mut reader = Reader::new(root, sheet);
    // An edge may come before its nodes.
    for (edge, directed) in reader.nodes(graphs[pages.chosen])? {
        reader.edge(edge, directed)?;
    }
    Ok(pages.record(reader.sheet.finish()))
}

struct Reader<'a> {
    sheet: Sheet,
    /// The name of each key, in lower case.
    keys: HashMap<&'a str, String>,
    /// The default for a kind of element and the name of a key.
    defaults: HashMap<(&'a str, String), &'a str>,
}

impl<'a> Reader<'a> {
    fn new(root: Tag<'a>, sheet: Sheet) -> Self {
        let (mut keys, mut defaults) = (HashMap::new(), HashMap::new());
        for key in root.all("key") {
            let id = key.get("id").unwrap_or_default();
            let name = key.get("attr.name").unwrap_or(id).to_lowercase();
            if let Some(default) = key.child("default") {
                defaults.insert((key.get("for").unwrap_or("all"), name.clone()), default.text());
            }
            keys.insert(id, name);
        }
        Self { sheet, keys, defaults }
    }

    /// Adds the nodes at every depth, and gives each edge with its graph's `edgedefault`.
    fn nodes(&mut self, graph: Tag<'a>) -> Result<Vec<(Tag<'a>, bool)>, Diagnostic> {
        let mut edges = Vec::new();
        let mut pending = vec![(graph, true)];
        while let Some((tag, mut directed)) = pending.pop() {
            match tag.name() {
                "graph" => {
                    directed = tag.get("edgedefault").map_or(directed, |d| d != "undirected")
                }
                "node" => self.node(tag)?,
                "edge" | "hyperedge" => edges.push((tag, directed)),
                "locator" => self.sheet.warn(
                    Diagnostic::new("the graph that this `<locator>` points to is not read")
                        .at(tag.span()),
                ),
                _ => continue,
            }
            let first = pending.len();
            pending.extend(tag.children().map(|child| (child, directed)));
            pending[first..].reverse();
        }
        Ok(edges)
    }

    fn node(&mut self, tag: Tag<'a>) -> Result<(), Diagnostic> {
        let id = tag.require("id")?;
        if self.sheet.find(id).is_some() {
            let message = format!("a second node has the id \"{}\"", brief(id));
            return Err(Diagnostic::new(message).at(tag.span()));
        }
        let mut element = self.element(tag)?;
        let drawn = graphics(tag).find_map(|part| match part.name() {
            "Shape" => part.get("type"),
            "GenericNode" => part.get("configuration")?.strip_prefix("com.yworks.flowchart."),
            "ShapeNodeStyle" => part.get("shape"),
            _ => None,
        });
        let name = drawn.or_else(|| self.value(tag, "shape")).unwrap_or("rectangle");
        let is_group = tag.child("graph").is_some();
        element.shape = shape::common_name(if is_group { "group" } else { name }).into();
        self.sheet.hold(element.shape.len(), &element.span)?;
        let bounds = graphics(tag).find_map(|part| match part.name() {
            "Geometry" => Some(Bounds::new(part.pair(["x", "y"]), part.pair(["width", "height"]))),
            "RectD" => Some(Bounds::new(part.pair(["X", "Y"]), part.pair(["Width", "Height"]))),
            _ => None,
        });
        self.sheet.add_shape(element, bounds).map(drop)
    }

    fn edge(&mut self, tag: Tag<'a>, by_default: bool) -> Result<(), Diagnostic> {
        let (ends, directed) = if tag.name() == "hyperedge" {
            let ends = tag.all("endpoint").map(|end| self.end(end, "node"));
            (ends.collect::<Result<_, _>>()?, true)
        } else {
            let directed = tag.get("directed").map_or(by_default, |d| matches!(d, "true" | "1"));
            (vec![self.end(tag, "source")?, self.end(tag, "target")?], directed)
        };
        let element = self.element(tag)?;
        self.sheet.add_arrow(element, &ends, directed).map(drop)
    }

    fn end(&self, tag: Tag<'a>, attribute: &str) -> Result<BoxId, Diagnostic> {
        let id = tag.require(attribute)?;
        self.sheet.find(id).ok_or_else(|| {
            Diagnostic::new(format!("the graph has no node \"{}\"", brief(id))).at(tag.span())
        })
    }

    /// What nodes and edges have alike.
    fn element(&mut self, tag: Tag<'a>) -> Result<Element, Diagnostic> {
        let drawn = graphics(tag).filter_map(|part| match part.name() {
            "NodeLabel" | "EdgeLabel" | "Label.Text" => Some(part.text()),
            "Label" => part.get("Text"),
            _ => None,
        });
        let mut texts = drawn.chain(TEXT_KEYS.iter().filter_map(|name| self.value(tag, name)));
        let text = texts.find(|text| !text.trim().is_empty()).unwrap_or_default().trim();
        let line = graphics(tag).find(|part| matches!(part.name(), "LineStyle" | "BorderStyle"));
        let stroke = line.and_then(|line| line.get("type")).or_else(|| self.value(tag, "style"));
        let element = Element {
            id: tag.get("id").unwrap_or_default().into(),
            text: if text.starts_with("<html>") { from_html(text) } else { tidy(text) }.into(),
            classes: self.value(tag, "class").unwrap_or_default().trim().into(),
            stroke: stroke.map(str::trim).and_then(Stroke::named).unwrap_or_default(),
            span: tag.span(),
            ..Element::default()
        };
        self.sheet.hold(text.len() + element.classes.len(), &element.span)?;
        Ok(element)
    }

    /// An element's data under the key with this name.
    fn value(&self, tag: Tag<'a>, name: &str) -> Option<&'a str> {
        let is_named = |key: &str| match self.keys.get(key) {
            Some(known) => known == name,
            None => key.eq_ignore_ascii_case(name),
        };
        let own = tag.all("data").find(|data| data.get("key").is_some_and(is_named));
        let default = |kind| self.defaults.get(&(kind, name.to_owned())).copied();
        own.map(Tag::text).or_else(|| default(tag.name())).or_else(|| default("all"))
    }
}

/// The elements with which yEd says how a node or an edge is drawn.
fn graphics(tag: Tag<'_>) -> impl Iterator<Item = Tag<'_>> {
    tag.all("data").flat_map(Tag::descendants)
}
