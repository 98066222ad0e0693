//! Exact numbers of any size.

use std::fmt;

use num_bigint::BigUint;

/// A number of trees or derivations. It displays in decimal, or as `infinite`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Count(Option<BigUint>);

impl Count {
    /// More than any number.
    pub const INFINITE: Self = Self(None);

    /// Whether there is no end to them.
    pub fn is_infinite(&self) -> bool {
        self.0.is_none()
    }

    /// The number, if it is that small.
    pub fn to_u64(&self) -> Option<u64> {
        self.0.as_ref()?.try_into().ok()
    }
}

impl From<u64> for Count {
    fn from(count: u64) -> Self {
        Self(Some(count.into()))
    }
}

#[doc(hidden)]
impl From<BigUint> for Count {
    fn from(count: BigUint) -> Self {
        Self(Some(count))
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(count) => count.fmt(f),
            None => f.write_str("infinite"),
        }
    }
}
