//! The configurations that a parser passes through.

/// One configuration of a parser with a single stack, and the move that it makes from there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Configuration {
    /// The stack with its top last; only the top end, after `…`, if it is deep.
    pub stack: String,
    /// How many tokens have been read.
    pub read: usize,
    /// What happens next.
    pub action: String,
}

/// Configurations, made as they are asked for.
pub(crate) type Trace<'a> = Box<dyn Iterator<Item = Configuration> + 'a>;

/// Showing every entry would make a trace quadratic.
const SHOWN: usize = 16;

pub(crate) fn show_stack<T>(stack: &[T], show: impl Fn(&T) -> String) -> String {
    let hidden = stack.len().saturating_sub(SHOWN);
    let entries = (hidden > 0).then(|| "…".to_owned()).into_iter();
    let entries: Vec<_> = entries.chain(stack[hidden..].iter().map(show)).collect();
    if entries.is_empty() { "ε".to_owned() } else { entries.join(" ") }
}
