//! Colours, and the order in which the parts of a scene are drawn.

use super::Mark;
use super::scene::{Figure, Link, Region, Scene};
use super::svg::{Canvas, FAINT, INK, Pen, coordinates};
use crate::bounds::Bounds;
use crate::layout::{Layout, PAGE, Point, RegionId, Route};

const LINE: &str = "#3e4c59";
/// The fill and the outline of regions. None is red, which is kept for faults.
const TINTS: [(&str, &str); 7] = [
    ("#e9f1fc", "#2f66b3"),
    ("#e8f6ec", "#277a44"),
    ("#fdf3df", "#96650a"),
    ("#f2ecfb", "#6f47b0"),
    ("#e2f5f6", "#14757d"),
    ("#fbecf5", "#a03c7b"),
    ("#f0f3dd", "#66721a"),
];

pub(super) fn pen(mark: Option<Mark>) -> Pen {
    match mark {
        None => Pen::new("white", LINE, 1.2),
        Some(Mark::Fault) => Pen::new("#fde4e1", "#cf2318", 2.4),
        Some(Mark::Read) => Pen::new("#e9ecef", "#a3acb6", 1.2),
        Some(Mark::Next) => Pen::new("#dcebff", "#1560d0", 2.4),
    }
}

impl Figure {
    pub fn pen(&self) -> Pen {
        let pen = pen(self.mark);
        let fill = if self.is_shaded && self.mark.is_none() { "#fdeec2" } else { pen.fill };
        Pen { fill, stroke: self.stroke, ..pen }
    }

    pub fn paint_label(&self, canvas: &mut Canvas, centre: Point) {
        canvas.label(&self.label, centre, if self.mark == Some(Mark::Read) { FAINT } else { INK });
    }
}

impl Link {
    fn paint(&self, canvas: &mut Canvas, route: &Route) {
        let pen = Pen { fill: "none", stroke: self.stroke, ..pen(self.mark) };
        let mut points = route.points.clone();
        if self.has_head
            && let [.., [x0, y0], [x, y]] = &mut points[..]
        {
            let scale = (6.5 + pen.width) / (*x - *x0).hypot(*y - *y0);
            let (dx, dy) = ((*x - *x0) * scale, (*y - *y0) * scale);
            let barb = |side: f64| [*x - dx + side * dy, *y - dy - side * dx];
            canvas.polygon(&[[*x, *y], barb(0.45), barb(-0.45)], Pen::new(pen.line, "none", 0.0));
            // The line ends inside the head, which keeps the tip sharp.
            (*x, *y) = (*x - dx / 2.0, *y - dy / 2.0);
        }
        canvas.path(&format!("M{}C{}", coordinates(&points[..1]), coordinates(&points[1..])), pen);
    }
}

impl Region {
    pub fn pen(&self) -> Pen {
        let (fill, line) = TINTS[self.colour % TINTS.len()];
        self.mark.map_or(Pen::new(fill, line, 1.0), |mark| Pen { fill, ..pen(Some(mark)) })
    }

    pub fn paint(&self, canvas: &mut Canvas, bounds: Bounds) {
        canvas.group(None, &self.tip, |canvas| canvas.rectangle(bounds, [7.0; 2], self.pen()));
    }

    /// Writes its name at the top, as far to the left as the links that cross there allow.
    pub fn paint_label(&self, canvas: &mut Canvas, bounds: Bounds, routes: &[Route]) {
        let [width, height] = self.label.size();
        let at = |left| Bounds::new([left, bounds.top + 3.0], [width + 2.0, height]);
        let first = at(bounds.left + 5.0);
        let curves = routes.iter().flat_map(|route| route.points.windows(4).step_by(3));
        let curves = curves.map(|c| Bounds::new(c[0], [0.0; 2]).union(Bounds::new(c[3], [0.0; 2])));
        let crossing: Vec<_> =
            curves.filter(|c| c.top < first.bottom && c.bottom > first.top).collect();
        let is_free = |room: &Bounds| {
            (first.left..bounds.right - room.width()).contains(&room.left)
                && crossing.iter().all(|c| c.right + 1.0 < room.left || c.left > room.right + 1.0)
        };
        let rooms = crossing.iter().map(|curve| at(curve.right + 4.0)).chain([first]);
        let room = rooms.filter(is_free).min_by(|a, b| a.left.total_cmp(&b.left)).unwrap_or(first);
        canvas.rectangle(room, [2.0; 2], Pen::new(self.pen().fill, "none", 0.0));
        canvas.label(&self.label, room.centre(), self.pen().line);
    }
}

impl Scene {
    /// `None` if it is too large.
    pub fn paint(&self) -> Option<Canvas> {
        Some(self.paint_as(&self.lay_out()?))
    }

    pub fn paint_as(&self, layout: &Layout) -> Canvas {
        let mut canvas = Canvas::new([layout.regions[PAGE].right, layout.regions[PAGE].bottom]);
        let regions = self.regions.iter().zip(&layout.regions).skip(1);
        let links = self.links.iter().zip(&layout.routes);
        regions.clone().for_each(|(region, &bounds)| region.paint(&mut canvas, bounds));
        links.clone().for_each(|(link, route)| link.paint(&mut canvas, route));
        regions
            .for_each(|(region, &bounds)| region.paint_label(&mut canvas, bounds, &layout.routes));
        for (link, route) in links {
            let Some(size) = link.label_size() else { continue };
            let backing = Pen::new(self.background(layout, route.label), "none", 0.0);
            canvas.rectangle(Bounds::around(route.label, size), [4.0; 2], backing);
            canvas.label(&link.label, route.label, pen(link.mark).line);
        }
        for (figure, &bounds) in self.figures.iter().zip(&layout.figures) {
            canvas.group(figure.id.as_deref(), &figure.tip, |canvas| {
                figure.outline.draw(canvas, bounds, figure.pen());
                let [x, y] = bounds.centre();
                figure.paint_label(canvas, [x, y - figure.ports_height() / 2.0]);
                figure.paint_ports(canvas, bounds);
            });
        }
        canvas
    }

    fn background(&self, layout: &Layout, point: Point) -> &'static str {
        let mut regions = RegionId::first(self.regions.len()).skip(1);
        let innermost = regions.rfind(|&id| layout.regions[id].distance(point) < 0.0);
        innermost.map_or("white", |id| self.regions[id].pen().fill)
    }
}
