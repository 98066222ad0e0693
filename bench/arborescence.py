"""Times hrg beside `networkx.is_arborescence`, from a networkx graph to the verdict.

pip install ./hrg-py networkx && python bench/arborescence.py
"""

import random
import time
from collections.abc import Callable
from statistics import median

import networkx as nx

import hrg

ROUNDS = 7


def random_tree(edges: int) -> "nx.DiGraph[int]":
    """Its edges and its nodes' names are shuffled."""
    rng = random.Random(1)
    names = rng.sample(range(edges + 1), edges + 1)
    pairs = [(names[rng.randrange(child)], names[child]) for child in range(1, edges + 1)]
    rng.shuffle(pairs)
    return nx.DiGraph(pairs)


def seconds(decide: "Callable[[nx.DiGraph[int]], object]", tree: "nx.DiGraph[int]") -> float:
    """The processor time of all threads for one call, with the freeing of its result."""
    calls = 1 + 100_000 // len(tree)
    start = time.process_time()
    for _ in range(calls):
        assert decide(tree)
    return (time.process_time() - start) / calls


def main() -> None:
    parser = hrg.Parser.load("trees")
    print("| tree edges | `is_arborescence` | `Parser.parse` | ratio |\n|---|---|---|---|")
    for edges in (30, 1000, 1_000_000):
        tree = random_tree(edges)
        rounds = [
            (seconds(nx.is_arborescence, tree), seconds(parser.parse, tree)) for _ in range(ROUNDS)
        ]
        theirs, ours = map(median, zip(*rounds, strict=True))
        print(f"| {edges} | {theirs * 1e3:.3f} ms | {ours * 1e3:.3f} ms | {ours / theirs:.2f} |")


if __name__ == "__main__":
    main()
