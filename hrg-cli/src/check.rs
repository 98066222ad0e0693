//! `hrg check`

use std::io::Write;

use hrg::json::{Remark, write_line};
use hrg::{Limits, Problem};
use itertools::Itertools;
use serde_json::json;

use crate::args::CheckArgs;
use crate::console::warn;
use crate::status::Status;
use crate::{files, graphs, strings};

pub fn check(args: &CheckArgs, limits: &Limits, out: &mut dyn Write) -> Result<Status, Problem> {
    let (limits, mut warnings) = (&limits.started(), Vec::new());
    let mut run = || {
        files::keep_apart(args.html.as_deref().into_iter(), [&*args.grammar].into_iter())?;
        let parser = files::grammar_quietly(&args.grammar, limits)?;
        warnings = parser.warnings();
        warn(&warnings);
        if let Some(language) = parser.strings() {
            return strings::check(args, language, &parser, limits, out);
        }
        args.strings.refuse()?;
        graphs::check(args, &parser, limits, out)
    };
    let result = run();
    if let Some(problem) = result.as_ref().err().filter(|_| args.json) {
        let errors = problem.all().map(Remark::from).collect_vec();
        write_line(out, &json!({"errors": errors, "warnings": Remark::warnings(&warnings)}))?;
    }
    result
}
