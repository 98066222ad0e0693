//! A tree automaton over the pieces of a graph, built as far as the input needs it.
//!
//! A piece's state is a form in which nothing more can be folded. Joining pieces that have been
//! joined in the same way before is one look-up.

mod access;
mod account;
mod fold;
mod form;
mod join;
mod labels;
mod memo;
#[cfg(test)]
mod tests;

use std::ops::Index;

use hashbrown::HashMap;
use hrg_core::{Grammar, NodeId, SymbolId, colours, id};
use itertools::Itertools;

use super::distinct;
use super::logic::{
    Exhausted, LARGEST_FORM, Literal, MOST_TENTACLES, Rules, Set, Template, Tentacle, Term,
};
pub use access::Access;
use account::Receipt;
pub use fold::FoldId;
use fold::{Fold, Folder, Outcome};
use form::{Canonical, Edge, Form};
pub use join::Join;
use labels::Labels;
use memo::{Answers, Context, Memo, noting};

id! {
    pub StateId(u32)
}

id! {
    pub TransitionId(u32)
}

/// About what it takes to put a form together and in order, and to keep it.
const WORK_A_FORM: usize = 200;
const BYTES_A_FORM: usize = 600;
/// The work for narrowing a knot down.
const WORK_A_CORE: usize = 50_000;

#[derive(Debug)]
pub struct State {
    pub form: Form,
    /// Whether no member has such a piece.
    pub is_knot: bool,
    /// What the input edges of its form have at its open nodes.
    pub tentacles: Vec<Tentacle>,
    /// Orders states in a way that does not depend on when they were found.
    pub colour: u64,
}

impl State {
    fn new(form: Form, is_knot: bool, labels: &Labels) -> Self {
        let tentacles = form.open_tentacles(labels).collect();
        let edges = form.edges.iter().map(|edge| (edge.label.colour(), &edge.nodes));
        Self { colour: colours::colour(edges.collect_vec()), form, is_knot, tentacles }
    }
}

/// What becomes of the edges of a form, or of several forms side by side.
#[derive(Clone, Debug)]
pub struct Transition {
    pub target: StateId,
    /// The former number of each open node.
    pub open: Vec<u8>,
    /// The folds in order, each with its parts. The edge that one makes gets the next number.
    pub folds: Vec<(FoldId, Vec<u8>)>,
    /// The number of each edge of the target.
    pub edges: Vec<u8>,
    /// Of a join, by its numbers: the tentacles at open nodes whose edges it folds, and those
    /// outside it that stood in the way of a fold.
    pub spent: Vec<Tentacle>,
    pub wanted: Vec<Tentacle>,
}

/// Whether the input has more of a tentacle, on edges that are not folded, than a join has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Question {
    pub tentacle: Tentacle,
    pub inside: u32,
}

impl Transition {
    /// This transition as it looks from a larger form, in which the fold `first` comes before it.
    /// `open` and `edges` are the numbers that its own nodes and edges have there, and the edge
    /// that its own first fold makes gets the number `count`.
    fn after(
        &self,
        first: Option<(FoldId, Vec<u8>)>,
        open: &[u8],
        edges: &[u8],
        count: u8,
    ) -> Self {
        let edge = |&at: &u8| {
            edges.get(usize::from(at)).copied().unwrap_or_else(|| count + at - edges.len() as u8)
        };
        let folds = self.folds.iter().map(|(id, parts)| (*id, parts.iter().map(edge).collect()));
        Self {
            target: self.target,
            open: self.open.iter().map(|&at| open[usize::from(at)]).collect(),
            folds: first.into_iter().chain(folds).collect(),
            edges: self.edges.iter().map(edge).collect(),
            spent: Vec::new(),
            wanted: Vec::new(),
        }
    }
}

#[derive(Debug)]
pub struct Automaton {
    pub folder: Folder,
    states: Vec<State>,
    transitions: Vec<Transition>,
    /// For each canonical form that has turned up, the way to its state.
    reduced: Memo<Form, Tentacle, (Transition, Receipt)>,
    joined: Memo<Join, Question, (Option<TransitionId>, Receipt)>,
    by_form: HashMap<Form, StateId>,
    /// The states of single edges, by their literal and whether they are undirected.
    singles: HashMap<(Literal, bool), StateId>,
    accepting: HashMap<StateId, (Option<bool>, Receipt)>,
}

impl Index<StateId> for Automaton {
    type Output = State;
    fn index(&self, id: StateId) -> &State {
        &self.states[id.index()]
    }
}

impl Index<TransitionId> for Automaton {
    type Output = Transition;
    fn index(&self, id: TransitionId) -> &Transition {
        &self.transitions[id.index()]
    }
}

impl Index<FoldId> for Automaton {
    type Output = Fold;
    fn index(&self, id: FoldId) -> &Fold {
        &self.folder.folds[id.index()]
    }
}

impl Automaton {
    /// For graphs with no other terminals than these. `None` if the rules are not of a kind for it.
    pub fn new(grammar: &Grammar, terminals: &[SymbolId]) -> Option<Self> {
        Self::with_ceiling(grammar, terminals, usize::MAX)
    }

    /// One that proves nothing more once it has done this much work. What it then leaves unfolded it
    /// remembers, so it is good for one graph only.
    pub fn with_ceiling(grammar: &Grammar, terminals: &[SymbolId], work: usize) -> Option<Self> {
        let folder = Folder::new(Rules::new(grammar, terminals)?, work);
        let (states, transitions, reduced, joined, by_form, singles, accepting) =
            Default::default();
        Some(Self { folder, states, transitions, reduced, joined, by_form, singles, accepting })
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    pub fn rules(&self) -> &Rules {
        &self.folder.prover.rules
    }

    /// From now on it counts work and memory as if it remembered nothing.
    pub fn open_account(&mut self) {
        self.folder.account.open(self.folder.prover.work());
    }

    /// The work on its account, in attempts to match a literal or the time of as many.
    #[inline]
    pub fn work(&self) -> usize {
        self.folder.account.work(self.folder.prover.work())
    }

    /// The bytes on its account.
    pub fn memory(&self) -> usize {
        self.folder.account.bytes
    }

    /// The work that it has really done, on all accounts.
    pub fn work_ever_done(&self) -> usize {
        self.folder.prover.work() + WORK_A_FORM * (self.reduced.len() + self.joined.len())
    }

    /// The state of one edge, whose distinct nodes are all open. `None` if it has too many.
    #[inline]
    pub fn single(
        &mut self,
        terminal: SymbolId,
        nodes: &[NodeId],
        is_line: bool,
    ) -> Option<StateId> {
        (nodes.len() <= MOST_TENTACLES).then_some(())?;
        let ends = distinct(nodes);
        let terms = nodes.iter().flat_map(|node| ends.iter().position(|end| end == node));
        let literal = Literal::new(terminal, terms.map(Term::node));
        Some(*self.singles.entry((literal, is_line)).or_insert_with(|| {
            let other_way = Literal::new(terminal, literal.terms().iter().rev().copied());
            let ways = [literal].into_iter().chain(is_line.then_some(other_way));
            let (label, nodes) = (self.folder.labels.of_input(ways), ends.len() as u8);
            let edges = vec![Edge { label, nodes: (0..nodes).collect() }];
            self.states.push(State::new(
                Form { open: nodes, nodes, edges },
                false,
                &self.folder.labels,
            ));
            StateId::new(self.states.len() - 1)
        }))
    }

    /// Whether this is the state of one input edge, which may be a decoration.
    pub fn is_decoration(&self, state: StateId) -> bool {
        matches!(&self[state].form.edges[..], [edge] if self.folder.is_decoration(edge.label))
    }

    /// The derivation of a state with no open node, over the edges of its form.
    pub fn derivation(&mut self, state: StateId) -> Result<Option<Template>, Exhausted> {
        let subject = self[state].form.subject(&self.folder.labels);
        self.folder.prover.derivation(&subject)
    }

    /// Whether there is such a derivation, unless that is too hard to tell.
    pub fn is_accepting(&mut self, state: StateId) -> Option<bool> {
        if let Some(&(known, receipt)) = self.accepting.get(&state) {
            self.folder.account.charge(receipt);
            return known;
        }
        self.folder.begin();
        let verdict = self.derivation(state).ok().map(|root| root.is_some());
        self.accepting.insert(state, (verdict, self.folder.end(0, 0)));
        verdict
    }

    /// Edges of a knot that are in no member either, and of which none is soon shown to be needless.
    pub fn core_of(&mut self, knot: StateId) -> Set {
        let prover = &mut self.folder.prover;
        let (ceiling, lower) = (prover.ceiling, prover.work() + WORK_A_CORE);
        prover.ceiling = lower;
        let form = &self.states[knot.index()].form;
        let spare = |core: Set, edge: usize| {
            let fewer = core - Set::of(edge);
            if !fewer.is_empty() && self.folder.is_knot(&form.window(fewer).form) {
                fewer
            } else {
                core
            }
        };
        let core = form.all_edges().iter().fold(form.all_edges(), spare);
        self.folder.prover.ceiling = ceiling;
        core
    }

    #[cold]
    fn join_anew(&mut self, join: &Join, ask: &dyn Fn(Question) -> bool) -> Option<TransitionId> {
        self.folder.begin();
        let mut answers = Answers::new();
        let id = self.glue(join).map(|(form, former)| {
            let Canonical { form, nodes, edges } = form.canonical();
            let open =
                nodes[..form.open.into()].iter().map(|&at| former[usize::from(at)]).collect_vec();
            let mut spent = self.open_tentacles(&form, &open);
            let mut ask = noting(&mut answers, ask);
            let reduced = self.reduce(form, &mut |tentacle| {
                let tentacle = tentacle.on(&open);
                let inside = spent.iter().filter(|&&own| own == tentacle).count() as u32;
                ask(Question { tentacle, inside })
            });
            drop(ask);
            let transition = reduced.after(None, &open, &edges, edges.len() as u8);
            for kept in self.open_tentacles(&self[transition.target].form, &transition.open) {
                spent.iter().position(|&own| own == kept).map(|at| spent.swap_remove(at));
            }
            let wanted = answers.iter().filter(|(_, is_there)| *is_there);
            let wanted = wanted.map(|(question, _)| question.tentacle);
            let wanted = wanted.filter(|it| self.rules().decorations.contains(&it.kind)).collect();
            self.transitions.push(Transition { spent, wanted, ..transition });
            TransitionId::new(self.transitions.len() - 1)
        });
        let receipt = self.folder.end(WORK_A_FORM, BYTES_A_FORM);
        self.joined.insert(join.clone(), answers, (id, receipt));
        id
    }

    /// What the input edges of a form have at its open nodes, which have these numbers.
    fn open_tentacles(&self, form: &Form, open: &[u8]) -> Vec<Tentacle> {
        form.open_tentacles(&self.folder.labels).map(|tentacle| tentacle.on(open)).collect()
    }

    /// The forms of a join as one, with the join's numbers for its open nodes.
    fn glue(&self, join: &Join) -> Option<(Form, Vec<u8>)> {
        let piece = |(state, nodes): (StateId, [u8; 16])| {
            (&self[state].form, nodes[..self[state].form.open.into()].to_vec())
        };
        let (pieces, closed) = (join.pieces().map(piece).collect_vec(), join.closed);
        let shared = pieces.iter().flat_map(|(_, nodes)| nodes).copied().unique();
        let mut order = shared.sorted_by_key(|&node| closed.has(node.into())).collect_vec();
        let inner: usize = pieces.iter().map(|(form, _)| usize::from(form.nodes - form.open)).sum();
        let edges: usize = pieces.iter().map(|(form, _)| form.edges.len()).sum();
        (edges.max(order.len() + inner) <= LARGEST_FORM).then_some(())?;
        let places = colours::inverse(&order);
        let open = order.len() as u8 - closed.len() as u8;
        let mut whole = Form { open, nodes: order.len() as u8, edges: Vec::new() };
        for (form, nodes) in pieces {
            let node = |&node: &u8| match nodes.get(usize::from(node)) {
                Some(&number) => places[usize::from(number)],
                None => whole.nodes + node - form.open,
            };
            let edge = |edge: &Edge| Edge { nodes: edge.nodes.iter().map(node).collect(), ..*edge };
            let edges = form.edges.iter().map(edge).collect_vec();
            whole.edges.extend(edges);
            whole.nodes += form.nodes - form.open;
        }
        order.truncate(open.into());
        Some((whole, order))
    }

    /// Folds a canonical form for as long as that is safe. Each call is for a smaller form.
    fn reduce(&mut self, form: Form, context: Context<'_>) -> Transition {
        if let Some((known, receipt)) = self.reduced.get(&form, &mut *context) {
            self.folder.account.charge(*receipt);
            return known.clone();
        }
        self.folder.begin();
        let mut answers = Answers::new();
        let transition = self.reduce_anew(&form, &mut noting(&mut answers, context));
        let receipt = self.folder.end(WORK_A_FORM, BYTES_A_FORM);
        self.reduced.insert(form, answers, (transition.clone(), receipt));
        transition
    }

    fn reduce_anew(&mut self, form: &Form, context: Context<'_>) -> Transition {
        let (count, outcome) = (form.edges.len() as u8, self.folder.find(form, context));
        if let Outcome::Folds { fold, parts, edge } = outcome {
            let first = (fold, parts.clone());
            let parts: Set = parts.into_iter().map(usize::from).collect();
            let left = (Set::below(count.into()) - parts).iter().map(|at| at as u8);
            let numbers = left.chain([count]).collect_vec();
            let Canonical { form, nodes, edges } = form.folded(parts, edge).canonical();
            let edges = edges.iter().map(|&at| numbers[usize::from(at)]).collect_vec();
            let rest = self.reduce(form, &mut |tentacle| context(tentacle.on(&nodes)));
            return rest.after(Some(first), &nodes, &edges, count + 1);
        }
        let target = *self.by_form.entry(form.clone()).or_insert_with(|| {
            self.states.push(State::new(
                form.clone(),
                matches!(outcome, Outcome::IsKnot),
                &self.folder.labels,
            ));
            StateId::new(self.states.len() - 1)
        });
        let (open, edges) = ((0..form.open).collect(), (0..count).collect());
        let (folds, spent, wanted) = Default::default();
        Transition { target, open, folds, edges, spent, wanted }
    }
}
