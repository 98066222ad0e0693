//! Lowers tentacles that are handed down, and tentacles that coincide.
//!
//! A handed-down tentacle becomes an ordinary one of each nonterminal that may come to use it. Then
//! each nonterminal gets a *variant* for each way in which the start symbol leads to it: which
//! tentacles it has, which of them are one node, and which of those its own derivation makes one.
//! Every step of a derivation has exactly one variant, so none is lost or doubled.

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::fusion::{self, Classes, Pattern, Way};
use super::{Allowance, Body, Flat, FlatRule, FlatSymbol, Written};
use crate::grammar::written::{Atom, HandedId, Node, Tree};
use crate::{Diagnostic, RuleNode, SymbolId};

/// A set of [`HandedId`]s.
type Needs = u32;

fn members(needs: Needs) -> impl Iterator<Item = HandedId> {
    HandedId::first(Needs::BITS as usize).filter(move |handed| needs >> handed.index() & 1 == 1)
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Variant {
    symbol: SymbolId,
    /// Which of the symbol's fusions its derivation brings about.
    fusion: usize,
    /// Which tentacles are one node, for whatever reason.
    pattern: Pattern,
    /// The positions of the tentacles that nothing above has handed down.
    absent: SmallVec<[u8; 8]>,
}

pub(super) fn lower(
    flat: &Flat,
    written: &mut Written<'_>,
    allowance: &mut Allowance,
) -> Result<Flat, Diagnostic> {
    let explicit = explicit(flat, written);
    let node_counts: Vec<usize> = written.trees.iter().map(|tree| tree.nodes.len()).collect();
    let ways = fusion::ways(&explicit, &node_counts, allowance).map_err(|e| e.error(written))?;

    let start = SymbolId::new(0);
    let plain = Flat { symbols: Vec::new(), rules: Vec::new(), start };
    let mut variants =
        Variants { flat, explicit: &explicit, plain, all: Vec::new(), ids: HashMap::new() };
    let (pattern, absent) = (Pattern::new(), SmallVec::new());
    let arity = explicit.symbols[flat.start.index()].arity as u8;
    // Nothing is handed down to the start symbol, so a fusion of its tentacles cannot come about.
    let apart = Variant { symbol: flat.start, fusion: 0, pattern, absent };
    let is_apart = |ways: &Vec<Way>| {
        ways[0].classes.pattern(&explicit.rules[ways[0].rule].lhs.nodes).into_iter().eq(0..arity)
    };
    let fusion = ways[flat.start.index()].iter().position(is_apart).unwrap_or(0);
    variants.id(Variant {
        fusion,
        pattern: (0..arity).collect(),
        absent: (0..arity).collect(),
        ..apart
    });
    let mut next = 0;
    while let Some(variant) = variants.all.get(next).cloned() {
        for way in ways[variant.symbol.index()].get(variant.fusion).into_iter().flatten() {
            let rule = &explicit.rules[way.rule];
            allowance
                .take(rule.source, 1, rule.body.literals.len())
                .map_err(|e| e.error(written))?;
            if borrows_twice(rule, &way.classes) {
                let source = &written.sources[rule.source.index()];
                let message = format!(
                    "rule `{}` may make a context node one with another node of its left-hand side",
                    source.name
                );
                let help = "a context node can be one only with nodes that the rule makes";
                return Err(Diagnostic::new(message).at(source.span.clone()).help(help));
            }
            variants.add_rule(&variant, way);
        }
        next += 1;
    }
    Ok(variants.plain)
}

/// For each symbol, the handed-down tentacles that it may come to use.
fn needs(flat: &Flat, trees: &[Tree]) -> Vec<Needs> {
    let (mut needs, users): (Vec<Needs>, _) = (vec![0; flat.symbols.len()], flat.users());
    let mut pending: Vec<usize> = (0..flat.rules.len()).collect();
    while let Some(rule) = pending.pop().map(|at| &flat.rules[at]) {
        let nodes = &trees[rule.source.index()].nodes;
        let bit = |node: RuleNode| nodes[node.index()].handed.map_or(0, |h| 1 << h.index());
        let mut all = mentioned(rule).fold(0, |all, node| all | bit(node));
        for atom in &rule.body.literals {
            for handed in members(needs[atom.symbol.index()]) {
                all |= given(atom, handed).map_or(1 << handed.index(), bit);
            }
        }
        let lhs = rule.lhs.symbol.index();
        if all & !needs[lhs] != 0 {
            needs[lhs] |= all;
            pending.extend(&users[lhs]);
        }
    }
    needs
}

/// The nodes without which a rule does not apply: all but those that it merely hands down.
fn mentioned(rule: &FlatRule) -> impl Iterator<Item = RuleNode> {
    let attached = rule.body.literals.iter().flat_map(|atom| &atom.nodes);
    attached.chain(&rule.body.nodes).chain(rule.body.equations.iter().flatten()).copied()
}

fn given(atom: &Atom, handed: HandedId) -> Option<RuleNode> {
    atom.given.iter().find(|given| given.0 == handed).map(|given| given.1)
}

/// The grammar in which every literal has its handed-down tentacles after its own.
fn explicit(flat: &Flat, written: &mut Written<'_>) -> Flat {
    let needs = needs(flat, &written.trees);
    let rules = flat.rules.iter().map(|rule| {
        let nodes = &mut written.trees[rule.source.index()].nodes;
        let mut node = |handed: HandedId| {
            let known = nodes.iter().position(|node| node.handed == Some(handed));
            RuleNode::new(known.unwrap_or_else(|| {
                let name = written.alphabet.handed_name(handed).to_owned();
                nodes.push(Node { name, handed: Some(handed) });
                nodes.len() - 1
            }))
        };
        let mut complete = |atom: &Atom| {
            let handed = members(needs[atom.symbol.index()]);
            let handed = handed.map(|handed| given(atom, handed).unwrap_or_else(|| node(handed)));
            let nodes = atom.nodes.iter().copied().chain(handed).collect();
            Atom { symbol: atom.symbol, nodes, given: Vec::new(), stands: atom.stands }
        };
        let (lhs, mut body) = (complete(&rule.lhs), rule.body.clone());
        body.literals.iter_mut().for_each(|atom| *atom = complete(atom));
        FlatRule { lhs, context: rule.context.clone(), body, ..*rule }
    });
    let symbols = flat.symbols.iter().zip(&needs).map(|(symbol, needs)| FlatSymbol {
        arity: symbol.arity + needs.count_ones() as usize,
        ..symbol.clone()
    });
    Flat { rules: rules.collect(), symbols: symbols.collect(), start: flat.start }
}

/// Whether a context node is one with another node that is there before the rule is applied.
fn borrows_twice(rule: &FlatRule, classes: &Classes) -> bool {
    rule.context.iter().any(|&node| {
        let mut there = rule.lhs.nodes.iter().chain(&rule.context);
        there.any(|&other| other != node && classes.of(other) == classes.of(node))
    })
}

struct Variants<'a> {
    flat: &'a Flat,
    explicit: &'a Flat,
    plain: Flat,
    /// For each symbol of `plain`.
    all: Vec<Variant>,
    ids: HashMap<Variant, SymbolId>,
}

impl Variant {
    /// The positions of the tentacles that it keeps.
    fn kept(&self) -> impl Iterator<Item = usize> {
        let firsts = (0..).zip(&self.pattern).filter(|(at, first)| at == *first);
        firsts.filter(|(at, _)| !self.absent.contains(at)).map(|(at, _)| usize::from(at))
    }
}

impl Variants<'_> {
    fn id(&mut self, variant: Variant) -> SymbolId {
        *self.ids.entry(variant).or_insert_with_key(|variant| {
            let mut symbol = self.explicit.symbols[variant.symbol.index()].clone();
            if !symbol.is_terminal {
                symbol.arity = variant.kept().count();
                for (tentacle, &first) in symbol.tentacles.iter_mut().zip(&variant.pattern) {
                    *tentacle = variant.kept().take_while(|&at| at < usize::from(first)).count();
                }
            }
            self.plain.symbols.push(symbol);
            self.all.push(variant.clone());
            SymbolId::new(self.all.len() - 1)
        })
    }

    /// Adds the rule that `way` is for `variant`, unless it needs a tentacle that is absent.
    fn add_rule(&mut self, variant: &Variant, way: &Way) {
        let (rule, mut classes) = (&self.explicit.rules[way.rule], way.classes.clone());
        let is_absent = |node: RuleNode| {
            variant.absent.iter().any(|&at| rule.lhs.nodes[usize::from(at)] == node)
        };
        let is_fused = |&node: &RuleNode| is_absent(node) && !classes.is_alone(node);
        if mentioned(&self.flat.rules[way.rule]).any(is_absent)
            || rule.lhs.nodes.iter().any(is_fused)
        {
            return;
        }
        classes.join_as(&rule.lhs.nodes, &variant.pattern);
        let mut literal = |atom: &Atom, fusion: usize, pattern: Option<&Pattern>| {
            let mut nodes: SmallVec<_> = atom.nodes.iter().map(|&node| classes.of(node)).collect();
            let (none, absent) = (Pattern::new(), SmallVec::new());
            let mut variant = Variant { symbol: atom.symbol, fusion, pattern: none, absent };
            if !self.explicit.symbols[atom.symbol.index()].is_terminal {
                variant.pattern = pattern.cloned().unwrap_or_else(|| classes.pattern(&atom.nodes));
                let absent = (0..).zip(&atom.nodes).filter(|&(_, &node)| is_absent(node));
                variant.absent = absent.map(|(at, _)| at).collect();
                nodes = variant.kept().map(|at| nodes[at]).collect();
            }
            Atom { symbol: self.id(variant), nodes, given: Vec::new(), stands: atom.stands }
        };
        let lhs = literal(&rule.lhs, variant.fusion, Some(&variant.pattern));
        let literals = rule.body.literals.iter().zip(&way.choices);
        let literals = literals.map(|(atom, &fusion)| literal(atom, fusion, None));
        let mut body = Body { literals: literals.collect(), ..Body::default() };
        let context: Vec<RuleNode> = rule.context.iter().map(|&node| classes.of(node)).collect();
        for node in rule.body.nodes.iter().map(|&node| classes.of(node)) {
            if !lhs.nodes.iter().chain(&context).chain(&body.nodes).any(|&known| known == node) {
                body.nodes.push(node);
            }
        }
        body.equations = classes.merged().collect();
        self.plain.rules.push(FlatRule { lhs, context, body, ..*rule });
    }
}
