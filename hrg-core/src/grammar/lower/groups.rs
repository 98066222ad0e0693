//! Lowers groups to the rules that one would write by hand for a predictive parser.
//!
//! A choice is multiplied out, since that adds no step and no conflict. A repetition becomes a
//! left-recursive nonterminal, which keeps the parser's stack flat.

use smallvec::SmallVec;

use super::{Allowance, Body, Exceeded, Flat, FlatRule, FlatSymbol, Written};
use crate::grammar::written::{Atom, Group, GroupId, Item, Stands, Times, Tree, WrittenId};
use crate::{Diagnostic, RuleNode, SymbolId};

/// Past so many right-hand sides for one sequence, a further choice gets a nonterminal.
const MAX_PRODUCT: usize = 16;

pub(super) fn lower(written: &Written<'_>, allowance: &mut Allowance) -> Result<Flat, Diagnostic> {
    let letters = &written.alphabet.symbols;
    let symbols = SymbolId::first(letters.len()).zip(letters).map(|(letter, symbol)| FlatSymbol {
        letter,
        group: None,
        arity: symbol.arity,
        tentacles: (0..symbol.arity).collect(),
        is_terminal: symbol.is_terminal,
    });
    let mut flat = Flat { symbols: symbols.collect(), rules: Vec::new(), start: written.start };
    let mut rule_counts = vec![0; letters.len()];
    written.trees.iter().for_each(|tree| rule_counts[tree.lhs.symbol.index()] += 1);
    for (source, tree) in WrittenId::first(written.trees.len()).zip(&written.trees) {
        let may_recur = rule_counts[tree.lhs.symbol.index()] == 1
            && tree.context.is_empty()
            && tree.lhs.symbol != written.start;
        let lowering = Lowering { flat: &mut flat, allowance, source, tree };
        lowering.rule(may_recur).map_err(|exceeded| exceeded.error(written))?;
    }
    Ok(flat)
}

struct Lowering<'a> {
    flat: &'a mut Flat,
    allowance: &'a mut Allowance,
    source: WrittenId,
    tree: &'a Tree,
}

/// For each node of the rule, whether it belongs to something around the items at hand.
type Outer = SmallVec<[bool; 32]>;

impl Lowering<'_> {
    fn rule(mut self, may_recur: bool) -> Result<(), Exceeded> {
        let Tree { lhs, context, rhs, nodes, .. } = self.tree;
        let mut outer: Outer = nodes.iter().map(|node| node.handed.is_some()).collect();
        lhs.nodes.iter().chain(context).for_each(|node| outer[node.index()] = true);
        let first = self.flat.rules.len();
        let bodies = self.sequence(rhs, &outer, may_recur)?;
        let groups = self.flat.rules.len() - first;
        bodies.into_iter().try_for_each(|body| self.add(lhs, body, true, None))?;
        self.flat.rules[first..].rotate_left(groups);
        Ok(())
    }

    /// The right-hand sides that some items stand for. If `may_recur`, the rule's own nonterminal
    /// may do the work of one repetition: `T(x) -> a(x)*` becomes `T(x) -> T(x) a(x)`.
    fn sequence(
        &mut self,
        items: &[Item],
        around: &Outer,
        may_recur: bool,
    ) -> Result<Vec<Body>, Exceeded> {
        let (mut outer, mut own) = (around.clone(), Body::default());
        let mut is_seen: Outer = SmallVec::from_elem(false, around.len());
        for item in items {
            for node in item.nodes() {
                let is_shared = std::mem::replace(&mut is_seen[node.index()], true);
                if !outer[node.index()] && (is_shared || !matches!(item, Item::Group(_))) {
                    outer[node.index()] = true;
                    own.nodes.push(node);
                }
            }
        }
        let recurring = items.iter().rposition(|item| {
            may_recur
                && matches!(item, Item::Group(Group { times: Times::Any | Times::Some, .. }))
                && item.nodes().iter().all(|node| outer[node.index()] == around[node.index()])
        });

        let mut bodies = vec![own];
        for (at, item) in items.iter().enumerate() {
            self.allowance.take(self.source, 0, bodies.len())?;
            match item {
                Item::Literal(atom) => {
                    bodies.iter_mut().for_each(|body| body.literals.push(atom.clone()));
                }
                Item::Equation(nodes) => bodies.iter_mut().for_each(|b| b.equations.push(*nodes)),
                Item::Node(node) if self.tree.nodes[node.index()].handed.is_some() => {
                    bodies.iter_mut().for_each(|body| body.nodes.push(*node));
                }
                Item::Node(_) => {}
                Item::Group(group) => {
                    let tentacles = item.nodes().into_iter().filter(|node| {
                        outer[node.index()] && self.tree.nodes[node.index()].handed.is_none()
                    });
                    let place = Place {
                        tentacles: tentacles.collect(),
                        recurs: recurring == Some(at),
                        before: bodies.len(),
                    };
                    let options = self.group(group, &outer, place)?;
                    bodies = self.product(&bodies, &options)?;
                }
            }
        }
        Ok(bodies)
    }

    /// What may stand in the group's place.
    fn group(&mut self, group: &Group, outer: &Outer, place: Place) -> Result<Vec<Body>, Exceeded> {
        let mut once = Vec::new();
        for alternative in &group.alternatives {
            once.append(&mut self.sequence(alternative, outer, false)?);
        }
        let (mut first, further) = match group.times {
            Times::Once | Times::Optional => (once, Vec::new()),
            Times::Any => (Vec::new(), once),
            Times::Some => (once.clone(), once),
        };
        if matches!(group.times, Times::Optional | Times::Any) {
            first.push(Body::default());
        }
        let is_small =
            place.before == 1 || first.len() == 1 || place.before * first.len() <= MAX_PRODUCT;
        if place.recurs {
            self.recur(&self.tree.lhs, group.id, &further)?;
        }
        if is_small && (place.recurs || further.is_empty()) {
            return Ok(first);
        }
        let symbol = SymbolId::new(self.flat.symbols.len());
        self.flat.symbols.push(FlatSymbol {
            letter: self.tree.lhs.symbol,
            group: Some(group.text.clone()),
            arity: place.tentacles.len(),
            tentacles: (0..place.tentacles.len()).collect(),
            is_terminal: false,
        });
        let lhs = Atom {
            symbol,
            nodes: place.tentacles,
            given: Vec::new(),
            stands: Stands::Group(group.id),
        };
        first.into_iter().try_for_each(|body| self.add(&lhs, body, false, None))?;
        if !place.recurs {
            self.recur(&lhs, group.id, &further)?;
        }
        Ok(vec![continuation(&lhs, group.id)])
    }

    fn recur(&mut self, lhs: &Atom, group: GroupId, further: &[Body]) -> Result<(), Exceeded> {
        let bodies = self.product(&[continuation(lhs, group)], further)?;
        bodies.into_iter().try_for_each(|body| self.add(lhs, body, false, Some(group)))
    }

    fn product(&mut self, firsts: &[Body], seconds: &[Body]) -> Result<Vec<Body>, Exceeded> {
        let mut bodies = Vec::new();
        for first in firsts {
            for second in seconds {
                let mut body = first.clone();
                body.literals.extend_from_slice(&second.literals);
                body.nodes.extend_from_slice(&second.nodes);
                body.equations.extend_from_slice(&second.equations);
                self.allowance.take(
                    self.source,
                    0,
                    1 + body.literals.len() + body.equations.len(),
                )?;
                bodies.push(body);
            }
        }
        Ok(bodies)
    }

    fn add(
        &mut self,
        lhs: &Atom,
        body: Body,
        is_main: bool,
        repeats: Option<GroupId>,
    ) -> Result<(), Exceeded> {
        let context = if is_main { self.tree.context.clone() } else { Vec::new() };
        let (source, form) = (self.source, self.flat.rules.len());
        let rule = FlatRule { source, form, is_main, repeats, lhs: lhs.clone(), context, body };
        self.flat.rules.push(rule);
        self.allowance.take(self.source, 1, 0)
    }
}

/// Where a group stands.
struct Place {
    /// The nodes that it shares with what is around it.
    tentacles: SmallVec<[RuleNode; 8]>,
    /// Whether the rule's own nonterminal repeats it.
    recurs: bool,
    /// How many right-hand sides the items before it stand for.
    before: usize,
}

fn continuation(atom: &Atom, group: GroupId) -> Body {
    Body {
        literals: vec![Atom { stands: Stands::Group(group), ..atom.clone() }],
        ..Body::default()
    }
}
