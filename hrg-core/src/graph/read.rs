//! Reading `.graph` text.

use std::str::FromStr;

use super::interner::Key;
use crate::scanner::{Item, Name, Scanner};
use crate::{
    Budget, Diagnostic, EdgeId, Graph, GraphBuilder, LabelId, Limit, Limits, NodeId, Span,
};

/// So many names are looked up together, so that their cache misses overlap.
const BATCH: usize = 256;

impl Graph {
    /// Reads `.graph` text.
    pub fn from_text(text: &str, limits: &Limits) -> Result<Self, Diagnostic> {
        if text.len() > limits.size.min(u32::MAX as usize) {
            return Err(Limit::Size(limits.size.min(u32::MAX as usize)).into());
        }
        let edges = memchr::memchr_iter(b'(', text.as_bytes()).count().min(limits.edges);
        let builder = GraphBuilder::with_capacity(edges, edges);
        let reader =
            Reader { text, builder, names: Vec::new(), keys: Vec::new(), labels: [None; 64] };
        reader.read(limits).map_err(|error| *error)
    }

    /// The names that stand on their own in `.graph` text, outside any edge.
    pub fn bare_names(text: &str) -> Vec<String> {
        let (mut scanner, mut nodes, mut names) = (Scanner::new(text), Vec::new(), Vec::new());
        while let Ok(Some(item)) = scanner.next(&mut nodes) {
            nodes.clear();
            if let Item::Node(name) = item {
                names.push(name.text(text).into_owned());
            }
        }
        names
    }

    /// Where these edges stand in the `.graph` text that the graph was read from.
    pub fn locate_edges(text: &str, edges: &[EdgeId]) -> Vec<Option<Span>> {
        let mut spans = vec![None; edges.len()];
        let (mut scanner, mut nodes) = (Scanner::new(text), Vec::new());
        let (mut next, end) = (0, edges.iter().max().map_or(0, |edge| edge.index() + 1));
        while next < end
            && let Ok(Some(item)) = scanner.next(&mut nodes)
        {
            nodes.clear();
            match item {
                Item::Edge(label) => {
                    for (span, _) in spans.iter_mut().zip(edges).filter(|(_, e)| e.index() == next)
                    {
                        *span = Some(label.start..scanner.position());
                    }
                    next += 1;
                }
                Item::Or(_) => drop(scanner.next(&mut nodes)),
                Item::Node(_) | Item::Arrow(_) => {}
            }
        }
        spans
    }
}

impl FromStr for Graph {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        Self::from_text(text, &Limits::default())
    }
}

struct Reader<'a> {
    text: &'a str,
    builder: GraphBuilder,
    /// The tentacles that are scanned and not yet looked up.
    names: Vec<Name>,
    keys: Vec<Key>,
    /// Recent labels, by their key and arity.
    labels: [Option<(Key, usize, LabelId)>; 64],
}

impl Reader<'_> {
    fn read(mut self, limits: &Limits) -> Result<Graph, Box<Diagnostic>> {
        let mut scanner = Scanner::new(self.text);
        let (mut after_edge, mut budget) = (false, Budget::new(limits));
        loop {
            let before = self.names.len();
            let Some(item) = scanner.next(&mut self.names)? else { break };
            let is_edge = matches!(item, Item::Edge(_));
            match item {
                Item::Edge(label) => {
                    self.announce(before);
                    self.edge(label, self.names.len() - before);
                }
                Item::Node(name) => {
                    self.look_up();
                    self.builder.node(&name.text(self.text));
                    let graph = &self.builder.graph;
                    if graph.node_count.saturating_sub(2 * graph.edge_count()) > limits.edges {
                        let limit = Diagnostic::from(Limit::Edges(limits.edges));
                        return Err(limit.at(name.span()).into());
                    }
                }
                Item::Or(bar) if after_edge => self.other_way(&mut scanner, bar)?,
                Item::Or(bar) => return Err(misplaced_bar(bar)),
                Item::Arrow(span) => {
                    let error = Diagnostic::new("a graph has no `->`").at(span);
                    return Err(error.help("write an edge as `e(a, b)`").into());
                }
            }
            after_edge = is_edge;
            if self.names.len() >= BATCH {
                self.look_up();
                limits.report(scanner.position(), self.text.len());
                budget.spend(BATCH).map_err(Diagnostic::from)?;
            }
            let graph = &self.builder.graph;
            if graph.edge_count() > limits.edges || graph.node_count / 2 > limits.edges {
                let at = scanner.position();
                return Err(Diagnostic::from(Limit::Edges(limits.edges)).at(at..at).into());
            }
        }
        self.look_up();
        Ok(self.builder.finish())
    }

    #[inline(always)]
    fn key(&self, name: Name) -> Key {
        let length = name.end - name.start;
        match self.text.as_bytes()[name.start..].first_chunk() {
            Some(&bytes) if length <= 8 && !name.is_quoted(self.text) => Key::short(bytes, length),
            _ => self.builder.interner.key(&name.text(self.text)),
        }
    }

    #[inline(always)]
    fn edge(&mut self, name: Name, arity: usize) {
        let key = self.key(name);
        let bytes = self.text.as_bytes();
        let slot = usize::from(bytes[name.start]) + 5 * usize::from(bytes[name.end - 1]) + arity;
        let label = match &mut self.labels[slot % 64] {
            Some(recent) if (recent.0, recent.1) == (key, arity) && key.is_exact() => recent.2,
            recent => {
                recent.insert((key, arity, self.builder.label(&name.text(self.text), arity))).2
            }
        };
        let graph = &mut self.builder.graph;
        graph.edge_labels.push(label);
        graph.starts.push((graph.attached.len() + self.names.len()) as u32);
    }

    /// Hashes the names from this one on, whose slots then load while more text is scanned.
    #[inline(always)]
    fn announce(&mut self, from: usize) {
        for &name in &self.names[from..] {
            let key = self.key(name);
            self.builder.interner.warm(key);
            self.keys.push(key);
        }
    }

    fn look_up(&mut self) {
        let GraphBuilder { graph, interner, .. } = &mut self.builder;
        graph.attached.extend(self.keys.iter().zip(&self.names).map(|(&key, name)| {
            NodeId::new(interner.intern(key, || name.text(self.text), &mut graph.node_names))
        }));
        graph.node_count = graph.node_names.len();
        self.keys.clear();
        self.names.clear();
    }

    /// Reads what follows the `|` in `e(a, b) | e(b, a)`.
    fn other_way(&mut self, scanner: &mut Scanner<'_>, bar: Span) -> Result<(), Box<Diagnostic>> {
        self.look_up();
        let edge = EdgeId::new(self.builder.graph.edge_count() - 1);
        let mut names = Vec::new();
        match (scanner.next(&mut names)?, &names[..]) {
            (Some(Item::Edge(label)), &[from, to])
                if self.builder.label(&label.text(self.text), 2)
                    == self.builder.graph.label(edge) =>
            {
                let other = [from, to].map(|name| self.builder.node(&name.text(self.text)));
                if self.builder.graph.attached(edge) != other {
                    self.builder.graph.undirected.push((edge, other));
                }
                Ok(())
            }
            _ => Err(misplaced_bar(bar)),
        }
    }
}

fn misplaced_bar(bar: Span) -> Box<Diagnostic> {
    let error = Diagnostic::new("`|` must stand between two binary edges with the same label");
    error.at(bar).help("an undirected edge is written `e(a, b) | e(b, a)`").into()
}

#[cfg(test)]
mod tests {
    use crate::{EdgeId, Graph, Limit, Limits};

    fn reprint(text: &str) -> String {
        text.parse::<Graph>().unwrap().to_string()
    }

    #[test]
    fn reads_edges_nodes_comments_and_quotes() {
        let text = "# c\nroot(1) e (1,2), e('2' \"x y\")\tlonely z() ñ(नमस्ते, 'it''s \"so\"')";
        let clean = "root(1)\ne(1, 2)\ne(2, \"x y\")\nz()\nñ(नमस्ते, 'it''s \"so\"')\nlonely\n";
        assert_eq!(reprint(text), clean);
        assert_eq!(reprint(clean), clean);
        assert_eq!(reprint(""), "");
    }

    #[test]
    fn a_name_is_one_node_however_long_and_however_quoted() {
        let names = (0..3000).map(|i| format!("{}{i}", "n".repeat(i % 12)));
        let text: String = names.map(|name| format!("e({name}, '{name}') {name} ")).collect();
        let graph: Graph = text.parse().unwrap();
        assert_eq!(graph.node_count(), 3000);
        assert!(graph.edges().all(|edge| graph.attached(edge)[0] == graph.attached(edge)[1]));
    }

    #[test]
    fn an_undirected_edge_counts_once() {
        let text = "e(a, b) | e(b, a)\nf(b)\n";
        assert_eq!(reprint(text), text);
        assert_eq!(Graph::locate_edges(text, &[EdgeId::new(1)]), [Some(18..22)]);
    }

    #[test]
    fn errors_have_their_place() {
        for (text, position, message) in [
            ("e(1, 2\ne(2, 3)", (1, 2), "this `(` is not closed"),
            ("e(1,,2)", (1, 5), "expected the name of a node, found `,`"),
            ("e(1,)", (1, 5), "expected the name of a node, found `)`"),
            ("\né(a-b)", (2, 4), "expected the name of a node, found `-`"),
            ("e('a)", (1, 3), "this quote is never closed"),
            ("a -> b", (1, 3), "a graph has no `->`"),
            (
                "e(a, b) | f(b, a)",
                (1, 9),
                "`|` must stand between two binary edges with the same label",
            ),
        ] {
            let error = text.parse::<Graph>().unwrap_err();
            assert_eq!((error.position(text), &*error.message), (Some(position), message));
        }
    }

    #[test]
    fn the_edge_limit_is_named() {
        let limits = Limits { edges: 1, ..Limits::default() };
        assert_eq!(Graph::from_text("a() b()", &limits).unwrap_err().limit, Some(Limit::Edges(1)));
    }
}
