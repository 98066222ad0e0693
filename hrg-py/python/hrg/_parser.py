"""A grammar, and all that is done with one."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable
from typing import Any, NamedTuple

from hrg import _forest, _input, _native
from hrg._errors import Error, warn
from hrg._forest import Forest
from hrg._graph import Graph
from hrg._input import Input
from hrg._limits import DEFAULT_LIMITS, Limits
from hrg._report import Report


class Parser:
    """Parses by one grammar. Make it once, with `load`, `from_text` or `hrg.learn`.

    Threads may share it.
    """

    def __init__(self, native: _native.Parser, limits: Limits) -> None:
        self._native = native
        self._limits = limits

    @classmethod
    def load(cls, grammar: str | os.PathLike[str], limits: Limits = DEFAULT_LIMITS) -> Parser:
        """The parser for a grammar's file, or else for the shipped grammar of that name."""
        native = _native.Parser.load(grammar, limits)
        warn(native.remarks())
        return cls(native, limits)

    @classmethod
    def from_text(cls, text: str, limits: Limits = DEFAULT_LIMITS) -> Parser:
        """The parser for the text of a grammar."""
        native = _native.Parser.from_text("-", text, limits)
        warn(native.remarks())
        return cls(native, limits)

    @property
    def text(self) -> str:
        """The grammar's text. Save it to keep a grammar that was learned or trained."""
        return self._native.text

    @property
    def limits(self) -> Limits:
        return self._limits

    def parse(
        self,
        graph: Input,
        *,
        tree: bool = False,
        count: bool = False,
        inside: bool = False,
        best: int | None = None,
        page: str | int | None = None,
        engine: str | None = None,
    ) -> Report:
        """Parses a networkx graph, a list of hyperedges, a text or a file.

        A string is a path if it names a file or looks like the name of one. `bytes` never are.

        `tree` makes the tree in the same parse. `count`, `inside` and `best` ask for the report's
        fields of those names. `page` picks a diagram of a file by its name or number.
        """
        source, origin = _input.convert(graph)
        reports = self._native.parse([source], (engine, _name(page), tree, count, inside, best))
        if len(reports) > 1:
            raise _several_pages(len(reports))
        return Report(reports[0][1], origin)

    def parse_all(
        self,
        graphs: Iterable[Input],
        *,
        tree: bool = False,
        count: bool = False,
        inside: bool = False,
        best: int | None = None,
        page: str | int | None = None,
        engine: str | None = None,
    ) -> list[Report]:
        """Parses on all cores, and gives the reports in order: one for each graph or page."""
        sources, origins = _input.convert_all(graphs)
        reports = self._native.parse(sources, (engine, _name(page), tree, count, inside, best))
        return [Report(report, origins[position]) for position, report in reports]

    def forest(self, graph: Input, *, page: str | int | None = None) -> Forest | None:
        """All derivations of a graph, or `None` if it is rejected."""
        source, origin = _input.convert(graph)
        pages = self._native.read(source, _name(page))
        if len(pages) > 1:
            raise _several_pages(len(pages))
        fields = self._native.forest(pages[0])
        return None if fields is None else _forest.build(fields, origin, pages[0])

    def check(self) -> dict[str, Any]:
        """What `hrg check --json` says of the grammar, such as its `conflicts` and its `engine`."""
        analysis: dict[str, Any] = json.loads(self._native.check())
        return analysis

    def generate(self, edges: int | None = None, *, weighted: bool = False, seed: int = 0) -> Graph:
        """A random member with about so many edges. The same seed gives the same graph.

        If it is `weighted`, each rule is drawn by its weight, and `edges` may be left out.
        """
        if edges is None and not weighted:
            raise TypeError("generate() needs `edges`, unless it is `weighted`")
        node_count, hyperedges = self._native.generate(edges, seed, weighted)
        return Graph(hyperedges, range(node_count))

    def train(self, graphs: Iterable[Input], *, rounds: int = 10) -> Trained:
        """Fits the weights to a corpus. What is not accepted is left out, with a `Remark`."""
        text, likelihoods, remarks = self._native.train(_input.convert_all(graphs)[0], rounds)
        warn(remarks)
        return Trained(_restore(self._native.name, text, self._limits), likelihoods)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._native.name, self.text, self._limits)

    def __repr__(self) -> str:
        return f"<hrg.Parser {self._native.name}>"


class Trained(NamedTuple):
    """What `Parser.train` gives."""

    parser: Parser
    log_likelihoods: list[float]
    """Of the corpus, before the first round and after each."""


def _restore(name: str, text: str, limits: Limits) -> Parser:
    return Parser(_native.Parser.from_text(name, text, limits), limits)


def _name(page: str | int | None) -> str | None:
    return None if page is None else str(page)


def _several_pages(count: int) -> Error:
    return Error(f"the input has {count} graphs; pick one with `page=`, or use `parse_all`")
