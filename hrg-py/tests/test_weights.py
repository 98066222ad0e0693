"""Counts, weights, forests, learning and generating."""

import math

import networkx as nx
import pytest

import hrg

PATHS = hrg.Parser.from_text("""Grammar(start: "Z", rules: {
    "path": "Z() -> P(x)",
    "step": "P(x) -> e(x, y) P(y)",
    "leap": "P(x) -> e(x, y) e(y, z) P(z)",
    "end": "P(x) ->",
}, weights: {"step": 0.5, "leap": 0.4})""")
PATH = nx.path_graph("abcde", nx.DiGraph)


def test_the_best_derivations_are_all_there_are_and_sum_to_the_inside_weight() -> None:
    report = PATHS.parse(PATH, count=True, inside=True, best=9)
    assert report.count == len(report.best) == 5
    assert report.log_inside == pytest.approx(math.log(0.5**4 + 3 * 0.25 * 0.4 + 0.4**2))
    rules = [[step.rule for step in tree.walk()] for _, tree in report.best]
    assert rules[0] == ["path", "leap", "leap", "end"]
    for (log_weight, _), used in zip(report.best, rules, strict=True):
        weight = 0.5 ** used.count("step") * 0.4 ** used.count("leap")
        assert log_weight == pytest.approx(math.log(weight))
    assert PATHS.parse(PATH).count is None


def test_a_count_may_be_zero_or_huge_or_infinite() -> None:
    assert PATHS.parse("e(a, a)", count=True).count == 0
    assert PATHS.parse(nx.path_graph(100, nx.DiGraph), count=True).count == 354224848179261915075
    cycle = hrg.Parser.from_text('Grammar(start: "Z", rules: {"a": "Z() -> Z()", "b": "Z() ->"})')
    assert cycle.parse([], count=True).count == math.inf


def test_a_forest_has_each_derivation_with_each_edge_once() -> None:
    forest = PATHS.forest(PATH)
    assert forest
    assert forest.is_finite
    below: dict[int, list[list[str]]] = {}

    def derivations(vertex: int) -> list[list[str]]:
        if forest.edge[vertex] < 0:
            return below.get(vertex, [[]])
        own = forest.node[forest.node_start[vertex] : forest.node_start[vertex + 1]]
        assert tuple(forest.nodes[it] for it in own) == forest.edges[forest.edge[vertex]].nodes
        return [[forest.nodes[own[0]]]]

    ways = zip(forest.head, forest.left, forest.right, forest.rule, strict=True)
    for head, left, right, rule in ways:
        step = [forest.rules[rule]] if rule >= 0 else []
        found = [step + a + b for a in derivations(left) for b in derivations(right)]
        below.setdefault(head, []).extend(found)
    assert sorted(it.count("leap") for it in below[forest.root]) == [0, 1, 1, 1, 2]
    for derivation in below[forest.root]:
        assert sorted(it for it in derivation if len(it) == 1) == list("abcd")
    assert PATHS.forest("e(a, a)") is None


def test_training_raises_the_likelihood_and_names_what_it_leaves_out() -> None:
    with pytest.warns(hrg.Remark, match=r"graphs\[1\]: left out"):
        trained, likelihoods = PATHS.train([PATH, nx.cycle_graph(3)], rounds=3)
    assert len(likelihoods) == 4
    assert likelihoods == sorted(set(likelihoods))
    assert trained.parse(PATH, inside=True).log_inside == pytest.approx(likelihoods[-1])


def labelled_path(labels: str) -> "nx.Graph[int]":
    graph: nx.Graph[int] = nx.path_graph(len(labels))
    nx.set_node_attributes(graph, dict(enumerate(labels)), "label")
    return graph


def test_a_learned_grammar_sees_the_labels_of_nodes_and_can_be_saved() -> None:
    parser = hrg.Parser.from_text(hrg.learn([labelled_path("HOOH")], typed=True).text)
    reports = parser.parse_all(map(labelled_path, ["HOOOOH", "HOH", "HHOH", "HXH"]))
    assert list(map(bool, reports)) == [True, True, False, False]
    samples = [parser.generate(weighted=True, seed=seed) for seed in range(20)]
    assert all(parser.parse_all(samples))
    assert all(parser.parse_all(sample.to_networkx() for sample in samples))
    assert samples[7] == parser.generate(weighted=True, seed=7)


def test_a_corpus_that_no_grammar_fits_is_refused() -> None:
    with pytest.raises(hrg.Error, match=r"graphs\[1\]: the label `e`"):
        hrg.learn([[("e", (1, 2))], [("e", (1,))]])
    with pytest.raises(hrg.Error, match="only in case"):
        hrg.learn([labelled_path("Cc")])
    with pytest.raises(hrg.Error, match="no graph"):
        hrg.learn([])


def test_generate_takes_a_size_or_the_weights() -> None:
    trees = hrg.Parser.load("trees", hrg.Limits(edges=1000))
    assert nx.is_arborescence(trees.generate(30).to_networkx())
    assert 9 <= len(PATHS.generate(10, weighted=True).edges) <= 11
    with pytest.raises(TypeError, match="edges"):
        trees.generate()
    endless = hrg.Parser.from_text(PATHS.text.replace("0.5", "1e30"), trees.limits)
    with pytest.raises(hrg.LimitError, match="may never end"):
        endless.generate(weighted=True)
    with pytest.raises(hrg.Error, match="3 nodes"):
        hrg.Graph([("t", (1, 2, 3))]).to_networkx()
