//! Finds a small change for each fault, such that together they make the graph a member.
//!
//! Adding an edge keeps most of what a graph means, and changing a label keeps more than removing
//! an edge. So they are tried in that order, each near the fault. The result is parsed.

use hashbrown::HashSet;
use hrg_core::{Budget, EdgeId, Fault, Grammar, Graph, HANDFUL, Mend, Names, NodeId, SymbolId};
use itertools::Itertools;

use crate::suggestions::by_distance;
use crate::{Doubt, Options, Parser, Rejection, Scratch, Verdict};

/// The most candidates of one kind for one fault that are looked at, and that the rules must parse.
const MOST_CANDIDATES: usize = 2000;
const MOST_PARSES: usize = 48;
/// The most edges in all the mended graphs that are looked at: a few tenths of a second.
const MOST_WORK: usize = 1_000_000;
/// How many nodes around a fault are tried as the other end of an arrow.
const NEIGHBOURS: usize = 24;

impl Parser {
    /// For each of the [faults](Rejection::faults) a change, such that the graph is accepted with
    /// all of them. One may serve several faults. `None` if that is not found near the faults,
    /// within the limits of `options`.
    ///
    /// `input` is the graph, or the diagram that it came from.
    pub fn mends(
        &self,
        input: &dyn Names,
        rejection: &Rejection,
        options: &Options,
    ) -> Option<Vec<Mend>> {
        let mut search = Search {
            parser: self,
            input,
            options: options.for_variants(),
            budget: Budget::new(&options.limits),
            scratch: Scratch::default(),
            work_left: MOST_WORK,
            chosen: Vec::new(),
        };
        let faults = rejection.faults().collect_vec();
        let mut mends = vec![None; faults.len()];
        while let Some(next) = mends.iter().position(Option::is_none) {
            let open = (0..faults.len()).filter(|&at| mends[at].is_none()).collect_vec();
            let (mend, left) =
                search.best(faults[next], &open.iter().map(|&at| faults[at]).collect_vec())?;
            for at in open.into_iter().filter(|&at| !left.iter().any(|l| is_same(l, faults[at]))) {
                mends[at] = Some(mend.clone());
            }
            search.chosen.push(mend);
        }
        mends.into_iter().collect()
    }
}

/// Whether a fault of a mended graph is one that it had before. Only nodes keep their ids.
fn is_same(after: &Rejection, before: &Rejection) -> bool {
    let is_alike = match (after.fault, before.fault) {
        (Fault::Condition { condition: a, .. }, Fault::Condition { condition: b, .. }) => a == b,
        (a, b) => a.kind() == b.kind(),
    };
    let shares = |node| before.nodes.contains(node);
    is_alike && (after.nodes == before.nodes || after.nodes.iter().take(HANDFUL).any(shares))
}

struct Search<'a> {
    parser: &'a Parser,
    input: &'a dyn Names,
    options: Options,
    budget: Budget,
    scratch: Scratch,
    work_left: usize,
    chosen: Vec<Mend>,
}

impl<'a> Search<'a> {
    fn grammar(&self) -> &'a Grammar {
        self.parser.grammar()
    }

    fn graph(&self) -> &'a Graph {
        self.input.graph()
    }

    /// A mend for `fault` that brings no new one and leaves fewest of the `open` ones, with those.
    fn best(&mut self, fault: &Rejection, open: &[&Rejection]) -> Option<(Mend, Vec<Rejection>)> {
        // With one fault open, only an acceptance will do.
        self.options.is_terse = open.len() == 1;
        let removals = fault.edges.iter().rev().map(|&edge| Mend::Remove { edge }).collect_vec();
        for candidates in [self.additions(fault, open.len()), self.relabellings(fault), removals] {
            let (mut best, mut parses): (Option<(Mend, Vec<Rejection>)>, _) = (None, 0);
            for mend in candidates.into_iter().take(MOST_CANDIDATES) {
                if parses == MOST_PARSES || !self.input.allows(&mend, self.grammar()) {
                    continue;
                }
                let graph = self.graph().mended(self.chosen.iter().chain([&mend]), self.grammar());
                self.work_left = self.work_left.checked_sub(graph.edge_count())?;
                let mut left =
                    self.grammar().explained_conditions(&graph, &mut self.budget).ok()?;
                if left.is_empty() {
                    left = self.grammar().explanations(&graph, &mut self.budget).ok()?;
                }
                if left.is_empty() {
                    parses += 1;
                    self.options.limits = self.budget.left();
                    match self.parser.parse_with(&graph, &self.options, &mut self.scratch).verdict {
                        Verdict::Accepted(_) => return Some((mend, left)),
                        Verdict::Rejected(rejection) => left.extend(rejection.faults().cloned()),
                        // The next would take as much.
                        Verdict::Undecided(Doubt::Limit(_)) => break,
                        Verdict::Undecided(_) => continue,
                    }
                }
                let is_old = |l: &Rejection| open.iter().any(|old| is_same(l, old));
                if left.iter().all(|l| is_old(l) && !is_same(l, fault))
                    && best.as_ref().is_none_or(|(_, fewest)| left.len() < fewest.len())
                {
                    best = Some((mend, left));
                }
            }
            if best.is_some() {
                return best;
            }
        }
        None
    }

    fn additions(&self, fault: &Rejection, open: usize) -> Vec<Mend> {
        let is_only = open == 1 && self.chosen.is_empty();
        if !is_only || matches!(fault.fault, Fault::Condition { .. }) {
            return self.arrows(fault);
        }
        // The degrees of the nodes tell which edges can be missing.
        let shapes = self.parser.shaped().shapes();
        let candidates =
            self.parser.candidates(self.graph(), fault).take(MOST_CANDIDATES).flatten();
        let simple =
            candidates.filter(|(shape, nodes)| shapes[*shape].pattern.len() == nodes.len());
        let add = |(shape, nodes)| Mend::Add { terminal: shapes[shape].symbol, nodes, mark: None };
        simple.map(add).collect()
    }

    /// Binary edges between a blamed node and one nearby. An end is the likeliest, and a node that
    /// is joined to it already the least likely.
    fn arrows(&self, fault: &Rejection) -> Vec<Mend> {
        let (grammar, graph) = (self.grammar(), self.graph());
        let end = grammar.symbol(&grammar.labels().ends.label).filter(|&s| grammar[s].arity() == 1);
        let terminals = grammar.terminals_of(graph);
        let is_end = |&edge: &EdgeId| end.is_some() && terminals[graph.label(edge).index()] == end;
        let ends: HashSet<NodeId> =
            graph.edges().filter(is_end).map(|e| graph.attached(e)[0]).collect();
        let joined: HashSet<&[NodeId]> = graph.edges().flat_map(|edge| graph.ways(edge)).collect();
        let near = by_distance(graph, fault);
        let nearest_ends = near.iter().filter(|node| ends.contains(*node)).take(2);
        let others = nearest_ends.chain(near.iter().take(NEIGHBOURS)).copied().unique();
        let blamed = fault.nodes.iter().rev().take(HANDFUL).copied();
        let pairs = others.cartesian_product(blamed.clone()).flat_map(|(a, b)| [[b, a], [a, b]]);
        let pairs = pairs.filter(|pair| pair[0] != pair[1] && !joined.contains(&pair[..])).unique();
        let pairs = pairs.sorted_by_key(|&[tail, head]| joined.contains(&[head, tail][..]));
        let new_end = end.filter(|_| ends.is_empty());
        let to_new = blamed.map(|tail| (vec![Some(tail), None], new_end));
        let all = pairs.map(|pair| (pair.map(Some).to_vec(), None)).chain(to_new);
        let binary = self.terminals(2).collect_vec();
        let add = |((nodes, mark), terminal)| Mend::Add { terminal, nodes, mark };
        all.cartesian_product(binary).map(add).take(MOST_CANDIDATES).collect()
    }

    /// Of the marks on the blamed nodes, and of the blamed edges. The later part is the likelier
    /// slip, as a join is for its split.
    fn relabellings(&self, fault: &Rejection) -> Vec<Mend> {
        let (grammar, graph) = (self.grammar(), self.graph());
        let marks = |&node| graph.edges().filter(move |&edge| graph.attached(edge) == [node]);
        let marks = fault.nodes.iter().rev().take(2 * HANDFUL).flat_map(marks);
        let edges = marks.chain(fault.edges.iter().rev().copied()).unique();
        let relabelled = edges.flat_map(|edge| {
            let others = self.terminals(graph.attached(edge).len());
            let old = graph.label_name(graph.label(edge));
            let others = others.filter(move |&other| grammar[other].name() != old);
            others.map(move |terminal| Mend::Relabel { edge, terminal })
        });
        relabelled.take(MOST_CANDIDATES).collect()
    }

    fn terminals(&self, arity: usize) -> impl Iterator<Item = SymbolId> + use<'a> {
        let grammar = self.grammar();
        grammar.terminals().filter(move |&terminal| grammar[terminal].arity() == arity)
    }
}
