//! Reading and writing `.ron` automata.

use std::fmt::Write;

use hashbrown::{HashMap, HashSet};
use hrg_core::{Diagnostic, read_ron};
use ron::value::RawValue;
use serde::{Deserialize, Serialize};

use super::{Control, FIRST_TERMINAL, Move, Pda, Stacked};
use crate::grammar::{Draft, Symbol};
use crate::ids::SymbolId;

#[derive(Deserialize)]
#[serde(rename = "Pushdown", deny_unknown_fields)]
struct File<'a> {
    #[serde(borrow)]
    start: &'a RawValue,
    #[serde(borrow)]
    bottom: &'a RawValue,
    #[serde(borrow)]
    accept: Accept<&'a RawValue>,
    moves: Vec<Entry>,
}

#[derive(Deserialize, Serialize)]
enum Accept<Name> {
    EmptyStack,
    FinalState(Vec<Name>),
}

#[derive(Deserialize, Serialize)]
#[serde(rename = "Move", deny_unknown_fields)]
struct Entry {
    from: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    read: String,
    pop: String,
    to: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    push: Vec<String>,
}

const FORM: &str = r#"an automaton is written Pushdown(start: "p", bottom: "Z", accept: EmptyStack, moves: [(from: "p", read: "a", pop: "Z", to: "q", push: ["X", "Z"])])"#;

/// Names in the order met.
#[derive(Default)]
struct Alphabet {
    names: Vec<String>,
    indices: HashMap<String, usize>,
}

impl Alphabet {
    fn index(&mut self, name: &str) -> usize {
        *self.indices.entry_ref(name).or_insert_with(|| {
            self.names.push(name.to_owned());
            self.names.len() - 1
        })
    }

    /// The index of the name in `raw`, a slice of `file`. One that no move has is a slip.
    fn known(&mut self, file: &str, raw: &RawValue, what: &str) -> Result<usize, Diagnostic> {
        let source = raw.trim().get_ron();
        let start = source.as_ptr().addr() - file.as_ptr().addr();
        let error = |message: String| Diagnostic::new(message).at(start..start + source.len());
        let name: String =
            raw.into_rust().map_err(|_| error("expected a name in double quotes".into()))?;
        if self.names.is_empty() || self.indices.contains_key(&name) {
            Ok(self.index(&name))
        } else {
            Err(error(format!("no move has the {what} `{name}`")))
        }
    }
}

impl Pda {
    /// Whether `.ron` text is meant as an automaton, and not as a graph grammar.
    pub fn is_in_ron(text: &str) -> bool {
        let mut lines = text.trim_start_matches('\u{feff}').lines().map(str::trim_start);
        lines.any(|line| line.starts_with("Pushdown") || line.starts_with("moves:"))
    }

    /// Reads an automaton in `.ron` text.
    pub fn from_ron(text: &str) -> Result<Self, Diagnostic> {
        let file: File<'_> = read_ron(text, FORM)?;
        Draft::check_size(file.moves.iter().map(|entry| 2 + entry.push.len()).sum())?;
        let [mut states, mut stack, mut tokens] = std::array::from_fn(|_| Alphabet::default());
        let moves = file.moves.iter().map(|entry| Move {
            from: Control::new(states.index(&entry.from)),
            read: (!matches!(&*entry.read, "" | "ε"))
                .then(|| SymbolId::new(FIRST_TERMINAL + tokens.index(&entry.read))),
            pop: Stacked::new(stack.index(&entry.pop)),
            to: Control::new(states.index(&entry.to)),
            push: entry.push.iter().map(|name| Stacked::new(stack.index(name))).collect(),
        });
        let mut seen = HashSet::new();
        let moves = moves.filter(|step| seen.insert(step.clone())).collect();
        let mut state = |raw| states.known(text, raw, "state").map(Control::new);
        let start = state(file.start)?;
        let mut finals: Option<Vec<_>> = match file.accept {
            Accept::EmptyStack => None,
            Accept::FinalState(names) => {
                Some(names.into_iter().map(state).collect::<Result<_, _>>()?)
            }
        };
        finals.iter_mut().for_each(|finals| {
            finals.sort_unstable();
            finals.dedup();
        });
        let bottom = Stacked::new(stack.known(text, file.bottom, "stack symbol")?);
        let terminal =
            |name: String| Symbol { spellings: vec![name.clone()], name, ..Symbol::default() };
        let terminals = tokens.names.into_iter().map(terminal).collect();
        Ok(Self {
            states: states.names,
            stack_symbols: stack.names,
            terminals,
            start,
            bottom,
            finals,
            moves,
        })
    }

    /// The automaton as `.ron` text.
    pub fn to_ron(&self) -> String {
        let state = |state: &Control| self.states[state.index()].clone();
        let stacked = |symbol: &Stacked| self.stack_symbols[symbol.index()].clone();
        let accept = match &self.finals {
            Some(finals) => Accept::FinalState(finals.iter().map(state).collect()),
            None => Accept::EmptyStack,
        };
        let mut text = format!(
            "Pushdown(\n    start: {},\n    bottom: {},\n    accept: {},\n    moves: [\n",
            one_line(&state(&self.start)),
            one_line(&stacked(&self.bottom)),
            one_line(&accept),
        );
        for step in &self.moves {
            let entry = Entry {
                from: state(&step.from),
                read: step.read.map_or("", |token| self.spelling(token)).to_owned(),
                pop: stacked(&step.pop),
                to: state(&step.to),
                push: step.push.iter().map(stacked).collect(),
            };
            _ = writeln!(text, "        {},", one_line(&entry));
        }
        text + "    ],\n)\n"
    }
}

fn one_line(value: &impl Serialize) -> String {
    let style = ron::ser::PrettyConfig::new().compact_arrays(true).compact_structs(true);
    ron::ser::to_string_pretty(value, style).expect("strings, and lists of strings, can be written")
}
