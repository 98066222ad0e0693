//! Finds a small change for each fault, such that together they make the graph a member.
//!
//! Adding an edge keeps most of what a graph means, and changing a label keeps more than removing
//! an edge. So they are tried in that order, each near the fault. The result is parsed.

use hashbrown::{HashMap, HashSet};
use hrg_core::{Budget, EdgeId, Fault, Grammar, Graph, HANDFUL, Mend, Names, NodeId, SymbolId};
use itertools::Itertools;

use crate::suggestions::by_distance;
use crate::{Options, Parser, Rejection, Scratch, Verdict};

/// The most candidates of one kind for one fault that are looked at.
const MOST_CANDIDATES: usize = 2000;
/// Once a candidate mends one of several faults, so many more are tried for one that mends more.
const RIVALS: usize = 32;
/// The edges in all the mended graphs that are looked at, besides those of so many copies.
const MOST_EDGES: usize = 40_000;
const COPIES: usize = 100;
/// The work for the parses of one kind of candidates, besides that of about two linear ones.
const WORK: usize = 30_000;
const WORK_AN_EDGE: usize = 200;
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
            edges_left: MOST_EDGES + COPIES * input.graph().edge_count(),
            chosen: Vec::new(),
        };
        let faults = rejection.faults().collect_vec();
        // One wrong edge upsets each of its nodes, so the rules' faults may all have one cause.
        if !matches!(rejection.fault, Fault::Condition { .. }) {
            match search.single(&faults) {
                Some(mend) => return Some(vec![mend; faults.len()]),
                None if faults.len() == 1 => return None,
                None => {}
            }
        }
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
    edges_left: usize,
    chosen: Vec<Mend>,
}

impl<'a> Search<'a> {
    fn grammar(&self) -> &'a Grammar {
        self.parser.grammar()
    }

    fn graph(&self) -> &'a Graph {
        self.input.graph()
    }

    fn work(&self) -> usize {
        WORK + WORK_AN_EDGE * self.graph().edge_count()
    }

    /// One change that makes the graph a member.
    fn single(&mut self, faults: &[&Rejection]) -> Option<Mend> {
        let (parser, grammar, graph, fault) =
            (self.parser, self.grammar(), self.graph(), faults[0]);
        let (work, has_excess) = (self.work(), parser.is_dead_end(graph));
        if !has_excess {
            // The degrees of the nodes tell which edges can be missing. If many can, a parse tells
            // which is, unless it has a node of its own.
            let shapes = parser.shaped().shapes();
            let likely = parser.candidates(graph, fault).take(MOST_CANDIDATES).flatten();
            let likely =
                likely.filter(|(shape, nodes)| shapes[*shape].pattern.len() == nodes.len());
            let mut likely = likely.map(|(shape, nodes)| Mend::Add {
                terminal: shapes[shape].symbol,
                nodes,
                mark: None,
            });
            if let Some((mend, _)) = self.choose(likely.by_ref(), fault, &[], work / 2) {
                return Some(mend);
            }
            let missing = |it: &mut Budget| {
                parser.completer().map(|own| own.missing(grammar, graph, it)).transpose()
            };
            let found = self.budget.within(4 * work, missing).ok().flatten().flatten();
            let is_open = |mend: &Mend| match (&found, mend) {
                (Some(None), Mend::Add { nodes, .. }) => nodes.contains(&None),
                _ => true,
            };
            let rest = found.clone().flatten().into_iter().chain(likely.filter(is_open));
            let work = if matches!(found, Some(Some(_))) { 4 * work } else { work / 2 };
            if let Some((mend, _)) = self.choose(rest, fault, &[], work) {
                return Some(mend);
            }
        }
        if let Some((mend, _)) = self.choose(self.relabellings(fault), fault, &[], work / 2) {
            return Some(mend);
        }
        let mut edges = parser.dispensable(graph);
        let blamed = faults.iter().flat_map(|it| it.edges.iter().rev()).copied().collect_vec();
        let reaches = |it: &mut Budget| parser.chart().attempt(grammar, graph, it);
        let reaches = (edges.len() > 2).then(|| self.budget.within(2 * work, reaches));
        let reaches = reaches.and_then(|it| it.ok()??.err()).unwrap_or_default();
        let place =
            |edge: &EdgeId| blamed.iter().position(|other| other == edge).unwrap_or(usize::MAX);
        let is_knot = |edge: &EdgeId| fault.fault != Fault::NoDerivation && blamed.contains(edge);
        edges.sort_by_key(|edge| (!is_knot(edge), reaches.get(edge.index()), place(edge)));
        // An edge that no rule makes has no tentacles to count.
        let is_foreign = matches!(fault.fault, Fault::UnknownLabel | Fault::Loop);
        let edges = if is_foreign { blamed } else { edges };
        let removals = edges.into_iter().map(|edge| Mend::Remove { edge });
        Some(self.choose(removals, fault, &[], 2 * work)?.0)
    }

    /// A mend for `fault` that brings no new one and leaves fewest of the `open` ones, with those.
    fn best(&mut self, fault: &Rejection, open: &[&Rejection]) -> Option<(Mend, Vec<Rejection>)> {
        let removals = fault.edges.iter().rev().map(|&edge| Mend::Remove { edge }).collect_vec();
        let others = open.iter().copied().filter(|&it| !std::ptr::eq(it, fault)).collect_vec();
        let kinds = [self.arrows(fault), self.relabellings(fault), removals];
        kinds
            .into_iter()
            .find_map(|candidates| self.choose(candidates, fault, &others, self.work()))
    }

    /// Of the candidates that this much `work` is enough for, the one that mends `fault` and leaves
    /// fewest of the `others`, with those.
    fn choose(
        &mut self,
        candidates: impl IntoIterator<Item = Mend>,
        fault: &Rejection,
        others: &[&Rejection],
        work: usize,
    ) -> Option<(Mend, Vec<Rejection>)> {
        // With no other fault, only an acceptance will do.
        self.options.is_terse = others.is_empty();
        let (mut best, mut rivals): (Option<(Mend, Vec<Rejection>)>, _) = (None, RIVALS);
        let (grammar, mut work_left) = (self.grammar(), work);
        for mend in candidates.into_iter().filter(|mend| self.input.allows(mend, grammar)) {
            let graph = self.input.graph().mended(self.chosen.iter().chain([&mend]), grammar);
            self.edges_left = self.edges_left.checked_sub(graph.edge_count())?;
            let mut left = grammar.explained_conditions(&graph, &mut self.budget).ok()?;
            if left.is_empty() {
                left = grammar.explanations(&graph, &mut self.budget).ok()?;
            }
            if left.is_empty() {
                // A parse that is begun gets enough to end, or no member would ever be found.
                let (start, enough) =
                    (self.budget.spent(), work.max(WORK + 2 * WORK_AN_EDGE * graph.edge_count()));
                let parse = |it: &mut Budget| {
                    self.parser.parse_within(&graph, &self.options, &mut self.scratch, it)
                };
                match self.budget.share(enough, parse).verdict {
                    Verdict::Accepted(_) => return Some((mend, left)),
                    Verdict::Rejected(rejection) => left.extend(rejection.faults().cloned()),
                    // The next would take as much.
                    Verdict::Undecided(_) => break,
                }
                work_left = work_left.saturating_sub((self.budget.spent() - start) as usize);
            }
            let is_old =
                |it: &Rejection| others.iter().any(|old| is_same(it, old)) && !is_same(it, fault);
            if left.iter().all(is_old)
                && best.as_ref().is_none_or(|(_, fewest)| left.len() < fewest.len())
            {
                best = Some((mend, left));
            }
            rivals -= usize::from(best.is_some());
            if rivals == 0 || work_left == 0 {
                break;
            }
        }
        best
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
        let mut by_arity = HashMap::new();
        let relabelled = edges.flat_map(|edge| {
            let arity = graph.attached(edge).len();
            let others =
                by_arity.entry(arity).or_insert_with(|| self.terminals(arity).collect_vec());
            let others = others.clone().into_iter();
            let old = graph.label_name(graph.label(edge));
            let others = others.filter(move |&other| grammar[other].name() != old);
            others.map(move |terminal| Mend::Relabel { edge, terminal })
        });
        relabelled.take(MOST_CANDIDATES).collect()
    }

    /// In the order in which the rules name them.
    fn terminals(&self, arity: usize) -> impl Iterator<Item = SymbolId> + use<'a> {
        let grammar = self.grammar();
        let all = grammar.rules().flat_map(|rule| grammar[rule].terminals()).map(|it| it.symbol);
        all.filter(move |&terminal| grammar[terminal].arity() == arity).unique()
    }
}
