//! Between the caller's JSON and ours.

use hrg::Problem;
use serde::Serialize;
use serde::de::DeserializeOwned;

pub fn to_json(value: &impl Serialize) -> Result<String, Problem> {
    serde_json::to_string(value).map_err(|error| Problem::new(error.to_string()))
}

/// Reads the caller's object. An error has the path to the bad value: the caller never saw the JSON.
pub fn from_json<T: DeserializeOwned>(name: &str, json: &[u8]) -> Result<T, Problem> {
    let mut reader = serde_json::Deserializer::from_slice(json);
    serde_path_to_error::deserialize(&mut reader).map_err(|error| {
        let (path, fault) = (error.path().to_string(), error.inner().to_string());
        let fault = fault.rsplit_once(" at line ").map_or(&*fault, |(fault, _)| fault);
        Problem::new(match &*path {
            "." => format!("{name}: {fault}"),
            _ => format!("{name}.{path}: {fault}"),
        })
    })
}
