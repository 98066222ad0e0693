//! A bottom-up chart, after Chiang and others, *Parsing Graphs with Hyperedge Replacement
//! Grammars* (2013), with terminals matched first as by Ye and Sun (2020).
//!
//! A *span* is a nonterminal, its nodes, and its *cover*: the tentacles that it has at those nodes,
//! and the marks inside it. An *item* is a rule that is matched in part. Two entries are joined if
//! their covers are disjoint, and a node is made once all its tentacles are covered.
//!
//! Nothing checks that the insides of two entries are disjoint, and nothing has to. What the start
//! symbol derives maps onto the input, one to one around each node, so it has each connected part
//! of the input some whole number of times. Each part has a mark, and the goal has each mark once.
//!
//! Unlike the paper, this needs no connected graphs, and a node that a span does not touch stays
//! free. An empty rule then has one span, and not one for each tuple of nodes.

mod agenda;
mod cover;
mod draft;
mod fit;
mod index;
mod islands;
mod outside;
mod plan;
mod rules;
mod table;
mod tokens;
mod waits;

use hashbrown::HashMap;
use hrg_core::{Budget, EdgeId, Grammar, Graph, Limit, NodeId, RuleId, RuleNode, SymbolId};
use smallvec::{SmallVec, smallvec};

use agenda::Agenda;
use draft::Draft;
use fit::Fits;
use index::Index;
use outside::Outside;
pub(super) use plan::Move;
pub(super) use rules::Rules;
pub(super) use table::{EntryId, FREE, Head, Table};
use table::{Key, Origin};
use tokens::Tokens;

/// Which derivations are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    First,
    All,
    /// One for each span that turns up within the budget, whether or not a member could have it.
    Pieces,
}

/// A chart, to which nothing more is added.
pub(super) struct Filled<'a> {
    grammar: &'a Grammar,
    rules: &'a Rules,
    pub table: Table,
    /// The edge of each of the first entries.
    pub edges: Vec<EdgeId>,
    /// The span in which the start symbol derives the graph.
    pub goal: Option<EntryId>,
}

impl Filled<'_> {
    /// The move at which an item stands.
    pub fn next_move(&self, rule: RuleId, dot: u16) -> Move {
        self.rules.plan(self.grammar, rule)[usize::from(dot)]
    }
}

/// Fills the chart, unless it is plain from the start that the graph is no member.
pub(super) fn fill<'a>(
    grammar: &'a Grammar,
    rules: &'a Rules,
    graph: &Graph,
    wanted: Wanted,
    budget: &mut Budget,
) -> Result<Option<Filled<'a>>, Limit> {
    let terminals = rules.terminals_of(grammar, graph);
    let terminal = |edge: EdgeId| terminals[graph.label(edge).index()];
    let Some(symbols) = graph.edges().map(terminal).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let usable = rules.usable(grammar, &terminals, wanted == Wanted::Pieces);
    let mut filler = Filler {
        grammar,
        rules,
        graph,
        wanted,
        tokens: Tokens::new((grammar, rules, &usable), graph, |edge| symbols[edge.index()]),
        fits: Fits::new(&rules.needs, graph, &symbols),
        outside: Outside::new(grammar, &rules.tentacles, &usable),
        table: Table::default(),
        agenda: Agenda::default(),
        spans: HashMap::new(),
        items: HashMap::new(),
        indexed: 0,
        draft: Draft::default(),
        goal: None,
    };
    let edges = filler.enter_edges(&symbols, budget)?;
    usable.iter().for_each(|&rule| filler.start(rule));
    match filler.run(budget) {
        Err(Limit::Work | Limit::Memory(_)) if wanted == Wanted::Pieces => {}
        ended => ended?,
    }
    let Filler { table, goal, .. } = filler;
    Ok(Some(Filled { grammar, rules, table, edges, goal }))
}

struct Filler<'a> {
    grammar: &'a Grammar,
    rules: &'a Rules,
    graph: &'a Graph,
    wanted: Wanted,
    tokens: Tokens,
    fits: Fits<'a>,
    outside: Outside<'a>,
    table: Table,
    agenda: Agenda,
    /// The spans that have left the agenda, and the items, by the symbol that they wait for.
    spans: HashMap<SymbolId, Index>,
    items: HashMap<SymbolId, Index>,
    /// The bytes in those.
    indexed: usize,
    draft: Draft,
    goal: Option<EntryId>,
}

impl Filler<'_> {
    /// Enters a span for each way of each edge, and returns their edges.
    fn enter_edges(
        &mut self,
        symbols: &[SymbolId],
        budget: &mut Budget,
    ) -> Result<Vec<EdgeId>, Limit> {
        let mut edges = Vec::new();
        for (edge, &symbol) in self.graph.edges().zip(symbols) {
            self.tokens.cover_edge(edge, &mut self.draft.cover);
            for nodes in self.graph.ways(edge) {
                let key = Key { nodes, ..self.draft.key(Head::Span(symbol)) };
                let (span, _) = self.table.intern(key, 1);
                self.spans.entry(symbol).or_default().insert(span, nodes);
                self.indexed += Index::cost(nodes.len());
                edges.push(edge);
            }
            self.account(1, budget)?;
        }
        Ok(edges)
    }

    fn start(&mut self, rule: RuleId) {
        if !self.fits.admit(rule) {
            return;
        }
        let nodes: &SmallVec<[_; 8]> = &smallvec![FREE; self.grammar[rule].nodes().len()];
        let key = Key { head: Head::Item(rule, 0), nodes, cover: &[], waits: &[] };
        self.agenda.push(self.table.intern(key, 0).0);
    }

    fn run(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        let mut partners = Vec::new();
        while let Some(entry) = self.agenda.pop(&self.table, &self.tokens) {
            partners.clear();
            let head = self.table.head(entry);
            let work = match head {
                Head::Span(symbol) => self.meet_items(entry, symbol, &mut partners),
                Head::Item(rule, dot) => self.meet_parts(entry, rule, dot, &mut partners),
                Head::Choice => 0,
            };
            for &partner in &partners {
                let is_span = matches!(head, Head::Span(_));
                self.join(if is_span { [partner, entry] } else { [entry, partner] });
                budget.spend(1 + self.draft.cover.len() + self.draft.waits.len())?;
            }
            if self.wanted == Wanted::First && self.goal.is_some() {
                break;
            }
            self.account(1 + work, budget)?;
        }
        Ok(())
    }

    fn account(&self, work: usize, budget: &mut Budget) -> Result<(), Limit> {
        let memory = self.table.memory() + self.agenda.memory() + self.indexed;
        if self.table.is_full() {
            return Err(Limit::Memory(memory));
        }
        budget.hold(memory)?;
        budget.spend(work)
    }

    /// Files a span, and finds the items that wait for it. Returns the work.
    fn meet_items(&mut self, span: EntryId, symbol: SymbolId, found: &mut Vec<EntryId>) -> usize {
        let nodes = self.table.nodes(span);
        self.spans.entry(symbol).or_default().insert(span, nodes);
        self.indexed += Index::cost(nodes.len());
        let find =
            |items: &mut Index| items.find((span, nodes), (&self.table, &self.tokens), found);
        self.items.get_mut(&symbol).map_or(0, find)
    }

    /// Files an item, and finds what its next move can take. Returns the work.
    fn meet_parts(
        &mut self,
        item: EntryId,
        rule: RuleId,
        dot: u16,
        found: &mut Vec<EntryId>,
    ) -> usize {
        let next = self.rules.plan(self.grammar, rule)[usize::from(dot)];
        let rule = &self.grammar[rule];
        let mut choose = |nodes: &[NodeId]| {
            let key = Key { head: Head::Choice, nodes, cover: &[], waits: &[] };
            found.push(self.table.intern(key, 0).0);
        };
        match next {
            Move::Match(position) => {
                let literal = &rule.rhs()[usize::from(position)];
                let image = self.table.nodes(item);
                let nodes: SmallVec<[NodeId; 8]> =
                    literal.nodes.iter().map(|own| image[own.index()]).collect();
                if !self.grammar.is_terminal(literal.symbol) {
                    self.items.entry(literal.symbol).or_default().insert(item, &nodes);
                    self.indexed += Index::cost(nodes.len());
                }
                if let Some(spans) = self.spans.get_mut(&literal.symbol) {
                    return spans.find((item, &nodes), (&self.table, &self.tokens), found);
                }
            }
            Move::Bind(own) if rule.inner_nodes().any(|inner| inner == own) => {
                self.tokens.bare.iter().for_each(|&node| choose(&[node]));
            }
            Move::Bind(_) => self.graph.nodes().for_each(|node| choose(&[node])),
            Move::Make(_) | Move::Finish => choose(&[]),
        }
        0
    }

    /// Joins an item with a part, and goes on to the next move that has a choice.
    #[inline]
    fn join(&mut self, origin @ [item, part]: Origin) {
        let edges = self.table.edges(item) + self.table.edges(part);
        let item = self.table.key(item);
        let Head::Item(id, dot) = item.head else { return };
        let (rule, plan) = (&self.grammar[id], self.rules.plan(self.grammar, id));
        let mut dot = usize::from(dot);
        let at: &[RuleNode] = match &plan[dot] {
            Move::Match(position) => &rule.rhs()[usize::from(*position)].nodes,
            Move::Bind(own) => std::slice::from_ref(own),
            Move::Make(_) | Move::Finish => &[],
        };
        let (draft, part) = (&mut self.draft, self.table.key(part));
        let fits = |(&own, &node)| node == FREE || self.fits.allows(id, own, node);
        if edges as usize > self.graph.edge_count()
            || !at.iter().zip(part.nodes).all(fits)
            || !draft.join(item, part, at)
        {
            return;
        }
        let head = loop {
            dot += 1;
            match plan.get(dot) {
                Some(&Move::Bind(own)) if draft.nodes[own.index()] != FREE => {}
                Some(Move::Bind(_) | Move::Match(_)) => break Head::Item(id, dot as u16),
                Some(&Move::Make(own)) => {
                    if !draft.make(own, &self.tokens) {
                        return;
                    }
                }
                Some(Move::Finish) | None => {
                    draft.finish(rule, &self.tokens);
                    break Head::Span(rule.lhs().symbol);
                }
            }
        };
        if draft.settle() {
            self.enter(head, edges, origin);
        }
    }

    #[inline]
    fn enter(&mut self, head: Head, edges: u32, origin: Origin) {
        if let (Head::Span(symbol), Wanted::First | Wanted::All) = (head, self.wanted) {
            let fits = |(position, &node): (usize, &NodeId)| {
                let allowed = self.outside.at((symbol, position));
                node == FREE || self.tokens.leaves_only(node, &self.draft.cover, allowed)
            };
            if !self.draft.nodes.iter().enumerate().all(fits) {
                return;
            }
        }
        let (entry, is_new) = self.table.intern(self.draft.key(head), edges);
        if is_new || self.wanted == Wanted::All {
            self.table.add_origin(entry, origin);
        }
        if !is_new {
            return;
        }
        match (head, self.wanted) {
            (Head::Span(_), Wanted::First | Wanted::Pieces) => {
                self.agenda.push_by_size(entry, &self.table, self.graph)
            }
            _ => self.agenda.push(entry),
        }
        let whole = Some(self.tokens.whole).filter(|marks| !marks.is_empty());
        if head == Head::Span(self.grammar.start()) && self.draft.cover == whole.as_slice() {
            self.goal = Some(entry);
        }
    }
}
