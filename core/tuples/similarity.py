"""Simultaneous similarity, decided exactly: a checked conjugator, or the reason why there is none."""

import random
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np

from commutant.core.checks import Check, require
from commutant.core.errors import CheckError
from commutant.core.fields import Array, Field
from commutant.core.tuples.equations import Enclosure
from commutant.core.tuples.intertwiners import checked_space
from commutant.core.tuples.lifting import lift, primitive
from commutant.core.tuples.pair import Pair
from commutant.core.tuples.shared_summands import Splitting, find_splitting, is_nilpotent
from commutant.core.tuples.stacks import MatrixSpace, packed
from commutant.core.values import Coefficients, polynomial_text

# Random intertwiners are tried in batches of this size before the exact search. They can only hasten an answer.
TRIES = 6
# A reason quotes polynomials of up to this many characters.
_QUOTED = 60


@dataclass(frozen=True, eq=False)
class Verdict:
    """An invertible U with U·Lᵢ = Rᵢ·U or None, the reason, and the checks that the answer passed.

    The reason ends by quoting the invariant `factors` in which the sides differ, if there are any and they are short.
    """

    conjugator: Array | None
    reason: str
    checks: tuple[Check, ...] = ()
    factors: tuple[Coefficients, ...] = ()

    def worded(self, polynomial: Callable[[Coefficients], str]) -> str:
        """Return the reason with its polynomials in another spelling."""
        if not self.factors:
            return self.reason
        return self.reason.removesuffix(_against(self.factors, polynomial_text)) + _against(self.factors, polynomial)

    @property
    def similar(self) -> bool:
        """Whether the tuples are simultaneously similar."""
        return self.conjugator is not None


def similarity(pair: Pair, tries: int = TRIES) -> Verdict:
    """Return the verdict, or raise `CheckError`.

    >>> from commutant.core.fields import parse_field
    >>> field = parse_field(2)
    >>> up, down = field.array([[0, 1], [0, 0]]), field.array([[0, 0], [1, 0]])
    >>> similarity(Pair(field, [up, down], [down, up])).conjugator.tolist()
    [[0, 1], [1, 0]]
    """
    field = pair.field
    rest = pair
    # The conjugator is match + into·U·onto, for a conjugator U of the rest.
    match = field.zeros(*pair.shape)
    into = field.identity(pair.shape[0])
    onto = field.identity(pair.shape[1])
    checks: list[Check] = []
    while isinstance(step := _step(rest, tries), Splitting):
        checks.append(step.check())
        match = field.add(match, field.matmul(field.matmul(into, step.match), onto))
        rest, inner, outer = step.remainder()
        into = field.matmul(into, inner)
        onto = field.matmul(outer, onto)
    if step.conjugator is None:
        if shared := pair.shape[0] - rest.shape[0]:
            reason = f"the sides share a direct summand of size {shared}, but in what remains {step.reason}"
            step = replace(step, reason=reason)
        return replace(step, checks=require(dict.fromkeys([*checks, *step.checks])))
    if rest is not pair:
        step = _found(field.add(match, field.matmul(field.matmul(into, step.conjugator), onto)))
    assert step.conjugator is not None
    conjugator = _normalised(field, step.conjugator)
    return Verdict(conjugator, step.reason, require(check_conjugator(pair, conjugator)))


def check_conjugator(pair: Pair, conjugator: Array) -> list[Check]:
    """Prove that the tuples are similar."""
    fits = conjugator.shape == pair.shape
    return [
        Check("intertwining", fits and pair.violation(conjugator[None]) is None, "U·Lᵢ = Rᵢ·U for all i"),
        Check("invertibility", fits and pair.field.rank(conjugator) == max(pair.shape), "U is invertible"),
    ]


def _found(conjugator: Array) -> Verdict:
    return Verdict(conjugator, "an invertible intertwiner was found")


def _normalised(field: Field, matrix: Array) -> Array:
    if field.order is None:
        return primitive(matrix)
    first = matrix.flat[matrix.astype(bool).argmax()]
    return field.multiply(matrix, field.array([field.reciprocal(first)]))


def _step(pair: Pair, tries: int) -> Verdict | Splitting:
    """Decide, or take off a shared summand that leaves something of each side."""
    field = pair.field
    (n, m) = pair.shape
    if n != m:
        reason = f"the sizes differ: the left matrices are {m}×{m} and the right ones {n}×{n}"
        return Verdict(None, reason)
    if all(np.array_equal(a, b) for a, b in pair.couples):
        return Verdict(field.identity(n), "the two sides are equal")
    if verdict := _by_forms(pair):
        return verdict
    pair = pair.essential
    if len(pair.left) == 1:
        source, target = pair.forms(0)
        conjugator = field.matmul(target.transformation, source.require_inverse())
        return Verdict(conjugator, "the rational canonical forms are equal")
    step = _over_rationals(pair, tries) if field.order is None else _by_chance(pair, tries) or _by_nilpotency(pair)
    return _found(step.match) if isinstance(step, Splitting) and step.complete else step


def _by_forms(pair: Pair) -> Verdict | None:
    """Refute similarity matrix by matrix, if that is possible."""
    for index in range(len(pair.left)):
        left, right = (form.invariant_factors for form in pair.forms(index))
        if left != right:
            which = "the matrices have" if len(pair.left) == 1 else f"matrix {index + 1} has"
            factors = next(two for two in zip_longest(left[::-1], right[::-1]) if two[0] != two[1])
            short = max(len(polynomial_text(factor)) for factor in factors) <= _QUOTED
            quote = _against(factors, polynomial_text) if short else " on each side"
            reason = f"{which} different invariant factors{quote}"
            return Verdict(None, reason, pair.form_checks(index), factors if short else ())
    return None


def _against(factors: tuple[Coefficients, ...], polynomial: Callable[[Coefficients], str]) -> str:
    return ": {} on the left against {} on the right".format(*map(polynomial, factors))


def _by_chance(pair: Pair, tries: int) -> Verdict | Splitting | None:
    """Look among random intertwiners for an invertible one, and then for shared summands."""
    field = pair.field
    forth = Enclosure(pair)
    for f in forth.sample(tries):
        if field.rank(f) == len(f):
            return _found(f)
    if forth.dimension == 0:
        return None
    back = Enclosure(pair.swapped())
    splitting = Splitting.start(pair)
    while True:
        size = splitting.size
        for f, g in zip(forth.sample(tries), back.sample(tries), strict=True):
            splitting = splitting.extended(f, g)
            if splitting.complete:
                return splitting
        if splitting.size == size:
            return splitting if size else None


@dataclass(frozen=True)
class _Spaces:
    """The intertwiners each way and the two joint centralizers, all of one dimension."""

    forth: MatrixSpace
    left: MatrixSpace
    right: MatrixSpace
    back: MatrixSpace
    checks: tuple[Check, ...]


def _by_dimensions(pair: Pair) -> Verdict | _Spaces:
    """Refute similarity by the dimensions of four spaces, which a conjugator would make equal."""
    forth, check = checked_space(pair)
    if forth.dimension == 0:
        return Verdict(None, "the only intertwiner is zero", (check,))
    others = []
    for name, other in (
        ("the joint centralizer of the left side has", pair.doubled()),
        ("the joint centralizer of the right side has", pair.swapped().doubled()),
        ("those from right to left have", pair.swapped()),
    ):
        space, again = checked_space(other)
        if space.dimension != forth.dimension:
            reason = f"the intertwiners have dimension {forth.dimension}, while {name} dimension {space.dimension}"
            return Verdict(None, reason, (check, again))
        others.append(space)
    return _Spaces(forth, others[0], others[1], others[2], (check,))


def _by_nilpotency(pair: Pair) -> Verdict | Splitting:
    """Refute similarity or find a shared summand, with nothing left to chance."""
    spaces = _by_dimensions(pair)
    if isinstance(spaces, Verdict):
        return spaces
    field = pair.field
    forth, back = ([packed(field, stack) for stack in space.stacks()] for space in (spaces.forth, spaces.back))
    if not is_nilpotent(field, forth, back):
        return find_splitting(pair, forth, back)
    claim = "the round trips from the right side generate a nilpotent algebra, as those from the left do"
    reason = "no direct summand is shared: every intertwiner, followed by one back, is nilpotent"
    return Verdict(None, reason, (*spaces.checks, Check("nilpotency", is_nilpotent(field, back, forth), claim)))


def _over_rationals(pair: Pair, tries: int) -> Verdict:
    """Decide by traces: splitting again and again would let the numbers grow.

    Let the indecomposable Xₖ occur aₖ times on the left and bₖ times on the right. In characteristic 0 the form
    tr(g·f) has rank Σ aₖ·bₖ·dₖ, where dₖ > 0 depends on Xₖ alone. The sides paired with themselves give Σ aₖ²·dₖ and
    Σ bₖ²·dₖ, so the three ranks are equal exactly when every aₖ = bₖ.
    """
    field = pair.field
    source = random.Random(0)

    def invertible_combination(over: Field, rows: Array, attempts: int = tries) -> Array:
        for attempt in range(attempts if len(rows) else 0):
            weights = np.array([[source.randint(-(2**attempt), 2**attempt) for _ in rows]], dtype=object)
            reduced = over.array(weights % over.order if over.order else weights)
            if over.rank(over.matmul(reduced, rows).reshape(pair.shape)) == pair.shape[0]:
                return reduced if over.order is None else weights.astype(np.int64)
        return np.zeros((0, len(rows)), dtype=np.int64)

    for f in lift(pair, lambda over, rows: invertible_combination(over, rows, 2 * tries)):
        if field.rank(f) == len(f):
            return _found(f)
    spaces = _by_dimensions(pair)
    if isinstance(spaces, Verdict):
        return spaces
    forth, left, right, back = (
        np.concatenate(list(space.stacks())) for space in (spaces.forth, spaces.left, spaces.right, spaces.back)
    )
    across, *within = (_trace_rank(field, f, g) for f, g in ((forth, back), (left, left), (right, right)))
    if within != [across, across]:
        reason = (
            f"the indecomposable summands differ: the form tr(g·f) has rank {across} on the intertwiners, "
            f"and ranks {within[0]} and {within[1]} on the two joint centralizers"
        )
        return Verdict(None, reason, spaces.checks)
    # The determinant is a non-zero polynomial of degree n in the weights, so wider weights miss its zeros.
    rows = forth.reshape(len(forth), -1)
    for weights in invertible_combination(field, rows, 100):
        return _found(field.matmul(weights[None], rows).reshape(pair.shape))
    raise CheckError("the check 'invertibility' failed: the traces prove similarity, but no conjugator was found")


def _trace_rank(field: Field, forth: Array, back: Array) -> int:
    return field.rank(field.matmul(forth.reshape(len(forth), -1), back.transpose(2, 1, 0).reshape(-1, len(back))))
