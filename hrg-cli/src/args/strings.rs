//! The options that only string grammars have.

use clap::{Args, ValueEnum};
use hrg::strings::Class;
use hrg::{Engine, Options, Problem};

#[derive(Debug, Default, PartialEq, Eq, Args)]
#[command(next_help_heading = "String grammars")]
pub struct ParseOptions {
    /// Read each character as a token
    #[arg(long)]
    pub chars: bool,
    /// List up to N trees, the smallest first
    #[arg(long, value_name = "N")]
    pub trees: Option<usize>,
    /// List the pairs of a graph's nodes that a path of valid labels joins
    #[arg(long, conflicts_with_all = ["count", "trees", "chars", "svg"])]
    pub pairs: bool,
    /// The LR table under glr, tomita and farshi
    #[arg(long, value_name = "CLASS")]
    pub table: Option<TableClass>,
    /// Have --stats measure glr on the resolved table, which it otherwise parses with
    #[arg(long, requires = "stats")]
    pub resolved: bool,
    /// Run gll on factorised automata in place of minimised ones
    #[arg(long)]
    pub factorised: bool,
}

#[derive(Debug, Default, PartialEq, Eq, Args)]
#[command(next_help_heading = "String grammars")]
pub struct CheckOptions {
    /// The class whose conflicts, states and table are shown [default: lalr]
    #[arg(long)]
    pub class: Option<AnyClass>,
    /// Print the table
    #[arg(long)]
    pub table: bool,
    /// Print the numbered rules, and FIRST and FOLLOW of each nonterminal
    #[arg(long)]
    pub sets: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum TableClass {
    Lr0,
    Slr,
    Lalr,
    Lr1,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum AnyClass {
    Ll1,
    Lr0,
    Slr,
    Lalr,
    Lr1,
    Psr,
}

impl From<TableClass> for Class {
    fn from(class: TableClass) -> Self {
        match class {
            TableClass::Lr0 => Self::Lr0,
            TableClass::Slr => Self::Slr,
            TableClass::Lalr => Self::Lalr,
            TableClass::Lr1 => Self::Lr1,
        }
    }
}

impl AnyClass {
    pub fn name(self) -> String {
        self.engine().to_string()
    }

    pub fn engine(self) -> Engine {
        match self {
            Self::Ll1 => Engine::Ll1,
            Self::Lr0 => Engine::Lr0,
            Self::Slr => Engine::Slr,
            Self::Lalr => Engine::Lalr,
            Self::Lr1 => Engine::Lr1,
            Self::Psr => Engine::Psr,
        }
    }
}

impl ParseOptions {
    pub fn set(&self, options: &mut Options) {
        let strings = &mut options.strings;
        (strings.chars, strings.trees, strings.pairs) = (self.chars, self.trees, self.pairs);
        strings.resolved = self.resolved;
        (strings.table, strings.factorised) = (self.table.map(Class::from), self.factorised);
    }

    /// Fails if any is set, for a graph grammar.
    pub fn refuse(&self) -> Result<(), Problem> {
        refuse_unless(*self == Self::default(), "parse")
    }
}

impl CheckOptions {
    /// Fails if any is set, for a graph grammar.
    pub fn refuse(&self) -> Result<(), Problem> {
        refuse_unless(*self == Self::default(), "check")
    }
}

fn refuse_unless(is_unset: bool, command: &str) -> Result<(), Problem> {
    let problem = Problem::new("this is a graph grammar, and an option is one for string grammars");
    let help = format!(
        "`hrg {command} --help` lists them; a shipped string grammar may need its extension, as in `arithmetic.ebnf`"
    );
    if is_unset { Ok(()) } else { Err(problem.help(help)) }
}
