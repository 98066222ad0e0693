"""From the user's objects to the native module's numbers, and back."""

from __future__ import annotations

import os
import re
import reprlib
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from hrg import _native
from hrg._graph import Graph, Hyperedge

if TYPE_CHECKING:
    import networkx

Input: TypeAlias = (
    "networkx.Graph[Any] | Graph | Iterable[Hyperedge] | str | bytes | os.PathLike[str]"
)
"""What can be parsed: a networkx graph, hyperedges, a text, a file's content, or a path."""

# No text of a graph looks like this, so a file that is missing is not taken for one.
_FILE_NAME = re.compile(r"[^\n(){}<>;]*\w\.[A-Za-z]\w+")


@dataclass(frozen=True, slots=True, eq=False)
class Edge:
    """An edge that the grammar sees. In a diagram it is an arrow, a box, or a mark on a box."""

    label: str
    """Its terminal."""
    nodes: tuple[Any, ...]
    """Of an arrow, the tail and then the head."""
    key: Any
    """Its key in a multigraph, its position in a list of hyperedges, or its id in a file."""
    data: Any
    """The attribute dict of its arrow or box, or the third item of its hyperedge."""
    text: str
    """The text of its arrow or box."""


@dataclass(frozen=True, slots=True)
class Box:
    """What a diagram shows of a node."""

    text: str
    shape: str
    classes: list[str]
    data: Mapping[str, Any]


class Origin:
    """The user's names for the parts of a text or a file, which are strings."""

    def node(self, node: Any) -> Any:
        return node

    def edge(self, read: _native.Input, number: int) -> Edge:
        label, nodes, kind, position, text = read.edge(number)
        key, data = self._key_and_data(read, number, kind, position)
        return Edge(label, tuple(map(self.node, nodes)), key, data, text)

    def boxes(self, read: _native.Input) -> dict[Any, Box]:
        return {shown[0]: Box(*shown[1:]) for shown in read.boxes()}

    def _key_and_data(
        self, read: _native.Input, number: int, kind: str, position: int
    ) -> tuple[Any, Any]:
        name, data = read.edge_element(number)
        return position if kind == "edge" else name or None, data


@dataclass
class _Networkx(Origin):
    nodes: list[Any]
    node_data: list[Any]
    keys: list[Any]
    edge_data: list[Any]

    def node(self, node: int) -> Any:
        return self.nodes[node]

    def boxes(self, read: _native.Input) -> dict[Any, Box]:
        drawn = zip(self.nodes, self.node_data, read.boxes(), strict=True)
        return {node: Box(*shown[1:4], data) for node, data, shown in drawn}

    def _key_and_data(
        self, read: _native.Input, number: int, kind: str, position: int
    ) -> tuple[Any, Any]:
        if kind == "box":
            return None, self.node_data[position]
        return self.keys[position], self.edge_data[position]


@dataclass
class _Hyperedges(Origin):
    nodes: list[Any]
    edges: list[tuple[str, list[int]]]
    data: list[Any]

    def node(self, node: int) -> Any:
        return self.nodes[node]

    def boxes(self, read: _native.Input) -> dict[Any, Box]:
        return {}

    @cached_property
    def _arrows(self) -> list[int]:
        """A grammar for arrows with any label, such as `dags`, sees only these edges."""
        return [at for at, (_, nodes) in enumerate(self.edges) if len(nodes) > 1]

    def _key_and_data(
        self, read: _native.Input, number: int, kind: str, position: int
    ) -> tuple[Any, Any]:
        if kind == "box":
            return None, None
        position = self._arrows[position] if kind == "arrow" else position
        return position, self.data[position]


def is_networkx(graph: object) -> bool:
    """Tells so without importing networkx, which is optional."""
    return hasattr(graph, "adjacency") and hasattr(graph, "is_multigraph")


def convert(graph: Any) -> tuple[_native.Source, Origin]:
    """What the native module reads, and the way back to the user's objects."""
    if is_networkx(graph):
        source, objects = _native.read_networkx(graph)
        return source, _Networkx(*objects)
    if isinstance(graph, os.PathLike) or (isinstance(graph, str) and _is_path(graph)):
        return _native.Source.file(graph), Origin()
    if isinstance(graph, str):
        # A byte-order mark overrules a charset that the text declares, since it is decoded already.
        graph = graph.removeprefix("\ufeff").encode("utf-8-sig")
    if isinstance(graph, bytes):
        return _native.Source.content(graph), Origin()
    if isinstance(graph, Graph):
        return _hyperedges(graph.edges, graph.nodes)
    if isinstance(graph, Iterable) and not isinstance(graph, Mapping):
        return _hyperedges(graph, ())
    raise TypeError(
        f"expected a networkx graph, hyperedges, a text or a path, not {type(graph).__name__}"
    )


def convert_all(graphs: Iterable[Input]) -> tuple[list[_native.Source], list[Origin]]:
    """Converts each graph of a list, and says which one it is that cannot be."""
    if isinstance(graphs, str | bytes | os.PathLike | Graph) or is_networkx(graphs):
        raise TypeError("expected a list of graphs, not one; put it in brackets")
    sources, origins = [], []
    for position, graph in enumerate(graphs):
        try:
            source, origin = convert(graph)
        except TypeError as error:
            raise TypeError(f"graphs[{position}]: {error}") from error
        sources.append(source)
        origins.append(origin)
    return sources, origins


def _is_path(name: str) -> bool:
    return len(name) < 4096 and (bool(_FILE_NAME.fullmatch(name)) or os.path.isfile(name))


def _hyperedges(edges: Iterable[Any], nodes: Iterable[Hashable]) -> tuple[_native.Source, Origin]:
    positions = {node: at for at, node in enumerate(dict.fromkeys(nodes))}
    numbered: list[tuple[str, list[int]]] = []
    data = []
    for edge in edges:
        try:
            label, ends, *own = edge
            if not isinstance(label, str) or isinstance(ends, str | bytes | set) or len(own) > 1:
                raise TypeError("a label is a string, and its nodes are in a tuple or a list")
            numbered.append((label, [positions.setdefault(it, len(positions)) for it in ends]))
        except (TypeError, ValueError) as error:
            is_graph = is_networkx(edge) or isinstance(edge, str | os.PathLike | Graph)
            raise TypeError(
                f"edges[{len(numbered)}] is {reprlib.repr(edge)}, and not a label with its nodes, "
                f"such as ('e', (1, 2)){'; `parse_all` takes a list of graphs' if is_graph else ''}"
            ) from error
        data.append(own[0] if own else None)
    ordered = list(positions)
    return _native.Source.hyperedges(ordered, numbered), _Hyperedges(ordered, numbered, data)
