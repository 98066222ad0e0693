//! The names that the rules share, and the checks that need all rules.

use std::borrow::Cow;
use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

use super::{Atom, HandedId, Placed, unknown};
use crate::grammar::errors::Errors;
use crate::grammar::expansion::{MAX_LITERALS, too_large};
use crate::scanner::Name;
use crate::{Diagnostic, Span, SymbolId};

/// The most names with `@` in a grammar, so that a set of them is one word.
const MAX_HANDED: usize = 32;

/// A symbol as it was written.
pub(in crate::grammar) struct Letter<'a> {
    pub name: String,
    pub arity: usize,
    pub is_terminal: bool,
    /// The rule and the place in which it first stands.
    rule: &'a str,
    span: Option<Span>,
}

struct Handed {
    name: Placed,
    is_given: bool,
    is_used: bool,
}

/// The symbols met so far, and what to check once it is known which of them have rules.
#[derive(Default)]
pub(in crate::grammar) struct Alphabet<'a> {
    pub symbols: Vec<Letter<'a>>,
    by_name: HashMap<String, SymbolId>,
    sets: HashMap<&'a str, &'a [Placed]>,
    /// How many labels the sets have stood for so far.
    members: usize,
    handed: Vec<Handed>,
    giving: Vec<(SymbolId, Option<Span>)>,
    pub(super) bare_nodes: Vec<(String, Option<Span>)>,
    /// For each symbol and each other number of nodes that it has somewhere, the first such place.
    misfits: BTreeMap<(SymbolId, usize), Diagnostic>,
    /// The texts of the rules that have an error.
    pub unread: Vec<&'a str>,
}

impl<'a> Alphabet<'a> {
    pub fn new(sets: &'a [(Placed, Vec<Placed>)]) -> Result<Self, Diagnostic> {
        if let Some((name, _)) = sets.iter().find(|(_, members)| members.is_empty()) {
            return Err(name.error(format!("the set `{}` is empty", name.text)));
        }
        let sets = sets.iter().map(|(name, members)| (&*name.text, &members[..])).collect();
        Ok(Self { sets, ..Self::default() })
    }

    pub fn is_set(&self, name: &str) -> bool {
        self.sets.contains_key(name)
    }

    /// The symbols that some labels stand for, each once. A set may hold other sets, and its own
    /// name as a symbol.
    pub fn members<'n>(
        &mut self,
        labels: impl DoubleEndedIterator<Item = Cow<'n, str>>,
        rule: &str,
    ) -> Result<SmallVec<[Cow<'n, str>; 1]>, Diagnostic>
    where
        'a: 'n,
    {
        let mut pending: SmallVec<[_; 1]> = labels.rev().map(|label| (label, true)).collect();
        if matches!(&pending[..], [(only, _)] if !self.is_set(only)) {
            return Ok(pending.into_iter().map(|(label, _)| label).collect());
        }
        let (mut members, mut seen) = (SmallVec::new(), HashSet::new());
        while let Some((label, may_be_set)) = pending.pop() {
            self.members += 1;
            if self.members > MAX_LITERALS {
                return Err(too_large(rule));
            }
            let set = self.sets.get(&*label).filter(|_| may_be_set);
            match (seen.insert((label.clone(), set.is_some())), set) {
                (false, _) => {}
                (true, None) => members.push(label),
                (true, Some(set)) => pending.extend(
                    set.iter().rev().map(|member| (Cow::from(&*member.text), member.text != label)),
                ),
            }
        }
        if members.is_empty() {
            return Err(Diagnostic::new("these sets hold nothing but each other"));
        }
        Ok(members)
    }

    pub(super) fn symbol(
        &mut self,
        name: &str,
        arity: usize,
        rule: &'a str,
        span: &Option<Span>,
    ) -> SymbolId {
        let id = *self.by_name.entry_ref(name).or_insert_with(|| {
            let (name, span) = (name.to_owned(), span.clone());
            self.symbols.push(Letter { name, arity, is_terminal: true, rule, span });
            SymbolId::new(self.symbols.len() - 1)
        });
        let Letter { arity: known, rule: first, .. } = self.symbols[id.index()];
        if known != arity {
            let nodes = if arity == 1 { "node" } else { "nodes" };
            let within = if span.is_some() { String::new() } else { format!("rule `{rule}`: ") };
            let message =
                format!("`{name}` has {arity} {nodes} here, but {known} in rule `{first}`");
            let error = Diagnostic::new(within + &message).at(span.clone());
            let help = "a symbol has the same number of nodes everywhere";
            self.misfits.entry((id, arity)).or_insert(error.help(help));
        }
        id
    }

    /// Whether a name may stand in a rule that has an error. That it is unknown is then no news.
    pub fn may_be_unread(&self, name: &str) -> bool {
        self.unread.iter().any(|text| text.contains(name))
    }

    pub(super) fn terminal_arity(&self, label: &Placed) -> Result<usize, Diagnostic> {
        let known = self.by_name.get(&label.text).map(|id| &self.symbols[id.index()]);
        known.filter(|symbol| symbol.is_terminal).map(|symbol| symbol.arity).ok_or_else(|| {
            let terminals = self.symbols.iter().filter(|symbol| symbol.is_terminal);
            unknown("terminal", label, terminals.map(|symbol| &*symbol.name))
        })
    }

    /// Keeps a symbol a nonterminal, though its rules may be gone.
    pub fn keep_nonterminal(&mut self, name: &str) {
        if let Some(id) = self.by_name.get(name) {
            self.symbols[id.index()].is_terminal = false;
        }
    }

    pub(super) fn handed(
        &mut self,
        name: Name,
        rule: &Placed,
        is_given: bool,
    ) -> Result<HandedId, Diagnostic> {
        let text = name.text(&rule.text);
        let known = self.handed.iter().position(|handed| handed.name.text == text);
        let at = known.unwrap_or(self.handed.len());
        if at == MAX_HANDED {
            let message = format!("the grammar hands down more than {MAX_HANDED} tentacles");
            return Err(Diagnostic::new(message).at(name.span()));
        }
        if known.is_none() {
            let name = Placed { text: text.into_owned(), span: rule.part(name.span()) };
            self.handed.push(Handed { name, is_given: false, is_used: false });
        }
        let handed = &mut self.handed[at];
        *(if is_given { &mut handed.is_given } else { &mut handed.is_used }) = true;
        Ok(HandedId::new(at))
    }

    pub fn handed_name(&self, handed: HandedId) -> &str {
        &self.handed[handed.index()].name.text
    }

    /// Remembers what only a nonterminal may do.
    pub(super) fn note(&mut self, atom: &Atom, span: Option<Span>) {
        if !atom.given.is_empty() {
            self.giving.push((atom.symbol, span));
        }
    }

    fn nonterminals(&self) -> impl Iterator<Item = &Letter<'a>> {
        self.symbols.iter().filter(|symbol| !symbol.is_terminal)
    }

    pub fn start(&self, start: &Placed) -> Result<SymbolId, Diagnostic> {
        let name = &start.text;
        let error = match self.by_name.get(name).map(|&id| (id, &self.symbols[id.index()])) {
            Some((id, symbol)) if !symbol.is_terminal && symbol.arity == 0 => return Ok(id),
            Some((_, symbol)) if !symbol.is_terminal => {
                Diagnostic::new(format!("the start symbol `{name}` must have no nodes"))
                    .help(format!("add a rule `Start() -> {name}(...)`, and start with `Start`"))
            }
            _ => Diagnostic::new(format!("the start symbol `{name}` has no rule")).help(match self
                .nonterminals()
                .find(|symbol| symbol.arity == 0)
            {
                Some(other) => format!("did you mean `{}`?", other.name),
                None => format!("add a rule `{name}() -> ...`"),
            }),
        };
        Err(error.at(start.span.clone()))
    }

    pub fn check(&self, errors: &mut Errors) {
        self.misfits.values().for_each(|error| errors.add(error.clone()));
        let letter =
            |(id, span): &(SymbolId, Option<Span>)| (&self.symbols[id.index()], span.clone());
        let lacks_rule =
            |letter: &Letter<'_>| letter.is_terminal && !self.may_be_unread(&letter.name);
        for (Letter { name, .. }, span) in
            self.giving.iter().map(letter).filter(|it| lacks_rule(it.0))
        {
            let message = format!("`{name}` has no rule, so nothing can be handed down to it");
            errors.add(Diagnostic::new(message).at(span));
        }
        // An inherited rule may have lost the rule that gave it its tentacle.
        let ungiven = self.handed.iter().filter(|h| !h.is_given && h.name.span.is_some());
        for Handed { name, .. } in ungiven.filter(|it| !self.may_be_unread(&it.name.text)) {
            let given = self.handed.iter().filter(|handed| handed.is_given);
            let help = unknown("tentacle", name, given.map(|handed| &*handed.name.text)).help;
            let how = || format!("give it to a nonterminal, as in `A(x, @{}: y)`", name.text);
            let error = name.error(format!("no rule hands down `@{}`", name.text));
            errors.add(error.help(help.unwrap_or_else(how)));
        }
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        let is_capital = |symbol: &Letter<'_>| symbol.name.starts_with(char::is_uppercase);
        let (capitals, others): (Vec<&Letter<'_>>, Vec<&Letter<'_>>) =
            self.symbols.iter().filter(|symbol| symbol.is_terminal).partition(|s| is_capital(s));
        // A capital tells nothing in a grammar whose terminals mostly have one.
        let capital_tells = capitals.len() <= others.len() && self.nonterminals().all(is_capital);
        // Comparing all names with all others is for grammars of a size that people type.
        let compared = if self.symbols.len() <= 500 { usize::MAX } else { 0 };
        let mut warnings = Vec::new();
        for terminal in self.symbols.iter().filter(|symbol| symbol.is_terminal) {
            let help =
                match self.nonterminals().take(compared).find(|other| resemble(terminal, other)) {
                    Some(other) => format!("did you mean `{}`?", other.name),
                    None if capital_tells && is_capital(terminal) => {
                        "add a rule for it, or write it in lower case like the other terminals"
                            .into()
                    }
                    None => continue,
                };
            let message = format!("`{}` looks like a nonterminal, but has no rule", terminal.name);
            warnings.push(Diagnostic::new(message).at(terminal.span.clone()).help(help));
        }
        for (name, span) in
            self.bare_nodes.iter().filter(|(name, _)| self.by_name.contains_key(name))
        {
            let warning =
                Diagnostic::new(format!("`{name}` is a node here, but elsewhere a symbol"));
            warnings
                .push(warning.at(span.clone()).help(format!("an edge is written `{name}(...)`")));
        }
        for Handed { name, .. } in self.handed.iter().filter(|handed| !handed.is_used) {
            warnings
                .push(name.error(format!("`@{}` is handed down, but no rule uses it", name.text)));
        }
        warnings
    }
}

/// One slip of the fingers apart. `stmt` beside `Stmt` is a convention, not a slip.
fn resemble(terminal: &Letter<'_>, nonterminal: &Letter<'_>) -> bool {
    let (a, b) = (&terminal.name, &nonterminal.name);
    terminal.arity == nonterminal.arity
        && (3..64).contains(&a.len().max(b.len()))
        && a.starts_with(char::is_uppercase) == b.starts_with(char::is_uppercase)
        && strsim::osa_distance(&a.to_lowercase(), &b.to_lowercase()) <= 1
}
