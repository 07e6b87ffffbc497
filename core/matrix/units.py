"""Generators of the units of C(A) over GF(q): the centralizer of A in GL(n, q).

The group is a product over the irreducible f. The factor for f is the automorphism group of ⊕ k[x]/(fᵉ), which the
elementary maps between summands and the units on each summand generate. Commutators and conjugates give most of those,
so these are enough, for each size e that occurs:

- on one summand, a primitive root modulo f, and the 1 + b·fʲ, where b runs through a basis of k[x]/(f) over GF(p) and p
  does not divide j < e, since p-th powers give the other j. If a larger size e′ follows, only j < e′ − e is needed:
  maps there and back give the rest, by Whitehead's lemma;
- among several summands of that size, one elementary map and a cycle of them all;
- an elementary map to a summand of the next size, and one back.

The summands for f lie in the last blocks k[x]/(Fᵢ) of the rational form, where an idempotent cuts them out.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, groupby, product

from commutant.core.checks import Check, require
from commutant.core.errors import InputError
from commutant.core.fields import Array, Field, Polynomial
from commutant.core.fields.linear import pattern
from commutant.core.matrix.certificates import conjugates
from commutant.core.matrix.primitive_roots import group_primes, primitive_root
from commutant.core.matrix.progress import report
from commutant.core.matrix.residues import shifts, vector
from commutant.core.paper.forms import RationalForm
from commutant.core.values import Coefficients


@dataclass(frozen=True)
class _Generator:
    """The identity plus, for each (i, j, g) of `terms`, the map by g·f^`level` from the f-part of block j to block i.

    Blocks are counted back from −1. A g of None stands for a primitive root less 1, which is sought only when needed.
    """

    f: Coefficients
    terms: tuple[tuple[int, int, Polynomial | None], ...]
    level: int = 0


def require_finite(field: Field) -> None:
    """Raise `InputError` over Q."""
    if field.order is None:
        raise InputError("generators of the units need a finite field: over Q the group is not finitely generated")


class UnitGenerators:
    """Generators of the units, given a checked form. Each is built and checked when it is asked for.

    >>> from commutant.core.fields import parse_field
    >>> from commutant.core.matrix.analysis import checked_form
    >>> field = parse_field(2)
    >>> units = UnitGenerators(checked_form(field, field.identity(2))[0], {(1, 1): (1, 1)})
    >>> [units.matrix(i).tolist() for i in range(len(units))]
    [[[1, 1], [0, 1]], [[0, 1], [1, 0]]]
    """

    def __init__(self, form: RationalForm, parts: Mapping[Coefficients, tuple[int, ...]]) -> None:
        require_finite(form.field)
        self._form = form
        self._field = form.field
        self._parts = parts
        self._primes = group_primes(form.field, (len(f) - 1 for f in parts))
        found = [generator for f, partition in parts.items() for generator in self._of_prime(f, partition)]
        # The trivial group is given by the identity, since other systems refuse an empty list.
        self._generators = found or [_Generator(next(iter(parts)), ())]

    def __len__(self) -> int:
        return len(self._generators)

    def matrix(self, index: int) -> Array:
        """Return one generator, or raise `CheckError`."""
        unit = self._build(self._generators[index])
        require(self._checks(*conjugates(self._field, self._form.matrix, unit, self._form.matrix)))
        return unit

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """The checks of all the generators. All have passed, for a failure raises `CheckError`."""
        for index in range(len(self)):
            report("checking generators", index, len(self))
            self.matrix(index)
        return self._checks(True, True)

    @staticmethod
    def _checks(commutes: bool, invertible: bool) -> tuple[Check, ...]:
        return (
            Check("unit-commutation", commutes, "every generator commutes with A"),
            Check("unit-invertibility", invertible, "every generator is invertible"),
        )

    def _of_prime(self, f: Coefficients, partition: tuple[int, ...]) -> Iterator[_Generator]:
        field = self._field
        p = self._field.characteristic
        one = field.polynomial([1])
        block = -1
        larger = 0
        for size, equal in groupby(partition):
            count = len(list(equal))
            if field.order != 2 or len(f) > 2:
                yield _Generator(f, ((block, block, None),))
            levels = [j for j in range(1, min(size, larger - size) if larger else size) if j % p]
            for level, t, i in product(levels, range(len(f) - 1), range(field.degree)):
                yield _Generator(f, ((block, block, field.polynomial([p**i]).left_shift(t)),), level)
            if larger:
                yield _Generator(f, ((block + 1, block, one),), larger - size)
                yield _Generator(f, ((block, block + 1, one),))
            if count > 1:
                yield _Generator(f, ((block - 1, block, one),))
                cycle = [(block - i, block - (i + 1) % count, one) for i in range(count)]
                yield _Generator(f, (*cycle, *((i, i, -one) for i, _, _ in cycle)))
            block = block - count
            larger = size

    def _build(self, generator: _Generator) -> Array:
        """Return I + P·X·P⁻¹, taking only the rows and columns of X that are used."""
        form = self._form
        field = self._field
        f = field.polynomial(generator.f)
        minimal = field.polynomial(form.invariant_factors[-1])
        power = f ** self._parts[generator.f][0]
        cofactor = minimal // power
        scale = cofactor * (cofactor % power).xgcd(power)[1] * f**generator.level
        change = field.zeros(*form.matrix.shape)
        for i, j, g in generator.terms:
            target = form.invariant_factors[i]
            rows = self._spans[i]
            columns = self._spans[j]
            if g is None:
                g = primitive_root(field, f, self._primes[f.degree()]) - 1
            image = vector(field, scale * g % field.polynomial(target), len(target) - 1)
            change[rows, columns] = shifts(field, image[None], target, columns.stop - columns.start)[:, 0].T
        used = pattern(change)
        left = used.any(axis=1)
        right = used.any(axis=0)
        inner = field.matmul(form.transformation[:, left], change[left][:, right])
        return field.add(field.identity(len(change)), field.matmul(inner, form.require_inverse()[right]))

    @cached_property
    def _spans(self) -> list[slice]:
        degrees = self._form.degrees
        return [slice(end - degree, end) for end, degree in zip(accumulate(degrees), degrees, strict=True)]
