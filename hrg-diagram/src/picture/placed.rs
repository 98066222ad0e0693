//! A scene laid out as its file says, which BPMN's do.

use super::blocks;
use super::label::{Font, Label};
use super::outline::Outline;
use super::scene::{Link, Scene};
use super::svg::Canvas;
use crate::bounds::Bounds;
use crate::diagram::Course;
use crate::layout::{Layout, PAGE, Point, Route};

/// Where each figure lies with its text, and how each link runs.
#[derive(Default)]
pub(super) struct Places {
    pub figures: Vec<Bounds>,
    pub captions: Vec<Option<Point>>,
    pub links: Vec<Course>,
}

pub(super) fn paint(scene: &Scene, places: &Places) -> Canvas {
    let mut scene = scene.clone();
    let mut captions = Vec::new();
    let mut extents = places.figures.clone();
    for (at, (figure, extent)) in scene.figures.iter_mut().zip(&mut extents).enumerate() {
        let place = places.figures[at];
        let text = figure.label.lines.join(" ");
        if matches!(figure.outline, Outline::Ellipse | Outline::DoubleEllipse | Outline::Diamond) {
            // Events and gateways are too small for their names.
            let label = Label::wrapped(&text, Font::Small, 18, 4);
            let below = [place.centre()[0], place.bottom + 3.0 + label.size()[1] / 2.0];
            let centre =
                places.captions[at].filter(|&it| place.distance(it) > 0.0).unwrap_or(below);
            *extent = extent.union(Bounds::around(centre, label.size()));
            captions.push((label, centre));
            figure.label = Label::plain(figure.sign);
        } else {
            let (columns, lines) = (place.width() / 6.2 - 1.0, place.height() / 14.0);
            figure.label = Label::wrapped(
                &text,
                Font::Small,
                columns.max(6.0) as usize,
                lines.max(1.0) as usize,
            );
        }
    }
    let route = |(link, course): (&Link, &Course)| {
        route(course, link.ends.map(|end| places.figures[end.index()]))
    };
    let mut layout = Layout {
        figures: places.figures.clone(),
        routes: scene.links.iter().zip(&places.links).map(route).collect(),
        regions: blocks::regions(&scene, &extents, 1.0),
    };
    let mut page = layout.regions[PAGE];
    for (link, route) in scene.links.iter().zip(&layout.routes) {
        let label = Bounds::around(route.label, link.label_size().unwrap_or_default());
        let points = route.points.iter().map(|&point| Bounds::new(point, [0.0; 2]));
        page = points.fold(page.union(label), Bounds::union);
    }
    layout.regions[PAGE] = page;

    let moved = |[x, y]: Point| [x - page.left, y - page.top];
    for bounds in layout.figures.iter_mut().chain(&mut layout.regions) {
        *bounds = Bounds::new(moved([bounds.left, bounds.top]), [bounds.width(), bounds.height()]);
    }
    for route in &mut layout.routes {
        route.points.iter_mut().chain([&mut route.label]).for_each(|point| *point = moved(*point));
    }
    let mut canvas = scene.paint_as(&layout);
    captions
        .iter()
        .for_each(|(label, centre)| canvas.label(label, moved(*centre), super::svg::INK));
    canvas
}

/// Straight lines through the corners, or from box to box if the file gives none.
fn route(course: &Course, [tail, head]: [Bounds; 2]) -> Route {
    let mut corners = course.corners.clone();
    corners.dedup();
    if corners.len() < 2 {
        corners = vec![tail.centre(), head.centre()];
    }
    // Some tools end a flow at the centre of a shape, where its head would be hidden.
    if let [.., before, last] = &mut corners[..] {
        let inside = |share: &f64| head.distance(between(*last, *before, *share)) < -1.0;
        let share = (0..100).map(|step| f64::from(step) / 100.0).find(|share| !inside(share));
        *last = between(*last, *before, share.unwrap_or_default());
        last[1] += if last == before { 1.0 } else { 0.0 };
    }
    let middle = corners.len() / 2;
    let label = course.caption.unwrap_or(between(corners[middle - 1], corners[middle], 0.5));
    let lines = corners
        .windows(2)
        .flat_map(|ends| [1.0, 2.0, 3.0].map(|thirds| between(ends[0], ends[1], thirds / 3.0)));
    Route { points: std::iter::once(corners[0]).chain(lines).collect(), label }
}

fn between(from: Point, to: Point, share: f64) -> Point {
    [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share)
}
