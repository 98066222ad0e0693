//! Shuffled graphs of any size, valid and not.

use std::fmt::Write;

use fastrand::Rng;
use hrg_core::{Grammar, Graph, Limits};

/// The shipped grammars that are PSR and have members of any size.
pub const PSR: [&str; 9] = [
    "trees",
    "bare-trees",
    "binary-trees",
    "decision-trees",
    "persuade",
    "anbncn",
    "nassi-shneiderman",
    "palindromes",
    "arithmetic",
];

/// Those that are not PSR.
pub const GENERAL: [&str; 4] = ["flowcharts", "series-parallel", "sierpinski", "drawn-flowcharts"];

/// A shipped grammar.
///
/// # Panics
/// If there is none with this name.
pub fn grammar(name: &str) -> Grammar {
    let path = format!("{}/../grammars/{name}.ron", env!("CARGO_MANIFEST_DIR"));
    let parser = hrg::Parser::load(path).expect("a valid grammar");
    parser.grammar().expect("a grammar for graphs").clone()
}

/// Edges on numbered nodes.
#[derive(Clone, Debug, Default)]
pub struct Sketch {
    edges: Vec<(String, Vec<usize>)>,
}

impl Sketch {
    /// A random member with about this many edges.
    ///
    /// # Panics
    /// If that is past the default limit.
    pub fn random(grammar: &Grammar, edges: usize) -> Self {
        let graph =
            grammar.generate(edges, 1, &Limits::default()).expect("a size within the limit");
        let edge = |edge| {
            let nodes = graph.attached(edge).iter().map(|node| node.index());
            (graph.label_name(graph.label(edge)).to_owned(), nodes.collect())
        };
        Self { edges: graph.edges().map(edge).collect() }
    }

    /// A tree of `trees` in which node `i` has this parent.
    pub fn tree(edges: usize, parent: impl Fn(usize) -> usize) -> Self {
        let mut tree = Self::default();
        tree.add("root", [0]);
        (1..edges).for_each(|node| tree.add("e", [parent(node), node]));
        tree
    }

    /// One flat sequence of actions in one of the [`GENERAL`] languages, unless it has none. The
    /// fault is a jump from one arm of a final branch into the other.
    pub fn sequence(language: &str, edges: usize, has_fault: bool) -> Option<Self> {
        let end = if language == "drawn-flowcharts" { edges / 2 } else { edges };
        let mut arrows: Vec<[usize; 2]> = (0..end).map(|node| [node, node + 1]).collect();
        if language == "flowcharts" {
            let mut chart = Self::default();
            arrows.into_iter().for_each(|arrow| chart.add("act", arrow));
            if has_fault {
                chart.add("pred", [end, end + 1, end + 2]);
                chart.add("pred", [end + 1, end + 3, end + 2]);
                chart.add("act", [end + 2, end + 4]);
                chart.add("act", [end + 3, end + 4]);
            }
            chart.add("begin", [0]);
            chart.add("end", [if has_fault { end + 4 } else { end }]);
            return Some(chart);
        }
        let bridge = [[0, 1], [0, 2], [1, 2], [1, 3], [2, 3], [0, 3]];
        arrows
            .extend(bridge.iter().filter(|_| has_fault).map(|arrow| arrow.map(|node| end + node)));
        Self::of_arrows(language, &arrows)
    }

    /// Parallel paths of two arrows, unless the language has none. The fault is a bridge between two.
    pub fn parallel(language: &str, paths: usize, has_fault: bool) -> Option<Self> {
        let arrows = (2..paths + 2).flat_map(|middle| [[0, middle], [middle, 1]]);
        Self::of_arrows(language, &arrows.chain(has_fault.then_some([2, 3])).collect::<Vec<_>>())
    }

    fn of_arrows(language: &str, arrows: &[[usize; 2]]) -> Option<Self> {
        let mut sketch = Self::default();
        match language {
            "series-parallel" => arrows.iter().for_each(|&arrow| sketch.add("e", arrow)),
            "drawn-flowcharts" => {
                sketch.add("start", [0]);
                (0..=*arrows.as_flattened().iter().max()?)
                    .for_each(|at| sketch.add("box", [2 * at, 2 * at + 1]));
                arrows.iter().for_each(|[from, to]| sketch.add("arrow", [2 * from + 1, 2 * to]));
            }
            _ => return None,
        }
        Some(sketch)
    }

    /// How many edges it has.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    fn add<const N: usize>(&mut self, label: &str, nodes: [usize; N]) {
        self.edges.push((label.to_owned(), nodes.to_vec()));
    }

    /// Itself, and three near misses: with an edge gone, with one added, and with two ends swapped.
    pub fn with_near_misses(self, seed: u64) -> [Self; 4] {
        let (mut rng, [mut gone, mut added]) = (Rng::with_seed(seed), [self.clone(), self.clone()]);
        let [from, to] = [(); 2].map(|()| &self.edges[rng.usize(..self.edges.len())]);
        let mut stray = from.clone();
        if let Some((last, other)) = stray.1.last_mut().zip(to.1.first()) {
            *last = *other;
        }
        added.edges.push(stray);
        gone.edges.swap_remove(rng.usize(..self.edges.len()));
        [self.clone(), gone, added, self.swapped(seed)]
    }

    /// Swaps the last nodes of a random edge and of one with its label a few steps away, if some
    /// such swap makes no loop.
    #[must_use]
    pub fn swapped(mut self, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut pairs = std::iter::repeat_with(|| {
            let first = rng.usize(..self.edges.len());
            let step = |from: usize, _| {
                let touches = |&at: &usize| {
                    self.edges[at].1.iter().any(|node| self.edges[from].1.contains(node))
                };
                rng.choice((0..self.edges.len()).filter(touches).collect::<Vec<_>>())
                    .unwrap_or(from)
            };
            [first, (0..3).fold(first, step)]
        });
        let takes = |a: usize, b: usize| {
            self.edges[b].1.last().is_some_and(|last| !self.edges[a].1.contains(last))
        };
        let suits =
            |&[a, b]: &[usize; 2]| self.edges[a].0 == self.edges[b].0 && takes(a, b) && takes(b, a);
        if let Some(Ok([(_, a), (_, b)])) =
            pairs.by_ref().take(200).find(suits).map(|pair| self.edges.get_disjoint_mut(pair))
        {
            let last = a.len() - 1;
            std::mem::swap(&mut a[last], &mut b[last]);
        }
        self
    }

    /// `.graph` text, a line for each edge, with the edges and the nodes' names shuffled.
    pub fn text(&self) -> String {
        let mut rng = Rng::with_seed(7);
        let count = self.edges.iter().flat_map(|(_, nodes)| nodes).max().map_or(0, |last| last + 1);
        let (mut names, mut edges): (Vec<usize>, Vec<_>) =
            ((0..count).collect(), self.edges.iter().collect());
        rng.shuffle(&mut names);
        rng.shuffle(&mut edges);
        edges.into_iter().fold(String::new(), |mut text, (label, nodes)| {
            let nodes: Vec<String> =
                nodes.iter().map(|&node| format!("n{}", names[node])).collect();
            _ = writeln!(text, "{label}({})", nodes.join(","));
            text
        })
    }

    /// The graph of [`Self::text`].
    ///
    /// # Panics
    /// If it is past the default limits.
    pub fn graph(&self) -> Graph {
        self.text().parse().expect("a size within the limits")
    }
}

/// The hard cases of one of the [`GENERAL`] languages, by name, at about this many edges.
pub fn cases(language: &str, edges: usize) -> Vec<(&'static str, Sketch)> {
    let random = Sketch::random(&grammar(language), edges);
    let paths = if language == "drawn-flowcharts" { edges / 3 } else { edges / 2 };
    let cases = [
        ("random", Some(random.clone())),
        ("swapped ends", Some(random.swapped(1))),
        ("sequence", Sketch::sequence(language, edges, false)),
        ("sequence, fault", Sketch::sequence(language, edges, true)),
        ("parallel", Sketch::parallel(language, paths, false)),
        ("parallel, bridge", Sketch::parallel(language, paths, true)),
    ];
    cases.into_iter().filter_map(|(name, sketch)| Some((name, sketch?))).collect()
}
