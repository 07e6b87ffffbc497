"""Sets of fields GF(q) in words, such as "odd q" or "q ≡ 3 mod 4 and q ≢ 0 mod 3".

Counts often depend on q mod 3 and on q mod 4, so some fields speak only for those residues that they have themselves.
Mod 4 the even fields stay together, or GF(2) would be a class by itself.
"""

from collections.abc import Callable, Collection
from itertools import count

import flint

ALL = "all"
EVEN = "even q"
ODD = "odd q"
_AND = " and "

# Ways to part the fields, from the coarsest.
SPLITS: tuple[Callable[[int], str], ...] = (
    lambda q: ALL,
    lambda q: ODD if q % 2 else EVEN,
    lambda q: f"q ≡ {q % 3} mod 3",
    lambda q: f"q ≡ {q % 4} mod 4" if q % 2 else EVEN,
)


def covered_by(orders: Collection[int], excluded: Collection[int] = ()) -> str:
    """Return the fields that those of these orders speak for. None of the `excluded` orders is among them.

    >>> covered_by([2, 3, 4, 5]), covered_by([3, 7, 11]), covered_by([5, 7, 11, 13])
    ('all', 'q ≡ 3 mod 4', 'odd q and q ≢ 0 mod 3')
    >>> covered_by([2, 3, 4, 9], excluded=[5, 25])
    'q ≢ 0 mod 5'
    """
    primes = set(map(_characteristic, orders))
    conditions = [*_conditions_mod_4(orders), *_conditions_mod_3(orders)]
    # Fields of one characteristic speak only for it. Conditions that follow from it are left out.
    if primes == {2}:
        conditions = [condition for condition in conditions if condition != "q ≢ 0 mod 3"]
    elif len(primes) == 1:
        conditions = [condition for condition in conditions if condition not in (ODD, "q ≢ 0 mod 3", "q ≡ 0 mod 3")]
        conditions.append(f"q ≡ 0 mod {min(primes)}")
    for q in sorted(excluded):
        if all(_holds(q, condition) for condition in conditions):
            p = _characteristic(q)
            conditions.append(f"q ≠ {q}" if p in primes else f"q ≢ 0 mod {p}")
    return _AND.join(conditions) or ALL


def lies_in(q: int, fields: str) -> bool:
    """Say whether GF(q) is among the `fields` of a fit."""
    return fields == ALL or all(_holds(q, condition) for condition in fields.split(_AND))


def shared_residue(orders: Collection[int]) -> str | None:
    """Return the narrowest class of `SPLITS` that holds all of some fields, unless that is all fields.

    >>> shared_residue([3, 5, 7]), shared_residue([5, 9, 13]), shared_residue([2, 3])
    ('odd q', 'q ≡ 1 mod 4', None)
    """
    for split in reversed(SPLITS[1:]):
        names = set(map(split, orders))
        if len(names) == 1:
            return names.pop()
    return None


def first_untried_residue(orders: Collection[int]) -> str:
    """Return a residue class that none of some fields has, modulo the least prime above 3 that has such a class.

    >>> first_untried_residue([2, 3, 4, 5, 7, 8, 9])
    'q ≡ 1 mod 5'
    """
    primes = (p for p in count(5) if flint.fmpz(p).is_prime())
    untried = (f"q ≡ {r} mod {p}" for p in primes for r in range(p) if all(q % p != r for q in orders))
    return next(untried)


def _conditions_mod_4(orders: Collection[int]) -> list[str]:
    odd_residues = {q % 4 for q in orders if q % 2}
    has_even = any(q % 2 == 0 for q in orders)
    if not odd_residues:
        return [EVEN]
    if len(odd_residues) == 2:
        return [] if has_even else [ODD]
    (residue,) = odd_residues
    return [f"q ≢ {4 - residue} mod 4" if has_even else f"q ≡ {residue} mod 4"]


def _conditions_mod_3(orders: Collection[int]) -> list[str]:
    residues = {q % 3 for q in orders}
    if len(residues) == 1:
        return [f"q ≡ {min(residues)} mod 3"]
    return [f"q ≢ {residue} mod 3" for residue in range(3) if residue not in residues]


def _holds(q: int, condition: str) -> bool:
    match condition.split():
        case ["q", "≡", residue, "mod", modulus]:
            return q % int(modulus) == int(residue)
        case ["q", "≢", residue, "mod", modulus]:
            return q % int(modulus) != int(residue)
        case ["q", "≠", order]:
            return q != int(order)
    return condition == (ODD if q % 2 else EVEN)


def _characteristic(q: int) -> int:
    ((p, _),) = flint.fmpz(q).factor()
    return int(p)
