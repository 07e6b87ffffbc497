"""The answer of `analyze`, as statements or as a JSON document."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from commutant.api.analysis import Analysis
from commutant.api.conversion import Convention
from commutant.core.errors import InputError
from commutant.core.fields import Array, Field
from commutant.core.matrix.progress import report
from commutant.core.matrix.units import require_finite
from commutant.writers.json_text import Written
from commutant.writers.matrix_text import enclosed, json_matrix
from commutant.writers.statements import GeneratedGroup, Matrices, Matrix, Polynomial, Statement, factored_chain

MAX_LISTED_ENTRIES = 10**8
_PLAIN_KEYS = (
    *("field", "matrix", "invariant_factors", "elementary_divisors", "characteristic_polynomial"),
    *("minimal_polynomial", "form", "transformation", "dimension", "unit_group_order", "class_size"),
)


class _Unconverted(Convention):
    """Hands out the field's own arrays, which the writers take, without copying them."""

    def matrix(self, array: Array) -> Array:
        return array


class Answer:
    """What was asked about a matrix. All that can be refused, or fail a check, is done before anything is written."""

    def __init__(self, field: Field, matrix: Array, *, basis: bool, jordan: bool, units: bool, smith: bool) -> None:
        if units:
            require_finite(field)
        self._field = field
        found = Analysis(matrix, _Unconverted(field))
        self._found = found
        self._basis = _listable("basis", found.basis, matrix) if basis else None
        self._units = _listable("units", found.units, matrix) if units else None
        self._smith = found.smith if smith else None
        self._jordan = found.jordan if jordan else None
        self.checks = (found.smith.checks if smith else ()) + found.checks
        self.checks += (found.jordan.checks if jordan else ()) + (found.units.checks if units else ())
        self._plain = {key: getattr(found, key) for key in _PLAIN_KEYS}

    def document(self) -> dict[str, Any]:
        """Return the members of the JSON document."""
        document = self._plain | {key: self._json(self._plain[key]) for key in ("matrix", "form", "transformation")}
        if self._smith:
            document["smith"] = {key: getattr(self._smith, key) for key in ("left", "diagonal", "right")}
        if self._jordan:
            document["jordan"] = {key: self._json(getattr(self._jordan, key)) for key in ("form", "transformation")}
        if self._units is not None:
            document["units"] = self._json_list(self._units)
        return document | {
            "basis": None if self._basis is None else self._json_list(self._basis),
            "checks": self.checks,
        }

    def statements(self) -> Iterator[Statement]:
        """Yield the statements for the other notations."""
        found = self._found
        yield Statement(None, "size", "{0}×{0}".format(len(found.matrix)))
        yield from self._polynomials()
        yield Statement("centralizer_dimension", "centralizer dimension", found.dimension)
        if found.unit_group_order and found.class_size:
            yield Statement("unit_group_order", "order of its unit group", found.unit_group_order)
            yield Statement("class_size", "size of the class", found.class_size)
        yield Statement("A", "matrix A", Matrix(found.matrix))
        yield Statement("R", "rational canonical form R", Matrix(found.form))
        yield Statement("P", "transformation P, with A·P = P·R", Matrix(found.transformation))
        if self._jordan:
            kind = "Jordan" if found.splits else "generalised Jordan"
            yield Statement("J", f"{kind} form J", Matrix(self._jordan.form))
            yield Statement("T", "transformation T, with A·T = T·J", Matrix(self._jordan.transformation))
        if smith := self._smith:
            n = len(smith.diagonal)
            diagonal: list[list[Any]] = [[f if i == j else [] for j in range(n)] for i, f in enumerate(smith.diagonal)]
            for name, label, rows in (
                ("D", "Smith form D, with xI − A = U·D·V", diagonal),
                ("U", "left transform U", smith.left),
                ("V", "right transform V", smith.right),
            ):
                yield Statement(name, label, Matrix([list(map(Polynomial, row)) for row in rows]))
        if self._units is not None:
            yield Statement("units", "unit group generator", Matrices(map(Matrix, self._units)))
            yield Statement("unit_group", None, GeneratedGroup("units", "unit_group_order"))
        if self._basis is not None:
            yield Statement("basis", "basis element", Matrices(map(Matrix, self._basis)))

    def _polynomials(self) -> Iterator[Statement]:
        found = self._found
        parts = self._found.parts
        chain = found.invariant_factors
        # These stay expanded too, since their coefficients are the columns of R.
        yield Statement("invariant_factors", "invariant factors", list(map(Polynomial, chain)))
        factored = factored_chain(chain, parts)
        if len(chain) > 1 and len(chain[-1]) > 2:
            yield Statement(None, "invariant factors, factored", factored)
        powers = [(g, size) for g, sizes in parts.items() for size in reversed(sizes)]
        divisors = [Polynomial(f, [power]) for f, power in zip(found.elementary_divisors, powers, strict=True)]
        yield Statement("elementary_divisors", "elementary divisors", divisors)
        whole = Polynomial(found.characteristic_polynomial, [(g, sum(sizes)) for g, sizes in parts.items()])
        yield Statement("characteristic_polynomial", "characteristic polynomial", whole)
        yield Statement("minimal_polynomial", "minimal polynomial", factored[-1])

    def _json(self, matrix: Array) -> Written:
        return Written(json_matrix(self._field, matrix))

    def _json_list(self, matrices: Iterable[Array]) -> Written:
        return Written(enclosed("[", ", ", "]", ("".join(json_matrix(self._field, matrix)) for matrix in matrices)))


def _listable(name: str, matrices: Sequence[Array], like: Array) -> Iterator[Array]:
    """Refuse at once a list that is too long to print, or return an iterator that reports its progress."""
    count = len(matrices)
    if count * like.size > MAX_LISTED_ENTRIES:
        raise InputError(
            f"--{name} would print {count:,} matrices of {like.size:,} entries, and prints up to "
            f"{MAX_LISTED_ENTRIES:,} entries in all; in Python, commutant.analyze(...).{name}[i] gives any one of them"
        )

    def reported() -> Iterator[Array]:
        for index, matrix in enumerate(matrices):
            report(f"writing the {name}", index, count)
            yield matrix

    return reported()
