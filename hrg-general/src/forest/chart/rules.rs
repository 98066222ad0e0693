//! What is worked out once from a grammar: which rules an input can use, and how to match them.

use std::sync::OnceLock;

use hashbrown::{HashMap, HashSet};
use hrg_core::{Grammar, Graph, RuleId, SymbolId};

use super::fit::Needs;
use super::outside::Numbering;
use super::plan::{Move, plan};

#[derive(Debug)]
pub(in crate::forest) struct Rules {
    terminals: HashMap<String, Vec<SymbolId>>,
    /// How many literals have each symbol.
    uses: Vec<usize>,
    /// Each rule, under its rarest terminal if it has one.
    anchored: HashMap<Option<SymbolId>, Vec<RuleId>>,
    /// The tentacles that can come to lie on a context node.
    borrowing: HashSet<(SymbolId, usize)>,
    plans: Vec<OnceLock<Vec<Move>>>,
    pub(super) needs: Needs,
    pub(super) tentacles: Numbering,
}

impl Rules {
    pub fn new(grammar: &Grammar) -> Self {
        let mut terminals: HashMap<_, Vec<_>> = HashMap::new();
        for terminal in grammar.terminals() {
            terminals.entry_ref(grammar[terminal].name()).or_default().push(terminal);
        }
        let mut uses = vec![0; grammar.symbols().len()];
        for literal in grammar.rules().flat_map(|rule| grammar[rule].rhs()) {
            uses[literal.symbol.index()] += 1;
        }
        let mut anchored: HashMap<_, Vec<_>> = HashMap::new();
        for rule in grammar.rules() {
            let own = symbols(grammar, rule).filter(|&symbol| grammar.is_terminal(symbol));
            anchored.entry(own.min_by_key(|symbol| uses[symbol.index()])).or_default().push(rule);
        }
        let plans = grammar.rules().map(|_| OnceLock::new()).collect();
        Self {
            terminals,
            uses,
            anchored,
            borrowing: borrowing(grammar),
            plans,
            needs: Needs::new(grammar),
            tentacles: Numbering::new(grammar),
        }
    }

    /// The terminal for each label of the graph.
    pub(super) fn terminals_of(&self, grammar: &Grammar, graph: &Graph) -> Vec<Option<SymbolId>> {
        let terminal = |label| {
            let mut named = self.terminals.get(graph.label_name(label))?.iter().copied();
            named.find(|&terminal| grammar[terminal].arity() == graph.label_arity(label))
        };
        graph.labels().map(terminal).collect()
    }

    pub(super) fn can_borrow(&self, terminal: SymbolId, position: usize) -> bool {
        !self.borrowing.is_empty() && self.borrowing.contains(&(terminal, position))
    }

    #[inline]
    pub(super) fn plan(&self, grammar: &Grammar, rule: RuleId) -> &[Move] {
        self.plans[rule.index()].get_or_init(|| plan(&grammar[rule], grammar, &self.uses))
    }

    /// The rules that take part in some derivation with no terminals but these, in order. It
    /// begins with the start symbol, or if `from_any` with any nonterminal.
    pub(super) fn usable(
        &self,
        grammar: &Grammar,
        terminals: &[Option<SymbolId>],
        from_any: bool,
    ) -> Vec<RuleId> {
        let mut ends: HashSet<SymbolId> = terminals.iter().flatten().copied().collect();
        let anchors = ends.iter().map(|&terminal| Some(terminal)).chain([None]);
        let mut ready: Vec<RuleId> =
            anchors.filter_map(|anchor| self.anchored.get(&anchor)).flatten().copied().collect();
        // A rule waits for one symbol at a time to be shown to have a derivation that ends.
        let mut waiting: HashMap<SymbolId, Vec<RuleId>> = HashMap::new();
        let mut ending: HashMap<SymbolId, Vec<RuleId>> = HashMap::new();
        while let Some(rule) = ready.pop() {
            match symbols(grammar, rule).find(|symbol| !ends.contains(symbol)) {
                Some(symbol) if grammar.is_terminal(symbol) => {}
                Some(symbol) => waiting.entry(symbol).or_default().push(rule),
                None => {
                    let lhs = grammar[rule].lhs().symbol;
                    ending.entry(lhs).or_default().push(rule);
                    ends.insert(lhs);
                    ready.extend(waiting.remove(&lhs).unwrap_or_default());
                }
            }
        }
        let (mut usable, mut reached) = (Vec::new(), vec![grammar.start()]);
        reached.extend(grammar.symbols().filter(|_| from_any));
        while let Some(symbol) = reached.pop() {
            for rule in ending.remove(&symbol).unwrap_or_default() {
                usable.push(rule);
                reached.extend(symbols(grammar, rule));
            }
        }
        usable.sort_unstable();
        usable
    }
}

fn symbols(grammar: &Grammar, rule: RuleId) -> impl Iterator<Item = SymbolId> {
    grammar[rule].rhs().iter().map(|literal| literal.symbol)
}

/// Follows each context node down through the nonterminals that it is handed to.
fn borrowing(grammar: &Grammar) -> HashSet<(SymbolId, usize)> {
    let mut found = HashSet::new();
    let context = |rule: RuleId| grammar[rule].context_nodes().map(move |node| (rule, node));
    let mut pending: Vec<_> = grammar.rules().flat_map(context).collect();
    while let Some((rule, node)) = pending.pop() {
        for literal in grammar[rule].rhs() {
            for position in (0..literal.nodes.len()).filter(|&at| literal.nodes[at] == node) {
                if found.insert((literal.symbol, position)) {
                    let below = grammar[literal.symbol].rules().iter();
                    pending.extend(below.map(|&rule| (rule, grammar[rule].lhs().nodes[position])));
                }
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_label_drops_the_rules_above_it_and_beside_it() {
        let grammar = Grammar::from_ron(
            r#"Grammar(start: "Z", rules: {
                "plain": "Z() -> e(x, y)", "noted": "Z() -> e(x, y) Note(y)",
                "note": "Note(x) -> note(x) Text(x)", "text": "Text(x) -> e(x, y)",
            })"#,
        )
        .unwrap();
        let rules = Rules::new(&grammar);
        let usable = |text: &str| {
            let terminals = rules.terminals_of(&grammar, &text.parse().unwrap());
            rules.usable(&grammar, &terminals, false).len()
        };
        assert_eq!([usable("e(a, b)"), usable("e(a, b) note(a)"), usable("note(a)")], [1, 4, 0]);
    }
}
