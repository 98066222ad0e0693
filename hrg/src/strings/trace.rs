//! The moves of a parser of strings.

use hrg_cfg::Configuration;
use serde::Serialize;

/// A line of a trace.
#[derive(Serialize)]
pub(super) struct Move {
    pub action: String,
    pub stack: String,
    /// How many tokens are read, if that is from left to right.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub read: Option<usize>,
}

/// Moves, made as they are written.
pub(super) type Trace<'a> = Box<dyn Iterator<Item = Move> + 'a>;

impl From<Configuration> for Move {
    fn from(Configuration { stack, read, action, .. }: Configuration) -> Self {
        Self { action, stack, read: Some(read) }
    }
}
