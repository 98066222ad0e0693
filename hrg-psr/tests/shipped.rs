//! What the shipped grammars promise, against references that know no rules.

mod common;

use std::collections::{HashMap, HashSet};

use common::{decide, member, shipped};
use fastrand::Rng;
use hrg_psr::{EdgeId, Engine, Graph, NodeId, Options};

/// Plays the token game, in which a state is the set of flows with a token. `None` if the process
/// has an inclusive gateway.
fn is_sound(process: &Graph) -> Option<bool> {
    let (mut kinds, mut flows) = (HashMap::new(), Vec::new());
    for (_, label, nodes) in process.labelled_edges() {
        match *nodes {
            [node] => _ = kinds.insert(node, process.label_name(label)),
            _ => flows.push(nodes),
        }
    }
    kinds.values().all(|&kind| kind != "or").then_some(())?;
    let choices = |node: NodeId, end: usize| {
        let own = (0..flows.len()).filter(|&at| flows[at][end] == node).map(|at| 1u64 << at);
        if kinds[&node] == "xor" { own.collect() } else { vec![own.sum()] }
    };
    let start = process.nodes().find(|node| kinds[node] == "start")?;
    let mut pending = choices(start, 0);
    let mut before: HashMap<u64, Vec<u64>> = HashMap::from([(pending[0], Vec::new())]);
    while let Some(state) = pending.pop() {
        for node in process.nodes().filter(|&node| node != start) {
            for taken in choices(node, 1).into_iter().filter(|taken| state & taken == *taken) {
                for given in choices(node, 0) {
                    if state & !taken & given != 0 {
                        return Some(false);
                    }
                    let after = state & !taken | given;
                    pending.extend((!before.contains_key(&after)).then_some(after));
                    before.entry(after).or_default().push(state);
                }
            }
        }
    }
    let (mut finishing, mut pending) = (HashSet::new(), vec![0]);
    while let Some(state) = pending.pop() {
        pending
            .extend(before.get(&state).filter(|_| finishing.insert(state)).into_iter().flatten());
    }
    let used = before.keys().fold(0, |all, state| all | state);
    Some(finishing.len() == before.len() && used.count_ones() as usize == flows.len())
}

#[test]
fn no_member_of_bpmn_deadlocks_or_runs_a_step_twice_at_once() {
    for (split, join, verdict) in
        [("xor", "and", false), ("and", "xor", false), ("and", "and", true)]
    {
        let flows = "flow(a, s) flow(s, j) flow(s, j) flow(j, b) flow(b, z)";
        let process = format!("start(a) {split}(s) {join}(j) step(b) end(z) {flows}");
        assert_eq!(is_sound(&process.parse().unwrap()), Some(verdict));
    }
    let (parser, mut played) = (shipped("bpmn"), 0);
    for seed in 0..3000 {
        let process = member(&parser, 8 + seed as usize % 30, seed);
        if let Some(is_sound) = (process.edge_count() < 64).then(|| is_sound(&process)).flatten() {
            assert!(is_sound, "{process}");
            played += 1;
        }
    }
    assert!(played > 400, "{played}");
}

#[test]
fn a_gateway_with_one_way_in_and_out_is_a_step_to_bpmn() {
    let parser = shipped("bpmn");
    for (marks, verdict) in
        [("xor(s) and(t)", true), ("or(s) step(t)", true), ("or(s) end(t)", false)]
    {
        let process = format!("start(a) flow(a, s) flow(s, t) flow(t, z) end(z) {marks}");
        assert_eq!(decide(&parser, &process.parse().unwrap(), Engine::Auto), Some(verdict));
    }
}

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
