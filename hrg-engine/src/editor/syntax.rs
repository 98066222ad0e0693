//! A derivation in an editor's keys.

use std::sync::{Arc, OnceLock};

use hrg_core::{Budget, Derivation, Grammar, Step, StepId};
use slotmap::SecondaryMap;

use crate::live::{EdgeKey, NodeKey, Snapshot, Structure};
use crate::{Options, Parser, Scratch, Verdict};

/// The derivation of an accepted graph.
#[derive(Clone, Debug)]
pub struct Syntax {
    parser: Parser,
    /// The graph, if it is known to be a member and is yet to be parsed.
    promised: Structure,
    found: Arc<OnceLock<(Derivation, Snapshot)>>,
    makers: OnceLock<SecondaryMap<EdgeKey, StepId>>,
}

/// One application of a rule.
#[derive(Clone, Copy, Debug)]
pub struct SyntaxStep<'a> {
    syntax: &'a Syntax,
    id: StepId,
    step: Step<'a>,
}

impl Syntax {
    pub(super) fn new(derivation: Derivation, snapshot: Snapshot, parser: &Parser) -> Self {
        let found = Arc::new(OnceLock::from((derivation, snapshot)));
        Self { found, ..Self::promised(parser, &Structure::default()) }
    }

    pub(super) fn promised(parser: &Parser, member: &Structure) -> Self {
        let (found, makers) = Default::default();
        Self { parser: parser.clone(), promised: member.clone(), found, makers }
    }

    fn found(&self) -> &(Derivation, Snapshot) {
        self.found.get_or_init(|| {
            let snapshot = self.promised.snapshot(|builder, _| builder.unnamed_node());
            let options = Options { limits: Budget::unlimited().left(), ..Options::default() };
            match self.parser.parse_with(&snapshot.graph, &options, &mut Scratch::default()).verdict
            {
                Verdict::Accepted(derivation) => (derivation, snapshot),
                _ => unreachable!("with no limits, a member has a derivation"),
            }
        })
    }

    fn derivation(&self) -> &Derivation {
        &self.found().0
    }

    fn grammar(&self) -> &Grammar {
        self.parser.grammar()
    }

    fn step(&self, id: StepId) -> SyntaxStep<'_> {
        SyntaxStep { syntax: self, id, step: self.derivation().step(id, self.grammar()) }
    }

    /// The step that replaces the start symbol.
    pub fn root(&self) -> SyntaxStep<'_> {
        self.step(self.derivation().root())
    }

    /// Its steps, each after its children.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = SyntaxStep<'_>> {
        self.derivation().steps().map(|id| self.step(id))
    }

    /// The step that made an edge, if the graph had it.
    pub fn maker(&self, edge: EdgeKey) -> Option<SyntaxStep<'_>> {
        let all = || {
            self.steps().flat_map(|step| step.edges().map(move |edge| (edge, step.id))).collect()
        };
        Some(self.step(*self.makers.get_or_init(all).get(edge)?))
    }

    /// Builds a value for each step from those of its children, which come in the rule's order,
    /// and returns the root's. It does not recurse, so any depth is safe.
    pub fn fold<T>(&self, mut build: impl FnMut(SyntaxStep<'_>, Vec<T>) -> T) -> T {
        let mut values: Vec<Option<T>> = Vec::with_capacity(self.derivation().steps().len());
        for step in self.steps() {
            let below =
                step.step.children().filter_map(|child| values[child.index()].take()).collect();
            values.push(Some(build(step, below)));
        }
        values.pop().flatten().expect("a derivation has a root")
    }
}

impl<'a> SyntaxStep<'a> {
    /// Its place in [`Syntax::steps`].
    pub fn id(&self) -> StepId {
        self.id
    }

    /// The name of its rule, as that was written.
    pub fn rule(&self) -> &'a str {
        self.syntax.grammar()[self.step.rule()].source()
    }

    /// The name of each node of the rule, with the node that it stands for.
    pub fn nodes(&self) -> impl Iterator<Item = (&'a str, NodeKey)> + use<'a> {
        let (rule, keys) = (&self.syntax.grammar()[self.step.rule()], &self.syntax.found().1.nodes);
        rule.nodes()
            .zip(self.step.nodes())
            .map(|(name, node)| (rule.node_name(name), keys[node.index()]))
    }

    /// The node that the rule's node with this name stands for.
    pub fn node(&self, name: &str) -> Option<NodeKey> {
        self.nodes().find_map(|(other, node)| (other == name).then_some(node))
    }

    /// The edge for each terminal of the rule.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = EdgeKey> + use<'a> {
        let keys = &self.syntax.found().1.edges;
        self.step.edges().map(|edge| keys[edge.index()])
    }

    /// The step for each nonterminal of the rule.
    pub fn children(&self) -> impl ExactSizeIterator<Item = Self> + use<'a> {
        let syntax = self.syntax;
        self.step.children().map(|child| syntax.step(child))
    }

    /// Its edges, and those of all steps below it.
    pub fn covered_edges(&self) -> impl Iterator<Item = EdgeKey> + use<'a> {
        let syntax = self.syntax;
        syntax
            .derivation()
            .preorder(self.id, syntax.grammar())
            .flat_map(|(id, _)| syntax.step(id).edges())
    }
}
