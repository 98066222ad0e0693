//! Reading and writing `.ron` grammars.

use std::fmt::{self, Write};

use ron::value::RawValue;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};

use super::builder::Placed;
use crate::{Diagnostic, Grammar, GrammarBuilder, Labels, Reading, read_ron};

/// Strings stay raw at first, since a slice of the file tells its own offset.
#[derive(Deserialize)]
#[serde(rename = "Grammar", deny_unknown_fields)]
struct File<'a> {
    #[serde(borrow)]
    start: &'a RawValue,
    #[serde(default)]
    diagram: Reading,
    #[serde(default)]
    labels: Labels,
    #[serde(borrow, deserialize_with = "entries")]
    rules: Vec<(&'a RawValue, &'a RawValue)>,
    #[serde(borrow, default, deserialize_with = "entries")]
    weights: Vec<(&'a RawValue, &'a RawValue)>,
}

/// A map's entries, in order and with any duplicates.
fn entries<'a, D: Deserializer<'a>>(map: D) -> Result<Vec<(&'a RawValue, &'a RawValue)>, D::Error> {
    struct Entries;
    impl<'a> Visitor<'a> for Entries {
        type Value = Vec<(&'a RawValue, &'a RawValue)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a map from the names of rules to their texts")
        }

        fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }
    map.deserialize_map(Entries)
}

const FORM: &str =
    r#"a grammar is written Grammar(start: "Z", rules: { "name": "Z() -> e(x, y)" })"#;

impl Grammar {
    /// Reads, validates and reduces a grammar in `.ron` text.
    pub fn from_ron(text: &str) -> Result<Self, Diagnostic> {
        let file: File<'_> = read_ron(text, FORM)?;
        let rules =
            file.rules.iter().map(|(name, rule)| Ok((string(text, name)?, string(text, rule)?)));
        let weights = file.weights.iter().map(|(name, weight)| {
            Ok((string(text, name)?, weight.into_rust().unwrap_or(f64::NAN)))
        });
        GrammarBuilder {
            weights: weights.collect::<Result<_, Diagnostic>>()?,
            start: string(text, file.start)?,
            rules: rules.collect::<Result<_, Diagnostic>>()?,
            reading: file.diagram,
            labels: file.labels,
        }
        .build()
    }

    /// The grammar as `.ron` text.
    pub fn to_ron(&self) -> String {
        let mut text = format!("Grammar(\n    start: {},\n", ron_text(&self[self.start].name));
        if self.reading != Reading::default() {
            _ = writeln!(text, "    diagram: {},", ron_text(&self.reading));
        }
        if self.labels != Labels::default() {
            _ = writeln!(text, "    labels: {},", ron_text(&self.labels));
        }
        text.push_str("    rules: {\n");
        for rule in &self.rules {
            let shown = rule.show(self).to_string();
            _ = writeln!(text, "        {}: {},", ron_text(&rule.name), ron_text(&shown));
        }
        let mut weighted = self.rules.iter().filter(|rule| rule.weight != 1.0).peekable();
        if weighted.peek().is_some() {
            text.push_str("    },\n    weights: {\n");
        }
        for rule in weighted {
            _ = writeln!(text, "        {}: {:?},", ron_text(&rule.name), rule.weight);
        }
        text + "    },\n)\n"
    }
}

fn ron_text(value: &impl serde::Serialize) -> String {
    ron::to_string(value).expect("strings, and maps of strings, can be written")
}

/// The string in `raw`, which is a slice of `file`, with the place of what is inside its quotes.
fn string(file: &str, raw: &RawValue) -> Result<Placed, Diagnostic> {
    let source = raw.trim().get_ron();
    let start = source.as_ptr().addr() - file.as_ptr().addr();
    match (raw.into_rust::<String>(), source.find('"').zip(source.rfind('"'))) {
        (Ok(text), Some((open, close))) => {
            Ok(Placed { text, span: Some(start + open + 1..start + close) })
        }
        _ => Err(Diagnostic::new("expected a string in double quotes")
            .at(start..start + source.len())
            .help(FORM)),
    }
}
