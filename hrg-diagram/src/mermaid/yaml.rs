//! The YAML of front matter and of `@{ }` blocks.

use std::sync::Arc;

use hashbrown::HashMap;
use saphyr_parser::{Event, Parser, ScalarStyle};

use crate::data::Data;

/// The scalars of a mapping by their keys, or else what is wrong with the YAML.
///
/// It reads events, so that neither nesting nor aliases can take more than linear room.
pub(super) fn entries(yaml: &str) -> Result<Data, String> {
    let (mut entries, mut anchors) = (Vec::new(), HashMap::new());
    let (mut depth, mut is_mapping, mut key) = (0, false, None);
    let yaml = dedented(yaml);
    for event in Parser::new_from_str(&yaml) {
        let scalar = match event.map_err(|error| error.info().to_owned())?.0 {
            Event::Scalar(text, ScalarStyle::Plain, ..) if matches!(&*text, "~" | "null") => None,
            Event::Scalar(text, _, anchor, _) => {
                let text = Arc::<str>::from(text);
                anchors.insert(anchor, text.clone());
                Some(text)
            }
            Event::Alias(anchor) => anchors.get(&anchor).cloned(),
            event @ (Event::MappingStart(..) | Event::SequenceStart(..)) => {
                is_mapping |= depth == 0 && matches!(event, Event::MappingStart(..));
                depth += 1;
                continue;
            }
            Event::MappingEnd | Event::SequenceEnd => {
                depth -= 1;
                None
            }
            _ => continue,
        };
        if depth == 1 && is_mapping {
            match key.take() {
                None => key = Some(scalar),
                Some(key) => entries.extend(key.map(|key| (key, scalar.unwrap_or_default()))),
            }
        }
    }
    Ok(entries.into_iter().collect())
}

/// Without the indent that all lines have, in which YAML would refuse a tab.
fn dedented(yaml: &str) -> String {
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let least = yaml.lines().filter(|line| !line.trim().is_empty()).map(indent).min();
    yaml.lines().flat_map(|line| [&line[indent(line).min(least.unwrap_or(0))..], "\n"]).collect()
}
