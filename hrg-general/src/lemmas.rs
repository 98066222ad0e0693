//! Lemmas: productions that the grammar lacks, and that add nothing to its language.
//!
//! `Seq(x, y) -> Stmt(x, z) Seq(z, y)` suggests `Seq(x, y) -> Seq(x, z) Seq(z, y)`, since a `Stmt`
//! is a `Seq`. Such a guess is proven by induction on the derivation of one of its two literals.
//! The proof is a program: its cases turn any use of the lemma into uses of the rules.

use hashbrown::HashMap;
use hrg_core::{NodeId, SymbolId};

use super::chart::{Chart, Extent, Slot, Span};
use super::form::{Edge, Form, Nodes};
use super::productions::{ProductionId, Productions};
use super::template::{Template, derive};
use crate::fuel::{Fuel, OutOfFuel};

#[derive(Clone, Debug)]
pub(super) struct Lemma {
    /// The literal that the induction is on.
    pub position: usize,
    /// For each production of that literal, a derivation of the lemma's right-hand side with the
    /// literal replaced by that production's.
    pub cases: HashMap<ProductionId, Template>,
}

/// Adds to `productions` the lemmas that it can prove.
pub(super) fn find_lemmas(productions: &mut Productions, fuel: &Fuel) -> Vec<Lemma> {
    let mut guesses = Vec::new();
    for rule in productions.rules() {
        for kept in 0..productions[rule].rhs.edges.len() {
            guesses.extend(widenings(productions, rule, kept, fuel).unwrap_or_default());
        }
    }
    let mut lemmas = Vec::new();
    // One lemma may need another.
    loop {
        let known = lemmas.len();
        guesses.retain(|(lhs, rhs): &(SymbolId, Form)| {
            if !matches!(derive(productions, *lhs, &rhs.clone().into(), &mut &*fuel), Ok(None)) {
                return false;
            }
            let Some(lemma) =
                (0..2).find_map(|position| prove(productions, *lhs, rhs, position, fuel))
            else {
                return true;
            };
            productions.push(*lhs, rhs.clone());
            lemmas.push(lemma);
            false
        });
        if lemmas.len() == known {
            return lemmas;
        }
    }
}

/// The rule with all but its nonterminal at `kept` replaced by one nonterminal that derives them.
fn widenings(
    productions: &Productions,
    rule: ProductionId,
    kept: usize,
    fuel: &Fuel,
) -> Result<Vec<(SymbolId, Form)>, OutOfFuel> {
    let (lhs, rhs) = (productions[rule].lhs, &productions[rule].rhs);
    let mut others = rhs.edges.clone();
    let kept = others.remove(kept);
    if productions.stands_for_edge(kept.symbol) || others.is_empty() {
        return Ok(Vec::new());
    }
    let is_shared = |node: &NodeId| {
        (!rhs.is_inner(*node) || kept.nodes.contains(node))
            && others.iter().any(|edge| edge.nodes.contains(node))
    };
    let shared: Nodes = rhs.nodes().filter(is_shared).collect();
    let subject = Form::cut(&shared, &others).0.into();
    let mut chart = Chart::new(productions, &subject, Extent::Whole, &mut &*fuel)?;
    chart.grow(|_, _| false, &mut &*fuel)?;
    let wide = chart
        .spans
        .iter()
        .filter(|span| chart.covers_all(span) && !productions.stands_for_edge(span.symbol));
    let guess = |span: &Span| {
        let shared_node = |slot: &Slot| shared.get(slot.node()?.index()).copied();
        let nodes = span.slots.iter().map(shared_node).collect::<Option<_>>()?;
        let boundary: Nodes = NodeId::first(rhs.boundary).collect();
        Some((lhs, Form::cut(&boundary, [&Edge { symbol: span.symbol, nodes }, &kept]).0))
    };
    Ok(wide.filter_map(guess).collect())
}

fn prove(
    productions: &mut Productions,
    lhs: SymbolId,
    rhs: &Form,
    position: usize,
    fuel: &Fuel,
) -> Option<Lemma> {
    // The hypothesis holds only for literals from the replaced one, which the spare symbol marks.
    let (inducted, spare) = (&rhs.edges[position], productions.spare);
    let mut hypothesis = rhs.clone();
    hypothesis.edges[position].symbol = spare;
    let lemma = productions.push(lhs, hypothesis);
    let mut marked = Form::empty(inducted.nodes.len());
    marked.edges.push(Edge { symbol: spare, nodes: marked.nodes().collect() });
    productions.push(inducted.symbol, marked);

    let case = |production: ProductionId| {
        let mut below =
            if production == lemma { rhs } else { &productions[production].rhs }.clone();
        below
            .edges
            .iter_mut()
            .filter(|edge| edge.symbol == inducted.symbol)
            .for_each(|edge| edge.symbol = spare);
        let mut form = Form { edges: rhs.edges[..position].to_vec(), ..rhs.clone() };
        form.splice(&below, &inducted.nodes);
        form.edges.extend_from_slice(&rhs.edges[position + 1..]);
        Some((production, derive(productions, lhs, &form.into(), &mut &*fuel).ok()??))
    };
    let replacing =
        productions.ids().filter(|&id| id <= lemma && productions[id].lhs == inducted.symbol);
    let is_rule = |id: &ProductionId| id.index() < productions.rule_count;
    let cases: Option<HashMap<_, _>> = replacing.clone().filter(is_rule).map(case).collect();
    // The cases for lemmas are not needed, but they spare eliminating those first.
    let cases = cases.map(|mut cases| {
        cases.extend(replacing.filter(|id| !is_rule(id)).filter_map(case));
        cases
    });
    productions.pop();
    productions.pop();
    Some(Lemma { position, cases: cases? })
}
