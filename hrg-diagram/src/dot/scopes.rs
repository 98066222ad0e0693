//! What DOT's statements mean: subgraphs, defaults, and which nodes and edges are the same.

use std::ops::Range;
use std::sync::Arc;

use hashbrown::HashMap;
use hrg_core::{Diagnostic, Limits, Span};

use super::attributes::{Attributes, Label, Mark, Names};
use super::clusters::Cluster;
use super::shapes::Figure;
use crate::nesting::{GroupId, Nesting};
use crate::sheet::Sheet;
use crate::text::brief;
use crate::{ArrowId, BoxId, Diagram, Element, Finding, Stroke};

hrg_core::id! {
    /// The graph or one of its subgraphs.
    pub(super) ScopeId(u32)
}

pub(super) struct Header {
    pub strict: bool,
    pub directed: bool,
    pub name: String,
    pub brace: Span,
}

/// The defaults for nodes and for edges.
type Defaults = [Attributes; 2];

#[derive(Default)]
struct Scope {
    /// What it sets itself, which holds again when it is reopened.
    defaults: Option<Box<Defaults>>,
    /// The stretches of `mentions` that lie in it, so that nesting copies nothing.
    stretches: Vec<Range<usize>>,
    /// The numbers of the arrows that are written in it.
    arrows: Vec<Range<usize>>,
    parent: Option<ScopeId>,
    name: String,
    label: Option<Label>,
    is_cluster: bool,
    /// Its place, classes and data.
    element: Element,
}

/// A node at an end of an edge, with the port that is written after it.
pub(super) struct Anchor {
    pub node: BoxId,
    pub port: Option<Box<str>>,
}

/// One graph of a file.
pub(super) struct Graph {
    pub name: String,
    pub diagram: Diagram,
    /// Those that lie in no other.
    pub clusters: Vec<Cluster>,
}

struct Open {
    scope: ScopeId,
    defaults: Defaults,
    first_mention: usize,
    first_arrow: usize,
}

/// What becomes of a node only once all its attributes are known.
#[derive(Default)]
struct Pending {
    label: Option<Label>,
    outer_label: Option<Label>,
    figure: Figure,
    exact: Option<Arc<str>>,
    hyperedge: Option<ArrowId>,
}

pub(super) struct Scopes {
    pub sheet: Sheet,
    pub header: Header,
    scopes: Vec<Scope>,
    named: HashMap<(ScopeId, String), ScopeId>,
    current: Open,
    outer: Vec<Open>,
    /// Each mention of a node in a subgraph, with the innermost.
    mentions: Vec<(BoxId, ScopeId)>,
    pending: Vec<Pending>,
    /// The edges that a later statement can name again: by `key`, or in a strict graph.
    known: HashMap<([BoxId; 2], Option<Arc<str>>), ArrowId>,
    ellipse: Arc<str>,
    is_compound: bool,
    /// The arrows with an `ltail` or an `lhead`.
    clips: Vec<(ArrowId, [Option<Arc<str>>; 2])>,
}

impl Scopes {
    pub fn new(header: Header, limits: &Limits) -> Self {
        Self {
            sheet: Sheet::new(limits),
            header,
            scopes: vec![Scope::default()],
            named: HashMap::new(),
            current: Open {
                scope: ScopeId::new(0),
                defaults: Defaults::default(),
                first_mention: 0,
                first_arrow: 0,
            },
            outer: Vec::new(),
            mentions: Vec::new(),
            pending: Vec::new(),
            known: HashMap::new(),
            ellipse: "ellipse".into(),
            is_compound: false,
            clips: Vec::new(),
        }
    }

    pub fn open(&mut self, name: Option<&str>, at: &Span) -> Result<(), Diagnostic> {
        self.sheet.check_depth(self.outer.len() + 1, at)?;
        self.sheet.hold(2 * size_of::<Scope>(), at)?;
        let new = ScopeId::new(self.scopes.len());
        let scope = name.map_or(new, |name| {
            *self.named.entry((self.current.scope, name.to_owned())).or_insert(new)
        });
        if scope == new {
            let (name, parent) = (name.unwrap_or_default().to_owned(), Some(self.current.scope));
            let is_cluster = name.get(..7).is_some_and(|it| it.eq_ignore_ascii_case("cluster"));
            let element = Element { span: at.clone(), ..Element::default() };
            self.scopes.push(Scope { name, parent, is_cluster, element, ..Scope::default() });
        }
        let defaults = match &self.scopes[scope.index()].defaults {
            Some(own) => [0, 1].map(|kind| own[kind].or(&self.current.defaults[kind])),
            None => self.current.defaults.clone(),
        };
        self.sheet.hold(defaults.iter().map(|it| it.data.own_size()).sum(), at)?;
        let (first_mention, first_arrow) = (self.mentions.len(), self.sheet.diagram.arrows.len());
        let inner = Open { scope, defaults, first_mention, first_arrow };
        self.outer.push(std::mem::replace(&mut self.current, inner));
        Ok(())
    }

    /// Closes the current subgraph, if there is one.
    pub fn close(&mut self) -> Option<ScopeId> {
        let closed = std::mem::replace(&mut self.current, self.outer.pop()?);
        let scope = &mut self.scopes[closed.scope.index()];
        scope.stretches.push(closed.first_mention..self.mentions.len());
        scope.arrows.push(closed.first_arrow..self.sheet.diagram.arrows.len());
        Some(closed.scope)
    }

    /// The nodes of a subgraph, in the order in which they were made.
    pub fn members(&mut self, scope: ScopeId, at: &Span) -> Result<Vec<BoxId>, Diagnostic> {
        let stretches = &self.scopes[scope.index()].stretches;
        let mentions = stretches.iter().flat_map(|stretch| &self.mentions[stretch.clone()]);
        let mut members: Vec<_> = mentions.map(|&(node, _)| node).collect();
        self.sheet.hold(size_of_val(&*members) + size_of_val(&**stretches), at)?;
        members.sort_unstable();
        members.dedup();
        Ok(members)
    }

    pub fn set_graph(&mut self, set: &Attributes, at: &Span) -> Result<(), Diagnostic> {
        let scope = &mut self.scopes[self.current.scope.index()];
        set.dress(&mut scope.element);
        self.sheet.hold(scope.element.data.own_size(), at)?;
        scope.label = set.label.clone().or(scope.label.take());
        scope.is_cluster |= set.is_cluster;
        self.is_compound |= set.is_compound && self.outer.is_empty();
        if let Some(sideways) = set.sideways.filter(|_| self.outer.is_empty()) {
            self.sheet.diagram.sideways = sideways;
        }
        Ok(())
    }

    pub fn set_defaults(
        &mut self,
        edges: bool,
        set: &Attributes,
        at: &Span,
    ) -> Result<(), Diagnostic> {
        let own = &mut self.scopes[self.current.scope.index()].defaults;
        self.sheet.hold(if own.is_none() { size_of::<Defaults>() } else { 0 }, at)?;
        for defaults in [&mut **own.get_or_insert_default(), &mut self.current.defaults] {
            defaults[usize::from(edges)] = set.or(&defaults[usize::from(edges)]);
            self.sheet.hold(defaults[usize::from(edges)].data.own_size(), at)?;
        }
        Ok(())
    }

    pub fn node(&mut self, name: &str, span: &Span) -> Result<BoxId, Diagnostic> {
        let node = match self.sheet.find(name) {
            Some(node) => node,
            None => {
                let (id, shape) = (Arc::<str>::from(name), self.ellipse.clone());
                let element = Element { text: id.clone(), id, shape, ..Element::default() };
                let node = self.sheet.add_box(Element { span: span.clone(), ..element })?;
                self.pending.push(Pending::default());
                self.set_node(node, &self.current.defaults[0].clone(), span)?;
                node
            }
        };
        self.sheet.hold(4 * size_of::<BoxId>(), span)?;
        if !self.outer.is_empty() {
            self.mentions.push((node, self.current.scope));
        }
        Ok(node)
    }

    pub fn set_node(&mut self, node: BoxId, set: &Attributes, at: &Span) -> Result<(), Diagnostic> {
        let element = &mut self.sheet.diagram.boxes[node.index()];
        let pending = &mut self.pending[node.index()];
        set.dress(element);
        if set.label.is_some() {
            (pending.label, element.span) = (set.label.clone(), at.clone());
        }
        let data = element.data.own_size();
        pending.outer_label = set.outer_label.clone().or(pending.outer_label.take());
        pending.figure = set.figure.or(&pending.figure);
        pending.exact = set.exact.clone().or(pending.exact.take());
        if let Some(mark) = set.mark.filter(|_| pending.hyperedge.is_none()) {
            pending.hyperedge =
                Some(self.sheet.add_arrow(Element::default(), &[], mark == Mark::Edge)?);
        }
        self.sheet.diagram.place(node, set.position);
        self.sheet.hold_data(data, at)
    }

    /// An edge from each of `tails` to each of `heads`.
    pub fn edges(
        &mut self,
        [tails, heads]: [&[Anchor]; 2],
        set: &Attributes,
        at: &Span,
    ) -> Result<(), Diagnostic> {
        let all = set.or(&self.current.defaults[1]);
        let directed = self.header.directed && all.mark != Some(Mark::Line);
        self.sheet.expect_arrows(tails.len().saturating_mul(heads.len()), at)?;
        self.sheet.hold_data(all.data.own_size(), at)?;
        for anchors in tails.iter().flat_map(|tail| heads.iter().map(move |head| [tail, head])) {
            let ends = anchors.map(|anchor| anchor.node);
            if let Some(hyperedge) = self.pending[ends[0].index()].hyperedge {
                self.sheet.hold(size_of::<Element>(), at)?;
                self.sheet.diagram.arrows[hyperedge.index()].ends.push(ends[1]);
            } else if let Some(arrow) = self.same_edge(ends, set, at)? {
                self.set_edge(arrow, set, at)?;
                self.set_ports(arrow, anchors, [set, set])?;
            } else {
                let element = Element { span: at.clone(), ..Element::default() };
                let arrow = self.sheet.add_arrow(element, &ends, directed)?;
                self.set_edge(arrow, &all, at)?;
                self.set_ports(arrow, anchors, [set, &all])?;
            }
        }
        Ok(())
    }

    /// As in Graphviz, a statement's own `tailport` or `headport` counts before the port at a node,
    /// and that before a default. `all` has the defaults too.
    fn set_ports(
        &mut self,
        arrow: ArrowId,
        anchors: [&Anchor; 2],
        [own, all]: [&Attributes; 2],
    ) -> Result<(), Diagnostic> {
        let has_port = |end: usize| anchors[end].port.is_some() || all.ports[end].is_some();
        if !has_port(0) && !has_port(1) {
            return Ok(());
        }
        let mut names = [0, 1].map(|end| {
            let written = own.ports[end].as_deref().or(anchors[end].port.as_deref());
            written.or(all.ports[end].as_deref())
        });
        // A line of a strict graph may be repeated from its other end.
        if self.sheet.diagram[arrow].ends[0] != anchors[0].node {
            names.reverse();
        }
        let earlier = self.sheet.diagram[arrow].ports.clone();
        let names = [0, 1].map(|end| names[end].or(earlier.get()[end]).unwrap_or_default());
        self.sheet.name_ports(arrow, names)
    }

    /// The earlier edge that this one only repeats. If there is none, the next arrow will be it.
    fn same_edge(
        &mut self,
        mut ends: [BoxId; 2],
        set: &Attributes,
        at: &Span,
    ) -> Result<Option<ArrowId>, Diagnostic> {
        if !self.header.strict && set.key.is_none() {
            return Ok(None);
        }
        if !self.header.directed {
            ends.sort_unstable();
        }
        let key = set.key.clone().filter(|_| !self.header.strict);
        self.sheet.hold(size_of::<Element>() + key.as_ref().map_or(0, |key| key.len()), at)?;
        let next = ArrowId::new(self.sheet.diagram.arrows.len());
        Ok(Some(*self.known.entry((ends, key)).or_insert(next)).filter(|&arrow| arrow != next))
    }

    fn set_edge(&mut self, arrow: ArrowId, set: &Attributes, at: &Span) -> Result<(), Diagnostic> {
        let mut text = set.exact.clone();
        // A text beside an arrow does not replace the one that an earlier statement put on it.
        let is_wanted = set.label.is_some() || self.sheet.diagram[arrow].element.text.is_empty();
        for label in set.arrow_labels().filter(|_| set.exact.is_none() && is_wanted) {
            let diagram = &self.sheet.diagram;
            let [tail, head] = [0, 1].map(|end| diagram[diagram[arrow].ends[end]].id.clone());
            let names = Names { graph: &self.header.name, node: "", tail: &tail, head: &head };
            self.sheet.hold(label.cost(&names), at)?;
            let more = label.text(&names, false);
            text = Some(text.map_or(more.clone(), |text| [text, more].join("\n").into()));
        }
        let element = &mut self.sheet.diagram.arrows[arrow.index()].element;
        set.dress(element);
        let data = element.data.own_size();
        element.heads = set.heads(self.header.directed).or(element.heads);
        if set.clips.iter().any(Option::is_some) {
            self.clips.push((arrow, set.clips.clone()));
        }
        if set.is_colourless == Some(true) && text.is_none() {
            element.stroke = Stroke::Invisible;
        }
        text.into_iter().for_each(|text| element.text = text);
        set.id.iter().for_each(|id| element.id = id.clone());
        if set.points_back() && self.header.directed && element.stroke != Stroke::Invisible {
            let diagram = &self.sheet.diagram;
            let [tail, head] = [0, 1].map(|end| diagram[diagram[arrow].ends[end]].id.clone());
            let [from, to] = [&tail, &head].map(|id| brief(id));
            let message = format!(
                "this arrow leads from \"{from}\" to \"{to}\", though it is drawn pointing back"
            );
            let help = "swap its nodes and drop `dir=back`; `constraint=false` keeps it out of the ranking";
            let warning = Diagnostic::new(message).at(at.clone()).help(help);
            self.sheet.report(Finding::warning("backward-head", warning).about(tail).about(head));
        }
        self.sheet.hold_data(data, at)
    }

    fn clusters(&mut self) -> Result<Vec<Cluster>, Diagnostic> {
        let (mut clusters, mut is_covered) = (Vec::new(), vec![false; self.scopes.len()]);
        for id in ScopeId::first(self.scopes.len()).skip(1) {
            let scope = &mut self.scopes[id.index()];
            let is_inner = scope.parent.is_some_and(|parent| is_covered[parent.index()]);
            is_covered[id.index()] = is_inner || scope.is_cluster;
            if is_inner || !scope.is_cluster {
                continue;
            }
            let (names, at) = (Names { graph: &scope.name, ..Names::default() }, 0..0);
            self.sheet.hold(scope.label.as_ref().map_or(0, |label| label.cost(&names)), &at)?;
            let label = scope.label.as_ref().map(|label| label.text(&names, false));
            let name = label.as_deref().filter(|it| !it.is_empty()).unwrap_or(&scope.name).into();
            let arrows = std::mem::take(&mut scope.arrows);
            clusters.push(Cluster { name, arrows, boxes: self.members(id, &at)? });
        }
        Ok(clusters)
    }

    /// Makes a group of each cluster. A node lies in the first of them that mentions it, or in one
    /// inside that.
    fn nest(&mut self) -> Result<(), Diagnostic> {
        let (mut nesting, mut groups) = (Nesting::default(), vec![None; self.scopes.len()]);
        for id in ScopeId::first(self.scopes.len()).skip(1) {
            let Scope { name, label, parent, is_cluster, element, .. } = &self.scopes[id.index()];
            let parent = parent.and_then(|parent| groups[parent.index()]);
            groups[id.index()] = parent;
            if *is_cluster {
                let names = Names { graph: name, ..Names::default() };
                self.sheet.hold(label.as_ref().map_or(0, |it| it.cost(&names)), &element.span)?;
                let text = label.as_ref().map(|it| it.text(&names, false)).unwrap_or_default();
                let element = Element { id: name.as_str().into(), text, ..element.clone() };
                groups[id.index()] = Some(nesting.add(element, parent, None));
            }
        }
        let (_, places) = nesting.preorder();
        for &(node, scope) in &self.mentions {
            let Some(group) = groups[scope.index()] else { continue };
            let holds = |home: GroupId| places[home.index()].contains(&places[group.index()].start);
            if nesting.home(node).is_none_or(holds) {
                nesting.put(node, Some(group));
            }
        }
        self.sheet.diagram.nesting = nesting;
        Ok(())
    }

    /// Notes the arrows that end at the outlines of clusters.
    ///
    /// As in Graphviz, an arrow does so only if the cluster holds that end and not the other.
    fn clip(&mut self) {
        if !self.is_compound || self.clips.is_empty() {
            return;
        }
        let mut nesting = std::mem::take(&mut self.sheet.diagram.nesting);
        let names = nesting.groups.iter().map(|group| group.element.id.clone());
        let named: HashMap<_, _> = names.zip(GroupId::first(nesting.groups.len())).collect();
        let (_, places) = nesting.preorder();
        for (arrow, names) in std::mem::take(&mut self.clips) {
            let homes = [0, 1].map(|end| nesting.home(self.sheet.diagram[arrow].ends[end]));
            let clusters = [0, 1].map(|end| {
                let group = *named.get(names[end].as_ref()?)?;
                let holds = |end: usize| {
                    let place = homes[end].map(|home| places[home.index()].start);
                    place.is_some_and(|place| places[group.index()].contains(&place))
                };
                (holds(end) && !holds(1 - end)).then_some(group)
            });
            nesting.clipped.push((arrow, clusters));
        }
        self.sheet.diagram.nesting = nesting;
    }

    pub fn finish(mut self) -> Result<Graph, Diagnostic> {
        self.nest()?;
        self.clip();
        self.sheet.diagram.has_compass = true;
        let mut clusters = self.clusters()?;
        let mut hyperedges = Vec::new();
        for (at, pending) in self.pending.into_iter().enumerate() {
            let mut element = std::mem::take(&mut self.sheet.diagram.boxes[at]);
            element.shape = pending.figure.shape().unwrap_or(element.shape);
            let is_blank = pending.label.as_ref().is_some_and(Label::is_blank);
            if let Some(label) = pending.outer_label.filter(|_| is_blank).or(pending.label) {
                let names =
                    Names { graph: &self.header.name, node: &element.id, ..Names::default() };
                self.sheet.hold(label.cost(&names), &element.span)?;
                if let Some(title) =
                    pending.figure.is_record().then(|| label.without_ports()).flatten()
                {
                    self.sheet.hold(title.cost(&names), &element.span)?;
                    self.sheet
                        .diagram
                        .record_titles
                        .push((BoxId::new(at), title.text(&names, true)));
                }
                element.text = label.text(&names, pending.figure.is_record());
            }
            if let Some(exact) = pending.exact {
                (element.id, element.text) = (exact.clone(), exact);
            }
            self.sheet.diagram.boxes[at] = element;
            hyperedges.push(pending.hyperedge);
        }
        let mut diagram = self.sheet.finish();
        if hyperedges.iter().any(Option::is_some) {
            super::write::fold_hyperedges(&mut diagram, &hyperedges)?;
            clusters.clear();
            diagram.nesting = Nesting::default();
        }
        Ok(Graph { name: self.header.name, diagram, clusters })
    }
}
