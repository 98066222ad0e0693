//! Whether an LR parser could reduce for ever without reading a token.

use petgraph::algo::{kosaraju_scc, toposort};
use petgraph::graph::DiGraph;

use super::{Analysis, Grammar};

/// True of a grammar with a cycle, `A ⇒+ A`, or with hidden left recursion, `A ⇒+ β A γ` with a
/// nullable `β`.
pub(super) fn can_loop(grammar: &Grammar, analysis: &Analysis) -> bool {
    let (mut left_corners, mut hidden, mut units) = (Vec::new(), Vec::new(), Vec::new());
    for production in &grammar.productions {
        for (dot, symbol) in production.rhs.iter().enumerate() {
            let edge = (production.lhs.index() as u32, symbol.index() as u32);
            left_corners.push(edge);
            if dot > 0 {
                hidden.push(edge);
            } else if analysis.is_rest_nullable[production.first_item.next().index()] {
                units.push(edge);
            }
            if analysis.shortest[symbol.index()].0 > 0 {
                break;
            }
        }
    }
    let mut component = vec![0; grammar.symbols.len()];
    for (number, members) in kosaraju_scc(&graph(left_corners)).iter().enumerate() {
        members.iter().for_each(|member| component[member.index()] = number);
    }
    hidden.iter().any(|&(from, to)| component[from as usize] == component[to as usize])
        || toposort(&graph(units), None).is_err()
}

fn graph(edges: Vec<(u32, u32)>) -> DiGraph<(), ()> {
    DiGraph::from_edges(edges)
}
