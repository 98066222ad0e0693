//! A grammar for flows without its rules for sequences and loops.
//!
//! Those rules hand tentacles down, so they stand for hundreds of plain ones. But they only say
//! which arrows need not be jumps. So the *skeleton*, in which all such arrows are jumps, decides a
//! graph, and the structure is put into its derivation afterwards.

use std::sync::Arc;

use smallvec::smallvec;

use super::written::{LiteralId, Source, Stands};
use super::{FlowRole, Grammar, Literal, Origin, Rule, Symbol};
use crate::{RuleId, RuleNode, SymbolId};

/// The rules of a grammar for flows that hand nothing down, with no conditions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Skeleton {
    /// Each rule has the [form](Rule::form) of the whole grammar's that it stands for.
    pub grammar: Grammar,
    /// The whole grammar's symbols and rules, for as many of its own as that has.
    pub symbols: Vec<SymbolId>,
    /// The same for its rules. The others are jumps that the whole grammar lacks.
    pub rules: Vec<RuleId>,
    /// The nonterminal for a box.
    pub boxes: SymbolId,
    /// For each of its symbols, whether it is an arrow that may lead onward.
    pub is_arrow: Vec<bool>,
    /// Whether a box has the same derivations wherever it stands, and each arrow can be any kind of
    /// exit. Then this derives every member of the whole grammar whose roots lead to all its boxes.
    pub is_exhaustive: bool,
}

impl Skeleton {
    /// The terminal of [`Self::with_orphans`]. No rule's text can have it.
    pub const ORPHAN: &str = "\0";

    /// Whether the whole grammar has each of its rules, and so derives all that it does.
    pub fn is_subset(&self) -> bool {
        self.rules.len() == self.grammar.rules.len()
    }

    /// With a mark that any node may have, and from which a flow may begin. Such a box stands for
    /// the second step of a sequence that no arrow leads to. The first child of a derivation's root
    /// is then the former start symbol.
    #[must_use]
    pub fn with_orphans(mut self) -> Self {
        let (old, boxes, grammar) = (self.grammar.start, self.boxes, &mut self.grammar);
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
        let kept = self.useful(|rule| !rule.has_handed());
        let literals = kept.iter().flat_map(|&id| self[id].rhs.iter().chain([&self[id].lhs]));
        let mut symbols: Vec<SymbolId> = literals.map(|it| it.symbol).collect();
        symbols.sort_unstable();
        symbols.dedup();
        let new = |old: SymbolId| symbols.binary_search(&old).ok().map(SymbolId::new);
        let bare = |&old: &SymbolId| Symbol { rules: Vec::new(), ..self[old].clone() };
        let mut grammar =
            Self::of(symbols.iter().map(bare).collect(), Vec::new(), new(self.start)?);
        for mut rule in kept.iter().map(|&id| self[id].clone()) {
            for literal in rule.rhs.iter_mut().chain([&mut rule.lhs]) {
                literal.symbol = new(literal.symbol)?;
            }
            grammar.push(rule);
        }
        let is_box = |it: &SymbolId| grammar[*it].source() == name && !grammar[*it].is_group();
        let boxes = grammar.symbols().find(is_box)?;

        let mut is_arrow = vec![false; symbols.len()];
        let mut is_exhaustive = true;
        for rule in &self.rules {
            match rule.role() {
                Some(role) if role.is_exit() && rule.has_handed() => {
                    match new(rule.rhs[0].symbol) {
                        Some(arrow) => is_arrow[arrow.index()] = true,
                        None => is_exhaustive = false,
                    }
                }
                Some(_) => {}
                None => is_exhaustive &= !rule.has_handed(),
            }
        }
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
        Some(Skeleton { grammar, symbols, rules: kept, boxes, is_arrow, is_exhaustive })
    }

    /// Those of the kept rules that take part in a derivation by kept rules.
    fn useful(&self, is_kept: impl Fn(&Rule) -> bool) -> Vec<RuleId> {
        // The rules for a flow make most of the grammar, and most of it lies below them.
        let mut ids: Vec<RuleId> = self.rules().filter(|&id| is_kept(&self[id])).collect();
        let keep_reached = |ids: &mut Vec<RuleId>| {
            let rules: Vec<&Rule> = ids.iter().map(|&id| &self[id]).collect();
            let is_reached = self.reached(self.start, &rules);
            ids.retain(|&id| is_reached[self[id].lhs.symbol.index()]);
        };
        keep_reached(&mut ids);
        let mut ends: Vec<bool> = self.symbols.iter().map(Symbol::is_terminal).collect();
        let can_end =
            |id: RuleId, ends: &[bool]| self[id].rhs.iter().all(|it| ends[it.symbol.index()]);
        let mut spreads = |&&id: &&RuleId| can_end(id, &ends) && mark(&mut ends, &self[id].lhs);
        while ids.iter().filter(&mut spreads).count() > 0 {}
        ids.retain(|&id| can_end(id, &ends));
        keep_reached(&mut ids);
        ids
    }

    /// For each symbol, whether these rules lead to it.
    fn reached(&self, from: SymbolId, rules: &[&Rule]) -> Vec<bool> {
        let mut is_reached: Vec<bool> = self.symbols().map(|it| it == from).collect();
        let mut spreads = |rule: &&&Rule| {
            is_reached[rule.lhs.symbol.index()]
                && rule.rhs.iter().filter(|it| mark(&mut is_reached, it)).count() > 0
        };
        while rules.iter().filter(&mut spreads).count() > 0 {}
        is_reached
    }

    fn push(&mut self, rule: Rule) {
        self.symbols[rule.lhs.symbol.index()].rules.push(RuleId::new(self.rules.len()));
        self.rules.push(rule);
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
            ..self.rules[0].clone()
        };
        rule.rank_literals(|symbol| symbol != lhs.0 && self.is_terminal(symbol));
        self.push(rule);
    }
}

/// Marks a literal's symbol, and tells whether that is new.
fn mark(flags: &mut [bool], literal: &Literal) -> bool {
    !std::mem::replace(&mut flags[literal.symbol.index()], true)
}
