//! How far shorthand may expand.

use crate::Diagnostic;

/// The most rules, and the most literals, that shorthand may add to a grammar.
pub(super) const MAX_RULES: usize = 50_000;
pub(super) const MAX_LITERALS: usize = 500_000;

pub(super) fn too_large(rule: &str) -> Diagnostic {
    let limit = format!("{MAX_RULES} rules or {MAX_LITERALS} literals");
    Diagnostic::new(format!("the shorthand in rule `{rule}` expands past the limit of {limit}"))
        .help("split the rule, so that fewer of its parts vary at once")
}
