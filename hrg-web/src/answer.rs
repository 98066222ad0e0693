//! A report, with what the package adds to the command's JSON.

use hrg::json::{Naming, Remark};
use hrg::outline::Row;
use hrg::{Problem, Report, Verdict};
use serde::Serialize;
use serde_json::{Value, json};

use crate::json::to_json;
use crate::links::{self, Links};
use crate::request::ParseOptions;

#[derive(Serialize)]
struct Answer<'a, Shared, N, E, Whole> {
    #[serde(flatten)]
    shared: Shared,
    #[serde(flatten)]
    extras: Extras<'a, N, E, Whole>,
}

/// What the package adds to a report.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Extras<'a, N, E, Whole> {
    /// What is probably a mistake in the diagram, and does not change the verdict.
    #[cfg_attr(test, ts(type = r#"(Omit<Remark, "boxes"> & { boxes: N[] })[]"#))]
    warnings: Vec<Value>,
    /// What was chosen or left out, such as the other pages.
    notes: Vec<Remark>,
    /// An `<svg>` with the structure or the fault. Whatever a user wrote is in it as text, and each
    /// box is a `<g>` with its id as `data-box`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    picture: Option<String>,
    /// The tree as indented rows, for people to read.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    outline: Option<Vec<Row>>,
    /// The graph that the grammar sees. The edge numbers of a text or a tree point into its `edges`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    graph: Option<Whole>,
    /// For `new Tree(outcome)`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    links: Option<Links<'a, N, E>>,
}

pub fn write(
    report: &Report<'_>,
    names: &impl Naming,
    options: &ParseOptions,
) -> Result<String, Problem> {
    let (input, [warnings, notes]) = (report.input(), report.json_remarks());
    let has_trees = options.tree || options.outline && report.verdict() == Verdict::Accepted;
    let roots = has_trees.then(|| report.tree().into_iter().chain(report.pieces()).collect());
    let roots: Vec<_> = roots.unwrap_or_default();
    let rows = roots.iter().flat_map(|root| root.outline());
    let outline: Option<Vec<_>> = (options.outline && has_trees).then(|| rows.collect());
    let with_own_ids = |warning: &Remark| {
        let mut value = json!(warning);
        value["boxes"] = warning.boxes.iter().map(|id| json!(names.r#box(id))).collect();
        value
    };
    let rows = outline.as_deref().unwrap_or_default();
    let extras = Extras {
        warnings: warnings.iter().map(with_own_ids).collect(),
        notes,
        // It has no caption: the page around it has better room for the message.
        #[cfg(feature = "files")]
        picture: options.picture.then(|| report.picture(false).to_string()),
        #[cfg(not(feature = "files"))]
        picture: None,
        links: options.tree.then(|| links::of(report, &roots, rows, names)),
        outline,
        // With a tree, the report has the graph itself.
        graph: (options.graph && !options.tree).then(|| hrg::json::graph(input)),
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
        let extras = hrg::declaration::<super::Extras<'_, String, usize, String>>();
        let links = hrg::declaration::<super::Links<'_, String, usize>>();
        let fresh = [head, import, &hrg::typescript(), &extras, &links].concat();
        if env::var_os("HRG_BLESS").is_some() {
            fs::write(path, &fresh).unwrap();
        }
        let stored = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        assert!(stored == fresh, "js/shapes.ts is stale; run `HRG_BLESS=1 cargo test -p hrg-web`");
    }
}
