//! From the texts of rules to a valid grammar.

use hashbrown::{HashMap, HashSet};

use super::lower::{Written, lower};
use super::written::{Alphabet, Placed, Shape, Source, Tree, parse, roles, unknown, wide_symbols};
use super::{Grammar, Symbol};
use crate::conditions::{Demand, Force, Trait};
use crate::{Diagnostic, Labels, Reading, Sorting, Span, SymbolId};

/// Builds a [`Grammar`] in code.
///
/// ```
/// let paths = hrg_core::GrammarBuilder::new("Z")
///     .rule("path", "Z() -> P(x)")
///     .rule("step", "P(x) -> e(x, y) P(y)")
///     .rule("end", "P(x) ->")
///     .build()?;
/// assert_eq!(paths.terminals().count(), 1);
/// # Ok::<(), hrg_core::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct GrammarBuilder {
    pub(super) start: Placed,
    /// Each rule's name and text.
    pub(super) rules: Vec<(Placed, Placed)>,
    pub(super) sets: Vec<(Placed, Vec<Placed>)>,
    pub(super) weights: Vec<(Placed, f64)>,
    pub(super) titles: Vec<(Placed, String)>,
    /// The rules under `flatten`, `hide` and `avoid`.
    pub(super) flattened: Vec<Placed>,
    pub(super) hidden: Vec<Placed>,
    pub(super) avoided: Vec<Placed>,
    pub(super) conditions: Vec<(Placed, (Force, Demand))>,
    pub(super) traits: Vec<(Placed, Trait)>,
    pub(super) messages: Vec<(Placed, Placed)>,
    pub(super) nouns: Vec<(Placed, String)>,
    pub(super) reading: Reading,
    pub(super) labels: Labels,
    /// The keys of `labels.ports` that stand in the text.
    pub(super) port_places: Vec<Placed>,
    pub(super) sorting: Sorting,
    /// The rules that come from a base. That one of them is useless here is no mistake.
    pub(super) inherited: HashSet<String>,
    /// The nonterminals of the bases, which do not become terminals by losing their rules.
    pub(super) nonterminals: HashSet<String>,
}

impl GrammarBuilder {
    /// Starts a grammar with this start symbol.
    pub fn new(start: &str) -> Self {
        Self {
            start: Placed::nowhere(start),
            rules: Vec::new(),
            sets: Vec::new(),
            weights: Vec::new(),
            titles: Vec::new(),
            flattened: Vec::new(),
            hidden: Vec::new(),
            avoided: Vec::new(),
            conditions: Vec::new(),
            traits: Vec::new(),
            messages: Vec::new(),
            nouns: Vec::new(),
            reading: Reading::default(),
            labels: Labels::default(),
            port_places: Vec::new(),
            sorting: Sorting::default(),
            inherited: HashSet::new(),
            nonterminals: HashSet::new(),
        }
    }

    /// Adds a rule, written as in a `.ron` file.
    pub fn rule(self, name: &str, text: &str) -> Self {
        self.rule_at(name, text, None)
    }

    /// Adds a rule that was made from this place in some other text, where messages will point.
    pub fn rule_at(mut self, name: &str, text: &str, span: Option<Span>) -> Self {
        let placed = |text: &str| Placed { text: text.to_owned(), span: span.clone() };
        self.rules.push((placed(name), placed(text)));
        self
    }

    /// Gives the rule with this name a weight, which must be positive.
    pub fn weight(mut self, rule: &str, weight: f64) -> Self {
        self.weights.push((Placed::nowhere(rule), weight));
        self
    }

    /// Gives the rule with this name a title for people.
    pub fn title(mut self, rule: &str, title: &str) -> Self {
        self.titles.push((Placed::nowhere(rule), title.to_owned()));
        self
    }

    /// Names a set of labels, any of which will do where a rule has that name.
    pub fn set<'a>(mut self, name: &str, labels: impl IntoIterator<Item = &'a str>) -> Self {
        self.sets.push((Placed::nowhere(name), labels.into_iter().map(Placed::nowhere).collect()));
        self
    }

    /// Sets how a drawn diagram becomes a graph.
    pub fn reading(self, reading: Reading, labels: Labels) -> Self {
        Self { reading, labels, ..self }
    }

    /// Sets how the lists of its trees are sorted.
    pub fn sorting(self, sorting: Sorting) -> Self {
        Self { sorting, ..self }
    }

    /// Validates the grammar, lowers its shorthand and reduces it.
    pub fn build(self) -> Result<Grammar, Diagnostic> {
        self.grammar()
    }

    pub(super) fn grammar(&self) -> Result<Grammar, Diagnostic> {
        let mut sources = self.sources()?;
        let mut alphabet = Alphabet::new(&self.sets)?;
        let mut trees = Vec::with_capacity(self.rules.len());
        for ((name, text), source) in self.rules.iter().zip(&mut sources) {
            let tree =
                parse(&name.text, text, &mut alphabet).map_err(|error| match error.span {
                    Some(_) => error,
                    None => Diagnostic {
                        message: format!("rule `{}`: {}", name.text, error.message),
                        ..error
                    },
                })?;
            source.shorthand = tree.has_shorthand.then(|| text.text.clone());
            trees.push(tree);
        }
        self.nonterminals.iter().for_each(|name| alphabet.keep_nonterminal(name));
        let start = alphabet.start(&self.start)?;
        alphabet.check()?;
        self.check_ports(&alphabet)?;
        describe(&mut sources, &trees, &alphabet);
        let traits = self.traits(&alphabet);
        let mut conditions = self.conditions(&mut alphabet, &traits)?;
        let mut nouns = self.nouns(&alphabet)?;
        let mut warnings = alphabet.warnings();
        let plain = lower(Written { alphabet, trees, sources, start }).map_err(|error| {
            let span = error.span.clone().or(self.start.span.clone());
            error.at(span)
        })?;
        for (rule, cause) in plain.useless {
            let (name, text) = &self.rules[rule.index()];
            if !self.inherited.contains(&name.text) {
                warnings.push(text.error(format!("rule `{}` is useless: {cause}", name.text)));
            }
        }
        let useful = plain.symbols.iter().map(Symbol::name);
        let useful: HashSet<&str> = useful.chain(traits.iter().map(|(name, _)| &**name)).collect();
        conditions.iter_mut().for_each(|condition| condition.restrict(&useful));
        nouns.retain(|label, _| useful.contains(&**label));
        drop(useful);
        Ok(Grammar {
            flow_symbol: super::skeleton::flow_symbol(&plain.rules, &plain.symbols),
            symbols: plain.symbols,
            rules: plain.rules,
            start: plain.start,
            reading: self.reading,
            labels: self.labels.clone(),
            sorting: self.sorting,
            ports: Default::default(),
            conditions,
            traits,
            messages: self.messages()?,
            nouns,
            warnings,
        })
    }

    /// Each rule's name, place, weight and title.
    fn sources(&self) -> Result<Vec<Source>, Diagnostic> {
        let mut by_name = HashMap::with_capacity(self.rules.len());
        let mut sources = Vec::with_capacity(self.rules.len());
        for (name, text) in &self.rules {
            if by_name.insert(&*name.text, sources.len()).is_some() {
                let error = name.error(format!("two rules are named `{}`", name.text));
                return Err(error.help("give each rule a name of its own"));
            }
            let (name, span) = (name.text.clone(), text.span.clone());
            sources.push(Source { name, span, weight: 1.0, ..Source::default() });
        }
        let find = |name: &Placed| {
            let known = by_name.get(&*name.text).copied();
            known.ok_or_else(|| unknown("rule", name, by_name.keys().copied()))
        };
        for (name, weight) in &self.weights {
            sources[find(name)?].weight = *weight;
            if !(weight.is_finite() && *weight > 0.0) {
                return Err(
                    name.error(format!("the weight of `{}` is no positive number", name.text))
                );
            }
        }
        for (name, title) in &self.titles {
            sources[find(name)?].title = Some(title.clone()).filter(|title| !title.is_empty());
        }
        for name in &self.flattened {
            sources[find(name)?].is_flattened = true;
        }
        for name in &self.hidden {
            sources[find(name)?].is_hidden = true;
        }
        for (place, name) in self.avoided.iter().enumerate() {
            sources[find(name)?].avoided.get_or_insert(place);
        }
        Ok(sources)
    }
}

/// Notes of each rule what depends on the others too.
fn describe(sources: &mut [Source], trees: &[Tree], alphabet: &Alphabet<'_>) {
    let letter = |symbol: SymbolId| &alphabet.symbols[symbol.index()];
    let hidden = trees.iter().zip(&*sources).filter(|(_, it)| it.is_hidden).map(|(tree, _)| tree);
    let is_wide = wide_symbols(hidden, alphabet.symbols.len());
    let roles = roles(trees, |symbol| letter(symbol).is_terminal);
    for ((source, tree), role) in sources.iter_mut().zip(trees).zip(roles) {
        source.shape = Shape::new(tree, source.is_flattened, &is_wide, &|it| &letter(it).name);
        (source.role, source.has_handed) = (role, tree.has_handed);
    }
}
