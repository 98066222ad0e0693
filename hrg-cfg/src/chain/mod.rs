//! Strings as chain graphs, and string grammars as HR grammars: section 10 of the PSR paper.

mod clean;

use std::fmt::Write;

use clean::{Cleaned, Slot};
use hrg_core::{
    Budget, Derivation, Diagnostic, GrammarBuilder, Graph, GraphBuilder, LabelId, Limit, Limits,
    Quoted, StepId,
};

use crate::grammar::Grammar;
use crate::ids::SymbolId;
use crate::names::Names;
use crate::tokens::Tokens;
use crate::tree::{Order, Tree};

/// The chain graph grammar (Definition 10.1) of a string grammar, once its empty rules are cleaned
/// away. The empty string is a single node.
///
/// ```
/// use hrg_cfg::{Chain, Grammar, Split};
///
/// let grammar = Grammar::from_ebnf("S ::= a S | ;")?;
/// let chain = Chain::new(&grammar)?;
/// assert!(chain.grammar().to_ron().contains("S(x0, x2) -> a(x0, x1) S(x1, x2)"));
/// let tokens = grammar.tokens("a a", Split::Words, &Default::default())?;
/// assert_eq!(chain.graph(&tokens).to_string(), "a(0, 1)\na(1, 2)\n");
/// # Ok::<(), hrg_core::Diagnostic>(())
/// ```
#[derive(Debug)]
pub struct Chain<'g> {
    source: &'g Grammar,
    grammar: hrg_core::Grammar,
    /// What each HR rule stands for.
    rules: Vec<Cleaned>,
    /// The label of each terminal.
    labels: Vec<String>,
}

impl<'g> Chain<'g> {
    /// Converts a grammar. Precedence has no part in the result.
    pub fn new(source: &'g Grammar) -> Result<Self, Diagnostic> {
        let (rules, tails) = clean::cleaned(source)?;
        let mut taken = Names::default();
        let mut names = vec![String::new(); source.symbols.len()];
        // The terminals that an input can spell choose first.
        for symbol in (2..names.len()).chain([SymbolId::UNKNOWN.index()]) {
            names[symbol] = taken.fresh(source.spelling(SymbolId::new(symbol)));
        }
        names.extend(tails.iter().map(|&lhs| taken.fresh(&format!("{}.rest", source.name(lhs)))));
        let start = taken.fresh("Z");

        let (mut builder, mut rule_names) = (GrammarBuilder::new(&start), Names::default());
        for rule in &rules {
            let kept: Vec<_> = rule.kept().collect();
            let mut text = match rule.lhs {
                Some(lhs) => format!("{}(x0, x{}) ->", Quoted(&names[lhs.index()]), kept.len()),
                None => {
                    format!("{}() ->{}", Quoted(&start), if kept.is_empty() { " x0" } else { "" })
                }
            };
            for (at, symbol) in kept.iter().enumerate() {
                _ = write!(text, " {}(x{at}, x{})", Quoted(&names[symbol.index()]), at + 1);
            }
            let name = rule_names.fresh(rule.lhs.map_or(&start, |lhs| &names[lhs.index()]));
            builder = builder.rule_at(&name, &text, source.production_span(rule.origin));
        }
        let grammar = builder.build()?;
        assert_eq!(grammar.rules().len(), rules.len(), "cleaning leaves no useless rule");
        names.truncate(source.terminal_count);
        Ok(Self { source, grammar, rules, labels: names })
    }

    /// The HR grammar.
    pub fn grammar(&self) -> &hrg_core::Grammar {
        &self.grammar
    }

    /// The chain graph of a string: token `i` is edge `i`, from node `i` to node `i + 1`.
    pub fn graph(&self, tokens: &Tokens) -> Graph {
        let (mut builder, mut labels) = (GraphBuilder::new(), vec![None; self.labels.len()]);
        for token in tokens.iter().map(SymbolId::index) {
            labels[token].get_or_insert_with(|| builder.label(&self.labels[token], 2));
        }
        let labels: Vec<_> = labels.iter().map(|it| it.unwrap_or(LabelId::new(0))).collect();
        builder.path(tokens.iter().map(|token| labels[token.index()]));
        builder.finish()
    }

    /// The tree, in the string grammar's own rules, that a derivation stands for.
    ///
    /// # Panics
    /// If it is no derivation in [`Self::grammar`].
    pub fn tree(&self, derivation: &Derivation, limits: &Limits) -> Result<Tree, Limit> {
        enum Pending {
            Step(StepId),
            Empty(SymbolId),
        }
        let source = self.source;
        let empties = |item| source.rest(item).iter().rev().copied().map(Pending::Empty);
        let mut pending = vec![Pending::Step(derivation.root())];
        let leftmost = std::iter::from_fn(|| {
            loop {
                let step = match pending.pop()? {
                    Pending::Step(step) => derivation.step(step, &self.grammar),
                    Pending::Empty(symbol) => {
                        let production = source.shortest_production(symbol);
                        pending.extend(empties(source[production].first_item));
                        return Some(production);
                    }
                };
                let (rule, mut children) = (&self.rules[step.rule().index()], step.children());
                for slot in rule.slots.iter().rev() {
                    match *slot {
                        Slot::Kept(symbol) if source.is_terminal(symbol) => {}
                        Slot::Kept(_) => pending.extend(children.next_back().map(Pending::Step)),
                        Slot::Empty(symbol) => pending.push(Pending::Empty(symbol)),
                        Slot::EmptyRest(item) => pending.extend(empties(item)),
                    }
                }
                if rule.lhs.is_some_and(|lhs| lhs.index() < source.symbols.len()) {
                    return Some(rule.origin);
                }
            }
        });
        Tree::derive(source, Order::Leftmost, leftmost, &mut Budget::new(limits))
    }
}
