//! Boxes with ports, as node editors draw them: inputs on the left, and outputs on the right.

use super::Mark;
use super::label::Label;
use super::paint::pen;
use super::scene::{Figure, Scene};
use super::svg::{Canvas, Pen};
use crate::bounds::Bounds;
use crate::layout::{Layout, Point, Size};

const ROW: f64 = 17.0;
const RADIUS: f64 = 3.5;
const PADDING: f64 = 8.0;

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
            let last = route.points.len() - 1;
            for (at, (end, handle)) in [(0, 1), (last, last - 1)].into_iter().enumerate() {
                let Some(place) = link.ports[at] else { continue };
                let bounds = layout.figures[link.ends[at]];
                let [x, y] = self.figures[link.ends[at]].port_centre(bounds, place);
                if (route.points[end][0] - x).abs() < RADIUS {
                    route.points[end] = [if place.is_output { x + RADIUS } else { x - RADIUS }, y];
                    route.points[handle][1] = y;
                }
            }
        }
    }
}
