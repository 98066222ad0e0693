//! For editors: a graph that changes with each gesture, and feedback in that graph's own keys.
//!
//! ```
//! use hrg_psr::editor::{EditableGraph, Feedback};
//! use hrg_psr::{Options, Parser, Scratch};
//!
//! let parser = Parser::from_ron(r#"Grammar(start: "Z", rules: {
//!     "tree": "Z() -> T(x)",
//!     "child": "T(y) -> T(y) e(y, z) T(z)",
//!     "leaf": "T(y) ->",
//! })"#)?;
//! let (options, mut scratch) = (Options::default(), Scratch::default());
//!
//! let mut graph = EditableGraph::new();
//! let [boss, ann, bob] = ["boss", "ann", "bob"].map(|name| graph.add_node(name));
//! graph.add_edge("e", &[boss, ann], ())?;
//! let Feedback::Rejected(blame) = graph.parse(&parser, &options, &mut scratch) else { panic!() };
//! assert!(blame.message(&graph).ends_with("nothing joins node bob to node boss"));
//! let mut suggestions = blame.suggestions(&parser, &options);
//! assert!(suggestions.any(|edge| edge.unwrap().nodes == [Some(ann), Some(bob)]));
//!
//! graph.add_edge("e", &[ann, bob], ())?;
//! let Feedback::Accepted(syntax) = graph.parse(&parser, &options, &mut scratch) else { panic!() };
//! let height = syntax.fold(|step, below: Vec<usize>| match step.rule() {
//!     "child" => below[0].max(1 + below[1]),
//!     "tree" => below[0],
//!     _ => 0,
//! });
//! assert_eq!(height, 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod blame;
mod exchange;
mod graph;
mod syntax;

pub use blame::Blame;
pub use exchange::{Arc, Vertex};
pub use graph::{EdgeKey, EditError, EditableGraph, NodeKey};
use serde::Serialize;
pub use syntax::{Syntax, SyntaxStep};

use crate::{Doubt, Options, Parser, Scratch, Verdict};

/// A [`Verdict`] in an [`EditableGraph`]'s keys. It borrows nothing, so it outlives later edits.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Feedback {
    /// The graph is in the language.
    Accepted(Syntax),
    /// It is proven not to be.
    Rejected(Blame),
    /// A limit was reached, or the parse was cancelled.
    Undecided(Doubt),
}

impl<N, E> EditableGraph<N, E> {
    /// Parses the graph as it is now. [`Options::verdict_only`] is ignored.
    pub fn parse(&self, parser: &Parser, options: &Options, scratch: &mut Scratch) -> Feedback {
        let (snapshot, grammar) = (self.snapshot(), parser.prepared.grammar.clone());
        let options = Options { verdict_only: false, ..options.clone() };
        match parser.parse_with(&snapshot.graph, &options, scratch).verdict {
            Verdict::Accepted(derivation) => {
                Feedback::Accepted(Syntax::new(derivation, grammar, snapshot))
            }
            Verdict::Rejected(rejection) => {
                Feedback::Rejected(Blame::new(rejection, grammar, snapshot))
            }
            Verdict::Undecided(doubt) => Feedback::Undecided(doubt),
        }
    }
}
