use hrg_diagram::Stroke;

use crate::{arrows, assert_refused, assert_remark, boxes, doubts, findings, read};

#[test]
fn every_spelling_of_a_link() {
    for (links, expected) in [
        (&["-->", "---->", "==>", "-.->", "-...->", "--x", "--o", " e1@-->"][..], "a>b"),
        (&["---", "===", "-.-", "<-->", " x--x", " o--o", "<==>", "<-.->"], "a-b"),
        (&["-->|a-1|", "--> |\"a-1\"|", "--a-1-->", "== a-1 ==>", "-. a-1 .->"], "a>b:a-1"),
        (&["<-- hi -->", "-- hi ---", "---|hi|"], "a-b:hi"),
        (&["-- %% on -->", "--\n%% off\n  \"%% on\" -->"], "a>b:%% on"),
        (&["~~~"], ""),
    ] {
        for link in links {
            for text in [format!("graph TD\na{link}b"), format!("graph LR;a\n {link}\n b;")] {
                assert_eq!(arrows(&read(&text)), expected, "{text}");
            }
        }
    }
}

#[test]
fn groups_chains_and_other_statements() {
    let text = "---\ntitle: T\n---\n%%{init: {'a': '-->'}}%%\nflowchart LR\n%% x --> y\n\
        subgraph s [The title]\n direction TB\n a & b-1 --> c.d -.-> e\nend\nclassDef k fill:#f9f;\n\
        class a,e k\nclick a \"x;y\"\naccTitle: p --> q\ne e1@--> s\ne1@{ animate: true }\n";
    let diagram = read(text);
    assert_eq!(arrows(&diagram), "a>c.d b-1>c.d c.d>e e>s");
    assert_eq!(boxes(&diagram)[4..], [("The title", "group")]);
    assert_eq!(diagram.boxes().filter(|&id| diagram[id].classes().eq(["k"])).count(), 2);
    let dotted = diagram[diagram.arrows().nth(2).unwrap()].element();
    assert_eq!((dotted.stroke(), &text[dotted.span()]), (Stroke::Dotted, "c.d -.-> e"));
}

#[test]
fn shapes_and_texts() {
    let diagram = read(
        "graph TD\na{\"x[0] #quot;#35;\"}\nb([one<br/>two])\nc[/in/]\nd(((z)))\n\
         e@{ shape: cyl, label: \"a, b\" }\nf[\"`**bold**`\"]\ng[\"<a href=\"u\">link</a>\"]",
    );
    let expected = [
        ("x[0] \"#", "diamond"),
        ("one\ntwo", "stadium"),
        ("in", "parallelogram"),
        ("z", "double-circle"),
        ("a, b", "cylinder"),
        ("bold", "rectangle"),
        ("link", "rectangle"),
    ];
    assert_eq!(boxes(&diagram), expected);
}

#[test]
fn faults_have_their_place() {
    assert_refused("sequenceDiagram\n A->>B: hi", "not a flowchart", (1, 1));
    assert_refused("graph TD\n a[f(x)]", "double quotes", (2, 5));
    assert_refused("graph TD\n a -> b", "arrows are written", (2, 4));
    assert_refused("graph TD\n a -- b", "plain line", (2, 4));
    assert_refused("graph TD\n a --> end", "cannot be the id", (2, 8));
    assert_refused("graph TD\n subgraph s\n a", "has no `end`", (2, 2));
    assert_refused("graph TD\n a -->", "the id of a box", (2, 7));
}

#[test]
fn a_label_is_the_text_that_mermaid_shows() {
    for (vertex, expected) in [
        (r##"["#check; &times; #9829; &Delta; &amp;lt;"]"##, "✓ × ♥ Δ &lt;"),
        (r#"["`_yes_ __no__ snake_case_name`"]"#, "yes no snake_case_name"),
        (r#"["**not** Markdown"]"#, "**not** Markdown"),
        ("[fa:fa-user Sign in]", "Sign in"),
        ("[|borders:tb|Store]", "Store"),
        (r#"@{ label: "say \"hi\" \u00e9" }"#, "say \"hi\" é"),
        ("@{ label: No. #35;1 }", "No. #1"),
        ("@{ label: 'it''s *so*' }", "it's *so*"),
        ("@{ label: '`*so*`' }", "so"),
        (" @{ label: '*so*', labelType: markdown }", "so"),
        ("@{\n  label: |\n    one\n    two\n}", "one\ntwo"),
        ("@{\n  shape: rect # a comment\n  label: >\n    one\n    two\n}", "one two"),
    ] {
        assert_eq!(boxes(&read(&format!("graph TD\na{vertex}"))), [(expected, "rectangle")]);
    }
    assert_eq!(read("---\ntitle: \"a: b\" # c\n---\ngraph TD").pages(), ["a: b"]);
    assert_refused("graph TD\na@{ label: [x }", "is not YAML", (2, 2));
}

#[test]
fn what_dresses_a_chart_is_no_box() {
    for statement in [
        "class a, b question",
        "style a fill:#f9f;stroke:#333",
        "classDef k,l fill:#f9f; stroke-width:2px;",
        "linkStyle 0 stroke:red;color:blue",
        "L_a_b_0@{ animation: slow }",
        "click a call f(\"x;y\") \"tip\"",
    ] {
        for header in ["flowchart TD", "swimlane-beta LR", "swimlane LR"] {
            let diagram = read(&format!("{header}\na --> b\n{statement}"));
            assert_eq!((diagram.boxes().len(), diagram.warnings()), (2, &[][..]), "{statement}");
        }
    }
}

#[test]
fn what_mermaid_draws_otherwise_than_it_looks_is_remarked_on() {
    for (statement, words) in [
        ("style c fill:red", "makes a box of \"c\""),
        ("b <--- c", "no head at the start"),
        ("c[turn direction LR]", "draws none of it"),
        ("c@{ shape:diam }", "no space after its colon"),
        ("s@{ view: collapsed }", "boxes that it hides"),
    ] {
        let text = format!("graph TD\na --> b\nsubgraph s; x; end; {statement}");
        let diagram = read(&text);
        assert_remark(&[&doubts(&diagram), diagram.notes()].concat(), words, &text, 3);
    }
}

#[test]
fn what_mermaid_drops_or_refuses_is_a_finding() {
    for (statements, expected) in [
        ("c[direction TD here]", "warning undrawn-line"),
        ("b --> call\ncall --> c", "warning keyword-id call"),
        ("b --> end-user", "warning keyword-id end-user"),
        ("b --> call[Call] --> caller --> End", ""),
        ("%%{init: {}}\nb --> a", "fault open-directive"),
        ("%%{init: {}}\nb --> a\n%%{wrap}%%", "fault open-directive"),
        ("%%{init: {}}", "warning open-directive"),
        ("%% %%{init\n%%{ }\n%%{init: {\n}}%%", ""),
    ] {
        let diagram = read(&format!("graph TD\na --> b\n{statements}"));
        assert_eq!(findings(&diagram), expected, "{statements}");
    }
}

#[test]
fn a_box_may_hold_another_diagram() {
    let text = "graph TD\nmermaid s[\"Talk\"] {\n classDiagram\n class X {\n }\n}\ns --> mermaid";
    let diagram = read(text);
    assert_eq!((&*arrows(&diagram), boxes(&diagram)[0].0), ("s>mermaid", "Talk"));
    assert_remark(diagram.notes(), "the diagram inside", text, 2);
    assert_refused("graph TD\nmermaid s {\npie", "never closed", (2, 11));
}
