//! From plain text to messages.

/// Drops blank lines and spare white space.
pub(crate) fn tidy(text: &str) -> String {
    let mut tidy = String::with_capacity(text.len());
    for line in text.lines() {
        for (at, word) in line.split_whitespace().enumerate() {
            if !tidy.is_empty() {
                tidy.push(if at == 0 { '\n' } else { ' ' });
            }
            tidy.push_str(word);
        }
    }
    tidy
}

/// One short line, with nothing in it that a terminal would obey.
pub(crate) fn brief(text: &str) -> String {
    const MOST: usize = 48;
    let mut shown = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut brief: String = shown.by_ref().take(MOST).collect();
    brief.extend(shown.next().map(|_| '…'));
    brief
}
