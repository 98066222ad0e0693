//! Each kind of condition against its definition, and the sentences for them.

use fastrand::Rng;
use hrg_core::{Budget, Grammar, Graph, Limits, Rejection};

fn ron(fields: &str) -> String {
    format!(
        r#"Grammar(start: "Z", sets: {{"marks": ["a", "b"]}}, rules: {{
            "graph": "Z() -> (marks(x)? plain(x)? Edge(x)*)*",
            "edge": "Edge(x) y -> {{e, note}}(x, y)",
        }}, {fields})"#
    )
}

fn faults(grammar: &Grammar, graph: &Graph) -> Vec<Rejection> {
    grammar.broken_conditions(graph, &mut Budget::unlimited()).unwrap()
}

fn messages(fields: &str, graph: &str) -> Vec<String> {
    let (grammar, graph) = (Grammar::from_ron(&ron(fields)).unwrap(), graph.parse().unwrap());
    faults(&grammar, &graph).iter().map(|fault| fault.message(&grammar, &graph)).collect()
}

/// Nodes are bits.
struct Small {
    count: usize,
    arcs: Vec<(usize, usize)>,
    marks: [u32; 2],
}

impl Small {
    fn random(rng: &mut Rng) -> Self {
        let count = rng.usize(1..8);
        let arcs = (0..rng.usize(..13)).map(|_| (rng.usize(..count), rng.usize(..count))).collect();
        Self { count, arcs, marks: [(); 2].map(|()| rng.u32(..1 << count) & rng.u32(..)) }
    }

    fn graph(&self) -> Graph {
        let mut text: String = (0..self.count).map(|node| format!("{node} ")).collect();
        text.extend(self.arcs.iter().map(|(tail, head)| format!("e({tail}, {head}) ")));
        for (label, marks) in ["a", "b"].into_iter().zip(self.marks) {
            text.extend(self.members(marks).map(|node| format!("{label}({node}) ")));
        }
        text.extend(
            self.members(!self.marks[0] & !self.marks[1]).map(|it| format!("plain({it}) ")),
        );
        text.parse().unwrap()
    }

    fn members(&self, set: u32) -> impl Iterator<Item = usize> + Clone + use<> {
        (0..self.count).filter(move |node| set >> node & 1 == 1)
    }

    fn step(&self, from: u32) -> u32 {
        self.arcs.iter().fold(0, |set, &(tail, head)| set | (from >> tail & 1) << head)
    }

    fn reached(&self, from: u32, within: u32) -> u32 {
        (0..self.count).fold(from, |set, _| set | self.step(set) & within)
    }

    fn has_loop_with_two_entries(&self) -> bool {
        let live = self.reached(self.marks[0], !0);
        (1..1u32 << self.count).filter(|set| set & !live == 0).any(|set| {
            let is_loop = self.members(set).all(|node| self.reached(1 << node, set) == set);
            let is_first = |node: usize| {
                let outside = self.reached(self.marks[0] & !set, !set);
                (self.marks[0] | self.step(outside)) >> node & 1 == 1
            };
            is_loop && self.members(set).filter(|&node| is_first(node)).count() > 1
        })
    }

    /// The inner nodes of each simple path.
    fn paths(&self, from: usize, to: usize, seen: u32) -> Vec<u32> {
        let heads = self.arcs.iter().filter(|arc| arc.0 == from).map(|arc| arc.1);
        let onward = |head: usize| match head {
            _ if head == to => vec![0],
            _ if seen >> head & 1 == 1 => Vec::new(),
            _ => self.paths(head, to, seen | 1 << head).iter().map(|set| set | 1 << head).collect(),
        };
        heads.flat_map(onward).collect()
    }

    fn has_handle(&self) -> bool {
        self.members(self.marks[0]).any(|split| {
            self.members(self.marks[1] & !(1 << split)).any(|join| {
                let paths = self.paths(split, join, 1 << split);
                (0..paths.len()).any(|at| paths[..at].iter().any(|other| other & paths[at] == 0))
            })
        })
    }

    /// With one more node, through which each `b` leads to each `a`.
    fn short_circuited(&self) -> Self {
        let into = self.members(self.marks[1]).map(|end| (end, self.count));
        let out = self.members(self.marks[0]).map(|start| (self.count, start));
        let arcs = self.arcs.iter().copied().chain(into).chain(out).collect();
        Self { count: self.count + 1, arcs, marks: self.marks }
    }

    fn reversed(&self) -> Self {
        let arcs = self.arcs.iter().map(|&(tail, head)| (head, tail)).collect();
        Self { count: self.count, arcs, marks: [self.marks[1], self.marks[0]] }
    }

    /// The joins are the nodes with no mark.
    fn has_leak(&self) -> bool {
        let [starts, ends] = self.marks;
        let avoiding = |from: u32, node: usize| self.reached(from & !(1 << node), !(1 << node));
        let dominated = |node: usize| self.reached(starts, !0) & !avoiding(starts, node);
        self.members(self.reached(starts, !0) & !starts & !ends).any(|join| {
            let above = self.members(!(1 << join)).filter(|&it| dominated(it) >> join & 1 == 1);
            let Some(split) = above.min_by_key(|&it| dominated(it).count_ones()) else {
                return false;
            };
            let leaks = |node: usize| avoiding(1 << node, join) & ends != 0;
            let mut between = self.members(dominated(split));
            self.reached(self.step(1 << join), !0) >> join & 1 == 1
                && leaks(split)
                && self.reached(1 << join, !0) & ends != 0
                && between.any(|node| avoiding(1 << node, split) >> join & 1 == 1 && leaks(node))
        })
    }

    /// Whether some split has a cycle and a path to an end that have nothing else in common.
    fn has_unjoined_split(&self) -> bool {
        self.members(self.marks[0]).any(|split| {
            self.paths(split, split, 1 << split)
                .iter()
                .any(|cycle| self.reached(1 << split, !cycle) & self.marks[1] != 0)
        })
    }
}

#[test]
fn each_kind_holds_just_if_its_definition_does() {
    type Definition = fn(&Small) -> bool;
    let kinds: [(&str, Definition); 12] = [
        (r#"Count(of: ["marks"], least: 1, most: 2)"#, |g| {
            (1..=2).contains(&g.marks.iter().map(|set| set.count_ones()).sum::<u32>())
        }),
        (r#"Leaving(at: ["a"], least: 2)"#, |g| {
            g.members(g.marks[0]).all(|node| g.arcs.iter().filter(|a| a.0 == node).count() >= 2)
        }),
        (r#"Entering(unless: ["b"], most: 1)"#, |g| {
            g.members(!g.marks[1]).all(|node| g.arcs.iter().filter(|a| a.1 == node).count() <= 1)
        }),
        (r#"Reached(from: ["a"])"#, |g| g.reached(g.marks[0], !0) == (1 << g.count) - 1),
        (r#"Reaching(to: ["b"])"#, |g| {
            g.members(!0).all(|node| g.reached(1 << node, !0) & g.marks[1] != 0)
        }),
        ("Acyclic()", |g| g.members(!0).all(|n| g.reached(g.step(1 << n), !0) >> n & 1 == 0)),
        (r#"OneEntry(from: ["a"])"#, |g| !g.has_loop_with_two_entries()),
        (r#"Unpaired(split: ["a"], join: ["b"])"#, |g| !g.has_handle()),
        (r#"Unpaired(split: ["a"], join: ["b"], from: ["a"], to: ["b"])"#, |g| {
            !g.short_circuited().has_handle()
        }),
        (r#"Resplit(from: ["a"], join: ["b"])"#, |g| !g.reversed().has_unjoined_split()),
        (r#"Rejoined(split: ["a"], to: ["b"])"#, |g| !g.has_unjoined_split()),
        (r#"Sealed(join: ["plain"], from: ["a"], to: ["b"])"#, |g| !g.has_leak()),
    ];
    for (demand, definition) in kinds {
        let written = Grammar::from_ron(&ron(&format!(r#"conditions: {{"c": {demand}}}"#)));
        let grammar = Grammar::from_ron(&written.unwrap().to_ron()).unwrap();
        let (mut rng, mut seen) = (Rng::with_seed(1), [0, 0]);
        for _ in 0..5000 {
            let small = Small::random(&mut rng);
            let (graph, holds) = (small.graph(), definition(&small));
            let faults = faults(&grammar, &graph);
            assert_eq!(faults.is_empty(), holds, "{demand} on {graph}");
            assert!(faults.iter().all(|fault| !fault.message(&grammar, &graph).is_empty()));
            seen[usize::from(holds)] += 1;
        }
        assert!(seen.iter().all(|&count| count > 100), "{demand}: {seen:?}");
    }
}

#[test]
fn only_causes_are_blamed() {
    let conditions = r#"conditions: {
        "end": Count(of: ["b"], least: 1),
        "in": Entering(unless: ["a"], least: 1),
        "reached": Reached(from: ["a"]),
        "ending": Reaching(to: ["b"]),
    }"#;
    assert_eq!(
        messages(conditions, "a(s) e(s, t) b(t) e(x, y) e(y, t) e(p, q) e(q, p) e(q, r) e(r, t)"),
        [
            "no edge enters node x, and the grammar needs at least 1",
            "no path leads to node p and node q from a node marked `a`",
        ]
    );
    assert_eq!(
        messages(conditions, "a(s) e(s, t) e(t, t)"),
        ["the graph has no label `b`, and the grammar needs at least 1"]
    );
}

#[test]
fn conditions_that_differ_in_their_roots_or_arrows_have_their_own_dominators() {
    // From `s` the loop has one entry. From `t` it has two, and so it has with the note.
    let graph = "a(s) b(t) e(s, x) e(x, y) e(y, x) e(t, x) e(t, y) note(s, y)";
    for second in [r#"from: ["b"], along: ["e"]"#, r#"from: ["a"]"#] {
        let first = r#"OneEntry(from: ["a"], along: ["e"])"#;
        let count = |all: &str| messages(&format!("conditions: {{{all}}}"), graph).len();
        assert_eq!(count(&format!(r#""1": {first}"#)), 0);
        assert_eq!(count(&format!(r#""1": {first}, "2": OneEntry({second})"#)), 1, "{second}");
    }
}

#[test]
fn a_join_is_blamed_once() {
    let unpaired = r#"Unpaired(split: ["a"], join: ["b"])"#;
    let conditions = format!(r#"conditions: {{"1": {unpaired}, "2": {unpaired}}}"#);
    let graph = "a(s) a(t) b(j) e(s, j) e(s, j) e(t, j) e(t, j)";
    assert_eq!(messages(&conditions, graph).len(), 1);
}

#[test]
fn a_line_counts_in_the_way_that_helps_and_a_note_not_at_all() {
    let conditions = r#"conditions: {
        "reached": Reached(from: ["a"], along: ["e"]),
        "acyclic": Acyclic(along: ["e"]),
    }"#;
    let graph = "a(s) e(t, s) | e(s, t) note(n, t)";
    assert_eq!(messages(conditions, graph), [""; 0]);
    assert_eq!(messages(conditions, &format!("{graph} lonely")).len(), 1);
}

#[test]
fn a_box_that_is_an_edge_is_left_at_its_exit() {
    let blamed = |reading: &str, kind: &str| {
        let fields = format!(
            r#"diagram: {reading}, conditions: {{"c": {kind}(at: ["note"], along: ["e"], least: 1)}}"#
        );
        let graph: Graph = "note(in, out) e(x, y)".parse().unwrap();
        let faults = faults(&Grammar::from_ron(&ron(&fields)).unwrap(), &graph);
        graph.node_name(faults[0].nodes[0]).into_owned()
    };
    let all = ["Boxes", "Arrows"]
        .map(|reading| ["Leaving", "Entering"].map(|kind| blamed(reading, kind)));
    assert_eq!(all, [["out", "in"], ["in", "in"]]);
}

#[test]
fn a_grammar_supplies_sentences() {
    let fields = r#"
        conditions: {"fan": Leaving(most: 1), "ring": Acyclic(), "mark": Count(of: ["a"], least: 1)},
        messages: {"fan": "{} has {count} {{ways}}", "ring": "{cycle}, from {1}", "mark": "at {}"},
    "#;
    assert_eq!(
        messages(fields, "e(x, y) e(y, x) e(y, z)"),
        [
            "the graph has no label `a`, and the grammar needs at least 1",
            "x -> y -> x, from x",
            "y has 2 {ways}"
        ]
    );
}

#[test]
fn a_long_path_needs_no_deep_stack() {
    let ring: String = (0..200_000).map(|at| format!("e({at}, {}) ", (at + 1) % 200_000)).collect();
    let fields = r#"conditions: {"a": Acyclic(), "b": OneEntry(from: ["a"])}"#;
    let [cycle] = &messages(fields, &(ring + "a(0)"))[..] else { panic!() };
    assert!(cycle.contains("4 -> 5 -> (199989 more) -> 199995"), "{cycle}");
}

#[test]
fn generated_graphs_meet_the_conditions() {
    let grammar =
        Grammar::from_ron(&ron(r#"conditions: {"c": Count(of: ["b"], most: 0)}"#)).unwrap();
    for seed in 0..10 {
        assert_eq!(faults(&grammar, &grammar.generate(30, seed, &Limits::default()).unwrap()), []);
    }
}

#[test]
fn a_large_member_is_found_although_the_shortest_ending_breaks_a_condition() {
    let text = r#"Grammar(
        start: "Z",
        rules: {"z": "Z() -> P(x)", "p": "P(x) -> e(x, y) P(y)", "spin": "P(x) -> e(x, x)",
            "stop": "P(x) -> e(x, y) end(y)"},
        conditions: {"no-cycle": Acyclic()},
    )"#;
    let grammar = Grammar::from_ron(text).unwrap();
    for seed in 0..10 {
        let member = grammar.generate(2000, seed, &Limits::default()).unwrap();
        assert!(member.edge_count() >= 2000, "{seed}");
    }
}

#[test]
fn errors_point_at_their_cause() {
    for (fields, place, message) in [
        (
            r#"conditions: {"c": Reached(from: ["Edge"])}"#,
            "c",
            "in `c`: there is no terminal `Edge`",
        ),
        (r#"conditions: {"c": Leaving()}"#, "c", "in `c`: nothing is demanded"),
        (
            r#"conditions: {"c": Acyclic(along: ["a"])}"#,
            "c",
            "in `c`: `a` has too few nodes to be an arrow",
        ),
        (r#"messages: {"knto": "no"}"#, "knto", "there is no condition or kind of fault `knto`"),
        (r#"messages: {"knot": "at {box}"}"#, "{box}", "`{box}` stands for nothing in a message"),
        (r#"nouns: {"c": "cat"}"#, "c", "there is no terminal `c`"),
    ] {
        let text = ron(fields);
        let error = Grammar::from_ron(&text).unwrap_err();
        assert_eq!((&text[error.span.unwrap()], &*error.message), (place, message));
    }
}

#[test]
fn an_explanation_is_no_condition_and_speaks_only_of_a_rejection() {
    let explanation = r#"explanations: {"ring": Acyclic()}"#;
    assert!(!Grammar::from_ron(&ron(explanation)).unwrap().has_conditions());
    let both = format!(r#"conditions: {{"mark": Count(of: ["a"], least: 1)}}, {explanation}"#);
    let grammar = Grammar::from_ron(&ron(&both)).unwrap();
    assert!(grammar.has_conditions());
    for (graph, counts) in [("a(x) e(x, x)", [0, 0, 1]), ("e(x, x)", [1, 2, 1])] {
        let graph: Graph = graph.parse().unwrap();
        let asked =
            [Grammar::broken_conditions, Grammar::explained_conditions, Grammar::explanations];
        let found = asked.map(|ask| ask(&grammar, &graph, &mut Budget::unlimited()).unwrap().len());
        assert_eq!(found, counts, "{graph}");
    }
}

#[test]
fn a_condition_is_broken_for_good_only_if_nothing_that_is_added_mends_it() {
    let fork = "e(x, y) e(x, z)";
    for (demand, graph, is_for_good) in [
        ("Acyclic()", "e(x, y) e(y, x)", true),
        ("Acyclic()", fork, false),
        ("Leaving(most: 1)", fork, true),
        (r#"Leaving(unless: ["a"], most: 1)"#, fork, false),
        ("Leaving(least: 3, most: 3)", fork, false),
        (r#"Count(of: ["e"], most: 1)"#, fork, true),
        (r#"Reached(from: ["a"])"#, fork, false),
    ] {
        let grammar =
            Grammar::from_ron(&ron(&format!(r#"conditions: {{"c": {demand}}}"#))).unwrap();
        let graph = graph.parse().unwrap();
        assert_eq!(grammar.breaks_condition_for_good(&graph), is_for_good, "{demand}");
    }
}

#[test]
fn the_entries_of_a_loop_are_blamed_and_not_those_of_a_loop_around_it() {
    let fields = r#"conditions: {"c": OneEntry(from: ["a"])}, messages: {"c": "{}"}"#;
    let inner = "a(s) e(s, h) e(h, p) e(h, q) e(p, m) e(m, q) e(q, p) e(q, t) e(t, h) e(lost, m)";
    assert_eq!(messages(fields, inner), ["p and q"]);
}
