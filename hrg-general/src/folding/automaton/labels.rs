//! Labels: the sets of facts that the edges of forms carry.

use hashbrown::HashMap;
use itertools::Itertools;

use super::account::{Account, Receipt};
use crate::folding::logic::{Fact, Literal, Prover, Tentacle, Term};
use hrg_core::colours;

/// Labels are ordered by a hash of their facts, so that no result depends on earlier parses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LabelId {
    colour: u32,
    index: u32,
}

impl LabelId {
    pub fn colour(self) -> u64 {
        self.colour.into()
    }
}

/// Each label once. Its facts are on the nodes 0, 1, …
#[derive(Debug, Default)]
pub struct Labels {
    facts: Vec<Vec<Fact>>,
    /// Only the labels of input edges have any.
    tentacles: Vec<Vec<Tentacle>>,
    known: HashMap<Vec<Fact>, LabelId>,
    /// The label for all the facts that a set of edges has, if any of them may be kept.
    distilled: HashMap<Vec<Fact>, (Option<LabelId>, Receipt)>,
}

impl std::ops::Index<LabelId> for Labels {
    type Output = [Fact];
    fn index(&self, label: LabelId) -> &[Fact] {
        &self.facts[label.index as usize]
    }
}

impl Labels {
    /// The label of an input edge that can be read in these ways.
    pub fn of_input(&mut self, ways: impl Iterator<Item = Literal> + Clone) -> LabelId {
        let label = self.intern(ways.clone().map_into().collect());
        self.tentacles[label.index as usize] =
            ways.flat_map(Literal::attachments).unique().collect();
        label
    }

    pub fn tentacles(&self, label: LabelId) -> &[Tentacle] {
        &self.tentacles[label.index as usize]
    }

    fn intern(&mut self, facts: Vec<Fact>) -> LabelId {
        *self.known.entry(facts).or_insert_with_key(|facts| {
            self.facts.push(facts.clone());
            self.tentacles.push(Vec::new());
            LabelId { colour: colours::colour(facts) as u32, index: self.facts.len() as u32 - 1 }
        })
    }

    /// The label and the nodes of an edge that has the essential ones of these facts.
    pub fn distil(
        &mut self,
        facts: &[Fact],
        prover: &mut Prover,
        account: &mut Account,
    ) -> Option<(LabelId, Vec<u8>)> {
        let nodes = facts.first()?.nodes().iter().collect_vec();
        let local = |node: usize| nodes.partition_point(|&other| other < node);
        let as_edge = |fact: &Fact| {
            let shape = colours::colour(fact.on(|_| 0));
            let nodes = fact.terms().filter_map(Term::as_node).map(|node| local(node) as u8);
            (shape, nodes.collect_vec())
        };
        let order = colours::canonical_order(
            smallvec::smallvec![0; nodes.len()],
            &facts.iter().map(as_edge).collect_vec(),
        );
        let places = colours::inverse(&order);
        let facts = facts.iter().map(|fact| fact.on(|node| places[local(node)].into()));
        let facts = facts.sorted_unstable().dedup().collect_vec();
        let known = self.distilled.get(&facts).copied().inspect(|known| account.charge(known.1));
        let (label, _) = known.unwrap_or_else(|| {
            account.begin(prover.work());
            let essential = Some(prover.essential(&facts)).filter(|facts| !facts.is_empty());
            let found = (essential.map(|it| self.intern(it)), account.end(prover.work(), 0, 0));
            *self.distilled.entry(facts).or_insert(found)
        });
        Some((label?, order.iter().map(|&at| nodes[usize::from(at)] as u8).collect()))
    }
}
