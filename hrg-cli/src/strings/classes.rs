//! Which classes a grammar is in.

use hrg::Diagnostic;
use hrg::Limits;
use hrg::check::Summary;
use hrg::strings::ChainParser;
use hrg::strings::{Class, Conflict, Grammar, LlTable, LrTable};
use serde_json::{Value, json};

use crate::args::strings::AnyClass;

/// What one class makes of a grammar.
pub enum Analysis<'g> {
    Ll(LlTable<'g>),
    /// With its table, unless that was dropped.
    Lr(LrSize, Option<Box<LrTable<'g>>>),
    Psr(Summary),
}

pub struct LrSize {
    states: usize,
    pub shift_reduce: usize,
    reduce_reduce: usize,
}

impl<'g> Analysis<'g> {
    /// Fails at a limit.
    pub fn new(grammar: &'g Grammar, class: AnyClass, limits: &Limits) -> Result<Self, Diagnostic> {
        let lr = |class| {
            let table = LrTable::new(grammar, class, limits)?;
            let size = LrSize {
                states: table.states(),
                shift_reduce: table.shift_reduce(),
                reduce_reduce: table.reduce_reduce(),
            };
            Ok(Self::Lr(size, Some(Box::new(table))))
        };
        match class {
            AnyClass::Ll1 => Ok(Self::Ll(LlTable::new(grammar, limits)?)),
            AnyClass::Lr0 => lr(Class::Lr0),
            AnyClass::Slr => lr(Class::Slr),
            AnyClass::Lalr => lr(Class::Lalr),
            AnyClass::Lr1 => lr(Class::Lr1),
            AnyClass::Psr => {
                let parser = ChainParser::brief(grammar, limits)?;
                let gave_up = |limit| match limit {
                    hrg::Limit::Time(_) => Diagnostic::from(limit),
                    _ => {
                        Diagnostic::new("too much work for this overview; --class psr goes further")
                    }
                };
                Ok(Self::Psr(parser.summary(limits).map_err(gave_up)?))
            }
        }
    }

    /// Drops an LR table, which may be as large as the limit on memory, and keeps its figures.
    pub fn without_table(self) -> Self {
        if let Self::Lr(size, _) = self { Self::Lr(size, None) } else { self }
    }

    pub fn states(&self) -> Option<usize> {
        match self {
            Self::Ll(_) => None,
            Self::Lr(size, _) => Some(size.states),
            Self::Psr(size) => Some(size.states),
        }
    }

    pub fn conflict_count(&self) -> usize {
        match self {
            Self::Ll(table) => table.conflict_count(),
            Self::Lr(size, _) => size.shift_reduce + size.reduce_reduce,
            Self::Psr(size) => size.conflicts,
        }
    }

    /// The conflicts of a table. Those of PSR are told by the graph grammar's own report.
    pub fn conflicts(&self) -> Box<dyn Iterator<Item = Conflict> + '_> {
        match self {
            Self::Ll(table) => Box::new(table.conflicts()),
            Self::Lr(_, table) => Box::new(table.iter().flat_map(|table| table.conflicts())),
            Self::Psr(..) => Box::new(std::iter::empty()),
        }
    }

    /// Its conflicts in a few words.
    pub fn summary(&self) -> String {
        match self {
            Self::Psr(size) if size.conflicts == 0 => {
                let order =
                    if size.is_reordered { ", with right-hand sides reordered" } else { "" };
                let choice = match size.free_edge_choice {
                    true => "",
                    false => "; free edge choice is not proven, so psr may guess and end undecided",
                };
                format!("0{order}{choice}")
            }
            Self::Lr(size, _) if self.conflict_count() > 0 => {
                format!("{} shift/reduce, {} reduce/reduce", size.shift_reduce, size.reduce_reduce)
            }
            _ => self.conflict_count().to_string(),
        }
    }

    pub fn to_json(&self) -> Value {
        match self {
            Self::Ll(table) => json!({"conflicts": table.conflict_count()}),
            Self::Lr(size, _) => {
                json!({"states": size.states, "shift_reduce": size.shift_reduce, "reduce_reduce": size.reduce_reduce})
            }
            Self::Psr(size) => {
                json!({"states": size.states, "conflicts": size.conflicts, "free_edge_choice": size.free_edge_choice})
            }
        }
    }
}
