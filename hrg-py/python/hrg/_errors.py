"""Exceptions and warnings."""

import warnings
from collections.abc import Iterable


class Error(ValueError):
    """A grammar or an input cannot be read, or a request does not fit it.

    `file`, `line` and `column` tell its place, if it has one. Both numbers count from 1.
    """

    __module__ = "hrg"

    def __init__(
        self,
        message: str,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(message)
        self.file = file
        self.line = line
        self.column = column


class LimitError(Error):
    """The request may be sound, but was too much for the `Limits`."""

    __module__ = "hrg"


class Remark(UserWarning):
    """Something in a grammar or a corpus is legal, and probably a mistake."""

    __module__ = "hrg"


def warn(remarks: Iterable[str]) -> None:
    """Issues warnings, in the name of whoever called the caller."""
    for remark in remarks:
        warnings.warn(remark, Remark, stacklevel=3)
