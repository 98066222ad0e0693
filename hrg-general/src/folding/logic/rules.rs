//! The rules that an input can use, and what is true of their symbols.

use hrg_core::{Grammar, RuleId, SymbolId};
use itertools::Itertools;
use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;

use super::fact::{Kind, Literal, MOST_TENTACLES, Term};
use crate::set::Set;

/// A rule, with a variable for each node.
#[derive(Debug)]
pub struct Production {
    pub rule: RuleId,
    pub lhs: Literal,
    pub rhs: Vec<Literal>,
}

/// A literal of a right-hand side, and how to match the others once it is matched.
#[derive(Debug)]
pub struct Use {
    pub production: usize,
    pub position: usize,
    /// The other positions, each with the inner nodes that have no literal from there on.
    pub plan: Vec<(usize, Set)>,
}

#[derive(Debug, Default)]
pub struct Symbol {
    pub is_terminal: bool,
    pub arity: usize,
    /// Lists rank above their elements, and terminals have 0. See [`ranks`].
    pub rank: u8,
    /// The production that starts a derivation of nothing at all.
    pub vanishes_by: Option<usize>,
    /// The least sets of tentacles at which its graphs have edges, if they have any edge.
    least_touched: Vec<Set>,
    pub uses: Vec<Use>,
}

impl Symbol {
    /// Whether it derives some edges, none of them at these tentacles.
    pub fn can_spare(&self, tentacles: Set) -> bool {
        self.least_touched.iter().any(|touched| !touched.meets(tentacles))
    }

    /// The tentacles that have an edge in each of its graphs that has any.
    pub fn never_spared(&self) -> Set {
        self.least_touched.iter().fold(Set::below(self.arity), |common, &touched| common & touched)
    }

    /// The tentacles that have an edge in each of its graphs.
    pub fn always_touched(&self) -> Set {
        if self.vanishes_by.is_some() { Set::EMPTY } else { self.never_spared() }
    }
}

/// A grammar, less the rules that derive no part of a graph with the input's labels and with an
/// edge at every node.
#[derive(Debug)]
pub struct Rules {
    pub start: SymbolId,
    /// The most tentacles of a nonterminal, and the most literals of a rule.
    pub widest: usize,
    pub largest: usize,
    pub productions: Vec<Production>,
    /// The tentacles of *decorations*: terminals that a rule adds beside other literals, on none of
    /// its inner nodes, as `probe(x)` in `R(x, y) -> probe(x) resistor(x, y)`. Nothing local tells
    /// which of the steps at a node such an edge belongs to.
    pub decorations: Vec<Kind>,
    symbols: Vec<Symbol>,
}

impl std::ops::Index<SymbolId> for Rules {
    type Output = Symbol;
    fn index(&self, symbol: SymbolId) -> &Symbol {
        &self.symbols[symbol.index()]
    }
}

impl Rules {
    /// `None` if a rule has context nodes, or is too large for the sets and literals here.
    pub fn new(grammar: &Grammar, terminals: &[SymbolId]) -> Option<Self> {
        let productions = usable(grammar, terminals).map(|rule| production(grammar, rule));
        let productions: Vec<Production> = productions.collect::<Option<_>>()?;
        let symbol = |id| {
            let (is_terminal, arity) = (grammar.is_terminal(id), grammar[id].arity());
            let least_touched = is_terminal.then(|| Set::below(arity)).into_iter().collect();
            Symbol { is_terminal, arity, least_touched, ..Symbol::default() }
        };
        let mut symbols = grammar.symbols().map(symbol).collect_vec();
        let ranks = ranks(&productions, &symbols);
        symbols.iter_mut().zip(ranks).for_each(|(symbol, rank)| symbol.rank = rank);
        for (index, production) in productions.iter().enumerate() {
            for (position, literal) in production.rhs.iter().enumerate() {
                let plan = plan(production, position);
                symbols[literal.symbol.index()].uses.push(Use {
                    production: index,
                    position,
                    plan,
                });
            }
        }
        let widest = productions.iter().map(|rule| rule.lhs.terms().len()).max().unwrap_or(0);
        let largest = productions.iter().map(|rule| rule.rhs.len()).max().unwrap_or(0);
        let (start, decorations) = (grammar.start(), decorations(&productions, &symbols));
        let mut rules = Self { start, widest, largest, productions, decorations, symbols };
        rules.find_touched();
        Some(rules)
    }

    pub fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    fn find_touched(&mut self) {
        let mut pending = (0..self.productions.len()).rev().collect_vec();
        while let Some(index) = pending.pop() {
            let Production { lhs, rhs, .. } = &self.productions[index];
            // The nodes that the literals so far touch, if they derive any edge.
            let (mut touched, mut vanishes) = (Vec::new(), true);
            for literal in rhs {
                let (symbol, before) = (&self[literal.symbol], std::mem::take(&mut touched));
                for tentacles in &symbol.least_touched {
                    let own = tentacles.iter().filter_map(|at| literal.terms()[at].as_variable());
                    let own = own.collect::<Set>() & lhs.variables();
                    for &others in before.iter().chain(vanishes.then_some(&Set::EMPTY)) {
                        keep_least(&mut touched, own | others);
                    }
                }
                match symbol.vanishes_by {
                    Some(_) => before.iter().for_each(|&set| _ = keep_least(&mut touched, set)),
                    None => vanishes = false,
                }
            }
            vanishes &= rhs.iter().all(|literal| literal.variables().is_within(lhs.variables()));
            let symbol = &mut self.symbols[lhs.symbol.index()];
            let mut is_new = vanishes && symbol.vanishes_by.is_none();
            if is_new {
                symbol.vanishes_by = Some(index);
            }
            // A rule's first nodes are its tentacles, in order.
            touched
                .into_iter()
                .for_each(|set| is_new |= keep_least(&mut symbol.least_touched, set));
            if is_new {
                pending.extend(symbol.uses.iter().map(|used| used.production).dedup());
            }
        }
    }
}

fn decorations(productions: &[Production], symbols: &[Symbol]) -> Vec<Kind> {
    let longer = productions.iter().filter(|production| production.rhs.len() > 1);
    let outer = longer.flat_map(|Production { lhs, rhs, .. }| {
        rhs.iter().filter(|literal| literal.variables().is_within(lhs.variables()))
    });
    let edges = outer.filter(|literal| symbols[literal.symbol.index()].is_terminal);
    let tentacles = edges.flat_map(|edge| edge.map(|_| Term::node(0)).attachments());
    tentacles.map(|tentacle| tentacle.kind).unique().collect()
}

/// Adds a set to an antichain, unless a subset is there.
fn keep_least(sets: &mut Vec<Set>, new: Set) -> bool {
    let is_new = !sets.iter().any(|set| set.is_within(new));
    if is_new {
        sets.retain(|&set| !new.is_within(set));
        sets.push(new);
    }
    is_new
}

/// The rules that are productive with these terminals alone, and that the start then reaches.
fn usable(grammar: &Grammar, terminals: &[SymbolId]) -> impl Iterator<Item = RuleId> {
    let mut users = vec![Vec::new(); grammar.symbols().len()];
    let mut missing = Vec::new();
    let mut productive = terminals.to_vec();
    for id in grammar.rules() {
        let rhs = grammar[id].rhs();
        rhs.iter().for_each(|literal| users[literal.symbol.index()].push(id));
        let is_bare = |node| rhs.iter().all(|literal| !literal.nodes.contains(&node));
        missing.push(rhs.len() + grammar[id].inner_nodes().filter(|&node| is_bare(node)).count());
        productive.extend((missing[id.index()] == 0).then(|| grammar[id].lhs().symbol));
    }
    while let Some(symbol) = productive.pop() {
        for id in std::mem::take(&mut users[symbol.index()]) {
            missing[id.index()] -= 1;
            productive.extend((missing[id.index()] == 0).then(|| grammar[id].lhs().symbol));
        }
    }
    let mut is_usable = vec![false; missing.len()];
    let mut is_reached = vec![false; users.len()];
    let mut pending = vec![grammar.start()];
    while let Some(symbol) = pending.pop() {
        if !std::mem::replace(&mut is_reached[symbol.index()], true) {
            for &id in grammar[symbol].rules().iter().filter(|id| missing[id.index()] == 0) {
                is_usable[id.index()] = true;
                pending.extend(grammar[id].rhs().iter().map(|literal| literal.symbol));
            }
        }
    }
    grammar.rules().filter(move |id| is_usable[id.index()])
}

fn production(grammar: &Grammar, rule: RuleId) -> Option<Production> {
    let literal = |literal: &hrg_core::Literal| {
        let terms = literal.nodes.iter().map(|node| Term::variable(node.index()));
        (terms.len() <= MOST_TENTACLES).then(|| Literal::new(literal.symbol, terms))
    };
    let written = &grammar[rule];
    (written.context_nodes().len() == 0).then_some(())?;
    (written.nodes().len().max(written.rhs().len()) <= Set::CAPACITY).then_some(())?;
    let rhs = written.rhs().iter().map(literal).collect::<Option<_>>()?;
    Some(Production { rule, lhs: literal(written.lhs())?, rhs })
}

/// Goes on with the literal that shares most nodes with those before it.
fn plan(production: &Production, first: usize) -> Vec<(usize, Set)> {
    let nodes = |at: usize| production.rhs[at].variables();
    let (mut known, mut left) = (nodes(first), Set::below(production.rhs.len()) - Set::of(first));
    let mut plan = Vec::new();
    let order = |known, at| ((nodes(at) & known).is_empty(), (nodes(at) - known).len());
    while let Some(next) = left.iter().min_by_key(|&at| order(known, at)) {
        let to_come = left.iter().fold(production.lhs.variables(), |all, at| all | nodes(at));
        plan.push((next, known - to_come));
        (known, left) = (known | nodes(next), left - Set::of(next));
    }
    plan
}

/// A symbol ranks above those in its rules without terminals, unless they lead back to it.
///
/// Ranks divide the steps above a form between facts and proofs. A fact with a hole spans no step
/// that ranks above its hole, and a proof takes apart only such steps. Without that, an edge elsewhere
/// could have swallowed the very step that a proof regroups: with the fact `Seq(x, y) / Stmt(x, z)`
/// it would hold the rest of a sequence, which a proof about that `Stmt` moves by itself.
///
/// Any ranks would be sound. With these a list ranks above its elements, so proofs can regroup lists.
fn ranks(productions: &[Production], symbols: &[Symbol]) -> Vec<u8> {
    let mut above = DiGraph::<(), ()>::new();
    let nodes = symbols.iter().map(|_| above.add_node(())).collect_vec();
    for Production { lhs, rhs, .. } in productions {
        if rhs.iter().all(|literal| !symbols[literal.symbol.index()].is_terminal) {
            for literal in rhs {
                above.add_edge(nodes[lhs.symbol.index()], nodes[literal.symbol.index()], ());
            }
        }
    }
    let mut ranks = vec![0u8; symbols.len()];
    for circle in tarjan_scc(&above) {
        let below = circle.iter().flat_map(|&node| above.neighbors(node));
        let rank = below.map(|node| ranks[node.index()]).max().unwrap_or(0).saturating_add(1);
        for node in circle.iter().filter(|node| !symbols[node.index()].is_terminal) {
            ranks[node.index()] = rank;
        }
    }
    ranks
}
