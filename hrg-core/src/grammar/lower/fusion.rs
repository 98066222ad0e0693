//! Which of a nonterminal's tentacles its derivations can make one node, by equations.

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::{Allowance, Exceeded, Flat, FlatRule};
use crate::RuleNode;

/// A partition of a rule's nodes: for each node, the first of its class.
#[derive(Clone)]
pub(super) struct Classes(SmallVec<[RuleNode; 16]>);

/// A partition of a literal's tentacles: for each, the position of the first of its class.
pub(super) type Pattern = SmallVec<[u8; 16]>;

impl Classes {
    pub fn of(&self, node: RuleNode) -> RuleNode {
        self.0[node.index()]
    }

    /// Each node that is not the first of its class, with that first.
    pub fn merged(&self) -> impl Iterator<Item = [RuleNode; 2]> {
        let all = RuleNode::first(self.0.len()).map(|node| [node, self.of(node)]);
        all.filter(|[node, first]| node != first)
    }

    pub fn is_alone(&self, node: RuleNode) -> bool {
        self.0.iter().filter(|&&class| class == self.of(node)).count() == 1
    }

    pub fn join(&mut self, a: RuleNode, b: RuleNode) {
        let (kept, gone) = (self.of(a).min(self.of(b)), self.of(a).max(self.of(b)));
        if kept != gone {
            self.0.iter_mut().filter(|class| **class == gone).for_each(|class| *class = kept);
        }
    }

    pub fn join_as(&mut self, nodes: &[RuleNode], pattern: &Pattern) {
        nodes
            .iter()
            .zip(pattern)
            .for_each(|(&node, &first)| self.join(node, nodes[usize::from(first)]));
    }

    pub fn pattern(&self, nodes: &[RuleNode]) -> Pattern {
        let first =
            |&node| nodes.iter().take_while(|&&other| self.of(other) != self.of(node)).count();
        nodes.iter().map(|node| first(node) as u8).collect()
    }
}

/// A rule, with one of the fusions of each of its literals.
pub(super) struct Way {
    pub rule: usize,
    /// For each literal, which of its symbol's fusions.
    pub choices: SmallVec<[usize; 4]>,
    /// The nodes that are one by those and by the rule's equations.
    pub classes: Classes,
}

/// For each symbol and each of its fusions, the ways that bring about exactly that one.
/// A terminal has one fusion, which joins nothing. `node_counts` is by written rule.
pub(super) fn ways(
    flat: &Flat,
    node_counts: &[usize],
    allowance: &mut Allowance,
) -> Result<Vec<Vec<Vec<Way>>>, Exceeded> {
    let apart = |arity: usize| (0..arity).map(|position| position as u8).collect();
    let mut fusions: Vec<Vec<Pattern>> = (flat.symbols.iter())
        .map(|symbol| symbol.is_terminal.then(|| apart(symbol.arity)).into_iter().collect())
        .collect();
    let mut ways: Vec<Vec<Vec<Way>>> = flat.symbols.iter().map(|_| Vec::new()).collect();
    let mut known = HashMap::new();
    let users = flat.users();
    // For each rule and literal, how many fusions were there when the rule was last looked at.
    let mut seen: Vec<Option<Vec<usize>>> = vec![None; flat.rules.len()];
    let mut pending: Vec<usize> = (0..flat.rules.len()).rev().collect();
    while let Some(at) = pending.pop() {
        let rule = &flat.rules[at];
        let counts: Vec<usize> =
            rule.symbols().map(|symbol| fusions[symbol.index()].len()).collect();
        let before = seen[at].replace(counts.clone());
        if before.as_ref() == Some(&counts) {
            continue;
        }
        for choices in tuples(&counts) {
            if before
                .as_ref()
                .is_some_and(|old| choices.iter().zip(old).all(|(new, old)| new < old))
            {
                allowance.take(rule.source, 0, 1)?;
                continue;
            }
            allowance.take(rule.source, 0, 1 + counts.len())?;
            let classes = classes(rule, &choices, &fusions, node_counts[rule.source.index()]);
            let (symbol, pattern) = (rule.lhs.symbol.index(), classes.pattern(&rule.lhs.nodes));
            let fusion = *known.entry((symbol, pattern.clone())).or_insert_with(|| {
                fusions[symbol].push(pattern);
                ways[symbol].push(Vec::new());
                pending.extend(&users[symbol]);
                fusions[symbol].len() - 1
            });
            ways[symbol][fusion].push(Way { rule: at, choices, classes });
        }
    }
    Ok(ways)
}

fn classes(rule: &FlatRule, choices: &[usize], fusions: &[Vec<Pattern>], nodes: usize) -> Classes {
    let mut classes = Classes(RuleNode::first(nodes).collect());
    rule.body.equations.iter().for_each(|&[a, b]| classes.join(a, b));
    for (atom, &choice) in rule.body.literals.iter().zip(choices) {
        classes.join_as(&atom.nodes, &fusions[atom.symbol.index()][choice]);
    }
    classes
}

/// Every tuple whose numbers are below these bounds.
fn tuples(bounds: &[usize]) -> impl Iterator<Item = SmallVec<[usize; 4]>> {
    let first = (!bounds.contains(&0)).then(|| SmallVec::from_elem(0, bounds.len()));
    std::iter::successors(first, move |last: &SmallVec<[usize; 4]>| {
        let at = last.iter().zip(bounds).rposition(|(number, bound)| number + 1 < *bound)?;
        let mut next = last.clone();
        next[at] += 1;
        next[at + 1..].fill(0);
        Some(next)
    })
}
