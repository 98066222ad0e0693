//! Errors and warnings, with lines and columns in place of offsets.

use hrg_core::{Diagnostic, Limit};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::text::{Range, Text};

#[derive(Debug, Serialize)]
pub struct Remark {
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<&'static str>,
    #[serde(flatten)]
    range: Option<Range>,
}

impl Remark {
    /// With no text, it has no place.
    pub fn new(diagnostic: &Diagnostic, text: Option<&Text>) -> Self {
        Self {
            message: diagnostic.message.clone(),
            help: diagnostic.help.clone(),
            limit: diagnostic.limit.and_then(option_of),
            range: text.zip(diagnostic.span.as_ref()).map(|(text, span)| text.range(span)),
        }
    }

    pub fn all(diagnostics: &[Diagnostic], text: Option<&Text>) -> Vec<Self> {
        diagnostics.iter().map(|diagnostic| Self::new(diagnostic, text)).collect()
    }
}

/// The field of `limits` that raises a limit.
pub fn option_of(limit: Limit) -> Option<&'static str> {
    match limit {
        Limit::Memory(_) => Some("memory"),
        Limit::Size(_) => Some("size"),
        Limit::Edges(_) => Some("edges"),
        Limit::Depth(_) => Some("depth"),
        Limit::States(_) => Some("states"),
        _ => None,
    }
}

/// Why a request has no answer.
#[derive(Debug, Serialize)]
pub struct Error(Box<Remark>);

impl Error {
    pub fn new(message: impl Into<String>) -> Self {
        Diagnostic::new(message).into()
    }

    pub fn in_text(diagnostic: &Diagnostic, text: &Text) -> Self {
        Self(Box::new(Remark::new(diagnostic, Some(text))))
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(Box::new(Remark::new(&diagnostic, None)))
    }
}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        Diagnostic::from(limit).into()
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::new(error.to_string())
    }
}

/// Reads the caller's object. An error has the path to the bad value: the caller never saw the JSON.
pub fn from_json<T: DeserializeOwned>(name: &str, json: &[u8]) -> Result<T, Error> {
    let mut reader = serde_json::Deserializer::from_slice(json);
    serde_path_to_error::deserialize(&mut reader).map_err(|error| {
        let (path, fault) = (error.path().to_string(), error.inner().to_string());
        let fault = fault.rsplit_once(" at line ").map_or(&*fault, |(fault, _)| fault);
        Error::new(match &*path {
            "." => format!("{name}: {fault}"),
            _ => format!("{name}.{path}: {fault}"),
        })
    })
}
