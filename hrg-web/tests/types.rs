//! The package's types are those of the Rust side. `HRG_BLESS=1` rewrites them.

use std::{env, fs};

#[test]
fn the_generated_types_are_fresh() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/js/shapes.ts");
    let head = "// Generated from the Rust types by `HRG_BLESS=1 cargo test -p hrg-web`.\n\n";
    let import = "import type { Limits } from \"./limits.js\";\n";
    let fresh = [head, import, &hrg::typescript()].concat();
    if env::var_os("HRG_BLESS").is_some() {
        fs::write(path, &fresh).unwrap();
    }
    let stored = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(stored == fresh, "js/shapes.ts is stale; run `HRG_BLESS=1 cargo test -p hrg-web`");
}
