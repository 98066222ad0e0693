//! `Corners`: blocks that tile a rectangle, as in a Nassi-Shneiderman diagram.

use hashbrown::HashMap;
use hrg_core::english::counted;
use hrg_core::{Diagnostic, NodeId};

use super::Output;
use super::labels::Labeller;
use crate::bounds::Bounds;
use crate::{BoxId, Diagram, Role};

/// Sides that are no further apart than this, in pixels, are meant to be one.
const SLACK: f64 = 4.0;

/// A corner's place, and on which side of it the block lies.
#[derive(Clone, Copy)]
struct Corner {
    place: [u64; 2],
    is_right: bool,
    is_below: bool,
}

struct Block {
    id: BoxId,
    role: &'static str,
    corners: Vec<(Corner, &'static str)>,
}

pub(super) fn read(
    diagram: &Diagram,
    labels: &Labeller<'_>,
    out: &mut Output,
) -> Result<(), Diagnostic> {
    let is_block =
        |id: BoxId| !matches!(diagram[id].shape(), "text" | "triangle" | "line" | "group");
    let mut shapes: Vec<(BoxId, Bounds)> = (diagram.boxes().filter(|&id| is_block(id)))
        .filter_map(|id| Some((id, diagram.bounds[id.index()]?)))
        .collect();
    snap(shapes.iter_mut().flat_map(|(_, b)| [&mut b.left, &mut b.right]).collect());
    snap(shapes.iter_mut().flat_map(|(_, b)| [&mut b.top, &mut b.bottom]).collect());
    shapes.retain(|(_, bounds)| bounds.area() > 0.0);

    let mut blocks = Vec::new();
    let mut is_left_out = vec![true; diagram.boxes.len()];
    for &(id, bounds) in &shapes {
        out.budget.spend(shapes.len())?;
        blocks.extend(Block::new(id, bounds, &shapes).inspect(|_| is_left_out[id.index()] = false));
    }
    let left_out = diagram.boxes().filter(|id| is_left_out[id.index()]).collect();
    out.leave_out(diagram, left_out, "as mere decoration");
    if let Some(first) = diagram.arrows.first() {
        let message =
            format!("left out {} as mere decoration", counted(diagram.arrows.len(), "line"));
        out.notes.push(Diagnostic::new(message).at(first.element.span()));
    }

    // Where four blocks meet, two columns only happen to be divided at the same height.
    let mut quadrants: HashMap<[u64; 2], u8> = HashMap::new();
    for (corner, _) in blocks.iter().flat_map(|block| &block.corners) {
        let quadrant = 2 * u8::from(corner.is_right) + u8::from(corner.is_below);
        *quadrants.entry(corner.place).or_default() |= 1 << quadrant;
    }
    let mut known: HashMap<([u64; 2], bool), NodeId> = HashMap::new();
    for Block { id, role, corners } in blocks {
        let node = |(corner, name): (Corner, &str)| {
            let key = (corner.place, corner.is_right && quadrants[&corner.place] == 0b1111);
            let make = || out.node(&[diagram[id].id(), name].join("."), id, Role::Corner);
            *known.entry(key).or_insert_with(make)
        };
        let nodes: Vec<_> = corners.into_iter().map(node).collect();
        out.box_edge(labels.of_box(&diagram[id]).unwrap_or(role), &nodes, id, Role::Itself);
    }
    Ok(())
}

/// Makes values that are nearly equal the same, also where a third lies just beyond them.
fn snap(mut values: Vec<&mut f64>) {
    values.sort_by(|a, b| a.total_cmp(b));
    let [mut line, mut last] = [f64::NEG_INFINITY; 2];
    for value in values {
        if *value - last > SLACK {
            line = *value;
        }
        last = std::mem::replace(value, line);
    }
}

impl Block {
    /// A shape with others in it is a loop, unless it surrounds them: then it is only a frame.
    fn new(id: BoxId, own: Bounds, shapes: &[(BoxId, Bounds)]) -> Option<Self> {
        let corner = |x: f64, y: f64, is_right, is_below, name| {
            (Corner { place: [x.to_bits(), y.to_bits()], is_right, is_below }, name)
        };
        let nw = corner(own.left, own.top, true, true, "nw");
        let ne = corner(own.right, own.top, false, true, "ne");
        let sw = corner(own.left, own.bottom, true, false, "sw");
        let se = corner(own.right, own.bottom, false, false, "se");
        let others = shapes.iter().map(|&(_, other)| other).filter(|other| *other != own);
        let body = others.clone().filter(|other| own.contains(other)).reduce(Bounds::union);
        let (role, corners) = match body {
            None => {
                let below =
                    others.filter(|other| (other.left, other.top) == (own.left, own.bottom));
                let widest = below.map(|other| other.right).reduce(f64::max);
                let divides = widest.is_some_and(|right| right < own.right);
                (if divides { "cond" } else { "stmt" }, vec![nw, ne, sw, se])
            }
            Some(body) if body.left == own.left => return None,
            Some(body) if body.bottom == own.bottom && body.top > own.top => {
                let bend = corner(body.left, body.top, false, false, "bend");
                let arm = corner(own.right, body.top, false, false, "arm");
                let foot = corner(body.left, own.bottom, false, false, "foot");
                ("while", vec![nw, ne, bend, arm, sw, foot])
            }
            Some(body) if body.top == own.top && body.bottom < own.bottom => {
                let foot = corner(body.left, own.top, false, true, "foot");
                let bend = corner(body.left, body.bottom, false, true, "bend");
                let arm = corner(own.right, body.bottom, false, true, "arm");
                ("until", vec![nw, foot, bend, arm, sw, se])
            }
            Some(_) => return None,
        };
        Some(Self { id, role, corners })
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_unrelated_side_does_not_part_two_that_touch() {
        let mut values = [100.0, 104.0, 105.0, 140.0];
        super::snap(values.iter_mut().collect());
        assert_eq!(values, [100.0, 100.0, 100.0, 140.0]);
    }
}
