//! Exit codes.

use hrg::Verdict;

/// That of several inputs is the highest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Accepted, or no conflicts.
    Success = 0,
    /// Rejected, or conflicts.
    Failure = 1,
    BadInput = 2,
    Undecided = 3,
}

impl From<Verdict> for Status {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Accepted => Self::Success,
            Verdict::Rejected => Self::Failure,
            Verdict::Error => Self::BadInput,
            Verdict::Undecided => Self::Undecided,
        }
    }
}
