"""What is known in advance of a whole family's dimensions inside a subspace W."""

from collections.abc import Iterator, Mapping

import numpy as np

from commutant.core.checks import Check
from commutant.core.families.affine import AffineFamily
from commutant.core.matrix.subspaces import Commutation, Subspace
from commutant.core.values import counted

# The matrices that commute with all of W are counted while their system has at most so many entries.
_MAX_CENTRE_ENTRIES = 2**23


def is_group(family: AffineFamily, space: Subspace) -> bool:
    """Say whether W is a nilpotent algebra and the family is W itself, or W plus a scalar matrix as 1 + W is."""
    if family.values is not None or family.rank != space.dimension or not space.is_nilpotent_algebra:
        return False
    field = family.field
    n = family.n
    shifts = Subspace(field, n, np.vstack([space.basis, field.identity(n).ravel()]))
    return space.contains(family.directions(range(family.parameters))) and shifts.contains(family.constant)


def check_centre(family: AffineFamily, equation: Commutation, counts: Mapping[int, int]) -> Iterator[Check]:
    """Yield the checks that follow from Z, the linear space of the A for which every X of W is a solution.

    Adding a matrix of Z changes no dimension.
    """
    space = equation.space
    if family.values is not None or (family.parameters + 1) * space.basis.size > _MAX_CENTRE_ENTRIES:
        return
    field = family.field
    n = family.n
    q = family.radix
    matrices = np.vstack([family.directions(range(family.parameters)), family.constant.ravel()]).reshape(-1, n, n)
    images = np.array([equation.images(matrix).ravel() for matrix in matrices])
    images = images[:, (images != 0).any(axis=0)]
    rank, extended = (field.rank(rows) if rows.size else 0 for rows in (images[:-1], images))
    shifts = q ** (family.parameters - rank)
    meets = rank == extended
    found = counts.get(space.dimension, 0)
    right = shifts * meets
    fault = None if found == right else f"{found} matrices have the dimension of W, but linear algebra gives {right}"
    yield Check.of(
        "centre", fault, f"for {counted(right, 'matrix', 'matrices')} every X is a solution, as linear algebra predicts"
    )
    # If the family meets Z, it is a linear space modulo Z, and the scalars act freely on the rest.
    size = shifts * (q - 1 if meets else 1)
    if size > 1:
        odd = (d for d, count in counts.items() if d != space.dimension and count % size)
        faults = (f"the count {counts[d]} of dimension {d} is no multiple of {size}" for d in odd)
        yield Check.of("multiples", next(faults, None), f"shifts and scalings make the others multiples of {size:,}")


def check_classes(family: AffineFamily, space: Subspace, counts: Mapping[int, int]) -> Check:
    """The centralizer of 1 + A in the group 1 + W has q^dim elements, so its class has |W|/q^dim.

    The degrees of the group's characters are powers of q (Isaacs, 1995), and their squares add up to |W|.
    """
    q = family.radix
    classes = 0
    fault = None
    for dimension, count in counts.items():
        whole, rest = divmod(count * q**dimension, family.size)
        classes += whole
        if rest:
            fault = f"the {count} matrices of dimension {dimension} do not make up whole conjugacy classes"
    if fault is None and (classes - q**space.dimension) % (q * q - 1):
        fault = f"{classes} conjugacy classes are not congruent to the group's order modulo q² − 1"
    claim = "each dimension holds whole conjugacy classes of 1 + W, and their number is |W| modulo q² − 1"
    return Check.of("conjugacy", fault, claim)
