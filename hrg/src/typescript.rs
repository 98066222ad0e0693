//! The shapes of the JSON, for TypeScript.

use hrg_report::outline::Row;
use ts_rs::{Config, TS};

use crate::fault::Place;
use crate::input::OwnId;
use crate::json::{Reason, Remark, Suggestion};
use crate::live::{Changes, LiveStep, Prospect, StepKey};
use crate::source::Range;

/// The TypeScript declarations of the parts of a report. They expect a type `Limits` in scope.
pub fn typescript() -> String {
    fn declaration<T: TS>(config: &Config) -> (Option<String>, String) {
        (T::docs(), T::decl(config))
    }
    let config = Config::new().with_large_int("number");
    let all = [
        hrg_report::json::step_declaration,
        declaration::<Row>,
        declaration::<Reason>,
        declaration::<Suggestion<String>>,
        declaration::<Place>,
        declaration::<Range>,
        declaration::<Remark>,
        declaration::<OwnId>,
        declaration::<StepKey>,
        declaration::<LiveStep>,
        declaration::<Changes>,
        declaration::<Prospect>,
    ];
    let exported = |(docs, text): (Option<String>, _)| {
        format!("\n{}export {text}\n", docs.unwrap_or_default())
    };
    all.into_iter().map(|declare| exported(declare(&config))).collect()
}
