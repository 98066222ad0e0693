//! The verdicts on random processes, against a token game on the elements as they are drawn.

use std::collections::{HashMap, HashSet};

use fastrand::Rng;
use itertools::Itertools;

use super::{answers, process};

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Plain,
    Conditional,
    Default,
    /// From a boundary event that interrupts.
    Instead,
    /// From a timer that does not.
    Beside,
}

/// Node 0 is the start, and the last two are ends. A set of flows is a number's bits.
struct Process {
    kinds: Vec<&'static str>,
    flows: Vec<(usize, usize, Way)>,
}

fn subsets(flows: u32) -> impl Iterator<Item = u32> + Clone {
    std::iter::successors(Some(flows), move |&set| Some(set.checked_sub(1)? & flows))
}

impl Process {
    fn random(rng: &mut Rng) -> Self {
        let count = rng.usize(2..6);
        let inner = (0..count).map(|_| rng.choice(["task", "task", "xor", "and", "or"]).unwrap());
        let kinds = ["start"].into_iter().chain(inner).chain(["end", "stop"]).collect_vec();
        let mut this = Self { kinds, flows: vec![(0, 1, Way::Plain)] };
        for tail in 1..=count {
            this.flows.push((tail, rng.usize(tail + 1..count + 3), Way::Plain));
        }
        for head in (2..count + 3).chain([rng.usize(1..=count)]) {
            if this.entering(head) != 0 && rng.bool() {
                continue;
            }
            let tail = rng.usize(1..if head > 1 { head.min(count + 1) } else { count + 1 });
            let has_default = this.flows.iter().any(|flow| flow.2 == Way::Default);
            let default = if has_default { Way::Plain } else { Way::Default };
            let ways = [default, Way::Instead, Way::Beside, Way::Plain];
            let ways = &ways[..if this.kinds[tail] == "task" { 4 } else { 1 }];
            this.flows.push((tail, head, *rng.choice(ways).unwrap()));
        }
        for (tail, _, way) in &mut this.flows {
            if *way == Way::Plain && (this.kinds[*tail] == "or" || *tail > 0 && rng.bool()) {
                *way = Way::Conditional;
            }
        }
        this
    }

    fn words(&self) -> String {
        let node = |(at, &kind)| match kind {
            "stop" => format!("end:{at}+terminate"),
            _ => format!("{kind}:{at}"),
        };
        let flow = |(at, &(tail, head, way))| match way {
            Way::Plain => format!("{tail}>{head}"),
            Way::Conditional => format!("{tail}?{head}"),
            Way::Default => format!("{tail}/{head}"),
            Way::Instead => format!("on:e{at}@{tail} e{at}>{head}"),
            Way::Beside => format!("on:e{at}@@{tail}+timer e{at}>{head}"),
        };
        self.kinds
            .iter()
            .enumerate()
            .map(node)
            .chain(self.flows.iter().enumerate().map(flow))
            .join(" ")
    }

    fn set(&self, is_in: impl Fn(&(usize, usize, Way)) -> bool) -> u32 {
        self.flows.iter().positions(is_in).map(|at| 1 << at).sum()
    }

    fn entering(&self, node: usize) -> u32 {
        self.set(|flow| flow.1 == node)
    }

    /// The sets of flows to which a node may give tokens.
    fn gifts(&self, node: usize) -> Vec<u32> {
        let [all, plain, conditional, default, instead, beside] = [
            None,
            Some(Way::Plain),
            Some(Way::Conditional),
            Some(Way::Default),
            Some(Way::Instead),
            Some(Way::Beside),
        ]
        .map(|way| self.set(|flow| flow.0 == node && way.is_none_or(|way| way == flow.2)));
        let each = |flows| subsets(flows).filter(|set| set.count_ones() == 1);
        match self.kinds[node] {
            "xor" => each(all).collect(),
            "and" | "end" | "stop" => vec![all],
            _ => {
                let usual =
                    subsets(conditional).map(|held| plain | if held == 0 { default } else { held });
                let usual = usual.filter(|&set| set != 0).chain(each(instead));
                usual.cartesian_product(subsets(beside)).map(|(a, b)| a | b).collect()
            }
        }
    }

    /// The sets of tokens that a node may take.
    fn takes(&self, node: usize, state: u32) -> Vec<u32> {
        let (all, filled) = (self.entering(node), self.entering(node) & state);
        let upstream = |flows: u32| {
            let tails = |flows: u32| (0..self.flows.len()).filter(move |at| flows >> at & 1 == 1);
            let wider = |flows, _| {
                let tails = tails(flows).map(|at| self.flows[at].0).filter(|&tail| tail != node);
                tails.fold(flows, |flows, tail| flows | self.entering(tail))
            };
            self.kinds.iter().fold(flows, wider)
        };
        let may_take = |&taken: &u32| match self.kinds[node] {
            "and" => taken == all,
            "or" => taken == filled && state & upstream(all - filled) & !upstream(filled) == 0,
            _ => taken.count_ones() == 1,
        };
        subsets(filled).filter(|&taken| taken != 0).filter(may_take).collect()
    }

    fn is_sound(&self) -> bool {
        let (mut next, mut pending) = (HashMap::<u32, Vec<u32>>::new(), vec![1]);
        while let Some(state) = pending.pop() {
            let mut after = Vec::new();
            for (node, &kind) in self.kinds.iter().enumerate().skip(1) {
                for (taken, given) in
                    self.takes(node, state).into_iter().cartesian_product(self.gifts(node))
                {
                    if (state - taken) & given != 0 {
                        return false;
                    }
                    after.push(if kind == "stop" { 0 } else { state - taken + given });
                }
            }
            next.insert(state, after.clone());
            pending.extend(after.into_iter().filter(|state| !next.contains_key(state)));
        }
        let mut finishing = HashSet::from([0]);
        while let Some((&state, _)) = next.iter().find(|(state, after)| {
            !finishing.contains(*state) && after.iter().any(|it| finishing.contains(it))
        }) {
            finishing.insert(state);
        }
        next.keys().all(|state| finishing.contains(state))
            && next.keys().fold(0, |all, state| all | state).count_ones() as usize
                == self.flows.len()
    }
}

#[test]
fn the_sound_processes_are_accepted_and_no_others() {
    let rounds: u64 = std::env::var("HRG_ROUNDS").map_or(1, |factor| factor.parse().unwrap());
    let all =
        (0..1000 * rounds).map(|seed| Process::random(&mut Rng::with_seed(seed))).collect_vec();
    let file =
        all.iter().enumerate().map(|(at, it)| process(&format!("p{at}"), &it.words())).join("");
    let mut counts = [0; 2];
    for (process, answer) in all.iter().zip_eq(answers(&file)) {
        // A path that overlaps itself is let pass, with this warning.
        if !answer["warnings"].to_string().contains("overlapping-path") {
            let is_accepted = answer["verdict"] == "accepted";
            assert_eq!(is_accepted, process.is_sound(), "{}: {answer}", process.words());
            counts[usize::from(is_accepted)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
}
