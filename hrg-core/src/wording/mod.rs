//! A rejection in its user's words.

mod condition;
mod mend;
mod ports;
mod tangle;
mod template;

use itertools::Itertools;

use crate::english::{counted, listed};
use crate::{
    EdgeId, Expected, Fault, Grammar, Names, NodeId, Place, Quoted, Reading, Rejection, SymbolId,
};
use tangle::describe;
pub(crate) use template::{OTHER, check_template};

impl Rejection {
    /// One sentence, with no full stop. `names` is the graph, or the diagram that it came from.
    pub fn message(&self, grammar: &Grammar, names: &dyn Names) -> String {
        let wording = Wording { rejection: self, grammar, names };
        wording.supplied().unwrap_or_else(|| wording.message())
    }
}

impl Expected {
    /// For a graph, a pseudo-literal such as `e(a, -)`. For a diagram, a phrase.
    pub fn describe(&self, grammar: &Grammar, names: &dyn Names) -> String {
        let terminal = Quoted(grammar[self.terminal].name());
        let known = |place: &Place| {
            if let Place::Node(node) = *place { Some(names.node_phrase(node)) } else { None }
        };
        let Some(reading) = names.reading() else {
            let place = |place: &Place| match *place {
                Place::Node(node) => names.node_word(node),
                Place::New | Place::Any => "-".to_owned(),
            };
            return format!("{terminal}({})", self.nodes.iter().map(place).join(", "));
        };
        let ends = self.nodes.iter().map(known).collect_vec();
        if let (true, [from, to]) = (grammar.is_arrow(self.terminal, reading), &ends[..]) {
            let ends = [("from", from), ("to", to)]
                .map(|(word, end)| end.as_ref().map(|end| format!(" {word} {end}")));
            return format!(
                "an {}{}",
                arrow_noun(grammar, self.terminal, reading),
                ends.iter().flatten().join("")
            );
        }
        let at = ends.iter().flatten().next().map(|end| format!(" at {end}"));
        format!(
            "a `{terminal}` {}{}",
            if self.nodes.len() < 2 { "mark" } else { "box" },
            at.unwrap_or_default()
        )
    }
}

impl Grammar {
    /// Whether the edges with this terminal are the arrows of a diagram that is read in this way.
    pub fn is_arrow(&self, terminal: SymbolId, reading: Reading) -> bool {
        let (symbol, labels) = (&self[terminal], self.labels());
        let mut mapped = labels.texts.values().chain(labels.styles.values()).chain([&labels.arrow]);
        symbol.arity() == 2
            && (labels.inside.is_empty() || symbol.name() != labels.inside)
            && match reading {
                Reading::Arrows => true,
                Reading::Ports => !labels.ports.contains_key(symbol.name()),
                Reading::Boxes => {
                    symbol.name() == "arrow" || mapped.any(|name| name == symbol.name())
                }
                _ => false,
            }
    }
}

/// `arrow`, with its terminal if the grammar has several kinds.
fn arrow_noun(grammar: &Grammar, terminal: SymbolId, reading: Reading) -> String {
    if let Some(noun) = grammar.nouns.get(grammar[terminal].name()) {
        return noun.clone();
    }
    match grammar.terminals().filter(|&other| grammar.is_arrow(other, reading)).count() {
        1 => "arrow".to_owned(),
        _ => format!("arrow `{}`", Quoted(grammar[terminal].name())),
    }
}

fn bounded(found: usize, bound: usize) -> String {
    match bound {
        0 => "the grammar does not allow that beside what else is there".to_owned(),
        _ if found > bound => format!("the grammar allows at most {bound}"),
        _ => format!("the grammar needs at least {bound}"),
    }
}

struct Wording<'a> {
    rejection: &'a Rejection,
    grammar: &'a Grammar,
    names: &'a dyn Names,
}

impl Wording<'_> {
    fn message(&self) -> String {
        let Rejection { fault, edges, nodes, .. } = self.rejection;
        let whole = if self.names.reading().is_some() { "diagram" } else { "graph" };
        let (blamed_edges, blamed_nodes) = (self.edges(edges), self.nodes(nodes));
        match *fault {
            Fault::Empty => format!("the {whole} is empty"),
            Fault::UnknownLabel => self.unknown_label(),
            Fault::Loop => match self.names.graph().attached(edges[0]) {
                [from, to] if from == to => {
                    format!("the grammar has no such loop as {blamed_edges}")
                }
                _ => format!("no rule makes an edge whose nodes repeat as in {blamed_edges}"),
            },
            Fault::Count { terminal, found, bound } => {
                let which = if found > bound { format!(": {blamed_edges}") } else { String::new() };
                format!(
                    "the {whole} has {}, and {}{which}",
                    counted(found, &self.noun(terminal)),
                    bounded(found, bound)
                )
            }
            Fault::Disconnected { pieces } => {
                let (apart, largest) = nodes.split_at(nodes.len() - 1);
                let (apart, largest) = (
                    listed(apart.iter().map(|&node| self.names.node_phrase(node)), "or"),
                    self.nodes(largest),
                );
                format!(
                    "the {whole} falls into {pieces} pieces that are not connected: nothing joins {apart} to {largest}"
                )
            }
            Fault::Degree { terminal, position, found, bound, excused } => {
                self.degree(terminal, position, (found, bound), excused)
            }
            Fault::NoStart if edges.is_empty() => {
                format!("the {whole} has no start: no node has the edges that the start rule needs")
            }
            Fault::NoStart => {
                format!("the {whole} has no start: there is a loop through {blamed_nodes}")
            }
            Fault::SeveralStarts { count } => format!(
                "the {whole} has {count} starts or ends where the grammar has one: {blamed_nodes}"
            ),
            Fault::Incomplete if nodes.is_empty() => {
                format!("the {whole} lacks {}", self.expected())
            }
            Fault::Incomplete => {
                format!("something is missing at {blamed_nodes}: expected {}", self.expected())
            }
            Fault::Unexpected => format!(
                "{blamed_edges} cannot come at {blamed_nodes}: expected {}",
                self.expected()
            ),
            Fault::LeftOver if edges.is_empty() => format!("no rule makes {blamed_nodes}"),
            Fault::LeftOver => format!("the rest of the {whole} has no place for {blamed_edges}"),
            Fault::Condition { condition, found } => self.condition(condition, found),
            Fault::OpenPort { terminal, position, end, found } => {
                self.open_port((terminal, position), end, found)
            }
            Fault::CrowdedPort { terminal, position, end, found } => {
                self.crowded_port((terminal, position), end, found)
            }
            Fault::WrongWire { terminal, position, end } => {
                self.wrong_wire((terminal, position), end)
            }
            Fault::Knot => self.knot(),
            Fault::Unreached if nodes.len() == 1 => format!("nothing leads to {blamed_nodes}"),
            Fault::Unreached => format!("nothing leads to the loop through {blamed_nodes}"),
            Fault::Cycle => format!("there is a cycle through {blamed_nodes}"),
            Fault::NoDerivation if edges.is_empty() => {
                format!("the grammar does not derive this {whole}")
            }
            Fault::NoDerivation => format!(
                "the grammar does not derive this {whole}, and no small part is to blame; what does not parse includes {blamed_edges}"
            ),
        }
    }

    fn nodes(&self, nodes: &[NodeId]) -> String {
        listed(nodes.iter().map(|&node| self.names.node_phrase(node)), "and")
    }

    fn edges(&self, edges: &[EdgeId]) -> String {
        listed(edges.iter().map(|&edge| self.names.edge_phrase(edge)), "and")
    }

    fn expected(&self) -> String {
        match listed(
            self.rejection.expected.iter().map(|edge| edge.describe(self.grammar, self.names)),
            "or",
        ) {
            nothing if nothing.is_empty() => "another node".to_owned(),
            expected => expected,
        }
    }

    /// What one edge with this terminal is to the user.
    fn noun(&self, terminal: SymbolId) -> String {
        let name = Quoted(self.grammar[terminal].name());
        if let Some(noun) = self.grammar.nouns.get(name.0) {
            return noun.clone();
        }
        match self.names.reading() {
            None => format!("`{name}` edge"),
            Some(reading) if self.grammar.is_arrow(terminal, reading) => {
                arrow_noun(self.grammar, terminal, reading)
            }
            Some(_) if name.0 == self.grammar.labels().inside => format!("`{name}` edge"),
            Some(Reading::Arrows | Reading::Boxes) if self.grammar[terminal].arity() < 2 => {
                format!("`{name}` mark")
            }
            Some(_) => format!("`{name}` box"),
        }
    }

    fn unknown_label(&self) -> String {
        let (graph, grammar) = (self.names.graph(), self.grammar);
        let (edge, label) = (self.rejection.edges[0], graph.label(self.rejection.edges[0]));
        let (name, arity, phrase) =
            (graph.label_name(label), graph.label_arity(label), self.names.edge_phrase(edge));
        let quoted = Quoted(name);
        match grammar.symbol(name).map(|symbol| &grammar[symbol]) {
            Some(symbol) if !symbol.is_terminal() => {
                format!("`{quoted}` is a nonterminal, so it cannot label {phrase}")
            }
            Some(symbol) if self.names.reading() == Some(Reading::Successors) && arity > 0 => {
                let leaving = counted(arity - 1, "arrow");
                format!(
                    "{phrase} has {leaving} leaving it, and a `{quoted}` has {}",
                    symbol.arity().saturating_sub(1)
                )
            }
            Some(symbol) => format!(
                "{phrase} has {}, and `{quoted}` has {} in the grammar",
                counted(arity, "node"),
                symbol.arity()
            ),
            None => {
                let terminals = grammar
                    .terminals()
                    .map(|symbol| format!("`{}`", Quoted(grammar[symbol].name())));
                let known = match listed(terminals, "and") {
                    none if none.is_empty() => "none".to_owned(),
                    some => some,
                };
                format!("the grammar lacks the label `{quoted}` of {phrase}; it has {known}")
            }
        }
    }

    fn degree(
        &self,
        terminal: SymbolId,
        position: usize,
        (found, bound): (usize, usize),
        excused: usize,
    ) -> String {
        let (nodes, reading) = (&self.rejection.nodes, self.names.reading());
        let blamed = listed(
            nodes.iter().map(|&node| self.names.node_phrase(node)),
            if found == 0 { "or" } else { "and" },
        );
        let is_directed = self.grammar[terminal].arity() == 2
            && reading.is_none_or(|r| self.grammar.is_arrow(terminal, r));
        let edges = counted(found, &self.noun(terminal));
        let fact = match (is_directed, self.grammar[terminal].arity()) {
            (true, _) => format!(
                "{edges} {}{} {blamed}",
                ["leave", "enter"][position],
                if found > 1 { "" } else { "s" }
            ),
            (false, 1) => {
                format!("there {} {edges} at {blamed}", if found > 1 { "are" } else { "is" })
            }
            (false, _) => format!(
                "{edges} {} {blamed} as node {}",
                if found > 1 { "have" } else { "has" },
                position + 1
            ),
        };
        let graph = self.names.graph();
        let start = graph.edges().find(|&edge| self.names.marks_start(edge));
        if let (Some(Reading::Boxes), true, 1, 0, Some(start)) =
            (reading, is_directed, position, found, start)
        {
            let first = self.nodes(graph.attached(start));
            return format!("several starts: the diagram starts at {first}, yet {fact} either");
        }
        match (excused, is_directed && found == 0) {
            (0, _) => format!("{fact}, and {}", bounded(found, bound)),
            (_, true) => format!(
                "several {}s: {fact}, and the grammar allows only {excused} such",
                ["end", "start"][position]
            ),
            (_, false) => format!("{fact}, and the grammar allows only {excused} such"),
        }
    }

    fn knot(&self) -> String {
        let (graph, edges) = (self.names.graph(), &self.rejection.edges);
        let terminals = self.grammar.terminals_of(graph);
        let is_arrow = |&edge: &EdgeId| {
            let terminal = terminals[graph.label(edge).index()];
            terminal
                .zip(self.names.reading())
                .is_some_and(|(terminal, reading)| self.grammar.is_arrow(terminal, reading))
        };
        if let Some(tangle) = describe(&self.rejection.outline, self.names) {
            return format!("{tangle}, which no rule of the grammar allows");
        }
        // The arrows name their boxes.
        let arrows = edges.iter().copied().filter(is_arrow).collect_vec();
        let blamed = self.edges(if arrows.is_empty() { edges } else { &arrows });
        format!(
            "no derivation can make {blamed} with what {} attached to",
            if edges.len() > 1 { "they are" } else { "it is" }
        )
    }
}
