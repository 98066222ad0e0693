//! Writes a layout as a derivation by the whole grammar.
//!
//! Which tentacles a step is handed depends on the steps above it, so its rule is chosen on the way
//! down: among those of its parent's literal, by its form or its role.

use std::collections::VecDeque;

use hrg_core::{Derivation, FlowRole, Grammar, NodeId, RuleId, Skeleton, StepId, SymbolId};
use smallvec::{SmallVec, smallvec};

use super::layout::{Item, Layout};
use super::units::{Link, UnitId, Units, arrow};

#[derive(Clone, Copy)]
enum Task {
    /// An item, and the rest of its sequence.
    From(Item),
    Only(Item),
    /// A step of the skeleton's derivation.
    Copy(StepId),
}

/// A step whose children are not numbered yet.
struct Draft {
    rule: RuleId,
    /// The skeleton's step, which has its edges.
    source: Option<StepId>,
}

struct Emitter<'a> {
    derivation: &'a Derivation,
    skeleton: &'a Skeleton,
    whole: &'a Grammar,
    units: &'a Units,
    layout: &'a Layout,
    /// The nodes of the step at hand, and the tasks for its children.
    nodes: SmallVec<[NodeId; 8]>,
    below: SmallVec<[Task; 4]>,
}

/// `None` if the grammar lacks a rule for some step.
pub(super) fn emit(
    derivation: &Derivation,
    skeleton: &Skeleton,
    whole: &Grammar,
    units: &Units,
    layout: &Layout,
) -> Option<Derivation> {
    let (nodes, below) = Default::default();
    let mut emitter = Emitter { derivation, skeleton, whole, units, layout, nodes, below };
    let (mut drafts, mut nodes) = (Vec::new(), Vec::new());
    // Each task waits with its symbol, and its nodes wait beside it.
    let mut tasks = VecDeque::from([(whole.start(), Task::Copy(units[Units::root()].top))]);
    let mut handed = VecDeque::new();
    while let Some((symbol, task)) = tasks.pop_front() {
        emitter.nodes.clear();
        emitter.nodes.extend(handed.drain(..whole[symbol].arity()));
        let draft = emitter.draft(symbol, task)?;
        let rule = &whole[draft.rule];
        (rule.nodes().len() == emitter.nodes.len()).then_some(())?;
        for (literal, task) in rule.nonterminals().zip(emitter.below.drain(..)) {
            tasks.push_back((literal.symbol, task));
            handed.extend(literal.nodes.iter().map(|node| emitter.nodes[node.index()]));
        }
        nodes.extend_from_slice(&emitter.nodes);
        drafts.push(draft);
    }

    // Backwards, each step comes after its children, and those are the next that have no parent.
    let (mut done, mut orphans) = (Derivation::default(), 0);
    done.reserve(drafts.len() / 2);
    for Draft { rule: id, source } in drafts.into_iter().rev() {
        let rule = &whole[id];
        let (first, own) = (orphans, nodes.len() - rule.nodes().len());
        orphans += rule.nonterminals().len();
        let edges =
            source.into_iter().flat_map(|it| derivation.step(it, &skeleton.grammar).edges());
        done.push(id, nodes.drain(own..), edges, (first..orphans).rev().map(StepId::new));
    }
    Some(done)
}

impl Emitter<'_> {
    fn draft(&mut self, symbol: SymbolId, task: Task) -> Option<Draft> {
        let (role, below) = match task {
            Task::Copy(step) => return self.copy(symbol, step),
            Task::From(item) => match self.layout.next(item) {
                Some(next) => {
                    self.nodes.push(self.units[next].node);
                    (FlowRole::Sequence, smallvec![Task::Only(item), self.enter(next)])
                }
                None => return self.draft(symbol, Task::Only(item)),
            },
            Task::Only(Item { unit, is_loop: false }) => {
                return self.copy(symbol, self.units[unit].top);
            }
            Task::Only(item) => {
                (FlowRole::Loop, smallvec![Task::From(Item { is_loop: false, ..item })])
            }
        };
        self.below = below;
        let rule =
            *self.whole[symbol].rules().iter().find(|&&it| self.whole[it].role() == Some(role))?;
        Some(Draft { rule, source: None })
    }

    fn enter(&self, unit: UnitId) -> Task {
        Task::From(self.layout.entry(unit))
    }

    fn copy(&mut self, symbol: SymbolId, id: StepId) -> Option<Draft> {
        let (grammar, whole) = (&self.skeleton.grammar, self.whole);
        let step = self.derivation.step(id, grammar);
        let own = &grammar[step.rule()];
        if let Some(link) = arrow(step, self.skeleton) {
            let rule =
                self.exit(symbol, self.skeleton.symbols[own.rhs()[0].symbol.index()], link)?;
            return Some(Draft { rule, source: Some(id) });
        }
        self.nodes.extend(step.nodes().skip(own.lhs().nodes.len()));
        for (literal, child) in own.nonterminals().zip(step.children()) {
            let unit = literal.nodes.first().and_then(|&node| self.units.of(step.node(node)));
            let unit = unit.filter(|&it| self.units[it].top == child);
            self.below.push(unit.map_or(Task::Copy(child), |it| self.enter(it)));
        }
        let rule = *whole[symbol].rules().iter().find(|&&it| whole[it].form() == own.form())?;
        Some(Draft { rule, source: Some(id) })
    }

    /// The first of the exits, in the order of their roles, that leads where the arrow does.
    fn exit(&mut self, symbol: SymbolId, terminal: SymbolId, link: Link) -> Option<RuleId> {
        let arm = self.units.of(link.head).filter(|&it| self.layout.arm(it) == link.edge);
        let is_known = self.nodes.contains(&link.head);
        let fitting = self.whole[symbol].rules().iter().filter_map(|&id| {
            let (rule, role) = (&self.whole[id], self.whole[id].role()?);
            let literal = rule.rhs().first().filter(|it| it.symbol == terminal)?;
            let fits = match role {
                FlowRole::Next => arm.is_some(),
                FlowRole::Jump => !is_known,
                _ => self.nodes.get(literal.nodes[1].index()) == Some(&link.head),
            };
            fits.then_some((role, id))
        });
        let (_, rule) = fitting.min()?;
        self.nodes.extend((!is_known).then_some(link.head));
        self.below.extend(arm.map(|it| self.enter(it)));
        Some(rule)
    }
}
