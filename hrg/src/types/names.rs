//! From a grammar's names, which may be any text, to identifiers.

use hashbrown::HashSet;
use heck::{ToSnakeCase, ToUpperCamelCase};
use unicode_ident::{is_xid_continue, is_xid_start};

/// The identifiers that are taken in one scope.
pub(super) struct Scope(HashSet<String>);

impl Scope {
    pub fn reserving(names: &[&str]) -> Self {
        Self(names.iter().map(|&name| name.to_owned()).collect())
    }

    /// A new one in `UpperCamelCase`.
    pub fn type_name(&mut self, name: &str, suffix: &str) -> String {
        self.take(identifier(&name.to_upper_camel_case(), "T") + suffix, "")
    }

    /// A new one in `snake_case`.
    pub fn function_name(&mut self, name: &str) -> String {
        self.take(identifier(&name.to_snake_case(), "n"), "_")
    }

    /// One that is taken already gets a number.
    fn take(&mut self, wish: String, separator: &str) -> String {
        let (mut name, mut number) = (wish.clone(), 1);
        while !self.0.insert(name.clone()) {
            number += 1;
            name = format!("{wish}{separator}{number}");
        }
        name
    }
}

/// The characters that an identifier may have, after `prefix` if they cannot begin one.
fn identifier(name: &str, prefix: &str) -> String {
    let kept: String = name.chars().filter(|&c| is_xid_continue(c)).collect();
    if kept.starts_with(is_xid_start) { kept } else { format!("{prefix}{kept}") }
}
