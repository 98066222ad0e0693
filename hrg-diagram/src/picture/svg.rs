//! Writing SVG. All text passes through [`escaped`] here.

use std::fmt::{self, Write};

use super::label::{Font, Label};
use crate::Stroke;
use crate::bounds::Bounds;
use crate::layout::{Point, Size};

pub(super) const INK: &str = "#1f2933";
pub(super) const FAINT: &str = "#66717e";
const MARGIN: f64 = 12.0;

/// How a shape is filled and outlined.
#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub fill: &'static str,
    pub line: &'static str,
    pub width: f64,
    pub stroke: Stroke,
}

impl Pen {
    pub const fn new(fill: &'static str, line: &'static str, width: f64) -> Self {
        Self { fill, line, width, stroke: Stroke::Solid }
    }
}

impl fmt::Display for Pen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.width + if self.stroke == Stroke::Bold { 1.2 } else { 0.0 };
        write!(f, r#"fill="{}" stroke="{}" stroke-width="{width:.1}""#, self.fill, self.line)?;
        f.write_str(match self.stroke {
            Stroke::Dashed => r#" stroke-dasharray="6 4""#,
            Stroke::Dotted => r#" stroke-dasharray="2 3""#,
            // It counts in the graph, so it must be seen.
            Stroke::Invisible => r#" stroke-dasharray="1 4""#,
            Stroke::Solid | Stroke::Bold => "",
        })
    }
}

/// Text that XML and HTML both show as it is.
pub fn escaped(text: &str) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        text.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => f.write_char(' '),
            _ => f.write_char(c),
        })
    })
}

/// Points as a path's data.
pub(super) fn coordinates(points: &[Point]) -> String {
    points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}

/// A drawing that begins at the origin.
#[derive(Default)]
pub(super) struct Canvas {
    body: String,
    size: Size,
}

impl Canvas {
    pub fn new(size: Size) -> Self {
        Self { body: String::new(), size }
    }

    pub fn path(&mut self, data: &str, pen: Pen) {
        _ = writeln!(self.body, r#"<path d="{data}" {pen}/>"#);
    }

    pub fn polygon(&mut self, points: &[Point], pen: Pen) {
        self.path(&format!("M{}Z", coordinates(points)), pen);
    }

    pub fn rectangle(&mut self, bounds: Bounds, [rx, ry]: Size, pen: Pen) {
        let (x, y, width, height) = (bounds.left, bounds.top, bounds.width(), bounds.height());
        _ = write!(
            self.body,
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}""#
        );
        _ = writeln!(self.body, r#" rx="{rx:.1}" ry="{ry:.1}" {pen}/>"#);
    }

    pub fn label(&mut self, label: &Label, [x, y]: Point, colour: &str) {
        let ([width, height], size) = (label.size(), label.font.size());
        let (x, style) = match label.font {
            Font::Code => (
                x - width / 2.0,
                r#"font-family="monospace" style="white-space:pre" xml:space="preserve""#,
            ),
            Font::Heading => (x, r#"font-weight="bold" text-anchor="middle""#),
            Font::Plain | Font::Small => (x, r#"text-anchor="middle""#),
        };
        for (at, line) in label.lines.iter().enumerate() {
            let y = y - height / 2.0 + (at as f64 + 0.5) * label.font.line_height() + 0.35 * size;
            _ = write!(
                self.body,
                r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" fill="{colour}""#
            );
            _ = writeln!(self.body, " {style}>{}</text>", escaped(line));
        }
    }

    /// Draws something that shows `tip` when it is pointed at, and may be the box with this `id`.
    pub fn group(&mut self, id: Option<&str>, tip: &str, draw: impl FnOnce(&mut Self)) {
        let id = id.map(|id| format!(r#" data-box="{}""#, escaped(id))).unwrap_or_default();
        _ = match (&*id, tip) {
            ("", "") => return draw(self),
            (_, "") => writeln!(self.body, "<g{id}>"),
            _ => writeln!(self.body, "<g{id}><title>{}</title>", escaped(tip)),
        };
        draw(self);
        self.body.push_str("</g>\n");
    }

    /// Drawings side by side, their middles on one line.
    pub fn row(parts: &[Self], gap: f64) -> Self {
        let mut row = Self::new([-gap, parts.iter().map(|part| part.size[1]).fold(0.0, f64::max)]);
        for Self { body, size } in parts {
            let (x, y) = (row.size[0] + gap, (row.size[1] - size[1]) / 2.0);
            _ = writeln!(row.body, "<g transform=\"translate({x:.1} {y:.1})\">\n{body}</g>");
            row.size[0] = x + size[0];
        }
        row
    }

    /// Adds a paragraph below.
    pub fn caption(&mut self, text: &str, colour: &str) {
        let columns = (self.size[0] / 7.0).clamp(56.0, 100.0) as usize;
        let label = Label::wrapped(text, Font::Plain, columns, 12);
        self.size[0] = self.size[0].max(label.size()[0]);
        self.size[1] += if self.size[1] > 0.0 && !text.is_empty() { MARGIN } else { 0.0 };
        for line in &label.lines {
            self.size[1] += label.font.line_height();
            let (y, size) = (self.size[1] - 3.0, label.font.size());
            _ = write!(self.body, r#"<text y="{y:.1}" font-size="{size}" fill="{colour}">"#);
            _ = writeln!(self.body, "{}</text>", escaped(line));
        }
    }

    pub fn finish(self) -> String {
        let [width, height] = self.size.map(|length| (length + 2.0 * MARGIN).ceil());
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"-{MARGIN} -{MARGIN} {width} {height}\" \
             font-family=\"Helvetica, Arial, sans-serif\" stroke-linejoin=\"round\">\n\
             <rect x=\"-{MARGIN}\" y=\"-{MARGIN}\" width=\"{width}\" height=\"{height}\" \
             fill=\"white\"/>\n{}</svg>\n",
            self.body
        )
    }
}
