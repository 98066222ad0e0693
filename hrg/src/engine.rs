//! The choice of a way to parse.

use std::fmt;
use std::str::FromStr;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::problem::Problem;

/// A way to parse. [`Parser::session`](crate::Parser::session) refuses one that does not fit the
/// grammar.
///
/// ```
/// let mut options = hrg::Options::default();
/// options.engine = "general".parse()?;
/// assert_eq!(options.engine, hrg::Engine::General);
/// # Ok::<(), hrg::Problem>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Engine {
    /// The fastest that is exact for the grammar.
    #[default]
    Auto,
    /// The predictive shift-reduce parser, for graphs or strings.
    Psr,
    /// The routes for graphs that need no PSR parser. It is exact for every grammar.
    General,
    /// The naive shift-reduce parser, which backtracks. For small graphs.
    Naive,
    /// The dCFA-assisted shift-reduce parser, which backtracks. For small graphs.
    Assisted,
    /// The predictive parser for strings.
    Ll1,
    /// The shift-reduce parser for strings, on an LR(0) table.
    Lr0,
    /// The shift-reduce parser for strings, on an SLR table.
    Slr,
    /// The shift-reduce parser for strings, on an LALR table.
    Lalr,
    /// The shift-reduce parser for strings, on an LR(1) table.
    Lr1,
    /// A string grammar's pushdown automaton.
    Pda,
    /// The right-nulled GLR parser.
    Glr,
    /// The GLL parser on recursive automata.
    Gll,
    /// Tomita's Algorithm 1e, which can miss a parse.
    Tomita,
    /// Farshi's recogniser.
    Farshi,
}

impl Engine {
    /// Those for graph grammars.
    pub const FOR_GRAPHS: &[Self] =
        &[Self::Auto, Self::Psr, Self::General, Self::Naive, Self::Assisted];

    /// Those for string grammars.
    pub const FOR_STRINGS: &[Self] = &[
        Self::Auto,
        Self::Psr,
        Self::Ll1,
        Self::Lr0,
        Self::Slr,
        Self::Lalr,
        Self::Lr1,
        Self::Pda,
        Self::Glr,
        Self::Gll,
        Self::Tomita,
        Self::Farshi,
    ];

    /// It fails for an engine that parses only strings.
    pub(crate) fn for_graphs(self) -> Result<hrg_engine::Engine, Problem> {
        Ok(match self {
            Self::Auto => hrg_engine::Engine::Auto,
            Self::Psr => hrg_engine::Engine::Psr,
            Self::General => hrg_engine::Engine::General,
            Self::Naive => hrg_engine::Engine::Naive,
            Self::Assisted => hrg_engine::Engine::Assisted,
            _ => return Err(self.unfit("graph", Self::FOR_GRAPHS)),
        })
    }

    /// It fails for an engine that has no table or automaton of its own for strings.
    #[cfg(feature = "strings")]
    pub(crate) fn for_strings(self) -> Result<hrg_cfg::Engine, Problem> {
        let own = hrg_cfg::Engine::named(&self.to_string());
        own.ok_or_else(|| self.unfit("string", Self::FOR_STRINGS))
    }

    fn unfit(self, kind: &str, fitting: &[Self]) -> Problem {
        Problem::new(format!("there is no engine `{self}` for a {kind} grammar"))
            .help(format!("the engines are {}", fitting.iter().format(", ")))
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

impl FromStr for Engine {
    type Err = Problem;

    fn from_str(name: &str) -> Result<Self, Problem> {
        let mut all = Self::FOR_GRAPHS.iter().chain(Self::FOR_STRINGS).copied().unique();
        let known = all.clone().find(|engine| engine.to_string() == name);
        known.ok_or_else(|| {
            Problem::new(format!("there is no engine `{name}`"))
                .help(format!("the engines are {}", all.join(", ")))
        })
    }
}
