//! Boxes with ports, as node editors draw them: inputs on the left, and outputs on the right.

use super::label::Label;
use super::paint::pen;
use super::scene::{Figure, Port, PortPlace, Scene};
use super::svg::{Canvas, Pen};
use crate::bounds::Bounds;
use crate::layout::{Layout, Point, Size};

const ROW: f64 = 17.0;
const RADIUS: f64 = 3.5;
const PADDING: f64 = 8.0;

impl Figure {
    pub fn add_port(&mut self, name: &str, is_output: bool) -> PortPlace {
        let side = &mut self.ports[usize::from(is_output)];
        side.push(Port {
            label: Label::wrapped(name, super::label::Font::Small, 24, 1),
            mark: None,
        });
        PortPlace { is_output, row: side.len() - 1 }
    }

    /// The height of its ports, which stand below its text.
    pub fn ports_height(&self) -> f64 {
        ROW * self.ports[0].len().max(self.ports[1].len()) as f64
    }

    pub fn size(&self) -> Size {
        let [width, height] = self.outline.size(self.label.size());
        let widest =
            |side: &Vec<Port>| side.iter().map(|it| it.label.size()[0]).fold(0.0, f64::max);
        let ports = self.ports.iter().map(widest).sum::<f64>();
        [width.max(ports + 3.5 * PADDING * f64::from(ports > 0.0)), height + self.ports_height()]
    }

    fn port_centre(&self, bounds: Bounds, PortPlace { is_output, row }: PortPlace) -> Point {
        let y = bounds.bottom - 3.0 - self.ports_height() + ROW * (row as f64 + 0.5);
        [if is_output { bounds.right } else { bounds.left }, y]
    }

    pub fn paint_ports(&self, canvas: &mut Canvas, bounds: Bounds) {
        for (side, is_output) in self.ports.iter().zip([false, true]) {
            for (row, Port { label, mark }) in side.iter().enumerate() {
                let [x, y] = self.port_centre(bounds, PortPlace { is_output, row });
                let (line, inset) = (pen(*mark).line, PADDING + label.size()[0] / 2.0);
                let dot = Bounds::around([x, y], [2.0 * RADIUS; 2]);
                canvas.rectangle(dot, [RADIUS; 2], Pen::new(line, "white", 1.0));
                canvas.label(label, [if is_output { x - inset } else { x + inset }, y], line);
            }
        }
    }
}

impl Scene {
    /// Moves the ends of the links to their ports. One that leads back, or into an output, stays
    /// where the layout has it, since it would pass under its box.
    pub fn plug(&self, layout: &mut Layout) {
        for (link, route) in self.links.iter().zip(&mut layout.routes) {
            let [tail, head] = [0, 1].map(|at| {
                let (place, end) =
                    (link.ports[at]?, [route.points.first(), route.points.last()][at]?);
                let [x, y] =
                    self.figures[link.ends[at]].port_centre(layout.figures[link.ends[at]], place);
                let is_beside = place.is_output == (at == 0) && (end[0] - x).abs() < RADIUS;
                is_beside.then_some([if place.is_output { x + RADIUS } else { x - RADIUS }, y])
            });
            let last = route.points.len() - 1;
            tail.into_iter().for_each(|tail| move_end(route.points[..last].iter_mut(), tail));
            head.into_iter().for_each(|head| move_end(route.points[1..].iter_mut().rev(), head));
            let Some((tail, head)) = tail.zip(head).filter(|(tail, head)| tail[0] < head[0]) else {
                continue;
            };
            let swept = Bounds::new(tail, [0.0; 2]).union(Bounds::new(head, [0.0; 2]));
            if link.label_size().is_none() && !layout.figures.iter().any(|it| it.overlaps(&swept)) {
                let middle = swept.centre()[0];
                route.points = vec![tail, [middle, tail[1]], [middle, head[1]], head];
            }
        }
    }
}

/// Moves the first point, with the straight stretch that begins there.
fn move_end<'a>(mut points: impl Iterator<Item = &'a mut Point>, to: Point) {
    let Some([_, old]) = points.next().map(|first| std::mem::replace(first, to)) else { return };
    let stretch = points.take_while(|point| (point[1] - old).abs() < 0.5);
    stretch.for_each(|point| point[1] = to[1]);
}
