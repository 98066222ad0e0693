//! From the markup in labels to plain text, and from plain text to messages.

/// The names that HTML gives to U+00A0 and the characters after it.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy \
    reg macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 \
    frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml \
    Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute \
    Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute \
    ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash \
    ugrave uacute ucirc uuml yacute thorn yuml";
/// The same from U+03B1.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
    omicron pi rho sigmaf sigma tau upsilon phi chi psi omega";
const SIGNS: &str = "amp& lt< gt> quot\" apos' le≤ ge≥ ne≠ larr← rarr→ harr↔ rArr⇒ ndash– mdash— \
    hellip… lsquo‘ rsquo’ ldquo“ rdquo” bull• euro€ trade™ minus− infin∞ isin∈ and∧ or∨";

/// The character that `&name;` stands for.
pub(crate) fn entity(name: &str) -> Option<char> {
    if let Some(number) = name.strip_prefix('#') {
        let code = match number.strip_prefix(['x', 'X']) {
            Some(hex) => u32::from_str_radix(hex, 16),
            None => number.parse(),
        };
        return char::from_u32(code.ok().filter(|&code| code != 0)?);
    }
    let sign = |entry: &str| {
        let sign = entry.chars().next_back()?;
        (entry.strip_suffix(sign) == Some(name)).then_some(sign)
    };
    let from = |first: u32, names: &str| {
        char::from_u32(first + names.split(' ').position(|known| known == name)? as u32)
    };
    SIGNS.split(' ').find_map(sign).or_else(|| from(0xa0, LATIN_1)).or_else(|| from(0x3b1, GREEK))
}

/// Replaces each `name;` that follows `mark` by what `lookup` gives, and leaves unknown ones.
pub(crate) fn unescape(text: &str, mark: char, lookup: impl Fn(&str) -> Option<char>) -> String {
    let mut pieces = text.split(mark);
    let mut plain = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let known = piece.split_once(';').and_then(|(name, rest)| Some((lookup(name)?, rest)));
        let (first, rest) = known.unwrap_or((mark, piece));
        plain.push(first);
        plain.push_str(rest);
    }
    plain
}

/// The text that a piece of HTML shows.
pub(crate) fn from_html(html: &str) -> String {
    let mut pieces = html.split('<');
    let mut plain = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let opens_tag = piece.starts_with(|c: char| c.is_ascii_alphabetic() || "/!".contains(c));
        let Some((tag, rest)) = piece.split_once('>').filter(|_| opens_tag) else {
            plain.extend(["<", piece]);
            continue;
        };
        let name = tag.trim_start_matches('/').split([' ', '/', '\n']).next().unwrap_or_default();
        match &*name.to_ascii_lowercase() {
            "br" | "div" | "p" | "tr" | "li" | "hr" | "h1" | "h2" | "h3" => plain.push('\n'),
            "td" | "th" => plain.push(' '),
            "style" if !tag.starts_with('/') => continue,
            _ => {}
        }
        plain.push_str(rest);
    }
    tidy(&unescape(&plain, '&', entity))
}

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

/// The first few of a list, and how many more there are.
pub(crate) fn some_of(items: impl ExactSizeIterator<Item = String>) -> String {
    const MOST: usize = 8;
    let more = items.len().saturating_sub(MOST);
    let shown = items.take(MOST).collect::<Vec<_>>().join(", ");
    if more == 0 { shown } else { format!("{shown} and {more} more") }
}

/// A count with its noun, such as "1 shape" or "2 shapes".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::from_html;

    #[test]
    fn markup_goes_and_text_stays() {
        assert_eq!(from_html("<b>a</b> &lt; b<br/>&yuml;&omega;&#x41;&no;"), "a < b\nÿωA&no;");
        assert_eq!(from_html("i < n && j > 0"), "i < n && j > 0");
    }
}
