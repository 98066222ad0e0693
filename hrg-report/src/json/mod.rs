//! The JSON of graphs, derivations and reports.

mod analysis;
mod graphs;

pub use analysis::report;
pub use graphs::{derivation, derivation_with, graph};

/// The TypeScript declaration of a type, with its comment.
#[cfg(feature = "typescript")]
#[doc(hidden)]
pub fn declaration<T: ts_rs::TS>() -> String {
    let text = T::decl(&ts_rs::Config::new().with_large_int("number"));
    format!("\n{}export {text}\n", T::docs().unwrap_or_default())
}

/// Those of a [`derivation`] and a [`report`].
#[cfg(feature = "typescript")]
#[doc(hidden)]
pub fn declarations() -> String {
    let all = [
        declaration::<graphs::Step<'_>>,
        declaration::<analysis::Analysis<'_>>,
        declaration::<analysis::Cause<'_>>,
        declaration::<hrg_psr::Clash>,
        declaration::<hrg_psr::Engine>,
        declaration::<hrg_psr::StateInfo>,
        declaration::<hrg_psr::ItemInfo>,
        declaration::<hrg_psr::TransitionInfo>,
        declaration::<hrg_psr::TriggerInfo>,
    ];
    all.map(|declare| declare()).concat()
}
