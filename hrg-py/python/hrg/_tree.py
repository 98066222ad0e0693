"""Trees in the rules of a grammar as they were written. Nothing here recurses."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, TypeVar

from hrg import _native
from hrg._input import Edge, Origin

T = TypeVar("T")


@dataclass(slots=True, eq=False)
class Step:
    """One use of a rule, and with it the tree below."""

    rule: str
    """The rule's name."""
    title: str = field(repr=False)
    """The rule's title, or else its name."""
    nodes: dict[str, Any]
    """The graph's nodes, by their names in the rule."""
    parts: dict[str, Any] = field(repr=False)
    """By name, in the order written: a `Step`, an `Edge`, or for a named group a dict of its parts.

    A part that is repeated is a list of these, and one that was left out is `None`.
    """
    parent: Step | None = field(repr=False)
    """The step that it is a part of."""
    children: list[Step] = field(default_factory=list, repr=False)
    """The steps among its parts, and among those of its groups."""
    edges: list[Edge] = field(default_factory=list, repr=False)
    """The edges among its parts, and among those of its groups."""

    def walk(self) -> Iterator[Step]:
        """It and all steps below it, each before its children."""
        pending = [self]
        while pending:
            step = pending.pop()
            yield step
            pending.extend(reversed(step.children))

    def fold(self, value: Callable[[Step, list[T]], T]) -> T:
        """Computes a value for each step from those of its children, which come first."""
        path: list[tuple[Step, list[T]]] = [(self, [])]
        while True:
            step, values = path[-1]
            if len(values) < len(step.children):
                path.append((step.children[len(values)], []))
                continue
            path.pop()
            if not path:
                return value(step, values)
            path[-1][1].append(value(step, values))


def build(rows: list[tuple[Any, ...]], origin: Origin, read: _native.Input) -> Step:
    """The tree of the native module's rows, which are in preorder."""
    # For each row, the step that it is or lies in, and its own parts.
    made: list[tuple[Any, Any]] = []
    outside: tuple[Any, Any] = (None, {})
    for above, name, content, *of_step in rows:
        step, siblings = outside if above is None else made[above]
        part: Any
        if isinstance(content, int):
            part = origin.edge(read, content)
            step.edges.append(part)
        else:
            part = {slot: [] if is_list else None for slot, is_list in content}
        if of_step:
            rule, title, nodes = of_step
            part = Step(rule, title, {own: origin.node(it) for own, it in nodes}, part, step)
            if step:
                step.children.append(part)
        made.append((part, part.parts) if of_step else (step, part))
        if siblings.get(name) is None:
            siblings[name] = part
        else:
            siblings[name].append(part)
    root: Step = made[0][0]
    return root
