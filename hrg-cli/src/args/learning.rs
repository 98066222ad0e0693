//! The arguments about weights and learning.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use hrg::Options;

use super::PageArgs;

#[derive(Debug, Args)]
#[command(next_help_heading = "All derivations")]
pub struct ForestArgs {
    /// Count the derivations; of a string, also say where it is ambiguous
    #[arg(long)]
    pub count: bool,
    /// Give the logarithm of the sum of the weights of a graph's derivations
    #[arg(long)]
    pub inside: bool,
    /// Give the K heaviest derivations of a graph
    #[arg(long, value_name = "K")]
    pub best: Option<NonZeroUsize>,
}

#[derive(Debug, Args)]
pub struct CorpusArgs {
    /// Graphs or diagrams; - is standard input
    #[arg(required = true, value_name = "CORPUS")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub pages: PageArgs,
}

#[derive(Debug, Args)]
pub struct LearnArgs {
    #[command(flatten)]
    pub corpus: CorpusArgs,
    /// Keep concepts, which are the edges with one node, in rules of their own
    #[arg(long, alias = "unlexicalized")]
    pub unlexicalised: bool,
    /// Tell nonterminals apart by the edges at their nodes, so that each node of a member is like one of the corpus
    #[arg(long)]
    pub typed: bool,
    /// Read diagrams as this grammar does, whatever its rules
    #[arg(long)]
    pub grammar: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub struct TrainArgs {
    /// A .ron file, or the name of a shipped graph grammar
    pub grammar: PathBuf,
    #[command(flatten)]
    pub corpus: CorpusArgs,
    /// How often to improve the weights
    #[arg(long, value_name = "N", default_value_t = 10)]
    pub rounds: usize,
}

impl ForestArgs {
    pub fn set(&self, options: &mut Options) {
        (options.count, options.inside) = (self.count, self.inside);
        options.best = self.best.map(NonZeroUsize::get);
    }
}
