//! Gives each figure a rank, and each link a vertex in every rank that it crosses.

use std::ops::Range;

use hashbrown::HashMap;

use super::simplex::{Constraint, Simplex};
use super::{Link, PAGE, Plan, RegionId, Size, VertexId};

const MOST_VERTICES: usize = 8000;
/// How far a loop stands out from its figure.
pub(super) const LOOP: f64 = 24.0;

#[derive(Clone)]
pub(super) struct Vertex {
    pub size: Size,
    /// The room on its right that its loops take.
    pub loops: f64,
    pub rank: usize,
    pub region: RegionId,
    /// Its neighbours in the rank above and in the rank below.
    pub neighbours: [Vec<VertexId>; 2],
}

/// A link's vertices from the top down.
pub(super) struct Chain {
    pub vertices: Vec<VertexId>,
    pub is_reversed: bool,
    /// The vertex that carries its label, or keeps it off a link with the same ends.
    pub middle: Option<VertexId>,
}

pub(super) struct Layers {
    pub vertices: Vec<Vertex>,
    pub chains: Vec<Chain>,
    /// The ranks of each region.
    pub spans: Vec<Range<usize>>,
    /// Figures stand in every rank, or if this is 2 in every other, with labels between them.
    pub stride: usize,
}

impl Layers {
    pub fn new(plan: &Plan) -> Option<Self> {
        let downward = without_cycles(plan);
        let mut counts: HashMap<[VertexId; 2], usize> = HashMap::new();
        downward.iter().for_each(|&ends| *counts.entry(ends).or_default() += 1);
        let has_middle = |(link, ends): (&Link, &[VertexId; 2])| {
            ends[0] != ends[1] && (link.label.is_some() || counts[ends] > 1)
        };
        let has_middle: Vec<_> = plan.links.iter().zip(&downward).map(has_middle).collect();
        let stride = 1 + usize::from(has_middle.contains(&true));

        let ranks = ranks(plan, &downward);
        let vertex = |(figure, rank): (&super::Figure, i64)| {
            Vertex::new(figure.size, stride * rank as usize, figure.region)
        };
        let vertices: Vec<_> = plan.figures.iter().zip(ranks).map(vertex).collect();
        let mut this = Self { spans: spans(plan, &vertices), vertices, chains: Vec::new(), stride };
        for ((link, ends), has_middle) in plan.links.iter().zip(downward).zip(has_middle) {
            this.add_chain(plan, link, ends, has_middle);
            if this.vertices.len() > MOST_VERTICES {
                return None;
            }
        }
        Some(this)
    }

    pub fn rank_count(&self) -> usize {
        self.spans[PAGE].end
    }

    fn add_chain(
        &mut self,
        plan: &Plan,
        link: &Link,
        [top, bottom]: [VertexId; 2],
        has_middle: bool,
    ) {
        let is_reversed = link.ends[0] != top;
        let mut chain = Chain { vertices: vec![top], is_reversed, middle: None };
        if top == bottom {
            let (vertex, [width, height]) =
                (&mut self.vertices[top], link.label.unwrap_or_default());
            // Each further loop arches over the labels of those before it.
            vertex.size[1] =
                vertex.size[1].max(height) + if vertex.loops > 0.0 { LOOP } else { 0.0 };
            vertex.loops += LOOP + width;
            return self.chains.push(chain);
        }
        let [first, last] = [top, bottom].map(|end| self.vertices[end].rank);
        for rank in first + 1..last {
            let id = VertexId::new(self.vertices.len());
            let mut vertex =
                Vertex::new([0.0; 2], rank, self.region_of(plan, link, [top, bottom], rank));
            if has_middle && rank == ((first + last) / 2 - 1) | 1 {
                (vertex.size, chain.middle) = (link.label.unwrap_or([12.0, 0.0]), Some(id));
            }
            self.vertices.push(vertex);
            chain.vertices.push(id);
        }
        chain.vertices.push(bottom);
        for pair in chain.vertices.windows(2) {
            self.vertices[pair[0]].neighbours[1].push(pair[1]);
            self.vertices[pair[1]].neighbours[0].push(pair[0]);
        }
        self.chains.push(chain);
    }

    /// A link stays in the regions of its ends for as long as they last. One that leads back
    /// keeps out of those of its head, and so goes around the body of a loop.
    fn region_of(&self, plan: &Plan, link: &Link, ends: [VertexId; 2], rank: usize) -> RegionId {
        let [upper, lower] = ends.map(|end| plan.around(plan.figures[end].region));
        let shared = upper.clone().find(|&region| lower.clone().any(|other| other == region));
        let own = link.region.or(shared).unwrap_or(PAGE);
        let within_own =
            |&region: &RegionId| region != own && plan.around(region).any(|r| r == own);
        let mut regions = upper
            .filter(|_| link.ends[0] == ends[0])
            .chain(lower)
            .filter(within_own)
            .chain(plan.around(own));
        regions.find(|&region| self.spans[region].contains(&rank)).unwrap_or(PAGE)
    }
}

impl Vertex {
    fn new(size: Size, rank: usize, region: RegionId) -> Self {
        Self { size, loops: 0.0, rank, region, neighbours: Default::default() }
    }
}

/// The ends of each link, turned around where a depth-first search finds that it leads back.
fn without_cycles(plan: &Plan) -> Vec<[VertexId; 2]> {
    let mut heads = vec![Vec::new(); plan.figures.len()];
    let mut is_entered = vec![false; plan.figures.len()];
    for &Link { ends: [tail, head], .. } in plan.links.iter().rev() {
        heads[tail].push(head);
        is_entered[head] |= tail != head;
    }
    let all = VertexId::first(plan.figures.len());
    let (mut is_seen, mut left_at) = (vec![false; heads.len()], vec![0; heads.len()]);
    let mut clock = 0;
    for root in all.clone().filter(|&id| !is_entered[id]).chain(all) {
        let mut path = Vec::from_iter((!is_seen[root]).then_some(root));
        while let Some(&top) = path.last() {
            is_seen[top] = true;
            match heads[top].pop() {
                Some(head) => path.extend((!is_seen[head]).then_some(head)),
                None => {
                    (left_at[top], clock) = (clock, clock + 1);
                    path.pop();
                }
            }
        }
    }
    let downward = |[a, b]: [VertexId; 2]| if left_at[a] > left_at[b] { [a, b] } else { [b, a] };
    plan.links.iter().map(|link| downward(link.ends)).collect()
}

/// Links are as short as can be. One that leaves a region ends below all of it, where that is possible.
fn ranks(plan: &Plan, downward: &[[VertexId; 2]]) -> Vec<i64> {
    let mut below = vec![Vec::new(); plan.figures.len()];
    let mut constraints = Vec::new();
    let mut require = |below: &mut Vec<Vec<VertexId>>, [tail, head]: [VertexId; 2], weight| {
        below[tail].push(head);
        constraints.push(Constraint { tail: tail.index(), head: head.index(), length: 1, weight });
    };
    downward.iter().filter(|[a, b]| a != b).for_each(|&ends| require(&mut below, ends, 1));

    let is_in = |id: VertexId, region| plan.around(plan.figures[id].region).any(|r| r == region);
    for (link, &[tail, head]) in plan.links.iter().zip(downward) {
        let left = plan.around(plan.figures[tail].region).take_while(|&r| !is_in(head, r)).last();
        let Some(region) = left.filter(|_| link.ends[0] == tail) else { continue };
        let is_under_head = reachable(&below, head);
        for id in VertexId::first(below.len()).filter(|&id| is_in(id, region)) {
            let is_last = below[id].iter().all(|&next| next != head && !is_in(next, region));
            if is_last && !is_under_head[id] {
                require(&mut below, [id, head], 0);
            }
        }
    }
    Simplex::solve(below.len(), constraints).values()
}

fn reachable(below: &[Vec<VertexId>], from: VertexId) -> Vec<bool> {
    let (mut is_reached, mut pending) = (vec![false; below.len()], vec![from]);
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_reached[id], true) {
            pending.extend(&below[id.index()]);
        }
    }
    is_reached
}

fn spans(plan: &Plan, figures: &[Vertex]) -> Vec<Range<usize>> {
    let mut spans = vec![0..0; plan.regions.len()];
    for figure in figures {
        for region in plan.around(figure.region) {
            let span = &mut spans[region];
            let is_new = span.end == 0 && region != PAGE;
            span.start = if is_new { figure.rank } else { span.start.min(figure.rank) };
            span.end = span.end.max(figure.rank + 1);
        }
    }
    spans
}
