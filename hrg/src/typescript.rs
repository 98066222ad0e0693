//! The shapes of the JSON, for TypeScript.

use hrg_engine::{Clash, Engine, ItemInfo, Route, StateInfo, TransitionInfo, TriggerInfo};

use crate::fault::Place;
use crate::graphs::Derived;
use crate::input::OwnId;
use crate::json::{
    AmbiguousTrees, Analysis, Cause, Decision, Infinite, Reason, Remark, Step, Suggestion,
};
use crate::live::{Changes, LiveStep, NewSpot, Offer, OwnEnd, Prospect, Spot, StepKey};
use crate::outline::Row;
use crate::source::Range;
use crate::verdict::Verdict;

/// The TypeScript declarations of a report and its parts. They expect a type `Limits` in scope.
pub fn typescript() -> String {
    let all = [
        declaration::<Step<'_>>,
        declaration::<Analysis<'_>>,
        declaration::<Cause<'_>>,
        declaration::<Infinite<'_>>,
        declaration::<AmbiguousTrees<'_>>,
        declaration::<Clash>,
        declaration::<Engine>,
        declaration::<Route>,
        declaration::<StateInfo>,
        declaration::<ItemInfo>,
        declaration::<TransitionInfo>,
        declaration::<TriggerInfo>,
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
        declaration::<Offer>,
        declaration::<OwnEnd>,
        declaration::<Spot>,
        declaration::<NewSpot>,
    ];
    all.map(|declare| declare()).concat()
}

/// The TypeScript declaration of a type, with its comment.
pub fn declaration<T: ts_rs::TS>() -> String {
    let text = T::decl(&ts_rs::Config::new().with_large_int("number"));
    format!("\n{}export {text}\n", T::docs().unwrap_or_default())
}
