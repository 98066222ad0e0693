//! Reading Yacc and Bison files. Only what shapes the tables is kept.

mod lexer;
mod symbols;

use hrg_core::{Diagnostic, Limits, Span};
use lexer::Token;
use symbols::Symbols;

use super::{Associativity, Conflicts, Draft, Grammar, Lexeme, Precedence};
use crate::ids::SymbolId;

impl Grammar {
    /// Reads, validates and reduces a grammar in the `.y` text of Yacc or Bison.
    ///
    /// Actions are skipped; one in the middle of a rule is an empty nonterminal, as in Bison.
    pub fn from_yacc(text: &str) -> Result<Self, Diagnostic> {
        Self::from_yacc_within(text, &Limits::default())
    }

    /// The same, with other limits.
    pub fn from_yacc_within(text: &str, limits: &Limits) -> Result<Self, Diagnostic> {
        let tokens = lexer::scan(text)?;
        if !tokens.iter().any(|(token, _)| *token == Token::Separator) {
            return Err(Diagnostic::new("the file has no `%%`")
                .at(text.len()..text.len())
                .help("`%%` stands between the declarations and the rules"));
        }
        let mut reader = Reader { rest: &tokens, ..Reader::default() };
        let mut in_rules = false;
        while let [(token, span), after @ ..] = reader.rest {
            let is_rule = in_rules && reader.at_rule();
            reader.rest = after;
            match *token {
                Token::Separator => in_rules = true,
                Token::Punctuation(';') => {}
                Token::Directive(name) => reader.declaration(name, span)?,
                _ if is_rule => reader.rules(*token, span)?,
                _ if in_rules => return Err(error("expected a rule, as in `name: a b ;`", span)),
                _ => return Err(error("expected a declaration such as `%token`, or `%%`", span)),
            }
        }
        reader.finish(limits)
    }
}

fn error(message: &str, span: &Span) -> Diagnostic {
    Diagnostic::new(message).at(span.clone())
}

fn number_of(text: &str) -> Option<usize> {
    match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => usize::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}

#[derive(Default)]
struct Reader<'t, 'a> {
    rest: &'t [(Token<'a>, Span)],
    symbols: Symbols,
    draft: Draft,
    /// For each rule, the symbol after its `%prec`.
    overrides: Vec<Option<SymbolId>>,
    start: Option<(SymbolId, Span)>,
    first_lhs: Option<SymbolId>,
    levels: usize,
    actions: usize,
    no_default_precedence: bool,
    expected: usize,
    is_general: bool,
}

/// The directives that bear only on the code that Bison writes.
const IGNORED: &str = "code debug define defines destructor error-verbose expect-rr \
    file-prefix fixed-output-files header initial-action language lex-param locations \
    name-prefix no-lines nondeterministic-parser nterm output param parse-param printer \
    pure-parser require skeleton token-table type union verbose yacc";

impl<'t, 'a> Reader<'t, 'a> {
    fn at_rule(&self) -> bool {
        matches!(self.rest, [(Token::Name(_), _), (Token::Punctuation(':'), _), ..])
    }

    /// The next token, unless it starts another rule or section.
    fn next(&mut self) -> Option<(Token<'a>, &'t Span)> {
        let ((token, span), after) = self.rest.split_first()?;
        if self.at_rule() || *token == Token::Separator {
            return None;
        }
        self.rest = after;
        Some((*token, span))
    }

    /// The next token of a declaration.
    fn argument(&mut self) -> Option<(Token<'a>, &'t Span)> {
        match self.rest.first()?.0 {
            Token::Directive(_) | Token::Punctuation(';') => None,
            _ => self.next(),
        }
    }

    fn declaration(&mut self, name: &str, span: &Span) -> Result<(), Diagnostic> {
        let associativity = match &*name.replace('_', "-") {
            "token" | "term" => return self.tokens(None),
            "left" => Some(Associativity::Left),
            "right" => Some(Associativity::Right),
            "nonassoc" | "binary" => Some(Associativity::Neither),
            "precedence" => None,
            "start" => {
                let symbol = self.argument().and_then(|(token, at)| self.symbols.get(token, at));
                let symbol = symbol.ok_or_else(|| error("expected a name after `%start`", span))?;
                // Bison makes a function for each start symbol, and `yyparse` takes the first.
                self.start.get_or_insert((symbol, span.clone()));
                while self.argument().is_some() {}
                return Ok(());
            }
            "expect" => {
                let count = self.argument().and_then(|(token, _)| match token {
                    Token::Number(number) => number_of(number),
                    _ => None,
                });
                self.expected =
                    count.ok_or_else(|| error("expected a number after `%expect`", span))?;
                return Ok(());
            }
            "glr-parser" => {
                self.is_general = true;
                return Ok(());
            }
            name @ ("default-prec" | "no-default-prec") => {
                self.no_default_precedence = name.starts_with("no");
                return Ok(());
            }
            name => {
                if !IGNORED.split(' ').any(|known| known == name) {
                    let message = format!("the unknown directive `%{name}` is skipped");
                    self.draft.warnings.push(error(&message, span));
                }
                while self.argument().is_some() {}
                return Ok(());
            }
        };
        self.levels += 1;
        self.tokens(Some(Precedence { level: self.levels, associativity }))
    }

    /// Reads the list after `%token`, or after `%left` and its kin.
    fn tokens(&mut self, precedence: Option<Precedence>) -> Result<(), Diagnostic> {
        let mut last = None;
        while let Some((token, span)) = self.argument() {
            match (token, self.symbols.get(token, span), last) {
                (Token::Text(_), Some(alias), Some(named)) if precedence.is_none() => {
                    self.symbols.declare_alias(alias, named);
                    last = None;
                }
                (_, Some(symbol), _) => {
                    self.symbols.declare_token(symbol, precedence, span)?;
                    last = Some(symbol).filter(|_| !matches!(token, Token::Text(_)));
                }
                (Token::Number(number), _, Some(named)) if number_of(number) == Some(0) => {
                    self.symbols.declare_end(named);
                }
                (Token::Tag | Token::Number(_) | Token::Punctuation(','), ..) => {}
                _ => return Err(error("expected the name of a token", span)),
            }
        }
        Ok(())
    }

    /// Reads the alternatives after `name`.
    fn rules(&mut self, name: Token<'_>, span: &Span) -> Result<(), Diagnostic> {
        let lhs = self.symbols.get(name, span).expect("a rule starts with a name");
        self.symbols.define(lhs, span)?;
        self.first_lhs.get_or_insert(lhs);
        // POSIX lets more alternatives follow a semicolon.
        while let [(Token::Punctuation(mark @ (':' | '|' | ';')), span), after @ ..] = self.rest {
            self.rest = after;
            if *mark != ';' {
                self.alternative(lhs, span.clone())?;
            }
        }
        Ok(())
    }

    fn alternative(&mut self, lhs: SymbolId, mut span: Span) -> Result<(), Diagnostic> {
        let (mut body, mut action, mut precedence, mut empty) = (Vec::new(), None, None, None);
        while !matches!(self.rest, [(Token::Punctuation('|' | ';'), _), ..]) {
            let before = self.rest;
            let Some((token, place)) = self.next() else { break };
            let symbol = self.symbols.get(token, place);
            if (symbol.is_some() || token == Token::Code)
                && let Some(action) = action.take()
            {
                body.push(Lexeme::Symbol(self.mid_rule_action(action)?));
            }
            match (token, symbol) {
                (_, Some(symbol)) => {
                    span = if body.is_empty() { place.clone() } else { span.start..place.end };
                    body.push(Lexeme::Symbol(symbol));
                }
                (Token::Code, _) => action = Some(place),
                (Token::Tag | Token::Punctuation('='), _) => {}
                (Token::Directive("empty"), _) => empty = Some(place),
                (Token::Directive("prec"), _) => {
                    let symbol = self.next().and_then(|(token, at)| self.symbols.get(token, at));
                    precedence = symbol.filter(|&symbol| !self.symbols.has_rule(symbol));
                    precedence.ok_or_else(|| error("expected a token after `%prec`", place))?;
                }
                (Token::Directive("dprec" | "merge" | "expect" | "expect-rr"), _) => {
                    _ = self.next()
                }
                (Token::Directive(_), _) => {
                    self.rest = before;
                    break;
                }
                _ => {
                    let error = error("expected a symbol, an action, `|` or `;`", place);
                    return Err(error.help("a token that is no name stands in quotes, as in `'+'`"));
                }
            }
        }
        if let Some(place) = empty.filter(|_| !body.is_empty()) {
            return Err(error("`%empty` stands in a rule that is not empty", place));
        }
        self.draft.add_rule(lhs, body, Some(span));
        self.overrides.push(precedence);
        Ok(())
    }

    fn mid_rule_action(&mut self, span: &Span) -> Result<SymbolId, Diagnostic> {
        self.actions += 1;
        let name = format!("$@{}", self.actions);
        let symbol = self.symbols.get(Token::Name(&name), span).expect("a name is a symbol");
        self.symbols.define(symbol, span)?;
        self.draft.add_rule(symbol, Vec::new(), Some(span.clone()));
        self.overrides.push(None);
        Ok(symbol)
    }

    fn finish(self, limits: &Limits) -> Result<Grammar, Diagnostic> {
        let Self { symbols, mut draft, .. } = self;
        let start = match (self.start, self.first_lhs) {
            (_, None) => return Err(Diagnostic::new("the grammar has no rules after its `%%`")),
            (Some((start, span)), _) if !symbols.has_rule(start) => {
                return Err(error("the start symbol has no rule", &span));
            }
            (Some((start, _)), _) | (None, Some(start)) => start,
        };
        let ids = symbols.join(&mut draft)?;
        draft.conflicts = match self.expected {
            _ if self.is_general => Conflicts::Open,
            0 => Conflicts::Ranked,
            count => Conflicts::Expected(count),
        };
        let mut is_token = vec![true; draft.symbols.len()];
        draft
            .rules
            .iter()
            .for_each(|rule| is_token[rule.lhs.index()] = draft.symbols[rule.lhs.index()].is_end);
        for (rule, named) in draft.rules.iter_mut().zip(self.overrides) {
            let mut used = rule.body.iter().filter_map(|part| part.symbol());
            let last = used.rfind(|s| is_token[s.index()]).filter(|_| !self.no_default_precedence);
            let token = named.map(|token| ids[token.index()]).or(last);
            rule.precedence = token.and_then(|token| draft.symbols[token.index()].precedence);
        }
        draft.finish(ids[start.index()], limits)
    }
}
