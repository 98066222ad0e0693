//! `hrg check`, for graph grammars.

mod check;
mod html;
mod phrases;

use std::io::Write;

use hrg::{Limits, Parser, Problem};

use crate::args::CheckArgs;
use crate::status::Status;
use crate::watchdog::watched;

/// The report is printed once it is whole, so that a slow reader costs none of the time.
pub fn check_within(
    args: &CheckArgs,
    parser: &Parser,
    limits: &Limits,
    out: &mut dyn Write,
) -> Result<Status, Problem> {
    let mut report = Vec::new();
    let status =
        watched("analysing the grammar", limits, || check::check(args, parser, &mut report));
    out.write_all(&report)?;
    status
}
