"""The calls that only make a matrix of its entries. Every argument and keyword is understood, or refused by name."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from math import isqrt
from typing import Any

import numpy as np

from commutant.core.errors import InputError
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.elements import require_root
from commutant.readers.entries.numerals import rational
from commutant.readers.entries.rings import Ring, order_of, ring_meant, ring_named
from commutant.readers.entries.shapes import depth, folded, mapped, scattered, transposed
from commutant.readers.items import Generators, quoted
from commutant.readers.lines.cells import meant_as_entries, split_entries
from commutant.readers.notations import meataxe
from commutant.readers.notations.brackets import Sparse

# Keywords that leave the entries as they are, with the values for which they do.
_IDLE = {
    "dtype": r"(?:\w+\.)?(?:u?int\w*|float\w*|double|long|object|Fraction|[iuf][1248])",
    "datatype": r"anything|integer.*|rational|float.*|numeric",
    "order": r"[CF]|(?:C|Fortran)_order",
    "storage": r"rectangular|sparse",
    "shape": r"\[\]",
    "attributes": r"\[\]",
    "scan": r"rows|rectangular|\['rectangular', 'rows'\]",
    "fill": "0",
    **dict.fromkeys(("sparse", "immutable", "mutable", "copy", "implementation", "device", "readonly"), ".*"),
    **dict.fromkeys(("dimnames", "Dimnames", "row.names"), "(?s:.*)"),
    "class": r"table|matrix",
}


class Vector(list[Any]):
    """R's `c(…)`, which fills a matrix by columns."""


@dataclass(frozen=True)
class Call:
    """A constructor takes the `keywords` that it understands out of them."""

    name: str
    arguments: list[Any]
    keywords: dict[str, Any]
    entries: Entries

    def result(self) -> Any:
        """Return the matrix, or the list of them, that the call makes."""
        value = CONSTRUCTORS[self.name](self)
        self._require_idle_keywords()
        self._require_exact_type(value)
        return value

    def only(self) -> Any:
        """Return the one argument, which must be a list."""
        if len(self.arguments) != 1 or not isinstance(self.arguments[0], list):
            raise self.refusal()
        self._require_idle_keywords()
        return self.arguments[0]

    def ring(self, word: Any) -> Ring:
        """Return the ring that an argument names."""
        return ring_meant(str(word), self.entries.symbols.names)

    def size(self, word: Any) -> int | None:
        """Return the size that an argument gives, 0 for a variable that was never set, or None if it is no size."""
        names = self.entries.symbols.names
        text = str(word)
        if re.fullmatch("[0-9]{1,9}L?", text):
            return int(text.rstrip("L")) or -1
        return getattr(names[text], "integer", None) if text in names else 0 if text in ("n", "m", "d", "N") else None

    def refusal(self) -> InputError:
        """Return the error for arguments that are not understood."""
        return InputError(f"{self.name}(…) is read only with its entries written out, and nothing is evaluated")

    def _require_exact_type(self, value: Any) -> None:
        """Refuse entries that a type of machine numbers would change, and remember one whose arithmetic would."""
        cast = self.name.startswith("int")  # MATLAB's, in which even a division rounds
        kind = self.name if cast else str(self.keywords.get("dtype", "")).rpartition(".")[2]
        if not re.fullmatch("u?int(?:8|16|32|64)|uint|float(?:16|32)|[iu][1248]|f[24]", kind):
            return
        if cast or np.dtype(kind) != np.int64:
            self.entries.symbols.narrow_type = kind
        exact = 2 ** (np.finfo(kind).nmant + 1) if kind[0] == "f" else 0
        least, most = (-exact, exact) if exact else (np.iinfo(kind).min, np.iinfo(kind).max)

        def require_held(cell: Any) -> None:
            number = rational(str(cell), decimals=True)
            if number is None or not least <= number <= most or not (exact or number.denominator == 1):
                raise InputError(f"{kind} may round or wrap {quoted(cell)}; write the entries without a type")

        mapped(value, require_held)

    def _require_idle_keywords(self) -> None:
        for key, value in self.keywords.items():
            if key not in _IDLE or not re.fullmatch(_IDLE[key], str(value)):
                raise InputError(f"{quoted(f'{key}={value}')} is not read, and may change the matrix; write it out")


def coerced(value: Any, ring: Ring, entries: Entries) -> Any:
    """Return a list as an element of a ring or of a space of matrices, where it may be flat."""
    if ring.size is not None and depth(value) and isinstance(value, list):
        value = _sized(value, [ring.size]) if depth(value) < 3 else value
    return entries.over(value, ring)


def _sized(value: Any, sizes: list[int]) -> Any:
    """Return rows, or a flat or sparse list of entries, as a matrix of the sizes that are stated."""
    known = [size for size in sizes if size]
    if isinstance(value, Sparse):
        least = max((max(i, j) + 1 - value.origin for i, j, _ in value.entries), default=0)
        height, width = [*known, *known, least, least][:2]
        return scattered(height, width, value.entries, value.origin)
    if depth(value) == 1 and sizes:
        height = known[0] if known else isqrt(len(value))
        return folded(value, height, known[1] if len(known) > 1 else len(value) // max(height, 1))
    if depth(value) == 1:
        return [value]
    if known and (depth(value) != 2 or known != [len(value), len(value[0])][: len(known)]):
        raise InputError(f"the entries do not fill a matrix of the stated size, {'×'.join(map(str, known))}")
    return value


def _matrix(call: Call) -> Any:
    """matrix(ring, height, width, entries) of Sage, Magma, OSCAR, Maple, SymPy and R. Only the entries are needed."""
    keywords = call.keywords
    given = call.arguments + [keywords.pop(key) for key in ("entries", "data") if key in keywords]
    lists = [value for value in given if isinstance(value, list | Sparse)]
    if len(lists) > 1 and len(lists) == len(given) and all(depth(row) == 1 for row in lists):
        lists = [lists]  # Maxima gives each row as an argument
    if len(lists) != 1:
        return _from_text(call)
    words = [word for word in given if not isinstance(word, list | Sparse)]
    words += [keywords.pop(key) for key in ("ring", "base_ring", "nrow", "nrows", "ncol", "ncols") if key in keywords]
    sizes = [size for word in words if (size := call.size(word)) is not None]
    others = [word for word in words if call.size(word) is None]
    by_columns = _by_columns(call, lists[0], others)
    if len(sizes) > 2 or len(others) > 1:
        raise call.refusal()
    # In front of the entries, any name is taken for a ring. Behind them it may be an option.
    if others and given[-1] is others[0] and not ring_named(str(others[0]), call.entries.symbols.names):
        raise InputError(f"{quoted(others[0])} is not read, and may change the matrix; write it out")
    rows = _sized(lists[0], sizes)
    rows = transposed(rows) if by_columns else rows
    if others:
        return coerced(rows, call.ring(others[0]), call.entries)
    return call.entries.over(rows, Ring()) if _has_letters(rows, call.entries) else rows


def _by_columns(call: Call, entries: Any, others: list[Any]) -> bool:
    if isinstance(entries, Vector):
        by_rows = str(call.keywords.pop("byrow", None) or (others.pop() if others else "F"))
        if by_rows not in ("TRUE", "T", "FALSE", "F"):
            raise InputError(f"byrow={quoted(by_rows)} is not read; write TRUE or FALSE")
        return by_rows[0] == "F"
    if call.keywords.get("scan") in ("columns", ["rectangular", "columns"]) and depth(entries) == 2:
        return bool(call.keywords.pop("scan"))
    return False


def _has_letters(rows: Any, entries: Entries) -> bool:
    """Beside an element of GF(p^k), a constructor turns integers into multiples of 1."""
    if entries.field.degree == 1 or depth(rows) != 2:
        return False
    return any(
        re.match(r"(?!-?0[xb]).*[^\W\d]", str(cell)) for row in rows if depth(row) for cell in row if type(cell) is str
    )


def _from_text(call: Call) -> Any:
    """NumPy's matrix('1 2; 3 4')."""
    if len(call.arguments) != 1 or ";" not in str(call.arguments[0]):
        raise call.refusal()
    return [split_entries(row) for row in str(call.arguments[0]).strip("[]").split(";")]


def _array(call: Call) -> Any:
    if call.arguments and isinstance(call.arguments[0], Vector):
        return _reshaped(call)
    if len(call.arguments) == 2:
        call.keywords["dtype"] = call.arguments.pop()
    value = call.only()
    if "int" in call.name + str(call.keywords.get("dtype")) and re.search(r"\.[0-9]*[1-9]|/", str(value)):
        raise InputError("an integer dtype would cut off these fractions; write the integers")
    return value


def _between_modules(call: Call) -> Any:
    """Macaulay2's map(R^2, R^2, rows)."""
    modules = [re.fullmatch(r"\(?(.+?)\)?\^([0-9]+)", str(word)) for word in call.arguments[:2]]
    match modules, call.arguments[2:]:
        case [re.Match() as target, re.Match() as source], [list(rows)] if target[1] == source[1]:
            return _matrix(replace(call, arguments=[target[1], target[2], source[2], rows]))
    raise call.refusal()


def _domain_matrix(call: Call) -> Any:
    """SymPy's DomainMatrix(rows, shape, ring) and DM(rows, ring)."""
    if len(call.arguments) == 3 and depth(call.arguments[1]) == 1:
        call.arguments[1:2] = call.arguments[1]
    if call.arguments and isinstance(rows := call.arguments[0], dict):
        call.arguments[0] = _from_nested_keys(rows, call)
    return _matrix(call)


def _from_nested_keys(rows: dict[str, Any], call: Call) -> Sparse:
    """Return the entries of {row: {column: entry}}, which count from 0."""
    if not all(isinstance(row, dict) for row in rows.values()):
        raise call.refusal()
    entries = [(i, j, cell) for i, row in rows.items() for j, cell in row.items()]
    if not all(re.fullmatch("[0-9]{1,9}", key) for i, j, _ in entries for key in (i, j)):
        raise call.refusal()
    return Sparse([(int(i), int(j), cell) for i, j, cell in entries], origin=0)


def _element(call: Call) -> Any:
    """Magma's elt<GL(2, 7) | 3, 1, 4, 2>."""
    if len(call.arguments) < 2 or (space := call.ring(call.arguments[0])).size is None:
        raise call.refusal()
    return coerced(call.arguments[1] if depth(call.arguments[1]) else call.arguments[1:], space, call.entries)


def _row(call: Call) -> Any:
    ring = call.ring(call.arguments.pop(0)) if len(call.arguments) == 2 else Ring()
    return call.entries.over(call.only(), ring)


def _pari_matrix(call: Call) -> Any:
    if len(call.arguments) != 1:
        raise call.refusal()
    value = call.arguments[0]
    return value if depth(value) > 1 else [value] if depth(value) else [[value]]


def _reduced(call: Call) -> Any:
    """Mod(A, 5) of PARI and Mathematica, and Macaulay2's and Magma's change of ring."""
    match call.arguments:
        case [list(value), str(modulus)] if call.name.lower() != "mod":
            return call.entries.over(value, call.ring(modulus))
        case [list(value), str(modulus)] if (
            not meant_as_entries([modulus], 1)[0] and re.search("[-+]", modulus) and re.search("[a-z]", modulus)
        ):
            require_root(modulus, call.entries.symbols)
            return call.entries.over(value, Ring())
        case [list(value), str(modulus)]:
            return call.entries.over(value, Ring(order_of(modulus, call.entries.symbols.names), residues=True))
    raise call.refusal()


def _flint_matrix(call: Call) -> Any:
    ring = Ring()
    if call.name == "nmod_mat" and call.arguments:
        ring = Ring(order_of(str(call.arguments.pop()), {}), residues=True)
    return call.entries.over(_matrix(call), ring)


def _bound(call: Call) -> Any:
    """R's rbind and cbind."""
    if not all(depth(vector) == 1 for vector in call.arguments):
        raise call.refusal()
    return transposed(call.arguments) if call.name == "cbind" else call.arguments


def _r_list(call: Call) -> Any:
    """R's list, with a name for every member or for none."""
    if not call.keywords:
        return Generators(call.arguments)
    if call.arguments:
        raise call.refusal()
    return {name: call.keywords.pop(name) for name in list(call.keywords)}


def _structure(call: Call) -> Any:
    """What R's dput prints: a data frame by its columns, or a vector with its sizes."""
    match call.arguments, call.keywords.get("class"):
        case [dict(columns)], "data.frame":
            del call.keywords["class"]
            return transposed(list(columns.values()))
    return _reshaped(call)


def _reshaped(call: Call) -> Any:
    """reshape of Julia, Octave and MATLAB, and the structure that R's dput prints. All fill by columns."""
    entries, *sizes = call.arguments or [None]
    sizes += [call.keywords.pop(key) for key in ("dim", "Dim") if key in call.keywords]
    sizes = list(map(call.size, sizes[0] if len(sizes) == 1 and depth(sizes[0]) else sizes))
    if depth(entries) != 1 or len(sizes) != 2 or None in sizes:
        raise call.refusal()
    return transposed(_sized(entries, sizes))


def _gap_matrix(call: Call) -> Any:
    """NewMatrix(filter, ring, width, rows), and ImmutableMatrix(field, rows), which SymPy has too."""
    if call.name == "NewMatrix":
        del call.arguments[:1]
    return _matrix(call)


def _cambridge(call: Call) -> Any:
    """The ATLAS's files for Magma."""
    match call.arguments:
        case [("1" | "2" | "3") as mode, str(over), str(size), list(words)] if (n := call.size(size)) and depth(
            words
        ) == 1:
            texts = list("".join(map(str, words))) if mode == "1" else list(map(str, words))
            return meataxe.matrix(int(mode), replace(call.ring(over), encoded=True), n, texts, call.entries)
    raise call.refusal()


def _group(call: Call) -> Any:
    """The generators of a group, a module or an algebra, perhaps with their ring and size."""
    words = [word for word in call.arguments if not isinstance(word, list)]
    sizes = [size for word in words if (size := call.size(word)) is not None]
    rings = [call.ring(word) for word in words if call.size(word) is None]
    if (
        len(rings) > 1
        or len(sizes) > 1
        or len(words) == len(call.arguments)
        or (words and not _states_ring(call, words))
    ):
        raise call.refusal()
    ring = rings[0] if rings else None
    sizes = sizes or ([ring.size] if ring and ring.size is not None else [])
    lists = [value for value in call.arguments if isinstance(value, list)]
    matrices = [m for value in lists for m in (value if depth(value) > 2 or _are_flat(value, sizes) else [value])]
    found = Generators(_sized(matrix, sizes) for matrix in matrices)
    return call.entries.over(found, ring) if ring else found


def _states_ring(call: Call, words: list[Any]) -> bool:
    """A name that was never set is a ring only beside a size, for alone it may be one more generator."""
    word = str(words[0])
    return len(words) > 1 or word in (*call.entries.symbols.names, "QQ", "ZZ", "Rationals") or "(" in word


def _are_flat(value: list[Any], sizes: list[int]) -> bool:
    return depth(value) == 2 and bool(sizes) and sizes[0] > 1 and len(value[0]) == sizes[0] ** 2


CONSTRUCTORS: dict[str, Callable[[Call], Any]] = {
    name: constructor
    for names, constructor in {
        "matrix Matrix MutableDenseMatrix ImmutableDenseMatrix SparseMatrix mutableMatrix mat": _matrix,
        "array asarray tensor sym double int32 int64 MatrixForm c": _array,
        "map": _between_modules,
        "DomainMatrix DM": _domain_matrix,
        "elt": _element,
        "vector Vector": _row,
        "Mat": _pari_matrix,
        "Mod mod ChangeRing substitute promote": _reduced,
        "change_base_ring map_entries": lambda call: _reduced(replace(call, arguments=call.arguments[::-1])),
        "nmod_mat fmpz_mat fmpq_mat ZZMatrix QQMatrix": _flint_matrix,
        "rbind cbind": _bound,
        "reshape": _reshaped,
        "structure": _structure,
        "list": _r_list,
        "NewMatrix ImmutableMatrix": _gap_matrix,
        "CambridgeMatrix": _cambridge,
        "transpose Transpose TransposedMat mattranspose t": lambda call: transposed(call.only()),
        "column_matrix": lambda call: transposed(_matrix(call)),
        "Group GroupWithGenerators GroupByGenerators MatrixGroup matrix_group GModuleByMats MatrixAlgebra": _group,
        "sub": lambda call: _reduced(call) if depth(call.arguments[:1]) > 1 else _group(call),
    }.items()
    for name in names.split()
}
