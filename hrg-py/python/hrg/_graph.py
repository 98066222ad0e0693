"""Graphs as lists of hyperedges."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from hrg._errors import Error

if TYPE_CHECKING:
    import networkx

Hyperedge: TypeAlias = tuple[str, Sequence[Hashable]] | tuple[str, Sequence[Hashable], Any]
"""A label and its nodes, such as `("e", (1, 2))`. A third item is the user's own data."""


@dataclass(frozen=True)
class Graph:
    """A list of hyperedges, with nodes that may be on none of them."""

    edges: Sequence[Hyperedge]
    nodes: Sequence[Hashable] = ()

    def to_networkx(self) -> networkx.MultiDiGraph[Any]:
        """The same graph, in which an edge with one node is that node's `label`.

        An edge with two nodes has its `label`, and its position as its key. Any other edge is an
        `Error`, and so is a second label on a node.
        """
        import networkx

        graph: networkx.MultiDiGraph[Any] = networkx.MultiDiGraph()
        graph.add_nodes_from(self.nodes)
        for position, (label, nodes, *_) in enumerate(self.edges):
            graph.add_nodes_from(nodes)
            if len(nodes) == 2:
                graph.add_edge(nodes[0], nodes[1], position, label=label)
            elif len(nodes) != 1:
                raise Error(f"edges[{position}]: networkx has no edge with {len(nodes)} nodes")
            elif "label" in graph.nodes[nodes[0]]:
                raise Error(f"edges[{position}]: the node {nodes[0]!r} has a label already")
            else:
                graph.nodes[nodes[0]]["label"] = label
        return graph
