//! GraphML, plain and with yEd's graphics.

mod yed;

use std::sync::Arc;

use hashbrown::HashMap;
use hrg_core::{Diagnostic, Limits};
use yed::Graphics;

use crate::contents::Contents;
use crate::data::Data;
use crate::markup::from_html;
use crate::nesting::GroupId;
use crate::sheet::Sheet;
use crate::text::{brief, tidy};
use crate::xml::{Document, Tag};
use crate::{BoxId, Diagram, Element, Finding, Kind, Stroke, shape};

/// The keys that hold the text of a node and of an edge, the best first.
const NODE_TEXTS: &str = "label nodelabel text name labelv title caption";
const EDGE_TEXTS: &str =
    "label edgelabel text interaction name labele title caption relation relationship type";
/// The keys of an edge that are read for something else, or that tools declare by habit.
const EDGE_DATA: &str = "class labels style id color url description";
/// The keys that tell an element's looks. All others are its data.
const LOOKS: [&str; 5] = ["label", "shape", "shapetype", "class", "style"];

pub(crate) fn open(text: &str, limits: &Limits) -> Result<Contents, Diagnostic> {
    let document = Document::parse(text, &mut Sheet::new(limits))?;
    let root = document.root(text);
    if root.name() != "graphml" {
        return Err(root.is_not("GraphML"));
    }
    let (names, graphs): (Vec<_>, Vec<_>) =
        root.all("graph").map(|it| (it.get("id").unwrap_or_default().to_owned(), it.id())).unzip();
    if graphs.is_empty() {
        return Err(Diagnostic::new("the file holds no `<graph>`").at(root.span()));
    }
    Ok(Contents::new(names, Kind::Flowchart, move |text, page, limits| {
        read(document.root(text), document.tag(text, graphs[page]), limits)
    }))
}

fn read(root: Tag<'_>, graph: Tag<'_>, limits: &Limits) -> Result<Diagram, Diagnostic> {
    let mut reader = Reader::new(root, Sheet::new(limits));
    // An edge may come before its nodes.
    for (edge, directed) in reader.nodes(graph)? {
        reader.edge(edge, directed)?;
    }
    reader.sheet.diagram.directives = graph.directives();
    reader.sheet.read_texts_as_comments();
    let mut diagram = reader.sheet.finish();
    if diagram.arrows.iter().all(|arrow| arrow.element.text.is_empty()) {
        diagram.notes.extend(unread_text(root).filter(|_| !diagram.arrows.is_empty()));
    }
    Ok(diagram)
}

/// A note on the first key that gives edges a string, and is not read.
fn unread_text(root: Tag<'_>) -> Option<Diagnostic> {
    let is_unread = |name: &str| {
        let mut known = EDGE_TEXTS.split(' ').chain(EDGE_DATA.split(' '));
        let name = folded(name);
        !known.any(|known| known == name)
    };
    let mut keys = root.all("key").filter(|key| key.get("for") == Some("edge"));
    let (key, name) = keys.find_map(|key| {
        let name = key.get("attr.name").filter(|name| is_unread(name))?;
        (key.get("attr.type") == Some("string")).then_some((key, name))
    })?;
    let note = format!("the arrows have no text: their data `{}` is not read", brief(name));
    Some(Diagnostic::new(note).at(key.span()).help("if it is their text, name this key `label`"))
}

/// A key's name as it is compared: `Edge Label` and `edge_label` are both `edgelabel`.
fn folded(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

struct Reader<'a> {
    sheet: Sheet,
    /// The name of each key, by the kind of element that it is for and its id.
    keys: HashMap<(&'a str, &'a str), Key>,
    /// The defaults that are data, for nodes and for edges.
    default_data: [Data; 2],
    /// The default for a kind of element and the name of a key.
    defaults: HashMap<(&'a str, String), &'a str>,
    shared: yed::Shared<'a>,
}

#[derive(Clone)]
struct Key {
    folded: String,
    /// Its name as written, unless it holds looks.
    datum: Option<Arc<str>>,
}

impl Key {
    fn new(name: &str, holds_graphics: bool) -> Self {
        let folded = folded(name);
        let is_look = holds_graphics || LOOKS.contains(&&*folded);
        Self { folded, datum: (!is_look).then(|| name.into()) }
    }
}

/// What an element's `<data>` hold, each under its key's folded name.
type Values<'a> = Vec<(String, &'a str)>;

impl<'a> Reader<'a> {
    fn new(root: Tag<'a>, sheet: Sheet) -> Self {
        let (mut keys, mut defaults, mut data) = (HashMap::new(), HashMap::new(), Vec::new());
        for key in root.all("key") {
            let (id, kind) = (key.get("id").unwrap_or_default(), key.get("for").unwrap_or("all"));
            let name =
                Key::new(key.get("attr.name").unwrap_or(id), key.get("yfiles.type").is_some());
            if let Some(default) = key.child("default") {
                defaults.insert((kind, name.folded.clone()), default.text());
                data.extend(name.datum.clone().map(|name| (kind, name, default.text().trim())));
            }
            keys.entry(("all", id)).or_insert_with(|| name.clone());
            keys.insert((kind, id), name);
        }
        let default_data = ["node", "edge"].map(|own| {
            let apply = data.iter().filter(|(kind, ..)| [own, "all"].contains(kind));
            apply.map(|(_, name, value)| (name.clone(), *value)).collect()
        });
        Self { sheet, keys, default_data, defaults, shared: yed::shared(root) }
    }

    /// Adds the nodes at every depth, and gives each edge with its graph's `edgedefault`.
    fn nodes(&mut self, graph: Tag<'a>) -> Result<Vec<(Tag<'a>, bool)>, Diagnostic> {
        let mut edges = Vec::new();
        let mut pending = vec![(graph, true, None)];
        while let Some((tag, mut directed, mut home)) = pending.pop() {
            match tag.name() {
                "graph" => {
                    directed = tag.get("edgedefault").map_or(directed, |d| d != "undirected")
                }
                "node" => home = self.node(tag, home)?,
                "edge" | "hyperedge" => edges.push((tag, directed)),
                "locator" => {
                    let warning =
                        Diagnostic::new("the graph that this `<locator>` points to is not read");
                    self.sheet.report(Finding::warning("unread-graph", warning.at(tag.span())));
                }
                _ => continue,
            }
            let first = pending.len();
            pending.extend(tag.children().map(|child| (child, directed, home)));
            pending[first..].reverse();
        }
        Ok(edges)
    }

    /// Adds a node, and gives the group that its children lie in.
    fn node(&mut self, tag: Tag<'a>, home: Option<GroupId>) -> Result<Option<GroupId>, Diagnostic> {
        let id = tag.require("id")?;
        if self.sheet.find(id).is_some() {
            let message = format!("a second node has the id \"{}\"", brief(id));
            return Err(Diagnostic::new(message).at(tag.span()));
        }
        let (data, graphics) = (self.values(tag), Graphics::of(tag, &self.shared));
        let mut element = self.element(tag, &data, &graphics)?;
        let named = || self.value(tag, &data, "shape shapetype").map(yed::configured);
        let name = graphics.shape().or_else(named).unwrap_or("rectangle");
        let is_group = tag.child("graph").is_some();
        element.shape = shape::common_name(if is_group { "group" } else { name }).into();
        self.sheet.hold(element.shape.len(), &element.span)?;
        let node = self.sheet.add_shape(element, graphics.bounds())?;
        let [x, y] = ["x", "y"].map(|axis| self.value(tag, &data, axis)?.trim().parse().ok());
        self.sheet.diagram.place(node, x.zip(y).map(Into::into));
        let frame = || Element { id: id.into(), ..Element::default() };
        let nesting = &mut self.sheet.diagram.nesting;
        nesting.put(node, home);
        Ok(is_group.then(|| nesting.add(frame(), home, Some(node))))
    }

    fn edge(&mut self, tag: Tag<'a>, by_default: bool) -> Result<(), Diagnostic> {
        let (ends, directed) = if tag.name() == "hyperedge" {
            let ends = tag.all("endpoint").map(|end| self.end(end, "node"));
            (ends.collect::<Result<_, _>>()?, true)
        } else {
            let directed = tag.get("directed").map_or(by_default, |d| matches!(d, "true" | "1"));
            (vec![self.end(tag, "source")?, self.end(tag, "target")?], directed)
        };
        let graphics = Graphics::of(tag, &self.shared);
        if directed && graphics.points_back() {
            let message = "this edge leads from its source to its target, against its arrowhead";
            let help = "in yEd, reverse the edge and draw the head at its target";
            let warning = Diagnostic::new(message).at(tag.span()).help(help);
            let [tail, head] = ["source", "target"].map(|end| tag.get(end).unwrap_or_default());
            self.sheet.report(Finding::warning("backward-head", warning).about(tail).about(head));
        }
        let mut element = self.element(tag, &self.values(tag), &graphics)?;
        element.heads = graphics.heads();
        let arrow = self.sheet.add_arrow(element, &ends, directed)?;
        let ports = ["sourceport", "targetport"].map(|end| tag.get(end).unwrap_or_default());
        self.sheet.name_ports(arrow, ports)
    }

    /// The node at an end. One that the file does not declare is made, as networkx does.
    fn end(&mut self, tag: Tag<'a>, attribute: &str) -> Result<BoxId, Diagnostic> {
        let id = tag.require(attribute)?;
        if let Some(known) = self.sheet.find(id) {
            return Ok(known);
        }
        let message = format!("the graph declares no node \"{}\", so one is made", brief(id));
        let warning = Diagnostic::new(message).at(tag.span());
        self.sheet.report(Finding::warning("undeclared-node", warning).about(id));
        let (id, shape, span) = (id.into(), "rectangle".into(), tag.span());
        self.sheet.add_shape(Element { id, shape, span, ..Element::default() }, None)
    }

    /// What nodes and edges have alike.
    fn element(
        &mut self,
        tag: Tag<'a>,
        data: &Values<'a>,
        graphics: &Graphics<'a>,
    ) -> Result<Element, Diagnostic> {
        let names = if tag.name() == "node" { NODE_TEXTS } else { EDGE_TEXTS };
        // Neo4j and Gephi also write attributes of their own.
        let text = (graphics.texts().find(|text| !text.trim().is_empty()))
            .or_else(|| self.value(tag, data, "label").or(tag.get("label")))
            .or_else(|| self.value(tag, data, names));
        let text = text.unwrap_or_default().trim();
        let is_html = text.get(..6).is_some_and(|start| start.eq_ignore_ascii_case("<html>"));
        let labels =
            || Some(self.value(tag, data, "labels").or(tag.get("labels"))?.replace(':', " "));
        let classes = self.value(tag, data, "class").map(String::from).or_else(labels);
        let style = || Stroke::named(self.value(tag, data, "style")?.trim());
        let element = Element {
            id: tag.get("id").unwrap_or_default().into(),
            text: if is_html { from_html(text) } else { tidy(text) }.into(),
            classes: classes.unwrap_or_default().trim().into(),
            stroke: graphics.stroke().or_else(style).unwrap_or_default(),
            data: self.data(tag),
            span: tag.span(),
            ..Element::default()
        };
        self.sheet.hold(text.len() + element.classes.len(), &element.span)?;
        Ok(element)
    }

    fn key(&self, tag: Tag<'a>, id: &'a str) -> Option<&Key> {
        self.keys.get(&(tag.name(), id)).or_else(|| self.keys.get(&("all", id)))
    }

    fn data(&self, tag: Tag<'a>) -> Data {
        let entry = |data: Tag<'a>| {
            let id = data.get("key").filter(|_| data.children().next().is_none())?;
            let name =
                self.key(tag, id).map_or_else(|| Key::new(id, false).datum, |it| it.datum.clone());
            Some((name?, data.text().trim()))
        };
        let own: Data = tag.all("data").filter_map(entry).collect();
        own.or(&self.default_data[usize::from(tag.name() != "node")])
    }

    fn values(&self, tag: Tag<'a>) -> Values<'a> {
        let entry = |data: Tag<'a>| {
            let id = data.get("key")?;
            let known = self.key(tag, id);
            let name = known.map_or_else(|| folded(id), |it| it.folded.chars().take(16).collect());
            // Gephi's edges have a type that is only their direction.
            let is_direction = name == "type" && folded(data.text()).ends_with("directed");
            (!is_direction).then(|| (name, data.text()))
        };
        tag.all("data").filter_map(entry).collect()
    }

    /// The first data that is not blank under one of these names, which spaces separate.
    fn value(&self, tag: Tag<'a>, data: &Values<'a>, names: &str) -> Option<&'a str> {
        names.split(' ').find_map(|name| {
            let own = data.iter().find(|(known, _)| known == name).map(|&(_, value)| value);
            let defaults = Some(&self.defaults).filter(|defaults| !defaults.is_empty());
            let default = |kind| defaults?.get(&(kind, name.to_owned())).copied();
            let value = own.or_else(|| default(tag.name())).or_else(|| default("all"));
            value.filter(|value| !value.trim().is_empty())
        })
    }
}
