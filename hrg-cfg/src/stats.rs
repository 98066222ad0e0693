//! The size of a general parser's work.

/// How large a general parser's stack graph became, counted as its paper does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Stats {
    /// A GLR parser on a string. Its stack has a symbol node between any two state nodes.
    Glr {
        /// The places in the input that were reached.
        levels: usize,
        /// The nodes with an LR state.
        state_nodes: usize,
        /// The symbol nodes with a token.
        shift_nodes: usize,
        /// The symbol nodes with a nonterminal.
        reduce_nodes: usize,
        /// The edges into and out of symbol nodes.
        edges: usize,
    },
    /// The GLR parser on an automaton.
    Relaxed {
        /// The nodes with an LR state.
        state_nodes: usize,
        /// The edges between them.
        edges: usize,
    },
    /// The GLL parser.
    Gll {
        /// The descriptors that a call or a return led to.
        descriptors: usize,
        /// The calls: each a nonterminal at a place in the input.
        stack_nodes: usize,
        /// The ways to return from them: each to a state in another call.
        stack_edges: usize,
    },
}
