//! DOT's statements, read with an explicit stack of subgraphs.

use hrg_core::{Diagnostic, Limits, Span};
use smallvec::{SmallVec, smallvec};

use super::attributes::Attributes;
use super::lexer::{Kind, Lexer, Token};
use super::scopes::{Anchor, Graph, Header, ScopeId, Scopes};
use crate::data::Entry;
use crate::text::brief;

type Nodes = SmallVec<[Anchor; 2]>;

/// What stands at one end of an edge.
enum End {
    Nodes(Nodes),
    Subgraph(ScopeId),
}

/// The ends of the statement that is being read.
type Chain = Vec<(End, Span)>;

pub(super) fn header(lexer: &mut Lexer<'_>) -> Result<Header, Diagnostic> {
    let strict = lexer.eat(Kind::Keyword("strict"))?;
    let directed = lexer.eat(Kind::Keyword("digraph"))?;
    if !directed && !lexer.eat(Kind::Keyword("graph"))? {
        let error = lexer.next()?.unexpected("`digraph` or `graph`");
        return Err(error.help("a DOT graph is written digraph { a -> b }"));
    }
    let (name, brace) = name_and_brace(lexer)?;
    Ok(Header { strict, directed, name: name.unwrap_or_default(), brace })
}

fn name_and_brace(lexer: &mut Lexer<'_>) -> Result<(Option<String>, Span), Diagnostic> {
    let name = if lexer.peek()?.is_name() { Some(lexer.next()?.text.into_owned()) } else { None };
    let brace = lexer.next()?;
    if brace.kind == Kind::Sign('{') {
        Ok((name, brace.span))
    } else {
        Err(brace.unexpected("`{`"))
    }
}

fn unclosed(brace: Span) -> Diagnostic {
    Diagnostic::new("this `{` is never closed").at(brace).help("the file may be cut short")
}

/// Passes over a graph, and gives its name.
pub(super) fn skip_graph(lexer: &mut Lexer<'_>) -> Result<String, Diagnostic> {
    let header = header(lexer)?;
    let mut depth = 1usize;
    while depth > 0 {
        match lexer.next()?.kind {
            Kind::Sign('{') => depth += 1,
            Kind::Sign('}') => depth -= 1,
            Kind::End => return Err(unclosed(header.brace)),
            _ => {}
        }
    }
    Ok(header.name)
}

/// Reads a graph.
pub(super) fn graph(lexer: &mut Lexer<'_>, limits: &Limits) -> Result<Graph, Diagnostic> {
    let scopes = Scopes::new(header(lexer)?, limits);
    let mut parser = Parser { lexer, scopes };
    parser.statements()?;
    parser.lexer.pass_last_comments();
    parser.scopes.sheet.diagram.directives = std::mem::take(&mut parser.lexer.directives);
    parser.scopes.finish()
}

struct Parser<'a, 'b> {
    lexer: &'b mut Lexer<'a>,
    scopes: Scopes,
}

impl<'a> Parser<'a, '_> {
    fn statements(&mut self) -> Result<(), Diagnostic> {
        let mut chain = Chain::new();
        // For each open subgraph, the statement that it interrupts and its brace.
        let mut suspended: Vec<(Chain, Span)> = Vec::new();
        loop {
            let token = self.lexer.next()?;
            match token.kind {
                Kind::Sign('{') | Kind::Keyword("subgraph") => {
                    let (name, brace) = match token.kind {
                        Kind::Sign(_) => (None, token.span),
                        _ => name_and_brace(self.lexer)?,
                    };
                    self.scopes.open(name.as_deref(), &brace)?;
                    suspended.push((std::mem::take(&mut chain), brace));
                    continue;
                }
                _ if token.is_name() => {
                    if chain.is_empty() && self.lexer.peek()?.kind == Kind::Sign('=') {
                        let mut set = Attributes::default();
                        set.data = self.assignment(&token, &mut set)?.into_iter().collect();
                        self.scopes.set_graph(&set, &token.span)?;
                    } else {
                        chain.push(self.nodes(token)?);
                    }
                }
                _ if !chain.is_empty() => return Err(token.unexpected("a node or a subgraph")),
                Kind::Sign('}') => {
                    let Some((scope, (outer, brace))) = self.scopes.close().zip(suspended.pop())
                    else {
                        return Ok(());
                    };
                    chain = outer;
                    chain.push((End::Subgraph(scope), brace.start..token.span.end));
                }
                Kind::Keyword(what @ ("graph" | "node" | "edge"))
                    if self.lexer.peek()?.kind == Kind::Sign('[') =>
                {
                    let set = self.attributes()?;
                    match what {
                        "graph" => self.scopes.set_graph(&set, &token.span)?,
                        _ => self.scopes.set_defaults(what == "edge", &set, &token.span)?,
                    }
                }
                Kind::End => {
                    let brace = suspended.pop().map(|(_, brace)| brace);
                    return Err(unclosed(brace.unwrap_or(self.scopes.header.brace.clone())));
                }
                _ => return Err(token.unexpected("a statement")),
            }
            if !chain.is_empty() {
                if self.arrow()? {
                    continue;
                }
                self.finish_statement(&mut chain)?;
            }
            self.lexer.eat(Kind::Sign(';'))?;
        }
    }

    fn arrow(&mut self) -> Result<bool, Diagnostic> {
        let Kind::Arrow { directed } = self.lexer.peek()?.kind else { return Ok(false) };
        let span = self.lexer.next()?.span;
        let (message, help) = match (self.scopes.header.directed, directed) {
            (true, false) => ("a `digraph` has no `--` edges", "write `->`"),
            (false, true) => ("a `graph` has no `->` edges", "begin the file with `digraph`"),
            _ => return Ok(true),
        };
        Err(Diagnostic::new(message).at(span).help(help))
    }

    /// Nodes with commas between them, each perhaps with a port and a compass point.
    fn nodes(&mut self, mut name: Token<'a>) -> Result<(End, Span), Diagnostic> {
        let (mut nodes, start) = (smallvec![], name.span.start);
        loop {
            if name.kind == Kind::CutNumber {
                let message = format!("the name `{}` ends with its digits", brief(&name.text));
                let help = "what follows is another node, as in Graphviz; quote the whole name";
                self.scopes.sheet.warn(Diagnostic::new(message).at(name.span.clone()).help(help));
            }
            let is_bare = name.span.len() == name.text.len();
            if is_bare && !name.text.is_ascii() && name.text.contains(char::is_whitespace) {
                let message = format!("the name `{}` holds an unusual space", brief(&name.text));
                let help = "it is part of the name, as in Graphviz; type a plain space instead";
                self.scopes.sheet.warn(Diagnostic::new(message).at(name.span.clone()).help(help));
            }
            let (node, mut port) = (self.scopes.node(&name.text, &name.span)?, None);
            for _ in ["port", "compass point"] {
                if self.lexer.eat(Kind::Sign(':'))? {
                    name = self.lexer.name("a port")?;
                    port.get_or_insert_with(|| Box::from(&*name.text));
                }
            }
            nodes.push(Anchor { node, port });
            if !self.lexer.eat(Kind::Sign(','))? {
                return Ok((End::Nodes(nodes), start..name.span.end));
            }
            name = self.lexer.name("a node")?;
        }
    }

    fn attributes(&mut self) -> Result<Attributes, Diagnostic> {
        let (mut set, mut data) = (Attributes::default(), Vec::new());
        while self.lexer.eat(Kind::Sign('['))? {
            while !self.lexer.eat(Kind::Sign(']'))? {
                let name = self.lexer.name("an attribute or `]`")?;
                data.extend(self.assignment(&name, &mut set)?);
                _ = self.lexer.eat(Kind::Sign(','))? || self.lexer.eat(Kind::Sign(';'))?;
            }
        }
        if !data.is_empty() {
            set.data = data.into_iter().collect();
        }
        Ok(set)
    }

    /// Sets an attribute, or else gives it back as a datum.
    fn assignment(
        &mut self,
        name: &Token<'_>,
        set: &mut Attributes,
    ) -> Result<Option<Entry>, Diagnostic> {
        if !self.lexer.eat(Kind::Sign('='))? {
            return Err(self
                .lexer
                .next()?
                .unexpected(&format!("`=` after `{}`", brief(&name.text))));
        }
        let value = self.lexer.name("a value")?;
        Ok((!set.set(&name.text, &value)).then(|| ((*name.text).into(), (*value.text).into())))
    }

    fn finish_statement(&mut self, chain: &mut Chain) -> Result<(), Diagnostic> {
        let set = self.attributes()?;
        if let [(end, span)] = &chain[..] {
            if let End::Nodes(nodes) = end {
                nodes.iter().try_for_each(|it| self.scopes.set_node(it.node, &set, span))?;
            }
            chain.clear();
        }
        let mut before: Option<(Nodes, usize)> = None;
        for (end, span) in chain.drain(..) {
            let heads = match end {
                End::Nodes(nodes) => nodes,
                End::Subgraph(scope) => {
                    let members = self.scopes.members(scope, &span)?.into_iter();
                    members.map(|node| Anchor { node, port: None }).collect()
                }
            };
            if let Some((tails, start)) = before {
                self.scopes.edges([&tails, &heads], &set, &(start..span.end))?;
            }
            before = Some((heads, span.start));
        }
        Ok(())
    }
}
