//! The answer in one word.

use std::fmt;

use serde::Serialize;

use crate::style::Tone;

/// What became of an input. They are ordered as the command's exit codes are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub enum Verdict {
    /// It has a derivation.
    Accepted,
    /// It is proven to have none.
    Rejected,
    /// It could not be read. Only a [`Problem`](crate::Problem) has this verdict.
    Error,
    /// A limit was reached, or the chosen engine cannot tell.
    Undecided,
}

impl Verdict {
    /// Its colour.
    pub fn tone(self) -> Tone {
        match self {
            Self::Accepted => Tone::Good,
            Self::Rejected | Self::Error => Tone::Bad,
            Self::Undecided => Tone::Doubtful,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Accepted => "accepted",
            Self::Rejected => "rejected",
            Self::Error => "error",
            Self::Undecided => "undecided",
        })
    }
}

impl From<&hrg_core::Verdict> for Verdict {
    fn from(verdict: &hrg_core::Verdict) -> Self {
        match verdict {
            hrg_core::Verdict::Accepted(_) => Self::Accepted,
            hrg_core::Verdict::Rejected(_) => Self::Rejected,
            hrg_core::Verdict::Undecided(_) => Self::Undecided,
        }
    }
}
