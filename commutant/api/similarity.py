"""`commutant.intertwiners` and `commutant.similar`: two tuples of matrices."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from commutant.api.checks import Checks, passed, shown
from commutant.api.conversion import Convention, as_tuple
from commutant.api.display import Described, Table
from commutant.api.formulas import Formulas
from commutant.core.checks import Check
from commutant.core.tuples.intertwiners import intertwiners as find_intertwiners
from commutant.core.tuples.pair import Pair
from commutant.core.tuples.similarity import similarity
from commutant.writers.wording import Wording

_BASIS_SHOWN = 3


@dataclass(frozen=True)
class Intertwiners(Described):
    """The space of all U with U·Lᵢ = Rᵢ·U. `basis` is None only if it would have more than 2²⁵ entries."""

    dimension: int
    basis: list[Any] | None
    checks: tuple[Check, ...]


@dataclass(frozen=True)
class Similarity(Described):
    """A verdict, which is also this object's truth value, with an invertible intertwiner if there is one."""

    similar: bool
    conjugator: Any
    reason: str
    checks: tuple[Check, ...]

    def __bool__(self) -> bool:
        return self.similar


def intertwiners(left: Any, right: Any, field: Any = None, *, modulus: Any = None) -> Intertwiners:
    """Return a basis of all U with U·Lᵢ = Rᵢ·U. Each side is one matrix or a list of matrices of one size.

    >>> intertwiners([[1]], [[1, 1], [0, 1]], 2).basis
    [[[1], [0]]]
    """
    convention, pair = _pair(left, right, field, modulus)
    found = find_intertwiners(pair)
    basis = None if found.basis is None else convention.matrices(found.basis)

    def description() -> Iterator[str | Table]:
        formulas = Formulas(convention.field)
        yield formulas.over("all U with U·L = R·U,")
        listed = "left out, for its size" if basis is None else f"{len(basis):,} in .basis"
        yield Table(["dimension", "basis"], [[f"{found.dimension:,}", listed]])
        for index, matrix in enumerate(() if found.basis is None else found.basis[:_BASIS_SHOWN]):
            yield from formulas.matrix(f"basis[{index}]", matrix)
        yield passed(found.checks)

    return Intertwiners(found.dimension, basis, Checks(shown(found.checks)))._described(description)


def similar(left: Any, right: Any, field: Any = None, *, modulus: Any = None) -> Similarity:
    """Decide whether one invertible U has U·Lᵢ = Rᵢ·U for all i.

    >>> up, down = [[0, 1], [0, 0]], [[0, 0], [1, 0]]
    >>> similar([up, down], [down, up], 2).conjugator, similar([up, up], [up, down], 2).similar
    ([[0, 1], [1, 0]], False)
    """
    return explained_similarity(left, right, field, modulus)[0]


def explained_similarity(left: Any, right: Any, field: Any, modulus: Any) -> tuple[Similarity, str]:
    """Return what `similar` does, and its reason as people read it, with elements of GF(p^k) in α."""
    convention, pair = _pair(left, right, field, modulus)
    verdict = similarity(pair)
    reason = verdict.worded(Wording(convention.field).polynomial)
    conjugator = None if verdict.conjugator is None else convention.matrix(verdict.conjugator)

    def description() -> Iterator[str | Table]:
        formulas = Formulas(convention.field)
        yield formulas.over("simultaneous similarity")
        yield Table(["similar", "reason"], [["yes" if verdict.similar else "no", reason]])
        if verdict.conjugator is not None:
            yield from formulas.matrix("U·L = R·U for the conjugator U", verdict.conjugator)
        yield passed(verdict.checks)

    answer = Similarity(verdict.similar, conjugator, verdict.reason, Checks(shown(verdict.checks)))
    return answer._described(description), reason


def _pair(left: Any, right: Any, field: Any, modulus: Any) -> tuple[Convention, Pair]:
    left = as_tuple(left)
    right = as_tuple(right)
    convention = Convention.of([*left, *right], field, modulus)
    return convention, Pair(convention.field, convention.read_all(left, "left"), convention.read_all(right, "right"))
