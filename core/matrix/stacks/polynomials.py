"""Polynomials on lanes. A modulus f is monic, and a residue modulo f has deg f coefficients."""

import numpy as np

from commutant.core.fields import Array
from commutant.core.fields.lanes import LaneArithmetic


def padded(f: Array, length: int, shift: int = 0) -> Array:
    """Return xˢʰⁱᶠᵗ·f with so many coefficients."""
    longer = np.zeros((length, f.shape[1]), f.dtype)
    longer[shift : shift + len(f)] = f
    return longer


def product(ring: LaneArithmetic, f: Array, g: Array) -> Array:
    """Return f·g, quickest if f is the shorter."""
    total = ring.multiply(f[-1], g)
    for coefficient in f[-2::-1]:
        total = ring.multiply_add(coefficient, padded(g, len(total) + 1), padded(total, len(total) + 1, 1))
    return total


def divide(ring: LaneArithmetic, g: Array, f: Array) -> tuple[Array, Array]:
    """Return the quotient and the remainder of g, which has more coefficients than deg f."""
    low = ring.negative(f[:-1])
    steps = len(g) - len(f) + 1
    quotient = []
    rest = g[steps:]
    for t in reversed(range(steps)):
        quotient.append(rest[-1])
        rest = ring.multiply_add(rest[-1], low, np.concatenate([g[t : t + 1], rest[:-1]]))
    return np.stack(quotient[::-1]), rest


def is_zero(f: Array) -> Array:
    """Say which lanes are zero throughout."""
    return np.asarray(~(f != 0).any(axis=0))


def shifts(ring: LaneArithmetic, g: Array, f: Array, count: int) -> Array:
    """Return the residues g, x·g, x²·g, … modulo f."""
    low = ring.negative(f[:-1])
    found = [padded(g, len(f) - 1)]
    for _ in range(count - 1):
        found.append(ring.multiply_add(found[-1][-1], low, padded(found[-1][:-1], len(low), 1)))
    return np.stack(found)


def derivative(ring: LaneArithmetic, f: Array) -> Array:
    """Return f′."""
    p = ring.field.characteristic
    return ring.multiply(f[1:], ring.array(np.array([[t % p if p else t] for t in range(1, len(f))])))


def moved(ring: LaneArithmetic, f: Array, a: Array, b: Array) -> Array:
    """Return the monic multiple of f((x − b)/a), whose roots are a·λ + b for the roots λ of f."""
    image = f[-1:]
    power = a
    minus_b = ring.negative(b)
    for coefficient in f[-2::-1]:
        shifted = np.concatenate([ring.multiply(coefficient, power)[None], image])
        image = ring.multiply_add(padded(image, len(shifted)), minus_b, shifted)
        power = ring.multiply(power, a)
    return image
