//! A report, with what the package adds to the command's JSON.

use hrg::json::{Naming, Remark};
use hrg::outline::Row;
use hrg::{Problem, Report};
use serde::Serialize;

use crate::json::to_json;
use crate::request::ParseOptions;

#[derive(Serialize)]
struct Answer<Shared, Whole> {
    #[serde(flatten)]
    shared: Shared,
    #[serde(flatten)]
    extras: Extras<Whole>,
}

/// What the package adds to a report.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Extras<Whole> {
    /// What is probably a mistake in the diagram, and does not change the verdict.
    warnings: Vec<Remark>,
    /// What was chosen or left out, such as the other pages.
    notes: Vec<Remark>,
    /// An `<svg>` with the structure or the fault. Whatever a user wrote is in it as text.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    picture: Option<String>,
    /// The derivation as indented rows, for people to read.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    outline: Option<Vec<Row>>,
    /// The graph that was read from a text. Edge numbers are indices into its `edges`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    graph: Option<Whole>,
}

pub fn write(
    report: &Report<'_>,
    names: &impl Naming,
    options: &ParseOptions,
) -> Result<String, Problem> {
    let (input, [warnings, notes]) = (report.input(), report.json_remarks());
    let extras = Extras {
        warnings,
        notes,
        // It has no caption: the page around it has better room for the message.
        #[cfg(feature = "files")]
        picture: options.picture.then(|| report.picture(false).to_string()),
        #[cfg(not(feature = "files"))]
        picture: None,
        outline: options
            .outline
            .then(|| report.derivation().and(report.tree()))
            .flatten()
            .map(|it| it.outline().collect()),
        graph: input.source().filter(|_| options.graph).map(|_| hrg::json::graph(input)),
    };
    to_json(&Answer { shared: report.to_json_with(names), extras })
}

#[cfg(test)]
mod tests {
    use std::{env, fs};

    #[test]
    fn the_generated_types_are_fresh() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/js/shapes.ts");
        let head = "// Generated from the Rust types by `HRG_BLESS=1 cargo test -p hrg-web`.\n\n";
        let import = "import type { Limits } from \"./limits.js\";\n";
        let fresh =
            [head, import, &hrg::typescript(), &hrg::declaration::<super::Extras<String>>()]
                .concat();
        if env::var_os("HRG_BLESS").is_some() {
            fs::write(path, &fresh).unwrap();
        }
        let stored = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        assert!(stored == fresh, "js/shapes.ts is stale; run `HRG_BLESS=1 cargo test -p hrg-web`");
    }
}
