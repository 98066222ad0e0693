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
use hrg_core::{Budget, GraphBuilder, Limit, Limits, NodeId, Rejection};
use serde::Serialize;
pub use syntax::{Syntax, SyntaxStep};

pub use crate::live::{EdgeKey, NodeKey, Snapshot};
use crate::{Doubt, Engine, Options, Parser, Scratch, Verdict};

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

/// Up to so many edges a fresh parse is quick, and it words a fault best.
pub const SMALL: usize = 1000;

impl<N, E> EditableGraph<N, E> {
    /// Parses the graph as it is now. [`Options::verdict_only`] is ignored.
    ///
    /// If it is not [`SMALL`], and `scratch` is that of the last call, the [quick
    /// verdict](Self::quick_verdict) is tried first. The derivation is then found on first use.
    pub fn parse(&self, parser: &Parser, options: &Options, scratch: &mut Scratch) -> Feedback {
        let is_plain = options.engine == Engine::Auto && !options.trace && !options.verify;
        let (mut options, structure) = (options.clone(), &self.structure);
        let unnamed = |builder: &mut GraphBuilder, _: &N| builder.unnamed_node();
        if parser.claim(scratch) && is_plain && self.edges().len() > SMALL {
            let budget = Budget::new(&options.limits);
            match self.quick_verdict(parser, &options.limits, scratch) {
                Ok(Some(true)) => return Feedback::Accepted(Syntax::promised(parser, structure)),
                Ok(Some(false))
                    if let Some((excerpt, rejection)) =
                        self.nearby_fault(parser, scratch, unnamed) =>
                {
                    return Feedback::Rejected(Blame::new(rejection, excerpt, parser, structure));
                }
                Ok(_) => options.limits = budget.left(),
                Err(limit) => return Feedback::Undecided(Doubt::Limit(limit)),
            }
        }
        options.verdict_only = false;
        let snapshot = self.snapshot(unnamed);
        match parser.parse_with(&snapshot.graph, &options, scratch).verdict {
            Verdict::Accepted(derivation) => {
                Feedback::Accepted(Syntax::new(derivation, snapshot, parser))
            }
            Verdict::Rejected(rejection) => {
                Feedback::Rejected(Blame::new(rejection, snapshot, parser, structure))
            }
            Verdict::Undecided(doubt) => Feedback::Undecided(doubt),
        }
    }

    /// Whether the graph is a member, from the edits since the last call with this `scratch`.
    /// `None` means that it takes a fresh parse. After a failure it can be called again.
    pub fn quick_verdict(
        &self,
        parser: &Parser,
        limits: &Limits,
        scratch: &mut Scratch,
    ) -> Result<Option<bool>, Limit> {
        /// About what it takes to follow one edge. A fresh parse may need far less.
        const BYTES_AN_EDGE: usize = 400;
        let followed = match self.edges().len() <= limits.memory / BYTES_AN_EDGE {
            true => parser.follow(&self.structure, limits, scratch),
            false => Err(Limit::Memory(limits.memory)),
        };
        if let Err(Limit::Memory(_)) = followed {
            scratch.tracker = None;
            return Ok(None);
        }
        followed
    }

    /// After the [quick verdict](Self::quick_verdict) `false`, the fault that is at hand without a
    /// parse, in the part of the graph that shows it. `add_node` is that of [`Self::snapshot`].
    pub fn nearby_fault(
        &self,
        parser: &Parser,
        scratch: &Scratch,
        add_node: impl Fn(&mut GraphBuilder, &N) -> NodeId,
    ) -> Option<(Snapshot, Rejection)> {
        /// So many of a blamed node's edges are looked at.
        const MOST: usize = 64;
        let incident = |node| self.incident(node).take(MOST).collect();
        let add_node = |builder: &mut GraphBuilder, node| match self.node(node) {
            Some(data) => add_node(builder, data),
            None => builder.unnamed_node(),
        };
        let excerpt = |nodes: &[_], edges: &[_]| self.structure.excerpt(nodes, edges, add_node);
        Some(scratch.tracker.as_ref()?.fault(&incident, &excerpt, &parser.prepared))
    }
}
