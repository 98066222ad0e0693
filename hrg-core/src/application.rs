//! A derivation in the rules as they were written.

use smallvec::SmallVec;

use crate::{Derivation, EdgeId, Grammar, NodeId, Rule, RuleId, Step, StepId, SymbolId};

/// One application of a rule as it was written: a step, together with those for the rule's groups.
///
/// ```
/// use hrg_core::{Derivation, EdgeId, Grammar, NodeId};
///
/// let grammar = Grammar::from_ron(r#"Grammar(start: "Z", rules: {"all": "Z() -> a(x)+"})"#)?;
/// let rule = |name| grammar.rule(name).unwrap();
/// let mut derivation = Derivation::default();
/// let first = derivation.push(rule("all.2"), [NodeId::new(0)], [EdgeId::new(0)], []);
/// let second = derivation.push(rule("all.3"), [NodeId::new(1)], [EdgeId::new(1)], [first]);
/// let root = derivation.push(rule("all"), [], [], [second]);
/// let all = derivation.application(root, &grammar);
/// assert_eq!((all.edges().count(), all.children().count()), (2, 0));
/// # Ok::<(), hrg_core::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Application<'a> {
    grammar: &'a Grammar,
    main: Step<'a>,
    steps: SmallVec<[Step<'a>; 1]>,
    /// Its right-hand side with the groups unrolled: which step's literal, at which position.
    literals: SmallVec<[(usize, usize); 6]>,
}

impl Derivation {
    /// The application that begins with `top`, which is the root or the child of an application.
    pub fn application<'a>(&'a self, top: StepId, grammar: &'a Grammar) -> Application<'a> {
        let main = self.step(top, grammar);
        let (steps, literals) = (SmallVec::from_buf([main]), SmallVec::new());
        let mut all = Application { grammar, main, steps, literals };
        let mut pending: SmallVec<[_; 4]> = SmallVec::from_slice(&[(0, 0)]);
        while let Some((at, position)) = pending.pop() {
            let step = all.steps[at];
            let rule = &grammar[step.rule()];
            if position == rule.rhs().len() {
                all.main = if rule.is_main() { step } else { all.main };
                continue;
            }
            pending.push((at, position + 1));
            match step.children().nth(rule.rank(position)).filter(|_| rule.continues(position)) {
                Some(group) => {
                    pending.push((all.steps.len(), 0));
                    all.steps.push(self.step(group, grammar));
                }
                None => all.literals.push((at, position)),
            }
        }
        all
    }
}

impl<'a> Application<'a> {
    /// The plain rule that counts as the written one, and has its name and title.
    pub fn rule(&self) -> RuleId {
        self.main.rule()
    }

    /// The steps that it stands for.
    pub fn steps(&self) -> &[Step<'a>] {
        &self.steps
    }

    /// The symbol that it replaces, with the input nodes that were written in its parentheses.
    pub fn lhs(&self) -> (SymbolId, Vec<NodeId>) {
        self.image(self.main, self.grammar[self.rule()].lhs())
    }

    /// The symbol and the input nodes of each literal of its right-hand side, with groups unrolled.
    pub fn rhs(&self) -> impl DoubleEndedIterator<Item = (SymbolId, Vec<NodeId>)> + '_ {
        self.places().map(|(step, rule, position)| self.image(step, &rule.rhs()[position]))
    }

    /// The input edges that it makes.
    pub fn edges(&self) -> impl Iterator<Item = EdgeId> + '_ {
        self.ranks(true).filter_map(|(step, rank)| step.edges().nth(rank))
    }

    /// The input nodes that it makes.
    pub fn inner_nodes(&self) -> impl Iterator<Item = NodeId> + '_ {
        let made = |step: &Step<'a>| {
            let step = *step;
            self.grammar[step.rule()].inner_nodes().map(move |node| step.node(node))
        };
        self.steps.iter().flat_map(made)
    }

    /// The step that begins the application for each of its nonterminals.
    pub fn children(&self) -> impl Iterator<Item = StepId> + '_ {
        self.ranks(false).filter_map(|(step, rank)| step.children().nth(rank))
    }

    fn places(&self) -> impl DoubleEndedIterator<Item = (Step<'a>, &'a Rule, usize)> + '_ {
        let places = self.literals.iter().map(|&(at, position)| (self.steps[at], position));
        places.map(|(step, position)| (step, &self.grammar[step.rule()], position))
    }

    fn ranks(&self, of_terminals: bool) -> impl Iterator<Item = (Step<'a>, usize)> + '_ {
        self.places().filter_map(move |(step, rule, position)| {
            let is_terminal = self.grammar.is_terminal(rule.rhs()[position].symbol);
            (is_terminal == of_terminals).then(|| (step, rule.rank(position)))
        })
    }

    fn image(&self, step: Step<'_>, literal: &crate::Literal) -> (SymbolId, Vec<NodeId>) {
        let nodes = literal.written_nodes(self.grammar).map(|node| step.node(node));
        (literal.symbol, nodes.collect())
    }
}
