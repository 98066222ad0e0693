//! What JavaScript can ask for. The types in `js/` document each field.

use hrg::{Engine, Limits, Options};
use serde::Deserialize;
use serde_json::value::RawValue;

#[derive(Deserialize)]
pub struct Request {
    pub call: Call,
    pub options: Box<RawValue>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Call {
    Build,
    #[cfg(feature = "files")]
    ReadDiagram,
    #[cfg(feature = "files")]
    #[serde(untagged)]
    File(FileCall),
    #[cfg(feature = "live")]
    #[serde(untagged)]
    Live(LiveCall),
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum FileCall {
    Check,
    Generate,
    Open,
    ParseText,
    ParseGraph,
    ParseDiagram,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum LiveCall {
    KeepDiagram,
    KeepGraph,
    Edit,
    Verdict,
    Glance,
    Parse,
    Changes,
    Prospect,
    Offers,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object")]
pub struct BuildOptions {
    limits: ChosenLimits,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object")]
struct ChosenLimits {
    memory: Option<usize>,
    size: Option<usize>,
    edges: Option<usize>,
    depth: Option<usize>,
    states: Option<usize>,
}

impl BuildOptions {
    pub fn limits(&self) -> Limits {
        let (chosen, mut limits) = (&self.limits, Limits::default());
        limits.memory = chosen.memory.unwrap_or(limits.memory);
        limits.size = chosen.size.unwrap_or(limits.size);
        limits.edges = chosen.edges.unwrap_or(limits.edges);
        limits.depth = chosen.depth.unwrap_or(limits.depth);
        limits.states = chosen.states.unwrap_or(limits.states);
        limits
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object")]
pub struct CheckOptions {
    pub picture: bool,
    pub outline: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct GenerateOptions {
    pub edges: usize,
    #[serde(default)]
    pub seed: u64,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object")]
pub struct ParseOptions {
    pub engine: Engine,
    pub picture: bool,
    pub outline: bool,
    pub tree: bool,
    pub graph: bool,
    pub name: Option<String>,
    pub page: Option<String>,
    pub clusters: bool,
}

impl ParseOptions {
    pub fn options(&self, limits: &Limits) -> Options {
        let mut options = Options::default();
        (options.limits, options.engine) = (limits.clone(), self.engine);
        (options.page, options.clusters) = (self.page.clone(), self.clusters);
        options.tree = self.tree;
        options.early_tree = self.outline || self.picture;
        options
    }
}
