//! The choice of a parser.

use crate::lr::Class;

/// A method of parsing strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The predictive parser.
    Ll1,
    /// The shift-reduce parser, on a table of this class.
    Lr(Class),
    /// The grammar's pushdown automaton.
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
    /// Every engine, the deterministic ones first.
    pub const ALL: &[Self] = &[
        Self::Ll1,
        Self::Lr(Class::Lr0),
        Self::Lr(Class::Slr),
        Self::Lr(Class::Lalr),
        Self::Lr(Class::Lr1),
        Self::Pda,
        Self::Glr,
        Self::Gll,
        Self::Tomita,
        Self::Farshi,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ll1 => "ll1",
            Self::Lr(Class::Lr0) => "lr0",
            Self::Lr(Class::Slr) => "slr",
            Self::Lr(Class::Lalr) => "lalr",
            Self::Lr(Class::Lr1) => "lr1",
            Self::Pda => "pda",
            Self::Glr => "glr",
            Self::Gll => "gll",
            Self::Tomita => "tomita",
            Self::Farshi => "farshi",
        }
    }

    /// The engine with this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|engine| engine.name() == name)
    }

    /// Whether it needs a table without conflicts, and so finds at most one tree.
    pub fn is_deterministic(self) -> bool {
        matches!(self, Self::Ll1 | Self::Lr(_))
    }

    /// Whether it heeds a Yacc grammar's precedence when it parses a string.
    pub fn heeds_precedence(self) -> bool {
        !matches!(self, Self::Ll1 | Self::Pda | Self::Gll)
    }
}

/// Variants of the general engines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The table under `glr`, `tomita` and `farshi`. By default it is LR(1) for a small grammar
    /// without precedence, and otherwise LALR.
    pub table: Option<Class>,
    /// Leaves `glr` every right-nulled reduction, also where the base reduction would do.
    pub unresolved: bool,
    /// Gives `gll` factorised automata in place of minimised ones.
    pub factorised: bool,
}
