"""`analyze`, with its checked transformation, beside PARI's matfrobenius(A, 2) and FLINT's charpoly. One core."""

import os
import random

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import flint
import numpy as np
from conjugates import nilpotent_factors, with_factors
from peers import best_seconds, gp, report

import commutant
from commutant.core.fields import parse_field

FIVE = parse_field(5)


def matrices(n):
    source = random.Random(0)
    yield "random", FIVE.random(source, n, n)
    yield (
        f"{n // 4} nilpotent blocks, conjugated",
        with_factors(FIVE, nilpotent_factors([2, 3, 5, 6] * (n // 16) + [2, 6] * (n % 16 // 8))),
    )
    sizes = range(1, int((2 * n) ** 0.5))
    yield "nilpotent blocks of every size, conjugated", with_factors(FIVE, nilpotent_factors([*sizes, n - sum(sizes)]))
    yield "a permutation", FIVE.identity(n)[source.sample(range(n), n)]
    yield "a scalar", 2 * FIVE.identity(n)


def ours(matrix, field=5):
    return best_seconds(lambda: commutant.analyze(matrix, field).transformation)


def pari(matrix, one="Mod(1, 5)"):
    rows = ";".join(",".join(map(str, row)) for row in matrix.tolist())
    return max(int(gp(f"A = [{rows}] * {one}; gettime(); matfrobenius(A, 2); print(gettime())")), 1) / 1000


def row(name, matrix, peer, field=5):
    seconds = ours(matrix, field)
    return (
        f"n = {len(matrix)}, {name}",
        f"{seconds * 1000:,.1f} ms",
        f"{peer * 1000:,.0f} ms",
        f"{peer / seconds:,.2f}×",
    )


def beside_pari():
    yield from (row(name, matrix, pari(matrix)) for name, matrix in matrices(200))
    digits = np.random.default_rng(0).integers(-9, 10, (30, 30))
    yield row("one-digit entries, over Q", digits, pari(digits, "1"), "Q")


if __name__ == "__main__":
    report("Over GF(5), beside matfrobenius(A, 2)", ("Matrix", "Commutant", "PARI", "Speed"), beside_pari())
    rows = (row(name, a, best_seconds(flint.nmod_mat(a.tolist(), 5).charpoly, 2)) for name, a in matrices(1000))
    report("Over GF(5), beside nmod_mat.charpoly alone", ("Matrix", "Commutant", "FLINT", "Speed"), rows)
