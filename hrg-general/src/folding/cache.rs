//! Keeps automata from one parse to the next. That saves their proofs, and changes no answer.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use hrg_core::{Grammar, Graph, SymbolId, Unbuilt};

use super::automaton::Automaton;
use super::marked;
use crate::walk::Walk;

/// So many automata are kept, each for another set of terminals.
const MOST_AUTOMATA: usize = 16;
/// An automaton that has done this much work is too large to keep.
const MOST_WORK: usize = 90_000_000;

/// Whether an automaton is for the [marked](marked) grammar, and its terminals.
type Key = (bool, Vec<SymbolId>);
/// The last used comes last.
type Automata = Vec<(Key, Automaton)>;

/// What folding has found out about one grammar, which must be the same in every call.
#[derive(Debug, Default)]
pub struct FoldCache {
    /// Those that no [`Lease`] has.
    idle: Arc<Mutex<Automata>>,
    marked: OnceLock<Option<Result<Grammar, Unbuilt>>>,
}

/// A graph, ready to be folded.
pub struct FoldInput<'a> {
    cache: &'a FoldCache,
    /// The marked grammar, if there is a marked graph.
    pub(super) grammar: &'a Grammar,
    pub(super) graph: &'a Graph,
    pub(super) marked: Option<Graph>,
    pub(super) walk: Walk,
}

/// The automata that a parse, or a series of parses, has taken from a [`FoldCache`].
///
/// Under one lease each proof costs its work once, on first use, whether it is made then or was made
/// for someone else. So what happens under a lease depends on nothing outside it.
#[derive(Debug, Default)]
pub struct Lease {
    held: Automata,
    idle: Option<Arc<Mutex<Automata>>>,
    ceiling: Option<usize>,
}

impl FoldCache {
    /// Puts the edges in order, in linear time.
    pub fn input<'a>(
        &'a self,
        grammar: &'a Grammar,
        graph: &'a Graph,
    ) -> Result<FoldInput<'a>, Unbuilt> {
        let input = FoldInput { cache: self, grammar, graph, marked: None, walk: Walk::new(graph) };
        if input.walk.has_bare_node
            && marked::has_bare_node(graph)
            && let Some(built) = self.marked.get_or_init(|| marked::grammar(grammar))
        {
            let (marked, grammar) =
                (marked::graph(grammar, graph), built.as_ref().map_err(|why| *why)?);
            return Ok(FoldInput {
                grammar,
                walk: Walk::new(&marked),
                marked: Some(marked),
                ..input
            });
        }
        Ok(input)
    }
}

impl Lease {
    /// Has it take a new automaton, whose proofs all together get just this much work, and keep that
    /// from the cache. Otherwise one proof may take a hundred times the turn that it begins in.
    pub fn hurry(&mut self, work: usize) {
        self.ceiling = Some(work);
    }

    /// `None` if the rules are not of a kind that folds.
    pub(super) fn automaton(
        &mut self,
        input: &FoldInput<'_>,
        terminals: Vec<SymbolId>,
    ) -> Option<&mut Automaton> {
        let key = (input.marked.is_some(), terminals);
        let take =
            |all: &mut Automata| all.extract_if(.., |kept| kept.0 == key).next().map(|it| it.1);
        self.held.retain(|(_, automaton)| automaton.work() < MOST_WORK);
        let automaton = take(&mut self.held).or_else(|| {
            if let Some(work) = self.ceiling {
                return Automaton::with_ceiling(input.grammar, &key.1, work);
            }
            let idle = self.idle.insert(input.cache.idle.clone());
            let kept = take(&mut idle.lock().unwrap_or_else(PoisonError::into_inner));
            let mut automaton = kept.or_else(|| Automaton::new(input.grammar, &key.1))?;
            automaton.open_account();
            Some(automaton)
        })?;
        self.held.drain(..self.held.len().saturating_sub(MOST_AUTOMATA - 1));
        Some(&mut self.held.push_mut((key, automaton)).1)
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        let Some(idle) = &self.idle else { return };
        let mut idle = idle.lock().unwrap_or_else(PoisonError::into_inner);
        idle.extend(self.held.drain(..).filter(|(_, it)| it.work_ever_done() < MOST_WORK));
        let excess = idle.len().saturating_sub(MOST_AUTOMATA);
        idle.drain(..excess);
    }
}
