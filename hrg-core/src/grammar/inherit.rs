//! Grammars that build on others.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};

use super::errors::{Errors, first};
use super::ron_file::File;
use super::text::read_past_slips;
use super::written::{Placed, unknown};
use crate::{Diagnostic, Grammar, GrammarBuilder};

/// The longest chain of grammars that extend each other.
const MAX_CHAIN: usize = 32;

/// A grammar that another one `extends`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Base {
    /// What tells it from every other, such as its canonical path.
    pub id: String,
    /// Its `.ron` text.
    pub text: String,
}

impl Base {
    /// The grammar with this id and this text.
    pub fn new(id: impl Into<String>, text: impl Into<String>) -> Self {
        Self { id: id.into(), text: text.into() }
    }
}

/// Finds a base by its name and the id of the base that names it.
type Lookup<'a> = dyn FnMut(&str, Option<&str>) -> Result<Base, Diagnostic> + 'a;

impl Grammar {
    /// Reads, validates and reduces a grammar in `.ron` text that `extends` no other.
    pub fn from_ron(text: &str) -> Result<Self, Diagnostic> {
        Self::from_ron_with(text, |name, _| {
            let error = Diagnostic::new(format!("the grammar `{name}` cannot be looked up here"));
            Err(error
                .help("read the grammar with the crate `hrg`, or with `Grammar::from_ron_with`"))
        })
    }

    /// Reads a grammar that may build on others. `lookup` gets the name after `extends:`, and the
    /// [id](Base::id) of the base in which that stands, unless it stands in `text`.
    ///
    /// ```
    /// use hrg_core::{Base, Grammar};
    ///
    /// let paths = r#"Grammar(start: "Z", rules: {
    ///     "path": "Z() -> P(x)",
    ///     "step": "P(x) -> (e(x, y) P(y))?",
    /// })"#;
    /// let rooted = r#"Grammar(extends: "paths", rules: {"path": "Z() -> root(x) P(x)"})"#;
    /// let grammar = Grammar::from_ron_with(rooted, |name, _| Ok(Base::new(name, paths)))?;
    /// assert_eq!(grammar.terminals().count(), 2);
    /// # Ok::<(), hrg_core::Diagnostic>(())
    /// ```
    pub fn from_ron_with(
        text: &str,
        lookup: impl FnMut(&str, Option<&str>) -> Result<Base, Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        Self::from_ron_or_errors(text, lookup).map_err(first)
    }

    /// Reads a grammar as [`Self::from_ron_with`] does, and fails with all its errors, in the order
    /// of the text. There is at least one.
    pub fn from_ron_or_errors(
        text: &str,
        mut lookup: impl FnMut(&str, Option<&str>) -> Result<Base, Diagnostic>,
    ) -> Result<Self, Vec<Diagnostic>> {
        Chain { lookup: &mut lookup, bases: Vec::new() }.read(text).map(|(_, grammar)| grammar)
    }
}

struct Chain<'a, 'b> {
    lookup: &'a mut Lookup<'b>,
    /// The ids of those that are being read.
    bases: Vec<String>,
}

impl Chain<'_, '_> {
    fn read(&mut self, text: &str) -> Result<(GrammarBuilder, Grammar), Vec<Diagnostic>> {
        let mut errors = Errors::default();
        let Some(file) = read_past_slips(text, &mut errors.0, File::read) else {
            return Err(errors.into_sorted());
        };
        let builder = match file.extends.as_ref().map(|name| self.base(name)) {
            Some(Ok(base)) => base,
            Some(Err(in_base)) => return Err(Errors([errors.0, in_base].concat()).into_sorted()),
            None => GrammarBuilder::new(""),
        };
        let place = file.extends.as_ref().and_then(|name| name.span.clone());
        let builder = builder.extended(file, &mut errors);
        // What has no place is in an inherited rule.
        let placed = |error: Diagnostic| Diagnostic { span: error.span.or(place.clone()), ..error };
        let grammar =
            builder.grammar(errors).map_err(|all| Vec::from_iter(all.into_iter().map(placed)))?;
        Ok((builder, grammar))
    }

    /// A base must be a valid grammar by itself, so that its errors are told with their lines.
    fn base(&mut self, name: &Placed) -> Result<GrammarBuilder, Vec<Diagnostic>> {
        let base = (self.lookup)(&name.text, self.bases.last().map(String::as_str))
            .map_err(|error| vec![error.at(name.span.clone())])?;
        if self.bases.contains(&base.id) {
            let error = name.error(format!("`{}` builds on itself, in a circle", name.text));
            return Err(vec![error.help("remove one `extends`")]);
        }
        if self.bases.len() == MAX_CHAIN {
            let message = format!("more than {MAX_CHAIN} grammars build on each other");
            return Err(vec![name.error(message)]);
        }
        self.bases.push(base.id);
        let in_base = |error: Diagnostic| {
            let line = error.position(&base.text).map(|(line, column)| format!(":{line}:{column}"));
            let message =
                format!("in {}{}: {}", name.text, line.unwrap_or_default(), error.message);
            Diagnostic { message, span: name.span.clone(), ..error }
        };
        let read = self.read(&base.text);
        let (mut builder, grammar) =
            read.map_err(|all| Vec::from_iter(all.into_iter().map(in_base)))?;
        self.bases.pop();
        let nonterminals = grammar.symbols.into_iter().filter(|symbol| !symbol.is_terminal());
        builder.nonterminals.extend(nonterminals.map(|symbol| symbol.source().to_owned()));
        builder.forget_places();
        Ok(builder)
    }
}

impl GrammarBuilder {
    fn forget_places(&mut self) {
        let pairs = self.rules.iter_mut().flat_map(|(name, text)| [name, text]);
        let sets = self.sets.iter_mut().flat_map(|(name, set)| set.iter_mut().chain([name]));
        pairs.chain(sets).chain([&mut self.start]).for_each(|placed| placed.span = None);
        self.conditions.iter_mut().for_each(|(name, _)| name.span = None);
        self.nouns.iter_mut().for_each(|(name, _)| name.span = None);
        self.inherited = self.rules.iter().map(|(name, _)| name.text.clone()).collect();
    }

    /// With what a file adds, replaces and drops.
    fn extended(mut self, file: File, errors: &mut Errors) -> Self {
        self.drop(&file.drop, errors);
        file.rules.iter().for_each(|(name, _)| _ = self.inherited.remove(&name.text));
        merge(&mut self.rules, file.rules, "rule", errors);
        merge(&mut self.sets, file.sets, "set", errors);
        merge(&mut self.weights, file.weights, "weight", errors);
        merge(&mut self.titles, file.titles, "title", errors);
        merge(&mut self.conditions, file.conditions, "condition", errors);
        merge(&mut self.traits, file.traits, "trait", errors);
        merge(&mut self.messages, file.messages, "message", errors);
        merge(&mut self.nouns, file.nouns, "noun", errors);
        let lists = [&mut self.flattened, &mut self.hidden, &mut self.avoided];
        lists
            .into_iter()
            .zip(file.lists)
            .for_each(|(old, new)| *old = new.unwrap_or(std::mem::take(old)));
        self.expect = file.expect.unwrap_or(self.expect);
        self.start = file.start.unwrap_or(self.start);
        self.reading = file.reading.unwrap_or(self.reading);
        self.sorting = file.sorting.unwrap_or(self.sorting);
        self.port_places = file.port_places;
        if file.extends.is_none() {
            return Self { labels: file.labels, ..self };
        }
        let (labels, new) = (&mut self.labels, file.labels);
        merge_labels(&mut labels.classes, new.classes);
        merge_labels(&mut labels.data, new.data);
        merge_labels(&mut labels.boxes, new.boxes);
        labels.ports.extend(new.ports);
        merge_labels(&mut labels.shapes, new.shapes);
        merge_labels(&mut labels.texts, new.texts);
        merge_labels(&mut labels.styles, new.styles);
        let [has_start, has_arrow, has_starts, has_ends, has_inside] = file.has_labels;
        replace_if(has_start, &mut labels.start, new.start);
        replace_if(has_arrow, &mut labels.arrow, new.arrow);
        replace_if(has_starts, &mut labels.starts, new.starts);
        replace_if(has_ends, &mut labels.ends, new.ends);
        replace_if(has_inside, &mut labels.inside, new.inside);
        replace_if(!new.kinds.is_empty(), &mut labels.kinds, new.kinds);
        self
    }

    fn drop(&mut self, names: &[Placed], errors: &mut Errors) {
        let conditions = self.conditions.iter().map(|(name, _)| name);
        let known: HashSet<&str> =
            conditions.map(|name| &name.text).chain(&self.inherited).map(|name| &**name).collect();
        for name in names.iter().filter(|name| !known.contains(&*name.text)) {
            let kind = "inherited rule or condition";
            errors.attempt(|| Err::<(), _>(unknown(kind, name, known.iter().copied())));
        }
        drop(known);
        let dropped: HashSet<&str> = names.iter().map(|name| &*name.text).collect();
        let is_kept = |name: &Placed| !dropped.contains(&*name.text);
        self.rules.retain(|(name, _)| is_kept(name));
        [&mut self.flattened, &mut self.hidden, &mut self.avoided]
            .into_iter()
            .for_each(|names| names.retain(is_kept));
        self.weights.retain(|(name, _)| is_kept(name));
        self.titles.retain(|(name, _)| is_kept(name));
        let gone = self.conditions.extract_if(.., |(name, _)| !is_kept(name));
        let gone: HashSet<String> = gone.map(|(name, _)| name.text).collect();
        self.messages.retain(|(name, _)| !gone.contains(&name.text));
    }
}

/// An entry takes the place of the inherited one with its name, or else comes last.
fn merge<T>(
    entries: &mut Vec<(Placed, T)>,
    new: Vec<(Placed, T)>,
    kind: &str,
    errors: &mut Errors,
) {
    let places: HashMap<String, usize> =
        entries.iter().map(|(name, _)| name.text.clone()).zip(0..).collect();
    let mut names = HashSet::with_capacity(new.len());
    for (name, value) in new {
        match (names.insert(name.text.clone()), places.get(&name.text)) {
            (true, Some(&at)) => entries[at] = (name, value),
            (true, None) => entries.push((name, value)),
            (false, _) => {
                let error = name.error(format!("two {kind}s are named `{}`", name.text));
                errors.add(error.help(format!("give each {kind} a name of its own")));
            }
        }
    }
}

fn replace_if<T>(is_given: bool, old: &mut T, new: T) {
    if is_given {
        *old = new;
    }
}

/// Keys match in any case, and an empty label drops its key.
fn merge_labels(labels: &mut BTreeMap<String, String>, new: BTreeMap<String, String>) {
    let keys: HashSet<String> = new.keys().map(|key| key.to_lowercase()).collect();
    labels.retain(|key, _| !keys.contains(&key.to_lowercase()));
    labels.extend(new.into_iter().filter(|(_, label)| !label.is_empty()));
}
