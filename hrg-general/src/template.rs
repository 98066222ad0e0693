//! The derivation of one form, read off its chart.

use hrg_core::{NodeId, SymbolId};
use smallvec::SmallVec;

use super::chart::{Chart, Extent, Origin, Slot, SpanId, Subject};
use super::productions::{ProductionId, Productions};
use crate::fuel::Meter;

/// What stands for one literal of a step.
#[derive(Clone, Copy, Debug)]
pub(super) enum Part {
    /// This edge of the form, which may be nonterminal.
    Edge(usize),
    Step(usize),
}

#[derive(Clone, Debug)]
pub(super) struct TemplateStep {
    pub production: ProductionId,
    pub nodes: SmallVec<[NodeId; 6]>,
    pub parts: SmallVec<[Part; 4]>,
}

/// A derivation of a form, on the form's nodes and edges. Parents come before their children.
#[derive(Clone, Debug)]
pub(super) struct Template {
    pub top: Part,
    pub steps: Vec<TemplateStep>,
}

/// Derives a form from a symbol that is attached to the form's boundary, if that can be done.
pub(super) fn derive<M: Meter>(
    productions: &Productions,
    symbol: SymbolId,
    subject: &Subject,
    meter: &mut M,
) -> Result<Option<Template>, M::Stop> {
    let mut chart = Chart::new(productions, subject, Extent::Whole, meter)?;
    let goal = chart.grow(|chart, span| chart.is_goal(span, symbol), meter)?;
    goal.map(|goal| Template::read(&chart, goal, meter)).transpose()
}

/// Whether some member of the language has this form in it.
pub(super) fn occurs<M: Meter>(
    productions: &Productions,
    subject: &Subject,
    meter: &mut M,
) -> Result<bool, M::Stop> {
    let mut chart = Chart::new(productions, subject, Extent::Part, meter)?;
    Ok(chart.grow(|chart, span| chart.is_goal(span, productions.start), meter)?.is_some())
}

impl Template {
    fn read<M: Meter>(chart: &Chart<'_>, goal: SpanId, meter: &mut M) -> Result<Self, M::Stop> {
        let mut isolated = chart.unmade_nodes(&chart.spans[goal.index()]);
        let mut steps: Vec<TemplateStep> = Vec::new();
        let mut spans = Vec::new();
        let mut add = |steps: &mut Vec<_>,
                       spans: &mut Vec<_>,
                       mut span: SpanId,
                       mut nodes: SmallVec<[NodeId; 6]>| loop {
            match &chart.origins[span.index()] {
                // The spare symbol only marks an edge.
                Origin::Step { children, .. }
                    if children.len() == 1
                        && chart.spans[children[0].index()].symbol == chart.productions.spare =>
                {
                    span = children[0];
                }
                Origin::Step { production, slots, children } => {
                    nodes.extend(slots[nodes.len()..].iter().filter_map(|slot| match slot {
                        Slot::Node(node) => Some(*node),
                        Slot::Loose | Slot::Foreign => isolated.next(),
                    }));
                    steps.push(TemplateStep {
                        production: *production,
                        nodes,
                        parts: SmallVec::new(),
                    });
                    spans.push(children);
                    break Part::Step(steps.len() - 1);
                }
                Origin::Edge(edge) => break Part::Edge(*edge),
                Origin::Foreign => unreachable!("only the chart of a part has foreign edges"),
            }
        };
        let top = add(&mut steps, &mut spans, goal, NodeId::first(chart.form.boundary).collect());
        let mut next = 0;
        while let Some(&children) = spans.get(next) {
            // Spans that cover nothing are shared, so a derivation can be far larger than its chart.
            meter.pay(1 + children.len(), 2 * size_of_val(&steps[..]))?;
            for (&child, literal) in
                children.iter().zip(&chart.productions[steps[next].production].rhs.edges)
            {
                let attached =
                    literal.nodes.iter().map(|node| steps[next].nodes[node.index()]).collect();
                let part = add(&mut steps, &mut spans, child, attached);
                steps[next].parts.push(part);
            }
            next += 1;
        }
        Ok(Self { top, steps })
    }
}
