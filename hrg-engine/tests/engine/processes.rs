//! What `bpmn` promises, against the token game.

use std::collections::{HashMap, HashSet};

use crate::common::{decide, example, extending, member, rounds, shipped};
use fastrand::Rng;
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

    /// Whether no flow gets two tokens, each gets one in some run, and each run can end with none left.
    fn is_sound(&self) -> bool {
        let nodes = 1..self.kinds.len();
        let moves = nodes.map(|node| (node, self.choices(node, 1), self.choices(node, 0)));
        let (moves, mut pending) = (moves.collect_vec(), self.choices(0, 0));
        let mut before: HashMap<u64, Vec<u64>> = HashMap::from([(pending[0], Vec::new())]);
        while let Some(state) = pending.pop() {
            for (node, ins, outs) in &moves {
                let ins = ins.iter().filter(|&&taken| self.may_take(*node, taken, state));
                for (taken, given) in ins.cartesian_product(outs) {
                    if state & !taken & given != 0 {
                        return false;
                    }
                    let after = state & !taken | given;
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
        finishing.len() == before.len() && used.count_ones() as usize == self.flows.len()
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
    fn edit(&mut self, kinds: &[&'static str], rng: &mut Rng) {
        let tail = self.gateway(kinds, rng);
        match rng.u8(..8) {
            0 => {
                self.flows.push([tail, self.kinds.len()]);
                self.kinds.push("end");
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

/// Each process is a few edits away from the last that was accepted.
#[test]
fn no_member_deadlocks_or_runs_a_step_twice_at_once() {
    let (parser, mut counts) = (shipped("bpmn"), [0; 2]);
    for seed in 0..rounds(300) {
        let (rng, kinds) = (&mut Rng::with_seed(seed), ["xor", "and", "or"]);
        let kinds = &kinds[..2 + seed as usize % 2];
        let mut last = Process { kinds: vec!["start", "end"], flows: vec![[0, 1]] };
        while last.flows.len() < 20 {
            let mut next = last.clone();
            (0..rng.usize(1..4)).for_each(|_| next.edit(kinds, rng));
            let is_member = decide(&parser, &next.graph(), Engine::Auto).unwrap();
            counts[usize::from(is_member)] += 1;
            if is_member {
                assert!(next.is_sound(), "{}", next.graph());
                last = next;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 1000), "{counts:?}");
    println!("rejected and accepted: {counts:?}");
}

#[test]
fn inclusive_joins_in_a_loop_are_held_to_nest() {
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
    let dropped =
        ["loop-into-sync", "choice-into-sync", "fork-into-merge", "fork-in-loop", "around-gather"];
    let rules = extending(&format!(r#"Grammar(extends: "bpmn-blocks", drop: {dropped:?})"#));
    let parser = shipped("bpmn");
    for seed in 0..rounds(1000) {
        let process = member(&rules, 8 + seed as usize % 100, seed);
        assert_eq!(decide(&parser, &process, Engine::Auto), Some(true), "{process}");
    }
}

#[test]
fn a_gateway_with_one_way_in_and_out_is_a_step() {
    for parser in [shipped("bpmn"), example("bpmn-blocks")] {
        for (marks, verdict) in
            [("xor(s) and(t)", true), ("or(s) step(t)", true), ("or(s) end(t)", false)]
        {
            let process = format!("start(a) flow(a, s) flow(s, t) flow(t, z) end(z) {marks}");
            assert_eq!(decide(&parser, &process.parse().unwrap(), Engine::Auto), Some(verdict));
        }
    }
}
