"""What a certificate is made of. All matrices are in the family's own basis, and a cell's are rows of n² entries."""

from dataclasses import dataclass

from commutant.core.checks import Check, FailedCheckError
from commutant.core.fields import Array


@dataclass(frozen=True, eq=False)
class Equation:
    """A claim that some weighted cells of one shape have the same tally as others."""

    weights: Array


@dataclass(frozen=True, eq=False)
class Split(Equation):
    """Several cells of one shape, split at the same coordinates.

    Map k belongs to the cell `owners[k]`, and takes the transpose first if it `transposes`. The smaller cell r lies in
    the cell `parents[r]`. The digits of `codes[r]`, lowest first, are its values of the coordinates.
    """

    owners: Array
    transposes: Array
    parents: Array
    codes: Array


@dataclass(frozen=True, eq=False)
class LinearSplit(Split):
    """The cells are points[c] + the span of `directions`. The coordinates are those of the first `fixed` directions.

    A map is A → g·A·h, with g from `matrices` and h from `inverses`. Where scalings are allowed, g·h may be any
    non-zero scalar matrix. With `modulo_shifts`, a map may need one of the ledger's shifts to get back into its cell.
    If the split `is_transitive`, it has one cell, and one map whose orbits are said to be zero and all other values.
    """

    points: Array
    directions: Array
    fixed: int
    matrices: Array
    inverses: Array
    modulo_shifts: bool = False
    is_transitive: bool = False


@dataclass(frozen=True, eq=False)
class EntriesSplit(Split):
    """A split of a family with a set of entries, whose parameters are numbered without those that occur nowhere.

    In cell c, parameter j has the value number digits[c, j], unless it is `free`. The coordinates are the parameters
    that are `fixed` now. A map is the conjugation by the matrix that takes eᵢ to ±e[indices[i]], with − where it
    `negates`. It is said to turn value v of parameter j into value w of parameter l, where choices[j, v] = l·radix + w.
    """

    digits: Array
    free: Array
    fixed: Array
    indices: Array
    negates: Array
    choices: Array


@dataclass(frozen=True, eq=False)
class CosetSplit(Equation):
    """Each cell points[c] + the span of `directions` is replaced by the one in which some coordinates are 0.

    The maps are the conjugations by I + X, for X in the span of the `nilpotents`. In cell c, the X with the
    coefficients combinations[c, a] is said to clear the coordinate cleared[c, a], unless that is −1.
    """

    points: Array
    directions: Array
    nilpotents: Array
    combinations: Array
    cleared: Array


@dataclass(frozen=True, eq=False)
class Conjugation(Equation):
    """Each cell points[c] + the span of `directions` is replaced by its image under A → matrices[c]·A·inverses[c]."""

    points: Array
    directions: Array
    matrices: Array
    inverses: Array


def demand(condition: object, fault: str) -> None:
    """Fail the check `plan` unless a condition holds."""
    if not condition:
        raise FailedCheckError(Check("plan", False, fault))
