//! The types of a grammar's trees, as source code.

mod names;
mod rust;
mod schema;
mod typescript;

use schema::Schema;

use crate::parser::Parser;
use crate::problem::Problem;

impl Parser {
    /// A TypeScript module with the types of a graph grammar's trees, as JSON has them. `Root` is
    /// that of a whole tree, and `AnyStep` a union with a member for each rule that a tree can show.
    pub fn typescript_types(&self) -> Result<String, Problem> {
        Ok(typescript::module(&Schema::of(self.grammar()?)))
    }

    /// Rust items with typed [views](crate::tree::View) of a graph grammar's trees: a struct for each
    /// rule and an enum for each nonterminal. `Root` is the view of a whole tree.
    ///
    /// A build script can keep them up with the grammar:
    ///
    /// ```no_run
    /// println!("cargo::rerun-if-changed=circuit.ron");
    /// let types = hrg::Parser::load("circuit.ron")?.rust_types()?;
    /// std::fs::write(std::env::var("OUT_DIR")? + "/circuit.rs", types)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rust_types(&self) -> Result<String, Problem> {
        Ok(rust::items(&Schema::of(self.grammar()?)))
    }
}
