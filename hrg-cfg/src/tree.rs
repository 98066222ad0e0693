//! Parse trees in the user's own rules, in flat arrays.

use std::ops::Range;

use hrg_core::{Budget, Limit};

use crate::grammar::Grammar;
use crate::ids::{Position, ProductionId, RuleId, SymbolId};
use crate::tokens::Tokens;

/// A parse tree. Two are equal if each node has the same symbol and the same children.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tree {
    /// Each node's symbol and depth, in preorder.
    nodes: Vec<(SymbolId, u32)>,
    /// For each node, the first that is not below it.
    ends: Vec<u32>,
    /// For each node, and for the end, the tokens before it.
    tokens_before: Vec<u32>,
}

/// A token, or a nonterminal with its children.
#[derive(Clone, Copy, Debug)]
pub struct TreeNode<'a> {
    tree: &'a Tree,
    index: usize,
}

/// Which nonterminal a derivation replaces in each step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    Leftmost,
    Rightmost,
}

impl Tree {
    /// What a node takes, with its share of the work in building it.
    pub(crate) const NODE_BYTES: usize = 24;

    /// The tree whose nodes have these symbols and depths in preorder.
    pub(crate) fn from_preorder(grammar: &Grammar, nodes: Vec<(SymbolId, u32)>) -> Self {
        let mut ends = vec![nodes.len() as u32; nodes.len()];
        let mut tokens_before = Vec::with_capacity(nodes.len() + 1);
        let (mut open, mut tokens) = (Vec::<u32>::new(), 0);
        for (index, &(symbol, depth)) in (0..).zip(&nodes) {
            open.drain(depth as usize..).for_each(|closed| ends[closed as usize] = index);
            open.push(index);
            tokens_before.push(tokens);
            tokens += u32::from(grammar.is_terminal(symbol));
        }
        tokens_before.push(tokens);
        Self { nodes, ends, tokens_before }
    }

    /// The tree of a whole derivation from the start symbol in the BNF form.
    pub(crate) fn derive(
        grammar: &Grammar,
        order: Order,
        mut productions: impl Iterator<Item = ProductionId>,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let mut nodes = Vec::new();
        let mut pending = vec![(grammar.start, 0, false)];
        while let Some((symbol, depth, is_replaced)) = pending.pop() {
            budget.spend(1)?;
            budget.hold(nodes.len() * Self::NODE_BYTES)?;
            if is_replaced || grammar.is_terminal(symbol) {
                nodes.push((symbol, depth));
                continue;
            }
            let production = &grammar[productions.next().expect("a whole derivation")];
            let own = (!grammar.is_auxiliary(symbol)).then_some((symbol, depth, true));
            let below = depth + u32::from(own.is_some());
            let children = production.rhs.iter().map(|&child| (child, below, false));
            // Taken from the right, the nodes come in the reverse of preorder.
            match order {
                Order::Leftmost => pending.extend(children.rev().chain(own)),
                Order::Rightmost => pending.extend(own.into_iter().chain(children)),
            }
        }
        if order == Order::Rightmost {
            nodes.reverse();
        }
        Ok(Self::from_preorder(grammar, nodes))
    }

    /// The node of the start symbol.
    pub fn root(&self) -> TreeNode<'_> {
        TreeNode { tree: self, index: 0 }
    }

    /// Its nodes, each before its children: the order of a leftmost derivation.
    pub fn nodes(
        &self,
    ) -> impl ExactSizeIterator<Item = TreeNode<'_>> + DoubleEndedIterator + Clone {
        (0..self.nodes.len()).map(|index| TreeNode { tree: self, index })
    }

    /// Checks against the rules as written, trusting no parser, that it derives these tokens.
    pub fn derives(&self, grammar: &Grammar, tokens: &Tokens) -> bool {
        let is_leaf = |node: &TreeNode<'_>| grammar.is_terminal(node.symbol());
        self.root().symbol() == grammar.start
            && self.nodes().filter(is_leaf).map(TreeNode::symbol).eq(tokens.iter())
            && self.nodes().all(|node| is_leaf(&node) || node.rule(grammar).is_some())
    }

    /// Displays it on one line, as in `(S a (S) b)`.
    pub fn show<'a>(&'a self, grammar: &'a Grammar) -> impl std::fmt::Display + 'a {
        std::fmt::from_fn(move |f| {
            let mut open = 0;
            for node in self.nodes() {
                (node.depth()..open).try_for_each(|_| f.write_str(")"))?;
                let is_inner = !grammar.is_terminal(node.symbol());
                open = node.depth() + usize::from(is_inner);
                let space = if node.index == 0 { "" } else { " " };
                let bracket = if is_inner { "(" } else { "" };
                write!(f, "{space}{bracket}{}", grammar.name(node.symbol()))?;
            }
            (0..open).try_for_each(|_| f.write_str(")"))
        })
    }
}

impl<'a> TreeNode<'a> {
    /// Its terminal or nonterminal.
    pub fn symbol(self) -> SymbolId {
        self.tree.nodes[self.index].0
    }

    /// How far it is below the root.
    pub fn depth(self) -> usize {
        self.tree.nodes[self.index].1 as usize
    }

    /// The indices of the tokens below it.
    pub fn tokens(self) -> Range<usize> {
        let before = |index: usize| self.tree.tokens_before[index] as usize;
        before(self.index)..before(self.end())
    }

    /// How many nonterminals come before it in [`Tree::nodes`].
    pub fn step(self) -> usize {
        self.index - self.tokens().start
    }

    /// Its children, from left to right.
    pub fn children(self) -> impl Iterator<Item = TreeNode<'a>> + Clone {
        let at = move |index| (index < self.end()).then_some(Self { index, ..self });
        std::iter::successors(at(self.index + 1), move |child| at(child.end()))
    }

    /// The first rule that gives its symbol these children; `None` for a token.
    pub fn rule(self, grammar: &Grammar) -> Option<RuleId> {
        let dfa =
            grammar.factorised.get(self.symbol().index().checked_sub(grammar.terminal_count)?)?;
        let step = |state, child: Self| dfa[state].arcs_on(child.symbol()).next();
        dfa[self.children().try_fold(Position::START, step)?].accepts
    }

    fn end(self) -> usize {
        self.tree.ends[self.index] as usize
    }
}
