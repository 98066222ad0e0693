//! The shapes of the JSON, for TypeScript.

use hrg_report::json::declaration;
use hrg_report::outline::Row;

use crate::fault::Place;
use crate::graphs::Derived;
use crate::input::OwnId;
use crate::json::{Decision, Reason, Remark, Suggestion};
use crate::live::{Changes, LiveStep, Prospect, StepKey};
use crate::source::Range;
use crate::verdict::Verdict;

/// The TypeScript declarations of a report and its parts. They expect a type `Limits` in scope.
pub fn typescript() -> String {
    let all = [
        hrg_report::json::declarations,
        declaration::<Decision<'_, String, usize>>,
        declaration::<Derived<String>>,
        declaration::<Verdict>,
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
    all.map(|declare| declare()).concat()
}
