//! Plain forms as one would write them by hand, and shorthand that is refused.

use hrg_core::Grammar;

use super::ron;

fn plain(rules: &[&str], more: &str) -> Vec<String> {
    let grammar = Grammar::from_ron(&ron(rules, more)).unwrap();
    grammar.rules().map(|rule| grammar[rule].show(&grammar).to_string()).collect()
}

#[test]
fn a_repetition_needs_no_nonterminal_of_its_own() {
    assert_eq!(
        plain(&["Z() -> root(x) T(x)", "T(x) -> (e(x, y) T(y))*"], ""),
        ["Z() -> root(x) T(x)", "T(x) ->", "T(x) -> T(x) e(x, y) T(y)"]
    );
}

#[test]
fn a_context_node_is_chosen_once_for_all_repetitions() {
    assert_eq!(
        plain(&["Z() -> a(x) a(y) L(x)", "L(x) y -> e(x, y)+"], "")[1..],
        ["L(x) y -> L_2(x, y)", "L_2(x, y) -> e(x, y)", "L_2(x, y) -> L_2(x, y) e(x, y)"]
    );
}

#[test]
fn sets_may_hold_sets() {
    assert_eq!(
        plain(&["Z() -> any(x)"], r#"sets: {"any": ["a", "some"], "some": ["b", "a"]}"#),
        ["Z() -> a(x)", "Z() -> b(x)"]
    );
}

#[test]
fn plain_rules_know_their_source() {
    let text = ron(&["Z() -> a(x) b(x)?"], r#"titles: {"r0": "a marked node"}"#);
    let grammar = Grammar::from_ron(&text).unwrap();
    let rule = &grammar[grammar.rule("r0.2").unwrap()];
    assert_eq!((rule.source(), rule.caption()), ("r0", "a marked node"));
    assert_eq!(&text[rule.span().unwrap()], "Z() -> a(x) b(x)?");
}

#[test]
fn names_with_operators_and_odd_spacing_keep_their_meaning() {
    assert_eq!(
        plain(&["Z () -> '*'('@x', 'a|b') e (y, z) '{?}' # (a | b)*\n f\t(y z)"], ""),
        [r#"Z() -> "*"("@x", "a|b") e(y, z) f(y, z) "{?}""#]
    );
}

#[test]
fn errors_point_at_their_cause() {
    for (rules, place, message) in [
        (&["Z() -> (a(x) | b(x)"][..], "(", "this `(` is not closed"),
        (&["Z() -> a(x))"], ")", "this `)` closes nothing"),
        (&["Z() -> a(x)*?"], "?", "`?` must follow a group or a literal"),
        (&["Z() -> (a | b)(x, y)"], "(x, y)", "these nodes lack a label"),
        (&["Z() -> {a, b}"], "{", "a set needs labels, and then nodes"),
        (&["Z() -> e(x, @end)"], "end", "no rule hands down `@end`"),
        (&["Z() -> a(@p: x)"], "a(@p: x)", "`a` has no rule, so nothing can be handed down to it"),
        (&["Z() -> A(x)", "A(@p) ->"], "A(@p)", "a left-hand side has no `@`"),
    ] {
        let text = ron(rules, "");
        let error = Grammar::from_ron(&text).unwrap_err();
        assert_eq!((&text[error.span.unwrap()], &*error.message), (place, message));
    }
}

#[test]
fn many_choices_do_not_multiply() {
    let rule = format!("Z() -> {}", "(a(x) | b(x))".repeat(60));
    assert!(plain(&[&rule], "").len() < 200);
}

#[test]
fn too_large_an_expansion_names_its_rule() {
    let nodes = (0..14).map(|i| format!("x{i}")).collect::<Vec<_>>().join(", ");
    let pairs = (0..14).flat_map(|i| (0..i).map(move |j| format!("(x{i} = x{j})? ")));
    let rules =
        [format!("Z() -> A({nodes})"), format!("A({nodes}) -> {}", pairs.collect::<String>())];
    let error = Grammar::from_ron(&ron(&rules, "")).unwrap_err();
    assert!(error.message.starts_with("the shorthand in rule `r1` expands past"), "{error}");
}
