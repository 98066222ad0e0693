//! An open text, and the work on each of its versions.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hrg::draft::Draft;
use hrg::strings::Language;
use hrg::{Cancel, Limits, Parser, Source};
use lsp_types::notification::{Notification, PublishDiagnostics};
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString,
    PublishDiagnosticsParams, TextDocumentContentChangeEvent, TextDocumentItem, Uri,
};
use serde_json::json;

use super::setup::Setup;
use super::text::{Lines, path_of, with_line_feeds};
use super::{Outbox, Outgoing, diagram, grammar};
use crate::parse::sarif::Finding;

/// The extension for each language that an editor may name.
const LANGUAGES: [(&str, &str); 5] =
    [("ron", "ron"), ("mermaid", "mmd"), ("dot", "dot"), ("graphviz", "dot"), ("markdown", "md")];

/// One version of an open text.
#[derive(Clone)]
pub struct Document {
    pub uri: Uri,
    pub path: Option<PathBuf>,
    pub source: Source,
    version: i32,
    /// Raised once there is a newer version, or none.
    cancel: Cancel,
    pub shared: Arc<Shared>,
}

/// What the work on all versions of a text has in common.
#[derive(Default)]
pub struct Shared {
    /// The quick work and the slow work each take turns, so that typing cannot pile them up.
    pub quick_turn: Mutex<()>,
    pub slow_turn: Mutex<()>,
    /// Of a grammar, the last version that could be read.
    pub parser: Mutex<Option<Arc<Parser>>>,
    /// Of a diagram, what `hrg.toml` said last.
    pub setup: Mutex<Option<Arc<Setup>>>,
}

/// A thread that has panicked leaves none of these values half changed.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Document {
    pub fn new(item: TextDocumentItem) -> Self {
        let path = path_of(&item.uri);
        let name = path.as_ref().map_or_else(
            || {
                let known = LANGUAGES.iter().find(|(language, _)| *language == item.language_id);
                format!("untitled.{}", known.map_or("txt", |(_, extension)| extension))
            },
            |path| path.to_string_lossy().into_owned(),
        );
        let source = Source::new(name, with_line_feeds(&item.text));
        let (cancel, shared) = Default::default();
        Self { uri: item.uri, path, source, version: item.version, cancel, shared }
    }

    pub fn change(&mut self, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        for change in changes {
            let (old, new) = (self.source.text(), with_line_feeds(&change.text));
            let text = change.range.map_or(new.clone(), |range| {
                let lines = Lines::of(&self.source);
                let (start, end) = (lines.offset(range.start), lines.offset(range.end));
                [&old[..start], &new, &old[end.max(start)..]].concat()
            });
            self.source = Source::new(self.source.name(), text);
        }
        self.version = version;
    }

    fn name(&self) -> &Path {
        Path::new(self.source.name())
    }

    pub fn is_graph_grammar(&self) -> bool {
        self.name().extension().is_some_and(|end| end.eq_ignore_ascii_case("ron"))
            && Draft::is_grammar(self.source.text())
    }

    /// Cancels the work on earlier versions, and begins that on this one.
    pub fn check(&mut self, limits: &Limits, outbox: &Outbox) {
        std::mem::take(&mut self.cancel).cancel();
        let (document, mut limits, outbox) = (self.clone(), limits.clone(), outbox.clone());
        limits.cancel = Some(self.cancel.clone());
        std::thread::spawn(move || {
            let mut last = None;
            let mut publish = |found: Vec<Diagnostic>| {
                if last.replace(found.clone()).as_ref() != Some(&found) {
                    document.publish(found, &outbox);
                }
            };
            match document.is_graph_grammar() || Language::owns(document.name()) {
                true => grammar::check(&document, &limits, &mut publish),
                false => diagram::check(&document, &limits, &mut publish),
            }
        });
    }

    pub fn close(mut self, outbox: &Outbox) {
        std::mem::take(&mut self.cancel).cancel();
        self.publish(Vec::new(), outbox);
    }

    /// Waits for a turn. `None` if this version is out of date by then.
    pub fn wait_for<'t>(&self, turn: &'t Mutex<()>) -> Option<MutexGuard<'t, ()>> {
        Some(locked(turn)).filter(|_| !self.cancel.is_cancelled())
    }

    fn publish(&self, diagnostics: Vec<Diagnostic>, outbox: &Outbox) {
        let params =
            PublishDiagnosticsParams::new(self.uri.clone(), diagnostics, Some(self.version));
        let message = json!({"method": PublishDiagnostics::METHOD, "params": params});
        _ = outbox.send(Outgoing::Unless(self.cancel.clone(), message));
    }

    /// What has no place is shown at the start of the text.
    pub fn diagnostic(&self, finding: Finding, lines: &Lines<'_>) -> Diagnostic {
        let related = finding.related.into_iter().map(|place| DiagnosticRelatedInformation {
            location: Location::new(self.uri.clone(), lines.range(place.range)),
            message: place.name,
        });
        Diagnostic {
            range: finding.range.map(|range| lines.range(range)).unwrap_or_default(),
            severity: Some(match finding.is_error {
                true => DiagnosticSeverity::ERROR,
                false => DiagnosticSeverity::WARNING,
            }),
            code: Some(NumberOrString::String(finding.rule)),
            source: Some("hrg".to_owned()),
            message: finding.text,
            related_information: Some(related.collect::<Vec<_>>()).filter(|it| !it.is_empty()),
            ..Diagnostic::default()
        }
    }
}
