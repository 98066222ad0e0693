//! Every engine behind the same calls.

mod automata;
mod engine;
mod strings;

use std::sync::OnceLock;

pub use engine::{Engine, Options};
use hrg_core::{Budget, Diagnostic, Limit, Limits};

use crate::failure::Refusal;
use crate::gll::RecursiveAutomaton;
use crate::glr::{Glr, Variant, table_for_general};
use crate::grammar::{Conflicts, Grammar};
use crate::ll::LlTable;
use crate::lr::{Actions, Class, LrTable, Ties};
use crate::pda::{Pda, PdaParser};

/// The tables of one [`Engine`] for one grammar. Any number of threads can parse with it.
///
/// ```
/// use hrg_cfg::{Failure, Grammar, Parser, Split};
///
/// let limits = Default::default();
/// let grammar = Grammar::from_ebnf(r#"Sum ::= n ( "+" n )* ;"#)?;
/// let parser = Parser::fastest(&grammar, &limits)?;
/// let tokens = grammar.tokens("n+n", Split::Chars, &limits)?;
/// assert_eq!(parser.parse(&tokens, &limits)?.show(&grammar).to_string(), r#"(Sum n "+" n)"#);
///
/// let tokens = grammar.tokens("n++", Split::Chars, &limits)?;
/// let Err(Failure::Rejected(error)) = parser.recognise(&tokens, &limits) else { panic!() };
/// assert_eq!((error.at, grammar.spelling(error.expected[0])), (2, "n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Parser<'g> {
    grammar: &'g Grammar,
    engine: Engine,
    options: Options,
    tables: Tables<'g>,
    /// The GLR parsers with and without precedence, built when first needed.
    glr: [OnceLock<Glr>; 2],
}

#[derive(Debug)]
enum Tables<'g> {
    Ll(LlTable<'g>),
    Lr(Actions),
    Pda(Box<PdaParser>),
    Glr,
    Gll(RecursiveAutomaton<'g>),
    Recogniser(Variant, Actions),
}

impl<'g> Parser<'g> {
    /// Builds an engine's tables.
    pub fn new(grammar: &'g Grammar, engine: Engine, limits: &Limits) -> Result<Self, Refusal> {
        Self::with_options(grammar, engine, Options::default(), limits)
    }

    /// Builds those of a variant.
    pub fn with_options(
        grammar: &'g Grammar,
        engine: Engine,
        options: Options,
        limits: &Limits,
    ) -> Result<Self, Refusal> {
        let budget = &mut Budget::new(limits);
        let refuse =
            |conflicts| if conflicts == 0 { Ok(()) } else { Err(Refusal::Conflicts(conflicts)) };
        let tables = match engine {
            Engine::Ll1 => {
                let table = LlTable::new(grammar, limits)?;
                refuse(table.conflict_count())?;
                Tables::Ll(table)
            }
            Engine::Lr(class) => {
                let table = LrTable::new(grammar, class, limits)?;
                refuse(table.conflict_count())?;
                if grammar.analysis.can_loop {
                    return Err(Refusal::MayLoop);
                }
                Tables::Lr(table.actions)
            }
            Engine::Pda => {
                let parser = PdaParser::new(Pda::from_grammar(grammar), limits);
                let refusal =
                    |error: Diagnostic| error.limit.map_or(Refusal::TooLong, Refusal::Limit);
                Tables::Pda(Box::new(parser.map_err(refusal)?))
            }
            Engine::Glr => Tables::Glr,
            Engine::Gll if options.factorised => {
                Tables::Gll(RecursiveAutomaton::factorised(grammar))
            }
            Engine::Gll => Tables::Gll(RecursiveAutomaton::minimised(grammar)),
            Engine::Tomita | Engine::Farshi => {
                let variant =
                    if engine == Engine::Tomita { Variant::Tomita } else { Variant::Farshi };
                let table = table_for_general(grammar, options.table, Ties::Broken, budget)?;
                Tables::Recogniser(variant, table.actions)
            }
        };
        let parser = Self::of(grammar, engine, options, tables);
        if engine == Engine::Glr {
            parser.glr(Ties::Broken, budget)?;
        }
        Ok(parser)
    }

    /// The fastest parser that is exact for the grammar.
    ///
    /// That is LALR or LR(1) if it has no conflicts, and GLR if it has few. With many, or where no
    /// table fits the limits, it is GLL, unless there are choices of Yacc to heed.
    pub fn fastest(grammar: &'g Grammar, limits: &Limits) -> Result<Self, Refusal> {
        let build = |engine| Self::new(grammar, engine, limits);
        let lalr = match LrTable::new(grammar, Class::Lalr, limits) {
            Ok(table) => table,
            Err(limit) if grammar.has_precedence() => return Err(limit.into()),
            Err(_) => return build(Engine::Gll),
        };
        if lalr.conflict_count() == 0 && !grammar.analysis.can_loop {
            let (engine, tables) = (Engine::Lr(Class::Lalr), Tables::Lr(lalr.actions));
            return Ok(Self::of(grammar, engine, Options::default(), tables));
        }
        // Splitting states can only remove conflicts between reductions.
        if lalr.shift_reduce() == 0
            && let Ok(parser) = build(Engine::Lr(Class::Lr1))
        {
            return Ok(parser);
        }
        // Where stacks fork all the time, GLR repeats in each state what GLL does once.
        let forks_often = 4 * lalr.conflicting_states() > lalr.states();
        let needs_table = grammar.has_precedence() || grammar.conflicts != Conflicts::Open;
        build(if forks_often && !needs_table { Engine::Gll } else { Engine::Glr })
    }

    fn of(grammar: &'g Grammar, engine: Engine, options: Options, tables: Tables<'g>) -> Self {
        Self { grammar, engine, options, tables, glr: Default::default() }
    }

    /// Its engine.
    pub fn engine(&self) -> Engine {
        self.engine
    }

    /// Whether it finds every parse. Only Tomita's algorithm may not.
    pub fn is_complete(&self) -> bool {
        !matches!(self.tables, Tables::Recogniser(variant, _) if variant.blind_spot(self.grammar).is_some())
    }

    /// How many states its automaton has; `None` for LL(1), which has none.
    pub fn states(&self) -> Option<usize> {
        match &self.tables {
            Tables::Ll(_) => None,
            Tables::Lr(actions) | Tables::Recogniser(_, actions) => Some(actions.states()),
            Tables::Pda(parser) => Some(parser.pda().states()),
            Tables::Glr => self.glr[Ties::Broken as usize].get().map(|glr| glr.actions.states()),
            Tables::Gll(automaton) => Some(automaton.states()),
        }
    }

    fn glr(&self, ties: Ties, budget: &mut Budget) -> Result<&Glr, Limit> {
        let ties = if self.grammar.has_precedence() { ties } else { Ties::Broken };
        let cell = &self.glr[ties as usize];
        if let Some(glr) = cell.get() {
            return Ok(glr);
        }
        let class = match self.engine {
            Engine::Lr(class) => Some(class),
            _ => self.options.table,
        };
        let glr = Glr::new(self.grammar, class, ties, !self.options.unresolved, budget)?;
        Ok(cell.get_or_init(|| glr))
    }
}
