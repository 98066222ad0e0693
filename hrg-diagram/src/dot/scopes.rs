//! What DOT's statements mean: subgraphs, defaults, and which nodes and edges are the same.

use std::ops::Range;
use std::sync::Arc;

use hashbrown::HashMap;
use hrg_core::{Diagnostic, Limits, Span};

use super::attributes::{Attributes, Label, Mark, Names};
use super::parser::Header;
use crate::sheet::Sheet;
use crate::{ArrowId, BoxId, Diagram, Element};

hrg_core::id! {
    /// The graph or one of its subgraphs.
    pub(super) ScopeId(u32)
}

/// The defaults for nodes and for edges.
type Defaults = [Attributes; 2];

#[derive(Default)]
struct Scope {
    /// What it sets itself, which holds again when it is reopened.
    defaults: Option<Box<Defaults>>,
    /// The stretches of `mentions` that lie in it, so that nesting copies nothing.
    stretches: Vec<Range<usize>>,
}

struct Open {
    scope: ScopeId,
    defaults: Defaults,
    first_mention: usize,
}

/// What becomes of a node only once all its attributes are known.
#[derive(Default)]
struct Pending {
    label: Option<Label>,
    is_record: bool,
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
    mentions: Vec<BoxId>,
    pending: Vec<Pending>,
    /// The edges that a later statement can name again: by `key`, or in a strict graph.
    known: HashMap<([BoxId; 2], Option<Arc<str>>), ArrowId>,
    ellipse: Arc<str>,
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
            },
            outer: Vec::new(),
            mentions: Vec::new(),
            pending: Vec::new(),
            known: HashMap::new(),
            ellipse: "ellipse".into(),
        }
    }

    pub fn open(&mut self, name: Option<&str>, at: &Span) -> Result<(), Diagnostic> {
        self.sheet.check_depth(self.outer.len() + 1, at)?;
        self.sheet.hold(4 * size_of::<Scope>(), at)?;
        let new = ScopeId::new(self.scopes.len());
        let scope = name.map_or(new, |name| {
            *self.named.entry((self.current.scope, name.to_owned())).or_insert(new)
        });
        if scope == new {
            self.scopes.push(Scope::default());
        }
        let defaults = match &self.scopes[scope.index()].defaults {
            Some(own) => [0, 1].map(|kind| own[kind].or(&self.current.defaults[kind])),
            None => self.current.defaults.clone(),
        };
        let inner = Open { scope, defaults, first_mention: self.mentions.len() };
        self.outer.push(std::mem::replace(&mut self.current, inner));
        Ok(())
    }

    /// Closes the current subgraph, if there is one.
    pub fn close(&mut self) -> Option<ScopeId> {
        let closed = std::mem::replace(&mut self.current, self.outer.pop()?);
        self.scopes[closed.scope.index()].stretches.push(closed.first_mention..self.mentions.len());
        Some(closed.scope)
    }

    /// The nodes of a subgraph, in the order in which they were made.
    pub fn members(&mut self, scope: ScopeId, at: &Span) -> Result<Vec<BoxId>, Diagnostic> {
        let stretches = &self.scopes[scope.index()].stretches;
        let mut members: Vec<_> =
            stretches.iter().flat_map(|stretch| &self.mentions[stretch.clone()]).copied().collect();
        self.sheet.hold(size_of_val(&*members) + size_of_val(&**stretches), at)?;
        members.sort_unstable();
        members.dedup();
        Ok(members)
    }

    pub fn set_graph(&mut self, set: &Attributes) {
        if let Some(sideways) = set.sideways.filter(|_| self.outer.is_empty()) {
            self.sheet.diagram.sideways = sideways;
        }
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
            self.mentions.push(node);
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
        pending.is_record = set.is_record.unwrap_or(pending.is_record);
        pending.exact = set.exact.clone().or(pending.exact.take());
        if let Some(mark) = set.mark.filter(|_| pending.hyperedge.is_none()) {
            pending.hyperedge =
                Some(self.sheet.add_arrow(Element::default(), &[], mark == Mark::Edge)?);
        }
        Ok(())
    }

    /// An edge from each of `tails` to each of `heads`.
    pub fn edges(
        &mut self,
        [tails, heads]: [&[BoxId]; 2],
        set: &Attributes,
        at: &Span,
    ) -> Result<(), Diagnostic> {
        let all = set.or(&self.current.defaults[1]);
        let directed = self.header.directed && all.mark != Some(Mark::Line);
        self.sheet.expect_arrows(tails.len().saturating_mul(heads.len()), at)?;
        for ends in tails.iter().flat_map(|&tail| heads.iter().map(move |&head| [tail, head])) {
            if let Some(hyperedge) = self.pending[ends[0].index()].hyperedge {
                self.sheet.hold(size_of::<Element>(), at)?;
                self.sheet.diagram.arrows[hyperedge.index()].ends.push(ends[1]);
            } else if let Some(arrow) = self.same_edge(ends, set, at)? {
                self.set_edge(arrow, set, at)?;
            } else {
                let element = Element { span: at.clone(), ..Element::default() };
                let arrow = self.sheet.add_arrow(element, &ends, directed)?;
                self.set_edge(arrow, &all, at)?;
            }
        }
        Ok(())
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
        if let Some(label) = set.arrow_label().filter(|_| text.is_none()) {
            let diagram = &self.sheet.diagram;
            let [tail, head] = [0, 1].map(|end| diagram[diagram[arrow].ends[end]].id.clone());
            let names = Names { graph: &self.header.name, node: "", tail: &tail, head: &head };
            self.sheet.hold(label.cost(&names), at)?;
            text = Some(label.text(&names, false));
        }
        let element = &mut self.sheet.diagram.arrows[arrow.index()].element;
        set.dress(element);
        text.into_iter().for_each(|text| element.text = text);
        set.id.iter().for_each(|id| element.id = id.clone());
        Ok(())
    }

    pub fn finish(mut self) -> Result<(String, Diagram), Diagnostic> {
        let mut hyperedges = Vec::new();
        for (at, pending) in self.pending.into_iter().enumerate() {
            let mut element = std::mem::take(&mut self.sheet.diagram.boxes[at]);
            if let Some(label) = pending.label {
                let names =
                    Names { graph: &self.header.name, node: &element.id, ..Names::default() };
                self.sheet.hold(label.cost(&names), &element.span)?;
                element.text = label.text(&names, pending.is_record);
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
        }
        Ok((self.header.name, diagram))
    }
}
