//! From what a reader found to a reduced grammar.

use hashbrown::HashSet;
use hrg_core::{Budget, Diagnostic, Limit, Limits, Span};

use super::lexicon::Lexicon;
use super::{Analysis, Conflicts, Grammar, Lexeme, Rule, Symbol};
use crate::fsa::Fsa;
use crate::ids::{Position, RuleId, SymbolId};

/// Symbols in the order met, and rules over them. A symbol without a rule is a terminal.
#[derive(Debug, Default)]
pub(crate) struct Draft {
    pub symbols: Vec<Symbol>,
    pub rules: Vec<Rule>,
    pub conflicts: Conflicts,
    pub warnings: Vec<Diagnostic>,
}

impl Draft {
    /// Tokens are held in 16 bits.
    const MAX_TERMINALS: usize = 65_000;
    /// A cell of a dense table holds an item, a symbol and a length in 20 bits each.
    pub const MAX_SIZE: usize = 1_000_000;

    pub fn add_symbol(&mut self, name: String, spellings: Vec<String>) -> SymbolId {
        self.symbols.push(Symbol { name, spellings, ..Symbol::default() });
        SymbolId::new(self.symbols.len() - 1)
    }

    pub fn add_rule(&mut self, lhs: SymbolId, body: Vec<Lexeme>, span: Option<Span>) {
        self.rules.push(Rule { lhs, body, precedence: None, span });
    }

    /// Fails if a grammar of this many symbols, written out, is too large.
    pub fn check_size(size: usize) -> Result<(), Diagnostic> {
        let message = || format!("the grammar is longer than {} symbols", Self::MAX_SIZE);
        if size > Self::MAX_SIZE { Err(Diagnostic::new(message())) } else { Ok(()) }
    }

    pub fn finish(mut self, start: SymbolId, limits: &Limits) -> Result<Grammar, Diagnostic> {
        Self::check_size(self.rules.iter().map(|rule| 1 + rule.body.len()).sum())?;
        let budget = &mut Budget::new(limits);
        let mut nfa = Fsa::default();
        let mut rules_of = vec![Vec::new(); self.symbols.len()];
        let mut ends = Vec::new();
        for (id, rule) in RuleId::first(self.rules.len()).zip(&self.rules) {
            let (entry, exit) = nfa.add_expression(&rule.body);
            nfa[exit].accepts = Some(id);
            rules_of[rule.lhs.index()].push(id);
            ends.push((entry, exit));
        }
        let entries = |symbol: SymbolId| rules_of[symbol.index()].iter().map(|r| ends[r.index()].0);

        let (is_productive, is_finite) = self.productive(&nfa, &rules_of, &ends);
        if !is_productive[start.index()] {
            let name = &self.symbols[start.index()].name;
            let span = rules_of[start.index()].first().map(|r| self.rules[r.index()].span.clone());
            return Err(Diagnostic::new(format!("the start symbol `{name}` derives no string"))
                .at(span.flatten())
                .help("every rule for it needs itself, or another symbol that never ends"));
        }
        nfa.trim(|symbol| symbol == SymbolId::EMPTY || is_productive[symbol.index()]);
        let is_reached = reached(&nfa, start, self.symbols.len(), entries);

        let all = SymbolId::first(self.symbols.len());
        let (terminals, mut nonterminals): (Vec<_>, Vec<_>) =
            all.partition(|symbol| rules_of[symbol.index()].is_empty());
        if terminals.len() > Self::MAX_TERMINALS {
            let most = Self::MAX_TERMINALS;
            return Err(Diagnostic::new(format!("the grammar has more than {most} terminals")));
        }
        nonterminals.retain(|symbol| is_reached[symbol.index()]);
        nonterminals.sort_by_key(|symbol| rules_of[symbol.index()][0]);
        let named = |name: &str| Symbol { name: name.to_owned(), ..Symbol::default() };
        let mut symbols = vec![named("$"), named("<unknown>")];
        let mut renamed = vec![SymbolId::UNKNOWN; self.symbols.len()];
        for old in terminals.iter().chain(&nonterminals) {
            renamed[old.index()] = SymbolId::new(symbols.len());
            symbols.push(self.symbols[old.index()].clone());
        }

        let (mut rules, mut warned) = (Vec::new(), HashSet::new());
        for (old, mut rule) in std::mem::take(&mut self.rules).into_iter().enumerate() {
            let name = &self.symbols[rule.lhs.index()].name;
            let mut used = rule.body.iter().filter_map(|part| part.symbol());
            let endless = used.find(|symbol| !is_productive[symbol.index()]);
            let fault = match endless {
                Some(symbol) => Some(format!(
                    "`{}` derives no string, so this rule is never used with it",
                    self.symbols[symbol.index()].name
                )),
                None => (!is_reached[rule.lhs.index()] && warned.insert(rule.lhs))
                    .then(|| format!("`{name}` cannot be reached from the start symbol")),
            };
            self.warnings.extend(fault.map(|text| Diagnostic::new(text).at(rule.span.clone())));
            let is_useful = is_finite[old] && is_reached[rule.lhs.index()];
            nfa[ends[old].1].accepts = is_useful.then(|| RuleId::new(rules.len()));
            if is_useful {
                rule.lhs = renamed[rule.lhs.index()];
                for part in &mut rule.body {
                    *part = part.symbol().map_or(*part, |s| Lexeme::Symbol(renamed[s.index()]));
                }
                rules.push(rule);
            }
        }
        for arc in nfa.states.iter_mut().flat_map(|state| &mut state.arcs) {
            arc.0 = renamed.get(arc.0.index()).copied().unwrap_or(SymbolId::EMPTY);
        }
        let factorised =
            nonterminals.iter().map(|&s| nfa.determinised(entries(s).collect(), budget));
        let factorised = factorised.collect::<Result<_, Limit>>()?;

        let terminal_count = terminals.len() + 2;
        let mut grammar = Grammar {
            lexicon: Lexicon::new(&mut symbols[..terminal_count]),
            symbols,
            terminal_count,
            start: renamed[start.index()],
            rules,
            factorised,
            productions: Vec::new(),
            items: Vec::new(),
            analysis: Analysis::default(),
            conflicts: self.conflicts,
            warnings: self.warnings,
        };
        grammar.add_productions()?;
        grammar.analysis = Analysis::new(&grammar, budget)?;
        Ok(grammar)
    }

    /// Which symbols, and which rules, derive some string.
    fn productive(
        &self,
        nfa: &Fsa,
        rules_of: &[Vec<RuleId>],
        ends: &[(Position, Position)],
    ) -> (Vec<bool>, Vec<bool>) {
        let mut is_productive: Vec<_> = rules_of.iter().map(Vec::is_empty).collect();
        let mut waiting = vec![Vec::new(); rules_of.len()];
        let mut is_reached = vec![false; nfa.len()];
        let mut pending: Vec<_> = ends.iter().map(|ends| ends.0).collect();
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut is_reached[state.index()], true) {
                continue;
            }
            if let Some(rule) = nfa[state].accepts {
                let lhs = self.rules[rule.index()].lhs.index();
                is_productive[lhs] = true;
                pending.append(&mut waiting[lhs]);
            }
            for &(symbol, to) in &nfa[state].arcs {
                if symbol == SymbolId::EMPTY || is_productive[symbol.index()] {
                    pending.push(to);
                } else {
                    waiting[symbol.index()].push(to);
                }
            }
        }
        (is_productive, ends.iter().map(|ends| is_reached[ends.1.index()]).collect())
    }
}

/// Which symbols stand in some derivation from `start`.
fn reached<I: Iterator<Item = Position>>(
    nfa: &Fsa,
    start: SymbolId,
    symbol_count: usize,
    entries: impl Fn(SymbolId) -> I,
) -> Vec<bool> {
    let (mut is_reached, mut is_seen) = (vec![false; symbol_count], vec![false; nfa.len()]);
    is_reached[start.index()] = true;
    let mut pending: Vec<_> = entries(start).collect();
    while let Some(state) = pending.pop() {
        if std::mem::replace(&mut is_seen[state.index()], true) {
            continue;
        }
        for &(symbol, to) in &nfa[state].arcs {
            pending.push(to);
            if symbol != SymbolId::EMPTY
                && !std::mem::replace(&mut is_reached[symbol.index()], true)
            {
                pending.extend(entries(symbol));
            }
        }
    }
    is_reached
}
