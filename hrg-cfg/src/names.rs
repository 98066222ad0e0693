//! Names for what a conversion adds.

use hashbrown::HashMap;

/// The names that are taken, each with the last number that was put after it.
#[derive(Debug, Default)]
pub(crate) struct Names(HashMap<String, usize>);

impl Names {
    /// Takes `wish`, or if that is taken, `wish` and a number.
    pub fn fresh(&mut self, wish: &str) -> String {
        let mut name = wish.to_owned();
        while self.0.contains_key(&name) {
            let number = self.0.entry_ref(wish).or_insert(1);
            *number += 1;
            name = format!("{wish}_{number}");
        }
        self.0.insert(name.clone(), 1);
        name
    }
}
