//! Rectangles on a page.

/// Where a shape lies on its page.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Bounds {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Bounds {
    pub fn new([x, y]: [f64; 2], [width, height]: [f64; 2]) -> Self {
        Self { left: x, top: y, right: x + width, bottom: y + height }
    }

    pub fn around([x, y]: [f64; 2], [width, height]: [f64; 2]) -> Self {
        Self::new([x - width / 2.0, y - height / 2.0], [width, height])
    }

    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    pub fn area(&self) -> f64 {
        self.width() * self.height()
    }

    pub fn centre(&self) -> [f64; 2] {
        [self.left.midpoint(self.right), self.top.midpoint(self.bottom)]
    }

    /// Turned about its centre by a right angle.
    pub fn turned(&self) -> Self {
        Self::around(self.centre(), [self.height(), self.width()])
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    pub fn contains(&self, other: &Self) -> bool {
        self.union(*other) == *self
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    /// How far a point is outside its outline; negative inside.
    pub fn distance(&self, [x, y]: [f64; 2]) -> f64 {
        (self.left - x).max(x - self.right).max(self.top - y).max(y - self.bottom)
    }
}
