//! A state diagram's statements.

use hrg_core::{Diagnostic, Limits, Span};

use super::cursor::{Cursor, unclosed};
use super::label::{shown, shown_string};
use super::machine::Machine;
use super::vertex::Vertex;
use super::{embed, header};
use crate::{BoxId, Diagram};

const SPACES: &str = "a name with spaces is written `state \"Two words\" as id`";

pub(super) fn read(cursor: &mut Cursor<'_>, limits: &Limits) -> Result<Diagram, Diagnostic> {
    let mut machine = Machine::new(limits);
    loop {
        cursor.skip_blanks();
        let at = cursor.at..cursor.at + 1;
        if cursor.rest.is_empty() {
            return machine.finish();
        } else if cursor.eat("#") {
            cursor.take_line();
        } else if cursor.eat("}") {
            machine.close(at)?;
        } else if !cursor.rest.starts_with("-->") && cursor.eat("--") {
            cursor.take_while(|c| c == '-');
            machine.divide(at)?;
        } else if cursor.eat(";") {
            machine.sheet.warn(semicolon(at));
        } else {
            let start = cursor.clone();
            statement(cursor, &mut machine)?;
            let undrawn = header::false_direction(&start, cursor.at, &["TB", "BT", "LR", "RL"]);
            undrawn.into_iter().for_each(|it| machine.sheet.report(it));
        }
    }
}

fn semicolon(at: Span) -> Diagnostic {
    Diagnostic::new("Mermaid takes this `;` for a state, or for a part of a state's id")
        .at(at)
        .help("a statement ends with its line; in a text, write #59;")
}

fn id<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    let rest = cursor.rest;
    let ends_it = |&(at, c): &(usize, char)| {
        c.is_whitespace()
            || ":{};".contains(c)
            || ["--", "->", "%%", "<<", "[["].iter().any(|sign| rest[at..].starts_with(sign))
    };
    cursor.take(rest.char_indices().find(ends_it).map_or(rest.len(), |(at, _)| at))
}

fn statement(cursor: &mut Cursor<'_>, machine: &mut Machine) -> Result<(), Diagnostic> {
    let mut ahead = cursor.clone();
    let word = id(&mut ahead).to_ascii_lowercase();
    let keyword = ahead.since(cursor.at);
    ahead.skip_spaces();
    // Mermaid would refuse a state that is called `note`, but an arrow leaves no doubt.
    let is_keyword = !ahead.rest.is_empty() && !ahead.rest.starts_with(['-', ':', '\n']);
    match &*word {
        "acctitle" | "accdescr" if ahead.eat(":") => _ = ahead.take_line(),
        "accdescr" if ahead.eat("{") => {
            ahead.take_until("}").ok_or_else(|| unclosed("text", keyword))?;
        }
        // How an embedded diagram is shown: `id@{ view: collapsed }`.
        _ if word.ends_with('@') && ahead.eat("{") => _ = ahead.take_line(),
        _ if !is_keyword => return transition(cursor, machine),
        "mermaid" if embed::opens(&ahead) => {
            let (Vertex { id, text, span, .. }, note) = embed::read(&mut ahead)?;
            let state = machine.state(id, span.clone())?;
            text.map_or(Ok(()), |text| machine.describe(state, &text, span))?;
            machine.sheet.diagram.notes.push(note);
        }
        "state" => state(&mut ahead, machine)?,
        "note" => note(&mut ahead, keyword, machine)?,
        "direction" if header::direction(&mut ahead.clone()).is_some() => {
            machine.set_sideways(header::direction(&mut ahead) == Some(true));
        }
        "class" => {
            let (ids, classes) = ahead.take_ids_and_classes();
            machine.classes.extend(ids.map(|id| (id.to_owned(), classes.to_owned())));
        }
        "classdef" | "style" | "click" | "scale" => _ = ahead.take_line(),
        "hide" if ahead.eat("empty description") => {}
        _ => return transition(cursor, machine),
    }
    *cursor = ahead;
    Ok(())
}

/// A state by its id, with any class. `[*]` is initial before an arrow, and final after one.
fn mention(
    cursor: &mut Cursor<'_>,
    is_head: bool,
    machine: &mut Machine,
) -> Result<BoxId, Diagnostic> {
    let start = cursor.at;
    let name = id(cursor);
    let state = match name {
        "" => return Err(cursor.unexpected("the id of a state").help("a transition is `a --> b`")),
        "[*]" => machine.pseudostate(is_head, cursor.since(start))?,
        _ => machine.state(name, cursor.since(start))?,
    };
    if cursor.eat(":::") {
        machine.add_class(state, id(cursor))?;
    }
    cursor.skip_spaces();
    Ok(state)
}

/// The text after a colon.
fn description(cursor: &mut Cursor<'_>, machine: &mut Machine) -> Option<String> {
    cursor.eat(":").then(|| {
        let mut ahead = cursor.clone();
        let first = ahead.take_statement();
        // Mermaid ends it at a semicolon, and makes states of the words after that.
        let is_last = !ahead.clone().take_statement_after().contains("-->");
        let text = if is_last { cursor.take_line() } else { cursor.take(first.len()) };
        if text.len() == first.len() {
            return shown(text);
        }
        machine.sheet.warn(semicolon(ahead.at..ahead.at + 1));
        shown(text.trim_end().trim_end_matches(';'))
    })
}

fn transition(cursor: &mut Cursor<'_>, machine: &mut Machine) -> Result<(), Diagnostic> {
    let start = cursor.at;
    let tail = mention(cursor, false, machine)?;
    warn_of_next_word(cursor, machine);
    if !cursor.eat("-->") {
        if let Some(text) = description(cursor, machine) {
            machine.describe(tail, &text, cursor.since(start))?;
        }
        return Ok(());
    }
    cursor.skip_spaces();
    let head = mention(cursor, true, machine)?;
    warn_of_next_word(cursor, machine);
    let text = description(cursor, machine).unwrap_or_default();
    machine.transition([tail, head], &text, cursor.since(start))?;
    if cursor.rest.starts_with("--") {
        let fault = cursor.unexpected("the end of the line");
        return Err(fault.help("a state diagram has one transition to a line"));
    }
    Ok(())
}

fn warn_of_next_word(cursor: &Cursor<'_>, machine: &mut Machine) {
    let word = id(&mut cursor.clone());
    if !word.is_empty() && !word.starts_with('#') {
        let warning = Diagnostic::new("this word is a state of its own, as in Mermaid");
        machine.sheet.warn(warning.at(cursor.at..cursor.at + word.len()).help(SPACES));
    }
}

/// What follows the word `state`.
fn state(cursor: &mut Cursor<'_>, machine: &mut Machine) -> Result<(), Diagnostic> {
    let start = cursor.at;
    let mut ahead = cursor.clone();
    let (name, span) = (id(&mut ahead), ahead.since(start));
    ahead.skip_spaces();
    let is_bare = ahead.rest.is_empty() || ahead.rest.starts_with('\n');
    ahead.skip_blanks();
    if is_bare && !name.starts_with('"') && !ahead.rest.starts_with('{') {
        machine.declared.push((name.to_owned(), span));
        cursor.take(name.len());
        return Ok(());
    }
    let mut text = None;
    if cursor.eat("\"") {
        let quoted = cursor.take_until("\"").ok_or_else(|| unclosed("string", start..start + 1))?;
        text = Some(shown_string(quoted));
        cursor.skip_spaces();
        if !id(&mut cursor.clone()).eq_ignore_ascii_case("as") {
            return Err(cursor.unexpected("`as` and the id of the state"));
        }
        cursor.take(2);
        cursor.skip_spaces();
    }
    let state = mention(cursor, false, machine)?;
    for text in text.into_iter().chain(description(cursor, machine)) {
        machine.describe(state, &text, cursor.since(start))?;
    }
    let mut ahead = cursor.clone();
    ahead.skip_blanks();
    if ahead.eat("{") {
        *cursor = ahead;
        return machine.open(state, cursor.since(cursor.at - 1));
    }
    let mut ahead = cursor.clone();
    let word = ahead.take_while(|c| !c.is_whitespace() && !";}%".contains(c)).to_ascii_lowercase();
    match word.trim_matches(['<', '>', '[', ']']) {
        "" => {}
        sort @ ("choice" | "fork" | "join") if sort != word => machine.set_sort(state, sort)?,
        _ => {
            let fault = cursor.unexpected("`{`, `<<choice>>`, `<<fork>>` or `<<join>>`");
            return Err(fault.help(SPACES));
        }
    }
    *cursor = ahead;
    Ok(())
}

/// What follows the word `note`. Its text is no part of the machine, but its state is.
fn note(cursor: &mut Cursor<'_>, keyword: Span, machine: &mut Machine) -> Result<(), Diagnostic> {
    if cursor.eat("\"") {
        cursor.take_until("\"").ok_or_else(|| unclosed("note", keyword))?;
        cursor.take_line();
        return Ok(());
    }
    for words in [&["left", "right"][..], &["of"]] {
        let word = id(&mut cursor.clone());
        if !words.iter().any(|known| known.eq_ignore_ascii_case(word)) {
            return Err(cursor.unexpected("`left of` or `right of`"));
        }
        cursor.take(word.len());
        cursor.skip_spaces();
    }
    let start = cursor.at;
    match id(cursor) {
        "" => return Err(cursor.unexpected("the id of a state")),
        "[*]" => {}
        name if machine.has(name) => {}
        name => _ = machine.state(name, cursor.since(start))?,
    }
    if cursor.take_line().trim_start().starts_with(':') {
        return Ok(());
    }
    while cursor.eat("\n") {
        if cursor.take_line().trim().get(..8).is_some_and(|it| it.eq_ignore_ascii_case("end note"))
        {
            return Ok(());
        }
    }
    Err(Diagnostic::new("this note has no `end note`").at(keyword))
}
