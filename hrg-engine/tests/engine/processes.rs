//! What `bpmn` promises, against the token game.

use std::collections::{HashMap, HashSet};

use crate::common::{decide, extending, member, rounds, shipped};
use fastrand::Rng;
use hrg_core::{Budget, Fault, Rejection};
use hrg_engine::{Engine, Graph};
use itertools::Itertools;

/// Node 0 is the start. A state is the set of flows with a token.
#[derive(Clone)]
struct Process {
    kinds: Vec<&'static str>,
    flows: Vec<[usize; 2]>,
}

impl Process {
    fn graph(&self) -> Graph {
        let marks = self.kinds.iter().enumerate().map(|(node, kind)| format!("{kind}({node})"));
        let flows = self.flows.iter().map(|[tail, head]| format!("flow({tail}, {head})"));
        marks.chain(flows).join(" ").parse().unwrap()
    }

    /// The flows that leave a node, for end 0, or enter it.
    fn at(&self, node: usize, end: usize) -> impl Iterator<Item = u64> {
        self.flows.iter().positions(move |flow| flow[end] == node).map(|at| 1 << at)
    }

    fn choices(&self, node: usize, end: usize) -> Vec<u64> {
        match self.kinds[node] {
            "xor" => self.at(node, end).collect(),
            "or" => self.at(node, end).powerset().skip(1).map(|set| set.iter().sum()).collect(),
            _ => vec![self.at(node, end).sum()],
        }
    }

    /// The flows from which a path leads to one of these without passing `join`.
    fn upstream(&self, mut flows: u64, join: usize) -> u64 {
        loop {
            let tails = self.flows.iter().enumerate().filter(|(at, _)| flows >> at & 1 == 1);
            let tails = tails.map(|(_, flow)| flow[0]).filter(|&tail| tail != join);
            let more = tails.flat_map(|tail| self.at(tail, 1)).fold(flows, |all, it| all | it);
            if std::mem::replace(&mut flows, more) == more {
                return flows;
            }
        }
    }

    /// An inclusive join waits for the tokens that can come only on a flow that is empty (BPMN 2.0, 13.3.3).
    fn may_take(&self, node: usize, taken: u64, state: u64) -> bool {
        let empty = || self.at(node, 1).sum::<u64>() - taken;
        let awaited = || self.upstream(empty(), node) & !self.upstream(taken, node) | empty();
        state & taken == taken && (self.kinds[node] != "or" || state & awaited() == 0)
    }

    /// `None` if a flow can get two tokens. Otherwise the flows that get none in any run, or have one
    /// in a state from which no run ends with none left.
    fn stuck_flows(&self) -> Option<u64> {
        let nodes = 1..self.kinds.len();
        let moves = nodes.map(|node| (node, self.choices(node, 1), self.choices(node, 0)));
        let (moves, mut pending) = (moves.collect_vec(), self.choices(0, 0));
        let mut before: HashMap<u64, Vec<u64>> = HashMap::from([(pending[0], Vec::new())]);
        while let Some(state) = pending.pop() {
            for (node, ins, outs) in &moves {
                let ins = ins.iter().filter(|&&taken| self.may_take(*node, taken, state));
                for (taken, given) in ins.cartesian_product(outs) {
                    if state & !taken & given != 0 {
                        return None;
                    }
                    let after =
                        if self.kinds[*node] == "stop" { 0 } else { state & !taken | given };
                    pending.extend((!before.contains_key(&after)).then_some(after));
                    before.entry(after).or_default().push(state);
                }
            }
        }
        let (mut finishing, mut pending) = (HashSet::new(), vec![0]);
        while let Some(state) = pending.pop() {
            let new = before.get(&state).filter(|_| finishing.insert(state));
            pending.extend(new.into_iter().flatten());
        }
        let used = before.keys().fold(0, |all, state| all | state);
        let stuck = before.keys().filter(|&state| !finishing.contains(state));
        Some(stuck.fold((1 << self.flows.len()) - 1 - used, |all, state| all | state))
    }

    fn is_sound(&self) -> bool {
        self.stuck_flows() == Some(0)
    }

    /// Whether each node is on a path from the start to an end.
    fn is_connected(&self) -> bool {
        let all = |kinds: &'static [&str], end| {
            let nodes = self.kinds.iter().positions(|kind| kinds.contains(kind));
            nodes.flat_map(|node| self.at(node, end)).sum()
        };
        let reversed = self.flows.iter().map(|&[tail, head]| [head, tail]).collect();
        let reversed = Self { flows: reversed, kinds: Vec::new() };
        let spans = |it: &Self, flows| {
            it.upstream(flows, usize::MAX).count_ones() as usize == self.flows.len()
        };
        (0..self.kinds.len()).all(|node| self.flows.iter().any(|flow| flow.contains(&node)))
            && spans(self, all(&["end", "stop"], 1))
            && spans(&reversed, all(&["start"], 0))
    }

    /// A gateway that is there, or a new one on some flow.
    fn gateway(&mut self, kinds: &[&'static str], rng: &mut Rng) -> usize {
        let node = rng.usize(..self.kinds.len());
        if kinds.contains(&self.kinds[node]) && rng.bool() {
            return node;
        }
        let (new, flow) = (self.kinds.len(), rng.usize(..self.flows.len()));
        self.kinds.push(kinds[rng.usize(..kinds.len())]);
        let head = std::mem::replace(&mut self.flows[flow][1], new);
        self.flows.push([new, head]);
        new
    }

    /// Adds a flow to a gateway or to a new end, takes one away, or changes a gateway's kind.
    fn edit(&mut self, [kinds, ends]: [&[&'static str]; 2], rng: &mut Rng) {
        let tail = self.gateway(kinds, rng);
        match rng.u8(..8) {
            0 => {
                self.flows.push([tail, self.kinds.len()]);
                self.kinds.push(ends[rng.usize(..ends.len())]);
            }
            1 if self.flows.len() > 1 => _ = self.flows.swap_remove(rng.usize(..self.flows.len())),
            2 => self.kinds[tail] = kinds[rng.usize(..kinds.len())],
            _ => {
                let head = self.gateway(kinds, rng);
                self.flows.push([tail, head]);
            }
        }
    }
}

#[test]
fn the_token_game_knows_which_gateways_match() {
    let sound = |(split, join): &(&'static str, &'static str)| {
        let flows = vec![[0, 1], [1, 2], [1, 2], [2, 3]];
        Process { kinds: vec!["start", split, join, "end"], flows }.is_sound()
    };
    let pairs = ["xor", "and", "or"].into_iter().cartesian_product(["xor", "and", "or"]);
    assert_eq!(
        pairs.filter(sound).collect_vec(),
        [("xor", "xor"), ("xor", "or"), ("and", "and"), ("and", "or"), ("or", "or")]
    );
}

/// Each process is a few edits away from the last that `is_kept`.
fn wander(seeds: u64, mut is_kept: impl FnMut(&Process) -> bool) {
    let mut counts = [0; 2];
    for seed in 0..rounds(seeds) {
        let (rng, kinds, ends) = (&mut Rng::with_seed(seed), ["xor", "and", "or"], ["end", "stop"]);
        let kinds = [&kinds[..2 + seed as usize % 2], &ends[..1 + seed as usize / 2 % 2]];
        let mut last = Process { kinds: vec!["start", "end"], flows: vec![[0, 1]] };
        while last.flows.len() < 20 {
            let mut next = last.clone();
            (0..rng.usize(1..4)).for_each(|_| next.edit(kinds, rng));
            let is_kept = is_kept(&next);
            counts[usize::from(is_kept)] += 1;
            if is_kept {
                last = next;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 1000), "{counts:?}");
    println!("rejected and accepted: {counts:?}");
}

#[test]
fn the_members_are_the_sound_processes() {
    let parser = shipped("bpmn");
    wander(300, |process| {
        let graph = process.graph();
        let is_member = decide(&parser, &graph, Engine::Auto).unwrap();
        assert_eq!(is_member, process.is_connected() && process.is_sound(), "{graph}");
        is_member
    });
}

/// A flaw may hide those behind it from the game. So a process is looked at if it has but one.
#[test]
fn a_fault_tells_what_goes_wrong() {
    let (parser, mut names) = (shipped("bpmn"), HashSet::new());
    let grammar = parser.grammar();
    wander(300, |process| {
        let graph = process.graph();
        let faults = grammar.broken_conditions(&graph, &mut Budget::unlimited()).unwrap();
        if let [Rejection { fault: Fault::Condition { condition, .. }, nodes, .. }] = &faults[..]
            && process.is_connected()
        {
            let name = grammar.condition_name(*condition);
            let join = graph.node_name(nodes[nodes.len() - 1]).parse().unwrap();
            let is_stuck = |flows: u64| {
                process.at(join, 0).chain(process.at(join, 1)).any(|it| it & flows != 0)
            };
            let is_wait = name.ends_with("sync") || name == "deadlock";
            assert!(
                process.stuck_flows().is_none_or(|it| is_wait && is_stuck(it)),
                "{name}: {graph}"
            );
            names.insert(name);
        }
        faults.is_empty()
    });
    assert!(names.len() >= 5, "{names:?}");
}

/// `bpmn` relies on this where its game grows too long.
#[test]
fn a_well_nested_process_is_sound() {
    let parser = extending(
        r#"Grammar(extends: "bpmn", drop: ["deadlock"], conditions: {
            "loop-into-sync": Resplit(join: ["and", "or"], from: ["start"]),
            "choice-into-sync":
                Unpaired(split: ["xor", "or"], join: ["and"], from: ["start"], to: ["end", "stop"]),
            "fork-into-merge": Unpaired(split: ["and", "or"], join: ["xor"]),
            "fork-in-loop": Rejoined(split: ["and", "or"], to: ["end", "stop"]),
            "around-gather": Sealed(join: ["or"], from: ["start"], to: ["end", "stop"]),
        })"#,
    );
    wander(200, |process| {
        let is_member = decide(&parser, &process.graph(), Engine::Auto).unwrap();
        assert!(!is_member || process.is_sound(), "{}", process.graph());
        is_member
    });
}

/// A fork into 200 arms, each of which `arm` writes from its number, and the join after them.
fn wide(gate: &str, arm: impl Fn(usize) -> String) -> Graph {
    let frame = format!("start(a) flow(a, f) {gate}(f) {gate}(j) flow(j, z) end(z)");
    (0..200).map(arm).chain([frame]).join(" ").parse().unwrap()
}

#[test]
fn parallel_paths_are_not_played_in_every_order() {
    let exit =
        |n, end| format!("flow(f, x{n}) xor(x{n}) flow(x{n}, j) flow(x{n}, e{n}) {end}(e{n})");
    let aside = |n| {
        let fork =
            format!("flow(x{n}, s{n}) and(s{n}) flow(s{n}, e{n}) end(e{n}) flow(s{n}, m{n})");
        format!("flow(f, x{n}) xor(x{n}) {fork} flow(x{n}, m{n}) xor(m{n}) flow(m{n}, j)")
    };
    let processes = [
        wide("and", aside),
        wide("and", |n| exit(n, "stop")),
        wide("or", |n| exit(n, "end")),
        wide("and", |n| exit(n, "end")),
    ];
    let verdicts = processes.map(|process| decide(&shipped("bpmn"), &process, Engine::Auto));
    assert_eq!(verdicts, [true, true, true, false].map(Some));
}

#[test]
fn inclusive_joins_in_a_loop_may_go_wrong() {
    let into_loop = Process {
        kinds: vec!["start", "xor", "and", "xor", "or", "or", "end"],
        flows: vec![[0, 1], [1, 2], [1, 3], [2, 4], [2, 5], [3, 4], [4, 5], [5, 3], [3, 6]],
    };
    let forth = [[0, 1], [1, 2], [2, 3], [2, 4], [3, 5], [4, 5], [4, 6], [5, 6], [3, 7], [6, 7]];
    let mut around = Process {
        kinds: vec!["start", "xor", "and", "xor", "xor", "or", "or", "or", "xor", "end"],
        flows: forth.into_iter().chain([[7, 8], [8, 9], [8, 1]]).collect(),
    };
    let judged =
        |it: &Process| (it.is_sound(), decide(&shipped("bpmn"), &it.graph(), Engine::Auto));
    assert_eq!([&into_loop, &around].map(judged), [(false, Some(false)); 2]);
    around.flows.pop();
    assert_eq!(judged(&around), (true, Some(true)));
}

#[test]
fn a_process_of_blocks_breaks_no_condition() {
    let rules = extending(include_str!("../../../bench/processes.ron"));
    let parser = shipped("bpmn");
    for seed in 0..rounds(1000) {
        let process = member(&rules, 8 + seed as usize % 100, seed);
        assert_eq!(decide(&parser, &process, Engine::Auto), Some(true), "{process}");
    }
}

#[test]
fn a_gateway_with_one_way_in_and_out_is_a_step() {
    let parser = shipped("bpmn");
    for (marks, verdict) in
        [("xor(s) and(t)", true), ("or(s) step(t)", true), ("or(s) end(t)", false)]
    {
        let process = format!("start(a) flow(a, s) flow(s, t) flow(t, z) end(z) {marks}");
        assert_eq!(decide(&parser, &process.parse().unwrap(), Engine::Auto), Some(verdict));
    }
}

#[test]
fn each_element_is_one_thing() {
    let parser = shipped("bpmn");
    for (marks, verdict) in
        [("step(s)", true), ("", false), ("step(s) step(a)", false), ("step(s) xor(a)", false)]
    {
        let process = format!("start(a) flow(a, s) flow(s, z) end(z) {marks}");
        assert_eq!(decide(&parser, &process.parse().unwrap(), Engine::Auto), Some(verdict));
    }
}
