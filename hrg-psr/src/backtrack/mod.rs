//! The naive and the assisted shift-reduce parser (sections 4 and 8 of the paper), which try every
//! move in turn. They are for study and for explaining conflicts: both take exponential time.

mod machine;

use hashbrown::HashSet;
use hrg_core::{Budget, Derivation, Limit};
use itertools::Itertools;
pub(crate) use machine::{Configuration, Machine, Nodes, Step, Successor};

use crate::generator::{Automaton, StateId};
use crate::psr::{Deriver, Pattern, Record, layouts};
use crate::trace::{Move, Tracer};
use hrg_core::shapes::Input;

pub(crate) struct Backtracker<'a> {
    machine: Machine<'a>,
    tracer: Option<Tracer<'a>>,
    /// The most literals that derive no edge which the stack may hold in this round.
    most_edgeless: usize,
    /// Whether that bound has cut the search short.
    was_cut: bool,
}

impl<'a> Backtracker<'a> {
    pub fn new(input: &'a Input<'a>, automaton: Option<&'a Automaton>) -> Self {
        let most_edgeless = if automaton.is_some() { 1 + input.graph.node_count() } else { 1 };
        Self { machine: Machine { input, automaton }, tracer: None, most_edgeless, was_cut: false }
    }

    pub fn trace(&mut self, is_wanted: bool) {
        let Machine { input, automaton } = self.machine;
        self.tracer =
            is_wanted.then(|| Tracer::new(input.grammar, input.graph, automaton.map(|a| &a.dcfa)));
    }

    pub fn into_trace(self) -> Vec<Move> {
        self.tracer.map(|tracer| tracer.moves).unwrap_or_default()
    }

    /// Searches in rounds, each with a higher bound, or in one if it is not to `persist`. The trace
    /// is that of the last round. `starts` has the patterns of the start nodes, if there is a dCFA.
    pub fn parse(
        &mut self,
        starts: Option<&[Vec<Pattern>]>,
        persist: bool,
        budget: &mut Budget,
    ) -> Result<Option<Derivation>, Limit> {
        let (input, none) = (self.machine.input, [Vec::new()]);
        let starts = starts.unwrap_or(&none);
        loop {
            self.was_cut = false;
            self.trace(self.tracer.is_some());
            for (state, patterns) in StateId::first(starts.len()).zip(starts) {
                let candidates = patterns.iter().map(|pattern| pattern.candidates(input));
                for nodes in candidates.multi_cartesian_product() {
                    budget.spend(1 + input.graph.edge_count())?;
                    if !nodes.iter().all_unique() {
                        continue;
                    }
                    self.tracer.iter_mut().for_each(|tracer| tracer.start(state, &nodes));
                    if let Some(steps) = self.search(self.machine.initial(state, &nodes), budget)? {
                        return Ok(Some(derivation(&steps, input)));
                    }
                }
            }
            if !(self.was_cut && persist) {
                return Ok(None);
            }
            self.most_edgeless += 1;
        }
    }

    /// The moves from a configuration to acceptance, depth first.
    pub fn search(
        &mut self,
        from: Configuration,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Step>>, Limit> {
        let machine = self.machine;
        if machine.accepts(&from) {
            return Ok(Some(Vec::new()));
        }
        let shown =
            |tracer: &Option<Tracer<'_>>| tracer.as_ref().map(|tracer| tracer.stack.clone());
        let mut seen = HashSet::<_>::from([from.clone()]);
        let (mut steps, mut bytes) = (Vec::new(), 0);
        let mut choices = vec![(machine.successors(from), shown(&self.tracer))];
        while let Some((successors, _)) = choices.last_mut() {
            let Some(attempt) = successors.next() else {
                choices.pop();
                steps.pop();
                if let (Some(tracer), Some((_, Some(stack)))) = (&mut self.tracer, choices.last()) {
                    tracer.stack.clone_from(stack);
                    tracer.note("back".to_owned());
                }
                continue;
            };
            budget.hold(bytes + self.tracer.as_ref().map_or(0, Record::memory))?;
            let Some(Successor { step, next, .. }) = attempt else {
                budget.spend(4 + machine.input.graph.node_count() / 64)?;
                continue;
            };
            budget.spend(machine.input.graph.edge_count() + next.memory() / 16)?;
            self.was_cut |= next.edgeless() > self.most_edgeless;
            if next.edgeless() > self.most_edgeless || !seen.insert(next.clone()) {
                continue;
            }
            bytes += 3 * next.memory();
            self.tracer.iter_mut().for_each(|tracer| step.tell(tracer, &next));
            steps.push(step);
            if machine.accepts(&next) {
                return Ok(Some(steps));
            }
            choices.push((machine.successors(next), shown(&self.tracer)));
        }
        Ok(None)
    }
}

impl Step {
    /// Tells of this move, which led to `next`.
    pub fn tell(&self, record: &mut impl Record, next: &Configuration) {
        match self {
            Self::Shift { edge, .. } => record.shift(*edge, next.top()),
            Self::Reduce { rule, nodes } => {
                record.reduce(*rule, nodes, (!next.is_final()).then(|| next.top()))
            }
        }
    }
}

pub(crate) fn derivation(steps: &[Step], input: &Input<'_>) -> Derivation {
    let layouts = layouts(input.grammar, None);
    let mut deriver = Deriver::new(input.grammar, &layouts);
    for step in steps {
        match step {
            Step::Shift { edge, .. } => deriver.push_edge(*edge),
            Step::Reduce { rule, nodes } => deriver.reduce(*rule, nodes, None),
        }
    }
    deriver.derivation
}
