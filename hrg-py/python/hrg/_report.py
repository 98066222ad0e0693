"""What there is to say about one input."""

from __future__ import annotations

import math
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal, NamedTuple

from hrg import _native
from hrg._input import Box, Edge, Origin
from hrg._tree import Step, build


class Place(NamedTuple):
    """A stretch of a text. Lines and columns count from 1, and the end is just past it."""

    line: int
    column: int
    end_line: int
    end_column: int


@dataclass(frozen=True)
class Fault:
    """Why an input is rejected, or what is doubtful in it, and where to look."""

    name: str
    """The name of the condition that is broken, or else the kind of fault."""
    message: str
    help: str | None
    """A change that is checked to mend it."""
    boxes: list[Any]
    """In a diagram, the boxes to look at. Those of a networkx graph are its nodes."""
    nodes: list[Any]
    edges: list[Edge]
    expected: list[str]
    """What the grammar would have taken there, in words."""
    places: list[Place]
    """Where the blamed parts stand in a text."""

    def __str__(self) -> str:
        return self.message


class Weighted(NamedTuple):
    """A derivation, with the natural logarithm of its weight."""

    log_weight: float
    tree: Step


class Report:
    """The verdict on an input, with its tree or its faults.

    It is true if the input is accepted. It prints as `hrg parse` does, and in a notebook it draws
    itself.
    """

    def __init__(self, native: _native.Report, origin: Origin) -> None:
        self._native = native
        self._origin = origin

    @property
    def verdict(self) -> Literal["accepted", "rejected", "undecided"]:
        """A rejection is proven. An input is undecided if a limit was reached."""
        return self._native.verdict

    @property
    def reason(self) -> str | None:
        """The first fault's message, or why the input is undecided."""
        return self._native.reason

    @property
    def engine(self) -> str:
        """The name of the engine that gave the verdict."""
        return self._native.engine

    @property
    def name(self) -> str:
        """The name of the input's file, or its place in a list, or `-`."""
        return self._native.input.name

    @property
    def page(self) -> str | None:
        """The name of its page, in a file that has several."""
        return self._native.input.page

    @cached_property
    def faults(self) -> list[Fault]:
        """The independent faults of a rejected input."""
        return [self._fault(fields) for fields in self._native.faults()]

    @cached_property
    def warnings(self) -> list[Fault]:
        """What is probably a mistake, and does not change the verdict."""
        return [self._fault(fields) for fields in self._native.warnings()]

    @property
    def notes(self) -> list[str]:
        """What was chosen or left out in reading, or could not be given."""
        return self._native.notes()

    @cached_property
    def boxes(self) -> dict[Any, Box]:
        """Each box of a diagram, by the node that stands for it in trees and faults."""
        return self._origin.boxes(self._native.input)

    @cached_property
    def tree(self) -> Step | None:
        """What the graph means, in the grammar's terms, even if a condition rejects it.

        Its first use takes another parse, unless `parse` was told `tree=True`.
        """
        rows = self._with_trees.tree()
        return None if rows is None else self._tree(rows)

    @cached_property
    def pieces(self) -> list[Step]:
        """If the rules do not derive the graph, the trees of the largest parts that they do."""
        return [self._tree(rows) for rows in self._with_trees.pieces()]

    @property
    def count(self) -> int | float | None:
        """With `count=True`, the number of derivations, which may be `math.inf`."""
        digits = self._native.count
        if digits is None:
            return None
        # `int` refuses a string of many digits.
        return math.inf if digits == "infinite" else int(Decimal(digits))

    @property
    def log_inside(self) -> float | None:
        """With `inside=True`, the natural logarithm of the sum of all derivations' weights."""
        return self._native.log_inside

    @cached_property
    def best(self) -> list[Weighted]:
        """With `best=K`, up to K derivations, the heaviest first."""
        return [Weighted(weight, self._tree(rows)) for weight, rows in self._native.best()]

    def svg(self) -> str:
        """A picture of the input with its tree or its faults."""
        return self._with_trees.svg()

    def _repr_svg_(self) -> str:
        return self.svg()

    def __bool__(self) -> bool:
        return self.verdict == "accepted"

    def __str__(self) -> str:
        return self._with_trees.text().rstrip("\n")

    def __repr__(self) -> str:
        return f"<hrg.Report {self.verdict}{f': {self.reason}' if self.reason else ''}>"

    @cached_property
    def _with_trees(self) -> _native.Report:
        return self._native.with_trees()

    def _tree(self, rows: list[tuple[Any, ...]]) -> Step:
        return build(rows, self._origin, self._native.input)

    def _fault(self, fields: dict[str, Any]) -> Fault:
        origin, read = self._origin, self._native.input
        for kind in ("boxes", "nodes"):
            fields[kind] = [origin.node(node) for node in dict.fromkeys(fields[kind])]
        fields["edges"] = [origin.edge(read, number) for number in fields["edges"]]
        fields["places"] = [Place(*place) for place in fields["places"]]
        return Fault(**fields)
