//! What reading and writing PENMAN have in common.

/// The shape of the box of a constant.
pub(crate) const CONSTANT: &str = "text";

/// The class of an arrow that is written as an inverse role.
pub(crate) const INVERSE: &str = "inverse";

/// The role that this one is the inverse of, if it does not merely look so.
pub(crate) fn inverted(role: &str) -> Option<&str> {
    let is_own = matches!(role, ":consist-of" | ":prep-on-behalf-of" | ":prep-out-of");
    role.strip_suffix("-of").filter(|_| !is_own)
}

pub(crate) fn is_in_symbol(c: char) -> bool {
    !matches!(c, ' ' | '\t'..='\r' | '"' | '(' | ')' | '/' | ':' | '~')
}
