//! Lists the shipped grammars, so that they can be built into the library.

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=.");
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let mut entries = String::new();
    for folder in [root.clone(), root.join("strings")] {
        let mut files =
            fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        files.retain(|file| {
            file.extension().is_some_and(|end| end == "ron" || end == "ebnf" || end == "y")
        });
        files.sort();
        for file in files {
            let name = file.file_name().unwrap_or_default();
            entries += &format!("Shipped {{ file: {name:?}, text: include_str!({file:?}) }},");
        }
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(out.join("shipped.rs"), format!("&[{entries}]"))
}
