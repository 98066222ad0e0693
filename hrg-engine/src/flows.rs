//! Decides a graph by the skeleton of a grammar for flows, and gives it its structure.

use hrg_core::{Derivation, Fault, Grammar, Graph, Limit, Rejection, Skeleton, Verdict};
use hrg_general::flows::{mark_orphans, structure};

use crate::parser::{Flows, Parser};

impl Flows {
    /// The verdict by the `whole` grammar's rules, if a parse or two by its skeleton settle it.
    /// Unless it `needs_derivation`, a member may get an empty one.
    pub fn decide(
        &self,
        whole: &Grammar,
        graph: &Graph,
        needs_derivation: bool,
        mut parse: impl FnMut(&Parser, &Graph, bool) -> Result<Verdict, Limit>,
    ) -> Result<Option<Verdict>, Limit> {
        let (mut skeleton, is_brief) =
            (&self.skeleton, !needs_derivation && self.skeleton.is_subset());
        let mut verdict = parse(&self.parser, graph, is_brief)?;
        match &verdict {
            Verdict::Accepted(_) if is_brief => {
                return Ok(Some(Verdict::Accepted(Derivation::default())));
            }
            Verdict::Rejected(_) => {
                if let Some(marked) = mark_orphans(graph, skeleton) {
                    let (wider, parser) = self.with_orphans();
                    (skeleton, verdict) = (wider, parse(parser, &marked, false)?);
                }
            }
            _ => {}
        }
        Ok(match verdict {
            Verdict::Accepted(found) => {
                structure(&found, skeleton, whole, graph).map(Verdict::Accepted)
            }
            Verdict::Rejected(mut rejection) => skeleton.is_exhaustive.then(|| {
                translate(&mut rejection, skeleton, graph);
                Verdict::Rejected(rejection)
            }),
            undecided => Some(undecided),
        })
    }
}

/// Puts a rejection into the symbols of the whole grammar, and leaves out the marks on orphans.
fn translate(rejection: &mut Rejection, skeleton: &Skeleton, graph: &Graph) {
    let symbol = |terminal: &mut hrg_core::SymbolId| {
        skeleton.symbols.get(terminal.index()).map(|&whole| *terminal = whole).is_some()
    };
    if let Fault::Count { terminal, .. } | Fault::Degree { terminal, .. } = &mut rejection.fault
        && !symbol(terminal)
    {
        rejection.fault = Fault::NoDerivation;
    }
    rejection.expected.retain_mut(|expected| symbol(&mut expected.terminal));
    rejection.edges.retain(|edge| edge.index() < graph.edge_count());
    rejection.others.iter_mut().for_each(|other| translate(other, skeleton, graph));
}
