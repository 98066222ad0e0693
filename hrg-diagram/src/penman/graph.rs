//! One graph: a box for each variable and each constant, and an arrow for each role.

use std::iter::Peekable;
use std::sync::Arc;

use hrg_core::{Diagnostic, Limits, Span};

use super::lexer::{Lexer, Sort, Token};
use crate::roles::{CONSTANT, INVERSE, inverted};
use crate::sheet::Sheet;
use crate::text::brief;
use crate::{BoxId, Diagram, Element, Finding};

/// A role, whose target may be a variable that is defined only later.
struct Branch<'a> {
    source: BoxId,
    role: Token<'a>,
    target: Token<'a>,
}

struct Reader<'a> {
    tokens: Peekable<std::vec::IntoIter<Token<'a>>>,
    sheet: Sheet,
    /// Each node that is not yet closed, with its bracket.
    open: Vec<(BoxId, Span)>,
    branches: Vec<Branch<'a>>,
    variable: Arc<str>,
}

pub(super) fn read(lexer: Lexer<'_>, limits: &Limits) -> Result<Diagram, Diagnostic> {
    let mut sheet = Sheet::new(limits);
    let comments = lexer.clone().take_while(|token| token.sort == Sort::Comment);
    sheet.diagram.comments = comments.flat_map(|comment| [comment.text, "\n"]).collect();
    let mut tokens = Vec::new();
    for token in lexer {
        sheet.hold(size_of::<Token<'_>>(), &token.span)?;
        match token.sort {
            Sort::Comment => sheet.diagram.directives.read(token.text, token.span.start),
            Sort::Alignment if is_alignment(&token.text[1..]) => {}
            Sort::Alignment => return Err(unexpected(&token, "an alignment such as `~e.1`")),
            Sort::Unclosed => {
                return Err(Diagnostic::new("this string is not closed on its line").at(token.span));
            }
            _ => tokens.push(token),
        }
    }
    if matches!(&tokens[..], [open, close] if (open.sort, close.sort) == (Sort::Open, Sort::Close))
    {
        return Ok(sheet.finish());
    }
    let (tokens, variable) = (tokens.into_iter().peekable(), "ellipse".into());
    let mut reader = Reader { tokens, sheet, open: Vec::new(), branches: Vec::new(), variable };
    reader.tree()?;
    reader.finish()
}

fn is_alignment(text: &str) -> bool {
    let numbers = text.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '.');
    numbers.split(',').all(|n| !n.is_empty() && n.bytes().all(|byte| byte.is_ascii_digit()))
}

fn unexpected(token: &Token<'_>, expected: &str) -> Diagnostic {
    let message = format!("expected {expected}, found `{}`", brief(token.text));
    Diagnostic::new(message).at(token.span.clone())
}

impl<'a> Reader<'a> {
    fn expect(
        &mut self,
        sorts: &[Sort],
        expected: &str,
        bracket: &Span,
    ) -> Result<Token<'a>, Diagnostic> {
        match self.tokens.next() {
            Some(token) if sorts.contains(&token.sort) => Ok(token),
            Some(token) => Err(unexpected(&token, expected)),
            None => Err(Diagnostic::new("this `(` is never closed").at(bracket.clone())),
        }
    }

    fn atom(&mut self) -> Option<Token<'a>> {
        self.tokens.next_if(|token| matches!(token.sort, Sort::Symbol | Sort::String))
    }

    fn tree(&mut self) -> Result<(), Diagnostic> {
        let Some(first) = self.tokens.peek().map(|token| token.span.clone()) else { return Ok(()) };
        self.expect(&[Sort::Open], "the `(` of a graph", &first)?;
        self.node(first)?;
        while let Some((source, bracket)) = self.open.last().cloned() {
            let role = self.expect(&[Sort::Role, Sort::Close], "a role or `)`", &bracket)?;
            if role.sort == Sort::Close {
                self.open.pop();
            } else if let Some(bracket) = self.tokens.next_if(|token| token.sort == Sort::Open) {
                let target = self.node(bracket.span)?;
                self.branches.push(Branch { source, role, target });
            } else if let Some(target) = self.atom() {
                let concept = &mut self.sheet.diagram.boxes[source.index()].text;
                match role.text {
                    ":instance" if concept.is_empty() => *concept = target.text.into(),
                    _ => self.branches.push(Branch { source, role, target }),
                }
            } else {
                let message = format!("left out the role `{}`: it has no value", brief(role.text));
                let finding =
                    Finding::warning("empty-role", Diagnostic::new(message).at(role.span));
                self.sheet.report(finding.about(self.sheet.diagram[source].id.clone()));
            }
        }
        match self.tokens.next() {
            Some(token) => Err(unexpected(&token, "the end of the graph")
                .help("there may be a `)` too many before it")),
            None => Ok(()),
        }
    }

    /// Opens the node after a bracket, and gives its variable.
    fn node(&mut self, bracket: Span) -> Result<Token<'a>, Diagnostic> {
        let variable = self.expect(&[Sort::Symbol], "a variable", &bracket)?;
        if self.sheet.find(variable.text).is_some() {
            let name = brief(variable.text);
            return Err(Diagnostic::new(format!("the variable `{name}` is defined twice"))
                .at(variable.span)
                .help(format!("to mean the same node write just `{name}`, or else rename it")));
        }
        let (id, span) = (variable.text.into(), variable.span.clone());
        let mut element = Element { id, span, shape: self.variable.clone(), ..Element::default() };
        if let Some(slash) = self.tokens.next_if(|token| token.sort == Sort::Slash) {
            match self.atom() {
                Some(it) => (element.text, element.span.end) = (it.text.into(), it.span.end),
                None => {
                    self.sheet.warn(Diagnostic::new("no concept follows this `/`").at(slash.span))
                }
            }
        }
        self.sheet.check_depth(self.open.len() + 1, &bracket)?;
        self.open.push((self.sheet.add_box(element)?, bracket));
        Ok(variable)
    }

    fn finish(self) -> Result<Diagram, Diagnostic> {
        let Self { mut sheet, branches, .. } = self;
        sheet.diagram.initial = sheet.diagram.boxes().next();
        let constant = Arc::<str>::from(CONSTANT);
        for (number, Branch { source, role, target }) in branches.into_iter().enumerate() {
            let span = role.span.start..target.span.end;
            let known = sheet.find(target.text).filter(|_| target.sort == Sort::Symbol);
            let target = known.map(Ok).unwrap_or_else(|| {
                // No variable has a colon in it.
                let mut id = [sheet.diagram[source].id(), role.text].concat();
                if sheet.find(&id).is_some() {
                    id = format!("{id}:{number}");
                }
                let (id, text, shape) = (id.into(), target.text.into(), constant.clone());
                sheet.add_box(Element { id, text, shape, span: target.span, ..Element::default() })
            })?;
            let mut element = Element { text: role.text.into(), span, ..Element::default() };
            let mut ends = [source, target];
            if let Some(role) = inverted(role.text) {
                (element.text, element.classes) = (role.into(), INVERSE.into());
                ends.reverse();
            }
            sheet.add_arrow(element, &ends, true)?;
        }
        Ok(sheet.finish())
    }
}
