"""Generators of the multiplicative group of GF(q)[x]/(f), which need the prime factors of its order pᴺ − 1.

That number is the product of the cyclotomic values Φ_m(p) for m | N. Each is given a bounded effort, which depends on
no clock: elliptic curves for its small factors, the Cunningham tables that galois carries, and the quadratic sieve.
"""

import random
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from math import prod

import flint

from commutant.core.errors import InputError
from commutant.core.fields import Element, Field, Polynomial
from commutant.core.matrix.progress import report

# FLINT factors any number of the first size in a moment, and of the second in a few seconds.
_EASY_BITS = 150
_SIEVE_BITS = 200
# Elliptic curves seek factors of so many bits, in numbers of up to so many. Longer numbers get trial division.
_CURVES = ((52, 400), (40, 1500), (28, 5000))
# One test of primality takes seconds beyond this.
_MAX_BITS = 20_000


def group_primes(field: Field, degrees: Iterable[int]) -> dict[int, list[int]]:
    """Return the primes of q^d − 1 for each degree d, or raise `InputError` before any long work is done."""
    p = field.characteristic
    pieces = {}
    # The longest numbers are the likeliest to fail, so they go first, and the sieve waits until none has failed.
    for d in sorted(set(degrees), reverse=True):
        report(f"factoring q^{d} − 1")
        split = _split_group_order(p, field.degree * d)
        if split is None:
            raise InputError(
                f"generators of the units are out of reach: the minimal polynomial has an irreducible factor of degree "
                f"{d}, so they need the prime factors of {p}^{field.degree * d} − 1, which could not be found; "
                "the group's order and a basis of the centralizer do not need them"
            )
        pieces[d] = split
    report("factoring by the quadratic sieve")
    return {d: sorted({r for piece in split for r in _primes(piece)}) for d, split in pieces.items()}


def primitive_root(field: Field, f: Polynomial, primes: list[int]) -> Polynomial:
    """Return a generator of the units modulo an irreducible f, given the primes of their number.

    >>> from commutant.core.fields import parse_field
    >>> field = parse_field(7)
    >>> primitive_root(field, field.polynomial([0, 1]), [2, 3]) in (3, 5)
    True
    """
    order = field.characteristic ** (field.degree * f.degree()) - 1
    source = random.Random(0)
    while True:
        g = field.polynomial(field.random(source, f.degree()).tolist())
        if g and (not primes or _has_order(g.pow_mod(order // prod(primes), f), primes, f)):
            return g


def _has_order(g: Polynomial, primes: list[int], f: Polynomial) -> bool:
    """Say whether the product of the primes, which the order of g divides, is that order."""
    if len(primes) == 1:
        return bool(g != 1)
    low = primes[: len(primes) // 2]
    high = primes[len(primes) // 2 :]
    return _has_order(g.pow_mod(prod(high), f), low, f) and _has_order(g.pow_mod(prod(low), f), high, f)


@cache
def _split_group_order(p: int, exponent: int) -> list[Element] | None:
    """Return primes, and numbers that the sieve can manage, whose primes are those of p^exponent − 1."""
    pieces = []
    for m in (m for m in range(exponent, 0, -1) if exponent % m == 0):
        number = flint.fmpz_poly.cyclotomic(m)(p)
        if number.bit_length() > _MAX_BITS:
            return None
        if number.bit_length() > _EASY_BITS:
            for known in _tabulated(p, m):
                while number % known == 0:
                    pieces.append(flint.fmpz(known))
                    number //= known
        effort = next((effort for effort, most in _CURVES if number.bit_length() <= most), 15)
        found = [number] if _in_reach(number, _EASY_BITS) else [r for r, _ in number.factor_smooth(effort, proved=0)]
        pieces += found
        if not all(_in_reach(piece, _SIEVE_BITS) for piece in pieces):
            return None
    return pieces


def _tabulated(p: int, exponent: int) -> list[int]:
    """Return known factors of p^exponent − 1. They are only hints: each is tested like any other."""
    if p <= 11:
        from galois._databases import PrimeFactorsDatabase

        with suppress(LookupError):
            return list(PrimeFactorsDatabase().fetch(p**exponent - 1)[0])
    return []


@cache
def _in_reach(number: Element, bits: int) -> bool:
    return bool(number.bit_length() <= bits or number.is_probable_prime())


@cache
def _primes(number: Element) -> list[int]:
    # As for the order of a field, a long number is taken as prime if it passes the Baillie–PSW test.
    return [int(number)] if number.bit_length() > _SIEVE_BITS else [int(r) for r, _ in number.factor()]
