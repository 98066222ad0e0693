//! Random rules with shorthand are run as the manual defines them, and so are their plain forms.
//! Both must give each small graph as often, and with the same weight.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use fastrand::Rng;
use hrg_core::Grammar;

use super::ron;

const MOST_EDGES: usize = 4;

#[derive(Clone)]
enum Item {
    /// Its labels, its nodes, and the nodes that it hands down.
    Literal(Vec<String>, Vec<String>, Vec<(String, String)>),
    Node(String),
    Equation(String, String),
    Group(Vec<Vec<Item>>, &'static str),
}

struct Rule {
    symbol: String,
    nodes: Vec<String>,
    rhs: Vec<Item>,
    weight: u64,
}

impl Item {
    fn text(&self) -> String {
        match self {
            Self::Literal(labels, nodes, given) => {
                let given = given.iter().map(|(name, node)| format!("{name}: {node}"));
                let nodes = nodes.iter().cloned().chain(given).collect::<Vec<_>>().join(", ");
                match &labels[..] {
                    [label] => format!("{label}({nodes})"),
                    _ => format!("{{{}}}({nodes})", labels.join(", ")),
                }
            }
            Self::Node(node) => format!("{node},"),
            Self::Equation(a, b) => format!("{a} = {b},"),
            Self::Group(alternatives, times) => {
                let alternatives: Vec<_> = alternatives.iter().map(|items| text(items)).collect();
                format!("({}){times}", alternatives.join(" | "))
            }
        }
    }

    fn mentions(&self, name: &String) -> bool {
        match self {
            Self::Literal(_, nodes, given) => {
                nodes.contains(name) || given.iter().any(|given| given.1 == *name)
            }
            Self::Node(node) => node == name,
            Self::Equation(a, b) => a == name || b == name,
            Self::Group(alternatives, _) => alternatives.iter().flatten().any(|i| i.mentions(name)),
        }
    }
}

fn text(items: &[Item]) -> String {
    items.iter().map(Item::text).collect::<Vec<_>>().join(" ")
}

fn node(rng: &mut Rng) -> String {
    rng.choice(["x", "x", "y", "y", "u", "v", "u", "v", "@p", "@q"]).unwrap().into()
}

fn terminal(rng: &mut Rng) -> Item {
    let (labels, arity): (&[&str], _) =
        rng.choice([(&["e"][..], 2), (&["e"], 2), (&["e", "f"], 2), (&["m"], 1)]).unwrap();
    let nodes = (0..arity).map(|_| node(rng)).collect();
    Item::Literal(labels.iter().map(|&label| label.into()).collect(), nodes, Vec::new())
}

fn nonterminal(rng: &mut Rng, handed: &[&str]) -> Item {
    let (symbol, arity) = rng.choice([("A", 2), ("B", 1)]).unwrap();
    let mut nodes = vec![node(rng)];
    while nodes.len() < arity {
        let next = Some(node(rng)).filter(|next| !nodes.contains(next));
        nodes.extend(next);
    }
    let given = handed.iter().map(|&name| (name.into(), node(rng))).collect();
    Item::Literal(vec![symbol.into()], nodes, given)
}

fn item(rng: &mut Rng, depth: usize) -> Item {
    match rng.u8(..if depth < 2 { 10 } else { 7 }) {
        0 => Item::Node(node(rng)),
        1 | 2 => Item::Equation(node(rng), node(rng)),
        3 => terminal(rng),
        4..7 => {
            let handed = rng.choice([&[][..], &[], &["@p"], &["@q"]]).unwrap();
            nonterminal(rng, handed)
        }
        _ => {
            let times = rng.choice(["", "?", "*", "+"]).unwrap();
            Item::Group((0..rng.u8(1..3)).map(|_| sequence(rng, depth + 1)).collect(), times)
        }
    }
}

/// It has a terminal, so that a graph has finitely many derivations.
fn sequence(rng: &mut Rng, depth: usize) -> Vec<Item> {
    let first = terminal(rng);
    [first].into_iter().chain((0..rng.u8(..3)).map(|_| item(rng, depth))).collect()
}

fn random_rules(rng: &mut Rng) -> Vec<Rule> {
    let rule = |symbol: &str, nodes: &[&str], rhs, weight| Rule {
        symbol: symbol.into(),
        nodes: nodes.iter().map(|&node| node.into()).collect(),
        rhs,
        weight,
    };
    let handed = rng.choice([&["@p"][..], &["@p", "@q"]]).unwrap();
    let mut rules = vec![rule("Z", &[], vec![nonterminal(rng, handed)], 1)];
    for (symbol, nodes) in [("A", &["x", "y"][..]), ("B", &["x"])] {
        for _ in 0..rng.u8(1..3) {
            rules.push(rule(symbol, nodes, sequence(rng, 0), rng.u64(1..5)));
        }
    }
    rules
}

fn plain_rules(grammar: &Grammar) -> Vec<Rule> {
    let rules = grammar.rules().map(|rule| &grammar[rule]).map(|rule| {
        let name = |node| rule.node_name(node).to_owned();
        let names = |nodes: &[_]| nodes.iter().copied().map(name).collect();
        let literals = rule.rhs().iter().map(|literal| {
            let label = grammar[literal.symbol].name().into();
            Item::Literal(vec![label], names(&literal.nodes), Vec::new())
        });
        Rule {
            symbol: grammar[rule.lhs().symbol].name().into(),
            nodes: names(&rule.lhs().nodes),
            rhs: literals.chain(rule.inner_nodes().map(name).map(Item::Node)).collect(),
            weight: rule.weight() as u64,
        }
    });
    rules.collect()
}

type Scope<'a> = BTreeMap<&'a str, usize>;

/// A derivation under way.
#[derive(Clone)]
struct Form<'a> {
    /// Each with whether it is a further round of a repetition.
    pending: Vec<(&'a Item, Scope<'a>, bool)>,
    edges: Vec<(&'a str, Vec<usize>)>,
    /// For each node, the one that it has become.
    nodes: Vec<usize>,
    weight: u64,
}

/// For each graph, up to its nodes' names, its derivations' number and total weight.
type Census = BTreeMap<u64, (u64, u64)>;

fn is_terminal(label: &str) -> bool {
    label.starts_with(char::is_lowercase)
}

impl<'a> Form<'a> {
    fn with(mut self, items: &'a [Item], mut scope: Scope<'a>, names: &'a [String]) -> Self {
        for name in names {
            let users: Vec<_> = items.iter().filter(|item| item.mentions(name)).collect();
            if !matches!(users[..], [] | [Item::Group(..)]) && !scope.contains_key(&**name) {
                scope.insert(name, self.nodes.len());
                self.nodes.push(self.nodes.len());
            }
        }
        self.pending.extend(items.iter().rev().map(|item| (item, scope.clone(), false)));
        self
    }

    /// All ways to do the next item. There are none if it needs a tentacle that it has not got.
    fn next(mut self, rules: &'a [Rule], names: &'a [String]) -> Option<Vec<Self>> {
        let (item, scope, is_further) = self.pending.pop()?;
        let find = |name: &String| scope.get(&**name).copied();
        let mut forms = Vec::new();
        match item {
            Item::Node(node) => forms.push(find(node).map(|_| self)?),
            Item::Equation(a, b) => {
                let (a, b) = (self.nodes[find(a)?], self.nodes[find(b)?]);
                self.nodes.iter_mut().filter(|node| **node == a).for_each(|node| *node = b);
                forms.push(self);
            }
            Item::Group(alternatives, times) => {
                forms.extend((is_further || ["?", "*"].contains(times)).then(|| self.clone()));
                self.pending
                    .extend(["*", "+"].contains(times).then(|| (item, scope.clone(), true)));
                let taken = |items: &'a Vec<_>| self.clone().with(items, scope.clone(), names);
                forms.extend(alternatives.iter().map(taken));
            }
            Item::Literal(labels, nodes, given) => {
                let nodes: Vec<usize> = nodes.iter().map(find).collect::<Option<_>>()?;
                for label in labels.iter().filter(|label| is_terminal(label)) {
                    let mut form = self.clone();
                    form.edges.push((label, nodes.clone()));
                    forms.push(form);
                }
                let mut handed = scope.clone();
                handed.retain(|name, _| name.starts_with('@'));
                for (name, node) in given {
                    handed.remove(&**name);
                    handed.extend(find(node).map(|node| (&**name, node)));
                }
                for rule in rules.iter().filter(|rule| rule.symbol == labels[0]) {
                    let mut scope = handed.clone();
                    scope.extend(rule.nodes.iter().map(|name| &**name).zip(nodes.clone()));
                    let form = Self { weight: self.weight * rule.weight, ..self.clone() };
                    forms.push(form.with(&rule.rhs, scope, names));
                }
            }
        }
        Some(forms)
    }

    fn least_edges(&self) -> usize {
        let is_edge = |item: &Item| matches!(item, Item::Literal(l, ..) if is_terminal(&l[0]));
        self.edges.len() + self.pending.iter().filter(|(item, ..)| is_edge(item)).count()
    }

    /// By colour refinement.
    fn fingerprint(&self) -> u64 {
        fn hash(value: impl Hash) -> u64 {
            let mut hasher = DefaultHasher::new();
            value.hash(&mut hasher);
            hasher.finish() >> 8
        }
        let mut colours = vec![0; self.nodes.len()];
        for _ in 0..MOST_EDGES {
            let old = colours.clone();
            for (label, nodes) in &self.edges {
                let nodes: Vec<usize> = nodes.iter().map(|&node| self.nodes[node]).collect();
                let around: Vec<_> = nodes.iter().map(|&n| (old[n], n == nodes[0])).collect();
                nodes.iter().zip(0..).for_each(|(&n, at)| colours[n] += hash((label, &around, at)));
            }
        }
        let kept = (0..self.nodes.len()).filter(|&node| self.nodes[node] == node);
        kept.map(|node| hash(colours[node])).sum()
    }
}

fn census(rules: &[Rule]) -> Census {
    let names = ["x", "y", "u", "v"].map(String::from);
    let start = Item::Literal(vec!["Z".into()], Vec::new(), Vec::new());
    let pending = vec![(&start, Scope::new(), false)];
    let mut forms = vec![Form { pending, edges: Vec::new(), nodes: Vec::new(), weight: 1 }];
    let mut census = Census::new();
    while let Some(form) = forms.pop() {
        if form.least_edges() > MOST_EDGES {
            continue;
        }
        if form.pending.is_empty() {
            let (count, weight) = census.entry(form.fingerprint()).or_default();
            (*count, *weight) = (*count + 1, *weight + form.weight);
        }
        forms.extend(form.next(rules, &names).unwrap_or_default());
    }
    census
}

#[test]
fn the_plain_grammar_has_the_same_derivations() {
    let rounds = std::env::var("HRG_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let mut rich = 0;
    for seed in 0..600 * rounds {
        let rules = random_rules(&mut Rng::with_seed(seed));
        let shown = |r: &Rule| format!("{}({}) -> {}", r.symbol, r.nodes.join(", "), text(&r.rhs));
        let weights = rules.iter().zip(0..).map(|(rule, i)| format!("\"r{i}\": {},", rule.weight));
        let weights = format!("weights: {{{}}}", weights.collect::<String>());
        let file = ron(&rules.iter().map(shown).collect::<Vec<_>>(), &weights);
        let plain = match Grammar::from_ron(&file) {
            Ok(grammar) => plain_rules(&Grammar::from_ron(&grammar.to_ron()).unwrap()),
            Err(error) if error.message.contains("derives no graph") => Vec::new(),
            Err(error) if error.message.contains("no rule hands down") => continue,
            Err(error) if error.message.contains("expands past the limit") => continue,
            Err(error) => panic!("{error}\n{file}"),
        };
        let written = census(&rules);
        assert!(written == census(&plain), "seed {seed}:\n{file}");
        rich += u64::from(written.len() > 3);
    }
    assert!(rich > 100 * rounds, "only {rich} grammars had several small members");
}
