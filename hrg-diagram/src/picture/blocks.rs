//! Blocks where their author put them, for the reading in which places are all that counts.

use super::scene::Scene;
use super::svg::{Canvas, Pen, coordinates};
use crate::bounds::Bounds;
use crate::layout::{PAGE, RegionId};

/// The room that a region takes beside and below its content, and above it.
const PADDING: f64 = 7.0;
const HEADING: f64 = 21.0;
/// Sides that are no further apart than this count as one.
const SLACK: f64 = 4.0;

/// Pulls the lines of one axis apart, so that regions fit between blocks that touch.
struct Stretch {
    /// Each line, with the room that is needed before it and after it.
    lines: Vec<(f64, [f64; 2])>,
}

impl Stretch {
    fn need(&mut self, line: f64, side: usize, room: f64) {
        let known = self.lines.iter().position(|known| (known.0 - line).abs() <= SLACK);
        let at = known.unwrap_or_else(|| {
            self.lines.push((line, [0.0; 2]));
            self.lines.len() - 1
        });
        self.lines[at].1[side] = self.lines[at].1[side].max(room);
    }

    /// Where the two sides of a block come to lie.
    fn apply(&self, [from, to]: [f64; 2]) -> [f64; 2] {
        let room = |limit: f64| {
            let passed = self.lines.iter().filter(|line| line.0 <= limit);
            passed.map(|(_, [before, after])| before + after).sum::<f64>()
        };
        [from + room(from + SLACK), to + room(to - SLACK - 0.01)]
    }
}

pub(super) fn paint(scene: &Scene, places: &[Bounds]) -> Canvas {
    let (plain, padded) = (regions(scene, places, 0.0), regions(scene, places, 1.0));
    let [mut across, mut down] = [(); 2].map(|()| Stretch { lines: Vec::new() });
    for (plain, padded) in plain.iter().zip(&padded).skip(1) {
        across.need(plain.left, 1, plain.left - padded.left + 2.0);
        across.need(plain.right, 0, padded.right - plain.right + 2.0);
        down.need(plain.top, 1, plain.top - padded.top + 2.0);
        down.need(plain.bottom, 0, padded.bottom - plain.bottom + 2.0);
    }
    let stretched = |place: &Bounds| {
        let [left, right] = across.apply([place.left, place.right]);
        let [top, bottom] = down.apply([place.top, place.bottom]);
        Bounds { left, top, right, bottom }
    };
    let mut moved: Vec<_> = places.iter().map(stretched).collect();
    let page = regions(scene, &moved, 1.0)[PAGE];
    for place in &mut moved {
        *place = Bounds::new(
            [place.left - page.left, place.top - page.top],
            [place.width(), place.height()],
        );
    }

    let mut canvas = Canvas::new([page.width(), page.height()]);
    for (region, bounds) in scene.regions.iter().zip(regions(scene, &moved, 1.0)).skip(1) {
        region.paint(&mut canvas, bounds);
        region.paint_label(&mut canvas, bounds, &[]);
    }
    // A marked outline must not be half covered by its neighbours'.
    let mut order: Vec<_> = (0..places.len()).collect();
    order.sort_by_key(|&at| scene.figures[at].mark.is_some());
    for at in order {
        let figure = &scene.figures[at];
        canvas.group(figure.id.as_deref(), &figure.tip, |canvas| {
            let centre = block(canvas, at, [places, &moved], figure.pen());
            figure.paint_label(canvas, centre);
        });
    }
    canvas
}

/// The bounds of each region, with its padding multiplied by `scale`.
pub(super) fn regions(scene: &Scene, places: &[Bounds], scale: f64) -> Vec<Bounds> {
    let mut all: Vec<Option<Bounds>> = vec![None; scene.regions.len()];
    let grow = |bounds: &mut Option<Bounds>, by: Bounds| {
        *bounds = Some(bounds.map_or(by, |b| b.union(by)))
    };
    for (figure, &place) in scene.figures.iter().zip(places) {
        grow(&mut all[figure.region.unwrap_or(PAGE)], place);
    }
    for id in RegionId::first(all.len()).skip(1).rev() {
        let Bounds { left, top, right, bottom } = all[id].unwrap_or_default();
        let (side, top) = (PADDING * scale, top - HEADING * scale);
        let padded = Bounds { left: left - side, top, right: right + side, bottom: bottom + side };
        all[id] = Some(padded);
        grow(&mut all[scene.regions[id].parent], padded);
    }
    all.into_iter().map(Option::unwrap_or_default).collect()
}

/// Draws a block, a loop as an angle around its body, and gives the place for its text.
fn block(canvas: &mut Canvas, at: usize, [places, moved]: [&[Bounds]; 2], pen: Pen) -> [f64; 2] {
    let (own, bounds) = (places[at], moved[at]);
    let Bounds { left, top, right, bottom } = bounds;
    let others = places.iter().zip(moved).filter(|(other, _)| **other != own);
    let is_inside =
        |other: &Bounds| own.distance(other.centre()) < 0.0 && other.area() < own.area();
    let body = others.clone().map(|(other, _)| *other).filter(is_inside).reduce(Bounds::union);
    if let Some(body) = body {
        let stem = left + body.left - own.left;
        let is_head_first = body.top - own.top > own.bottom - body.bottom;
        let (outer, inner, foot) = match is_head_first {
            true => (top, top + body.top - own.top, bottom),
            false => (bottom, bottom - (own.bottom - body.bottom), top),
        };
        let corners = [
            [left, outer],
            [right, outer],
            [right, inner],
            [stem, inner],
            [stem, foot],
            [left, foot],
        ];
        canvas.polygon(&corners, pen);
        return [left.midpoint(right), outer.midpoint(inner)];
    }
    canvas.rectangle(bounds, [0.0; 2], pen);
    let is_first_branch = |other: &Bounds| {
        (other.left - own.left).abs().max((other.top - own.bottom).abs()) <= SLACK
            && other.right < own.right - SLACK
    };
    let Some((_, branch)) = others.into_iter().find(|(other, _)| is_first_branch(other)) else {
        return bounds.centre();
    };
    let wedge = coordinates(&[[left, top], [branch.right, bottom], [right, top]]);
    canvas.path(&format!("M{wedge}"), Pen { fill: "none", ..pen });
    [(left + right + branch.right) / 3.0, top + bounds.height() / 3.0]
}
