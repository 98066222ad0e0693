//! Graphs and diagrams as an editor holds them: plain objects with its own ids.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::fmt::{self, Formatter};

use hrg_diagram::picture::escaped;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::error::Error;

/// It goes back to the editor as it came.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(untagged, expecting = "an id must be a string or a finite number")]
pub enum Id {
    Text(String),
    Number(serde_json::Number),
}

impl Id {
    pub fn name(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number(number) => number.to_string(),
        }
    }
}

/// As JavaScript writes it, so that `1` and `"1"` differ.
impl fmt::Display for Id {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", serde_json::json!(self))
    }
}

#[derive(Deserialize)]
#[serde(expecting = "an object with `edges`")]
pub struct GraphObject {
    #[serde(default)]
    pub nodes: Vec<Id>,
    pub edges: Vec<EdgeObject>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with `label` and `nodes`")]
pub struct EdgeObject {
    pub id: Option<Id>,
    pub label: String,
    pub nodes: Vec<Id>,
    pub other_way: Option<[Id; 2]>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with `boxes` and `arrows`")]
pub struct DiagramObject {
    pub boxes: Vec<BoxObject>,
    pub arrows: Vec<ArrowObject>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with an `id`")]
pub struct BoxObject {
    pub id: Id,
    text: Option<String>,
    shape: Option<String>,
    class: Option<String>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with `source` and `target`")]
pub struct ArrowObject {
    pub id: Option<Id>,
    source: Id,
    target: Id,
    text: Option<String>,
    class: Option<String>,
    stroke: Option<Stroke>,
    directed: Option<bool>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Stroke {
    Solid,
    Dashed,
    Dotted,
    Bold,
    Invisible,
}

/// The id of each item of the list at `path`: its own, or else its index. No two may be the same.
pub fn ids_of<'a>(
    path: &str,
    given: impl Iterator<Item = Option<&'a Id>>,
) -> Result<Vec<Id>, Error> {
    let or_index = |(at, id): (usize, Option<&Id>)| id.cloned().unwrap_or(Id::Number(at.into()));
    let ids: Vec<Id> = given.enumerate().map(or_index).collect();
    let mut firsts = HashMap::with_capacity(ids.len());
    for (at, id) in ids.iter().enumerate() {
        match firsts.entry(id) {
            Entry::Vacant(first) => _ = first.insert(at),
            Entry::Occupied(first) => {
                let first = first.get();
                return Err(Error::new(format!(
                    "{path}[{at}]: {path}[{first}] has the id {id} too"
                )));
            }
        }
    }
    Ok(ids)
}

impl DiagramObject {
    /// The diagram as a file, so that it is read exactly as files are. Its boxes and arrows keep
    /// their order, and each box is named by its index.
    pub fn to_graphml(&self) -> Result<String, Error> {
        let indices: HashMap<&Id, usize> = self.boxes.iter().map(|b| &b.id).zip(0..).collect();
        let mut xml = String::from("<graphml><graph>");
        for (at, BoxObject { id, text, shape, class }) in self.boxes.iter().enumerate() {
            let text = text.clone().filter(|text| !text.trim().is_empty());
            let label = Some(text.unwrap_or_else(|| id.name()));
            let data = data([("label", &label), ("shape", shape), ("class", class)]);
            xml += &format!(r#"<node id="{at}">{data}</node>"#);
        }
        for (at, arrow) in self.arrows.iter().enumerate() {
            let index = |end: &str, id: &Id| {
                let unknown = || format!("diagram.arrows[{at}].{end}: no box has the id {id}");
                indices.get(id).ok_or_else(|| Error::new(unknown()))
            };
            let (source, target) =
                (index("source", &arrow.source)?, index("target", &arrow.target)?);
            let directed = arrow.directed.unwrap_or(true);
            let style = serde_json::json!(arrow.stroke).as_str().map(str::to_owned);
            let data = data([("label", &arrow.text), ("class", &arrow.class), ("style", &style)]);
            xml += &format!(
                r#"<edge source="{source}" target="{target}" directed="{directed}">{data}</edge>"#
            );
        }
        Ok(xml + "</graph></graphml>")
    }
}

fn data(fields: [(&str, &Option<String>); 3]) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        for (key, value) in fields.iter().filter_map(|&(key, value)| Some((key, value.as_ref()?))) {
            // yEd's way to say that a label is markup, which an editor's text never is.
            let is_markup = value.trim_start().starts_with("<html>");
            let value = if is_markup { &format!("<html>{}", escaped(value)) } else { value };
            write!(f, r#"<data key="{key}">{}</data>"#, value.lines().map(escaped).format("\n"))?;
        }
        Ok(())
    })
}
