//! Names the symbols, rules and nodes of the plain grammar.
//!
//! The first that stands for a written symbol or rule has its name. The others are `Stmt_2` and
//! `while.2`, with numbers that make them unlike any written name.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use smallvec::{SmallVec, smallvec};

use super::{Flat, FlatRule, Plain, Written};
use crate::grammar::written::{Atom, Source, Tree, WrittenId};
use crate::grammar::{Literal, Origin, Rule, Symbol};
use crate::{Diagnostic, RuleId, RuleNode};

pub(super) fn assign(
    mut flat: Flat,
    written: Written<'_>,
    useless: Vec<(WrittenId, String)>,
) -> Result<Plain, Diagnostic> {
    let letters = &written.alphabet.symbols;
    let mut namer = Namer::new(letters.iter().map(|letter| &*letter.name), '_');
    let mut symbols = Vec::with_capacity(flat.symbols.len());
    for symbol in &mut flat.symbols {
        let source = &letters[symbol.letter.index()].name;
        let name = namer.name(source, symbol.group.is_none());
        let origin = match symbol.group.take() {
            Some(text) => Origin::Group(text),
            None if name == *source => Origin::Itself,
            None => Origin::Symbol(source.clone()),
        };
        let tentacles = std::mem::take(&mut symbol.tentacles);
        symbols.push(Symbol { name, arity: symbol.arity, rules: Vec::new(), origin, tentacles });
    }

    let sources: Vec<Arc<Source>> = written.sources.into_iter().map(Arc::new).collect();
    let mut namer = Namer::new(sources.iter().map(|source| &*source.name), '.');
    let mut rules = Vec::with_capacity(flat.rules.len());
    flat.rules.sort_by_key(|rule| (rule.source, !rule.is_main));
    for rule in &flat.rules {
        let (source, tree) = (&sources[rule.source.index()], &written.trees[rule.source.index()]);
        let mut plain = plain_rule(rule, namer.name(&source.name, true), source, tree)?;
        plain.rank_literals(|symbol| flat.symbols[symbol.index()].is_terminal);
        symbols[rule.lhs.symbol.index()].rules.push(RuleId::new(rules.len()));
        rules.push(plain);
    }
    Ok(Plain { symbols, rules, start: flat.start, useless })
}

fn plain_rule(
    rule: &FlatRule,
    name: String,
    source: &Arc<Source>,
    tree: &Tree,
) -> Result<Rule, Diagnostic> {
    let mut inner = rule.body.nodes.clone();
    inner.sort_unstable();
    let mut images: SmallVec<_> = smallvec![None; tree.nodes.len()];
    let mut node_names = Vec::new();
    for old in rule.lhs.nodes.iter().chain(&rule.context).chain(&inner) {
        let node = &tree.nodes[old.index()];
        let mut name = node.name.clone();
        while node.handed.is_some() && (node_names.contains(&name) || has_own(tree, &name)) {
            name.push('_');
        }
        images[old.index()] = Some(RuleNode::new(node_names.len()));
        node_names.push(name);
    }
    if node_names.len().max(rule.body.literals.len()) > Rule::MAX_SIZE {
        let (name, most) = (&source.name, Rule::MAX_SIZE);
        let message = format!("rule `{name}` expands to more than {most} nodes or literals");
        let help = "move a part of it into a rule of its own";
        return Err(Diagnostic::new(message).at(source.span.clone()).help(help));
    }
    rule.body.equations.iter().for_each(|[gone, kept]| images[gone.index()] = images[kept.index()]);
    let literal = |atom: &Atom| Literal {
        symbol: atom.symbol,
        nodes: atom.nodes.iter().filter_map(|node| images[node.index()]).collect(),
    };
    Ok(Rule {
        name,
        lhs: literal(&rule.lhs),
        rhs: rule.body.literals.iter().map(literal).collect(),
        node_names,
        context_count: rule.context.len(),
        ranks: Vec::new(),
        by_kind: Vec::new(),
        terminal_count: 0,
        source: Arc::clone(source),
        is_main: rule.is_main,
        avoided: source.avoided.filter(|_| rule.is_main),
        form: rule.form,
        repeats: rule.repeats,
        stands: rule.body.literals.iter().map(|atom| atom.stands).collect(),
        images,
    })
}

fn has_own(tree: &Tree, name: &str) -> bool {
    tree.nodes.iter().any(|node| node.handed.is_none() && node.name == name)
}

struct Namer<'a> {
    /// For each written name, whether it is given out, and the last number that was put after it.
    written: HashMap<&'a str, (bool, usize)>,
    made: HashSet<String>,
    separator: char,
}

impl<'a> Namer<'a> {
    fn new(written: impl Iterator<Item = &'a str>, separator: char) -> Self {
        let written = written.map(|name| (name, (false, 1))).collect();
        Self { written, made: HashSet::new(), separator }
    }

    fn name(&mut self, source: &'a str, may_keep: bool) -> String {
        loop {
            let (is_given_out, number) = self.written.entry(source).or_default();
            if may_keep && !std::mem::replace(is_given_out, true) {
                return source.to_owned();
            }
            *number += 1;
            let name = format!("{source}{}{number}", self.separator);
            if !self.written.contains_key(&*name) && self.made.insert(name.clone()) {
                return name;
            }
        }
    }
}
