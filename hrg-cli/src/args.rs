//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use hrg_core::{Limit, Limits};

use crate::strings;

const EXAMPLES: &str = "\
Examples:
  hrg parse drawn-flowcharts chart.mmd --svg chart.svg   is this flowchart structured?
  hrg parse bare-trees org.dot                           is this diagram a tree?
  hrg check my.ron --html my.html                        does my grammar have conflicts?
  hrg generate trees --edges 20 | hrg parse trees -      make a member and parse it

Exit codes: 0 accepted or no conflicts, 1 rejected or conflicts, 2 bad input, 3 undecided.";

const GRAMMAR: &str = "A .ron, .ebnf or .y file, or the name of a shipped grammar";

/// Checks hyperedge replacement grammars, and parses graphs, diagrams and strings by them
#[derive(Debug, Parser)]
#[command(name = "hrg", version, after_help = EXAMPLES, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub limits: LimitArgs,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Build a grammar's automaton and explain its conflicts
    #[command(
        after_help = "Examples:\n  hrg check series-parallel\n  hrg check my.ron --states --html my.html"
    )]
    Check(CheckArgs),
    /// Decide whether each input is in a grammar's language, and show its derivation or its fault
    #[command(
        after_help = "Examples:\n  hrg parse drawn-flowcharts chart.mmd --svg chart.svg\n  hrg parse trees *.graph --json\n  echo 'root(1) e(1, 2)' | hrg parse trees - --trace"
    )]
    Parse(ParseArgs),
    /// Tell for each method of parsing whether it takes a grammar, and time it on the inputs
    #[command(after_help = "Example:\n  echo 'a b b a' | hrg compare palindromes.ebnf -")]
    Compare(CompareArgs),
    /// Print the graph that an input is read as, or a string grammar in another form
    #[command(
        after_help = "Example:\n  hrg convert chart.drawio --to graph --grammar drawn-flowcharts"
    )]
    Convert(ConvertArgs),
    /// Print a random member of a graph grammar's language
    #[command(after_help = "Example:\n  hrg generate flowcharts --edges 100 --seed 7")]
    Generate(GenerateArgs),
    /// List the shipped grammars, or print one
    #[command(after_help = "Example:\n  hrg grammars trees > my.ron")]
    Grammars {
        /// The grammar to print
        name: Option<String>,
    },
    /// Print a script that completes hrg's arguments in a shell
    #[command(after_help = "Example:\n  source <(hrg completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Debug, Args)]
pub struct CheckArgs {
    #[arg(help = GRAMMAR)]
    pub grammar: PathBuf,
    /// Print the report as JSON
    #[arg(long)]
    pub json: bool,
    /// Use these nodes of the start rule as start nodes; '' for none
    #[arg(long, value_name = "x,y")]
    pub start_nodes: Option<String>,
    /// Print every state, with its items and triggers
    #[arg(long)]
    pub states: bool,
    /// Also write the report as one self-contained page, with pictures
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    #[command(flatten)]
    pub strings: strings::CheckOptions,
}

#[derive(Debug, Args)]
pub struct ParseArgs {
    #[arg(help = GRAMMAR)]
    pub grammar: PathBuf,
    /// Graphs, diagrams or texts; - is standard input
    #[arg(required = true, value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// Print one line of JSON for each input
    #[arg(long)]
    pub json: bool,
    /// Print no result; the exit code tells
    #[arg(long, short, conflicts_with = "json")]
    pub quiet: bool,
    /// auto; for graphs psr, general, naive, assisted; for strings psr, ll1, lr0, slr, lalr, lr1, pda, glr, gll, tomita, farshi
    #[arg(long, value_name = "NAME", default_value = "auto")]
    pub engine: String,
    /// Print each move of the parser
    #[arg(long)]
    pub trace: bool,
    /// Draw the input with its derivation or its fault
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// Of a file with several diagrams, the one with this name or number
    #[arg(long)]
    pub page: Option<String>,
    #[command(flatten)]
    pub strings: strings::ParseOptions,
}

#[derive(Debug, Args)]
pub struct CompareArgs {
    #[arg(help = GRAMMAR)]
    pub grammar: PathBuf,
    /// Graphs, diagrams or texts; - is standard input
    #[arg(value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// Print the table as JSON
    #[arg(long)]
    pub json: bool,
    /// Read each character of a text as a token
    #[arg(long)]
    pub chars: bool,
}

#[derive(Debug, Args)]
pub struct ConvertArgs {
    /// A graph, a diagram, a text or a string grammar; - is standard input
    pub input: PathBuf,
    /// The format to print
    #[arg(long)]
    pub to: Target,
    /// Read a diagram, or a text, as this grammar does
    #[arg(long)]
    pub grammar: Option<PathBuf>,
    /// Read each character of a text as a token
    #[arg(long, requires = "grammar")]
    pub chars: bool,
    /// Of a file with several diagrams, the one with this name or number
    #[arg(long)]
    pub page: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Target {
    Graph,
    Dot,
    Json,
    /// A string grammar as the HR grammar of its chain graphs
    #[value(alias = "hr")]
    Ron,
    /// A string grammar or a pushdown automaton as plain rules
    Ebnf,
    /// Either of them as an automaton that accepts by empty stack
    Pda,
    /// The same, accepting by final state
    PdaFinal,
}

#[derive(Debug, Args)]
pub struct GenerateArgs {
    /// A .ron file, or the name of a shipped graph grammar
    pub grammar: PathBuf,
    /// About how many edges
    #[arg(long, value_name = "N")]
    pub edges: usize,
    /// The same seed gives the same graph
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
}

const MIB: usize = 1 << 20;

#[derive(Debug, Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitArgs {
    /// The time for one input
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds, default_value = "30")]
    timeout: Duration,
    /// The memory for one parse's charts, stacks and forests
    #[arg(long, global = true, value_name = "MIB", default_value_t = Limits::default().memory / MIB)]
    max_memory: usize,
    /// The size of a file, also once it is decompressed
    #[arg(long, global = true, value_name = "MIB", default_value_t = Limits::default().size / MIB)]
    max_size: usize,
    /// The edges of a graph, or the tokens of a text
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().edges)]
    max_edges: usize,
    /// How deeply a file may be nested
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().depth)]
    max_depth: usize,
    /// The states of an automaton
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().states)]
    max_states: usize,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    seconds
        .map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        .ok_or("expected a number of seconds, such as 0.5".to_owned())
}

impl LimitArgs {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.time = Some(self.timeout);
        limits.memory = self.max_memory.saturating_mul(MIB);
        limits.size = self.max_size.saturating_mul(MIB);
        // Ids are 32 bits wide.
        limits.edges = self.max_edges.min(1 << 29);
        limits.depth = self.max_depth;
        limits.states = self.max_states;
        limits
    }
}

/// A limit that was reached, with the flag that raises it.
pub fn explain(limit: Limit) -> String {
    advice(limit).map_or_else(|| limit.to_string(), |advice| format!("{limit}; {advice}"))
}

/// Which flag raises a limit.
pub fn advice(limit: Limit) -> Option<String> {
    let flag = match limit {
        Limit::Time(_) => "--timeout",
        Limit::Memory(_) => "--max-memory",
        Limit::Size(_) => "--max-size",
        Limit::Edges(_) => "--max-edges",
        Limit::Depth(_) => "--max-depth",
        Limit::States(_) => "--max-states",
        _ => return None,
    };
    Some(format!("raise it with {flag}"))
}
