//! For editors: a graph that changes with each gesture, and feedback in that graph's own keys.
//!
//! ```
//! use hrg_engine::editor::{EditableGraph, Feedback};
//! use hrg_engine::{Options, Parser, Scratch};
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
pub use graph::{EditError, EditableGraph};
use hrg_core::shapes::ShapedGrammar;
use hrg_core::{Budget, Doubt, GraphBuilder, NodeId, Rejection, Verdict};
pub use syntax::{Syntax, SyntaxStep};

use crate::live::Tracker;
pub use crate::live::{EdgeKey, NodeKey, Snapshot};
use crate::outcome::Options;
use crate::parser::{Parser, Scratch};

/// A [`Verdict`] in an [`EditableGraph`]'s keys. It borrows nothing, so it outlives later edits.
#[derive(Clone, Debug)]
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
    ///
    /// If `scratch` is that of the last call, and the graph has over 1,000 edges, it is
    /// [followed](Parser::follow) where it can be. The derivation is then found on first use.
    pub fn parse(&self, parser: &Parser, options: &Options, scratch: &mut Scratch) -> Feedback {
        let limits = Budget::new(&options.limits).left();
        let options = &Options { limits, verdict_only: false, ..options.clone() };
        let unnamed = |builder: &mut GraphBuilder, _: &N| builder.unnamed_node();
        let follows = parser.claim(scratch) && self.edges().len() > 1000;
        let followed = follows.then(|| parser.follow(self, options, scratch, unnamed)).flatten();
        let (outcome, snapshot) = followed.unwrap_or_else(|| {
            let snapshot = self.snapshot(unnamed);
            (parser.parse_with(&snapshot.graph, options, scratch), Some(snapshot))
        });
        match (outcome.verdict, snapshot) {
            (Verdict::Accepted(derivation), Some(snapshot)) => {
                Feedback::Accepted(Syntax::new(derivation, snapshot, parser))
            }
            (Verdict::Accepted(_), None) => {
                Feedback::Accepted(Syntax::promised(parser, &self.structure))
            }
            (Verdict::Rejected(rejection), part) => {
                let part = part.unwrap_or_else(|| self.snapshot(unnamed));
                Feedback::Rejected(Blame::new(rejection, part, parser, &self.structure))
            }
            (Verdict::Undecided(doubt), _) => Feedback::Undecided(doubt),
        }
    }

    /// The fault that a tracker has at hand, in the part of the graph that shows it.
    pub(crate) fn nearby_fault(
        &self,
        tracker: &Tracker,
        shaped: &ShapedGrammar,
        add_node: impl Fn(&mut GraphBuilder, &N) -> NodeId,
    ) -> (Snapshot, Rejection) {
        /// So many of a blamed node's edges are looked at.
        const MOST: usize = 64;
        let incident = |node| self.incident(node).take(MOST).collect();
        let add_node = |builder: &mut GraphBuilder, node| match self.node(node) {
            Some(data) => add_node(builder, data),
            None => builder.unnamed_node(),
        };
        let excerpt = |nodes: &[_], edges: &[_]| self.structure.excerpt(nodes, edges, add_node);
        tracker.fault(&incident, &excerpt, shaped)
    }
}
