//! `Successors`: flowcharts as in Example 7.14 of Drewes, Hoffmann and Minas, *Formalization and
//! Correctness of Predictive Shift-Reduce Parsers for Graph Grammars based on Hyperedge
//! Replacement*.
//!
//! The paper takes the order of a test's successors as given. Here it is worked out: the body of
//! the test's own loop comes first, whatever the arrows say.

use hrg_core::english::counted;
use hrg_core::{Diagnostic, NodeId};

use super::Output;
use super::labels::{Labeller, work};
use crate::{BoxId, Diagram, Role};

#[derive(Clone, Copy)]
struct Successor {
    head: BoxId,
    is_loop_body: bool,
    /// 0 for "yes", 2 for "no" and 1 for anything else.
    answer: u8,
}

pub(super) fn read(
    diagram: &Diagram,
    labels: &Labeller<'_>,
    out: &mut Output,
) -> Result<(), Diagnostic> {
    let boxes = diagram.connected_boxes(out);
    let Some(start) = diagram.start(&boxes) else { return Ok(()) };
    let mut successors = vec![Vec::new(); diagram.boxes.len()];
    let mut entered = vec![false; diagram.boxes.len()];
    for (_, arrow) in diagram.counted_arrows() {
        for &head in arrow.heads() {
            let successor =
                Successor { head, is_loop_body: false, answer: answer(arrow.element.text()) };
            successors[arrow.ends[0].index()].push(successor);
            entered[head.index()] = true;
        }
    }
    warn_of_lines(diagram, out);
    let source = boxes.iter().copied().find(|id| !entered[id.index()]);
    let start = diagram.initial.or(source).unwrap_or(start);
    find_loop_bodies(std::iter::once(start).chain(boxes.iter().copied()), &mut successors);

    let begin = labels.start.unwrap_or("begin");
    for id in boxes {
        out.budget.spend(work(&diagram[id]))?;
        let next = &mut successors[id.index()];
        next.sort_by_key(|successor| (!successor.is_loop_body, successor.answer));
        // The paper's begin oval has no node of its own: it marks that of its successor.
        let is_oval = !entered[id.index()] && next.len() == 1;
        let own = Some(id).filter(|_| !is_oval);
        let nodes: Vec<NodeId> = (own.into_iter().chain(next.iter().map(|next| next.head)))
            .map(|id| out.node(diagram[id].id(), id, Role::Itself))
            .collect();
        if !is_oval && (id == start || !entered[id.index()]) {
            out.box_edge(begin, &nodes[..1], id, Role::Start);
        }
        let label = match next.len() {
            _ if is_oval => begin,
            0 => "end",
            1 => "act",
            2 => "pred",
            _ => "switch",
        };
        out.box_edge(labels.of_box(&diagram[id]).unwrap_or(label), &nodes, id, Role::Itself);
    }
    Ok(())
}

fn answer(text: &str) -> u8 {
    let is_any = |words: [&str; 5]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    1 + u8::from(is_any(["no", "n", "false", "f", "else"]))
        - u8::from(is_any(["yes", "y", "true", "t", "then"]))
}

fn warn_of_lines(diagram: &Diagram, out: &mut Output) {
    let lines = diagram.arrows.iter().filter(|arrow| !arrow.directed && diagram.counts(arrow));
    if let Some(first) = lines.clone().next() {
        let lines = counted(lines.count(), "undirected line");
        let warning =
            Diagnostic::new(format!("took {lines} to lead from the first box to the second"));
        let help = "a box's successors need arrows with one head";
        out.warnings.push(warning.at(first.element.span()).help(help));
    }
}

/// Marks each successor through which a depth-first search comes back to the box itself.
///
/// In a nested loop both successors lead back to the test, but the exit does so only through the
/// outer test, which is on the search's path already.
fn find_loop_bodies(roots: impl Iterator<Item = BoxId>, successors: &mut [Vec<Successor>]) {
    let mut tried = vec![0; successors.len()];
    let (mut seen, mut on_path) = (vec![false; tried.len()], vec![false; tried.len()]);
    let mut path = Vec::new();
    for root in roots {
        let mut next = Some(root.index());
        loop {
            match next {
                Some(at) if on_path[at] => successors[at][tried[at] - 1].is_loop_body = true,
                Some(at) if !seen[at] => {
                    (seen[at], on_path[at]) = (true, true);
                    path.push(at);
                }
                Some(_) => {}
                None => path.pop().into_iter().for_each(|done| on_path[done] = false),
            }
            let Some(&top) = path.last() else { break };
            next = successors[top].get(tried[top]).map(|successor| successor.head.index());
            tried[top] += 1;
        }
    }
}
