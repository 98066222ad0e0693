"""Every kind of input, and the user's own objects in what comes back."""

import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import networkx as nx
import pytest

import hrg

TREES = hrg.Parser.load("trees")
FLOW = hrg.Parser.load("flow")


@dataclass(frozen=True)
class Person:
    number: int

    def __str__(self) -> str:
        return "the same for all"


def all_edges(report: hrg.Report, label: str) -> list[hrg.Edge]:
    assert report.tree
    return [edge for step in report.tree.walk() for edge in step.edges if edge.label == label]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_nodes_and_dicts_are_the_users_own(kind: Any) -> None:
    nodes = [Person(1), Person(2), 1, "1", (2, "x"), "", "\udc80", frozenset()]
    graph = nx.path_graph(nodes, kind)
    edges = all_edges(TREES.parse(graph), "e")
    assert len(edges) == graph.number_of_edges()
    assert {id(node) for edge in edges for node in edge.nodes} == set(map(id, nodes))
    for edge in edges:
        assert edge.data is graph.edges[edge.nodes + ((edge.key,) if graph.is_multigraph() else ())]


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_parallel_edges_keep_their_keys(kind: Any) -> None:
    graph, keys = kind(), [Person(1), "other"]
    graph.add_edges_from((1, 2, key, {}) for key in keys)
    report = hrg.Parser.load("series-parallel").parse(graph)
    assert {edge.key for edge in all_edges(report, "e")} == set(keys)
    assert not TREES.parse(graph)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_the_verdict_on_trees_is_that_of_networkx(kind: Any) -> None:
    graphs = [
        kind(nx.gnm_random_graph(5, 3 + seed % 3, seed, directed=True).edges) for seed in range(120)
    ]
    graphs += [kind([(1, 2), (2, 2)]), kind({1: [2], 3: []}), kind({1: []})]
    expected = [nx.is_arborescence(it) if it.is_directed() else nx.is_tree(it) for it in graphs]
    assert [bool(report) for report in TREES.parse_all(graphs)] == expected
    assert 3 < sum(expected) < 100


def test_a_view_is_read_like_a_graph() -> None:
    cycle = nx.cycle_graph(4, nx.DiGraph)
    views = [cycle, cycle.subgraph([0, 1, 2]), nx.reverse_view(cycle.subgraph([1, 2]))]
    assert [bool(TREES.parse(view)) for view in views] == [False, True, True]


def test_attributes_count_as_in_graphml(tmp_path: Path) -> None:
    parser = hrg.Parser.from_text("""Grammar(start: "Z",
        labels: (shapes: {"diamond": "ask"}, classes: {"hot": "hot"}, texts: {"yes": "yes"},
                 styles: {"dashed": "hint"}, data: {"done=true": "done", "size=3": "big"}),
        rules: {"all": "Z() -> ask(a) yes(a, b) hot(b) hint(b, c) done(c) big(c, d)"})""")
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from([("a", {"shape": "diamond"}), ("b", {"class": "hot"})])
    graph.add_node("c", done=True)
    graph.add_edge("a", "b", label="Yes")
    graph.add_edge("b", "c", style="dashed")
    graph.add_edge("c", "d", size=3)
    nx.write_graphml(graph, tmp_path / "same.graphml")
    graph.nodes["d"].update({7: "no name", "tensor": object(), "label": None})  # type: ignore[dict-item]
    assert parser.parse(graph)
    assert parser.parse(tmp_path / "same.graphml")
    assert parser.parse(graph).boxes["a"].data is graph.nodes["a"]
    graph.nodes["c"]["done"] = False
    assert not parser.parse(graph)


def test_a_fault_names_the_users_nodes() -> None:
    start, stuck, end = Person(1), Person(2), Person(3)
    graph = nx.DiGraph([(start, end), (start, stuck)])
    nx.set_node_attributes(graph, {start: "Start", stuck: "Wait", end: "End"}, "label")
    (fault,) = FLOW.parse(graph).faults
    assert '"Wait" leads nowhere' in fault.message
    assert fault.boxes[0] is stuck


def test_hyperedges_keep_their_positions_and_their_data() -> None:
    parser = hrg.Parser.from_text('Grammar(start: "Z", rules: {"z": "Z() -> t(x, y, z) f() u"})')
    own = object()
    edges: list[hrg.Hyperedge] = [("f", ()), ("t", [1, "1", None], own)]
    assert not parser.parse(edges)
    tree = parser.parse(hrg.Graph(edges, nodes=[Person(1)])).tree
    assert tree
    assert tree.nodes == {"x": 1, "y": "1", "z": None, "u": Person(1)}
    assert (tree.parts["t"].key, tree.parts["t"].data) == (1, own)


def test_a_grammar_for_any_arrows_takes_hyperedges_with_any_labels() -> None:
    report = hrg.Parser.load("dags").parse([("a", (1, 2)), ("mark", (1,)), ("b", (2, 1))])
    assert sorted(edge.key for edge in report.faults[0].edges) == [0, 2]


def test_a_text_its_bytes_and_its_file_read_alike(tmp_path: Path) -> None:
    text = "graph TD\n  a([Start]) --> b[Zażółć]\n  a --> z([End])\n"
    file = tmp_path / "chart.mmd"
    file.write_text(text, "utf-16")
    inputs: list[hrg.Input] = [text, "\ufeff" + text, text.encode(), file, str(file)]
    for report in FLOW.parse_all(inputs):
        assert (report.faults[0].boxes, report.faults[0].places[0].line) == (["b"], 2)
        assert report.boxes["b"].text == "Zażółć"


def test_no_page_is_passed_over() -> None:
    text = "digraph one { a -> b } digraph two { a -> b -> a }"
    with pytest.raises(hrg.Error, match="2 graphs"):
        TREES.parse(text)
    assert not TREES.parse(text, page="two")
    assert [(it.page, bool(it)) for it in TREES.parse_all([text])] == [
        ("one", True),
        ("two", False),
    ]


def test_a_string_grammar_tells_the_place_of_its_fault() -> None:
    parser = hrg.Parser.load("arithmetic.ebnf")
    assert parser.parse("n + n", count=True).count == 1
    assert parser.parse("n + + n").faults[0].places[0].column == 5
    with pytest.raises(hrg.Error, match="string grammar"):
        parser.parse(nx.path_graph(2))


@pytest.mark.parametrize(
    ("graph", "error", "words"),
    [
        ("missing chart.mmd", hrg.Error, "missing chart.mmd"),
        (b"\xff\xfe\x00", hrg.Error, ""),
        (7, TypeError, "not int"),
        ({1: [2]}, TypeError, "not dict"),
        ([("root", [1]), (1, 2)], TypeError, r"edges\[1\] is \(1, 2\)"),
        ([("e", "ab")], TypeError, r"edges\[0\]"),
        ([("e", [[1], 2])], TypeError, r"edges\[0\]"),
        ([nx.path_graph(2)], TypeError, "parse_all"),
    ],
)
def test_bad_input_raises(graph: Any, error: type[Exception], words: str) -> None:
    with pytest.raises(error, match=words or None):
        TREES.parse(graph)


def test_an_error_has_its_place() -> None:
    with pytest.raises(hrg.Error, match=r"graphs\[1\]") as caught:
        TREES.parse_all(["root(a)", "root(a)\n  e(a, b"])
    assert (caught.value.line, caught.value.column) == (2, 4)
    with pytest.raises(hrg.Error) as caught:
        hrg.Parser.from_text('Grammar(start: "Z",\nrules: {"z": "Z() -> e(x"})')
    assert caught.value.line == 2
    with pytest.raises(hrg.Error, match="`trees`"):
        hrg.Parser.load("tres")
    with pytest.raises(TypeError, match="list of graphs"):
        TREES.parse_all("root(a)")


def test_an_exception_of_the_users_own_passes_through() -> None:
    class Shy:
        def __str__(self) -> str:
            raise KeyError("not now")

    with pytest.raises(KeyError, match="not now"):
        TREES.parse(nx.DiGraph([(Shy(), 1)]))


def test_networkx_is_optional() -> None:
    code = """import sys
sys.modules["networkx"] = None
import hrg
assert hrg.learn([[("e", (1, 2))]]).parse("e(a, b)").tree"""
    subprocess.run([sys.executable, "-c", code], check=True)
