//! What is wrong or doubtful in an input, besides what the engines find in its graph.

use hashbrown::HashSet;
use hrg_core::{Budget, Grammar, Limit, Names, NodeId, Rejection};

use crate::fault::Fault;
use crate::input::Input;

/// The findings of the reader, and of the conditions that the engines do not check.
#[derive(Default)]
pub(crate) struct Review {
    /// Each rejects the input, whatever the verdict on its graph.
    pub faults: Vec<Fault>,
    pub warnings: Vec<Fault>,
}

impl Review {
    /// `blamed` are the nodes of the graph's own faults. Those get no warning on top.
    pub fn of(
        input: &Input,
        grammar: &Grammar,
        mut blamed: HashSet<NodeId>,
        warns: bool,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let found = grammar.review(input.drawn(), warns, budget)?;
        blamed.extend(found.faults.iter().flat_map(|fault| &fault.nodes));
        let (drawn, graph) = (input.drawn(), input.graph());
        if drawn.diagram().is_some_and(|diagram| diagram.allows_unreached(grammar)) {
            let starts = graph.edges().filter(|&edge| drawn.marks_start(edge));
            blamed.extend(starts.flat_map(|edge| graph.attached(edge)));
        }
        let is_new = |it: &&Rejection| it.nodes.first().is_none_or(|node| !blamed.contains(node));
        let worded = |rejection| Fault::of(rejection, grammar, input);
        let findings = |is_fault| {
            let all = input.findings().iter().filter(move |it| it.is_fault == is_fault);
            all.take(hrg_core::MOST_FAULTS).map(|finding| Fault::found(finding, input))
        };
        let is_shown = |fault: &Fault| !input.allows(&fault.name);
        let faults = findings(true).chain(found.faults.iter().map(worded));
        let warnings = findings(false).chain(found.warnings.iter().filter(is_new).map(worded));
        let faults: Vec<_> = faults.filter(is_shown).collect();
        let is_due = |it: &Fault| warns && is_shown(it) && !it.follows_from(&faults, input);
        Ok(Self { warnings: warnings.filter(is_due).collect(), faults })
    }
}
