//! `hrg lint`

use std::io::Write;
use std::path::Path;

use crate::config::{self, Choice, Configs};
use hrg::{Limits, Parser, Problem};
use itertools::Itertools;

use crate::args::{self, LintArgs};
use crate::files;
use crate::parse::folder::{Target, is_diagram, is_graph, is_json, walk};
use crate::parse::{Job, Output};
use crate::status::Status;

/// The grammars for flowcharts, state diagrams and processes.
const DEFAULTS: [&str; 3] = ["flow", "state-machines", "bpmn"];

pub fn default_parsers() -> Result<Vec<Parser>, Problem> {
    DEFAULTS.into_iter().map(Parser::shipped).collect()
}

pub fn lint(args: &LintArgs, limits: &Limits, out: &mut dyn Write) -> Result<Status, Problem> {
    let mut configs = Configs::new(limits, files::grammar);
    let mut targets = Vec::new();
    // A mistake in the configuration is told even if no diagram is there yet.
    for folder in args.paths.iter().filter(|path| path.is_dir()) {
        configs.choose(&folder.join(config::NAME))?;
    }
    for target in
        args.paths.iter().flat_map(|path| found(path)).unique_by(|it| it.path().to_owned())
    {
        let Target::Found(path, _) = target else {
            targets.push(target);
            continue;
        };
        // A diagram of another kind than the chosen grammar's is still checked.
        let chosen = match configs.choose(&path)? {
            Choice::Skip => continue,
            Choice::Unnamed if is_json(&path) && !args.paths.contains(&path) => continue,
            Choice::Unnamed | Choice::ByKind if !is_diagram(&path) && path.exists() => continue,
            Choice::Unnamed | Choice::ByKind => None,
            Choice::Grammar(at) => Some(DEFAULTS.len() + at),
        };
        targets.push(Target::Found(path, chosen.into_iter().chain(0..DEFAULTS.len()).collect()));
    }
    let defaults = default_parsers()?;
    let parsers = defaults.iter().chain(configs.parsers()).collect_vec();
    let sessions = parsers.iter().map(|it| it.session(args::options(limits))).try_collect()?;
    let output = Output {
        formats: &args.formats,
        quiet: false,
        svg: None,
        is_survey: true,
        shows_trees: false,
    };
    let job = Job { output, parsers: &parsers, also_read: &configs.files() };
    let tally = job.run(&targets, sessions, out)?;
    let is_denied = args.deny_warnings && tally.warnings > 0;
    Ok(tally.status().max(if is_denied { Status::Failure } else { Status::Success }))
}

/// A hook names every file that has changed, so one that is of no known format is passed over.
fn found(path: &Path) -> Vec<Target> {
    let is_input = |path: &Path| is_diagram(path) || is_graph(path) || !path.exists();
    match path.is_dir() {
        true => walk(path),
        false => Vec::from_iter(is_input(path).then(|| Target::Found(path.to_owned(), Vec::new()))),
    }
}
