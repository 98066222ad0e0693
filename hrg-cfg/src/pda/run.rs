//! Finding an accepting run.
//!
//! A search through configurations need not end, since empty moves can push for ever. The runs are
//! the trees of the automaton's grammar, so the GLR parser finds one, and always ends.

use hrg_core::{Budget, Diagnostic, Limits};

use super::triples::Triples;
use super::{MoveId, Pda};
use crate::failure::Failure;
use crate::glr::Glr;
use crate::grammar::Grammar;
use crate::ids::ProductionId;
use crate::lr::{Class, Ties};
use crate::tokens::Tokens;
use crate::trace::{Configuration, show_stack};
use crate::tree::{Order, Tree};

/// Runs a [`Pda`]. It ends on every automaton and input.
///
/// ```
/// use hrg_cfg::{Grammar, Pda, PdaParser, Split};
///
/// let limits = Default::default();
/// let pda = Pda::from_grammar(&Grammar::from_ebnf("S ::= S a | ;")?);
/// let parser = PdaParser::new(pda, &limits)?;
/// let tokens = parser.grammar().tokens("a", Split::Words, &limits)?;
/// let stacks: Vec<_> = parser.run(&tokens, &limits)?.map(|c| c.stack).collect();
/// assert_eq!(stacks, ["q: S", "q: a S", "q: a", "q: ε"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct PdaParser {
    pda: Pda,
    grammar: Grammar,
    /// For each rule of the grammar, the move that it starts with.
    moves: Vec<Option<MoveId>>,
    glr: Glr,
}

impl PdaParser {
    /// Prepares an automaton.
    pub fn new(pda: Pda, limits: &Limits) -> Result<Self, Diagnostic> {
        let Triples { grammar, moves, .. } = pda.triples(limits)?;
        let glr =
            Glr::new(&grammar, Some(Class::Lalr), Ties::Kept, true, &mut Budget::new(limits))?;
        Ok(Self { pda, grammar, moves, glr })
    }

    /// The automaton.
    pub fn pda(&self) -> &Pda {
        &self.pda
    }

    /// The grammar whose tokens it reads, and whose trees are its accepting runs.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Decides whether some run accepts.
    pub fn recognise(&self, tokens: &Tokens, limits: &Limits) -> Result<(), Failure> {
        self.glr.recognise(&self.grammar, tokens, &mut Budget::new(limits))
    }

    /// The configurations of an accepting run. Each stack is shown after the state.
    pub fn run(
        &self,
        tokens: &Tokens,
        limits: &Limits,
    ) -> Result<impl Iterator<Item = Configuration> + use<'_>, Failure> {
        let pda = &self.pda;
        let mut moves = self.moves(tokens, &mut Budget::new(limits))?.into_iter();
        let (mut state, mut stack, mut next) = (Some(pda.start), vec![pda.bottom], 0);
        Ok(std::iter::from_fn(move || {
            let name = |symbol: &super::Stacked| pda.stack_symbols[symbol.index()].clone();
            let shown =
                format!("{}: {}", pda.states[state.take()?.index()], show_stack(&stack, name));
            let read = next;
            let action = moves.next().map_or("accept".to_owned(), |id| {
                let step = &pda.moves[id.index()];
                stack.pop();
                stack.extend(step.push.iter().rev());
                (state, next) = (Some(step.to), read + usize::from(step.read.is_some()));
                let reading = step.read.map(|token| format!("read {}, ", pda.spelling(token)));
                let pushed: Vec<_> = step.push.iter().map(name).collect();
                let pushing = (!pushed.is_empty()).then(|| format!(", push {}", pushed.join(" ")));
                format!(
                    "{}pop {}{}",
                    reading.unwrap_or_default(),
                    name(&step.pop),
                    pushing.unwrap_or_default()
                )
            });
            Some(Configuration { stack: shown, read, action })
        }))
    }

    /// The tree in `source`, the grammar that the automaton was made from.
    pub(crate) fn tree(
        &self,
        source: &Grammar,
        tokens: &Tokens,
        budget: &mut Budget,
    ) -> Result<Tree, Failure> {
        let expansions = self.moves(tokens, budget)?.into_iter();
        let expansions = expansions.filter(|id| self.pda.moves[id.index()].read.is_none());
        let leftmost = expansions.map(|id| ProductionId::new(id.index() + 1));
        Ok(Tree::derive(source, Order::Leftmost, leftmost, budget)?)
    }

    fn moves(&self, tokens: &Tokens, budget: &mut Budget) -> Result<Vec<MoveId>, Failure> {
        let tree = self.glr.tree(&self.grammar, tokens, budget)?;
        let moves = tree.nodes().filter_map(|node| self.moves[node.rule(&self.grammar)?.index()]);
        // The others only empty the stack after a final state.
        Ok(moves.filter(|id| id.index() < self.pda.moves.len()).collect())
    }
}
