//! Proves that replacing one terminal form by another keeps every member a member.
//!
//! The chart of the old form as a *part* holds every way in which a derivation can make it. For
//! each span the prover collects the *remainders*: what the span's derivation leaves once the old
//! form is taken out, with whatever does not touch that form left as nonterminals. When a span
//! covers the old form, and its symbol derives the remainder plus the new form, the member is
//! mended. Otherwise the remainder moves up to the spans above. The proof is done when no
//! remainder reaches the start symbol unmended.

use hashbrown::{HashMap, HashSet};
use hrg_core::{NodeId, SymbolId};
use itertools::Itertools;

use super::chart::{Chart, Extent, Origin, Slot, Span, SpanId, Subject};
use super::form::{Edge, Form, Nodes};
use super::productions::Productions;
use super::template::derive;
use crate::fuel::{Fuel, OutOfFuel};

/// A remainder that grows past this many edges and inner nodes is taken to grow for ever.
const LARGEST_REMAINDER: usize = 12;

pub(super) struct Prover<'a> {
    productions: &'a Productions,
    fuel: &'a Fuel,
    folded: HashMap<Form, Form>,
    derivable: HashMap<(SymbolId, Subject), bool>,
}

/// Every way in which a derivation can make one form.
pub(super) struct Occurrences {
    form: Form,
    spans: Vec<Span>,
    /// The steps that some member uses, and that touch the form, each with the span that it gives.
    steps: Vec<(SpanId, Origin)>,
    /// For each span, the steps and positions at which it is a child.
    parents: Vec<Vec<(usize, usize)>>,
    /// For each span, whether nothing of the form is outside it.
    is_complete: Vec<bool>,
}

/// Whether nothing that the span derives can touch the form's edges or inner nodes.
fn is_aside(span: &Span) -> bool {
    span.covered.len() == 0 && !span.slots.contains(&Slot::Loose)
}

impl<'a> Prover<'a> {
    pub fn new(productions: &'a Productions, fuel: &'a Fuel) -> Self {
        Self { productions, fuel, folded: HashMap::new(), derivable: HashMap::new() }
    }

    /// `form` may have one boundary node without an edge, and no such inner node.
    pub fn occurrences(&self, form: &Form) -> Result<Occurrences, OutOfFuel> {
        let (subject, mut fuel) = (form.clone().into(), self.fuel);
        let mut chart = Chart::new(self.productions, &subject, Extent::Part, &mut fuel)?;
        chart.more_origins = Some(Vec::new());
        chart.grow(|_, _| false, &mut fuel)?;
        self.fuel.burn(chart.spans.len())?;
        let mut origins: Vec<Vec<&Origin>> =
            chart.origins.iter().map(|origin| vec![origin]).collect();
        chart
            .more_origins
            .iter()
            .flatten()
            .for_each(|(span, origin)| origins[span.index()].push(origin));

        let ids = SpanId::first(chart.spans.len());
        let mut pending = ids
            .filter(|id| chart.is_goal(&chart.spans[id.index()], self.productions.start))
            .collect_vec();
        let mut is_used = vec![false; chart.spans.len()];
        let (mut steps, mut parents) = (Vec::new(), vec![Vec::new(); chart.spans.len()]);
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut is_used[id.index()], true)
                || is_aside(&chart.spans[id.index()])
            {
                continue;
            }
            for &origin in &origins[id.index()] {
                if let Origin::Step { children, .. } = origin {
                    children
                        .iter()
                        .zip(0..)
                        .for_each(|(child, at)| parents[child.index()].push((steps.len(), at)));
                    pending.extend(children);
                    steps.push((id, origin.clone()));
                }
            }
        }
        let is_inner = |slot: &Slot| matches!(slot, Slot::Node(node) if form.is_inner(*node));
        let is_complete = chart
            .spans
            .iter()
            .map(|span| chart.covers_all(span) && !span.slots.iter().any(is_inner));
        Ok(Occurrences {
            form: form.clone(),
            is_complete: is_complete.collect(),
            spans: chart.spans,
            steps,
            parents,
        })
    }

    /// Whether it is proven that a member stays one if `new` takes the place of the form.
    pub fn keeps_members(&mut self, old: &Occurrences, new: &Form) -> Result<bool, OutOfFuel> {
        // A remainder's boundary is that of the old form, then the span's attached nodes.
        let mut remainders: Vec<Vec<Form>> = vec![Vec::new(); old.spans.len()];
        let mut seen = HashSet::new();
        let mut pending: Vec<(SpanId, Form)> = Vec::new();
        let is_leaf = |id: &SpanId| {
            let span = &old.spans[id.index()];
            is_aside(span) || self.productions.is_terminal(span.symbol)
        };
        let leaves: Vec<bool> = SpanId::first(old.spans.len()).map(|id| is_leaf(&id)).collect();
        for (id, origin) in &old.steps {
            if let Origin::Step { children, .. } = origin
                && children.iter().all(|child| leaves[child.index()])
            {
                pending.push((*id, self.remainder(old, origin, &vec![None; children.len()])));
            }
        }
        while let Some((id, remainder)) = pending.pop() {
            self.fuel.burn(8)?;
            if !seen.insert((id, remainder.clone())) {
                continue;
            }
            let span = &old.spans[id.index()];
            if old.is_complete[id.index()] {
                if self.is_mended(span, &remainder, new)? {
                    continue;
                } else if span.symbol == self.productions.start {
                    return Ok(false);
                }
            }
            let remainder = self.fold(remainder)?;
            if remainder.edges.len() + remainder.inner_nodes().len() > LARGEST_REMAINDER {
                return Ok(false);
            }
            if remainders[id.index()].contains(&remainder) {
                continue;
            }
            remainders[id.index()].push(remainder);
            for &(step, position) in &old.parents[id.index()] {
                let (parent, origin @ Origin::Step { children, .. }) = &old.steps[step] else {
                    continue;
                };
                let choices = children.iter().enumerate().map(|(at, child)| {
                    match &remainders[child.index()] {
                        _ if leaves[child.index()] => vec![None],
                        known if at == position => vec![known.last()],
                        known => known.iter().map(Some).collect(),
                    }
                });
                for below in choices.multi_cartesian_product() {
                    self.fuel.burn(8)?;
                    pending.push((*parent, self.remainder(old, origin, &below)));
                }
            }
        }
        Ok(true)
    }

    /// The remainder of a step, given that of each child which is no leaf.
    fn remainder(&self, old: &Occurrences, origin: &Origin, below: &[Option<&Form>]) -> Form {
        let Origin::Step { production, slots, children } = origin else { return Form::default() };
        let (rhs, shared) = (&self.productions[*production].rhs, old.form.boundary);
        let mut form = Form::empty(shared + rhs.boundary);
        let images = rhs.nodes().zip(slots).map(|(at, slot)| match *slot {
            Slot::Node(node) if !old.form.is_inner(node) => node,
            // An inner node of the old form goes with it, and no edge of the remainder has it.
            Slot::Node(_) => NodeId::new(0),
            _ if rhs.is_inner(at) => form.add_node(),
            _ => NodeId::new(shared + at.index()),
        });
        let images: Vec<NodeId> = images.collect();
        for ((literal, child), below) in rhs.edges.iter().zip(children).zip(below) {
            let edge = literal.renamed(|node| images[node.index()]);
            match below {
                Some(below) => {
                    form.splice(below, &NodeId::first(shared).chain(edge.nodes).collect::<Nodes>())
                }
                None if is_aside(&old.spans[child.index()]) => form.edges.push(edge),
                None => {}
            }
        }
        form.tidy();
        form
    }

    fn is_mended(&mut self, span: &Span, remainder: &Form, new: &Form) -> Result<bool, OutOfFuel> {
        let shared = new.boundary;
        let mut form = Form::empty(span.slots.len());
        let shared_nodes = NodeId::first(shared).map(|node| {
            span.slots
                .iter()
                .position(|&slot| slot == Slot::Node(node))
                .map_or_else(|| form.add_node(), NodeId::new)
        });
        let mut attached: Nodes = shared_nodes.collect();
        form.splice(new, &attached);
        attached.extend(NodeId::first(span.slots.len()));
        form.splice(remainder, &attached);
        form.tidy();
        let key = (span.symbol, form.into());
        if let Some(&known) = self.derivable.get(&key) {
            return Ok(known);
        }
        let is_derivable = derive(self.productions, key.0, &key.1, &mut self.fuel)?.is_some();
        Ok(*self.derivable.entry(key).or_insert(is_derivable))
    }

    /// Keeps a remainder small, by replacing parts of it by nonterminals that derive them.
    fn fold(&mut self, remainder: Form) -> Result<Form, OutOfFuel> {
        if let Some(folded) = self.folded.get(&remainder) {
            return Ok(folded.clone());
        }
        let mut form = remainder.clone();
        while form.edges.len() > 1
            && let Some(smaller) = self.fold_once(&form.clone().into())?
        {
            form = smaller;
        }
        Ok(self.folded.entry(remainder).or_insert(form).clone())
    }

    fn fold_once(&mut self, subject: &Subject) -> Result<Option<Form>, OutOfFuel> {
        let shrinks = |_: &Chart<'_>, span: &Span| {
            span.covered.len() > 1
                && span.isolated == 0
                && span.slots.iter().all(|slot| slot.node().is_some())
        };
        let mut chart = Chart::new(self.productions, subject, Extent::Whole, &mut self.fuel)?;
        let Some(id) = chart.grow(shrinks, &mut self.fuel)? else { return Ok(None) };
        let (form, span) = (&subject.form, &chart.spans[id.index()]);
        let folded = Edge {
            symbol: span.symbol,
            nodes: span.slots.iter().filter_map(|slot| slot.node()).collect(),
        };
        let kept = form.edges.iter().enumerate().filter(|&(at, _)| !span.covered.contains(at));
        let boundary: Nodes = NodeId::first(form.boundary).collect();
        let mut smaller = Form::cut(&boundary, kept.map(|(_, edge)| edge).chain([&folded])).0;
        smaller.node_count += form.inner_nodes().filter(|&node| !form.touches(node)).count();
        smaller.tidy();
        Ok(Some(smaller))
    }
}
