"""A grammar from examples."""

from __future__ import annotations

from collections.abc import Iterable

from hrg import _input, _native
from hrg._errors import warn
from hrg._input import Input
from hrg._limits import DEFAULT_LIMITS, Limits
from hrg._parser import Parser


def learn(
    graphs: Iterable[Input],
    *,
    typed: bool = False,
    unlexicalised: bool = False,
    grammar: Parser | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Parser:
    """The parser of a weighted grammar, of which each of these graphs is a member.

    If it is `typed`, each node of any member has the edges of some node of the examples. If it is
    `unlexicalised`, the edges with one node get rules of their own.

    Diagrams are read as `grammar` reads them. Without one, the `label` of a networkx node is an
    edge on that node, and an edge has its `label` or `e`.
    """
    sources, _ = _input.convert_all(graphs)
    reader = None if grammar is None else grammar._native
    text, remarks = _native.learn(sources, reader, typed, unlexicalised, limits)
    warn(remarks)
    return Parser(_native.Parser.from_text("-", text, limits), limits)
