//! The heaviest derivations, one at a time, by Algorithm 3 of Huang and Chiang, *Better k-best
//! Parsing* (2005).
//!
//! Cycles do it no harm: to find a vertex's next derivation it looks only at the successors of the
//! last one's parts, and where such a part is the vertex itself, that successor is known.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use hashbrown::HashMap;
use hrg_core::{Budget, Derivation, Grammar, Limit};

use super::packed::{Component, Forest, VertexId};
use super::semiring::ROUNDING;
use super::unfold::Ranked;

/// A derivation with its weight.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Weighted {
    /// The natural logarithm of the product of its steps' weights.
    pub log_weight: f64,
    /// The derivation.
    pub derivation: Derivation,
}

impl Weighted {
    /// Weighs a derivation.
    pub fn new(derivation: Derivation, grammar: &Grammar) -> Self {
        let rules = derivation.steps().map(|step| derivation.step(step, grammar).rule());
        Self { log_weight: rules.map(|rule| grammar[rule].weight().ln()).sum(), derivation }
    }
}

/// The derivations of a [`Forest`], heaviest first. After a limit is reached there are no more.
pub struct Best<'a> {
    forest: &'a Forest,
    grammar: &'a Grammar,
    budget: &'a mut Budget,
    /// Each vertex's heaviest derivation: its logarithm, and its family's position.
    firsts: Vec<(f64, u32)>,
    /// The further ones, of the vertices that were asked for them.
    queues: HashMap<VertexId, Queue>,
    /// The bytes in those.
    queued: usize,
    next: Option<u32>,
}

/// A derivation of a vertex: a family, and which derivation of each part.
#[derive(Clone, Copy)]
struct Candidate {
    log_weight: f64,
    family: u32,
    ranks: [u32; 2],
}

struct Queue {
    found: Vec<Candidate>,
    candidates: BinaryHeap<Candidate>,
    is_exhausted: bool,
}

impl Forest {
    /// Its derivations, heaviest first, or `None` if a cycle of rules makes them ever heavier.
    pub fn best<'a>(
        &'a self,
        grammar: &'a Grammar,
        budget: &'a mut Budget,
    ) -> Result<Option<Best<'a>>, Limit> {
        budget.hold(self.memory() + self.len() * size_of::<(f64, u32)>())?;
        let mut firsts = vec![(f64::NEG_INFINITY, 0); self.len()];
        for component in self.components() {
            if !self.relax(&component, grammar, &mut firsts, budget)? {
                return Ok(None);
            }
        }
        let queues = HashMap::new();
        Ok(Some(Best { forest: self, grammar, budget, firsts, queues, queued: 0, next: Some(0) }))
    }

    /// Finds the heaviest derivations in a component as Bellman and Ford do, if there are any.
    fn relax(
        &self,
        component: &Component,
        grammar: &Grammar,
        firsts: &mut [(f64, u32)],
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let is_cycle = matches!(component, Component::Cycle(_));
        for _ in 0..=component.range().len() {
            let mut has_gained = false;
            for vertex in component.range().map(VertexId::new) {
                let families = self.families(vertex);
                budget.spend(1 + families.len())?;
                if families.is_empty() {
                    let weight = self.opened(vertex).map_or(1.0, |rule| grammar[rule].weight());
                    firsts[vertex.index()].0 = weight.ln();
                }
                for (at, [item, part]) in (0..).zip(families) {
                    let weight = firsts[item.index()].0 + firsts[part.index()].0;
                    // Rounding must not make it pay to go round a cycle of weight 1.
                    let noise = || ROUNDING + weight.abs() * 16.0 * f64::EPSILON;
                    if weight == f64::INFINITY {
                        return Ok(false);
                    } else if weight - if is_cycle { noise() } else { 0.0 }
                        > firsts[vertex.index()].0
                    {
                        (firsts[vertex.index()], has_gained) = ((weight, at), true);
                    }
                }
            }
            if !(is_cycle && has_gained) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Best<'_> {
    /// A derivation that has been found.
    fn get(&self, Ranked { vertex, rank }: Ranked) -> Option<Candidate> {
        let (log_weight, family) = self.firsts[vertex.index()];
        match rank {
            0 => Some(Candidate { log_weight, family, ranks: [0, 0] }),
            _ => self.queues.get(&vertex)?.found.get(rank as usize).copied(),
        }
    }

    fn parts(&self, vertex: VertexId, family: u32, ranks: [u32; 2]) -> [Ranked; 2] {
        let family = self.forest.families(vertex)[family as usize];
        [0, 1].map(|at| Ranked { vertex: family[at], rank: ranks[at] })
    }

    fn candidate(&self, vertex: VertexId, family: u32, ranks: [u32; 2]) -> Option<Candidate> {
        let [item, part] = self.parts(vertex, family, ranks).map(|part| self.get(part));
        Some(Candidate { log_weight: item?.log_weight + part?.log_weight, family, ranks })
    }

    /// Whether it is yet to be found out if there is such a derivation.
    fn is_open(&self, wanted: Ranked) -> bool {
        self.get(wanted).is_none()
            && !self.forest.families(wanted.vertex).is_empty()
            && self.queues.get(&wanted.vertex).is_none_or(|queue| !queue.is_exhausted)
    }

    /// Finds a derivation whose predecessor is found, if there is one.
    fn seek(&mut self, wanted: Ranked) -> Result<(), Limit> {
        let mut pending = Vec::from_iter(self.is_open(wanted).then_some(wanted));
        while let Some(&Ranked { vertex, rank }) = pending.last() {
            let last = self.get(Ranked { vertex, rank: rank - 1 }).expect("ranks come in order");
            // Each pair of ranks is the successor of just one other.
            let [a, b] = last.ranks;
            let successors =
                [Some([a, b + 1]), (b == 0).then_some([a + 1, b])].into_iter().flatten();
            let mut parts = successors.clone().flat_map(|to| self.parts(vertex, last.family, to));
            if let Some(part) = parts.find(|&part| self.is_open(part)) {
                pending.push(part);
                continue;
            }
            let mut new = Vec::from_iter(successors.map(|ranks| (last.family, ranks)));
            if rank == 1 {
                let others = (0..self.forest.families(vertex).len() as u32).map(|at| (at, [0, 0]));
                new.extend(others.filter(|&(family, _)| family != last.family));
                self.queued += 2 * size_of::<Queue>();
            }
            let new = new.into_iter().filter_map(|(at, ranks)| self.candidate(vertex, at, ranks));
            let new = Vec::from_iter(new);
            self.queued += size_of_val(&new[..]);
            self.budget.hold(self.forest.memory() + size_of_val(&self.firsts[..]) + self.queued)?;
            self.budget.spend(1 + new.len())?;
            let queue = self.queues.entry(vertex).or_insert_with(|| Queue {
                found: vec![last],
                candidates: BinaryHeap::new(),
                is_exhausted: false,
            });
            queue.candidates.extend(new);
            match queue.candidates.pop() {
                // Rounding on a cycle must not break the order.
                Some(next) => queue
                    .found
                    .push(Candidate { log_weight: next.log_weight.min(last.log_weight), ..next }),
                None => queue.is_exhausted = true,
            }
            pending.pop();
        }
        Ok(())
    }

    fn derivation(&mut self, rank: u32) -> Result<Option<Weighted>, Limit> {
        let root = Ranked { vertex: self.forest.root, rank };
        self.seek(root)?;
        let Some(Candidate { log_weight, .. }) = self.get(root) else { return Ok(None) };
        let parts = |whole: Ranked| {
            let Candidate { family, ranks, .. } = self.get(whole).expect("its parts are found");
            self.parts(whole.vertex, family, ranks)
        };
        let derivation = self.forest.unfold(root, self.grammar, &mut self.budget.clone(), parts)?;
        Ok(Some(Weighted { log_weight, derivation }))
    }
}

impl Iterator for Best<'_> {
    type Item = Result<Weighted, Limit>;

    fn next(&mut self) -> Option<Self::Item> {
        let rank = self.next.take()?;
        let found = self.derivation(rank).transpose()?;
        self.next = rank.checked_add(1).filter(|_| found.is_ok());
        Some(found)
    }
}

impl Ord for Candidate {
    fn cmp(&self, other: &Self) -> Ordering {
        let earliest = || (other.ranks, other.family).cmp(&(self.ranks, self.family));
        self.log_weight.total_cmp(&other.log_weight).then_with(earliest)
    }
}

impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Candidate {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Candidate {}
