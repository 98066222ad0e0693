//! `hrg lsp`
//!
//! One thread reads the messages and keeps the texts, and does nothing that takes time. Each version
//! of a text, and each request, gets a thread of its own. The main thread writes what they send.

mod diagram;
mod document;
mod grammar;
mod setup;
mod text;
mod wire;

use std::collections::HashMap;
use std::io::{self, Write};
use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};

use document::Document;
use hrg::{Cancel, Limits, Problem};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{self as asked, Request as _};
use lsp_types::{
    GotoDefinitionResponse, InitializeResult, OneOf, SemanticTokensFullOptions,
    SemanticTokensLegend, SemanticTokensOptions, ServerCapabilities, ServerInfo,
    TextDocumentSyncKind, TextDocumentSyncOptions, Uri,
};
use serde_json::{Value, from_value, json};

use crate::console::warn;
use crate::status::Status;

enum Outgoing {
    Message(Value),
    /// A message that is dropped if this flag is raised before it is written.
    Unless(Cancel, Value),
    Exit(Status),
}

type Outbox = Sender<Outgoing>;

pub fn serve(limits: &Limits, out: &mut dyn Write) -> Result<Status, Problem> {
    let (outbox, outgoing) = mpsc::channel();
    let (documents, answering) = Default::default();
    let server = Server { limits: limits.clone(), outbox, stage: Stage::New, documents, answering };
    thread::spawn(|| server.run());
    for message in outgoing {
        match message {
            Outgoing::Unless(cancel, _) if cancel.is_cancelled() => {}
            Outgoing::Message(message) | Outgoing::Unless(_, message) => wire::write(out, message)?,
            Outgoing::Exit(status) => return Ok(status),
        }
    }
    Ok(Status::Failure)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    New,
    Running,
    ShutDown,
}

struct Server {
    limits: Limits,
    outbox: Outbox,
    stage: Stage,
    /// By their URIs.
    documents: HashMap<String, Document>,
    /// The threads that owe an answer.
    answering: Vec<JoinHandle<()>>,
}

impl Server {
    fn run(mut self) {
        let mut input = io::stdin().lock();
        while let Some(message) = wire::read(&mut input, self.limits.size) {
            match message {
                Ok(Message::Request(request)) => self.request(request),
                Ok(Message::Notification(it)) if it.method == told::Exit::METHOD => break,
                Ok(Message::Notification(it)) if self.stage == Stage::Running => {
                    let method = it.method.clone();
                    if let Err(error) = self.notification(it) {
                        warn(&[Problem::new(format!("cannot read `{method}`: {error}"))]);
                    }
                }
                Ok(_) => {}
                Err(refusal) => _ = self.outbox.send(Outgoing::Message(refusal)),
            }
        }
        self.finish_answers();
        let status = if self.stage == Stage::ShutDown { Status::Success } else { Status::Failure };
        _ = self.outbox.send(Outgoing::Exit(status));
    }

    fn finish_answers(&mut self) {
        self.answering.drain(..).for_each(|thread| _ = thread.join());
    }

    fn request(&mut self, request: Request) {
        let id = request.id.clone();
        let refuse =
            |code: ErrorCode, why: &str| Response::new_err(id.clone(), code as i32, why.into());
        let invalid =
            |error: serde_json::Error| refuse(ErrorCode::InvalidParams, &error.to_string());
        let response = match (self.stage, &*request.method) {
            (Stage::New, asked::Initialize::METHOD) => {
                let limits = self.limits.clone();
                thread::spawn(move || diagram::prepare(&limits));
                self.stage = Stage::Running;
                Some(Response::new_ok(id, introduction()))
            }
            (Stage::New, _) => {
                Some(refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first"))
            }
            (Stage::ShutDown, _) | (_, asked::Initialize::METHOD) => {
                Some(refuse(ErrorCode::InvalidRequest, "it is too late for that"))
            }
            (_, asked::Shutdown::METHOD) => {
                self.finish_answers();
                self.stage = Stage::ShutDown;
                Some(Response::new_ok(id, ()))
            }
            (_, asked::HoverRequest::METHOD) => {
                let answered =
                    self.answer::<asked::HoverRequest, _>(request, |it, params, limits| {
                        grammar::hover(it, params.text_document_position_params.position, limits)
                    });
                answered.err().map(invalid)
            }
            (_, asked::GotoDefinition::METHOD) => {
                let answered =
                    self.answer::<asked::GotoDefinition, _>(request, |it, params, limits| {
                        let position = params.text_document_position_params.position;
                        Some(GotoDefinitionResponse::Array(grammar::definitions(
                            it, position, limits,
                        )))
                    });
                answered.err().map(invalid)
            }
            (_, asked::SemanticTokensFullRequest::METHOD) => {
                let answered = self
                    .answer::<asked::SemanticTokensFullRequest, _>(request, |it, _, limits| {
                        grammar::colours(it, limits).map(Into::into)
                    });
                answered.err().map(invalid)
            }
            (_, method) => {
                Some(refuse(ErrorCode::MethodNotFound, &format!("`{method}` is not served")))
            }
        };
        response.into_iter().for_each(|it| _ = self.outbox.send(Outgoing::Message(json!(it))));
    }

    /// Has a request about a graph grammar answered. For any other text the answer is `null`.
    fn answer<R, T>(
        &mut self,
        Request { id, params, .. }: Request,
        answer: fn(&Document, R::Params, &Limits) -> Option<T>,
    ) -> serde_json::Result<()>
    where
        R: asked::Request<Result = Option<T>>,
        T: serde::Serialize + 'static,
    {
        let uri = params["textDocument"]["uri"].as_str().unwrap_or_default();
        let (document, params) = (self.documents.get(uri).cloned(), from_value(params)?);
        let (limits, outbox) = (self.limits.clone(), self.outbox.clone());
        self.answering.retain(|thread| !thread.is_finished());
        self.answering.push(thread::spawn(move || {
            let grammar = document.filter(Document::is_graph_grammar);
            let result = grammar.and_then(|document| answer(&document, params, &limits));
            _ = outbox.send(Outgoing::Message(json!({"id": id, "result": result})));
        }));
        Ok(())
    }

    fn notification(
        &mut self,
        Notification { method, params }: Notification,
    ) -> serde_json::Result<()> {
        let Self { documents, limits, outbox, .. } = self;
        let key = |uri: &Uri| uri.as_str().to_owned();
        match &*method {
            told::DidOpenTextDocument::METHOD => {
                let item =
                    from_value::<lsp_types::DidOpenTextDocumentParams>(params)?.text_document;
                documents.remove(&key(&item.uri)).into_iter().for_each(|old| old.close(outbox));
                documents
                    .entry(key(&item.uri))
                    .or_insert(Document::new(item))
                    .check(limits, outbox);
            }
            told::DidChangeTextDocument::METHOD => {
                let params: lsp_types::DidChangeTextDocumentParams = from_value(params)?;
                if let Some(document) = documents.get_mut(&key(&params.text_document.uri)) {
                    document.change(params.text_document.version, params.content_changes);
                    document.check(limits, outbox);
                }
            }
            told::DidCloseTextDocument::METHOD => {
                let params: lsp_types::DidCloseTextDocumentParams = from_value(params)?;
                documents
                    .remove(&key(&params.text_document.uri))
                    .into_iter()
                    .for_each(|it| it.close(outbox));
            }
            // The file may be the base, the grammar or the `hrg.toml` of any other.
            told::DidSaveTextDocument::METHOD | told::DidChangeWatchedFiles::METHOD => {
                let saved = params["textDocument"]["uri"].as_str();
                let others = documents.iter_mut().filter(|(uri, _)| Some(&***uri) != saved);
                others.for_each(|(_, document)| document.check(limits, outbox));
            }
            _ => {}
        }
        Ok(())
    }
}

fn introduction() -> InitializeResult {
    let token_types = grammar::LEGEND.map(|(_, token_type)| token_type).into();
    let colours = SemanticTokensOptions {
        legend: SemanticTokensLegend { token_types, token_modifiers: Vec::new() },
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::FULL),
        save: Some(true.into()),
        ..Default::default()
    };
    let capabilities = ServerCapabilities {
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(colours.into()),
        ..Default::default()
    };
    let version = Some(env!("CARGO_PKG_VERSION").to_owned());
    InitializeResult { capabilities, server_info: Some(ServerInfo { name: "hrg".into(), version }) }
}
