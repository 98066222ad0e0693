"""Trees, pictures, limits, threads and signals."""

import gc
import pickle
import signal
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

import hrg

TREES = hrg.Parser.load("trees")
# Counting the derivations of a star takes a span for each set of its arms.
STAR = nx.DiGraph((0, arm) for arm in range(1, 60))


def test_parts_are_single_or_lists_or_missing_as_the_rule_says() -> None:
    parser = hrg.Parser.from_text("""Grammar(start: "Z", hide: ["top"], rules: {
        "top": "Z() -> Node(x)",
        "node": "Node(x) -> test:mark(x)? arms:(e(x, y) Node(y))*"})""")
    tree = parser.parse("e(a, c) e(a, b) mark(c)").tree
    assert tree
    assert list(tree.parts) == ["test", "arms"]
    assert tree.parts["test"] is None
    b, c = (arm["Node"] for arm in tree.parts["arms"])
    assert (tree.children, c.parent) == ([b, c], tree)
    assert [edge.nodes for edge in tree.edges] == [("a", "b"), ("a", "c")]
    assert (c.parts["test"].key, c.parts["arms"]) == (2, [])
    assert tree.fold(lambda step, below: f"{step.nodes['x']}({''.join(below)})") == "a(b()c())"
    assert [step.nodes["x"] for step in tree.walk()] == ["a", "b", "c"]


def test_a_deep_tree_is_built_folded_and_freed_without_recursion() -> None:
    tree = TREES.parse(nx.path_graph(20_000, nx.DiGraph), tree=True).tree
    assert tree
    assert tree.fold(lambda _, depths: 1 + max(depths, default=0)) == 20_001
    del tree
    gc.collect()


def test_a_rejected_graph_has_pieces() -> None:
    report = hrg.Parser.load("series-parallel").parse("e(a, b) e(b, c) e(b, d)")
    assert (report.verdict, report.tree) == ("rejected", None)
    assert report.pieces
    assert "rejected" in str(report)


def test_a_report_draws_itself_and_a_label_stays_text() -> None:
    graph = nx.DiGraph([(1, 2)])
    graph.nodes[1]["label"] = "<script>"
    picture = ElementTree.fromstring(TREES.parse(graph)._repr_svg_())
    assert "<script>" in "".join(picture.itertext())


def test_a_graph_that_holds_its_own_report_is_freed() -> None:
    graph = nx.DiGraph([(1, 2)])
    graph.nodes[1]["report"] = TREES.parse(graph)
    report = weakref.ref(graph.nodes[1]["report"])
    del graph
    gc.collect()
    assert report() is None


def test_check_tells_the_conflicts() -> None:
    assert TREES.check()["conflicts"] == []
    assert hrg.Parser.load("series-parallel").check()["conflicts"]


def test_a_doubtful_grammar_warns() -> None:
    with pytest.warns(hrg.Remark, match="useless"):
        hrg.Parser.from_text('Grammar(start: "Z", rules: {"z": "Z() ->", "y": "Y() -> a(x)"})')


def test_a_limit_leaves_a_parse_undecided_and_raises_elsewhere() -> None:
    tight = hrg.Parser.load("trees", hrg.Limits(memory=1 << 20, edges=500))
    report = tight.parse(STAR, count=True)
    assert (report.verdict, report.faults, bool(report)) == ("undecided", [], False)
    assert "hrg.Limits(memory=" in str(report.reason)
    with pytest.raises(hrg.LimitError, match="memory"):
        tight.forest(STAR)
    with pytest.raises(hrg.LimitError, match="500"):
        tight.parse(nx.path_graph(600))
    with pytest.raises(ValueError, match="time"):
        hrg.Limits(time=-1)


def test_a_parse_that_outlasts_its_trial_gets_its_whole_time() -> None:
    assert TREES.parse("root(a)")
    assert TREES.parse(STAR.subgraph(range(13)), count=True).count == 479_001_600


@pytest.mark.parametrize("copies", [1, 50])
def test_other_threads_run_and_ctrl_c_stops_a_parse(copies: int) -> None:
    endless = hrg.Parser.load("trees", hrg.Limits(time=None))
    assert endless.parse("root(a)")
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        endless.parse_all([STAR] * copies, count=True)
    assert endless.parse(STAR)


def test_threads_share_a_parser() -> None:
    graphs = [nx.gnm_random_graph(4, 3, seed, directed=True) for seed in range(60)]
    with ThreadPoolExecutor(4) as pool:
        reasons = [report.reason for report in pool.map(TREES.parse, graphs)]
    assert reasons == [report.reason for report in TREES.parse_all(graphs)]


def test_a_parser_is_pickled_with_its_limits_and_finds_its_base(tmp_path: Path) -> None:
    (tmp_path / "base.ron").write_text('Grammar(start: "Z", rules: {"a": "Z() -> a(x)"})')
    (tmp_path / "own.ron").write_text('Grammar(extends: "base.ron", rules: {"b": "Z() -> b(x)"})')
    parser = pickle.loads(pickle.dumps(hrg.Parser.load(tmp_path / "own.ron", hrg.Limits(time=5))))
    assert all(parser.parse_all(["a(n)", "b(n)"]))
    assert parser.limits.time == 5
    assert parser.train(["a(n)"], rounds=1).parser.parse("b(n)")
