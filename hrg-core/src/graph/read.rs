//! Reading `.graph` text, in two stages: one scans it, and one numbers the nodes.

use std::str::FromStr;
use std::sync::mpsc;
use std::thread;

use super::interner::{Key, Keys};
use super::numbering::{Batch, Extra, Numbering};
use crate::cores::has_second_core;
use crate::scanner::{Item, Name, Scanner};
use crate::{Budget, Diagnostic, EdgeId, Graph, GraphBuilder, LabelId, Limit, Limits, Span};

/// So many names go from one stage to the next at a time.
const BATCH: usize = 8192;
/// From so many bytes on, a thread for each stage pays.
const LARGE: usize = 200_000;

type Read<T> = Result<T, Box<Diagnostic>>;

impl Graph {
    /// Reads `.graph` text. A long one takes a second thread, if there is a second core.
    pub fn from_text(text: &str, limits: &Limits) -> Result<Self, Diagnostic> {
        if text.len() > limits.size.min(u32::MAX as usize) {
            return Err(Limit::Size(limits.size.min(u32::MAX as usize)).into());
        }
        let edges = memchr::memchr_iter(b'(', text.as_bytes()).count().min(limits.edges);
        let reading = Reading { text, limits, edges, keys: Keys::default() };
        let is_shared = text.len() >= LARGE && has_second_core();
        let graph = is_shared.then(|| reading.side_by_side()).flatten();
        graph.unwrap_or_else(|| reading.in_turns()).map_err(|error| *error)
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
        let mut wanted: Vec<_> = (0..edges.len()).collect();
        wanted.sort_unstable_by_key(|&at| std::cmp::Reverse(edges[at]));
        let mut next = 0;
        while !wanted.is_empty()
            && let Ok(Some(item)) = scanner.next(&mut nodes)
        {
            nodes.clear();
            match item {
                Item::Edge(label) => {
                    while let Some(at) = wanted.pop_if(|at| edges[*at].index() == next) {
                        spans[at] = Some(label.start..scanner.position());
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

struct Reading<'a> {
    text: &'a str,
    limits: &'a Limits,
    /// About how many there are.
    edges: usize,
    keys: Keys,
}

impl Reading<'_> {
    fn in_turns(&self) -> Read<Graph> {
        let mut numbering = self.numbering();
        let edges = self.reader().read(&mut |batch| numbering.take(&batch))?;
        Ok(numbering.finish(edges))
    }

    /// `None` if no thread can be had.
    fn side_by_side(&self) -> Option<Read<Graph>> {
        let (sender, batches) = mpsc::sync_channel(8);
        thread::scope(|scope| {
            let scan = move || {
                // The other stage hangs up at an error of its own, which comes first.
                let hung_up = |_| Diagnostic::from(Limit::Cancelled).into();
                self.reader().read(&mut |batch| sender.send(batch).map_err(hung_up))
            };
            let scanning = thread::Builder::new().spawn_scoped(scope, scan).ok()?;
            let mut numbering = self.numbering();
            let numbered = batches.into_iter().try_for_each(|batch| numbering.take(&batch));
            let edges = scanning.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            Some(numbered.and(edges).map(|edges| numbering.finish(edges)))
        })
    }

    fn numbering(&self) -> Numbering<'_> {
        Numbering::new(self.text, self.keys.clone(), self.edges, self.limits.edges)
    }

    fn reader(&self) -> Reader<'_> {
        let mut builder = GraphBuilder::new();
        builder.graph.edge_labels.reserve(self.edges);
        builder.graph.starts.reserve(self.edges);
        let (text, limits, keys, batch) = (self.text, self.limits, &self.keys, Batch::default());
        Reader { text, limits, keys, builder, batch, tentacles: 0, labels: [None; 64] }
    }
}

struct Reader<'a> {
    text: &'a str,
    limits: &'a Limits,
    keys: &'a Keys,
    /// The edges, without their nodes.
    builder: GraphBuilder,
    batch: Batch,
    tentacles: usize,
    /// Recent labels, by their key and arity.
    labels: [Option<(Key, usize, LabelId)>; 64],
}

impl Reader<'_> {
    fn read(mut self, hand_on: &mut dyn FnMut(Batch) -> Read<()>) -> Read<Graph> {
        let (mut scanner, limits) = (Scanner::new(self.text), self.limits);
        let (mut after_edge, mut budget) = (false, Budget::new(limits));
        loop {
            let (before, edges) = (self.batch.names.len(), self.builder.graph.edge_count());
            let Some(item) = scanner.next(&mut self.batch.names)? else { break };
            let is_edge = matches!(item, Item::Edge(_));
            match item {
                Item::Edge(_) if edges == limits.edges => {
                    let at = scanner.position();
                    return Err(Diagnostic::from(Limit::Edges(edges)).at(at..at).into());
                }
                Item::Edge(label) => self.edge(label, self.batch.names.len() - before),
                Item::Node(name) => self.batch.extras.push((before, edges, Extra::Node(name))),
                Item::Or(bar) if after_edge => {
                    let other = Extra::OtherWay(self.other_way(&mut scanner, bar)?);
                    self.batch.extras.push((before, edges, other));
                }
                Item::Or(bar) => return Err(misplaced_bar(bar)),
                Item::Arrow(span) => {
                    let error = Diagnostic::new("a graph has no `->`").at(span);
                    return Err(error.help("write an edge as `e(a, b)`").into());
                }
            }
            after_edge = is_edge;
            if self.batch.names.len() + self.batch.extras.len() >= BATCH {
                hand_on(self.take_batch(2 * BATCH))?;
                limits.report(scanner.position(), self.text.len());
                budget.spend(BATCH).map_err(Diagnostic::from)?;
            }
        }
        hand_on(self.take_batch(0))?;
        Ok(self.builder.finish())
    }

    fn take_batch(&mut self, room: usize) -> Batch {
        let next = Batch { names: Vec::with_capacity(room), ..Batch::default() };
        let mut batch = std::mem::replace(&mut self.batch, next);
        batch.keys = batch.names.iter().map(|&name| self.keys.in_text(name, self.text)).collect();
        batch
    }

    #[inline(always)]
    fn edge(&mut self, name: Name, arity: usize) {
        let key = self.keys.in_text(name, self.text);
        let bytes = self.text.as_bytes();
        let slot = usize::from(bytes[name.start]) + 5 * usize::from(bytes[name.end - 1]) + arity;
        let label = match &mut self.labels[slot % 64] {
            Some(recent) if (recent.0, recent.1) == (key, arity) && key.is_exact() => recent.2,
            recent => {
                recent.insert((key, arity, self.builder.label(&name.text(self.text), arity))).2
            }
        };
        self.tentacles += arity;
        self.builder.graph.edge_labels.push(label);
        self.builder.graph.starts.push(self.tentacles as u32);
    }

    /// Reads what follows the `|` in `e(a, b) | e(b, a)`.
    fn other_way(&mut self, scanner: &mut Scanner<'_>, bar: Span) -> Read<[Name; 2]> {
        let edge = EdgeId::new(self.builder.graph.edge_count() - 1);
        let mut names = Vec::new();
        match (scanner.next(&mut names)?, &names[..]) {
            (Some(Item::Edge(label)), &[from, to])
                if self.builder.label(&label.text(self.text), 2)
                    == self.builder.graph.label(edge) =>
            {
                Ok([from, to])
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
    use super::*;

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
    fn two_threads_read_what_one_does() {
        let line = |i: usize| match i % 7 {
            0 => format!("alone{i}\n"),
            1 => format!("e({i}, {0}) | e({0}, {i})\n", i / 2),
            _ => format!("f{}('long name {}', {i})\n", i % 3, i / 5),
        };
        let (valid, limits) = ((0..9000).map(line).collect::<String>(), Limits::default());
        let few = Limits { edges: 4000, ..Limits::default() };
        let nodes: String = (0..200_000).map(|i| format!("n{i} ")).collect();
        for (text, limits, is_read) in [
            (valid.clone(), &limits, true),
            (format!("{valid} e("), &limits, false),
            (valid, &few, false),
            (format!("{nodes} e("), &few, false),
        ] {
            let reading = Reading { text: &text, limits, edges: 0, keys: Keys::default() };
            let [one, two] = [reading.in_turns(), reading.side_by_side().unwrap()]
                .map(|read| read.map(|graph| graph.to_string()));
            assert_eq!((one.is_ok(), &one), (is_read, &two));
            if let Ok(written) = one {
                assert_eq!(written.lines().count(), 9000);
            }
        }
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
