//! `hrg parse`

pub mod folder;
mod job;
pub mod sarif;
mod sink;
mod timed;

use std::io::Write;
use std::path::{Path, PathBuf};

use folder::Target;
use hrg::{Limits, Problem};
pub use job::{Job, Output};

use crate::args::ParseArgs;
use crate::config::{Choice, Configs};
use crate::files;
use crate::status::Status;
use crate::watchdog::watched;

pub fn parse(args: &ParseArgs, limits: &Limits, out: &mut dyn Write) -> Result<Status, Problem> {
    let parser = files::grammar(&args.grammar, limits)?;
    if parser.strings().is_none() {
        args.strings.refuse()?;
    }
    let is_walked = |path: &Path| parser.strings().is_none() && path.is_dir();
    let has_folder = args.inputs.iter().any(|path| is_walked(path));
    if args.svg.is_some() && (has_folder || args.inputs.len() > 1) {
        return Err(Problem::new("--svg draws one input, and there are several"));
    }
    if args.inputs.iter().filter(|input| input.as_os_str() == "-").count() > 1 {
        return Err(Problem::new("standard input can be read only once"));
    }
    let targets = |path: &PathBuf| match is_walked(path) {
        true => folder::walk(path),
        false => vec![Target::Named(path.clone())],
    };
    let targets = without_unnamed_json(args.inputs.iter().flat_map(targets), limits)?;
    let mut options = args.options(limits);
    options.early_tree = !(has_folder || args.formats.json || args.formats.sarif == Some(None));
    let session = || parser.session(options);
    let is_quick = parser.strings().is_none();
    let session =
        if is_quick { session() } else { watched("analysing the grammar", limits, session) }?;
    let output = Output {
        formats: &args.formats,
        quiet: args.quiet,
        svg: args.svg.as_deref(),
        is_survey: has_folder,
        shows_trees: args.tree,
    };
    let job = Job { output, parsers: &[&parser], also_read: &[&args.grammar] };
    Ok(job.run(&targets, vec![session], out)?.status())
}

fn without_unnamed_json(
    targets: impl Iterator<Item = Target>,
    limits: &Limits,
) -> Result<Vec<Target>, Problem> {
    let (mut configs, mut kept) = (Configs::new(limits, files::grammar), Vec::new());
    for target in targets {
        let is_in_doubt = matches!(&target, Target::Found(path, _) if folder::is_json(path));
        if !is_in_doubt || !matches!(configs.choose(target.path())?, Choice::Unnamed | Choice::Skip)
        {
            kept.push(target);
        }
    }
    Ok(kept)
}
