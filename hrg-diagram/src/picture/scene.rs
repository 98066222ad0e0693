//! What a picture shows, before it is known where.

use super::Mark;
use super::label::Label;
use super::outline::Outline;
use crate::Stroke;
use crate::layout::{self, Layout, PAGE, Plan, RegionId, Size, VertexId};

/// The most figures and links that a picture can have and still be read.
pub(super) const MOST_FIGURES: usize = 600;
pub(super) const MOST_LINKS: usize = 1200;

#[derive(Clone, Default)]
pub(super) struct Figure {
    pub label: Label,
    /// What a small figure shows in place of its label.
    pub sign: &'static str,
    pub outline: Outline,
    pub stroke: Stroke,
    /// Whether it is a nonterminal, or a node that a rule shares with its surroundings.
    pub is_shaded: bool,
    pub mark: Option<Mark>,
    pub region: Option<RegionId>,
    pub tip: String,
    /// The id of its box or the name of its node, by which a page finds it.
    pub id: Option<String>,
    /// Its inputs and its outputs.
    pub ports: [Vec<Port>; 2],
}

#[derive(Clone)]
pub(super) struct Link {
    pub ends: [VertexId; 2],
    pub ports: [Option<PortPlace>; 2],
    pub label: Label,
    pub has_head: bool,
    pub stroke: Stroke,
    pub mark: Option<Mark>,
    pub region: Option<RegionId>,
}

#[derive(Clone)]
pub(super) struct Region {
    pub parent: RegionId,
    pub label: Label,
    /// Regions with the same number have the same colour.
    pub colour: usize,
    pub tip: String,
    pub mark: Option<Mark>,
}

/// What one edge or node has become.
#[derive(Clone, Default)]
pub(super) struct Trace {
    pub figure: Option<VertexId>,
    pub links: std::ops::Range<usize>,
    pub region: Option<RegionId>,
}

#[derive(Clone)]
pub(super) struct Scene {
    pub figures: Vec<Figure>,
    pub links: Vec<Link>,
    pub regions: Vec<Region>,
    pub sideways: bool,
}

#[derive(Clone)]
pub(super) struct Port {
    pub label: Label,
    pub mark: Option<Mark>,
}

/// Where a port is on its figure.
#[derive(Clone, Copy)]
pub(super) struct PortPlace {
    pub is_output: bool,
    pub row: usize,
}

impl Figure {
    pub fn new(text: &str, outline: Outline) -> Self {
        Self { label: Label::plain(text), outline, ..Self::default() }
    }
}

impl Link {
    pub fn new(ends: [VertexId; 2], text: &str, has_head: bool) -> Self {
        let (label, stroke) = (Label::small(text), Stroke::Solid);
        Self { ends, ports: [None; 2], label, has_head, stroke, mark: None, region: None }
    }

    pub fn label_size(&self) -> Option<Size> {
        let [width, height] = self.label.size();
        (!self.label.lines.is_empty()).then_some([width + 6.0, height])
    }
}

impl Region {
    pub fn label_size(&self) -> Size {
        let [width, height] = self.label.size();
        [width + 14.0, height]
    }
}

impl Scene {
    pub fn new(sideways: bool) -> Self {
        let (label, tip) = Default::default();
        let page = Region { parent: PAGE, label, colour: 0, tip, mark: None };
        Self { figures: Vec::new(), links: Vec::new(), regions: vec![page], sideways }
    }

    pub fn add_figure(&mut self, figure: Figure) -> VertexId {
        self.figures.push(figure);
        VertexId::new(self.figures.len() - 1)
    }

    pub fn add_link(&mut self, link: Link) -> Trace {
        self.links.push(link);
        Trace { figure: None, links: self.links.len() - 1..self.links.len(), region: None }
    }

    /// A box with a numbered line to each end. The first half of the ends stand before it.
    pub fn add_hyperedge(&mut self, text: &str, ends: &[VertexId]) -> Trace {
        let (own, first) = (self.add_figure(Figure::new(text, Outline::Edge)), self.links.len());
        for (at, &end) in ends.iter().enumerate() {
            let number = if ends.len() > 1 { (at + 1).to_string() } else { String::new() };
            let ends = if at < (ends.len() / 2).max(1) { [end, own] } else { [own, end] };
            self.links.push(Link::new(ends, &number, false));
        }
        Trace { figure: Some(own), links: first..self.links.len(), region: None }
    }

    pub fn mark(&mut self, trace: &Trace, mark: Mark) {
        trace.figure.into_iter().for_each(|id| self.figures[id].mark = Some(mark));
        trace.region.into_iter().for_each(|id| self.regions[id].mark = Some(mark));
        self.links[trace.links.clone()].iter_mut().for_each(|link| link.mark = Some(mark));
    }

    /// `None` if it is too large.
    pub fn lay_out(&self) -> Option<Layout> {
        if self.figures.len() > MOST_FIGURES || self.links.len() > MOST_LINKS {
            return None;
        }
        let figure = |figure: &Figure| layout::Figure {
            size: figure.size(),
            contour: figure.outline.contour(),
            region: figure.region.unwrap_or(PAGE),
        };
        let link = |link: &Link| layout::Link {
            ends: link.ends,
            label: link.label_size(),
            region: link.region,
        };
        let region =
            |region: &Region| layout::Region { parent: region.parent, label: region.label_size() };
        let plan = Plan {
            figures: self.figures.iter().map(figure).collect(),
            links: self.links.iter().map(link).collect(),
            regions: self.regions.iter().map(region).collect(),
            sideways: self.sideways,
        };
        let mut layout = plan.lay_out()?;
        self.plug(&mut layout);
        Some(layout)
    }
}
