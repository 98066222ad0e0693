//! The tests of the `hrg` binary, and of the checkout as a whole.

mod bpmn;
mod chains;
mod check;
mod common;
mod defaults;
mod docs;
mod examples;
mod folders;
mod intent;
mod learning;
mod lint;
mod live;
mod lsp;
mod pages;
mod parse;
mod ports;
mod robustness;
mod slips;
mod strings;
mod types;

/// Cargo does not look in this folder, so a file that is not listed above would never run.
#[test]
fn every_file_here_is_a_module() {
    for entry in std::fs::read_dir(common::root().join("tests")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        if let Some(module) = name.strip_suffix(".rs").filter(|&module| module != "main") {
            assert!(include_str!("main.rs").contains(&format!("mod {module};")), "{name}");
        }
    }
}
