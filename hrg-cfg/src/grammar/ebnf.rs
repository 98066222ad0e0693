//! Reading `.ebnf` text.

use hashbrown::{HashMap, HashSet};
use hrg_core::{Diagnostic, Limit, Limits, Span};

use super::{Draft, Grammar, Lexeme};
use crate::ids::SymbolId;

const FORM: &str = r#"a rule is written `List ::= "[" Item* "]" | Other ;`"#;

const NOT_IN_BRACKETS: [char; 6] = ['<', '>', '\n', ';', '|', '"'];

#[derive(Clone, Debug, PartialEq, Eq)]
enum Token<'a> {
    Name(&'a str),
    Quoted(String),
    Defines,
    Semicolon,
    Operator(Lexeme),
}

impl Grammar {
    /// Reads, validates and reduces a grammar in `.ebnf` text.
    pub fn from_ebnf(text: &str) -> Result<Self, Diagnostic> {
        Self::from_ebnf_within(text, &Limits::default())
    }

    /// The same, with other limits on the nesting and the automata of its right-hand sides.
    pub fn from_ebnf_within(text: &str, limits: &Limits) -> Result<Self, Diagnostic> {
        let tokens = scan(text)?;
        let heads = tokens.windows(2).filter_map(|pair| match pair {
            [(Token::Name(name), _), (Token::Defines, _)] => Some(*name),
            _ => None,
        });
        let mut reader =
            Reader { heads: heads.collect(), max_depth: limits.depth, ..Reader::default() };
        let mut rest = &tokens[..];
        while !rest.is_empty() {
            rest = reader.definition(rest)?;
        }
        let Some(start) = reader.draft.rules.first().map(|rule| rule.lhs) else {
            return Err(Diagnostic::new("the grammar has no rules").help(FORM));
        };
        reader.draft.finish(start, limits)
    }
}

#[derive(Default)]
struct Reader<'a> {
    draft: Draft,
    heads: HashSet<&'a str>,
    max_depth: usize,
    /// By their text, and whether they are terminals.
    symbols: HashMap<(String, bool), SymbolId>,
    seen: HashSet<(SymbolId, Vec<Lexeme>)>,
}

type Tokens<'t, 'a> = &'t [(Token<'a>, Span)];

impl<'a> Reader<'a> {
    /// Reads one nonterminal's alternatives, and returns the tokens after them.
    fn definition<'t>(&mut self, tokens: Tokens<'t, 'a>) -> Result<Tokens<'t, 'a>, Diagnostic> {
        let error = |message: &str, span: &Span| Diagnostic::new(message).at(span.clone());
        let (lhs, defines, mut rest) = match tokens {
            [(Token::Name(name), span), (Token::Defines, defines), rest @ ..] => {
                (self.name(name, span), defines, rest)
            }
            [(Token::Name(_), span), ..] => {
                return Err(error("expected `::=` after this name", span).help(FORM));
            }
            _ => return Err(error("expected the name of a nonterminal", &tokens[0].1).help(FORM)),
        };
        // An empty alternative is placed at the `::=` or `|` before it.
        let (mut body, mut span, mut open) = (Vec::new(), defines.clone(), Vec::new());
        loop {
            let ((token, place), after) = match rest {
                [] | [(Token::Name(_), _), (Token::Defines, _), ..] if open.is_empty() => {
                    return Err(error("the rule lacks its `;`", &(span.end..span.end)));
                }
                [] | [(Token::Semicolon, _), ..] | [_, (Token::Defines, _), ..]
                    if !open.is_empty() =>
                {
                    return Err(error("this `(` is not closed", open[open.len() - 1]));
                }
                _ => (&rest[0], &rest[1..]),
            };
            rest = after;
            let part = match token {
                Token::Semicolon | Token::Operator(Lexeme::Or) if open.is_empty() => {
                    let span = std::mem::replace(&mut span, place.clone());
                    self.alternative(lhs, std::mem::take(&mut body), span);
                    if *token == Token::Semicolon {
                        return Ok(rest);
                    }
                    continue;
                }
                Token::Defines | Token::Semicolon => {
                    return Err(error("expected a name before `::=`", place).help(FORM));
                }
                Token::Name("ε") => None,
                Token::Quoted(text) if text.is_empty() => None,
                Token::Name(name) => Some(Lexeme::Symbol(self.name(name, place))),
                Token::Quoted(text) => Some(Lexeme::Symbol(self.symbol(text, true, quoted(text)))),
                Token::Operator(Lexeme::Open) if open.len() == self.max_depth => {
                    return Err(Diagnostic::from(Limit::Depth(self.max_depth)).at(place.clone()));
                }
                Token::Operator(Lexeme::Open) => {
                    open.push(place);
                    Some(Lexeme::Open)
                }
                Token::Operator(Lexeme::Close) if open.pop().is_none() => {
                    return Err(error("this `)` closes nothing", place).help(r#"a token is `")"`"#));
                }
                Token::Operator(Lexeme::Star | Lexeme::Plus | Lexeme::Optional)
                    if !follows_operand(tokens, tokens.len() - rest.len() - 1) =>
                {
                    return Err(error("there is nothing here to repeat", place)
                        .help("put it in quotes if it is a token"));
                }
                Token::Operator(part) => Some(*part),
            };
            span = if body.is_empty() { place.clone() } else { span.start..place.end };
            body.extend(part);
        }
    }

    fn alternative(&mut self, lhs: SymbolId, body: Vec<Lexeme>, span: Span) {
        if self.seen.insert((lhs, body.clone())) {
            self.draft.add_rule(lhs, body, Some(span));
        } else {
            let warning = Diagnostic::new("this alternative repeats an earlier one").at(span);
            self.draft.warnings.push(warning.help("it adds no string and no tree"));
        }
    }

    fn name(&mut self, name: &str, span: &Span) -> SymbolId {
        let is_terminal = !self.heads.contains(name);
        let known = self.symbols.len();
        let symbol = self.symbol(name, is_terminal, name.to_owned());
        if is_terminal && self.symbols.len() > known {
            let slip = self.intended(name).map(|head| format!("did you mean `{head}`?"));
            let bracketed = name.starts_with('<').then(|| "add a rule for it".to_owned());
            if let Some(help) = slip.or(bracketed) {
                let warning = Diagnostic::new(format!("`{name}` has no rule, so it is a terminal"));
                self.draft.warnings.push(warning.at(span.clone()).help(help));
            }
        }
        symbol
    }

    /// The nonterminal that is one slip of the fingers away, in a grammar of a size that people type.
    fn intended(&self, name: &str) -> Option<&str> {
        if self.heads.len() > 500 || self.symbols.len() > 2000 || !(4..64).contains(&name.len()) {
            return None;
        }
        let is_near = |head: &&str| {
            head.len() < 64
                && head.chars().next() == name.chars().next()
                && strsim::osa_distance(head, name) == 1
        };
        self.heads.iter().copied().filter(is_near).min()
    }

    fn symbol(&mut self, text: &str, is_terminal: bool, name: String) -> SymbolId {
        *self.symbols.entry((text.to_owned(), is_terminal)).or_insert_with(|| {
            self.draft.add_symbol(name, is_terminal.then(|| text.to_owned()).into_iter().collect())
        })
    }
}

fn follows_operand(tokens: Tokens<'_, '_>, at: usize) -> bool {
    match &tokens[at - 1].0 {
        Token::Name(name) => *name != "ε",
        Token::Quoted(text) => !text.is_empty(),
        Token::Operator(part) => !matches!(part, Lexeme::Open | Lexeme::Or),
        Token::Defines | Token::Semicolon => false,
    }
}

fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || unicode_ident::is_xid_continue(c)
}

/// A terminal in quotes, as this reader takes it.
pub(crate) fn quoted(text: &str) -> String {
    // A quote ends with its line, and the lexicon takes these spellings for the line ends.
    let text = text.replace('\n', "\\n").replace('\r', "\\r");
    if text.contains('"') {
        format!("'{}'", text.replace('\'', "''"))
    } else {
        format!("\"{text}\"")
    }
}

/// A nonterminal as this reader takes it: in angle brackets, unless it can do without.
pub(super) fn bracketed(name: &str) -> String {
    let is_plain = !name.is_empty() && name != "ε" && name.chars().all(is_name_char);
    if is_plain { name.to_owned() } else { format!("<{name}>") }
}

/// What can stand of a name between angle brackets.
pub(super) fn unbracketed(name: &str) -> String {
    let inner = name.replace(NOT_IN_BRACKETS, "");
    if inner.is_empty() { "_".to_owned() } else { inner }
}

fn scan(text: &str) -> Result<Vec<(Token<'_>, Span)>, Diagnostic> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let (token, length) = match first {
            '#' => (None, rest.find(['\n', '\r']).unwrap_or(rest.len())),
            _ if first.is_whitespace() || first == '\u{feff}' => (None, first.len_utf8()),
            ':' if rest.starts_with("::=") => (Some(Token::Defines), 3),
            ';' => (Some(Token::Semicolon), 1),
            '(' => (Some(Token::Operator(Lexeme::Open)), 1),
            '|' => (Some(Token::Operator(Lexeme::Or)), 1),
            ')' => (Some(Token::Operator(Lexeme::Close)), 1),
            '*' => (Some(Token::Operator(Lexeme::Star)), 1),
            '+' => (Some(Token::Operator(Lexeme::Plus)), 1),
            '?' => (Some(Token::Operator(Lexeme::Optional)), 1),
            '"' | '\'' => {
                let unclosed = || Diagnostic::new("this quote is not closed on its line");
                let (inner, length) = unquote(rest).ok_or_else(|| unclosed().at(at..at + 1))?;
                (Some(Token::Quoted(inner)), length)
            }
            '<' => match rest[1..].find(NOT_IN_BRACKETS).map(|end| end + 1) {
                Some(end) if end > 1 && rest[end..].starts_with('>') => {
                    (Some(Token::Name(&rest[..=end])), end + 1)
                }
                _ => return Err(unexpected(first, at)),
            },
            _ if is_name_char(first) => {
                let length = rest.find(|c| !is_name_char(c)).unwrap_or(rest.len());
                (Some(Token::Name(&rest[..length])), length)
            }
            _ => return Err(unexpected(first, at)),
        };
        tokens.extend(token.map(|token| (token, at..at + length)));
        Draft::check_size(tokens.len() / 4)?;
        at += length;
    }
    Ok(tokens)
}

/// The text in the quotes that `rest` starts with, and their length. A doubled quote stands for one.
fn unquote(rest: &str) -> Option<(String, usize)> {
    let (quote, mut end) = (rest.chars().next()?, 0);
    while rest[end..].starts_with(quote) {
        end += 1 + rest[end + 1..].find([quote, '\n'])?;
        end += rest[end..].starts_with(quote).then_some(1)?;
    }
    Some((rest[1..end - 1].replace(&rest[..1].repeat(2), &rest[..1]), end))
}

fn unexpected(found: char, at: usize) -> Diagnostic {
    let help = match found {
        ':' | '=' | '→' => "a rule is defined with `::=`, and a token stands in quotes",
        '[' | ']' => "an optional part is written `( ... )?`, and a token stands in quotes",
        '{' | '}' => "a repetition is written `( ... )*`, and a token stands in quotes",
        '/' => "a comment starts with `#`, and a token stands in quotes",
        '%' => "a Yacc grammar needs the extension `.y`, and a token stands in quotes",
        '“' | '”' | '‘' | '’' => "use straight quotes",
        _ => "a name has only letters, digits and `_`; put any other token in quotes",
    };
    Diagnostic::new(format!("unexpected `{}`", found.escape_debug()))
        .at(at..at + found.len_utf8())
        .help(help)
}
