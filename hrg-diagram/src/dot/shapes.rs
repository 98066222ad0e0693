//! The shape that a node's attributes make between them.

use std::sync::Arc;

use crate::shape;

/// Each part is `None` while no statement has set it.
#[derive(Clone, Debug, Default)]
pub(super) struct Figure {
    shape: Option<Arc<str>>,
    is_record: Option<bool>,
    /// The values of [`NUMBERS`].
    numbers: [Option<f32>; 5],
}

const NUMBERS: [&str; 5] = ["peripheries", "sides", "orientation", "skew", "distortion"];

impl Figure {
    /// Tells whether the attribute is one of a shape's.
    pub fn set(&mut self, name: &str, value: &str) -> bool {
        if name == "shape" {
            let shape = if value.is_empty() { "ellipse" } else { value };
            self.shape = Some(shape::common_name(shape).into());
            self.is_record = Some(matches!(value, "record" | "Mrecord"));
        } else if let Some(at) = NUMBERS.iter().position(|known| *known == name) {
            // An empty value undoes a default.
            self.numbers[at] = Some(value.trim().parse().unwrap_or(f32::NAN));
        } else {
            return false;
        }
        true
    }

    pub fn or(&self, defaults: &Self) -> Self {
        Self {
            shape: self.shape.as_ref().or(defaults.shape.as_ref()).cloned(),
            is_record: self.is_record.or(defaults.is_record),
            numbers: std::array::from_fn(|at| self.numbers[at].or(defaults.numbers[at])),
        }
    }

    pub fn is_record(&self) -> bool {
        self.is_record == Some(true)
    }

    /// `None` for Graphviz's default, the ellipse.
    pub fn shape(&self) -> Option<Arc<str>> {
        let [outlines, sides, turn, skew, distortion] =
            self.numbers.map(|number| number.filter(|number| !number.is_nan()));
        let is_set = |number: Option<f32>| number.is_some_and(|number| number != 0.0);
        let made = match (self.shape.as_deref().unwrap_or("ellipse"), sides.unwrap_or(4.0) as u32) {
            ("circle" | "ellipse" | "point", _) if outlines >= Some(2.0) => "double-circle",
            ("double-circle", _) if outlines == Some(1.0) => "circle",
            ("polygon", 3) => "triangle",
            ("polygon", 4) if is_set(skew) => "parallelogram",
            ("polygon", 4) if is_set(distortion) => "trapezoid",
            ("polygon", 4) if turn.is_some_and(|turn| turn.rem_euclid(90.0) == 45.0) => "diamond",
            ("polygon", 6) => "hexagon",
            _ => return self.shape.clone(),
        };
        Some(made.into())
    }
}
