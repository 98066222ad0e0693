//! Tells by their form the rules that put a flow of control together, whatever they are called.

use super::{Atom, Group, HandedId, Item, Times, Tree};
use crate::{RuleNode, SymbolId};

/// What a rule does in a flow. Here `Box` is the nonterminal for a box and all that follows it, and
/// `Exit` the one for an arrow that leaves a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum FlowRole {
    /// `Box(x) -> Box(x, @onward: y) Box(y)`
    Sequence,
    /// `Box(x) -> Box(x, @onward: x, @continue: x, @break: @onward)`. The last two may be left out.
    Loop,
    /// `Exit(x) -> arrow(x, y) Box(y)`
    Next,
    /// `Exit(x) -> arrow(x, @onward)`
    Onward,
    /// `Exit(x) -> arrow(x, @break)`
    Break,
    /// `Exit(x) -> arrow(x, @continue)`
    Continue,
    /// `Exit(x) -> arrow(x, x)`
    Again,
    /// `Exit(x) y -> arrow(x, y)`
    Jump,
}

impl FlowRole {
    /// Whether its rule stands for an arrow.
    pub fn is_exit(self) -> bool {
        self >= Self::Next
    }
}

/// The role of each rule. With no rule for a sequence, none has one.
pub(in crate::grammar) fn roles(
    trees: &[Tree],
    is_terminal: impl Fn(SymbolId) -> bool,
) -> Vec<Option<FlowRole>> {
    let Some((boxes, onward)) = trees.iter().find_map(sequence) else {
        return vec![None; trees.len()];
    };
    let loops = |tree: &Tree| {
        Some(tree).filter(|it| it.lhs.symbol == boxes).and_then(|it| cycle(it, onward))
    };
    let [breaks, continues] = trees.iter().find_map(loops).unwrap_or_default();
    let exit = |tree: &Tree| {
        let (&[x], [arrow, rest @ ..]) = (&tree.lhs.nodes[..], &tree.rhs[..]) else { return None };
        let y = head(arrow, x, &is_terminal)?;
        let handed = tree.nodes[y.index()].handed;
        Some(match (&tree.context[..], rest) {
            ([], [Item::Literal(to)]) if is_plain(to, boxes, y) && y != x && handed.is_none() => {
                FlowRole::Next
            }
            ([], []) if y == x => FlowRole::Again,
            ([], []) if handed == Some(onward) => FlowRole::Onward,
            ([], []) if handed.is_some() && handed == breaks => FlowRole::Break,
            ([], []) if handed.is_some() && handed == continues => FlowRole::Continue,
            (&[context], []) if context == y => FlowRole::Jump,
            _ => return None,
        })
    };
    let exits = trees.iter().find(|it| exit(it) == Some(FlowRole::Onward)).map(|it| it.lhs.symbol);
    let role = |tree: &Tree| match () {
        _ if exits.is_none() => None,
        _ if sequence(tree) == Some((boxes, onward)) => Some(FlowRole::Sequence),
        _ if loops(tree) == Some([breaks, continues]) => Some(FlowRole::Loop),
        _ => exit(tree).filter(|_| Some(tree.lhs.symbol) == exits),
    };
    trees.iter().map(role).collect()
}

fn is_plain(atom: &Atom, symbol: SymbolId, node: RuleNode) -> bool {
    atom.symbol == symbol && atom.nodes[..] == [node] && atom.given.is_empty()
}

/// The nonterminal and the tentacle of a rule for a sequence.
fn sequence(tree: &Tree) -> Option<(SymbolId, HandedId)> {
    let [Item::Literal(first), Item::Literal(second)] = &tree.rhs[..] else { return None };
    let (symbol, &[(onward, y)]) = (tree.lhs.symbol, &first.given[..]) else { return None };
    let is_one = tree.context.is_empty()
        && tree.nodes.len() == 2
        && tree.nodes[y.index()].handed.is_none()
        && (first.symbol, &first.nodes) == (symbol, &tree.lhs.nodes)
        && first.nodes[..] != [y]
        && is_plain(second, symbol, y);
    is_one.then_some((symbol, onward))
}

/// Of a rule for a loop, the tentacles that lead behind it and to its head.
fn cycle(tree: &Tree, onward: HandedId) -> Option<[Option<HandedId>; 2]> {
    let (&[x], [only], []) = (&tree.lhs.nodes[..], &tree.rhs[..], &tree.context[..]) else {
        return None;
    };
    let [mut breaks, mut continues] = [None; 2];
    for body in choices(only)? {
        let is_body = (body.symbol, &body.nodes) == (tree.lhs.symbol, &tree.lhs.nodes);
        (is_body && body.given.contains(&(onward, x))).then_some(())?;
        for &(handed, node) in body.given.iter().filter(|given| given.0 != onward) {
            (node == x || tree.nodes[node.index()].handed == Some(onward)).then_some(())?;
            let known = if node == x { &mut continues } else { &mut breaks };
            (*known.get_or_insert(handed) == handed).then_some(())?;
        }
    }
    Some([breaks, continues])
}

/// The literals, if an item is one or a choice of several.
fn choices(item: &Item) -> Option<Vec<&Atom>> {
    match item {
        Item::Literal(atom) => Some(vec![atom]),
        Item::Group(Group { alternatives, times: Times::Once, .. }) => {
            let atoms = alternatives.iter().map(|items| match &items[..] {
                [Item::Literal(atom)] => Some(atom),
                _ => None,
            });
            atoms.collect()
        }
        _ => None,
    }
}

/// Where an item leads, if it is an arrow from `tail` with one label or any of several.
fn head(item: &Item, tail: RuleNode, is_terminal: impl Fn(SymbolId) -> bool) -> Option<RuleNode> {
    let arrows = choices(item)?;
    let head = *arrows.first()?.nodes.get(1)?;
    arrows.iter().all(|it| is_terminal(it.symbol) && it.nodes[..] == [tail, head]).then_some(head)
}
