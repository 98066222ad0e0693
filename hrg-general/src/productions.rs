//! A grammar's rules and the lemmas that follow from them, prepared for joins.

use std::cmp::Reverse;

use hrg_core::{Grammar, NodeId, SymbolId, id};

use super::form::{Edge, Form};

id! {
    /// A rule, under the number that it has in the grammar, or a lemma.
    pub(super) ProductionId(u32)
}

#[derive(Clone, Debug)]
pub(super) struct Production {
    pub lhs: SymbolId,
    pub rhs: Form,
    /// For each literal, an order of all literals that starts with it and stays connected.
    pub joins: Vec<Vec<u8>>,
}

#[derive(Clone, Debug)]
pub(super) struct Productions {
    all: Vec<Production>,
    /// For each symbol, the productions and positions at which it stands.
    uses: Vec<Vec<(ProductionId, usize)>>,
    /// Each terminal with its arity.
    pub terminals: Vec<(SymbolId, usize)>,
    is_terminal: Vec<bool>,
    lines: Vec<Option<SymbolId>>,
    pub start: SymbolId,
    /// A symbol that the grammar does not use.
    pub spare: SymbolId,
    /// The productions before the lemmas.
    pub rule_count: usize,
}

impl Productions {
    /// With `lines`, each binary terminal `e` gets a twin for undirected edges. The rules then have,
    /// in the place of `e(x, y)`, a nonterminal that derives it or its twin in either direction.
    pub fn new(grammar: &Grammar, lines: bool) -> Self {
        let count = grammar.symbols().len();
        let mut productions = Self {
            all: Vec::new(),
            uses: vec![Vec::new(); count + 1],
            terminals: grammar
                .terminals()
                .map(|symbol| (symbol, grammar[symbol].arity()))
                .collect(),
            is_terminal: grammar.symbols().map(|s| grammar.is_terminal(s)).chain([false]).collect(),
            lines: vec![None; count],
            start: grammar.start(),
            spare: SymbolId::new(count),
            rule_count: 0,
        };
        let mut wrappers = vec![None; count];
        for terminal in grammar.terminals().filter(|&symbol| lines && grammar[symbol].arity() == 2)
        {
            productions.lines[terminal.index()] = Some(productions.add_symbol(true));
            wrappers[terminal.index()] = Some(productions.add_symbol(false));
        }
        for rule in grammar.rules().map(|rule| &grammar[rule]) {
            let mut rhs = Form::of_rule(rule);
            for edge in rhs.edges.iter_mut().filter(|edge| edge.nodes.first() != edge.nodes.last())
            {
                edge.symbol = wrappers[edge.symbol.index()].unwrap_or(edge.symbol);
            }
            productions.push(rule.lhs().symbol, rhs);
        }
        for terminal in grammar.terminals() {
            let Some((wrapper, line)) = wrappers[terminal.index()].zip(productions.line(terminal))
            else {
                continue;
            };
            for (symbol, nodes) in [(terminal, [0, 1]), (line, [0, 1]), (line, [1, 0])] {
                let edge = Edge { symbol, nodes: nodes.into_iter().map(NodeId::new).collect() };
                productions.push(wrapper, Form { edges: vec![edge], ..Form::empty(2) });
            }
        }
        productions.rule_count = productions.all.len();
        productions
    }

    fn add_symbol(&mut self, is_terminal: bool) -> SymbolId {
        let symbol = SymbolId::new(self.uses.len());
        self.uses.push(Vec::new());
        self.is_terminal.push(is_terminal);
        self.terminals.extend(is_terminal.then_some((symbol, 2)));
        symbol
    }

    /// The twin of a terminal for undirected edges.
    pub fn line(&self, terminal: SymbolId) -> Option<SymbolId> {
        self.lines[terminal.index()]
    }

    /// Whether a symbol is a terminal of the grammar, or stands for one.
    #[inline]
    pub fn stands_for_edge(&self, symbol: SymbolId) -> bool {
        self.is_terminal(symbol) || symbol > self.spare
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = ProductionId> + Clone + use<> {
        ProductionId::first(self.all.len())
    }

    pub fn rules(&self) -> impl ExactSizeIterator<Item = ProductionId> + Clone + use<> {
        ProductionId::first(self.rule_count)
    }

    pub fn symbol_count(&self) -> usize {
        self.uses.len()
    }

    #[inline]
    pub fn is_terminal(&self, symbol: SymbolId) -> bool {
        self.is_terminal[symbol.index()]
    }

    pub fn uses(&self, symbol: SymbolId) -> &[(ProductionId, usize)] {
        &self.uses[symbol.index()]
    }

    pub fn push(&mut self, lhs: SymbolId, rhs: Form) -> ProductionId {
        let id = ProductionId::new(self.all.len());
        for (position, edge) in rhs.edges.iter().enumerate() {
            self.uses[edge.symbol.index()].push((id, position));
        }
        let joins = (0..rhs.edges.len()).map(|first| self.join_order(&rhs, first)).collect();
        self.all.push(Production { lhs, rhs, joins });
        id
    }

    /// Removes the last production.
    pub fn pop(&mut self) {
        for edge in self.all.pop().into_iter().flat_map(|production| production.rhs.edges) {
            self.uses[edge.symbol.index()].pop();
        }
    }

    fn join_order(&self, rhs: &Form, first: usize) -> Vec<u8> {
        let mut is_bound = vec![false; rhs.node_count];
        let mut left: Vec<usize> = (0..rhs.edges.len()).collect();
        let (mut order, mut next) = (Vec::new(), Some(first));
        while let Some(at) = next {
            order.push(at as u8);
            left.retain(|&other| other != at);
            rhs.edges[at].nodes.iter().for_each(|node| is_bound[node.index()] = true);
            next = left.iter().copied().min_by_key(|&at| {
                let edge = &rhs.edges[at];
                let bound =
                    edge.nodes.iter().filter(|node: &&NodeId| is_bound[node.index()]).count();
                (bound == 0, !self.is_terminal(edge.symbol), Reverse(bound))
            });
        }
        order
    }
}

impl std::ops::Index<ProductionId> for Productions {
    type Output = Production;

    #[inline]
    fn index(&self, id: ProductionId) -> &Production {
        &self.all[id.index()]
    }
}
