//! From the texts of rules to a valid grammar.

use hashbrown::HashMap;

use super::{Grammar, Literal, Rule, Symbol, reduce};
use crate::scanner::{Item, Name, Scanner};
use crate::{Diagnostic, Labels, Reading, RuleId, RuleNode, Span, SymbolId};

/// A string in a grammar, with its place in the file if there is one.
#[derive(Clone, Debug)]
pub(super) struct Placed {
    pub text: String,
    pub span: Option<Span>,
}

impl Placed {
    /// The place of a part of the string; that of the whole if escapes have shifted its offsets.
    fn part(&self, part: Span) -> Option<Span> {
        let whole = self.span.clone()?;
        let is_verbatim = whole.len() == self.text.len();
        Some(if is_verbatim { whole.start + part.start..whole.start + part.end } else { whole })
    }
}

/// Builds a [`Grammar`] in code.
///
/// ```
/// let paths = hrg_core::GrammarBuilder::new("Z")
///     .rule("path", "Z() -> P(x)")
///     .rule("step", "P(x) -> e(x, y) P(y)")
///     .rule("end", "P(x) ->")
///     .build()?;
/// assert_eq!(paths.terminals().count(), 1);
/// # Ok::<(), hrg_core::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct GrammarBuilder {
    pub(super) start: Placed,
    /// Each rule's name and text.
    pub(super) rules: Vec<(Placed, Placed)>,
    pub(super) weights: Vec<(Placed, f64)>,
    pub(super) reading: Reading,
    pub(super) labels: Labels,
}

impl GrammarBuilder {
    /// Starts a grammar with this start symbol.
    pub fn new(start: &str) -> Self {
        let start = Placed { text: start.to_owned(), span: None };
        Self {
            start,
            rules: Vec::new(),
            weights: Vec::new(),
            reading: Reading::default(),
            labels: Labels::default(),
        }
    }

    /// Adds a rule, written as in a `.ron` file.
    pub fn rule(self, name: &str, text: &str) -> Self {
        self.rule_at(name, text, None)
    }

    /// Adds a rule that was made from this place in some other text, where messages will point.
    pub fn rule_at(mut self, name: &str, text: &str, span: Option<Span>) -> Self {
        let placed = |text: &str| Placed { text: text.to_owned(), span: span.clone() };
        self.rules.push((placed(name), placed(text)));
        self
    }

    /// Gives the rule with this name a weight, which must be positive.
    pub fn weight(mut self, rule: &str, weight: f64) -> Self {
        self.weights.push((Placed { text: rule.to_owned(), span: None }, weight));
        self
    }

    /// Sets how a drawn diagram becomes a graph.
    pub fn reading(self, reading: Reading, labels: Labels) -> Self {
        Self { reading, labels, ..self }
    }

    /// Validates and reduces the grammar.
    pub fn build(self) -> Result<Grammar, Diagnostic> {
        let mut alphabet = Alphabet::default();
        let mut names = HashMap::new();
        let mut rules = Vec::new();
        for (name, text) in &self.rules {
            if names.insert(&name.text, rules.len()).is_some() {
                let error = Diagnostic::new(format!("two rules are named `{}`", name.text));
                return Err(error.at(name.span.clone()).help("give each rule a name of its own"));
            }
            let rule = RuleReader::new(&name.text, text, &mut alphabet).read();
            let rule = rule.map_err(|error| match error.span {
                Some(_) => error,
                None => Diagnostic {
                    message: format!("rule `{}`: {}", name.text, error.message),
                    ..error
                },
            })?;
            alphabet.symbols[rule.lhs.symbol.index()].rules.push(RuleId::new(rules.len()));
            rules.push(rule);
        }
        for (name, weight) in &self.weights {
            let error = |message: String| Diagnostic::new(message).at(name.span.clone());
            let Some(&rule) = names.get(&name.text) else {
                return Err(error(format!("there is no rule `{}`", name.text)));
            };
            if !(weight.is_finite() && *weight > 0.0) {
                return Err(error(format!("the weight of `{}` is no positive number", name.text)));
            }
            rules[rule].weight = *weight;
        }
        let start = alphabet.start(&self.start)?;
        alphabet.check_distinct_nodes()?;
        let warnings = alphabet.warnings();
        let Self { reading, labels, .. } = self;
        let grammar =
            Grammar { symbols: alphabet.symbols, rules, start, reading, labels, warnings };
        reduce::reduced(grammar).map_err(|error| error.at(self.start.span))
    }
}

/// The symbols met so far, and what to check once it is known which of them have rules.
#[derive(Default)]
struct Alphabet {
    symbols: Vec<Symbol>,
    by_name: HashMap<String, SymbolId>,
    /// The rule and the place in which each symbol first stands.
    first_uses: Vec<(String, Option<Span>)>,
    repeating: Vec<(SymbolId, Option<Span>)>,
    bare_nodes: Vec<(String, Option<Span>)>,
}

impl Alphabet {
    fn symbol(
        &mut self,
        name: &str,
        arity: usize,
        rule: &str,
        span: Option<Span>,
    ) -> Result<SymbolId, Diagnostic> {
        let id = *self.by_name.entry_ref(name).or_insert_with(|| {
            self.symbols.push(Symbol { name: name.to_owned(), arity, rules: Vec::new() });
            self.first_uses.push((rule.to_owned(), span.clone()));
            SymbolId::new(self.symbols.len() - 1)
        });
        let (known, first) = (self.symbols[id.index()].arity, &self.first_uses[id.index()].0);
        if known == arity {
            return Ok(id);
        }
        let nodes = if arity == 1 { "node" } else { "nodes" };
        let message = format!("`{name}` has {arity} {nodes} here, but {known} in rule `{first}`");
        Err(Diagnostic::new(message)
            .at(span)
            .help("a symbol has the same number of nodes everywhere"))
    }

    fn nonterminals(&self) -> impl Iterator<Item = &Symbol> {
        self.symbols.iter().filter(|symbol| !symbol.is_terminal())
    }

    fn start(&self, start: &Placed) -> Result<SymbolId, Diagnostic> {
        let name = &start.text;
        let error = match self.by_name.get(name).map(|&id| (id, &self.symbols[id.index()])) {
            Some((id, symbol)) if !symbol.is_terminal() && symbol.arity == 0 => return Ok(id),
            Some((_, symbol)) if !symbol.is_terminal() => {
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

    fn check_distinct_nodes(&self) -> Result<(), Diagnostic> {
        let mut repeating =
            self.repeating.iter().map(|(id, span)| (&self.symbols[id.index()], span));
        repeating.find(|(symbol, _)| !symbol.is_terminal()).map_or(Ok(()), |(symbol, span)| {
            let error =
                Diagnostic::new(format!("the nonterminal `{}` has one node twice", symbol.name));
            Err(error.at(span.clone()).help("only a terminal may repeat a node"))
        })
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let is_capital = |symbol: &Symbol| symbol.name.starts_with(char::is_uppercase);
        let (capitals, others): (Vec<&Symbol>, Vec<&Symbol>) =
            self.symbols.iter().filter(|symbol| symbol.is_terminal()).partition(|s| is_capital(s));
        // A capital tells nothing in a grammar whose terminals mostly have one.
        let capital_tells = capitals.len() <= others.len() && self.nonterminals().all(is_capital);
        // Comparing all names with all others is for grammars of a size that people type.
        let compared = if self.symbols.len() <= 500 { usize::MAX } else { 0 };
        let mut warnings = Vec::new();
        for (terminal, (_, span)) in self.symbols.iter().zip(&self.first_uses) {
            if !terminal.is_terminal() {
                continue;
            }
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
            warnings.push(Diagnostic::new(message).at(span.clone()).help(help));
        }
        for (name, span) in
            self.bare_nodes.iter().filter(|(name, _)| self.by_name.contains_key(name))
        {
            let warning =
                Diagnostic::new(format!("`{name}` is a node here, but elsewhere a symbol"));
            warnings
                .push(warning.at(span.clone()).help(format!("an edge is written `{name}(...)`")));
        }
        warnings
    }
}

/// One slip of the fingers apart. `stmt` beside `Stmt` is a convention, not a slip.
fn resemble(terminal: &Symbol, nonterminal: &Symbol) -> bool {
    let (a, b) = (&terminal.name, &nonterminal.name);
    terminal.arity == nonterminal.arity
        && (3..64).contains(&a.len().max(b.len()))
        && a.starts_with(char::is_uppercase) == b.starts_with(char::is_uppercase)
        && strsim::osa_distance(&a.to_lowercase(), &b.to_lowercase()) <= 1
}

struct RuleReader<'a> {
    name: &'a str,
    source: &'a Placed,
    scanner: Scanner<'a>,
    alphabet: &'a mut Alphabet,
    node_names: Vec<String>,
}

impl<'a> RuleReader<'a> {
    fn new(name: &'a str, source: &'a Placed, alphabet: &'a mut Alphabet) -> Self {
        Self { name, source, scanner: Scanner::new(&source.text), alphabet, node_names: Vec::new() }
    }

    fn read(mut self) -> Result<Rule, Diagnostic> {
        let form = "a rule is written `A(x, y) -> b(x, z) A(z, y)`";
        let whole = self.source.span.clone();
        let lhs = match self.next()? {
            (Some(Item::Edge(label)), nodes) => self.literal(label, &nodes)?,
            (Some(Item::Node(name)), _) => {
                let help = format!("write `{}()` if it has no nodes", name.text(&self.source.text));
                return Err(self
                    .error("the left-hand side lacks its parentheses", name.span())
                    .help(help));
            }
            _ => {
                return Err(Diagnostic::new("the rule has no left-hand side").at(whole).help(form));
            }
        };
        let mut context_count = 0;
        loop {
            let (after, known) = (self.scanner.position(), self.node_names.len());
            match self.next()?.0 {
                Some(Item::Arrow(_)) => break,
                Some(Item::Node(name)) if self.node(name)?.index() == known => context_count += 1,
                Some(Item::Node(name)) => {
                    return Err(self.error("the left-hand side has this node twice", name.span()));
                }
                _ => {
                    let error = self.error("expected `->` after the left-hand side", after..after);
                    return Err(error.help(form));
                }
            }
        }
        let mut rhs = Vec::new();
        while let (Some(item), nodes) = self.next()? {
            match item {
                Item::Edge(label) if rhs.len() == Rule::MAX_SIZE => {
                    return Err(self.too_many("literals", label));
                }
                Item::Edge(label) => rhs.push(self.literal(label, &nodes)?),
                Item::Node(name) => {
                    let node = self.node(name)?;
                    let name =
                        (self.node_names[node.index()].clone(), self.source.part(name.span()));
                    self.alphabet.bare_nodes.push(name);
                }
                Item::Arrow(span) => {
                    return Err(self.error("a rule has only one `->`", span).help(form));
                }
                Item::Or(span) => {
                    let error = self.error("a rule has only one right-hand side", span);
                    return Err(error.help("write each alternative as a rule of its own"));
                }
            }
        }
        let (name, node_names) = (self.name.to_owned(), self.node_names);
        Ok(Rule {
            name,
            lhs,
            rhs,
            node_names,
            context_count,
            weight: 1.0,
            ranks: Vec::new(),
            terminal_count: 0,
            span: whole,
        })
    }

    fn next(&mut self) -> Result<(Option<Item>, Vec<Name>), Diagnostic> {
        let mut nodes = Vec::new();
        match self.scanner.next(&mut nodes) {
            Ok(item) => Ok((item, nodes)),
            Err(error) => {
                let span = error.span.clone().and_then(|span| self.source.part(span));
                Err(error.at(span))
            }
        }
    }

    fn literal(&mut self, label: Name, names: &[Name]) -> Result<Literal, Diagnostic> {
        if names.len() > Rule::MAX_SIZE {
            return Err(self.too_many("nodes", label));
        }
        let span = self.source.part(label.start..self.scanner.position());
        let name = label.text(&self.source.text);
        let symbol = self.alphabet.symbol(&name, names.len(), self.name, span.clone())?;
        let nodes = names.iter().map(|&name| self.node(name)).collect::<Result<_, _>>()?;
        let literal = Literal { symbol, nodes };
        if (1..names.len()).any(|i| literal.nodes[..i].contains(&literal.nodes[i])) {
            self.alphabet.repeating.push((symbol, span));
        }
        Ok(literal)
    }

    fn node(&mut self, name: Name) -> Result<RuleNode, Diagnostic> {
        let text = name.text(&self.source.text);
        if let Some(known) = self.node_names.iter().position(|known| *known == text) {
            return Ok(RuleNode::new(known));
        }
        if self.node_names.len() == Rule::MAX_SIZE {
            return Err(self.too_many("nodes", name));
        }
        self.node_names.push(text.into_owned());
        Ok(RuleNode::new(self.node_names.len() - 1))
    }

    fn too_many(&self, what: &str, name: Name) -> Diagnostic {
        self.error(&format!("the rule has more than {} {what}", Rule::MAX_SIZE), name.span())
            .help("move a part of it into a rule of its own")
    }

    fn error(&self, message: &str, span: Span) -> Diagnostic {
        Diagnostic::new(message).at(self.source.part(span))
    }
}
