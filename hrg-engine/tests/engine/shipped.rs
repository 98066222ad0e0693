//! What the shipped grammars promise, against references that know no rules.

use std::collections::HashSet;

use crate::common::{decide, member, shipped};
use fastrand::Rng;
use hrg_engine::{EdgeId, Engine, Graph, Options};

/// Compiles random C statements to their control flow, from the last to the first.
struct Compiler {
    rng: Rng,
    blocks: usize,
    text: String,
}

#[derive(Clone, Copy)]
struct Targets {
    next: usize,
    on_break: Option<usize>,
    on_continue: Option<usize>,
}

impl Compiler {
    const RETURN: usize = 0;

    fn block(&mut self, successors: &[usize]) -> usize {
        self.blocks += 1;
        self.link(self.blocks, successors)
    }

    fn link(&mut self, block: usize, successors: &[usize]) -> usize {
        self.text.extend(successors.iter().map(|next| format!("arrow({block}, {next}) ")));
        block
    }

    fn test(&mut self, yes: usize, no: usize) -> usize {
        let second = self.block(&[yes, no]);
        match self.rng.u8(..4) {
            0 => self.block(&[second, no]),
            1 => self.block(&[yes, second]),
            _ => second,
        }
    }

    fn statement(&mut self, depth: usize, to: Targets) -> usize {
        let kind = self.rng.u8(if depth == 0 { 0..4 } else { 3..10 });
        let inner = |this: &mut Self, to| this.statement(depth - 1, to);
        match kind {
            0 => to.on_break.unwrap_or(to.next),
            1 => to.on_continue.unwrap_or(to.next),
            2 => Self::RETURN,
            3 => self.block(&[to.next]),
            4 => {
                let next = inner(self, to);
                inner(self, Targets { next, ..to })
            }
            5 | 6 => {
                let (yes, no) = (inner(self, to), inner(self, to));
                self.test(yes, no)
            }
            7 | 8 => {
                let head = self.block(&[]);
                let step = if self.rng.bool() { head } else { self.block(&[head]) };
                let on_break = Some(to.next);
                let body = inner(self, Targets { next: step, on_break, on_continue: Some(step) });
                let test = self.test(body, to.next);
                self.link(head, &[test]);
                if kind == 7 { head } else { body }
            }
            _ => {
                let to = Targets { on_break: Some(to.next), ..to };
                let last = inner(self, to);
                let first = inner(self, Targets { next: last, ..to });
                self.block(&[first, last, to.next])
            }
        }
    }
}

#[test]
fn c_without_goto_is_accepted() {
    let (parsers, mut parsed) = (["c-control-flow", "structured"].map(shipped), 0);
    for seed in 0..100 {
        let mut compiler = Compiler { rng: Rng::with_seed(seed), blocks: 0, text: String::new() };
        let to = Targets { next: Compiler::RETURN, on_break: None, on_continue: None };
        let body = compiler.statement(2 + seed as usize % 2, to);
        let entry = compiler.block(&[body]);
        let graph: Graph = format!("start({entry}) {}", compiler.text).parse().unwrap();
        let mut live = HashSet::from([graph.attached(EdgeId::new(0))[0]]);
        for (.., nodes) in graph.nodes().flat_map(|_| graph.labelled_edges()) {
            live.extend(nodes.last().filter(|_| live.contains(&nodes[0])));
        }
        if graph.edge_count() <= 16 && live.len() == graph.node_count() {
            for parser in &parsers {
                assert_eq!(decide(parser, &graph, Engine::Auto), Some(true), "{graph}");
            }
            parsed += 1;
        }
    }
    assert!(parsed > 30, "{parsed}");
}

#[test]
fn leaving_two_loops_at_once_takes_a_label() {
    let loops = "start(s) arrow(s, a) arrow(a, b) arrow(b, c) arrow(c, b) arrow(b, d) arrow(d, a)";
    let exits = "arrow(a, x) arrow(c, x) arrow(x, y) arrow(x, z) arrow(y, z)";
    let graph = format!("{loops} {exits}").parse().unwrap();
    assert_eq!(decide(&shipped("structured"), &graph, Engine::Auto), Some(true));
    assert_eq!(decide(&shipped("c-control-flow"), &graph, Engine::Auto), Some(false));
}

#[test]
fn generated_members_are_accepted() {
    for name in ["flow", "structured", "bpmn", "state-machines", "dags"] {
        let parser = shipped(name);
        for seed in 0..10 {
            let graph = member(&parser, 9, seed);
            assert_eq!(decide(&parser, &graph, Engine::Auto), Some(true), "{name}: {graph}");
            assert!(member(&parser, 500, seed).edge_count() >= 500, "{name}");
        }
    }
}

#[test]
fn suggestions_use_context_nodes_and_keep_to_the_conditions() {
    let parser = shipped("flow");
    let graph: Graph = "start(a) arrow(a, b) arrow(a, z) end(z)".parse().unwrap();
    let outcome = parser.parse(&graph);
    let found = parser.suggestions(&graph, outcome.rejection().unwrap(), &Options::default());
    let mut found: Vec<String> = found
        .map(|found| found.unwrap().nodes.iter().map(|n| graph.node_name(n.unwrap())).collect())
        .collect();
    found.sort();
    assert_eq!(found, ["b", "ba", "bz"]);
}
