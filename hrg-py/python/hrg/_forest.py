"""All derivations of a graph, as flat arrays."""

from __future__ import annotations

from array import array
from dataclasses import dataclass
from typing import Any

from hrg import _native
from hrg._input import Edge, Origin


@dataclass(frozen=True, repr=False, eq=False)
class Forest:
    """All derivations of a graph, with what they have in common stored once.

    A *vertex* is an edge, a nonterminal's piece, or a rule that is matched in part. A *way* derives
    the vertex `head` from the vertices `left` and `right`. A derivation takes one way for `root`,
    one for each part of that, and so on down to vertices that have none.

    The arrays hold 32-bit integers, with -1 for none. numpy and PyTorch take them without a copy.
    """

    head: array[int]
    """For each way, the vertex that it derives, in rising order."""
    left: array[int]
    """For each way, a rule that is matched in part."""
    right: array[int]
    """For each way, what is matched next."""
    rule: array[int]
    """For each way, the position in `rules` of the rule that it completes, if any."""
    edge: array[int]
    """For each vertex, the position in `edges` of the edge that it stands for."""
    node_start: array[int]
    """For each vertex, where its nodes start in `node`; and last, where they all end."""
    node: array[int]
    """The positions in `nodes` of the nodes of each edge and piece."""
    root: int
    is_finite: bool
    """Whether no cycle of rules takes part. Then a head has a higher number than its parts."""
    rules: list[str]
    """The names of the grammar's rules, with those that its shorthand has made."""
    log_weights: list[float]
    """The natural logarithm of the weight of each of those."""
    nodes: list[Any]
    edges: list[Edge]

    def __len__(self) -> int:
        """The number of vertices."""
        return len(self.edge)

    def __repr__(self) -> str:
        return f"<hrg.Forest of {len(self)} vertices and {len(self.head)} ways>"


def build(fields: dict[str, Any], origin: Origin, read: _native.Input) -> Forest:
    fields |= {name: array("i", it) for name, it in fields.items() if isinstance(it, bytes)}
    fields["nodes"] = [origin.node(node) for node in fields["nodes"]]
    return Forest(**fields, edges=[origin.edge(read, it) for it in range(read.edge_count)])
