//! The shapes of figures.

use super::svg::{Canvas, Pen, coordinates};
use crate::bounds::Bounds;
use crate::layout::{Contour, Size};

/// How far the slanted sides of a figure lean.
const SLANT: f64 = 10.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Outline {
    #[default]
    Rectangle,
    Rounded,
    Stadium,
    Ellipse,
    DoubleEllipse,
    Diamond,
    Hexagon,
    Parallelogram,
    Trapezoid,
    Cylinder,
    Subroutine,
    /// A node of a hypergraph.
    Node,
    /// A hyperedge.
    Edge,
}

impl Outline {
    /// The nearest to a [shape](crate::Element::shape).
    pub fn of(shape: &str) -> Self {
        match shape {
            "rounded" | "group" => Self::Rounded,
            "stadium" => Self::Stadium,
            "ellipse" | "circle" | "point" => Self::Ellipse,
            "double-circle" => Self::DoubleEllipse,
            "diamond" => Self::Diamond,
            "hexagon" => Self::Hexagon,
            "parallelogram" => Self::Parallelogram,
            "trapezoid" => Self::Trapezoid,
            "cylinder" => Self::Cylinder,
            "subroutine" => Self::Subroutine,
            _ => Self::Rectangle,
        }
    }

    /// Its size around a text.
    pub fn size(self, [width, height]: Size) -> Size {
        let tall = height.max(16.0);
        match self {
            Self::Node if width < 18.0 => [24.0, tall + 8.0],
            Self::Node | Self::Edge => [(width + 16.0).max(30.0), tall + 8.0],
            Self::Ellipse => [(width * 1.25 + 18.0).max(tall + 18.0), tall * 1.4 + 12.0],
            Self::DoubleEllipse => Self::Ellipse.size([width, height]).map(|length| length + 8.0),
            Self::Diamond => [width * 1.45 + 30.0, tall * 2.4 + 14.0],
            Self::Rectangle | Self::Rounded => [(width + 22.0).max(44.0), tall + 16.0],
            Self::Cylinder => [(width + 22.0).max(44.0), tall + 30.0],
            _ => [width + 18.0 + 2.0 * SLANT, tall + 16.0],
        }
    }

    pub fn contour(self) -> Contour {
        match self {
            Self::Ellipse | Self::DoubleEllipse | Self::Node => Contour::Round,
            Self::Diamond => Contour::Pointed,
            _ => Contour::Flat,
        }
    }

    pub fn draw(self, canvas: &mut Canvas, bounds: Bounds, pen: Pen) {
        let Bounds { left, top, right, bottom } = bounds;
        let ([x, y], half) = (bounds.centre(), [bounds.width() / 2.0, bounds.height() / 2.0]);
        let (near, far) = (left + SLANT, right - SLANT);
        match self {
            Self::Rectangle | Self::Edge => canvas.rectangle(bounds, [1.5; 2], pen),
            Self::Rounded => canvas.rectangle(bounds, [8.0; 2], pen),
            Self::Stadium => canvas.rectangle(bounds, [half[1].min(18.0); 2], pen),
            Self::Ellipse | Self::Node => canvas.rectangle(bounds, half, pen),
            Self::DoubleEllipse => {
                canvas.rectangle(bounds, half, pen);
                let inner = half.map(|length| length - 4.0);
                canvas.rectangle(Bounds::around([x, y], inner.map(|l| 2.0 * l)), inner, pen);
            }
            Self::Diamond => canvas.polygon(&[[x, top], [right, y], [x, bottom], [left, y]], pen),
            Self::Hexagon => canvas.polygon(
                &[[near, top], [far, top], [right, y], [far, bottom], [near, bottom], [left, y]],
                pen,
            ),
            Self::Parallelogram => {
                canvas.polygon(&[[near, top], [right, top], [far, bottom], [left, bottom]], pen);
            }
            Self::Trapezoid => {
                canvas.polygon(&[[near, top], [far, top], [right, bottom], [left, bottom]], pen);
            }
            Self::Cylinder => {
                canvas.rectangle(bounds, [half[0], 6.0], pen);
                canvas.rectangle(Bounds { bottom: top + 12.0, ..bounds }, [half[0], 6.0], pen);
            }
            Self::Subroutine => {
                canvas.rectangle(bounds, [1.5; 2], pen);
                for x in [left + 6.0, right - 6.0] {
                    canvas.path(&format!("M{}", coordinates(&[[x, top], [x, bottom]])), pen);
                }
            }
        }
    }
}
