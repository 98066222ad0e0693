//! Reading and writing `.ron` grammars.

use std::fmt::{self, Write};
use std::marker::PhantomData;

use itertools::Itertools;
use ron::value::RawValue;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};

use super::written::Placed;
use crate::conditions::{Demand, Force, Trait};
use crate::{Diagnostic, Grammar, Labels, Reading, Sorting, Span, read_ron};

const FORM: &str =
    r#"a grammar is written Grammar(start: "Z", rules: { "name": "Z() -> e(x, y)" })"#;

/// The fields that hold conditions.
const FORCES: [(&str, Force); 3] =
    [("conditions", Force::Rejects), ("explanations", Force::Explains), ("warnings", Force::Warns)];

/// The fields of one file.
pub(super) struct File {
    pub extends: Option<Placed>,
    pub drop: Vec<Placed>,
    pub start: Option<Placed>,
    pub expect: Option<usize>,
    pub reading: Option<Reading>,
    pub labels: Labels,
    /// Whether `labels` has a `start`, an `arrow`, `starts`, `ends` and `inside`, if only empty ones.
    pub has_labels: [bool; 5],
    /// The keys of its `ports`.
    pub port_places: Vec<Placed>,
    pub sorting: Option<Sorting>,
    pub sets: Vec<(Placed, Vec<Placed>)>,
    pub rules: Vec<(Placed, Placed)>,
    pub weights: Vec<(Placed, f64)>,
    pub titles: Vec<(Placed, String)>,
    /// The rules under `flatten`, `hide` and `avoid`, if the field is there.
    pub lists: [Option<Vec<Placed>>; 3],
    pub conditions: Vec<(Placed, (Force, Demand))>,
    pub traits: Vec<(Placed, Trait)>,
    pub nouns: Vec<(Placed, String)>,
    pub messages: Vec<(Placed, Placed)>,
}

/// Strings stay raw at first, since a slice of the file tells its own offset.
#[derive(Default, Deserialize)]
#[serde(rename = "Grammar", default, deny_unknown_fields, bound(deserialize = "'de: 'a"))]
struct Raw<'a> {
    extends: Given<&'a RawValue>,
    drop: Vec<&'a RawValue>,
    start: Given<&'a RawValue>,
    expect: Given<usize>,
    diagram: Given<Reading>,
    order: Given<Sorting>,
    labels: Labels,
    sets: Entries<'a, Vec<&'a RawValue>>,
    rules: Given<Entries<'a, &'a RawValue>>,
    weights: Entries<'a, f64>,
    titles: Entries<'a, String>,
    flatten: Given<Vec<&'a RawValue>>,
    hide: Given<Vec<&'a RawValue>>,
    avoid: Given<Vec<&'a RawValue>>,
    conditions: Entries<'a, Demand>,
    explanations: Entries<'a, Demand>,
    warnings: Entries<'a, Demand>,
    traits: Entries<'a, Trait>,
    nouns: Entries<'a, String>,
    messages: Entries<'a, &'a RawValue>,
}

/// Where some fields stand in the text.
#[derive(Default, Deserialize)]
#[serde(rename = "Grammar", default, bound(deserialize = "'de: 'a"))]
struct Places<'a> {
    extends: Given<&'a RawValue>,
    expect: Given<&'a RawValue>,
    labels: LabelPlaces<'a>,
    rules: Given<&'a RawValue>,
    weights: Given<&'a RawValue>,
}

#[derive(Default, Deserialize)]
#[serde(rename = "Labels", default, bound(deserialize = "'de: 'a"))]
struct LabelPlaces<'a> {
    start: Given<&'a RawValue>,
    arrow: Given<&'a RawValue>,
    starts: Given<&'a RawValue>,
    ends: Given<&'a RawValue>,
    inside: Given<&'a RawValue>,
    ports: Entries<'a, Vec<String>>,
}

/// A field that may be left out, and needs no `Some`.
struct Given<T>(Option<T>);

impl<T> Default for Given<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Given<T> {
    fn deserialize<D: Deserializer<'de>>(field: D) -> Result<Self, D::Error> {
        T::deserialize(field).map(|value| Self(Some(value)))
    }
}

/// A map's entries, in order and with any duplicates.
struct Entries<'a, T>(Vec<(&'a RawValue, T)>);

impl<T> Default for Entries<'_, T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de: 'a, 'a, T: Deserialize<'de>> Deserialize<'de> for Entries<'a, T> {
    fn deserialize<D: Deserializer<'de>>(map: D) -> Result<Self, D::Error> {
        struct Collect<T>(PhantomData<T>);
        impl<'de, T: Deserialize<'de>> Visitor<'de> for Collect<T> {
            type Value = Vec<(&'de RawValue, T)>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a map whose keys are names")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).collect()
            }
        }
        map.deserialize_map(Collect(PhantomData)).map(Self)
    }
}

impl<T> Entries<'_, T> {
    fn placed<U>(
        self,
        file: &str,
        value: impl Fn(T) -> Result<U, Diagnostic>,
    ) -> Result<Vec<(Placed, U)>, Diagnostic> {
        self.0.into_iter().map(|(name, raw)| Ok((string(file, name)?, value(raw)?))).collect()
    }
}

impl File {
    pub fn read(text: &str) -> Result<Self, Diagnostic> {
        let raw: Raw<'_> = read_ron(text, FORM)?;
        let extends = raw.extends.0.is_some();
        for (field, is_given) in
            [("start", raw.start.0.is_some()), ("rules", raw.rules.0.is_some())]
        {
            if !is_given && !extends {
                let end = text.trim_end().len();
                let error = Diagnostic::new(format!("the grammar lacks the field `{field}`"));
                return Err(error.at(end..end).help(FORM));
            }
        }
        let needs_places = extends || !raw.labels.ports.is_empty();
        let places = if needs_places { read_ron(text, FORM)? } else { Places::default() };
        let LabelPlaces { start, arrow, starts, ends, inside, ports } = places.labels;
        let one = |raw| string(text, raw);
        let list = |raws: Vec<_>| raws.into_iter().map(one).collect::<Result<Vec<_>, _>>();
        let mut conditions = Vec::new();
        let lists = [raw.conditions, raw.explanations, raw.warnings];
        for (entries, (_, force)) in lists.into_iter().zip(FORCES) {
            conditions.extend(entries.placed(text, |demand| Ok((force, demand)))?);
        }
        let [flatten, hide, avoid] =
            [raw.flatten, raw.hide, raw.avoid].map(|it| it.0.map(list).transpose());
        Ok(Self {
            extends: raw.extends.0.map(one).transpose()?,
            drop: list(raw.drop)?,
            start: raw.start.0.map(one).transpose()?,
            expect: raw.expect.0,
            reading: raw.diagram.0,
            labels: raw.labels,
            has_labels: [start, arrow, starts, ends, inside].map(|field| field.0.is_some()),
            port_places: list(ports.0.into_iter().map(|(name, _)| name).collect())?,
            sorting: raw.order.0,
            sets: raw.sets.placed(text, list)?,
            rules: raw.rules.0.unwrap_or_default().placed(text, one)?,
            weights: raw.weights.placed(text, Ok)?,
            titles: raw.titles.placed(text, Ok)?,
            lists: [flatten?, hide?, avoid?],
            conditions,
            traits: raw.traits.placed(text, Ok)?,
            nouns: raw.nouns.placed(text, Ok)?,
            messages: raw.messages.placed(text, one)?,
        })
    }
}

impl Grammar {
    /// What a condition demands, as it is written in a `.ron` file.
    pub fn condition_text(&self, condition: crate::ConditionId) -> String {
        ron_text(&self.conditions[condition.index()].demand)
    }

    /// The plain grammar as `.ron` text: it has no shorthand, and builds on no other.
    pub fn to_ron(&self) -> String {
        let mut text = format!("Grammar(\n    start: {},\n", ron_text(&self[self.start].name));
        if self.expected_conflicts > 0 {
            _ = writeln!(text, "    expect: {},", self.expected_conflicts);
        }
        if self.reading != Reading::default() {
            _ = writeln!(text, "    diagram: {},", ron_text(&self.reading));
        }
        if self.sorting != Sorting::default() {
            _ = writeln!(text, "    order: {},", ron_text(&self.sorting));
        }
        if self.labels != Labels::default() {
            _ = writeln!(text, "    labels: {},", ron_text(&self.labels));
        }
        let rules = || self.rules.iter();
        let shown = rules().map(|rule| (rule.name(), ron_text(&rule.show(self).to_string())));
        write_field(&mut text, "rules", shown);
        let weighted = rules().filter(|rule| rule.weight() != 1.0);
        write_field(&mut text, "weights", weighted.map(|r| (r.name(), number(r.weight()))));
        let main = rules().filter(|rule| rule.is_main());
        let titles = main.filter_map(|rule| Some((rule.name(), ron_text(&rule.title()?))));
        write_field(&mut text, "titles", titles);
        let avoided = rules().filter(|it| it.avoided().is_some()).sorted_by_key(|it| it.avoided());
        let lists = [
            ("flatten", rules().filter(|it| it.is_main() && it.is_flattened()).collect_vec()),
            ("hide", rules().filter(|it| it.is_main() && it.is_hidden()).collect()),
            ("avoid", avoided.collect()),
        ];
        for (field, rules) in lists.into_iter().filter(|(_, rules)| !rules.is_empty()) {
            let names = rules.iter().map(|rule| ron_text(&rule.name())).join(", ");
            _ = writeln!(text, "    {field}: [{names}],");
        }
        let traits = self.traits.iter().map(|(name, test)| (&**name, ron_text(test)));
        write_field(&mut text, "traits", traits);
        for (field, force) in FORCES {
            let all = self.conditions.iter().filter(|c| c.force == force);
            write_field(&mut text, field, all.map(|c| (&*c.name, ron_text(&c.demand))));
        }
        for (field, words) in [("messages", &self.messages), ("nouns", &self.nouns)] {
            write_field(&mut text, field, words.iter().map(|(name, w)| (&**name, ron_text(w))));
        }
        text + ")\n"
    }
}

/// A grammar's `.ron` text with these as its `weights`, by the [written](crate::Rule::source)
/// rules' names. All else stays as it is, comments too.
///
/// ```
/// let text = r#"Grammar(start: "Z", rules: {"marks": "Z() -> a(x)*"}) // any number"#;
/// let weighted = hrg_core::with_weights(text, [("marks", 0.5)])?;
/// assert!(weighted.contains(r#""marks": 0.5"#) && weighted.ends_with("// any number"));
/// # Ok::<(), hrg_core::Diagnostic>(())
/// ```
pub fn with_weights<'a>(
    text: &str,
    weights: impl IntoIterator<Item = (&'a str, f64)>,
) -> Result<String, Diagnostic> {
    let places: Places<'_> = read_ron(text, FORM)?;
    let map = map_text(weights.into_iter().map(|(name, weight)| (name, number(weight))));
    let mut text_with = text.to_owned();
    match (places.weights.0, places.rules.0.or(places.extends.0)) {
        (Some(old), _) => text_with.replace_range(span(text, old), &map),
        (None, Some(before)) => {
            text_with.insert_str(span(text, before).end, &format!(",\n    weights: {map}"));
        }
        (None, None) => return Err(Diagnostic::new("the grammar has no rules").help(FORM)),
    }
    Ok(text_with)
}

/// The place of the number after `expect:`.
pub(super) fn expectation(text: &str) -> Option<Span> {
    Some(span(text, read_ron::<Places<'_>>(text, FORM).ok()?.expect.0?))
}

/// Reads back exactly, and is short even if it is tiny.
fn number(weight: f64) -> String {
    format!("{weight:?}")
}

/// Writes a map, unless it is empty.
fn write_field<'a>(
    text: &mut String,
    field: &str,
    entries: impl Iterator<Item = (&'a str, String)>,
) {
    let mut entries = entries.peekable();
    if entries.peek().is_some() {
        _ = writeln!(text, "    {field}: {},", map_text(entries));
    }
}

fn map_text<'a>(entries: impl Iterator<Item = (&'a str, String)>) -> String {
    let mut text = "{\n".to_owned();
    entries.for_each(|(name, value)| _ = writeln!(text, "        {}: {value},", ron_text(&name)));
    text + "    }"
}

fn ron_text(value: &impl serde::Serialize) -> String {
    ron::to_string(value).expect("strings, and maps of strings, can be written")
}

/// Where `raw`, which is a slice of `file`, stands in it.
fn span(file: &str, raw: &RawValue) -> Span {
    let source = raw.trim().get_ron();
    let start = source.as_ptr().addr() - file.as_ptr().addr();
    start..start + source.len()
}

/// The string in `raw`, with the place of what is inside its quotes.
fn string(file: &str, raw: &RawValue) -> Result<Placed, Diagnostic> {
    let span = span(file, raw);
    let source = &file[span.clone()];
    // Most strings have no escapes, and a learned grammar has thousands.
    let plain = source.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
    let plain = plain.filter(|it| !it.contains(['\\', '"', '\r'])).map(str::to_owned);
    match (
        plain.map_or_else(|| raw.into_rust::<String>(), Ok),
        source.find('"').zip(source.rfind('"')),
    ) {
        (Ok(text), Some((open, close))) => {
            Ok(Placed { text, span: Some(span.start + open + 1..span.start + close) })
        }
        _ => Err(Diagnostic::new("expected a string in double quotes").at(span).help(FORM)),
    }
}
