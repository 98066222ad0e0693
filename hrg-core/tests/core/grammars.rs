//! Grammars that are refused or warned about, and derivations that do not verify.

use hrg_core::{Derivation, EdgeId, Grammar, Graph, InvalidDerivation, Limits, NodeId, StepId};

const TREES: [&str; 3] = ["Z() -> T(x)", "T(y) -> T(y) e(y, z) T(z)", "T(y) ->"];

fn ron(rules: &[&str]) -> String {
    let rules: String =
        rules.iter().enumerate().map(|(i, r)| format!("\"r{i}\": \"{r}\",\n")).collect();
    format!("Grammar(start: \"Z\", rules: {{\n{rules}}})")
}

#[test]
fn errors_point_at_their_cause() {
    for (text, place, message) in [
        (ron(&["Z() -> e(x, y) e(x)"]), "e(x)", "`e` has 1 node here, but 2 in rule `r0`"),
        (
            ron(&["Z() -> A(x, y)", "A(x, x) ->"]),
            "A(x, x)",
            "this left-hand side has one node twice",
        ),
        (ron(&["Z -> e(x)"]), "Z", "the left-hand side lacks its parentheses"),
        (ron(&["Z() -> a(x) | b(x)"]), "|", "a rule has only one right-hand side"),
        (ron(&["Z() -> a(x; y)"]), ";", "expected the name of a node, found `;`"),
        (ron(&["S() -> a(x)"]), "Z", "the start symbol `Z` has no rule"),
        (ron(&["Z(x) -> a(x)"]), "Z", "the start symbol `Z` must have no nodes"),
        (
            ron(&["Z() -> A(x)", "A(x) -> A(x)"]),
            "Z",
            "the grammar derives no graph, since no derivation of `A` ends",
        ),
        (ron(&["Z() ->", "Z() ->"]).replace("r1", "r0"), "r0", "two rules are named `r0`"),
        ("Grammar(start: /* c */ 7, rules: {})".into(), "7", "expected a string in double quotes"),
    ] {
        let error = Grammar::from_ron(&text).unwrap_err();
        assert_eq!((&text[error.span.unwrap()], &*error.message), (place, message));
    }
}

#[test]
fn a_syntax_error_has_its_line() {
    let text = "Grammar(\n  start: \"Z\",\n  ruls: {})";
    assert_eq!(Grammar::from_ron(text).unwrap_err().position(text).unwrap().0, 3);
}

#[test]
fn useless_rules_and_likely_typos_are_warned_about() {
    let rules = [
        "Z() -> Stmt(x) Stnt(x) stmt(x)",
        "Stmt(x) ->",
        "Stmt(x) -> L(x)",
        "L(x) -> L(x)",
        "U() -> u()",
    ];
    let grammar = Grammar::from_ron(&ron(&rules)).unwrap();
    let warnings: Vec<String> = grammar.warnings().iter().map(ToString::to_string).collect();
    let expected = [
        "`Stnt` looks like a nonterminal, but has no rule; did you mean `Stmt`?",
        "rule `r2` is useless: no derivation of `L` ends",
        "rule `r3` is useless: no derivation of `L` ends",
        "rule `r4` is useless: `Z` does not lead to `U`",
    ];
    assert_eq!(warnings, expected);
    assert_eq!((grammar.rules().len(), grammar.symbol("u")), (2, None));
}

#[test]
fn a_written_grammar_reads_back_the_same() {
    let text =
        ron(&["Z() -> '('(x, y) A(x) lone", "A(x) ->"]).replace("rules", "diagram: Boxes, rules");
    let written = Grammar::from_ron(&text).unwrap().to_ron();
    assert!(
        written.contains(r#""Z() -> \"(\"(x, y) A(x) lone""#) && written.contains("Boxes"),
        "{written}"
    );
    assert_eq!(Grammar::from_ron(&written).unwrap().to_ron(), written);
}

#[test]
fn random_members_have_the_size_asked_for_and_repeat_by_seed() {
    let grammar = Grammar::from_ron(&ron(&TREES)).unwrap();
    let generate = |seed| grammar.generate(500, seed, &Limits::default()).unwrap();
    assert_eq!((generate(1).edge_count(), generate(1).node_count()), (500, 501));
    assert_eq!(generate(1).to_string(), generate(1).to_string());
    assert_ne!(generate(1).to_string(), generate(2).to_string());
}

#[test]
fn only_the_right_derivation_verifies() {
    let grammar = Grammar::from_ron(&ron(&TREES)).unwrap();
    let [tree, child, leaf] = ["r0", "r1", "r2"].map(|name| grammar.rule(name).unwrap());
    let [a, b] = [0, 1].map(NodeId::new);
    let verify = |graph: &str, leaves: [NodeId; 2], nodes: [NodeId; 2]| {
        let mut derivation = Derivation::default();
        let leaves = leaves.map(|node| derivation.push(leaf, [node], [], []));
        let step = derivation.push(child, nodes, [EdgeId::new(0)], leaves);
        derivation.push(tree, [nodes[0]], [], [step]);
        derivation.verify(&grammar, &graph.parse::<Graph>().unwrap())
    };
    assert_eq!(verify("e(a, b)", [a, b], [a, b]), Ok(()));
    assert_eq!(verify("e(a, b) | e(b, a)", [b, a], [b, a]), Ok(()));
    assert_eq!(verify("e(a, b)", [b, a], [b, a]), Err(InvalidDerivation::Edge(EdgeId::new(0))));
    assert_eq!(verify("f(a, b)", [a, b], [a, b]), Err(InvalidDerivation::Edge(EdgeId::new(0))));
    assert_eq!(
        verify("e(a, b) e(a, b)", [a, b], [a, b]),
        Err(InvalidDerivation::Edge(EdgeId::new(1)))
    );
    assert_eq!(verify("a b", [a, b], [a, b]), Err(InvalidDerivation::Edge(EdgeId::new(0))));
    assert_eq!(verify("e(a, b) c", [a, b], [a, b]), Err(InvalidDerivation::Node(NodeId::new(2))));
    assert_eq!(
        verify("e(a, b)", [a, a], [a, b]),
        Err(InvalidDerivation::Misplaced(StepId::new(1)))
    );
    assert_eq!(
        verify("e(a, a)", [a, a], [a, a]),
        Err(InvalidDerivation::Malformed(StepId::new(2)))
    );
    assert!(Derivation::default().verify(&grammar, &Graph::default()).is_err());
}

#[test]
fn a_step_cannot_be_its_own_child() {
    let grammar = Grammar::from_ron(&ron(&["Z() -> A()", "A() ->", "A() -> e() A()"])).unwrap();
    let [start, none, more] = ["r0", "r1", "r2"].map(|name| grammar.rule(name).unwrap());
    let mut derivation = Derivation::default();
    let stray = derivation.push(more, [], [EdgeId::new(0)], [StepId::new(0)]);
    let empty = derivation.push(none, [], [], []);
    derivation.push(start, [], [], [empty]);
    let verdict = derivation.verify(&grammar, &"e()".parse::<Graph>().unwrap());
    assert_eq!(verdict, Err(InvalidDerivation::Misplaced(stray)));
}

const ROOTED: [&str; 4] =
    ["Z() -> root(x) T(x)", "T(x) ->", "T(x) -> T(x) e(x, y) T(y)", "T(x) y -> T(x) e(x, y)"];

#[test]
fn context_nodes_and_weights_read_back_the_same() {
    let text = ron(&ROOTED).replace("rules", r#"weights: {"r3": 1e-7, "r1": 2}, rules"#);
    let grammar = Grammar::from_ron(&Grammar::from_ron(&text).unwrap().to_ron()).unwrap();
    let weights: Vec<f64> = grammar.rules().map(|rule| grammar[rule].weight()).collect();
    assert_eq!(weights, [1.0, 2.0, 1.0, 1e-7]);
    let jump = &grammar[grammar.rule("r3").unwrap()];
    assert_eq!(jump.show(&grammar).to_string(), ROOTED[3]);
    assert_eq!((jump.context_nodes().len(), jump.inner_nodes().len()), (1, 0));
}

#[test]
fn a_cycle_cannot_justify_itself() {
    let rules = ["Z() -> A() A()", "A() y -> e(y, x)", "A() -> e(x, x)"];
    let grammar = Grammar::from_ron(&ron(&rules)).unwrap();
    let [both, next, first] = ["r0", "r1", "r2"].map(|name| grammar.rule(name).unwrap());
    let [a, b] = [0, 1].map(NodeId::new);
    let verify = |graph: &str, rule, nodes: &[NodeId]| {
        let mut derivation = Derivation::default();
        let left = derivation.push(next, [a, b], [EdgeId::new(0)], []);
        let right = derivation.push(rule, nodes.iter().copied(), [EdgeId::new(1)], []);
        derivation.push(both, [], [], [left, right]);
        derivation.verify(&grammar, &graph.parse::<Graph>().unwrap())
    };
    assert_eq!(verify("e(a, b) e(a, a)", first, &[a]), Ok(()));
    let premature = Err(InvalidDerivation::Premature(StepId::new(0)));
    assert_eq!(verify("e(a, b) e(b, a)", next, &[b, a]), premature);
}

#[test]
fn random_members_borrow_only_nodes_that_exist() {
    let generate = |rules: &[&str], edges, seed| {
        Grammar::from_ron(&ron(rules)).unwrap().generate(edges, seed, &Limits::default())
    };
    let rooted = generate(&ROOTED, 300, 1).unwrap();
    assert!(rooted.edge_count() == 300 && rooted.node_count() < 250);
    for seed in 0..20 {
        let late = ["Z() -> A(x) B()", "A(x) y -> e(x, y)", "B() ->", "B() -> b(z)"];
        assert_eq!(generate(&late, 0, seed).unwrap().edge_count(), 2);
    }
    assert!(generate(&["Z() -> A(x)", "A(x) y -> e(x, y)"], 5, 0).is_err());
}
