//! The command line.

pub mod learning;
mod limits;
pub mod strings;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use hrg::{Engine, Limits, Options};
pub use limits::{LimitArgs, advice, advised};

const EXAMPLES: &str = "\
Examples:
  hrg lint                                               do the diagrams in this folder make sense?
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
    /// Check each diagram under some paths, with the grammar for its kind or as hrg.toml says
    #[command(
        after_help = "Examples:\n  hrg lint\n  hrg lint docs --sarif=hrg.sarif --deny-warnings"
    )]
    Lint(LintArgs),
    /// Compare each example's outline or faults with the file INPUT.expected
    #[command(
        after_help = "Examples:\n  hrg test my.ron examples --update\n  hrg test my.ron examples"
    )]
    Test(TestArgs),
    /// Serve an editor with diagnostics on grammars and diagrams, on standard input and output
    Lsp {
        /// Some editors pass this, and it changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Keep a graph, and answer each edit: one line of JSON in, one out
    #[command(after_help = r#"Example:
  echo '{"remove": "e(1, 3) 3", "add": "e(2, 5)"}' | hrg live trees tree.graph"#)]
    Live(LiveArgs),
    /// Tell for each method of parsing whether it takes a grammar, and time it on the inputs
    #[command(after_help = "Example:\n  echo 'a b b a' | hrg compare palindromes.ebnf -")]
    Compare(CompareArgs),
    /// Print the graph that an input is read as, a grammar in another form, or the types of its trees
    #[command(
        after_help = "Example:\n  hrg convert chart.drawio --to graph --grammar drawn-flowcharts"
    )]
    Convert(ConvertArgs),
    /// Print a random member of a graph grammar's language
    #[command(
        after_help = "Examples:\n  hrg generate flowcharts --edges 100 --seed 7\n  hrg generate learned.ron --weighted"
    )]
    Generate(GenerateArgs),
    /// Print a weighted grammar of which every graph given is a member
    #[command(after_help = "Example:\n  hrg learn corpus.amr > learned.ron")]
    Learn(learning::LearnArgs),
    /// Print a grammar with its weights fitted to a corpus
    #[command(after_help = "Example:\n  hrg train learned.ron corpus.amr --rounds 5 > trained.ron")]
    Train(learning::TrainArgs),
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
    /// Print every conflict in full, however long that is and even if it is expected
    #[arg(long)]
    pub all: bool,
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
    /// Graphs, diagrams or texts, or folders to look for diagrams in; - is standard input
    #[arg(required = true, value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    #[command(flatten)]
    pub formats: FormatArgs,
    /// Show the tree, also of a rejected input; in JSON, with the graph and in place of the derivation
    #[arg(long, conflicts_with = "quiet")]
    pub tree: bool,
    /// Print no result; the exit code tells
    #[arg(long, short, conflicts_with = "json")]
    pub quiet: bool,
    /// auto; for graphs psr, general, naive, assisted; for strings psr, ll1, lr0, slr, lalr, lr1, pda, glr, gll, tomita, farshi
    #[arg(long, value_name = "NAME", default_value = "auto")]
    pub engine: Engine,
    /// Print each move of the parser
    #[arg(long)]
    pub trace: bool,
    /// Replay a graph's derivation, whatever the engine
    #[arg(long)]
    pub verify: bool,
    /// Print the route that a graph took, or the size of a string engine's stack graph
    #[arg(long)]
    pub stats: bool,
    /// Draw the input with its tree or its fault; `-` prints the picture in the place of the answer
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    #[command(flatten)]
    pub pages: PageArgs,
    #[command(flatten)]
    pub forest: learning::ForestArgs,
    #[command(flatten)]
    pub strings: strings::ParseOptions,
}

#[derive(Debug, Args)]
pub struct LintArgs {
    /// Files, or folders to look for diagrams in
    #[arg(default_value = ".", value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub formats: FormatArgs,
    /// Exit with 1 for a warning too
    #[arg(long)]
    pub deny_warnings: bool,
}

#[derive(Debug, Args)]
pub struct TestArgs {
    #[arg(help = GRAMMAR)]
    pub grammar: PathBuf,
    /// Inputs, or folders of them
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Write each expected file that is missing or differs
    #[arg(long)]
    pub update: bool,
}

#[derive(Debug, Args)]
pub struct FormatArgs {
    /// Print one line of JSON for each input
    #[arg(long)]
    pub json: bool,
    /// Print the faults and warnings as SARIF 2.1.0, or also write them to a file
    #[arg(long, value_name = "FILE", require_equals = true)]
    pub sarif: Option<Option<PathBuf>>,
}

#[derive(Debug, Args)]
pub struct PageArgs {
    /// Of a file with several diagrams, the one with this name or number, or `all`
    #[arg(long)]
    pub page: Option<String>,
    /// Take each top-level cluster of a DOT file for a page
    #[arg(long)]
    pub clusters: bool,
}

#[derive(Debug, Args)]
pub struct LiveArgs {
    /// A .ron file, or the name of a shipped graph grammar
    pub grammar: PathBuf,
    /// The graph or diagram to start from [default: the empty graph]
    pub input: Option<PathBuf>,
    #[command(flatten)]
    pub pages: PageArgs,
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
    /// A graph, a diagram, a text or a grammar; - is standard input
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
    #[command(flatten)]
    pub pages: PageArgs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Target {
    Graph,
    Dot,
    Json,
    Penman,
    /// A string grammar as the HR grammar of its chain graphs
    #[value(alias = "hr")]
    Ron,
    /// A string grammar or a pushdown automaton as plain rules
    Ebnf,
    /// Either of them as an automaton that accepts by empty stack
    Pda,
    /// The same, accepting by final state
    PdaFinal,
    /// The types of a graph grammar's trees, as JSON has them
    Typescript,
    /// Typed views of a graph grammar's trees, for the crate hrg
    Rust,
}

#[derive(Debug, Args)]
pub struct GenerateArgs {
    /// A .ron file, or the name of a shipped graph grammar
    pub grammar: PathBuf,
    /// About how many edges
    #[arg(long, value_name = "N", required_unless_present = "weighted")]
    pub edges: Option<usize>,
    /// Draw each rule by its weight, as for a learned grammar
    #[arg(long)]
    pub weighted: bool,
    /// The same seed gives the same graph
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
}

impl PageArgs {
    /// The options for reading these pages.
    pub fn options(&self, limits: &Limits) -> Options {
        let mut options = options(limits);
        (options.page, options.clusters) = (self.page.clone(), self.clusters);
        options
    }
}

impl ParseArgs {
    pub fn options(&self, limits: &Limits) -> Options {
        let mut options = self.pages.options(limits);
        options.engine = self.engine;
        options.verdict_only = self.quiet && self.formats.sarif.is_none();
        options.picture = self.svg.is_some();
        options.tree = self.tree;
        options.trace = self.trace;
        (options.verify, options.stats) = (self.verify, self.stats);
        options.limits.progress = (self.inputs.len() == 1).then(Default::default);
        self.forest.set(&mut options);
        self.strings.set(&mut options);
        options
    }
}

/// What every command starts from.
pub fn options(limits: &Limits) -> Options {
    let mut options = Options::default();
    options.limits = limits.clone();
    options.advice = Some(advice);
    options
}
