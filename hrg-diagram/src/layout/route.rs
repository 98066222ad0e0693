//! The curves of the links. They cross a rank of figures upright, and so never run through one.

use super::layers::{Chain, LOOP, Layers};
use super::place::Places;
use super::{Contour, Figure, Link, Plan, Point, Route, VertexId};

/// The room for an arrow's head, between a figure and the first bend.
const STUB: f64 = 7.0;
/// The widest distance between two links that meet one side of a figure.
const PORT_GAP: f64 = 16.0;

pub(super) fn all(plan: &Plan, layers: &Layers, places: &Places) -> Vec<Route> {
    let router = Router { plan, layers, places };
    let mut loops = vec![0.0; plan.figures.len()];
    let route = |((link, chain), ports): ((&Link, &Chain), [f64; 2])| match chain.vertices[..] {
        [only] => router.around(only, link, &mut loops[only]),
        _ => router.along(chain, ports),
    };
    plan.links.iter().zip(&layers.chains).zip(router.ports()).map(route).collect()
}

struct Router<'a> {
    plan: &'a Plan,
    layers: &'a Layers,
    places: &'a Places,
}

/// How far a figure reaches along `axis`, at `offset` from its centre on the other.
fn reach(figure: &Figure, axis: usize, offset: f64) -> f64 {
    let part = (2.0 * offset / figure.size[1 - axis]).abs().min(1.0);
    let whole = figure.size[axis] / 2.0;
    match figure.contour {
        Contour::Flat => whole,
        Contour::Round => whole * (1.0 - part * part).sqrt(),
        Contour::Pointed => whole * (1.0 - part),
    }
}

impl Router<'_> {
    /// The vertices that a link's curve passes through.
    fn stops(&self, chain: &Chain) -> Vec<VertexId> {
        let is_stop = |&id: &VertexId| {
            self.layers.vertices[id].rank.is_multiple_of(self.layers.stride)
                || chain.middle == Some(id)
        };
        chain.vertices.iter().copied().filter(is_stop).collect()
    }

    /// For each link, how far from the centres of its upper and its lower figure it meets them.
    fn ports(&self) -> Vec<[f64; 2]> {
        let mut sides = vec![[Vec::new(), Vec::new()]; self.plan.figures.len()];
        for (at, chain) in self.layers.chains.iter().enumerate() {
            let stops = self.stops(chain);
            if let ([top, below, ..], [.., above, bottom]) = (&stops[..], &stops[..]) {
                let run = |from: VertexId, to: VertexId| {
                    self.places.centres[to][0] - self.places.centres[from][0]
                };
                sides[*top][0].push((run(*top, *below), at));
                sides[*bottom][1].push((run(*bottom, *above), at));
            }
        }
        let mut ports = vec![[0.0; 2]; self.layers.chains.len()];
        for (figure, sides) in self.plan.figures.iter().zip(sides) {
            for (end, mut links) in sides.into_iter().enumerate() {
                links.sort_by(|a, b| a.0.total_cmp(&b.0));
                let last = links.len() as f64 - 1.0;
                // A link that is upright stays so, in the middle.
                let upright = links.iter().position(|link| link.0.abs() < 2.0);
                let middle = upright.map_or(last / 2.0, |at| at as f64);
                let gap = PORT_GAP.min(0.35 * figure.size[0] / middle.max(last - middle));
                for (place, (_, at)) in links.into_iter().enumerate() {
                    ports[at][end] = gap * (place as f64 - middle);
                }
            }
        }
        self.straighten(&mut ports);
        ports
    }

    /// Where a link is alone at one end and nearly upright there, moves that end to make it so.
    fn straighten(&self, ports: &mut [[f64; 2]]) {
        for (chain, ports) in self.layers.chains.iter().zip(ports) {
            let stops = self.stops(chain);
            let ([top, below, ..], [.., above, bottom]) = (&stops[..], &stops[..]) else {
                continue;
            };
            for (end, own, next) in [(1, *bottom, *above), (0, *top, *below)] {
                let x = self.places.centres[next][0]
                    + if stops.len() == 2 { ports[1 - end] } else { 0.0 };
                let offset = x - self.places.centres[own][0];
                let is_alone = self.layers.vertices[own].neighbours[1 - end].len() == 1;
                if is_alone && offset.abs() < PORT_GAP.min(self.plan.figures[own].size[0] / 4.0) {
                    ports[end] = offset;
                }
            }
        }
    }

    fn along(&self, chain: &Chain, ports: [f64; 2]) -> Route {
        let stops = self.stops(chain);
        // Each point, and whether the curve may slant there.
        let mut knots: Vec<(Point, bool)> = Vec::new();
        for (at, &id) in stops.iter().enumerate() {
            let [x, y] = self.places.centres[id];
            let [top, bottom] = self.places.bands[self.layers.vertices[id].rank];
            let (x, ys) = if chain.middle == Some(id) {
                knots.push(([x, y], true));
                continue;
            } else if at == 0 {
                let stub = if chain.is_reversed { STUB } else { 1.0 };
                (x + ports[0], [y + reach(&self.plan.figures[id], 1, ports[0]), bottom + stub])
            } else if at + 1 == stops.len() {
                let stub = if chain.is_reversed { 1.0 } else { STUB };
                (x + ports[1], [top - stub, y - reach(&self.plan.figures[id], 1, ports[1])])
            } else {
                (x, [top, bottom])
            };
            knots.extend(ys.map(|y| ([x, y], false)));
        }
        let mut points = curve(&knots);
        if chain.is_reversed {
            points.reverse();
        }
        Route { points, label: chain.middle.map(|id| self.places.centres[id]).unwrap_or_default() }
    }

    /// A loop on the right of a figure, beyond the room that others have `taken`.
    fn around(&self, id: VertexId, link: &Link, taken: &mut f64) -> Route {
        let (figure, [x, y]) = (&self.plan.figures[id], self.places.centres[id]);
        let spread = (figure.size[1] / 5.0 + *taken / 12.0).min(figure.size[1] * 0.45);
        let (near, far) =
            (x + reach(figure, 0, spread), x + figure.size[0] / 2.0 + *taken + LOOP - 4.0);
        let width = link.label.map_or(0.0, |[width, _]| width);
        let rise = spread + 10.0 + (*taken / 3.0).min(1.5 * LOOP);
        *taken += LOOP + width;
        let pull = near + (far - near) * 4.0 / 3.0;
        let points =
            vec![[near, y - spread], [pull, y - rise], [pull, y + rise], [near, y + spread]];
        Route { points, label: [far + 2.0 + width / 2.0, y] }
    }
}

/// Bézier curves through points that descend. With the harmonic mean of two secants as the
/// slope between them, the curve never swings out past a point.
fn curve(knots: &[(Point, bool)]) -> Vec<Point> {
    let secant = |at: usize| {
        let ([x0, y0], [x1, y1]) = (knots[at].0, knots[at + 1].0);
        (x1 - x0) / (y1 - y0)
    };
    let slope = |at: usize| match knots[at].1.then(|| (secant(at - 1), secant(at))) {
        Some((before, after)) if before * after > 0.0 => 2.0 * before * after / (before + after),
        _ => 0.0,
    };
    let mut points = vec![knots[0].0];
    for at in 1..knots.len() {
        let ([x0, y0], [x1, y1]) = (knots[at - 1].0, knots[at].0);
        let pull = (y1 - y0) * 0.45;
        points.extend([
            [x0 + slope(at - 1) * pull, y0 + pull],
            [x1 - slope(at) * pull, y1 - pull],
            [x1, y1],
        ]);
    }
    points
}
