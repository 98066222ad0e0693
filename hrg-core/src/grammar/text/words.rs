//! What each word of a grammar's text stands for, also inside its rules.

use super::tokens::{Kind, Token, tokens};
use crate::Span;
use crate::scanner::Scanner;

/// A name, an operator or a comment in the text of a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Word {
    /// What it stands for.
    pub kind: WordKind,
    /// Its text, without quotes and escapes.
    pub text: String,
    /// Its place. That of a whole string is inside the quotes.
    pub span: Span,
    /// Whether it defines its name: a left-hand side, or the key of a rule, a set, a trait or a
    /// condition.
    pub defines: bool,
    /// If it stands in a rule, the place of that rule's text.
    pub rule: Option<Span>,
}

/// What a [`Word`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WordKind {
    /// A comment, in a rule or outside.
    Comment,
    /// A field of the grammar, or of one of its values.
    Field,
    /// The grammar that it extends.
    Base,
    /// A rule or a condition.
    Name,
    /// A terminal, a nonterminal, a set or a trait.
    Symbol,
    /// A terminal that `labels` gives to something in a diagram.
    Label,
    /// The shape of a box.
    Shape,
    /// The line style of an arrow.
    Style,
    /// A node of a rule.
    Node,
    /// A tentacle that is handed down, without its `@`.
    Handed,
    /// The name of a part of a rule.
    Part,
    /// `->`, `|`, `?`, `*`, `+`, `=` or `@`.
    Operator,
}

/// The words of a `.ron` grammar, in order. The text may have any errors.
///
/// ```
/// use hrg_core::{WordKind, words};
///
/// let all = words(r#"Grammar(rules: {"step": "P(x) -> e(x, y) rest:P(y"#);
/// let of = |kind| all.iter().filter(|it| it.kind == kind).map(|it| &*it.text).collect::<Vec<_>>();
/// assert_eq!((of(WordKind::Symbol), of(WordKind::Part)), (vec!["P", "e", "P"], vec!["rest"]));
/// ```
pub fn words(text: &str) -> Vec<Word> {
    let (comments, tokens): (Vec<_>, Vec<_>) = tokens(text).partition(Token::is_comment);
    let word = |kind, text: &str, span| Word {
        kind,
        text: text.to_owned(),
        span,
        defines: false,
        rule: None,
    };
    let comment = |it: Token| word(WordKind::Comment, &text[it.span.clone()], it.span);
    let mut words: Vec<Word> = comments.into_iter().map(comment).collect();
    // For each open bracket, the last field that was named directly inside it.
    let mut fields: Vec<&str> = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let is_key = tokens.get(at + 1).is_some_and(|next| next.kind == Kind::Mark(':'));
        match (token.kind, token.inside(text)) {
            (Kind::Mark('(' | '[' | '{'), _) => fields.push(""),
            (Kind::Mark(')' | ']' | '}'), _) => _ = fields.pop(),
            (Kind::Bare, _) if is_key && let Some(field) = fields.last_mut() => {
                *field = &text[token.span.clone()];
                words.push(word(WordKind::Field, field, token.span.clone()));
            }
            (_, Some(inside)) => {
                let content = Content::of(text, inside, !text[token.span.clone()].starts_with('r'));
                if fields.first() == Some(&"rules") && !is_key {
                    words.extend(rule_words(&content));
                } else if let Some((kind, defines)) = meaning(&fields, is_key) {
                    words.push(Word { defines, ..word(kind, &content.text, content.span) });
                }
            }
            _ => {}
        }
    }
    words.sort_by_key(|word| word.span.start);
    words
}

/// What a string under these fields stands for, and whether it defines that.
fn meaning(fields: &[&str], is_key: bool) -> Option<(WordKind, bool)> {
    use WordKind::{Base, Label, Name, Shape, Style, Symbol};
    Some(match (fields, is_key) {
        (["extends", ..], _) => (Base, false),
        (["rules" | "conditions" | "explanations" | "warnings", ..], true) => (Name, true),
        (["sets" | "traits", ..], true) => (Symbol, true),
        (["weights" | "titles" | "messages", ..], true) => (Name, false),
        (["flatten" | "hide" | "avoid" | "drop", ..], _) => (Name, false),
        (["start" | "sets" | "conditions" | "explanations" | "warnings", ..], _) => (Symbol, false),
        (["nouns", ..], true) => (Symbol, false),
        (["labels", "shapes", ..], true) => (Shape, false),
        (["labels", "styles", ..], true) => (Style, false),
        (["labels", "starts" | "ends", "shapes", ..] | ["traits", _, "shapes", ..], _) => {
            (Shape, false)
        }
        (["labels", "starts" | "ends", "label" | "guessed", ..], _) => (Label, false),
        (["labels", "starts" | "ends", ..], _) => return None,
        (["labels", "ports", ..], _) => (is_key.then_some(Label)?, false),
        (["labels", ..], false) => (Label, false),
        _ => return None,
    })
}

/// What is inside the quotes of a string.
pub(super) struct Content {
    text: String,
    span: Span,
    /// For each byte of `text`, and for its end, the place in the file.
    pub places: Vec<usize>,
}

impl Content {
    pub fn of(file: &str, span: Span, has_escapes: bool) -> Self {
        let (mut text, mut places, mut at) = (String::new(), Vec::new(), span.start);
        while let Some(first) = file[at..span.end].chars().next() {
            let escape = has_escapes.then(|| escape(&file[at..span.end])).flatten();
            let (meant, length) = escape.unwrap_or((first, first.len_utf8()));
            text.push(meant);
            places.resize(text.len(), at);
            at += length;
        }
        places.push(span.end);
        Self { text, span, places }
    }
}

/// The character for the escape that a text begins with, and the length of that escape.
fn escape(text: &str) -> Option<(char, usize)> {
    let longest = r"\u{10ffff}".len();
    let length = match text.strip_prefix('\\')?.bytes().next()? {
        b'u' => text.bytes().take(longest).position(|byte| byte == b'}')? + 1,
        b'x' => 4,
        _ => 2,
    };
    let meant: String = ron::from_str(&format!("\"{}\"", text.get(..length)?)).ok()?;
    Some((meant.chars().next()?, length))
}

fn rule_words(content: &Content) -> Vec<Word> {
    let (text, mut words) = (&*content.text, Vec::new());
    let mut scanner = Scanner::new(text);
    let (mut is_in_set, mut is_in_literal, mut is_handed, mut is_first) =
        (false, false, false, true);
    let mut add = |kind, own: &str, span: Span, defines| {
        let span = content.places[span.start]..content.places[span.end];
        words.push(Word {
            kind,
            text: own.into(),
            span,
            defines,
            rule: Some(content.span.clone()),
        });
    };
    loop {
        let gap = scanner.position();
        scanner.skip_blanks();
        let at = scanner.position();
        if let Some(hash) = text[gap..at].find('#') {
            let comment = text[gap + hash..at].trim_end();
            add(WordKind::Comment, comment, gap + hash..gap + hash + comment.len(), false);
        }
        let Ok(name) = scanner.name() else { break };
        if let Some(name) = name {
            let next = scanner.clone().skip_blanks();
            let kind = match next {
                _ if std::mem::take(&mut is_handed) => WordKind::Handed,
                _ if is_in_set => WordKind::Symbol,
                Some(b':') if !is_in_literal => WordKind::Part,
                Some(b'(') if opens_nodes(scanner.clone(), name.end) => WordKind::Symbol,
                _ => WordKind::Node,
            };
            is_in_literal |= kind == WordKind::Symbol && !is_in_set;
            let defines = std::mem::take(&mut is_first) && kind == WordKind::Symbol;
            add(kind, &name.text(text), name.span(), defines);
            continue;
        }
        let Some(next) = text[at..].chars().next() else { break };
        let mark = &text[at..at + if text[at..].starts_with("->") { 2 } else { next.len_utf8() }];
        scanner.eat(mark);
        match mark {
            "{" | "}" => (is_in_set, is_in_literal) = (mark == "{", mark == "}"),
            ")" => is_in_literal = false,
            "->" | "|" | "?" | "*" | "+" | "=" | "@" => {
                is_handed = mark == "@";
                add(WordKind::Operator, mark, at..at + mark.len(), false);
            }
            _ => {}
        }
    }
    words
}

/// Whether the `(` that comes next opens the nodes of a label that ends at `label`. After a blank it
/// may also open a group, which has literals in it.
fn opens_nodes(mut ahead: Scanner<'_>, label: usize) -> bool {
    if ahead.eat("(") && ahead.position() == label + 1 {
        return true;
    }
    while [",", "@", ":"].iter().any(|mark| ahead.eat(mark)) || matches!(ahead.name(), Ok(Some(_)))
    {
    }
    ahead.eat(")")
}
