//! The usual moves of an automaton, in tables that are laid out as an LR parser's are.
//!
//! In most states all look-ups are for a binary edge between one parameter, the *anchor*, and an
//! unread node. Its tentacle then plays the part of the next token. A move takes as long as the
//! chain of loads that leads to the next one, so each cell has all that its move needs.

use hrg_core::SymbolId;
use itertools::Itertools;

use super::cursor::follows_cursor;
use super::stack::{FEW, Gather, Hop};
use super::tables::{Goto, Lookup, Move, MoveId, Reduction, Row, Tables};
use crate::generator::{Param, Seen, Source, StateId};

/// Larger tables would not stay in the cache.
const MOST_CELLS: usize = 1 << 16;
/// So many reductions are skipped in a row. They may go round in a circle.
const MOST_SKIPPED: usize = 8;
/// The rank of the move that is made if no edge announces one.
pub(super) const DEFAULT: u8 = u8::MAX;

/// A state tries its moves by their `rank`.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(super) enum Cell {
    /// `leads` tells that the anchor is the edge's first node.
    Shift {
        rank: u8,
        leads: bool,
        is_free: bool,
        hop: Hop,
    },
    Reduce {
        rank: u8,
        length: u8,
        attached: [u8; FEW],
        lhs: SymbolId,
        id: MoveId,
    },
    /// The move is not of the usual kind.
    Other,
}

#[derive(Clone, Debug)]
pub(super) struct FastTables {
    /// For each state a column for each tentacle, and then one for no edge.
    cells: Vec<Cell>,
    /// For each state a column for each symbol.
    gotos: Vec<Option<Hop>>,
    /// The logarithm of the length of a row of either.
    shift: u32,
    pub no_edge: usize,
    pub anchors: Vec<Option<Param>>,
    /// Whether the [cursor](follows_cursor) stands in for the parameters, which then have no sources.
    pub has_cursor: bool,
}

impl FastTables {
    /// `None` if the tables would be too large. `sizes` are the numbers of start rules and symbols.
    ///
    /// Hasty tables serve for a verdict alone. They use the cursor if they can, and skip each
    /// reduction of one literal that nothing can prevent.
    pub fn new(tables: &Tables, sizes: [usize; 2], is_hasty: bool) -> Option<Self> {
        let (no_edge, symbols) = (tables.is_indexed.len(), sizes[1]);
        u8::try_from(tables.width).ok()?;
        let shift = symbols.max(no_edge + 1).next_power_of_two().ilog2();
        let size = tables.rows.len().checked_mul(1 << shift).filter(|&size| size <= MOST_CELLS)?;
        let anchors = tables.rows.iter().map(|row| anchor(tables, row)).collect_vec();
        let is_usual = |(row, anchor): (&Row, &Option<_>)| row.is_blind() || anchor.is_some();
        let has_cursor = is_hasty
            && tables.rows.iter().zip(&anchors).all(is_usual)
            && follows_cursor(tables, &anchors, sizes);
        let maker = Maker { tables, anchors: &anchors, is_hasty, has_cursor };
        let (mut cells, mut gotos) = (vec![Cell::Other; size], vec![None; size]);
        for state in StateId::first(tables.rows.len()) {
            let row = &mut cells[state.index() << shift..][..=no_edge];
            if maker.fill(state, row).is_none() {
                row.fill(Cell::Other);
            }
            for (symbol, hop) in SymbolId::first(symbols).zip(&mut gotos[state.index() << shift..])
            {
                if let [only] = tables.gotos(state, symbol) {
                    *hop = maker.hop(state, only);
                }
            }
        }
        Some(Self { cells, gotos, shift, no_edge, anchors, has_cursor })
    }

    #[inline(always)]
    pub fn cell(&self, state: StateId, column: usize) -> &Cell {
        &self.cells[(state.index() << self.shift) + column]
    }

    #[inline(always)]
    pub fn goto(&self, state: StateId, symbol: SymbolId) -> Option<&Hop> {
        self.gotos[(state.index() << self.shift) + symbol.index()].as_ref()
    }
}

impl Cell {
    #[inline(always)]
    pub fn rank(&self) -> u8 {
        match *self {
            Self::Shift { rank, .. } | Self::Reduce { rank, .. } => rank,
            Self::Other => DEFAULT,
        }
    }
}

/// The parameter from which all of a state's look-ups lead to an unread node.
fn anchor(tables: &Tables, row: &Row) -> Option<Param> {
    let ([anchor], true) = (&row.anchors[..], row.unanchored.is_empty()) else { return None };
    let is_usual = |lookup: &Lookup| lookup.other == Some(Seen::Unread);
    tables.lookups[anchor.lookups.clone()].iter().all(is_usual).then_some(anchor.param)
}

struct Maker<'a> {
    tables: &'a Tables,
    anchors: &'a [Option<Param>],
    is_hasty: bool,
    has_cursor: bool,
}

impl Maker<'_> {
    /// `None` unless each move that an edge announces is of the usual kind.
    fn fill(&self, state: StateId, cells: &mut [Cell]) -> Option<()> {
        let (tables, row) = (self.tables, &self.tables.rows[state.index()]);
        (row.is_blind() || self.anchors[state.index()].is_some()).then_some(())?;
        (row.moves.len() < DEFAULT.into()).then_some(())?;
        let default = row.default.and_then(|id| self.cell(state, id, None));
        cells.fill(default.unwrap_or(Cell::Other));
        let lookups = row.anchors.iter().flat_map(|it| &tables.lookups[it.lookups.clone()]);
        for lookup in lookups.rev() {
            cells[lookup.tentacle?.index()] = self.cell(state, lookup.announces, Some(lookup))?;
        }
        Some(())
    }

    fn cell(&self, state: StateId, id: MoveId, lookup: Option<&Lookup>) -> Option<Cell> {
        let first = self.tables.rows[state.index()].moves.start;
        let rank = lookup.map_or(DEFAULT, |_| (id.index() - first) as u8);
        Some(match &self.tables.moves[id.index()] {
            Move::Shift(shift) => {
                let (hop, leads) = (self.hop(state, &shift.goto)?, lookup?.leads);
                Cell::Shift { rank, leads, is_free: shift.is_free, hop }
            }
            Move::Reduce(reduction) => {
                let (length, attached) = (reduction.length.try_into().ok()?, attached(reduction)?);
                Cell::Reduce { rank, length, attached, lhs: reduction.lhs, id }
            }
        })
    }

    fn hop(&self, from: StateId, goto: &Goto) -> Option<Hop> {
        let (mut target, mut sources) = (goto.target, self.sources(&goto.sources, None)?);
        for _ in (0..MOST_SKIPPED).filter(|_| self.is_hasty) {
            let Some(further) = self.skip(from, target, sources) else { break };
            (target, sources) = further;
        }
        let anchor = self.anchors[target.index()];
        let source = anchor.and_then(|param| sources.get(param.index())).copied();
        Some(Hop { target, sources, anchor: source.unwrap_or(0), looks: anchor.is_some() })
    }

    /// Where the parser goes from `from`, if all that it can do in `target` is to pop that state.
    fn skip(
        &self,
        from: StateId,
        target: StateId,
        sources: [u8; FEW],
    ) -> Option<(StateId, [u8; FEW])> {
        let row = &self.tables.rows[target.index()];
        let only = row.default.filter(|_| row.moves.len() == 1 && row.at_end == row.default)?;
        let Move::Reduce(reduction @ Reduction { length: 1, .. }) =
            &self.tables.moves[only.index()]
        else {
            return None;
        };
        let [goto] = self.tables.gotos(from, reduction.lhs) else { return None };
        let source = |param: u8| sources.get(usize::from(param)).copied().unwrap_or(0);
        Some((goto.target, self.sources(&goto.sources, Some(attached(reduction)?.map(source)))?))
    }

    /// `literal` has the sources of the literal's nodes, unless they stand after the top frame.
    fn sources(&self, gather: &Gather<Source>, literal: Option<[u8; FEW]>) -> Option<[u8; FEW]> {
        if self.has_cursor {
            return Some([0; FEW]);
        }
        let source = |source: &Source| match (*source, literal) {
            (Source::Param(param), _) => Some(param.index() as u8),
            (Source::Position(at), Some(literal)) => literal.get(usize::from(at)).copied(),
            (Source::Position(at), None) => (self.tables.width + usize::from(at)).try_into().ok(),
        };
        gather.few()?.iter().map(source).collect::<Option<Vec<_>>>()?.try_into().ok()
    }
}

/// The parameters that hold the left-hand side's nodes, if the reduction is of the usual kind.
fn attached(reduction: &Reduction) -> Option<[u8; FEW]> {
    let is_usual = !reduction.is_root && reduction.unread.is_empty();
    Some(reduction.attached.few().filter(|_| is_usual)?.map(|param| param.index() as u8))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Automata;

    #[test]
    fn a_rank_counts_from_the_first_move_of_its_own_state() {
        let parser = Automata::of_ron(hrg_grammars::Shipped::find("arithmetic").unwrap().text);
        let psr = &parser.predictive(&hrg_core::Budget::unlimited()).unwrap().unwrap().psr;
        let fast = psr.fast(1).unwrap();
        let mut ranked = 0;
        for (state, row) in StateId::first(psr.tables.rows.len()).zip(&psr.tables.rows) {
            let ranks = (0..fast.no_edge).map(|column| fast.cell(state, column).rank());
            for rank in ranks.filter(|&rank| rank != DEFAULT) {
                assert!(usize::from(rank) < row.moves.len(), "{state:?}");
                ranked += 1;
            }
        }
        assert!(ranked > 10, "{ranked}");
    }
}
