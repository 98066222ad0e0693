//! From the rules as they were written to plain ones.
//!
//! [`groups`] multiplies out choices and turns repetition into recursion. [`tentacles`] makes a
//! nonterminal for each way in which tentacles coincide or are handed down. [`reduce`] drops what is
//! useless, and [`names`] names the rest. Each pass keeps derivations one to one, so that counts and
//! weights are those of the written grammar.

mod fusion;
mod groups;
mod names;
mod reduce;
mod tentacles;

use smallvec::SmallVec;

use super::expansion::{MAX_LITERALS, MAX_RULES, too_large};
use super::written::{Alphabet, Atom, GroupId, Source, Tree, WrittenId};
use super::{Rule, Symbol};
use crate::{Diagnostic, RuleNode, SymbolId};

pub(super) struct Written<'a> {
    pub alphabet: Alphabet<'a>,
    pub trees: Vec<Tree>,
    pub sources: Vec<Source>,
    pub start: SymbolId,
}

pub(super) struct Plain {
    pub symbols: Vec<Symbol>,
    pub rules: Vec<Rule>,
    pub start: SymbolId,
    /// The written rules that take part in no derivation, each with the cause.
    pub useless: Vec<(WrittenId, String)>,
}

/// A grammar with no groups, whose symbols and rules have no names yet.
struct Flat {
    symbols: Vec<FlatSymbol>,
    rules: Vec<FlatRule>,
    start: SymbolId,
}

#[derive(Clone)]
struct FlatSymbol {
    /// The written symbol that it stands for, or in whose rule its group stands.
    letter: SymbolId,
    group: Option<String>,
    arity: usize,
    /// For each tentacle that was written, its position now.
    tentacles: Vec<usize>,
    is_terminal: bool,
}

/// Its nodes are numbered as in its source.
struct FlatRule {
    source: WrittenId,
    /// Tells it from the other rules, but not from its own variants.
    form: usize,
    is_main: bool,
    /// The repetition that it adds a use to. Its first literal stands for the earlier ones.
    repeats: Option<GroupId>,
    lhs: Atom,
    context: Vec<RuleNode>,
    body: Body,
}

#[derive(Clone, Default)]
struct Body {
    literals: Vec<Atom>,
    /// The nodes that it makes, and the handed-down ones that stand bare in it.
    nodes: SmallVec<[RuleNode; 8]>,
    /// Once tentacles are lowered: each node that is gone, with the one that stands for it.
    equations: Vec<[RuleNode; 2]>,
}

pub(super) fn lower(mut written: Written<'_>) -> Result<Plain, Diagnostic> {
    let mut allowance = Allowance::new(&written);
    let mut flat = groups::lower(&written, &mut allowance)?;
    let mut useless = reduce::explain(&flat, &written)?;
    flat.reduce();
    let is_handing = written.trees.iter().flat_map(|tree| &tree.nodes).any(|n| n.handed.is_some());
    let needs_variant = |atom: &Atom| {
        !atom.given.is_empty()
            || !flat.symbols[atom.symbol.index()].is_terminal && atom.repeats_node()
    };
    let has_variants =
        |body: &Body| !body.equations.is_empty() || body.literals.iter().any(needs_variant);
    if is_handing || flat.rules.iter().any(|rule| has_variants(&rule.body)) {
        let before = flat.applied(&written);
        flat = tentacles::lower(&flat, &mut written, &mut allowance)?;
        flat.reduce();
        let cause = "it needs a tentacle that is never handed down to it";
        if flat.rules.is_empty() {
            return Err(Diagnostic::new(format!("the grammar derives no graph: {cause}")));
        }
        let lost = before.into_iter().zip(flat.applied(&written)).map(|(was, is)| was && !is);
        let lost = WrittenId::first(written.trees.len()).zip(lost).filter(|&(_, is_lost)| is_lost);
        useless.extend(lost.map(|(rule, _)| (rule, cause.to_owned())));
    }
    names::assign(flat, written, useless)
}

impl Flat {
    /// For each written rule, whether a rule stands for it.
    fn applied(&self, written: &Written<'_>) -> Vec<bool> {
        let mut is_applied = vec![false; written.trees.len()];
        for rule in self.rules.iter().filter(|rule| rule.is_main) {
            is_applied[rule.source.index()] = true;
        }
        is_applied
    }

    /// For each symbol, the rules on whose right-hand side it stands, once for each time.
    fn users(&self) -> Vec<Vec<usize>> {
        let mut users = vec![Vec::new(); self.symbols.len()];
        for (at, rule) in self.rules.iter().enumerate() {
            rule.symbols().for_each(|symbol| users[symbol.index()].push(at));
        }
        users
    }
}

impl FlatRule {
    /// Those of its right-hand side.
    fn symbols(&self) -> impl Iterator<Item = SymbolId> {
        self.body.literals.iter().map(|atom| atom.symbol)
    }
}

/// Stops shorthand that multiplies out to too much.
struct Allowance {
    rules: usize,
    literals: usize,
    /// For each written rule, what it has taken of both.
    taken: Vec<usize>,
}

/// The written rule that has taken most of an [`Allowance`] that is used up.
struct Exceeded(WrittenId);

impl Allowance {
    fn new(written: &Written<'_>) -> Self {
        // What is written out is free, in each of the passes.
        let (rules, items) = (written.trees.len(), written.trees.iter().map(|tree| tree.rhs.len()));
        let literals = MAX_LITERALS + 4 * (rules + items.sum::<usize>());
        Self { rules: MAX_RULES + 2 * rules, literals, taken: vec![0; rules] }
    }

    fn take(&mut self, source: WrittenId, rules: usize, literals: usize) -> Result<(), Exceeded> {
        self.taken[source.index()] += rules + literals;
        let left = self.rules.checked_sub(rules).zip(self.literals.checked_sub(literals));
        (self.rules, self.literals) = left.ok_or_else(|| {
            let greediest =
                WrittenId::first(self.taken.len()).max_by_key(|r| self.taken[r.index()]);
            Exceeded(greediest.unwrap_or(source))
        })?;
        Ok(())
    }
}

impl Exceeded {
    fn error(self, written: &Written<'_>) -> Diagnostic {
        let source = &written.sources[self.0.index()];
        too_large(&source.name).at(source.span.clone())
    }
}
