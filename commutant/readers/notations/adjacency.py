"""A graph as adjacency lists, as they are typed and as nauty's `showg` prints them.

    1: 2 3        0 : 1 2;
    2: 1          1 : 0;
    3: 1          2 : 0;

The vertices count from 0 or 1. A list that ends with a semicolon may take several lines.
"""

import re

import numpy as np

from commutant.core.errors import InputError
from commutant.core.fields import Array
from commutant.readers.entries.conversion import Entries
from commutant.readers.files.cursor import Cursor, Placed
from commutant.readers.items import Item, Run, quoted
from commutant.readers.limits import require_size
from commutant.readers.lines.kinds import Line

_LIST = re.compile(
    r"[ \t]*+(?P<vertex>[0-9]{1,9}+)[ \t]*+(?::|->)"
    r"(?:(?P<ended>[0-9,\s]*+);|(?P<open>[0-9, \t]*+))[ \t]*+(?:\n|\Z)"
)
_ORDER = r"[ \t]*+(?P<order>[0-9]{1,9}+)[ \t]*+\n"
# Below its title, `showg -e` prints the numbers of vertices and edges, which are not a row.
_EDGES = r"(?P<edges>Graph [0-9]+, order (?P<n>[0-9]+)\.\n(?P=n) [0-9]+(?: 1)?\n)"
OPENING = re.compile(rf"(?:{_ORDER})?(?=[ \t]*+[01][ \t]*+(?::|->))|{_EDGES}")


def parts(cursor: Cursor, entries: Entries) -> list[Line | Item]:
    """Move past the lists of one graph and return it. If they are a table's rows with labels, return nothing."""
    opening = cursor.sees(OPENING)
    first_line = cursor.line
    assert opening
    if opening["edges"]:
        raise InputError("a list of edges does not say whether they have directions; give the graph6 file itself")
    if not _are_lists(cursor.text, opening.end()):
        return []
    cursor.at = opening.end()
    lists: list[tuple[str, list[str]]] = []
    origin = -1
    while (found := cursor.sees(_LIST)) and (vertex := int(found["vertex"])) != origin:
        origin = origin if lists else vertex
        if vertex != origin + len(lists):
            raise InputError(f"the list of vertex {origin + len(lists)} should come next; give one for every vertex")
        lists.append((cursor.where, _neighbours(found)))
        require_size(len(lists), "vertices")
        cursor.at = found.end()
    if opening["order"] and int(opening["order"]) != len(lists):
        raise Placed(f"line {first_line}: {opening['order']} vertices are stated, but {len(lists)} have lists")
    matrix = _matrix(lists, origin)
    symmetric = np.array_equal(matrix, matrix.T)
    if not symmetric:
        if not (np.triu(matrix, 1).any() and np.tril(matrix, -1).any()):
            raise Placed(
                f"line {first_line}: these adjacency lists are ambiguous: a graph with each edge listed once, "
                "or a directed graph; list each edge at both ends, or give the matrix"
            )
        entries.symbols.note_once("arcs", f"line {first_line}: the adjacency lists are read as a directed graph")
    return [Item("", Run(matrix[None], "line", first_line, "simple" if symmetric and not matrix.trace() else "other"))]


def _neighbours(found: re.Match[str]) -> list[str]:
    return (found["ended"] or found["open"] or "").replace(",", " ").split()


def _are_lists(text: str, at: int) -> bool:
    """Lines that are all long enough to make a square are the rows of a table."""
    found: list[re.Match[str]] = []
    while (line := _LIST.match(text, at)) and not (found and line["vertex"] == found[0]["vertex"]):
        found.append(line)
        at = line.end()
    lengths = {len(_neighbours(line)) for line in found}
    if len(found) < 2:
        return bool(found) and found[0]["ended"] is not None and lengths == {0}
    from_nauty = " :" in found[0][0] and found[0]["ended"] is not None
    return from_nauty or min(lengths) < len(found)


def _matrix(lists: list[tuple[str, list[str]]], origin: int) -> Array:
    n = len(lists)
    matrix = np.zeros((n, n), np.uint8)
    columns = {str(origin + j): j for j in range(n)}
    for i, (where, neighbours) in enumerate(lists):
        for neighbour in neighbours:
            if neighbour not in columns:
                raise Placed(f"{where}: {quoted(neighbour)} is no vertex, for it has no adjacency list of its own")
            if matrix[i, columns[neighbour]]:
                raise Placed(f"{where}: the neighbour {neighbour} is listed twice; for double edges give the matrix")
            matrix[i, columns[neighbour]] = 1
    return matrix
