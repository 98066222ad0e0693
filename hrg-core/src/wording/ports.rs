//! What to say of a fault at a port.

use super::Wording;
use super::mend::indefinite;
use crate::english::{counted, listed};
use crate::{End, Port, Quoted, SymbolId};

impl Port {
    /// What to call it: ``input `a` ``, ``output `out` `` or ``port `p` ``.
    pub fn phrase(&self) -> String {
        let is_entered = self.side(End::Head).degree.most > 0;
        let noun = match self.side(End::Head).degree.least {
            _ if self.gives.is_some() || !is_entered => "output",
            0 if self.side(End::Tail).degree.most > 0 => "port",
            _ => "input",
        };
        format!("{noun} `{}`", self.name)
    }
}

impl Wording<'_> {
    /// The blamed port, and its name with that of its box.
    fn port(&self, terminal: SymbolId, position: usize) -> (&Port, String) {
        let port = &self.grammar.ports().of(terminal).unwrap_or_default()[position];
        let whole = self.names.edge_phrase(self.rejection.edges[0]);
        (port, if port.name.is_empty() { whole } else { format!("{} of {whole}", port.phrase()) })
    }

    fn kinds(&self, terminals: &[SymbolId]) -> String {
        let kind = |&terminal: &SymbolId| {
            let name = self.grammar[terminal].name();
            let noun = self.grammar.nouns.get(name);
            noun.map_or_else(|| format!("`{}`", Quoted(name)), |noun| indefinite(noun))
        };
        listed(terminals.iter().map(kind), "or")
    }

    pub(super) fn open_port(&self, at: (SymbolId, usize), end: End, found: usize) -> String {
        let (port, name) = self.port(at.0, at.1);
        let (side, are_typed) = (port.side(end), self.grammar.ports().arrows().len() > 1);
        match (found, end) {
            (0, End::Head) if are_typed => {
                format!("{name} has nothing on it, and needs {}", self.kinds(&side.terminals))
            }
            (0, End::Head) => format!("{name} has nothing on it"),
            (0, End::Tail) => format!("{name} leads nowhere"),
            _ => format!("{name} has {}, and needs {}", counted(found, "arrow"), side.degree.least),
        }
    }

    pub(super) fn crowded_port(&self, at: (SymbolId, usize), end: End, found: usize) -> String {
        let (port, name) = self.port(at.0, at.1);
        let (most, arrows) = (port.side(end).degree.most, self.edges(&self.rejection.edges[1..]));
        let (verb, bound) = if end == End::Head { ("enter", "takes") } else { ("leave", "feeds") };
        format!("{found} arrows {verb} {name}, which {bound} only {most}: {arrows}")
    }

    pub(super) fn wrong_wire(&self, at: (SymbolId, usize), end: End) -> String {
        let ((port, name), graph) = (self.port(at.0, at.1), self.names.graph());
        let (edge, allowed) = (self.rejection.edges[1], &port.side(end).terminals);
        let arrow = self.names.edge_phrase(edge);
        let own = Vec::from_iter(self.grammar.symbol(graph.label_name(graph.label(edge))));
        let (verb, does) = if end == End::Head { ("enter", "takes") } else { ("leave", "gives") };
        match (self.kinds(allowed), self.kinds(&own)) {
            _ if allowed.is_empty() => format!("nothing can {verb} {name}, but {arrow} does"),
            (wanted, own) => format!("{name} {does} {wanted}, but {arrow} carries {own}"),
        }
    }
}
