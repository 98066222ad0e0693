//! What `hrg.toml` says of an open file.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use hrg::{Limits, Parser, Problem};

use crate::config::{self, Choice, Configs};
use crate::parse::folder::is_json;

/// How a file is checked. It is kept, since a parser learns as it goes.
#[derive(Default)]
pub struct Setup {
    pub is_skipped: bool,
    pub chosen: Option<Parser>,
    /// Each file that has a say in it, or would have if it were there, and when that last changed.
    stamps: Vec<(PathBuf, Option<SystemTime>)>,
}

fn changed_at(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|it| it.modified()).ok()
}

impl Setup {
    fn of(file: &Path, limits: &Limits) -> Result<Self, Problem> {
        let mut configs = Configs::new(limits, |path, limits| Parser::load_with(path, limits));
        let choice = configs.choose(file)?;
        let above = file.ancestors().skip(1).map(|folder| folder.join(config::NAME));
        let read =
            configs.files().into_iter().chain(configs.parsers().flat_map(Parser::base_files));
        let files = above.chain(read.map(Path::to_owned));
        let stamps = files.map(|file| (file.clone(), changed_at(&file))).collect();
        let chosen =
            if let Choice::Grammar(at) = choice { configs.into_parsers().nth(at) } else { None };
        let is_unnamed = matches!(choice, Choice::Unnamed) && is_json(file);
        Ok(Self { is_skipped: is_unnamed || matches!(choice, Choice::Skip), chosen, stamps })
    }

    /// The one that is `kept`, unless a file has changed since.
    pub fn current(
        path: Option<&Path>,
        kept: &mut Option<Arc<Self>>,
        limits: &Limits,
    ) -> Result<Arc<Self>, Problem> {
        let Some(path) = path else { return Ok(Arc::default()) };
        let is_fresh = |it: &Arc<Self>| it.stamps.iter().all(|(file, at)| changed_at(file) == *at);
        let setup = kept
            .take()
            .filter(is_fresh)
            .map_or_else(|| Self::of(path, limits).map(Arc::new), Ok)?;
        Ok(kept.insert(setup).clone())
    }
}
