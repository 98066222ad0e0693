//! Things with bounds, in an R-tree.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::bounds::Bounds;

pub(super) struct Atlas<T>(RTree<GeomWithData<Rectangle<[f64; 2]>, T>>);

/// The tree cannot order what is no number, as a product of relative sizes may be.
fn envelope(Bounds { left, top, right, bottom }: Bounds) -> AABB<[f64; 2]> {
    let sane = |at: f64| if at.is_nan() { 0.0 } else { at.clamp(-1e15, 1e15) };
    AABB::from_corners([left, top].map(sane), [right, bottom].map(sane))
}

impl<T: Copy> Atlas<T> {
    pub fn new(things: impl Iterator<Item = (Bounds, T)>) -> Self {
        let entry = |(bounds, thing)| GeomWithData::new(envelope(bounds).into(), thing);
        Self(RTree::bulk_load(things.map(entry).collect()))
    }

    /// Those under a point, or no further from it than `reach`, in no order.
    pub fn near(&self, point: [f64; 2], reach: f64) -> impl Iterator<Item = T> {
        let around = envelope(Bounds::around(point, [2.0 * reach; 2]));
        self.0.locate_in_envelope_intersecting(around).map(|entry| entry.data)
    }

    /// Those that lie wholly within `bounds`, in no order.
    pub fn within(&self, bounds: Bounds) -> impl Iterator<Item = T> {
        self.0.locate_in_envelope(envelope(bounds)).map(|entry| entry.data)
    }
}
