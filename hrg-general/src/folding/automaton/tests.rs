use super::*;
use crate::derived::rules;

/// Any `flow` may be the one that enters a block.
const BLOCKS: &str =
    "Z() -> start(x) S(x, y); S(x, y) -> flow(x, y); S(x, y) -> flow(x, a) S(a, y);
    S(x, y) -> flow(x, a) split(a) S(a, b) S(a, b) S(b, y)";

/// The state of these `flow` edges, closed at the nodes from 1 to `closed`.
fn join(automaton: &mut Automaton, flow: SymbolId, edges: &[[usize; 2]], closed: usize) -> StateId {
    let (state, mut join) =
        (automaton.single(flow, &[0, 1].map(NodeId::new), false), Join::default());
    for edge in edges {
        join.push(state.unwrap(), edge.iter().map(|&node| node as u8));
    }
    join.closed = (1..=closed).collect();
    let transition = Access::Learning(automaton).join(&join, |_| true).unwrap();
    automaton[transition].target
}

fn blocks() -> (Automaton, SymbolId) {
    let grammar = rules(BLOCKS);
    (
        Automaton::new(&grammar, &grammar.terminals().collect_vec()).unwrap(),
        grammar.symbol("flow").unwrap(),
    )
}

#[test]
fn paths_of_any_length_have_one_state_that_keeps_the_last_edge() {
    let (mut automaton, flow) = blocks();
    let states = [3, 4, 7].map(|length| {
        join(&mut automaton, flow, &(0..length).map(|at| [at, at + 1]).collect_vec(), length - 1)
    });
    assert!(states.iter().all_equal() && !automaton[states[0]].is_knot);
    assert_eq!(automaton[states[0]].form.edges.len(), 2);
}

#[test]
fn a_join_that_has_been_seen_takes_no_work() {
    let (mut automaton, flow) = blocks();
    let works =
        [(); 2].map(|()| (join(&mut automaton, flow, &[[0, 1], [1, 2]], 1), automaton.work()));
    assert_eq!(works[0], works[1]);
}

#[test]
fn a_fork_with_no_split_is_a_knot() {
    let (mut automaton, flow) = blocks();
    let fork = join(&mut automaton, flow, &[[0, 1], [1, 2], [1, 3]], 1);
    assert!(automaton[fork].is_knot);
    assert_eq!(automaton.core_of(fork).len(), 3);
}

#[test]
fn a_form_has_room_for_so_many_nodes_and_edges_and_no_more() {
    let (mut automaton, flow) = blocks();
    let edge = automaton.single(flow, &[0, 1].map(NodeId::new), false).unwrap();
    let path = join(&mut automaton, flow, &[[0, 1], [1, 2]], 1);
    assert_eq!(automaton[path].form.nodes, 3);
    // Copies of a state, whose open nodes are `apart` or the same.
    let nodes = |state, copies: u8, apart: u8| {
        let mut join = Join::default();
        (0..copies).for_each(|at| join.push(state, [0, 1].into_iter().map(|end| apart * at + end)));
        let (form, _) = automaton.glue(&join)?;
        assert_eq!(form.nodes_of(form.all_edges()), Set::below(form.nodes.into()));
        Some(usize::from(form.nodes))
    };
    assert_eq!([nodes(path, 16, 2), nodes(path, 17, 2)], [Some(LARGEST_FORM), None]);
    assert_eq!([nodes(edge, 24, 2), nodes(edge, 25, 2)], [Some(LARGEST_FORM), None]);
    assert_eq!([nodes(edge, 48, 0), nodes(edge, 49, 0)], [Some(2), None]);
}

#[test]
fn a_new_account_pays_for_a_join_what_a_new_automaton_would() {
    let path = |length| (0..length).map(|at| [at, at + 1]).collect_vec();
    let bill = |automaton: &mut Automaton, flow| {
        automaton.open_account();
        join(automaton, flow, &path(4), 3);
        (automaton.work(), automaton.memory())
    };
    let [(mut new, flow), (mut used, _)] = [blocks(), blocks()];
    [3, 7].into_iter().for_each(|length| _ = join(&mut used, flow, &path(length), length - 1));
    let first = bill(&mut new, flow);
    assert!(first.0 > 0 && first.1 > 0);
    let done = new.work_ever_done();
    assert_eq!([bill(&mut used, flow), bill(&mut new, flow)], [first; 2]);
    assert_eq!(new.work_ever_done(), done);
}
