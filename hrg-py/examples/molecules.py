"""From SMILES to new SMILES: learn a grammar from well-known molecules, and draw new ones.

    python molecules.py [HOW_MANY]

hrg knows no chemistry. RDKit is the judge, and raises an exception for any wrong valence.
"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import networkx as nx
from rdkit import Chem

import hrg

KNOWN = Path(__file__).with_name("molecules.smi")


def to_graph(smiles: str) -> nx.Graph[int]:
    """An atom is a node with its element and charge, and a bond is an edge with its order."""
    molecule = Chem.MolFromSmiles(smiles)
    Chem.Kekulize(molecule, clearAromaticFlags=True)
    graph: nx.Graph[int] = nx.Graph()
    for atom in molecule.GetAtoms():
        graph.add_node(atom.GetIdx(), label=f"{atom.GetSymbol()} {atom.GetFormalCharge()}")
    for bond in molecule.GetBonds():
        graph.add_edge(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), label=bond.GetBondType().name)
    return graph


def to_smiles(sample: hrg.Graph) -> str:
    graph, molecule = sample.to_networkx(), Chem.RWMol()
    atoms: dict[Any, int] = {}
    for node, data in graph.nodes(data=True):
        element, charge = data["label"].split()
        atom = Chem.Atom(element)
        atom.SetFormalCharge(int(charge))
        atoms[node] = molecule.AddAtom(atom)
    for a, b, data in graph.edges(data=True):
        molecule.AddBond(atoms[a], atoms[b], Chem.BondType.names[data["label"]])
    Chem.SanitizeMol(molecule)
    return str(Chem.MolToSmiles(molecule))


def known_smiles() -> list[str]:
    return [Chem.CanonSmiles(line.split()[0]) for line in KNOWN.read_text().splitlines()]


def main(how_many: int) -> None:
    known = known_smiles()
    parser = hrg.learn(map(to_graph, known), typed=True)
    for seed in range(how_many):
        smiles = to_smiles(parser.generate(weighted=True, seed=seed))
        print(smiles, "known" if smiles in known else "new")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 10)
