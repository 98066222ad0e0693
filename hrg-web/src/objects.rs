//! Graphs and diagrams as an editor holds them: plain objects with its own ids.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap};
use std::fmt::{self, Formatter};

use hrg::{ArrowDraft, BoxDraft, Problem};
use serde::{Deserialize, Serialize};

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
    pub parent: Option<Id>,
    position: Option<Position>,
    #[serde(default)]
    data: BTreeMap<String, String>,
}

#[derive(Deserialize)]
struct Position {
    x: f64,
    y: f64,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", expecting = "an object with `source` and `target`")]
pub struct ArrowObject {
    pub id: Option<Id>,
    pub source: Id,
    pub target: Id,
    text: Option<String>,
    class: Option<String>,
    stroke: Option<Stroke>,
    directed: Option<bool>,
    source_port: Option<String>,
    target_port: Option<String>,
    #[serde(default)]
    data: BTreeMap<String, String>,
}

#[derive(Clone, Copy, Deserialize)]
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
) -> Result<Vec<Id>, Problem> {
    let or_index = |(at, id): (usize, Option<&Id>)| id.cloned().unwrap_or(Id::Number(at.into()));
    let ids: Vec<Id> = given.enumerate().map(or_index).collect();
    let mut firsts = HashMap::with_capacity(ids.len());
    for (at, id) in ids.iter().enumerate() {
        match firsts.entry(id) {
            Entry::Vacant(first) => _ = first.insert(at),
            Entry::Occupied(first) => {
                let first = first.get();
                return Err(Problem::new(format!(
                    "{path}[{at}]: {path}[{first}] has the id {id} too"
                )));
            }
        }
    }
    Ok(ids)
}

impl BoxObject {
    pub fn draw(&self, draft: &mut BoxDraft) {
        let text = self.text.as_ref().filter(|text| !text.trim().is_empty());
        draft
            .text(text.unwrap_or(&self.id.name()))
            .class(self.class.as_deref().unwrap_or_default());
        self.shape.iter().for_each(|shape| _ = draft.shape(shape));
        self.parent.iter().for_each(|id| _ = draft.parent(&id.name()));
        self.position.iter().for_each(|it| _ = draft.position(it.x, it.y));
        draft.data(&self.data);
    }
}

impl ArrowObject {
    pub fn draw(&self, draft: &mut ArrowDraft) {
        draft.text(self.text.as_deref().unwrap_or_default());
        draft.class(self.class.as_deref().unwrap_or_default());
        let ports = [&self.source_port, &self.target_port].map(|it| it.as_deref().unwrap_or(""));
        draft.ports(ports[0], ports[1]).data(&self.data);
        draft.directed(self.directed.unwrap_or(true));
        draft.stroke(match self.stroke.unwrap_or(Stroke::Solid) {
            Stroke::Solid => hrg::Stroke::Solid,
            Stroke::Dashed => hrg::Stroke::Dashed,
            Stroke::Dotted => hrg::Stroke::Dotted,
            Stroke::Bold => hrg::Stroke::Bold,
            Stroke::Invisible => hrg::Stroke::Invisible,
        });
    }
}

/// Fails if boxes and arrows are not all that the grammar reads.
pub fn check_reading(grammar: &hrg::Grammar) -> Result<(), Problem> {
    let fault = "this grammar reads blocks by their corners, which boxes and arrows lack";
    match grammar.reading() {
        hrg::Reading::Corners => Err(Problem::new(fault).help("give it a graph")),
        _ => Ok(()),
    }
}

pub fn misplaced_way(path: &str) -> Problem {
    Problem::new(format!("{path}.other_way: only an edge with two nodes can have another way"))
}
