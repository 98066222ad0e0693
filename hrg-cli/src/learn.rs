//! `hrg learn`, `hrg train` and `hrg generate`

use std::io::Write;
use std::path::Path;

use hrg::Progress;
use hrg::learning::{Learner, Lexicon, Trainer, Typing};
use hrg::text::counted;
use hrg::{Input, Limits, Parser, Problem, parallel};
use itertools::Itertools;

use crate::args::learning::{CorpusArgs, LearnArgs, TrainArgs};
use crate::args::{GenerateArgs, advised};
use crate::console::{say, warn};
use crate::files;
use crate::progress::with_bar;
use crate::status::Status;

pub fn learn(args: &LearnArgs, limits: &Limits, out: &mut dyn Write) -> Result<Status, Problem> {
    let model = args.grammar.as_deref().map(|path| files::grammar(path, limits)).transpose()?;
    let mut learner = model.map_or_else(Learner::new, Learner::reading_as);
    learner.lexicon = if args.unlexicalised { Lexicon::Apart } else { Lexicon::Inline };
    learner.typing = if args.typed { Typing::Tentacles } else { Typing::Arity };
    let Some((corpus, status)) = read(&args.corpus, learner.reader(), limits)? else {
        return Ok(Status::Undecided);
    };
    let limits = &watched(limits);
    let learned =
        with_bar(limits.progress.as_ref(), "learning", || learner.learn(&corpus, limits))?;
    warn(&learned.remarks);
    let rules = counted(learned.grammar.rules().len(), "rule");
    say(&format!("learned {rules} from {}\n", counted(corpus.len(), "graph")));
    out.write_all(learned.grammar.to_ron().as_bytes())?;
    Ok(status)
}

pub fn train(args: &TrainArgs, limits: &Limits, out: &mut dyn Write) -> Result<Status, Problem> {
    let parser = files::grammar(&args.grammar, limits)?;
    let Some((corpus, status)) = read(&args.corpus, &parser, limits)? else {
        return Ok(Status::Undecided);
    };
    let limits = &watched(limits);
    let progress = limits.progress.as_ref();
    let mut trainer = with_bar(progress, "parsing", || Trainer::new(&parser, &corpus, limits))?;
    warn(trainer.remarks());
    say(&format!("training on {} of {}\n", trainer.members(), counted(corpus.len(), "graph")));
    for round in 0..=args.rounds {
        if round > 0 {
            with_bar(progress, "training", || trainer.round())?;
        }
        say(&format!("round {round}: log likelihood {:.6}\n", trainer.log_likelihood()));
    }
    out.write_all(trainer.text()?.as_bytes())?;
    Ok(status)
}

pub fn generate(
    args: &GenerateArgs,
    limits: &Limits,
    out: &mut dyn Write,
) -> Result<Status, Problem> {
    let parser = files::grammar(&args.grammar, limits)?;
    let graph = match args.edges {
        Some(edges) if !args.weighted => parser.grammar()?.generate(edges, args.seed, limits)?,
        edges => parser.grammar()?.generate_weighted(edges, args.seed, limits)?,
    };
    write!(out, "{graph}")?;
    Ok(Status::Success)
}

fn watched(limits: &Limits) -> Limits {
    let mut limits = limits.clone();
    limits.progress = Some(Progress::default());
    limits
}

/// The graphs that can be read. Each of the others is reported, and tells in the status.
/// `None` if a limit has kept all from being read.
fn read(
    args: &CorpusArgs,
    parser: &Parser,
    limits: &Limits,
) -> Result<Option<(Vec<Input>, Status)>, Problem> {
    parser.grammar()?;
    let (options, watched) = (args.pages.options(limits), watched(limits));
    let (mut pages, mut done) = (Vec::new(), 0);
    let is_typed = args.files.iter().any(|path| path == Path::new("-"));
    with_bar(watched.progress.as_ref().filter(|_| !is_typed), "reading", || {
        parallel::in_order(
            &args.files,
            &(),
            |(), path| parser.read_pages(path, &options),
            |read| {
                done += 1;
                watched.report(done, args.files.len());
                pages.extend(read);
                Ok::<(), Problem>(())
            },
        )
    })?;
    let (corpus, errors): (Vec<Input>, Vec<Problem>) = pages.into_iter().partition_result();
    warn(&Vec::from_iter(corpus.iter().flat_map(Input::remarks)));
    let status = errors.iter().map(|error| Status::from(error.verdict())).max();
    warn(&Vec::from_iter(errors.into_iter().map(advised)));
    let is_hindered = corpus.is_empty() && status == Some(Status::Undecided);
    Ok((!is_hindered).then(|| (corpus, status.unwrap_or(Status::Success))))
}
