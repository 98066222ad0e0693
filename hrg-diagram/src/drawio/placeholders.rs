//! Labels such as `%owner%`, which show the data of a cell, of a cell around it, or of the file.

use hashbrown::HashMap;
use hrg_core::Diagnostic;

use crate::xml::Tag;

/// What any label of a page may show.
pub(super) struct Globals<'a> {
    pub variables: &'a HashMap<String, String>,
    pub name: &'a str,
    pub number: usize,
    pub count: usize,
}

/// The variables of a file, which it keeps as JSON.
pub(super) fn variables(file: Tag<'_>) -> HashMap<String, String> {
    let json = serde_json::from_str::<serde_json::Map<_, _>>(file.get("vars").unwrap_or_default());
    let entry = |(name, value): (_, serde_json::Value)| {
        (name, value.as_str().map_or_else(|| value.to_string(), String::from))
    };
    json.into_iter().flatten().map(entry).collect()
}

impl Globals<'_> {
    pub fn get(&self, name: &str) -> Option<String> {
        match name {
            "page" => Some(self.name.to_owned()),
            "pagenumber" => Some(self.number.to_string()),
            "pagecount" => Some(self.count.to_string()),
            _ => self.variables.get(name).cloned(),
        }
    }
}

/// Fills in the placeholders that `lookup` knows. `%%name%` shows `%name%`.
pub(super) fn fill(
    mut label: &str,
    mut lookup: impl FnMut(&str) -> Result<Option<String>, Diagnostic>,
) -> Result<String, Diagnostic> {
    let mut text = String::new();
    while let Some((before, rest)) = label.split_once('%') {
        text.push_str(before);
        let (is_escaped, inside) = rest.strip_prefix('%').map_or((false, rest), |it| (true, it));
        let named = inside.split_once('%').filter(|(name, _)| {
            !name.is_empty() && !name.contains(['{', '}', '"', '\'', '=', ';', '^'])
        });
        let Some((name, after)) = named else {
            text.push('%');
            label = rest;
            continue;
        };
        let value = if is_escaped || name == "label" { None } else { lookup(name)? };
        text.push_str(&value.unwrap_or_else(|| format!("%{name}%")));
        label = after;
    }
    Ok(text + label)
}
