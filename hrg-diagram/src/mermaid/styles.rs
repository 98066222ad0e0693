//! The statements that only dress a flowchart.

use super::cursor::Cursor;

/// Passes the rest of a style, with any declarations that semicolons part as they do in CSS.
pub(super) fn skip_style(cursor: &mut Cursor<'_>) {
    loop {
        cursor.take_while(|c| c != ';' && c != '\n');
        let mut ahead = cursor.clone();
        let is_more = ahead.eat(";");
        ahead.skip_spaces();
        ahead.take_while(|c| c.is_ascii_alphabetic() || c == '-');
        ahead.skip_spaces();
        if !is_more || ahead.rest.starts_with(":::") || !ahead.eat(":") {
            return;
        }
        *cursor = ahead;
    }
}

pub(super) fn skip_click(cursor: &mut Cursor<'_>) {
    cursor.take_while(|c| !";\n\"(".contains(c));
    while let Some(opener) = cursor.eat_any("\"(") {
        if cursor.take_until(if opener == '(' { ")" } else { "\"" }).is_none() {
            cursor.take(cursor.rest.len());
            return;
        }
        cursor.take_while(|c| !";\n\"(".contains(c));
    }
}

/// Passes what follows the word `linkStyle`, and gives the numbers of the links that it hides.
pub(super) fn hidden_links<'a>(cursor: &mut Cursor<'a>) -> impl Iterator<Item = usize> + use<'a> {
    let numbers = cursor.take_while(|c| c.is_ascii_digit() || c == ',' || c == ' ');
    let before = cursor.clone();
    skip_style(cursor);
    let declarations = before.rest[..cursor.at - before.at].split([',', ';']);
    let hides = declarations.filter_map(|it| it.split_once(':')).any(|(key, value)| {
        matches!(
            (key.trim(), value.trim()),
            ("stroke", "none" | "transparent")
                | ("stroke-width" | "opacity", "0" | "0px")
                | ("display", "none")
                | ("visibility", "hidden")
        )
    });
    numbers.split(',').filter_map(move |number| number.trim().parse().ok().filter(|_| hides))
}
