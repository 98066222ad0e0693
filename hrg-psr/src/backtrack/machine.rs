//! The moves of the naive shift-reduce parser (Definition 4.4), and those of them that the dCFA
//! allows (Definition 8.1).

use hrg_core::{EdgeId, NodeId, Renaming, RuleId, SymbolId};
use itertools::Itertools;
use smallvec::SmallVec;

use crate::generator::{Action, Automaton, Item, Param, Pseudo, Seen, Source, StateId, Transition};
use crate::psr::Concrete;
use hrg_core::Bits;
use hrg_core::shapes::Input;

pub(crate) type Nodes = SmallVec<[NodeId; 6]>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Shift { edge: EdgeId, nodes: Nodes },
    Reduce { rule: RuleId, nodes: Nodes },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Entry {
    /// `None` at the bottom, where the nodes are the start nodes.
    symbol: Option<SymbolId>,
    nodes: Nodes,
    state: StateId,
    params: Nodes,
    is_edgeless: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Configuration {
    stack: Vec<Entry>,
    pub read_edges: Bits,
    read_nodes: Bits,
    /// Whether the root of the derivation is reduced.
    is_final: bool,
}

impl Configuration {
    pub fn top(&self) -> Concrete<'_> {
        let top = &self.stack[self.stack.len() - 1];
        (top.state, &top.params)
    }

    pub fn is_final(&self) -> bool {
        self.is_final
    }

    /// How many literals on the stack derive no edge. Only they can make it grow without end.
    pub fn edgeless(&self) -> usize {
        self.stack[1..].iter().filter(|entry| entry.is_edgeless).count()
    }

    pub fn memory(&self) -> usize {
        size_of::<Self>()
            + size_of_val(&self.stack[..])
            + self.read_edges.memory()
            + self.read_nodes.memory()
    }

    fn holds(&self, node: NodeId) -> bool {
        self.stack.iter().any(|entry| entry.nodes.contains(&node))
    }

    /// A node as the top state sees it.
    pub fn sees(&self, node: NodeId) -> Seen {
        match self.top().1.iter().position(|&param| param == node) {
            Some(at) => Seen::Param(Param::new(at)),
            None if self.holds(node) => Seen::Read,
            None => Seen::Unread,
        }
    }

    fn may_use(&self, node: NodeId) -> bool {
        !self.read_nodes.contains(node.index()) || self.holds(node)
    }
}

/// A move, the trigger that causes it if there is a dCFA, and where it leads.
pub(crate) struct Successor {
    pub step: Step,
    pub action: Option<Action>,
    pub next: Configuration,
}

#[derive(Clone, Copy)]
pub(crate) struct Machine<'a> {
    pub input: &'a Input<'a>,
    pub automaton: Option<&'a Automaton>,
}

impl<'a> Machine<'a> {
    pub fn initial(&self, state: StateId, nodes: &[NodeId]) -> Configuration {
        let graph = self.input.graph;
        let mut read_nodes = Bits::new(graph.node_count());
        nodes.iter().for_each(|node| _ = read_nodes.insert(node.index()));
        let bottom = Entry {
            symbol: None,
            nodes: nodes.into(),
            state,
            params: nodes.into(),
            is_edgeless: true,
        };
        Configuration {
            stack: vec![bottom],
            read_edges: Bits::new(graph.edge_count()),
            read_nodes,
            is_final: false,
        }
    }

    pub fn accepts(&self, now: &Configuration) -> bool {
        let graph = self.input.graph;
        now.is_final
            && now.read_edges.count() == graph.edge_count()
            && now.read_nodes.count() == graph.node_count()
    }

    /// Every move from a configuration, the shifts first. A guess of a rule's nodes that leads
    /// nowhere gives `None`, so that the caller can stop: there may be billions in a row.
    pub fn successors(self, now: Configuration) -> impl Iterator<Item = Option<Successor>> + 'a {
        let grammar = self.input.grammar;
        let triggers: Vec<(RuleId, Option<(usize, &Item)>)> = match self.automaton {
            _ if now.is_final => Vec::new(),
            Some(automaton) => {
                let items = automaton.dcfa[now.top().0].items.iter().enumerate();
                items
                    .filter(|(_, item)| item.next(grammar).is_none())
                    .map(|(at, item)| (item.rule, Some((at, item))))
                    .collect()
            }
            None => grammar.rules().map(|rule| (rule, None)).collect(),
        };
        let before = now.clone();
        let shifts = self.input.ways().filter_map(move |way| {
            let is_open = !before.is_final && !before.read_edges.contains(way.edge.index());
            (is_open && way.nodes.iter().all(|&node| before.may_use(node))).then_some(())?;
            let symbol = self.input.shapes[way.shape].symbol;
            // A copy takes time in proportion to the graph, so none is made for nothing.
            if let Some(automaton) = self.automaton {
                self.transition(automaton, &before, symbol, way.nodes)?;
            }
            let mut next = before.clone();
            next.read_edges.insert(way.edge.index());
            let transition = self.push(&mut next, symbol, way.nodes, false)?;
            Some(Successor {
                step: Step::Shift { edge: way.edge, nodes: way.nodes.into() },
                action: transition.map(Action::Shift),
                next,
            })
        });
        shifts.map(Some).chain(triggers.into_iter().flat_map(move |(rule, item)| {
            let now = now.clone();
            self.matches(&now, rule, item.map(|(_, item)| item)).flat_map(move |nodes| {
                // With no dCFA, a start rule may be the root or not.
                let is_start = grammar[rule].lhs().symbol == grammar.start();
                let roles = [true, false].into_iter().filter(|&is_root| {
                    item.map_or(is_start || !is_root, |(_, item)| item.is_root == is_root)
                });
                let reduced = roles.map(|is_root| self.reduce(&now, rule, &nodes, is_root));
                let step = Step::Reduce { rule, nodes: nodes.clone() };
                reduced
                    .map(|next| {
                        let action = item.map(|(at, _)| Action::Reduce(at));
                        next.map(|next| Successor { step: step.clone(), action, next })
                    })
                    .collect_vec()
            })
        }))
    }

    /// The images of a rule's nodes, distinct or not, that make its right-hand side the top of the stack.
    fn matches(
        &self,
        now: &Configuration,
        id: RuleId,
        item: Option<&Item>,
    ) -> impl Iterator<Item = Nodes> + use<> {
        let rule = &self.input.grammar[id];
        let mut renaming = Renaming::undefined(rule.nodes().len());
        let top = &now.stack[now.stack.len().saturating_sub(rule.rhs().len())..];
        let mut fits = top.len() == rule.rhs().len();
        for (literal, entry) in rule.rhs().iter().zip(top) {
            let mut pairs = literal.nodes.iter().zip(&entry.nodes);
            fits = fits
                && entry.symbol == Some(literal.symbol)
                && pairs.all(|(&at, &node)| renaming.bind(at, node));
        }
        let choices = rule.nodes().map(|at| {
            let is_seen =
                |&node: &NodeId| item.is_none_or(|item| item.nodes[at.index()] == now.sees(node));
            match (renaming.get(at), item.and_then(|item| item.nodes[at.index()].param())) {
                (Some(node), _) => Some(node).into_iter().filter(is_seen).collect_vec(),
                (None, Some(param)) => vec![now.top().1[param.index()]],
                (None, None) => self
                    .input
                    .graph
                    .nodes()
                    .filter(|&node| now.may_use(node))
                    .filter(is_seen)
                    .collect(),
            }
        });
        let choices = fits.then(|| choices.collect_vec().into_iter().multi_cartesian_product());
        choices.into_iter().flatten().map(Nodes::from)
    }

    fn reduce(
        &self,
        now: &Configuration,
        id: RuleId,
        nodes: &[NodeId],
        is_root: bool,
    ) -> Option<Configuration> {
        nodes.iter().all_unique().then_some(())?;
        let rule = &self.input.grammar[id];
        let (attached, inner) = nodes.split_at(rule.lhs().nodes.len());
        let mut next = now.clone();
        let popped = next.stack.split_off(now.stack.len() - rule.rhs().len());
        nodes.iter().for_each(|node| _ = next.read_nodes.insert(node.index()));
        if is_root {
            next.is_final = true;
            return (next.stack.len() == 1).then_some(next);
        }
        inner.iter().all(|&node| !next.holds(node)).then_some(())?;
        self.push(
            &mut next,
            rule.lhs().symbol,
            attached,
            popped.iter().all(|entry| entry.is_edgeless),
        )?;
        Some(next)
    }

    /// Pushes a literal, unless there is a dCFA and it has no transition for it, which is returned.
    fn push(
        &self,
        now: &mut Configuration,
        symbol: SymbolId,
        nodes: &[NodeId],
        is_edgeless: bool,
    ) -> Option<Option<usize>> {
        let mut entry = Entry {
            symbol: Some(symbol),
            nodes: nodes.into(),
            state: now.top().0,
            params: Nodes::new(),
            is_edgeless,
        };
        let mut taken = None;
        if let Some(automaton) = self.automaton {
            let (at, transition) = self.transition(automaton, now, symbol, nodes)?;
            let params = now.top().1;
            let node = |source: &Source| match *source {
                Source::Param(param) => params[param.index()],
                Source::Position(position) => nodes[usize::from(position)],
            };
            (entry.state, entry.params, taken) =
                (transition.target, transition.sources.iter().map(node).collect(), Some(at));
        }
        nodes.iter().for_each(|node| _ = now.read_nodes.insert(node.index()));
        now.stack.push(entry);
        Some(taken)
    }

    /// The transition of the top state on a literal, with its index.
    fn transition(
        &self,
        automaton: &'a Automaton,
        now: &Configuration,
        symbol: SymbolId,
        nodes: &[NodeId],
    ) -> Option<(usize, &'a Transition)> {
        let mut transitions = automaton.dcfa[now.top().0].transitions.iter().enumerate();
        transitions
            .find(|(_, transition)| self.is_instance(now, &transition.literal, symbol, nodes))
    }

    /// Whether the top state sees a literal as `pseudo`.
    pub fn is_instance(
        &self,
        now: &Configuration,
        pseudo: &Pseudo,
        symbol: SymbolId,
        nodes: &[NodeId],
    ) -> bool {
        let shape = &self.input.shapes[pseudo.shape];
        let first = |node| nodes.iter().position(|other| other == node).unwrap_or_default() as u8;
        shape.symbol == symbol
            && nodes.iter().map(first).eq(shape.pattern.iter().copied())
            && nodes.iter().map(|&node| now.sees(node)).eq(pseudo.nodes.iter().copied())
    }
}
