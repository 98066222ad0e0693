use itertools::Itertools;

use super::*;
use crate::derived::rules;

const SERIES_PARALLEL: &str =
    "Z() -> G(x, y); G(x, y) -> e(x, y); G(x, y) -> G(x, z) G(z, y); G(x, y) -> G(x, y) G(x, y)";

#[test]
fn an_edit_of_a_long_path_or_a_wide_bundle_redoes_few_joins() {
    let grammar = rules(SERIES_PARALLEL);
    let terminals = grammar.terminals().collect_vec();
    let shapes: [fn(usize) -> [usize; 2]; 2] = [|at| [at, at + 1], |_| [0, 1]];
    for ends in shapes {
        let (automaton, budget) =
            (&mut Automaton::new(&grammar, &terminals).unwrap(), &mut Budget::unlimited());
        let nodes = |at: usize| ends(at).map(NodeId::new);
        let state = automaton.single(terminals[0], &nodes(0), false).unwrap();
        let mut pieces = Pieces::new(Order::Lowest { width: 2 }, automaton, 5001, 5000);
        let mut leaves =
            (0..5000).map(|at| pieces.push_edge(EdgeId::new(at), state, &nodes(at))).collect_vec();
        pieces.reduce(&mut Access::Learning(automaton), usize::MAX, budget).unwrap();
        let before = pieces.len();
        for at in (1..1001).map(|round| 1 + round * 997 % 4998) {
            let neighbours = [leaves[at - 1], leaves[at + 1]];
            pieces.remove(leaves[at]);
            nodes(at)
                .into_iter()
                .zip(neighbours)
                .for_each(|(node, piece)| pieces.release(node, piece));
            pieces.reduce(&mut Access::Learning(automaton), usize::MAX, budget).unwrap();
            nodes(at)
                .into_iter()
                .zip(neighbours)
                .for_each(|(node, piece)| pieces.reopen(node, piece));
            leaves[at] = pieces.push_edge(EdgeId::new(at), state, &nodes(at));
            pieces.reduce(&mut Access::Learning(automaton), usize::MAX, budget).unwrap();
            assert_eq!(automaton.is_accepting(pieces[pieces.whole().unwrap()].state), Some(true));
        }
        assert!(pieces.len() - before < 1000 * 80, "{}", pieces.len() - before);
    }
}
