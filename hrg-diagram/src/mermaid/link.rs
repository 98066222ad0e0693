//! The many spellings of an arrow.

use hrg_core::Diagnostic;

use super::cursor::Cursor;
use super::label::shown;
use super::vertex::{self, enclosed, string};
use crate::Stroke;
use crate::element::Heads;

pub(super) struct Link<'a> {
    pub id: &'a str,
    pub text: String,
    pub stroke: Stroke,
    pub heads: Heads,
    /// Whether it has a head at its start that Mermaid does not draw, as in `a <--- b`.
    pub has_idle_head: bool,
}

/// How a link begins when its text stands in the middle, and how it may then end.
const HALVES: [(&str, Stroke, &str); 3] =
    [("--", Stroke::Solid, "-->"), ("==", Stroke::Bold, "==>"), ("-.", Stroke::Dotted, ".->")];

/// Passes a whole line such as `-->`, `===` or `-..-x`, and gives its stroke and its head.
fn line(cursor: &mut Cursor<'_>) -> Option<(Stroke, Option<char>)> {
    let mut ahead = cursor.clone();
    let is_dotted = ahead.rest.starts_with('.') || ahead.rest.starts_with("-.");
    let (stroke, length) = if is_dotted {
        ahead.eat("-");
        ahead.take_while(|c| c == '.');
        (Stroke::Dotted, if ahead.eat("-") { 3 } else { 0 })
    } else {
        let sign = ahead.eat_any("-=~")?;
        let stroke = match sign {
            '-' => Stroke::Solid,
            '=' => Stroke::Bold,
            _ => Stroke::Invisible,
        };
        (stroke, 1 + ahead.take_while(|c| c == sign).len())
    };
    let head = if stroke == Stroke::Invisible { None } else { ahead.eat_any(">xo") };
    (length + usize::from(head.is_some()) >= 3).then(|| {
        *cursor = ahead;
        (stroke, head)
    })
}

/// Passes a link, if one comes next, even on a later line.
pub(super) fn read<'a>(cursor: &mut Cursor<'a>) -> Result<Option<Link<'a>>, Diagnostic> {
    let mut ahead = cursor.clone();
    ahead.skip_blanks();
    let mut named = ahead.clone();
    let mut id = vertex::id(&mut named);
    if named.eat("@") && !named.rest.starts_with('{') {
        ahead = named;
        ahead.skip_spaces();
    } else {
        id = "";
    }
    let tail = ahead.eat_any("<xo");
    let mut text = String::new();
    let (stroke, head) = if let Some(whole) = line(&mut ahead) {
        let mut piped = ahead.clone();
        piped.skip_blanks();
        if piped.eat("|") {
            text = enclosed(&mut piped, &[("|", ())])?.0;
            ahead = piped;
        }
        whole
    } else if let Some(half) = HALVES.into_iter().find(|half| ahead.eat(half.0)) {
        let head;
        (text, head) = middle(&mut ahead, half)?;
        (half.1, head)
    } else {
        return Ok(None);
    };
    *cursor = ahead;
    let is_double = matches!((tail, head), (Some('<'), Some('>'))) || tail == head;
    let heads = head.map_or(Heads::None, |_| if is_double { Heads::Two } else { Heads::One });
    Ok(Some(Link { id, text, stroke, heads, has_idle_head: tail.is_some() && !is_double }))
}

/// The text after the first half of a link, and the head on the second half.
fn middle(
    cursor: &mut Cursor<'_>,
    (first, stroke, second): (&str, Stroke, &str),
) -> Result<(String, Option<char>), Diagnostic> {
    let opener = cursor.since(cursor.at - first.len());
    let mut raw = String::new();
    cursor.skip_spaces();
    // `%%` begins a comment only on a line of its own.
    if cursor.rest.starts_with('\n') {
        cursor.skip_blanks();
    }
    if cursor.rest.starts_with('"') {
        raw = string(cursor)?;
    }
    loop {
        let is_end = cursor.rest.starts_with(&second[..2]);
        let mut ahead = cursor.clone();
        match (line(&mut ahead), cursor.rest.chars().next()) {
            (Some((found, head)), _) if found == stroke => {
                *cursor = ahead;
                return Ok((shown(&raw), head));
            }
            (_, Some(next)) if !is_end => {
                // A run of dots is passed at once, or each would be scanned again.
                let run = cursor.rest.len() - cursor.rest.trim_start_matches(next).len();
                raw.push_str(cursor.take(run));
            }
            _ => {
                let message = format!("this `{first}` begins an arrow's text, which never ends");
                let help = format!("write `a {first} text {second} b`; a plain line is `a --- b`");
                return Err(Diagnostic::new(message).at(opener).help(help));
            }
        }
    }
}
