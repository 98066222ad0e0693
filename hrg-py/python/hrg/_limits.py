"""How much work an input may cause."""

from dataclasses import asdict, dataclass

from hrg._native import default_limits

_DEFAULT = default_limits()


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The bounds on the work for one input. A parse that reaches one is undecided."""

    time: float | None = _DEFAULT["time"]
    """Seconds, or `None` for as long as it takes."""
    memory: int = _DEFAULT["memory"]
    """The bytes in charts, stacks and forests."""
    size: int = _DEFAULT["size"]
    """The bytes of a file, also once it is decompressed."""
    edges: int = _DEFAULT["edges"]
    """The edges of a graph, or the tokens of a text."""
    depth: int = _DEFAULT["depth"]
    """How deeply a file may be nested."""
    states: int = _DEFAULT["states"]
    """The states of an automaton."""

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            if value is not None and not value >= 0:
                raise ValueError(f"the limit `{name}` must be at least 0, not {value}")


DEFAULT_LIMITS = Limits()
