"""Between a Python caller's matrices and the field's own arrays. Answers go back in the kind that came in."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import flint
import numpy as np

from commutant.core.errors import InputError
from commutant.core.fields import Array, Field, finite_field, parse_field, parse_order
from commutant.core.values import Coefficients, Entry
from commutant.readers import Stack, read_field
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.rings import Ring
from commutant.readers.entries.shapes import depth, require_shape
from commutant.readers.items import located
from commutant.readers.subspaces import SAME_MODULUS, field_keys


class OverField:
    """Matrices of an answer. Their entries are plain numbers, so they remember the `field_keys` of their field."""

    over: dict[str, Any]


class MatrixList(OverField, list[Any]):
    """A list of an answer's matrices."""


def require_field(matrices: Any, field: Field) -> None:
    """Refuse the matrices of an answer over another field or modulus."""
    if not isinstance(matrices, OverField) or matrices.over == field_keys(field):
        return
    if matrices.over["field"] == field.name:
        raise InputError(f"these matrices are over another modulus of {field}; {SAME_MODULUS}")
    raise InputError(
        f"these matrices are over {matrices.over['field']}, and not over {field}; "
        "to read their entries as they stand, give list(...) of them"
    )


@dataclass(frozen=True)
class Convention:
    """A field, and how its values are handed out: as `galois` arrays of that class, as NumPy `arrays`, or as lists.

    A rational that is no integer is a `Fraction` with `fractions`, and otherwise the text "a/b".
    """

    field: Field
    galois: Any = None
    arrays: bool = False
    fractions: bool = False

    @classmethod
    def of(cls, matrices: Sequence[Any], field: Any, modulus: Any = None) -> "Convention":
        """Return the convention of these matrices. `field` is a name or a galois class, or None if they bring one."""
        kinds = list(dict.fromkeys(filter(None, map(_galois_class, (*matrices, field)))))
        if not kinds:
            if field is None:
                raise InputError("give the field, such as 5, 9 or 'Q'; only a galois array brings its own")
            arrays = any(isinstance(matrix, np.ndarray) for matrix in matrices)
            named = read_field(field, modulus)
            return cls(named, None, arrays, named.order is None and (arrays or any(map(_has_fraction, matrices))))
        own, *others = map(_galois_field, kinds)
        if any(other is not own for other in others):
            described = (f"{kind.name} modulo {kind.irreducible_poly}" for kind in kinds)
            raise InputError(f"the galois fields differ: {' and '.join(described)}")
        if field is not None and not _galois_class(field) and parse_order(field) != own.order:
            raise InputError(f"the galois array is over {own}, but the field {parse_field(field)} was given")
        if modulus is not None and read_field(own.name, modulus) is not own:
            raise InputError(f"the galois array has the modulus {kinds[0].irreducible_poly}, but another was given")
        return cls(own, kinds[0])

    def read(self, matrix: Any) -> Array:
        """Return a caller's square matrix as a new array of the field."""
        plain = matrix.view(np.ndarray) if isinstance(matrix, np.ndarray) and self.galois else _unwrapped(matrix)
        entries = Entries(self.field)
        return entries.array(entries.over(plain, ring) if (ring := _flint_ring(matrix)) else plain)

    def read_all(self, matrices: Sequence[Any], side: str) -> list[Array]:
        """Return the matrices of a tuple, or say which one is at fault."""
        arrays = []
        for number, matrix in enumerate(matrices, 1):
            with located(f"{side} matrix {number}"):
                arrays.append(self.read(matrix))
        return arrays

    def matrix(self, array: Array) -> Any:
        """Return a copy of one of the field's matrices, for the caller."""
        if self.galois:
            return self.galois(array.tolist() if self.field.dtype is object else array)
        if self.field.order is not None:
            return np.array(array) if self.arrays else array.tolist()
        rows = [list(map(self._entry, row)) for row in self.field.rows(array)]
        return np.array(rows, dtype=object) if self.arrays else rows

    def matrices(self, arrays: Iterable[Array]) -> MatrixList:
        """Return copies of several."""
        made = MatrixList(map(self.matrix, arrays))
        made.over = field_keys(self.field)
        return made

    def polynomial(self, coefficients: Coefficients) -> Any:
        """Return a polynomial for the caller: a galois one, or a list with the constant first."""
        if self.galois:
            return sys.modules["galois"].Poly(list(coefficients) or [0], field=self.galois, order="asc")
        return list(map(self._entry, coefficients))

    def _entry(self, entry: Entry) -> Entry | Fraction:
        if not (self.fractions and isinstance(entry, str)):
            return entry
        # Python's own conversion refuses long numbers.
        return Fraction(*(int(flint.fmpz(part)) for part in entry.split("/")))


def stacks_of(matrices: Iterable[Any], field: Field) -> Iterator[Stack]:
    """Yield each of a caller's matrices as a stack of one, or say which is at fault."""
    require_field(matrices, field)
    for number, matrix in enumerate(matrices, 1):
        try:
            convention = Convention.of([matrix], field.name)
            if convention.field is not field:
                raise InputError(f"its galois field is not {field} over the Conway polynomial")
            stack = Stack(convention.read(matrix)[None])
        except InputError as error:
            raise InputError(f"record {number}: {error}") from None
        yield stack


def as_tuple(given: Any) -> list[Any]:
    """Return one matrix, or a sequence of matrices, as a list of matrices."""
    if isinstance(given, OverField) and isinstance(given, Iterable):
        return list(given)
    if isinstance(given, list | tuple):
        return list(given) if not given or depth(_unwrapped(given[0])) > 1 else [given]
    return list(plain) if depth(plain := _unwrapped(given)) > 2 else [given]


def _unwrapped(matrix: Any) -> Any:
    """Return the entries of a DataFrame, or of a matrix from SciPy, FLINT or SymPy."""
    if hasattr(matrix, "toarray"):
        require_shape(matrix.shape)
        return matrix.toarray()
    if hasattr(matrix, "to_numpy"):
        return matrix.to_numpy(dtype=object)
    if isinstance(matrix, flint.nmod_mat | flint.fmpz_mod_mat):
        return [list(map(int, row)) for row in matrix.tolist()]
    return matrix.tolist() if hasattr(matrix, "tolist") and not isinstance(matrix, np.ndarray) else matrix


def _flint_ring(matrix: Any) -> Ring | None:
    """Return the ring that a FLINT matrix lies over."""
    if isinstance(matrix, flint.nmod_mat | flint.fmpz_mod_mat):
        return Ring(int(matrix.modulus()), residues=True)
    return Ring() if isinstance(matrix, flint.fmpz_mat | flint.fmpq_mat) else None


def _galois_class(value: Any) -> Any:
    """Return the galois field that a value is, or lies in. Whoever has such a value has imported galois."""
    galois = sys.modules.get("galois")
    if galois is None:
        return None
    for _ in range(2):
        value = value[0] if isinstance(value, list | tuple) and value else value
    kind = value if isinstance(value, type) else type(value)
    return kind if issubclass(kind, galois.FieldArray) else None


def _galois_field(kind: Any) -> Field:
    return finite_field(int(kind.order), tuple(int(c) for c in reversed(kind.irreducible_poly.coeffs)))


def _has_fraction(matrix: Any) -> bool:
    rows = matrix if isinstance(matrix, list | tuple) else ()
    return any(isinstance(cell, Fraction) for row in rows if isinstance(row, list | tuple) for cell in row)
