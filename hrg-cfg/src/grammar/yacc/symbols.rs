//! The symbols of a Yacc file, each under all its names.

use hashbrown::HashMap;
use hrg_core::{Diagnostic, Span};

use super::lexer::{Token, unescape};
use crate::grammar::{Draft, Lexeme, Precedence};
use crate::ids::SymbolId;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Key {
    Name(String),
    Char(String),
    Text(String),
}

struct Entry {
    key: Key,
    /// As written.
    name: String,
    span: Span,
    is_token: bool,
    has_rule: bool,
    /// Whether it has the number 0.
    is_end: bool,
    precedence: Option<Precedence>,
    /// The token that this string is another name for.
    alias_of: Option<SymbolId>,
}

/// An alias may be declared after its first use, so names are only joined at the end.
#[derive(Default)]
pub(super) struct Symbols {
    entries: Vec<Entry>,
    by_key: HashMap<Key, SymbolId>,
}

impl Symbols {
    /// The symbol that a token names, if it names one.
    pub fn get(&mut self, token: Token<'_>, span: &Span) -> Option<SymbolId> {
        let (key, name) = match token {
            Token::Name(name) => (Key::Name(name.to_owned()), name.to_owned()),
            Token::Char(inner) => (Key::Char(unescape(inner)), format!("'{inner}'")),
            Token::Text(inner) => (Key::Text(unescape(inner)), format!("\"{inner}\"")),
            _ => return None,
        };
        Some(*self.by_key.entry(key).or_insert_with_key(|key| {
            let is_token = !matches!(token, Token::Name(name) if name != "error");
            let is_end = token == Token::Name("YYEOF");
            let (key, span) = (key.clone(), span.clone());
            let (has_rule, precedence, alias_of) = (false, None, None);
            self.entries.push(Entry {
                key,
                name,
                span,
                is_token: is_token || is_end,
                has_rule,
                is_end,
                precedence,
                alias_of,
            });
            SymbolId::new(self.entries.len() - 1)
        }))
    }

    pub fn declare_token(
        &mut self,
        symbol: SymbolId,
        precedence: Option<Precedence>,
        span: &Span,
    ) -> Result<(), Diagnostic> {
        let entry = &mut self.entries[symbol.index()];
        entry.is_token = true;
        entry.precedence = either(entry.precedence, precedence, &entry.name, span)?;
        Ok(())
    }

    pub fn declare_end(&mut self, symbol: SymbolId) {
        self.entries[symbol.index()].is_end = true;
    }

    pub fn declare_alias(&mut self, alias: SymbolId, token: SymbolId) {
        self.entries[alias.index()].alias_of.get_or_insert(token);
    }

    pub fn define(&mut self, symbol: SymbolId, span: &Span) -> Result<(), Diagnostic> {
        let entry = &mut self.entries[symbol.index()];
        entry.has_rule = true;
        let message = || format!("`{}` is a token, so it cannot have a rule", entry.name);
        if entry.is_token { Err(Diagnostic::new(message()).at(span.clone())) } else { Ok(()) }
    }

    pub fn has_rule(&self, symbol: SymbolId) -> bool {
        self.entries[symbol.index()].has_rule
    }

    /// Adds the symbols to a draft whose rules are over them, and returns the new id of each.
    pub fn join(self, draft: &mut Draft) -> Result<Vec<SymbolId>, Diagnostic> {
        let mut is_used = vec![false; self.entries.len()];
        let parts = draft.rules.iter().flat_map(|rule| &rule.body);
        parts.filter_map(|part| part.symbol()).for_each(|symbol| is_used[symbol.index()] = true);
        let mut ids = vec![SymbolId::UNKNOWN; self.entries.len()];
        for (at, entry) in self.entries.iter().enumerate() {
            if is_used[at] && !entry.is_token && !entry.has_rule {
                let name = &entry.name;
                return Err(Diagnostic::new(format!("`{name}` is no token, and has no rule"))
                    .at(entry.span.clone())
                    .help(format!("add a rule for it, or declare it with `%token {name}`")));
            }
            if entry.alias_of.is_none() {
                ids[at] = draft.add_symbol(entry.name.clone(), entry.spellings());
                draft.symbols[ids[at].index()].precedence = entry.precedence;
            }
        }
        for (at, entry) in self.entries.iter().enumerate() {
            if let Some(token) = entry.alias_of {
                ids[at] = ids[token.index()];
                let symbol = &mut draft.symbols[ids[at].index()];
                symbol.spellings.extend(entry.spellings());
                symbol.precedence =
                    either(symbol.precedence, entry.precedence, &entry.name, &entry.span)?;
                is_used[token.index()] |= is_used[at];
            }
        }
        for rule in &mut draft.rules {
            rule.lhs = ids[rule.lhs.index()];
            for part in &mut rule.body {
                *part = part.symbol().map_or(*part, |symbol| Lexeme::Symbol(ids[symbol.index()]));
            }
        }
        for (at, _) in self.entries.iter().enumerate().filter(|&(at, it)| it.is_end && is_used[at])
        {
            let symbol = &mut draft.symbols[ids[at].index()];
            (symbol.is_end, symbol.spellings) = (true, Vec::new());
            draft.add_rule(ids[at], Vec::new(), Some(self.entries[at].span.clone()));
        }
        Ok(ids)
    }
}

/// The precedence of a token, which only one declaration may give.
fn either(
    known: Option<Precedence>,
    new: Option<Precedence>,
    name: &str,
    span: &Span,
) -> Result<Option<Precedence>, Diagnostic> {
    if known.is_some() && new.is_some() {
        let error = Diagnostic::new(format!("the precedence of `{name}` is declared twice"));
        return Err(error.at(span.clone()).help("to give one rule another, write `%prec` in it"));
    }
    Ok(known.or(new))
}

impl Entry {
    fn spellings(&self) -> Vec<String> {
        match &self.key {
            // Only a parser's own recovery makes the token `error`.
            Key::Name(name) if name == "error" || self.has_rule => Vec::new(),
            Key::Name(name) => vec![name.clone()],
            Key::Char(text) | Key::Text(text) if text.contains(char::is_control) => {
                vec![self.name[1..self.name.len() - 1].to_owned(), self.name.clone(), text.clone()]
            }
            Key::Char(text) | Key::Text(text) => vec![text.clone(), self.name.clone()],
        }
    }
}
