"""Runs the manual's page and the example."""

import doctest
import subprocess
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent


def test_the_manual_shows_what_python_prints(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.syspath_prepend(PACKAGE / "examples")
    page = PACKAGE.parent / "docs" / "python.md"
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert failed == 0
    assert attempted > 30


def test_every_sampled_molecule_is_valid_and_most_are_new() -> None:
    command = [sys.executable, str(PACKAGE / "examples" / "molecules.py"), "200"]
    lines = subprocess.check_output(command, text=True).splitlines()
    assert len(lines) == 200
    assert len({line for line in lines if line.endswith(" new")}) > 150
