//! Layered layout with nested regions.
//!
//! It follows Gansner, Koutsofios, North and Vo, *A Technique for Drawing Directed Graphs*: ranks,
//! then the order within each rank, then positions, then curves. A region has a left and a right
//! side in every rank that it spans, and these are ordered and placed like vertices.
//!
//! The passes all work from the top down. A sideways layout is mirrored before and after.

mod layers;
mod order;
mod place;
mod route;
mod simplex;

use crate::bounds::Bounds;

/// Declares an id with which a `Vec` can be indexed.
macro_rules! index {
    ($(#[$doc:meta])* $name:ident) => {
        hrg_core::id! { $(#[$doc])* pub(crate) $name(u32) }

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;

            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for Vec<T> {
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

index! {
    /// A figure, or past the figures a point at which a link crosses a rank.
    VertexId
}
index! {
    /// A region. Each comes after the one around it.
    RegionId
}

/// The region around everything, which takes no room.
pub(crate) const PAGE: RegionId = RegionId::new(0);

pub(crate) type Point = [f64; 2];
pub(crate) type Size = [f64; 2];

/// How a figure's outline falls away from the middle of a side.
#[derive(Clone, Copy, Default)]
pub(crate) enum Contour {
    #[default]
    Flat,
    Round,
    Pointed,
}

#[derive(Clone, Copy)]
pub(crate) struct Figure {
    pub size: Size,
    pub contour: Contour,
    pub region: RegionId,
}

#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub ends: [VertexId; 2],
    pub label: Option<Size>,
    /// Where it should run, if not in the smallest region around its ends.
    pub region: Option<RegionId>,
}

#[derive(Clone, Copy)]
pub(crate) struct Region {
    pub parent: RegionId,
    /// The room for its name, at the top left.
    pub label: Size,
}

/// What is to be laid out. Every region but [`PAGE`] holds a figure, at some depth.
pub(crate) struct Plan {
    pub figures: Vec<Figure>,
    pub links: Vec<Link>,
    pub regions: Vec<Region>,
    pub sideways: bool,
}

/// The way of a link from its tail to its head.
pub(crate) struct Route {
    /// A point, and then three for each cubic Bézier curve.
    pub points: Vec<Point>,
    pub label: Point,
}

pub(crate) struct Layout {
    pub figures: Vec<Bounds>,
    pub routes: Vec<Route>,
    /// That of [`PAGE`] begins at the origin.
    pub regions: Vec<Bounds>,
}

impl Plan {
    /// `None` if the links are so many and so long that nobody could follow them.
    pub fn lay_out(mut self) -> Option<Layout> {
        if self.sideways {
            let labels = self.links.iter_mut().filter_map(|link| link.label.as_mut());
            let figures = self.figures.iter_mut().map(|figure| &mut figure.size);
            labels.chain(figures).for_each(|size| size.reverse());
        }
        let layers = layers::Layers::new(&self)?;
        let rows = order::rows(&self, &layers);
        let places = place::Places::new(&self, &layers, &rows);
        let mut layout = Layout {
            routes: route::all(&self, &layers, &places),
            figures: VertexId::first(self.figures.len())
                .map(|id| Bounds::around(places.centres[id], self.figures[id].size))
                .collect(),
            regions: places.regions,
        };
        if self.sideways {
            for bounds in layout.figures.iter_mut().chain(&mut layout.regions) {
                *bounds = Bounds::new([bounds.top, bounds.left], [bounds.height(), bounds.width()]);
            }
            for route in &mut layout.routes {
                route.points.iter_mut().chain([&mut route.label]).for_each(|point| point.reverse());
            }
        }
        Some(layout)
    }

    /// A region and those around it, from the inside out.
    fn around(&self, region: RegionId) -> impl Iterator<Item = RegionId> + Clone {
        std::iter::successors(Some(region), |&id| (id != PAGE).then(|| self.regions[id].parent))
    }
}

#[cfg(test)]
mod tests;
