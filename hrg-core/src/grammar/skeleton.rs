//! A grammar for flows without its rules for sequences and loops.
//!
//! Those rules hand tentacles down, so they stand for hundreds of plain ones. But they only say
//! which arrows need not be jumps. So the *skeleton*, in which all such arrows are jumps, decides a
//! graph, and the structure is put into its derivation afterwards.

use std::sync::Arc;

use smallvec::smallvec;

use super::written::{LiteralId, Source, Stands};
use super::{FlowRole, Grammar, Literal, Origin, Rule, Subgrammar, Symbol};
use crate::{RuleNode, SymbolId};

/// The rules of a grammar for flows that hand nothing down, with no conditions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Skeleton {
    /// It has gained the jumps that the whole grammar lacks.
    part: Subgrammar,
    /// The nonterminal for a box.
    pub boxes: SymbolId,
    /// For each of its symbols, whether it is an arrow that may lead onward.
    pub is_arrow: Vec<bool>,
    /// Whether a box has the same derivations wherever it stands, and each arrow can be any kind of
    /// exit. Then this derives every member of the whole grammar whose roots lead to all its boxes.
    pub is_exhaustive: bool,
}

impl std::ops::Deref for Skeleton {
    type Target = Subgrammar;

    fn deref(&self) -> &Subgrammar {
        &self.part
    }
}

impl Skeleton {
    /// The terminal of [`Self::with_orphans`]. No rule's text can have it.
    pub const ORPHAN: &str = "\0";

    /// With a mark that any node may have, and from which a flow may begin. Such a box stands for
    /// the second step of a sequence that no arrow leads to. The first child of a derivation's root
    /// is then the former start symbol.
    #[must_use]
    pub fn with_orphans(mut self) -> Self {
        let (old, boxes, grammar) = (self.grammar.start, self.boxes, &mut self.part.grammar);
        let [mark, start, list, one] = [1, 0, 0, 0].map(|arity| grammar.add_symbol(arity));
        grammar.symbols[mark.index()].name = Self::ORPHAN.to_owned();
        grammar.add_rule(None, (one, &[]), 0, &[(mark, &[0]), (boxes, &[0])]);
        grammar.add_rule(None, (one, &[]), 1, &[(mark, &[0])]);
        grammar.add_rule(None, (list, &[]), 0, &[]);
        grammar.add_rule(None, (list, &[]), 0, &[(list, &[]), (one, &[])]);
        grammar.add_rule(None, (start, &[]), 0, &[(old, &[]), (list, &[])]);
        grammar.start = start;
        self.is_arrow.resize(grammar.symbols.len(), false);
        self
    }

    /// The terminals that mark a root: their one node is always made above every box. There are
    /// none if a box can have others inside it, since a path may then pass a box by.
    pub fn root_marks(&self) -> Vec<SymbolId> {
        let grammar = &self.grammar;
        let rules: Vec<&Rule> = grammar.rules.iter().collect();
        let is_below = grammar.reached(self.boxes, &rules);
        let is_new = |rule: &Rule, it: &Literal| rule.inner_nodes().any(|n| it.nodes.contains(&n));
        let nests = |rule: &&Rule| {
            let is_exit = rule.role().is_some() && self.is_arrow[rule.rhs[0].symbol.index()];
            is_below[rule.lhs.symbol.index()]
                && !is_exit
                && rule.nonterminals().any(|it| is_new(rule, it))
        };
        let is_mark = |&mark: &SymbolId| {
            let is_on_root = |rule: &&Rule| {
                let mut marks = rule.rhs.iter().filter(|it| it.symbol == mark);
                marks.all(|it| is_new(rule, it))
            };
            grammar[mark].arity == 1 && !is_below[mark.index()] && rules.iter().all(is_on_root)
        };
        grammar.terminals().filter(is_mark).filter(|_| !rules.iter().any(nests)).collect()
    }
}

impl Grammar {
    /// `None` unless it has the rules for a flow, and derives something without those that hand
    /// tentacles down.
    pub fn skeleton(&self) -> Option<Skeleton> {
        let name = self.flow_symbol()?;
        let mut part = self.only(|rule| !rule.has_handed())?;
        // It is the structure that spares the jumps.
        part.grammar
            .rules
            .iter_mut()
            .filter(|it| it.role().is_some())
            .for_each(|it| it.avoided = None);
        let grammar = &part.grammar;
        let is_box = |it: &SymbolId| grammar[*it].source() == name && !grammar[*it].is_group();
        let boxes = grammar.symbols().find(is_box)?;

        let mut is_arrow = vec![false; part.symbols.len()];
        let mut is_exhaustive = true;
        for rule in &self.rules {
            match rule.role() {
                Some(role) if role.is_exit() && rule.has_handed() => {
                    match part.symbol(rule.rhs[0].symbol) {
                        Some(arrow) => is_arrow[arrow.index()] = true,
                        None => is_exhaustive = false,
                    }
                }
                Some(_) => {}
                None => is_exhaustive &= !rule.has_handed(),
            }
        }
        let grammar = &mut part.grammar;
        for arrow in grammar.symbols().filter(|it| is_arrow[it.index()]) {
            let users =
                grammar.rules.iter().filter(|it| it.rhs.iter().any(|it| it.symbol == arrow));
            let users: Vec<_> = users.map(|rule| (rule.role(), rule.lhs.symbol)).collect();
            let exit = users.iter().find(|user| user.0 == Some(FlowRole::Next))?.1;
            is_exhaustive &= users.iter().all(|user| user.0.is_some());
            for (role, head) in [(Some(FlowRole::Jump), 1), (Some(FlowRole::Again), 0)] {
                if !users.contains(&(role, exit)) {
                    grammar.add_rule(role, (exit, &[0]), head, &[(arrow, &[0, head])]);
                }
            }
        }
        Some(Skeleton { part, boxes, is_arrow, is_exhaustive })
    }

    fn add_symbol(&mut self, arity: usize) -> SymbolId {
        let (name, tentacles) = (format!("\0{}", self.symbols.len()), (0..arity).collect());
        self.symbols.push(Symbol {
            name,
            arity,
            rules: Vec::new(),
            origin: Origin::Itself,
            tentacles,
        });
        SymbolId::new(self.symbols.len() - 1)
    }

    /// Its nonterminals must have a rule already, unless they are `lhs`.
    fn add_rule(
        &mut self,
        role: Option<FlowRole>,
        lhs: (SymbolId, &[usize]),
        context_count: usize,
        rhs: &[(SymbolId, &[usize])],
    ) {
        let literal = |&(symbol, nodes): &(SymbolId, &[usize])| Literal {
            symbol,
            nodes: nodes.iter().copied().map(RuleNode::new).collect(),
        };
        let name = format!("\0{}", self.rules.len());
        let nodes = rhs.iter().flat_map(|it| it.1).max().map_or(0, |last| last + 1);
        let mut rule = Rule {
            source: Arc::new(Source { name: name.clone(), role, weight: 1.0, ..Source::default() }),
            name,
            lhs: literal(&lhs),
            rhs: rhs.iter().map(literal).collect(),
            node_names: (0..nodes).map(|node| format!("v{node}")).collect(),
            context_count,
            stands: LiteralId::first(rhs.len()).map(Stands::Literal).collect(),
            images: smallvec![],
            repeats: None,
            is_main: true,
            avoided: None,
            ..self.rules[0].clone()
        };
        rule.rank_literals(|symbol| symbol != lhs.0 && self.is_terminal(symbol));
        self.push(rule);
    }
}

/// The name of the nonterminal for a box, if these rules are those of a flow.
///
/// They are not if they have no jump, and put arrows together in other ways too. Those ways then do
/// the work that the structure would have to do.
pub(super) fn flow_symbol(rules: &[Rule], symbols: &[Symbol]) -> Option<String> {
    let with = |role| rules.iter().find(|rule| rule.role() == Some(role));
    let (boxes, arrow) =
        (with(FlowRole::Sequence)?.lhs.symbol, with(FlowRole::Onward)?.rhs[0].symbol);
    let is_other =
        |rule: &Rule| rule.role().is_none() && rule.rhs.iter().any(|it| it.symbol == arrow);
    let is_flow = with(FlowRole::Jump).is_some() || !rules.iter().any(is_other);
    is_flow.then(|| symbols[boxes.index()].source().to_owned())
}
