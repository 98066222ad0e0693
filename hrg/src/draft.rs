//! The text of a grammar while it is being written: its colours, its definitions, and what its
//! symbols mean.
//!
//! ```
//! use hrg::draft::Draft;
//!
//! let text = r#"Grammar(start: "Z", rules: {"top": "Z() -> P(x)", "end": "P(x) -> stop(x)"})"#;
//! let draft = Draft::new(hrg::Source::new("-", text), &hrg::Limits::default());
//! let (_, span) = &draft.definitions(text.find("P(").unwrap())[0];
//! assert_eq!(span.start, text.rfind("P(").unwrap());
//! ```

use std::path::Path;

use hashbrown::HashSet;
use hrg_core::english::counted;
use hrg_core::{Grammar, Limits, Quoted, Span, SymbolId, Word, WordKind, words};
use itertools::Itertools;

use crate::bases::{beside, find_base};
use crate::source::Source;

/// So many bases are followed, which also ends a circle of them.
const MOST_BASES: usize = 32;
/// A smallest graph of more edges is not shown.
const MOST_EDGES: u64 = 60;

/// The text of a `.ron` grammar, which may have any errors.
#[derive(Debug)]
pub struct Draft {
    /// Its own, and then those of the grammars that it extends.
    texts: Vec<(Source, Vec<Word>)>,
}

/// How an editor should show a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    /// A symbol that has rules.
    Nonterminal,
    /// Any other symbol, a set or a trait.
    Terminal,
    /// A node of a rule.
    Node,
    /// A tentacle that is handed down.
    Handed,
    /// The name of a part, or a field.
    Property,
    /// The name of a rule, a condition or a base.
    Name,
    /// An operator in a rule.
    Operator,
    /// A comment.
    Comment,
}

impl Draft {
    /// Reads it, and the grammars that it extends. The name of the source is its path.
    pub fn new(source: Source, limits: &Limits) -> Self {
        let files = beside(Path::new(source.name()), limits);
        let mut texts = vec![(source.clone(), words(source.text()))];
        while let Some((last, own)) = texts.last().filter(|_| texts.len() <= MOST_BASES)
            && let Some(name) = own.iter().find(|word| word.kind == WordKind::Base)
            && let Ok(base) =
                find_base(&name.text, (texts.len() > 1).then(|| last.name()), Some(&*files))
        {
            let words = words(&base.text);
            texts.push((Source::new(base.id, base.text), words));
        }
        Self { texts }
    }

    /// Whether a text is meant to be a graph grammar, and not RON for some other program.
    pub fn is_grammar(text: &str) -> bool {
        let mut lines = text.lines().map(|line| line.trim_start_matches([' ', '\t', '\u{feff}']));
        lines.any(|line| line.starts_with("Grammar"))
            || words(text).iter().any(|word| word.rule.is_some() && word.text == "->")
    }

    fn own(&self) -> &[Word] {
        &self.texts[0].1
    }

    /// The places to colour, in order. Only a comment may span lines.
    pub fn colours(&self) -> Vec<(Span, Colour)> {
        let all = self.texts.iter().flat_map(|(_, words)| words);
        let nonterminals: HashSet<&str> =
            all.filter(|it| it.defines && it.rule.is_some()).map(|it| &*it.text).collect();
        let colour = |word: &Word| match word.kind {
            WordKind::Symbol if nonterminals.contains(&*word.text) => Some(Colour::Nonterminal),
            WordKind::Symbol | WordKind::Label => Some(Colour::Terminal),
            WordKind::Node => Some(Colour::Node),
            WordKind::Handed => Some(Colour::Handed),
            WordKind::Part | WordKind::Field => Some(Colour::Property),
            WordKind::Name | WordKind::Base => Some(Colour::Name),
            WordKind::Operator => Some(Colour::Operator),
            WordKind::Comment => Some(Colour::Comment),
            _ => None,
        };
        self.own().iter().filter_map(|word| Some((word.span.clone(), colour(word)?))).collect()
    }

    /// The name that an offset is in, or just behind.
    fn word_at(&self, offset: usize) -> Option<&Word> {
        let is_name = |word: &&Word| !matches!(word.kind, WordKind::Comment | WordKind::Operator);
        let mut names = self.own().iter().rev().filter(is_name);
        names.find(|word| word.span.start <= offset && offset <= word.span.end)
    }

    /// Where the name at an offset is defined: a nonterminal by the left-hand side of each of its
    /// rules, a terminal by `labels`, and a node by its first mention. The name of a base's source
    /// is its absolute path, or else that of a shipped grammar.
    pub fn definitions(&self, offset: usize) -> Vec<(&Source, Span)> {
        let Some(word) = self.word_at(offset) else { return Vec::new() };
        let alike = |is_it: &dyn Fn(&Word) -> bool| {
            let all =
                self.texts.iter().flat_map(|(source, all)| all.iter().map(move |it| (source, it)));
            let found = all.filter(|(_, it)| it.text == word.text && is_it(it));
            found.map(|(source, it)| (source, it.span.clone())).collect_vec()
        };
        let first = |all: Vec<_>| all.into_iter().take(1).collect();
        match word.kind {
            WordKind::Base => Vec::from_iter(self.texts.get(1).map(|(base, _)| (base, 0..0))),
            WordKind::Name => first(alike(&|it| it.kind == WordKind::Name && it.defines)),
            WordKind::Node => first(alike(&|it| it.kind == WordKind::Node && it.rule == word.rule)),
            WordKind::Label => alike(&|it| it.kind == WordKind::Symbol && it.rule.is_some()),
            WordKind::Symbol => match alike(&|it| it.kind == WordKind::Symbol && it.defines) {
                rules if rules.is_empty() => alike(&|it| it.kind == WordKind::Label),
                rules => rules,
            },
            _ => Vec::new(),
        }
    }

    /// The place of the symbol at an offset, and what it is in the `grammar` of this text or of an
    /// earlier version: a sentence, and for a nonterminal its smallest graph as a rule.
    pub fn describe(
        &self,
        offset: usize,
        grammar: &Grammar,
    ) -> Option<(Span, String, Option<String>)> {
        let is_symbol = |word: &&Word| matches!(word.kind, WordKind::Symbol | WordKind::Label);
        let Word { text: name, span, .. } = self.word_at(offset).filter(is_symbol)?;
        let is_variant = |&it: &SymbolId| !grammar[it].is_group() && grammar[it].source() == name;
        let symbol = grammar.symbol(name).or_else(|| grammar.symbols().find(is_variant))?;
        let arity = grammar[symbol].arity();
        if grammar.is_terminal(symbol) {
            return Some((
                span.clone(),
                format!("A terminal on {}.", counted(arity, "node")),
                None,
            ));
        }
        let rules =
            grammar.rules().map(|rule| &grammar[rule]).filter(|it| is_variant(&it.lhs().symbol));
        let rules = counted(rules.map(|rule| rule.source()).unique().count(), "rule");
        let smallest = grammar.smallest_graph(symbol, MOST_EDGES).map(|graph| {
            let name_of = |node| Quoted(&graph.node_name(node)).to_string();
            let is_bare = |node: &_| graph.edges().all(|edge| !graph.attached(edge).contains(node));
            let edges = graph.edges().map(|edge| graph.show_edge(edge).to_string());
            let items = edges.chain(graph.nodes().skip(arity).filter(is_bare).map(name_of));
            let own = graph.nodes().take(arity).map(name_of).join(", ");
            format!("{}({own}) ->{}", Quoted(name), items.map(|it| format!(" {it}")).join(""))
        });
        let size = if smallest.is_some() { "is:" } else { "is too large to show." };
        Some((
            span.clone(),
            format!("A nonterminal with {rules}. Its smallest graph {size}"),
            smallest,
        ))
    }
}
