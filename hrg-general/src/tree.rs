//! A derivation whose steps can be replaced in place.

use hrg_core::{Budget, Derivation, EdgeId, Limit, NodeId, RuleId, StepId};
use smallvec::SmallVec;

use super::productions::{ProductionId, Productions};
use super::template::{Part, Template};

/// The literal of a step that an edge or another step stands for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Seat {
    pub step: StepId,
    pub position: u8,
}

#[derive(Clone, Copy, Debug)]
struct Step {
    production: ProductionId,
    /// Where its nodes begin, and its parts.
    nodes: u32,
    parts: u32,
    seat: Option<Seat>,
}

/// An edge's index for a terminal, a step's for a nonterminal.
pub(super) type Value = u32;

#[derive(Debug, Default)]
pub(super) struct Tree {
    steps: Vec<Step>,
    nodes: Vec<NodeId>,
    parts: Vec<Value>,
    /// For each production, the steps that can be reused.
    free: Vec<Vec<StepId>>,
    pub root: Option<StepId>,
    edge_seats: Vec<Option<Seat>>,
    /// For each node, the step that makes it.
    makers: Vec<StepId>,
}

impl Tree {
    pub fn reset(&mut self, productions: &Productions, node_count: usize, edge_count: usize) {
        self.steps.clear();
        self.nodes.clear();
        self.parts.clear();
        self.free.iter_mut().for_each(Vec::clear);
        self.free.resize(productions.ids().len(), Vec::new());
        self.edge_seats.clear();
        self.edge_seats.resize(edge_count, None);
        self.makers.resize(node_count, StepId::new(0));
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.steps[..]) + size_of_val(&self.nodes[..]) + size_of_val(&self.parts[..])
    }

    #[inline]
    pub fn production(&self, step: StepId) -> ProductionId {
        self.steps[step.index()].production
    }

    /// Its nodes are the first of these.
    #[inline]
    pub fn nodes(&self, step: StepId) -> &[NodeId] {
        &self.nodes[self.steps[step.index()].nodes as usize..]
    }

    #[inline]
    pub fn part(&self, step: StepId, position: usize) -> Value {
        self.parts[self.steps[step.index()].parts as usize + position]
    }

    #[inline]
    pub fn seat(&self, step: StepId) -> Option<Seat> {
        self.steps[step.index()].seat
    }

    #[inline]
    pub fn edge_seat(&self, edge: EdgeId) -> Option<Seat> {
        self.edge_seats[edge.index()]
    }

    pub fn maker(&self, node: NodeId) -> StepId {
        self.makers[node.index()]
    }

    /// Puts an edge, or else a step, in a seat; in none, a step becomes the root.
    #[inline]
    pub fn put(&mut self, seat: Option<Seat>, value: Value, is_edge: bool) {
        match seat {
            Some(Seat { step, position }) => {
                self.parts[self.steps[step.index()].parts as usize + usize::from(position)] = value;
            }
            None => self.root = Some(StepId::new(value as usize)),
        }
        match is_edge {
            true => self.edge_seats[value as usize] = seat,
            false => self.steps[value as usize].seat = seat,
        }
    }

    #[inline]
    pub fn release(&mut self, step: StepId) {
        self.free[self.steps[step.index()].production.index()].push(step);
    }

    /// Puts a copy of a template in a seat, given the image of each node and edge of its form.
    /// Returns the copy's top.
    pub fn graft(
        &mut self,
        seat: Option<Seat>,
        template: &Template,
        (nodes, leaves): (&[NodeId], &[Value]),
        productions: &Productions,
    ) -> StepId {
        let steps = template.steps.iter().map(|step| self.allocate(step.production, productions));
        let steps: SmallVec<[StepId; 16]> = steps.collect();
        let value = |part| match part {
            Part::Edge(edge) => leaves[edge],
            Part::Step(step) => steps[step].index() as Value,
        };
        self.put(seat, value(template.top), false);
        for (&id, step) in steps.iter().zip(&template.steps) {
            let (rhs, first) =
                (&productions[step.production].rhs, self.steps[id.index()].nodes as usize);
            for (at, node) in step.nodes.iter().map(|node| nodes[node.index()]).enumerate() {
                self.nodes[first + at] = node;
                if at >= rhs.boundary {
                    self.makers[node.index()] = id;
                }
            }
            for ((&part, literal), position) in step.parts.iter().zip(&rhs.edges).zip(0..) {
                self.put(
                    Some(Seat { step: id, position }),
                    value(part),
                    productions.is_terminal(literal.symbol),
                );
            }
        }
        StepId::new(value(template.top) as usize)
    }

    #[inline]
    fn allocate(&mut self, production: ProductionId, productions: &Productions) -> StepId {
        self.free[production.index()].pop().unwrap_or_else(|| {
            let (nodes, parts, rhs) =
                (self.nodes.len(), self.parts.len(), &productions[production].rhs);
            self.steps.push(Step {
                production,
                nodes: nodes as u32,
                parts: parts as u32,
                seat: None,
            });
            self.nodes.resize(nodes + rhs.node_count, NodeId::new(0));
            self.parts.resize(parts + rhs.edges.len(), 0);
            StepId::new(self.steps.len() - 1)
        })
    }

    /// Writes the tree out. `settle` is called on each step first, from the top down, and returns
    /// the step that takes its place, which must apply a rule.
    pub fn finish(
        &mut self,
        productions: &Productions,
        budget: &mut Budget,
        mut settle: impl FnMut(&mut Self, StepId, &mut Budget) -> Result<StepId, Limit>,
    ) -> Result<Derivation, Limit> {
        let mut derivation = Derivation::default();
        derivation.reserve(self.steps.len());
        // Each step on the way down, with the next of its literals; and the finished children.
        let (mut path, mut done): (Vec<(StepId, usize)>, Vec<StepId>) = (Vec::new(), Vec::new());
        path.extend(
            self.root.map(|root| settle(self, root, budget)).transpose()?.map(|root| (root, 0)),
        );
        while let Some((step, from)) = path.pop() {
            let production = self.production(step);
            let rhs = &productions[production].rhs;
            let is_terminal = |at: &usize| productions.stands_for_edge(rhs.edges[*at].symbol);
            if let Some(at) = (from..rhs.edges.len()).find(|at| !is_terminal(at)) {
                let child = settle(self, StepId::new(self.part(step, at) as usize), budget)?;
                path.extend([(step, at + 1), (child, 0)]);
                continue;
            }
            let terminals = (0..rhs.edges.len()).filter(is_terminal);
            let first_child = done.len() + terminals.clone().count() - rhs.edges.len();
            let edge = |at: usize| match self.part(step, at) as usize {
                edge if productions.is_terminal(rhs.edges[at].symbol) => EdgeId::new(edge),
                wrapper => EdgeId::new(self.part(StepId::new(wrapper), 0) as usize),
            };
            let written = derivation.push(
                RuleId::new(production.index()),
                self.nodes(step)[..rhs.node_count].iter().copied(),
                terminals.map(edge),
                done.drain(first_child..),
            );
            done.push(written);
            budget.spend(4)?;
        }
        Ok(derivation)
    }
}
