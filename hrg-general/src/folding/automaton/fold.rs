//! Finds edges of a form that one edge can stand for, without a change of any verdict.

use std::cmp::Reverse;

use hashbrown::HashMap;
use hrg_core::id;
use itertools::Itertools;
use smallvec::SmallVec;

use super::account::{Account, Receipt};
use super::form::{Canonical, Edge, Form};
use super::labels::{LabelId, Labels};
use super::memo::{Answers, Context, Memo, noting};
use crate::folding::logic::{
    Exhausted, Finding, MOST_WORK, Occurrence, Prover, Rules, Set, Template, Tentacle,
};
use hrg_core::colours::inverse;

id! {
    pub FoldId(u32)
}

/// How an edge was made of others.
#[derive(Debug)]
pub struct Fold {
    pub label: LabelId,
    /// The derivation of each of its facts from those of the parts.
    pub templates: Vec<Template>,
    /// For each of its nodes, a part that has it, and where.
    pub nodes: Vec<(u8, u8)>,
}

#[derive(Clone, Debug)]
pub enum Outcome {
    Folds {
        fold: FoldId,
        parts: Vec<u8>,
        edge: Edge,
    },
    Stays,
    /// No member has this form as a part.
    IsKnot,
}

/// About what a form with its outcome takes, or an occurrence.
const BYTES_A_RESULT: usize = 300;

/// Each result that it remembers depends on its key alone, and on the answers of the context.
#[derive(Debug)]
pub struct Folder {
    pub prover: Prover,
    pub account: Account,
    pub labels: Labels,
    pub folds: Vec<Fold>,
    examined: Memo<Form, Tentacle, (Outcome, Receipt)>,
    /// The occurrences of the forms that may be examined again, in another context.
    listed: HashMap<Form, Listed>,
    /// For each form that a fold might leave, the occurrences that it was tried in.
    fitted: HashMap<Form, HashMap<Occurrence, (bool, Receipt)>>,
}

type Listed = (Vec<Occurrence>, Receipt);

impl Folder {
    pub fn new(rules: Rules, ceiling: usize) -> Self {
        let (account, labels, folds, examined, listed, fitted) = Default::default();
        Self {
            prover: Prover::new(rules, ceiling),
            account,
            labels,
            folds,
            examined,
            listed,
            fitted,
        }
    }

    /// See [`Account::begin`].
    pub fn begin(&mut self) {
        self.account.begin(self.prover.work());
    }

    /// See [`Account::end`].
    pub fn end(&mut self, work: usize, bytes: usize) -> Receipt {
        self.account.end(self.prover.work(), work, bytes)
    }

    /// Whether this is the label of an input edge that may be a decoration.
    pub fn is_decoration(&self, label: LabelId) -> bool {
        let decorations = &self.prover.rules.decorations;
        self.labels.tentacles(label).iter().any(|tentacle| decorations.contains(&tentacle.kind))
    }

    pub fn is_knot(&mut self, form: &Form) -> bool {
        self.prover.occurrences(&form.subject(&self.labels)).is_ok_and(|all| all.is_empty())
    }

    /// Looks at small windows first: there are far fewer of them than of forms.
    pub fn find(&mut self, form: &Form, context: Context<'_>) -> Outcome {
        let widest = self.prover.rules.widest.max(form.open.into());
        for window in windows(
            form,
            form.all_edges().filter(|edge| self.is_decoration(form.edges[edge].label)),
        ) {
            if form.boundary_of(window).len() > widest {
                continue;
            }
            let (open, around) =
                (form.open, form.tentacles(form.all_edges() - window, &self.labels));
            let around: SmallVec<[_; 32]> = around.collect();
            let Canonical { form, nodes, edges } = form.window(window);
            let mut context = |tentacle: Tentacle| {
                let tentacle = tentacle.on(&nodes);
                around.contains(&tentacle) || tentacle.node < open && context(tentacle)
            };
            match self.outcome(form, &mut context) {
                Outcome::Stays => {}
                Outcome::IsKnot => return Outcome::IsKnot,
                Outcome::Folds { fold, mut parts, mut edge } => {
                    parts.iter_mut().for_each(|part| *part = edges[usize::from(*part)]);
                    edge.nodes.iter_mut().for_each(|node| *node = nodes[usize::from(*node)]);
                    return Outcome::Folds { fold, parts, edge };
                }
            }
        }
        Outcome::Stays
    }

    fn outcome(&mut self, form: Form, context: Context<'_>) -> Outcome {
        if let Some((known, receipt)) = self.examined.get(&form, &mut *context) {
            self.account.charge(*receipt);
            return known.clone();
        }
        self.begin();
        let (mut answers, mut listed) = (Answers::new(), self.listed.remove(&form));
        let is_kept = listed.is_some();
        let outcome = self.examine(&form, &mut listed, &mut noting(&mut answers, context));
        if let Some((occurrences, receipt)) = listed.filter(|_| !answers.is_empty()) {
            self.account
                .keep(receipt, if is_kept { 0 } else { BYTES_A_RESULT * occurrences.len() });
            self.listed.insert(form.clone(), (occurrences, receipt));
        }
        let (outcome, receipt) = (outcome.unwrap_or(Outcome::Stays), self.end(0, BYTES_A_RESULT));
        self.examined.insert(form, answers, (outcome.clone(), receipt));
        outcome
    }

    /// Tries the largest sets of edges first.
    ///
    /// The new edge has only facts that its parts have, so the fold makes no graph a member. It
    /// keeps each member one if the folded form fits every occurrence that the context allows.
    fn examine(
        &mut self,
        form: &Form,
        listed: &mut Option<Listed>,
        context: Context<'_>,
    ) -> Result<Outcome, Exhausted> {
        let (subject, start) = (form.subject(&self.labels), self.prover.work());
        let mut findings = self.prover.findings(&subject)?;
        // It counts remembered proofs too, or else the outcome would depend on earlier ones.
        let mut work = self.prover.work() - start;
        let widest = self.prover.rules.widest.max(form.open.into());
        findings.retain(|Finding { edges, fact, .. }| {
            fact.nodes().len() <= widest
                && (edges.len() > 1 || fact.nodes() != subject.nodes_of(*edges))
        });
        let (occurrences, receipt) = match listed {
            Some(known) => {
                self.account.charge(known.1);
                known
            }
            None => {
                self.begin();
                let (found, receipt) = (self.prover.occurrences(&subject), self.end(0, 0));
                listed.insert((found?, receipt))
            }
        };
        work += self.account.cost(*receipt);
        let mut occurrences = occurrences.iter().collect_vec();
        if occurrences.is_empty() {
            return Ok(Outcome::IsKnot);
        }
        findings.sort_by_key(|one| (Reverse(one.edges.len()), one.fact.nodes().len(), one.edges));
        for findings in findings.chunk_by(|a, b| a.edges == b.edges) {
            if work > MOST_WORK {
                return Err(Exhausted);
            }
            let (parts, facts) = (findings[0].edges, findings.iter().map(|found| found.fact));
            let Some((label, nodes)) =
                self.labels.distil(&facts.collect_vec(), &mut self.prover, &mut self.account)
            else {
                continue;
            };
            let edge = Edge { label, nodes: nodes.into() };
            let folded = form.folded(parts, edge.clone());
            if !self.fits(&folded, &mut work, &mut occurrences, context) {
                continue;
            }
            let templates = self.labels[label].iter().flat_map(|fact| {
                let fact = fact.on(|at| edge.nodes[at].into());
                findings.iter().find(|found| found.fact == fact)
            });
            let templates = templates.map(|found| self.prover.template(found, &subject)).collect();
            let place = |node: &u8| {
                let at =
                    |part: usize| form.edges[part].nodes.iter().position(|other| other == node);
                parts.iter().zip(0..).find_map(|(part, number)| Some((number, at(part)? as u8)))
            };
            self.folds.push(Fold {
                label,
                templates,
                nodes: edge.nodes.iter().flat_map(place).collect(),
            });
            let parts = parts.iter().map(|part| part as u8).collect();
            return Ok(Outcome::Folds { fold: FoldId::new(self.folds.len() - 1), parts, edge });
        }
        Ok(Outcome::Stays)
    }

    /// Whether a folded form is shown, before `work` has grown to [`MOST_WORK`], to fit each of these
    /// occurrences that the context allows.
    fn fits(
        &mut self,
        folded: &Form,
        work: &mut usize,
        occurrences: &mut [&Occurrence],
        context: Context<'_>,
    ) -> bool {
        let Canonical { form, nodes, .. } = folded.canonical();
        let (subject, places) = (form.subject(&self.labels), inverse(&nodes[..form.open.into()]));
        let fitted = self.fitted.entry(form).or_default();
        let misfit = occurrences.iter().position(|occurrence| {
            if *work > MOST_WORK {
                return true;
            }
            let known = fitted.entry(occurrence.on(&places));
            let known = known.and_modify(|&mut (_, receipt)| self.account.charge(receipt));
            let (fits, receipt) = *known.or_insert_with_key(|occurrence| {
                self.account.begin(self.prover.work());
                let fits = self.prover.fits(&subject, occurrence);
                (fits, self.account.end(self.prover.work(), 0, BYTES_A_RESULT))
            });
            *work += self.account.cost(receipt);
            !fits && occurrence.needs(&self.prover.rules).all(&mut *context)
        });
        // It is likely to refute the next fold too.
        misfit.inspect(|&at| occurrences[..=at].rotate_right(1)).is_none()
    }
}

/// Parallel edges, a decoration and a neighbour, the edges at a closed node or at two that are
/// neighbours, and all: fewest first.
fn windows(form: &Form, decorations: Set) -> impl Iterator<Item = Set> + use<> {
    let all = form.all_edges();
    let nodes = all.iter().map(|edge| form.nodes_of(Set::of(edge))).collect_vec();
    let bundles = nodes.iter().enumerate().flat_map(|(first, &some)| {
        let bundle = all.filter(|edge| nodes[edge] == some);
        // A proof takes all subsets of a bundle, and three edges mostly show as much as more do.
        [bundle, (bundle - Set::below(first)).iter().take(3).collect()]
    });
    let star = |node: u8| all.filter(|edge| nodes[edge].has(node.into()));
    let stars = (form.open..form.nodes).map(star).collect_vec();
    let pairs =
        stars.iter().tuple_combinations().filter(|(a, b)| a.meets(**b)).map(|(&a, &b)| a | b);
    let windows =
        bundles.filter(|bundle| bundle.len() > 1).chain(stars.iter().copied()).chain(pairs);
    let decorated = decorations.iter().cartesian_product(all.iter().collect_vec());
    let decorated = decorated.filter(|&(a, b)| a != b && nodes[a].meets(nodes[b]));
    windows
        .chain(decorated.map(|(a, b)| Set::of(a) | Set::of(b)))
        .chain([all])
        .sorted_by_key(|window| (window.len(), *window))
        .dedup()
}
