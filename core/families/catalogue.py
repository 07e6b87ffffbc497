"""The named families. Each is only a rule for writing a template."""

from collections.abc import Callable
from dataclasses import dataclass

from commutant.core.errors import InputError


@dataclass(frozen=True)
class NamedFamily:
    """`cell(n, i, j)` is the template's cell, counting from 1, and `parameters(n)` is known without writing it."""

    name: str
    meaning: str
    formula: str
    parameters: Callable[[int], int]
    cell: Callable[[int, int, int], str]
    even_only: bool = False

    def exists(self, n: int) -> bool:
        """Say whether it has matrices of this size."""
        return not self.even_only or n % 2 == 0

    def template(self, n: int) -> str:
        """Return the n×n template.

        >>> print(FAMILIES["alternating"].template(3))
        0 a12 a13
        -a12 0 a23
        -a13 -a23 0
        """
        if not self.exists(n):
            raise InputError(f"the {self.name} matrices have an even size, and n is {n}")
        return "\n".join(" ".join(self.cell(n, i, j) for j in range(1, n + 1)) for i in range(1, n + 1))


def _pair(n: int, i: int, j: int) -> str:
    return f"a{min(i, j)}{'_' if n > 9 else ''}{max(i, j)}"


def _alternating(n: int, i: int, j: int) -> str:
    return "0" if i == j else ("-" if i > j else "") + _pair(n, i, j)


def _traceless(n: int, i: int, j: int) -> str:
    if i != j:
        return "*"
    return f"d{i}" if i < n else "".join(f"-d{k}" for k in range(1, n)) or "0"


def _symplectic(n: int, i: int, j: int) -> str:
    half = n // 2
    if i <= half:
        return f"a{i}_{j}" if j <= half else f"b{min(i, j - half)}_{max(i, j - half)}"
    return f"c{min(i - half, j)}_{max(i - half, j)}" if j <= half else f"-a{j - half}_{i - half}"


def _triangle(n: int) -> int:
    return n * (n + 1) // 2


def _strict_triangle(n: int) -> int:
    return n * (n - 1) // 2


FAMILIES = {
    family.name: family
    for family in (
        NamedFamily("all", "every entry is free", "n²", lambda n: n * n, lambda n, i, j: "*"),
        NamedFamily("symmetric", "equal to its transpose", "n(n+1)/2", _triangle, _pair),
        NamedFamily("alternating", "skew-symmetric, with zero diagonal", "n(n−1)/2", _strict_triangle, _alternating),
        NamedFamily(
            "hollow", "zero on the diagonal", "n(n−1)", lambda n: n * (n - 1), lambda n, i, j: "0" if i == j else "*"
        ),
        NamedFamily(
            "hollow-symmetric",
            "symmetric, with zero diagonal",
            "n(n−1)/2",
            _strict_triangle,
            lambda n, i, j: "0" if i == j else _pair(n, i, j),
        ),
        NamedFamily(
            "upper-triangular", "zero below the diagonal", "n(n+1)/2", _triangle, lambda n, i, j: "*" if i <= j else "0"
        ),
        NamedFamily(
            "strictly-upper-triangular",
            "zero on and below the diagonal",
            "n(n−1)/2",
            _strict_triangle,
            lambda n, i, j: "*" if i < j else "0",
        ),
        NamedFamily(
            "hessenberg",
            "zero below the first subdiagonal",
            "n(n+3)/2−1",
            lambda n: _triangle(n) + n - 1,
            lambda n, i, j: "*" if i <= j + 1 else "0",
        ),
        NamedFamily(
            "tridiagonal",
            "zero outside the three middle diagonals",
            "3n−2",
            lambda n: 3 * n - 2,
            lambda n, i, j: "*" if abs(i - j) <= 1 else "0",
        ),
        NamedFamily(
            "toeplitz",
            "constant along each diagonal",
            "2n−1",
            lambda n: 2 * n - 1,
            lambda n, i, j: f"a{j - i}" if i <= j else f"b{i - j}",
        ),
        NamedFamily(
            "hankel", "constant along each antidiagonal", "2n−1", lambda n: 2 * n - 1, lambda n, i, j: f"a{i + j - 2}"
        ),
        NamedFamily(
            "circulant", "each row is the one above, moved right", "n", lambda n: n, lambda n, i, j: f"a{(j - i) % n}"
        ),
        NamedFamily("traceless", "the diagonal adds up to zero", "n²−1", lambda n: n * n - 1, _traceless),
        NamedFamily(
            "symplectic", "blocks [A B; C −Aᵀ] with B and C symmetric", "n(n+1)/2", _triangle, _symplectic, True
        ),
    )
}


def named_family(name: str) -> NamedFamily:
    """Return the family of this name."""
    if name not in FAMILIES:
        raise InputError(f"{name!r} is not a family; the families are {', '.join(FAMILIES)}")
    return FAMILIES[name]
