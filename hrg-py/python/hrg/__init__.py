"""Parses, learns and generates graphs with hyperedge replacement grammars.

A `Parser` holds a grammar. Its `parse` gives a `Report`, with a verdict and either a tree of
`Step`s or some `Fault`s. `learn` makes a parser from examples.
"""

from hrg._errors import Error, LimitError, Remark
from hrg._forest import Forest
from hrg._graph import Graph, Hyperedge
from hrg._input import Box, Edge, Input
from hrg._learn import learn
from hrg._limits import Limits
from hrg._native import VERSION
from hrg._parser import Parser, Trained
from hrg._report import Fault, Place, Report, Weighted
from hrg._tree import Step

__version__ = VERSION
__all__ = [
    "Box",
    "Edge",
    "Error",
    "Fault",
    "Forest",
    "Graph",
    "Hyperedge",
    "Input",
    "LimitError",
    "Limits",
    "Parser",
    "Place",
    "Remark",
    "Report",
    "Step",
    "Trained",
    "Weighted",
    "learn",
]
