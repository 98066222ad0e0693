//! Finds rewrites that shrink a graph and never change whether it is a member.
//!
//! It lists the terminal forms of each nonterminal, smallest first, building each from a rule and
//! the *representatives* found so far. A form that a known rewrite applies to needs nothing more.
//! One that is provably interchangeable with a representative gives a new rewrite. Any other is a
//! new representative. If the list ends, the system is *complete*: the lowest step of a derivation
//! whose yield is no representative can be rewritten, so every member shrinks to a representative
//! of the start symbol, in whatever order the rewrites are applied.
//!
//! Arnborg, Courcelle, Proskurowski and Seese (*An algebraic theory of graph reduction*) show that
//! such a system exists for every language of bounded treewidth that monadic second-order logic
//! can define. Here it is derived from the grammar.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hrg_core::{NodeId, SymbolId};
use itertools::Itertools;

use super::form::{Form, Nodes};
use super::lemmas::{Lemma, find_lemmas};
use super::productions::{ProductionId, Productions};
use super::prover::{Occurrences, Prover};
use super::reducer::Reducer;
use super::rewrite::Rewrites;
use crate::fuel::{Fuel, OutOfFuel};

/// With more representatives of one nonterminal, or larger forms, the list is taken to be endless.
const MOST_REPRESENTATIVES: usize = 16;
pub(super) const LARGEST_FORM: usize = 32;

#[derive(Clone, Debug)]
pub(super) struct System {
    /// The rules, then the lemmas.
    pub productions: Productions,
    pub lemmas: Vec<Lemma>,
    pub rewrites: Rewrites,
    /// If the system is complete, the most edges of a member that no rewrite applies to.
    pub largest_residue: Option<usize>,
}

/// Every rewrite lowers it, so rewriting ends.
type Weight = (usize, usize);

fn weight(form: &Form) -> Weight {
    (form.edges.len() + form.node_count, form.edges.iter().map(|edge| edge.symbol.index()).sum())
}

impl System {
    /// The system with no rewrites.
    pub fn bare(productions: Productions) -> Self {
        Self {
            rewrites: Rewrites::new(&productions),
            productions,
            lemmas: Vec::new(),
            largest_residue: None,
        }
    }

    pub fn new(mut productions: Productions, fuel: &Fuel) -> Self {
        let lemmas = fuel.share(fuel.left() / 4, |fuel| find_lemmas(&mut productions, fuel));
        let mut completion = Completion {
            productions: &productions,
            prover: Prover::new(&productions, fuel),
            fuel,
            representatives: vec![Vec::new(); productions.symbol_count()],
            occurrences: hashbrown::HashMap::new(),
            candidates: BinaryHeap::new(),
            rewrites: Rewrites::new(&productions),
            is_complete: true,
        };
        let is_complete = completion.run().is_ok() && completion.is_complete;
        let members = completion.representatives[productions.start.index()].iter();
        let largest_residue = members.map(|form| form.edges.len()).max().filter(|_| is_complete);
        let rewrites = completion.rewrites;
        Self { productions, lemmas, rewrites, largest_residue }
    }
}

struct Completion<'a> {
    productions: &'a Productions,
    prover: Prover<'a>,
    fuel: &'a Fuel,
    /// For each nonterminal.
    representatives: Vec<Vec<Form>>,
    occurrences: hashbrown::HashMap<Form, Occurrences>,
    candidates: BinaryHeap<Reverse<(Weight, SymbolId, Form)>>,
    rewrites: Rewrites,
    is_complete: bool,
}

impl Completion<'_> {
    fn run(&mut self) -> Result<(), OutOfFuel> {
        self.productions.rules().try_for_each(|rule| self.instantiate(rule, None))?;
        let mut reducer = Reducer::default();
        while let Some(Reverse((_, symbol, form))) = self.candidates.pop() {
            self.fuel.burn(8 * form.edges.len())?;
            let is_copy = |known: &Form| {
                weight(known) == weight(&form) && form.embedding(known, self.fuel).is_some()
            };
            if self.representatives[symbol.index()].iter().any(is_copy)
                || reducer.can_rewrite(&form, &self.rewrites, self.fuel)?
                || self.find_rewrite(symbol, &form)?
            {
                continue;
            }
            let uses = self.productions.uses(symbol);
            if self.representatives[symbol.index()].len() >= MOST_REPRESENTATIVES
                && !uses.is_empty()
            {
                self.is_complete = false;
                return Ok(());
            }
            self.representatives[symbol.index()].push(form);
            for &(rule, position) in
                uses.iter().filter(|(id, _)| id.index() < self.productions.rule_count)
            {
                self.instantiate(rule, Some(position))?;
            }
        }
        Ok(())
    }

    /// Lists the rule's forms that have the newest representative at position `newest`.
    fn instantiate(&mut self, rule: ProductionId, newest: Option<usize>) -> Result<(), OutOfFuel> {
        let (lhs, rhs) = (self.productions[rule].lhs, &self.productions[rule].rhs);
        let choices = rhs.edges.iter().enumerate().map(|(at, edge)| {
            match &self.representatives[edge.symbol.index()] {
                _ if self.productions.is_terminal(edge.symbol) => vec![None],
                known if Some(at) == newest => vec![known.last()],
                known => known.iter().map(Some).collect(),
            }
        });
        for parts in choices.multi_cartesian_product() {
            let mut form = Form { edges: Vec::new(), ..rhs.clone() };
            for (edge, part) in rhs.edges.iter().zip(parts) {
                match part {
                    Some(part) => form.splice(part, &edge.nodes),
                    None => form.edges.push(edge.clone()),
                }
            }
            self.fuel.burn(4 + form.edges.len())?;
            if form.edges.len().max(form.node_count) > LARGEST_FORM {
                self.is_complete = false;
            } else {
                self.candidates.push(Reverse((weight(&form), lhs, form)));
            }
        }
        Ok(())
    }

    fn find_rewrite(&mut self, symbol: SymbolId, form: &Form) -> Result<bool, OutOfFuel> {
        // A rewrite is found by its edges, so nodes that they do not touch cannot be part of it.
        let is_findable = |form: &Form| form.inner_nodes().all(|node| form.touches(node));
        if !is_findable(form) || form.edges.is_empty() || self.productions.uses(symbol).is_empty() {
            return Ok(false);
        }
        let boundary: Nodes =
            NodeId::first(form.boundary).filter(|&node| form.touches(node)).collect();
        let old = Form::cut(&boundary, &form.edges).0;
        let mut of_old = None;
        for known in &self.representatives[symbol.index()] {
            let new = Form::cut(&boundary, &known.edges).0;
            let bare = NodeId::first(new.boundary).filter(|&node| !new.touches(node)).count();
            let fits = is_findable(known) && new.inner_nodes().len() == known.inner_nodes().len();
            // Undoing the rewrite needs an edge or a node to start from.
            if !fits
                || bare > 1
                || bare + new.edges.len() == 0
                || new.node_count > old.node_count
                || weight(&new) >= weight(&old)
            {
                continue;
            }
            if !self.occurrences.contains_key(&new) {
                self.occurrences.insert(new.clone(), self.prover.occurrences(&new)?);
            }
            if !self.prover.keeps_members(&self.occurrences[&new], &old)? {
                continue;
            }
            let of_old = match &mut of_old {
                Some(known) => known,
                unknown => unknown.insert(self.prover.occurrences(&old)?),
            };
            if self.prover.keeps_members(of_old, &new)? {
                self.rewrites.add(symbol, old, new, self.fuel);
                return Ok(true);
            }
        }
        Ok(false)
    }
}
