//! Parses by contextual rules in the time of a plain parse, after Drewes, Hoffmann and Minas (2021).
//!
//! Each tentacle at a context node is *cut* off, in the rules and in the graph. The cut graph is
//! parsed by the cut grammar, which is plain, and the tentacles are put back into its derivation.
//! Where the labels do not tell which tentacles to cut, that is guessed.

mod chain;
mod cut_grammar;
mod exchange;
mod guess;
mod restore;
#[cfg(test)]
mod tests;
mod waits;

use hrg_core::{Fault, Grammar, Graph, Rejection, Unbuilt, Verdict};

use cut_grammar::CutGrammar;
use guess::Guess;

/// Decides most graphs by one contextual grammar, with the help of a parser for a plain one.
#[derive(Debug)]
pub struct Cutter {
    cut: CutGrammar,
    /// Whether the rules make the nodes one after another, with no edge to show the order.
    is_chain: bool,
    /// Whether, in such a chain, each context node comes before the edge's own node.
    is_ordered: bool,
    /// Whether one guess is as good as another.
    is_exchangeable: bool,
    needs_no_derivation: bool,
}

impl Cutter {
    /// The cutter and the plain grammar, unless that would be too large.
    pub fn new(grammar: &Grammar) -> Option<(Self, Result<Grammar, Unbuilt>)> {
        let cut = CutGrammar::new(grammar)?;
        let is_chain = chain::is_chain(&cut);
        let is_ordered = is_chain && chain::is_ordered(&cut);
        let (plain, is_exchangeable) = (cut.build(is_chain), exchange::is_exchangeable(&cut));
        let needs_no_derivation = !is_chain && cut.jumps_are_leaves();
        Some((Self { cut, is_chain, is_ordered, is_exchangeable, needs_no_derivation }, plain))
    }

    /// Whether a plain parse is likely to settle every directed graph.
    pub fn is_decisive(&self) -> bool {
        self.is_ordered || self.is_exchangeable || !self.is_chain && self.cut.is_told_by_labels()
    }

    /// Whether a graph is sure to be a member if its cut graph is, with no need to put the
    /// tentacles back and see.
    pub fn needs_no_derivation(&self) -> bool {
        self.needs_no_derivation
    }

    /// The verdict, if one parse by the `plain` grammar settles it. A derivation is verified.
    ///
    /// If it [needs none](Self::needs_no_derivation), `parse` may accept by an empty one, and then
    /// so does this.
    pub fn decide(
        &self,
        (grammar, plain): (&Grammar, &Grammar),
        graph: &Graph,
        parse: impl FnOnce(&Graph) -> Verdict,
    ) -> Option<Verdict> {
        let guess = match Guess::new(&self.cut, grammar, graph)? {
            Ok(guess) => guess,
            Err(unreached) => return Some(Verdict::Rejected(unreached)),
        };
        let chain = if self.is_chain { chain::order(&guess, graph) } else { Default::default() };
        if self.is_ordered
            && chain.is_cyclic
            && let Some(cycle) = chain::cycle(&guess, graph)
        {
            return Some(Verdict::Rejected(cycle));
        }
        match parse(&guess.cut_graph(graph, &chain.nodes)) {
            Verdict::Accepted(empty) if empty.steps().len() == 0 => {
                self.needs_no_derivation().then_some(Verdict::Accepted(empty))
            }
            Verdict::Accepted(derivation) => {
                let whole =
                    restore::restore(&derivation, (&self.cut, &guess), (grammar, plain), graph);
                whole.verify(grammar, graph).is_ok().then_some(Verdict::Accepted(whole))
            }
            Verdict::Rejected(rejection) => {
                let is_fair =
                    guess.is_forced() || self.is_exchangeable && graph.undirected().is_empty();
                (is_fair && !self.is_chain).then(|| Verdict::Rejected(uncut(&rejection, graph)))
            }
            undecided => Some(undecided),
        }
    }
}

/// Keeps the place of a fault. The rest speaks of the cut grammar.
fn uncut(rejection: &Rejection, graph: &Graph) -> Rejection {
    let fault = match rejection.fault {
        Fault::Knot => Fault::Knot,
        Fault::Unexpected | Fault::Degree { .. } | Fault::LeftOver
            if !rejection.edges.is_empty() =>
        {
            Fault::Knot
        }
        _ => Fault::NoDerivation,
    };
    let mut whole = Rejection::on_edges(fault, rejection.edges.clone(), graph);
    if !rejection.nodes.is_empty() {
        whole.nodes.clone_from(&rejection.nodes);
    }
    whole.others = rejection.others.iter().map(|other| uncut(other, graph)).collect();
    whole
}
