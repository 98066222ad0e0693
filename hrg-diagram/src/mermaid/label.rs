//! The text that Mermaid shows for a label.

use crate::markup::{entity, from_html, unescape, without_emphasis};

pub(super) fn shown(raw: &str) -> String {
    // Mermaid drops a line that is a comment even from the middle of a label.
    let mut lines = raw.split_inclusive('\n');
    let first = lines.next();
    let kept = lines.filter(|line| !line.trim_start().starts_with("%%"));
    let text: String = first.into_iter().chain(kept).collect();
    // Mermaid writes `#name;` and `#9829;` for HTML's entities. Only the latter has HTML's `&` too.
    let as_html = |name: &str| {
        let html =
            [name.to_owned(), format!("#{name}")].into_iter().find(|it| entity(it).is_some());
        Some(format!("&{};", html?))
    };
    let pieces: Vec<_> = text.split("&#").map(|piece| unescape(piece, '#', as_html)).collect();
    from_html(&without_icons(&pieces.join("&#")).replace("\\n", "\n"))
}

/// The text that a string shows, which is Markdown if it stands in backticks.
pub(super) fn shown_string(raw: &str) -> String {
    match raw.trim().strip_prefix('`').and_then(|it| it.strip_suffix('`')) {
        Some(markdown) if !markdown.contains('`') => shown(&without_emphasis(markdown)),
        _ => shown(raw),
    }
}

/// Font Awesome's icons, such as `fa:fa-check`, are pictures.
fn without_icons(text: &str) -> String {
    let mut pieces = text.split(":fa-");
    let mut plain = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let families = ["fa", "fab", "fak", "fal", "far", "fas"];
        match families.iter().find_map(|family| plain.strip_suffix(family)) {
            Some(before) => {
                plain.truncate(before.len());
                plain.push_str(
                    piece.trim_start_matches(|c: char| {
                        c.is_ascii_alphanumeric() || "_-".contains(c)
                    }),
                );
            }
            None => plain.extend([":fa-", piece]),
        }
    }
    plain
}
