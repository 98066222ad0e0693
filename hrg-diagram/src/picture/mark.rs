//! Highlights.

/// Why a part of a picture stands out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mark {
    /// It is blamed, or in conflict: red.
    Fault,
    /// The parser has read it: grey.
    Read,
    /// It comes next, or is the one to look at: blue.
    Next,
}
