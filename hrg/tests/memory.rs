//! Edits that leave a graph the same size leave its memory the same. This is the only test in its
//! process, so that it has the allocator to itself.

use hrg::{GraphEdit, Options, Parser, Verdict};

#[global_allocator]
static ALLOCATOR: cap::Cap<std::alloc::System> = cap::Cap::new(std::alloc::System, usize::MAX);

#[test]
fn memory_does_not_grow_over_many_edits() {
    let graph = "root(0) e(0, 1) e(0, 2) l0(2, n0)".parse().unwrap();
    let mut live = Parser::shipped("trees").unwrap().live_graph(graph, Options::default()).unwrap();
    let mut run = |rounds: std::ops::Range<usize>| {
        for round in rounds {
            // Each round has a label and a name of its own.
            let [(old_label, old), (label, new)] =
                [round, round + 1].map(|n| (format!("l{n}"), format!("n{n}")));
            let mut edit = GraphEdit::new();
            edit.remove_edge(&old_label, &["2", &old])
                .remove_node(&old)
                .add_edge("e", &["2", &new]);
            live.apply(edit).unwrap();
            assert_eq!(live.verdict(), Verdict::Accepted);
            let mut edit = GraphEdit::new();
            edit.remove_edge("e", &["2", &new]).add_edge(&label, &["2", &new]);
            live.apply(edit).unwrap();
            assert_eq!(live.verdict(), Verdict::Rejected);
        }
        ALLOCATOR.allocated()
    };
    let (early, late) = (run(0..5000), run(5000..50_000));
    assert!(late < early + 16_000, "{early} bytes, and then {late}");
}
