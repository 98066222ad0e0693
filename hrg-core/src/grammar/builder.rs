//! From the texts of rules to a valid grammar.

use hashbrown::{HashMap, HashSet};

use super::errors::{Errors, first};
use super::lower::{Written, lower};
use super::written::{Alphabet, Hidden, Placed, Shape, Source, Tree, parse, roles, unknown};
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
    pub(super) expect: usize,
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
            expect: 0,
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
        self.grammar(Errors::default()).map_err(first)
    }

    /// `errors` are those that have been found so far.
    pub(super) fn grammar(&self, mut errors: Errors) -> Result<Grammar, Vec<Diagnostic>> {
        let mut sources = self.sources(&mut errors);
        let Some(mut alphabet) = errors.attempt(|| Alphabet::new(&self.sets)) else {
            return Err(errors.into_sorted());
        };
        let mut trees = Vec::with_capacity(self.rules.len());
        for ((name, text), source) in self.rules.iter().zip(&mut sources) {
            let in_rule = |error: Diagnostic| match error.span {
                Some(_) => error,
                None => Diagnostic {
                    message: format!("rule `{}`: {}", name.text, error.message),
                    ..error
                },
            };
            match errors.attempt(|| parse(&name.text, text, &mut alphabet).map_err(in_rule)) {
                Some(tree) => {
                    source.shorthand = tree.has_shorthand.then(|| text.text.clone());
                    trees.push(tree);
                }
                None if errors.is_full() => return Err(errors.into_sorted()),
                None => alphabet.unread.push(&text.text),
            }
        }
        self.nonterminals.iter().for_each(|name| alphabet.keep_nonterminal(name));
        let is_start_read = !alphabet.may_be_unread(&self.start.text);
        let start = is_start_read.then(|| errors.attempt(|| alphabet.start(&self.start))).flatten();
        alphabet.check(&mut errors);
        self.check_ports(&alphabet, &mut errors);
        let traits = self.traits(&alphabet);
        let mut conditions = self.conditions(&mut alphabet, &traits, &mut errors);
        let (mut nouns, messages) =
            (self.nouns(&alphabet, &mut errors), self.messages(&mut errors));
        let Some(start) = start.filter(|_| errors.0.is_empty()) else {
            return Err(errors.into_sorted());
        };
        describe(&mut sources, &mut trees, &alphabet);
        let mut warnings = alphabet.warnings();
        let plain = lower(Written { alphabet, trees, sources, start }).map_err(|error| {
            let span = error.span.clone().or(self.start.span.clone());
            vec![error.at(span)]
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
            messages,
            nouns,
            warnings,
            expected_conflicts: self.expect,
        })
    }

    /// Each rule's name, place, weight and title.
    fn sources(&self, errors: &mut Errors) -> Vec<Source> {
        let mut by_name = HashMap::with_capacity(self.rules.len());
        let mut sources = Vec::with_capacity(self.rules.len());
        for (name, text) in &self.rules {
            if by_name.insert(&*name.text, sources.len()).is_some() {
                let error = name.error(format!("two rules are named `{}`", name.text));
                errors.add(error.help("give each rule a name of its own"));
            }
            let (name, span) = (name.text.clone(), text.span.clone());
            sources.push(Source { name, span, weight: 1.0, ..Source::default() });
        }
        for (name, _) in self.weights.iter().filter(|(_, it)| !(it.is_finite() && *it > 0.0)) {
            errors.add(name.error(format!("the weight of `{}` is no positive number", name.text)));
        }
        let mut set = |name: &Placed, change: &dyn Fn(&mut Source)| {
            let known = by_name.get(&*name.text).copied();
            let found = || known.ok_or_else(|| unknown("rule", name, by_name.keys().copied()));
            errors.attempt(found).into_iter().for_each(|at| change(&mut sources[at]));
        };
        for (name, weight) in &self.weights {
            set(name, &|rule| rule.weight = *weight);
        }
        for (name, title) in &self.titles {
            set(name, &|rule| rule.title = Some(title.clone()).filter(|title| !title.is_empty()));
        }
        self.flattened.iter().for_each(|name| set(name, &|rule| rule.is_flattened = true));
        self.hidden.iter().for_each(|name| set(name, &|rule| rule.is_hidden = true));
        for (place, name) in self.avoided.iter().enumerate() {
            set(name, &|rule| _ = rule.avoided.get_or_insert(place));
        }
        sources
    }
}

/// Notes of each rule what depends on the others too.
fn describe(sources: &mut [Source], trees: &mut [Tree], alphabet: &Alphabet<'_>) {
    let letter = |symbol: SymbolId| &alphabet.symbols[symbol.index()];
    let hidden = trees.iter().zip(&*sources).filter(|(_, it)| it.is_hidden).map(|(tree, _)| tree);
    let hidden = Hidden::new(hidden, alphabet.symbols.len());
    let roles = roles(trees, |symbol| letter(symbol).is_terminal);
    for ((source, tree), role) in sources.iter_mut().zip(trees).zip(roles) {
        source.shape = Shape::new(tree, source.is_flattened, &hidden, &|it| &letter(it).name);
        (source.role, source.has_handed) = (role, tree.has_handed);
        source.sequences = std::mem::take(&mut tree.sequences);
    }
}
