//! Coordinates for the vertices and the regions.

use hashbrown::HashSet;

use super::layers::{Chain, Layers};
use super::order::Item;
use super::simplex::{Constraint, Simplex};
use super::{PAGE, Plan, Point, RegionId, VertexId};
use crate::bounds::Bounds;

/// Between two figures of a rank, and between other neighbours.
const FIGURE_GAP: f64 = 26.0;
const GAP: f64 = 14.0;
/// Between a region's outline and what is in it.
const PADDING: f64 = 9.0;
/// The least room between two ranks of figures.
const RANK_GAP: f64 = 36.0;

pub(super) struct Places {
    pub centres: Vec<Point>,
    /// The top and the bottom of each rank, with the regions that begin and end there.
    pub bands: Vec<[f64; 2]>,
    pub regions: Vec<Bounds>,
}

struct Placer<'a> {
    plan: &'a Plan,
    layers: &'a Layers,
    rows: &'a [Vec<Item>],
}

impl Places {
    pub fn new(plan: &Plan, layers: &Layers, rows: &[Vec<Item>]) -> Self {
        let placer = Placer { plan, layers, rows };
        let mut xs = placer.across();
        placer.even_out(&mut xs);
        let overhangs = placer.overhangs();
        let (cores, bands) = placer.down(&xs, &overhangs);
        let origin = xs[placer.variable(Item::Left(PAGE))];
        let x = |item| xs[placer.variable(item)] - origin;
        let centre = |id: VertexId| {
            let [top, bottom] = cores[layers.vertices[id].rank];
            [x(Item::Vertex(id)), top.midpoint(bottom)]
        };
        let region = |id: RegionId| match &layers.spans[id] {
            span if span.is_empty() => Bounds::default(),
            span => Bounds {
                left: x(Item::Left(id)),
                right: x(Item::Right(id)),
                top: cores[span.start][0] - overhangs[id][0],
                bottom: cores[span.end - 1][1] + overhangs[id][1],
            },
        };
        let mut regions: Vec<_> = RegionId::first(plan.regions.len()).map(region).collect();
        regions[PAGE].top = 0.0;
        regions[PAGE].bottom = bands.last().map_or(0.0, |band| band[1]);
        Self {
            centres: VertexId::first(layers.vertices.len()).map(centre).collect(),
            bands,
            regions,
        }
    }
}

impl Placer<'_> {
    fn variable(&self, item: Item) -> usize {
        match item {
            Item::Vertex(id) => id.index(),
            Item::Left(id) => self.layers.vertices.len() + 2 * id.index(),
            Item::Right(id) => self.layers.vertices.len() + 2 * id.index() + 1,
        }
    }

    fn is_figure(&self, id: VertexId) -> bool {
        id.index() < self.plan.figures.len()
    }

    /// The least distance between two neighbours in a rank.
    fn distance(&self, left: Item, right: Item) -> f64 {
        let gap = match (left, right) {
            (Item::Left(PAGE), _) | (_, Item::Right(PAGE)) => 0.0,
            (Item::Left(id), _) if self.plan.sideways => PADDING + self.plan.regions[id].label[1],
            (Item::Left(_), _) | (_, Item::Right(_)) => PADDING,
            (Item::Vertex(a), Item::Vertex(b)) if self.is_figure(a.max(b)) => FIGURE_GAP,
            _ => GAP,
        };
        let vertex =
            |item| if let Item::Vertex(id) = item { Some(&self.layers.vertices[id]) } else { None };
        gap + vertex(left).map_or(0.0, |vertex| vertex.size[0] / 2.0 + vertex.loops)
            + vertex(right).map_or(0.0, |vertex| vertex.size[0] / 2.0)
    }

    /// How much it matters that a link is upright: most in a plain sequence within one region.
    fn weight(&self, chain: &Chain) -> i64 {
        let [top, .., bottom] = chain.vertices[..] else { return 0 };
        let [top, bottom] = [top, bottom].map(|end| &self.layers.vertices[end]);
        let is_sequence = top.neighbours[1].len() == 1 && bottom.neighbours[0].len() == 1;
        match chain.is_reversed {
            true => 1,
            false => {
                4 + 4 * i64::from(is_sequence)
                    + i64::from(is_sequence && top.region == bottom.region)
            }
        }
    }

    /// The x of every variable, such that links are as upright and regions as narrow as can be.
    fn across(&self) -> Vec<f64> {
        let mut constraints = Vec::new();
        let mut known = HashSet::new();
        let mut keep_apart = |left, right, length: f64, weight| {
            let (tail, head, length) =
                (self.variable(left), self.variable(right), length.ceil() as i64);
            if known.insert((tail, head, length, weight)) {
                constraints.push(Constraint { tail, head, length, weight });
            }
        };
        for pair in self.rows.iter().flat_map(|row| row.windows(2)) {
            keep_apart(pair[0], pair[1], self.distance(pair[0], pair[1]), 0);
        }
        for id in RegionId::first(self.plan.regions.len()) {
            let width = if self.plan.sideways { 0.0 } else { self.plan.regions[id].label[0] };
            keep_apart(Item::Left(id), Item::Right(id), width, 1);
        }
        let mut count = self.layers.vertices.len() + 2 * self.plan.regions.len();
        // A variable to the left of both ends of a segment costs their distance.
        for chain in &self.layers.chains {
            let weight = self.weight(chain);
            for pair in chain.vertices.windows(2) {
                let is_inner = !self.is_figure(pair[0]) && !self.is_figure(pair[1]);
                let weight = if is_inner { 32 } else { weight };
                let pull = |end: &VertexId| Constraint {
                    tail: count,
                    head: end.index(),
                    length: 0,
                    weight,
                };
                constraints.extend(pair.iter().map(pull));
                count += 1;
            }
        }
        Simplex::solve(count, constraints)
            .centred()
            .values()
            .into_iter()
            .map(|x| x as f64)
            .collect()
    }

    /// Where there is room, sets a fork above the middle of its branches, and then a label in the
    /// middle of its link. The sum of distances cares for neither.
    fn even_out(&self, xs: &mut [f64]) {
        let stride = self.layers.stride;
        for labels in [false, true] {
            let rows =
                self.rows.iter().enumerate().filter(|(rank, _)| (rank % stride == 1) == labels);
            for trio in rows.rev().flat_map(|(_, row)| row.windows(3).chain(row.windows(3).rev())) {
                let [left, own @ Item::Vertex(id), right] = *trio else { continue };
                let steps = if labels { 1 } else { stride };
                let [above, below] = [0, 1].map(|side| {
                    let onward = |id: VertexId| self.layers.vertices[id].neighbours[side][0];
                    let next = self.layers.vertices[id].neighbours[side].iter();
                    let ends = next.map(|&next| if steps == 2 { onward(next) } else { next });
                    ends.map(|end| xs[end.index()]).collect::<Vec<_>>()
                });
                let ends = match (&above[..], &below[..]) {
                    (&[a], &[b]) if labels => [a, b],
                    ([] | [_], [_, _, ..]) if !above.contains(&xs[id.index()]) => {
                        [f64::min, f64::max].map(|pick| below.iter().copied().fold(below[0], pick))
                    }
                    _ => continue,
                };
                let least = xs[self.variable(left)] + self.distance(left, own);
                let most = xs[self.variable(right)] - self.distance(own, right);
                xs[id.index()] = ends[0].midpoint(ends[1]).min(most).max(least);
            }
        }
    }

    /// How far each region reaches above its first rank and below its last.
    fn overhangs(&self) -> Vec<[f64; 2]> {
        let mut overhangs = vec![[0.0f64; 2]; self.plan.regions.len()];
        for id in RegionId::first(overhangs.len()).skip(1).rev() {
            let super::Region { parent, label } = self.plan.regions[id];
            let (span, outer) = (&self.layers.spans[id], &self.layers.spans[parent]);
            let padding = match self.plan.sideways {
                true if span.len() == 1 => [PADDING.max(label[0] / 2.0 - 10.0); 2],
                true => [PADDING; 2],
                false => [PADDING + label[1] + 3.0, PADDING],
            };
            for (side, is_flush) in
                [span.start == outer.start, span.end == outer.end].into_iter().enumerate()
            {
                overhangs[id][side] += padding[side];
                if is_flush {
                    overhangs[parent][side] = overhangs[parent][side].max(overhangs[id][side]);
                }
            }
        }
        overhangs
    }

    /// The top and the bottom of each rank: of its vertices alone, and with the overhangs.
    fn down(&self, xs: &[f64], overhangs: &[[f64; 2]]) -> (Vec<[f64; 2]>, Vec<[f64; 2]>) {
        let (mut heights, mut runs) =
            (vec![0.0f64; self.rows.len()], vec![0.0f64; self.rows.len()]);
        for (vertex, x) in self.layers.vertices.iter().zip(xs) {
            heights[vertex.rank] = heights[vertex.rank].max(vertex.size[1]);
            for below in &vertex.neighbours[1] {
                runs[vertex.rank] = runs[vertex.rank].max((x - xs[below.index()]).abs());
            }
        }
        let mut margins = vec![[0.0f64; 2]; self.rows.len()];
        for (span, overhang) in self.layers.spans.iter().zip(overhangs).skip(1) {
            for (side, rank) in [span.start, span.end - 1].into_iter().enumerate() {
                margins[rank][side] = margins[rank][side].max(overhang[side]);
            }
        }
        let mut y = 0.0;
        let place = |((height, run), [above, below]): ((f64, f64), [f64; 2])| {
            let core = [y + above, y + above + height];
            let band = [y, core[1] + below];
            // A link that goes far to the side needs room to turn.
            y = band[1] + RANK_GAP / self.layers.stride as f64 + (run / 7.0).min(70.0);
            (core, band)
        };
        heights.into_iter().zip(runs).zip(margins).map(place).unzip()
    }
}
