//! What JavaScript can ask for. The types in `js/` document each field.

use hrg_core::Limits;
use hrg_psr::Engine;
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
    Check,
    Generate,
    ParseText,
    ParseGraph,
    ParseDiagram,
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
    pub graph: bool,
    pub name: Option<String>,
    pub page: Option<String>,
}
