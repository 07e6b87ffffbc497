"""Finds a problem's moves from its template, within a fixed amount of work. Each is proved before it is kept."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice
from math import log2

import numpy as np

from commutant.core.fields import Array
from commutant.core.fields.logarithms import logarithms
from commutant.core.fields.small_matrices import is_small
from commutant.core.orbits.diagonal_moves import diagonal_matrices
from commutant.core.orbits.moves import Move, Relabelling
from commutant.core.orbits.permutation_moves import PermutationSearch
from commutant.core.orbits.problem import AffineSpace, Problem
from commutant.core.orbits.rank_one_moves import RankOneMoves
from commutant.core.orbits.seeded_random import SeededRandom
from commutant.core.values import counted

# No plan brings a family of more than 2^400 assignments within reach.
_MOST_BITS = 400
# Bounds on the entries of all directions, on those that all proofs read, and on the choices that moves permute.
_MOST_AREA = 2**19
_MOST_WORK = 2**24
_MOST_CHOICES = 2**13
# The largest n at which moves are multiplied as matrices.
_LARGEST_MATRIX = 24
# Over GF(2) few elements of an algebra may be units. Some more than n of them generate nearly all.
_UNIT_DRAWS = 4000
_SPARE_UNITS = 4
# Scalings and shifts need moves to be held as matrices, which costs more and gives up transposition.
_LEAST_AFFINE_GAIN = 16


def is_searched(problem: Problem) -> bool:
    """Say whether a problem is small enough for its moves to be looked for."""
    family = problem.family
    if family.radix < 2 or not 0 < family.parameters * log2(family.radix) <= _MOST_BITS:
        return False
    tabled = is_small(family.field) if family.values is None else family.parameters * family.radix <= _MOST_CHOICES
    return tabled and _area(problem) <= _MOST_AREA


def _area(problem: Problem) -> int:
    """Return about the entries that one proof reads, counted several times where their arithmetic is slower."""
    family = problem.family
    field = problem.family.field
    slowness = 8 if field.dtype is object else field.degree ** (1 if (field.order or 0) <= 256 else 2)
    dense = (0 if problem.within is None else len(problem.within)) + (family.parameters if family.values is None else 0)
    return max(family.parameters, (dense + 8) * slowness) * family.n**2


def find_moves(problem: Problem) -> tuple[list[Move], bool]:
    """Return moves that keep a problem, and whether they all permute its choices. If they do not, none transposes."""
    if not is_searched(problem) or not len(problem.space.directions):
        return [], True
    family = problem.family
    field = family.field
    scaling = []
    if problem.is_scaled:
        scaling.append(Move(field, field.identity(family.n), scale=int(logarithms(field).units[1])))
    if problem.frame is not None and family.n <= _LARGEST_MATRIX:
        return _moves_of_algebra(problem, problem.frame) + scaling, False
    search = _Search(problem)
    PermutationSearch(search.spaces, family.n, search.permutation).run()
    search.offer(diagonal_matrices(search.spaces, family.n))
    if family.values is not None:
        return search.moves, True
    if family.n <= _LARGEST_MATRIX:
        rank_one = RankOneMoves(search.spaces, family.n, SeededRandom(problem.variant))
        supports = search.supports()
        # Reflections add nothing to the transvections of a pattern.
        if not search.offer(rank_one.transvections()):
            search.offer(rank_one.reflections(supports))
    permuting = []
    if len(problem.space.directions) * family.radix <= _MOST_CHOICES:
        relabelling = Relabelling(problem.space)
        permuting = [move for move in search.moves if relabelling.permutation(move) is not None]
    others = [move for move in search.moves if not move.transposes]
    if family.n > _LARGEST_MATRIX:
        return permuting, True
    gain = (family.radix - 1 if scaling else 1) * family.radix ** len(problem.shifts)
    if all(move in permuting for move in others) and gain < (_LEAST_AFFINE_GAIN if permuting else 2):
        return permuting, True
    return [*others, *scaling] or [Move(field, field.identity(family.n))], False


def _moves_of_algebra(problem: Problem, frame: Array) -> list[Move]:
    """Return random units, and the matrices that are diagonal in the frame. They are found there, and taken back."""
    field = problem.family.field
    n = problem.family.n
    inverse = field.inverse(frame)
    assert inverse is not None
    into_frame = Move(field, inverse)
    search = _Search(problem)
    search.spaces = [
        AffineSpace.spanned(field, each.origin, into_frame.images(each.directions)) for each in search.spaces
    ]
    search.offer(diagonal_matrices(search.spaces, n))
    basis = search.spaces[0].directions
    seeded_random = SeededRandom(problem.variant)
    coordinates = seeded_random.below(problem.family.radix, _UNIT_DRAWS, len(basis)).astype(np.int64)
    drawn = field.matmul(coordinates, basis).reshape(-1, n, n)
    search.offer(islice((matrix for matrix in drawn if field.rank(matrix) == n), n + _SPARE_UNITS))
    return [Move(field, field.matmul(frame, field.matmul(move.matrix, inverse))) for move in search.moves]


class _Search:
    """Collects the candidates that pass the exact test and move some matrix of the family."""

    def __init__(self, problem: Problem) -> None:
        self.field = problem.family.field
        self.n = problem.family.n
        self.spaces = [problem.space.centred] + ([] if problem.subspace is None else [problem.subspace])
        self.moves: list[Move] = []
        self._relabelling = None if problem.space.values is None else Relabelling(problem.space)
        self._proofs_left = min(160, _MOST_WORK // _area(problem))

    def permutation(self, images: Array, transposes: bool) -> bool:
        return self._proved(Move(self.field, self.field.identity(self.n)[:, images], transposes))

    def offer(self, matrices: Iterable[Array]) -> int:
        return sum(self._proved(Move(self.field, matrix)) for matrix in matrices)

    def supports(self) -> list[Array]:
        """Return as masks all indices, and each set of them that the permutations connect."""
        linked = connections([move.matrix for move in self.moves], self.n)
        return [mask for mask in np.unique(np.vstack([linked, np.ones(self.n, bool)]), axis=0) if mask.sum() > 1]

    def _proved(self, move: Move) -> bool:
        self._proofs_left -= 1
        if self._proofs_left < 0 or (self._relabelling and self._relabelling.permutation(move) is None):
            return False
        if not all(move.keeps(space) for space in self.spaces if space.values is None):
            return False
        if not move.fixes(self.spaces[0]):
            self.moves.append(move)
        return True


def connections(matrices: Iterable[Array], n: int) -> Array:
    """Return the mask of the entries at which a product of these matrices can be non-zero."""
    linked = np.eye(n, dtype=bool)
    for matrix in matrices:
        linked |= matrix != 0
    for k in range(n):
        linked |= linked[:, k, None] & linked[k]
    return linked


def described(moves: Sequence[Move], shifts: int) -> tuple[str, ...]:
    """Return the kinds of these moves in words, given the dimension of the space of shifts."""
    affine = []
    if any(move.scale != 1 for move in moves):
        affine.append("scalings A → aA")
    if shifts:
        affine.append(f"shifts A → A + Z ({counted(shifts, 'direction')})")
    moves = [move for move in moves if move.transposes or np.any(move.matrix != move.field.identity(len(move.matrix)))]
    kinds = Counter(map(_kind, moves))
    permuted = {i for move in moves if _kind(move) == _PERMUTATIONS for i in np.flatnonzero(np.diag(move.matrix) == 0)}
    conjugations = (
        kind.format(len(permuted)) + ("" if "transposition" in kind else f" ({counted(count, 'generator')})")
        for kind, count in kinds.items()
    )
    return (*conjugations, *affine)


_PERMUTATIONS = "permutations of {} indices"


def _kind(move: Move) -> str:
    field = move.field
    identity = move.field.identity(len(move.matrix))
    if move.transposes:
        return "transposition" if np.all(move.matrix == identity) else "transposition with a permutation"
    if np.count_nonzero(move.matrix != 0) == np.count_nonzero(np.diag(move.matrix) != 0):
        return "signs" if np.all(field.multiply(move.matrix, move.matrix) == identity) else "diagonal matrices"
    if move.indices is not None and np.all(move.matrix[move.matrix != 0] == 1):
        return _PERMUTATIONS
    change = field.subtract(move.matrix, identity)
    if field.rank(change) > 1:
        return "units of the centralizer and other conjugations"
    return "reflections" if np.any(field.matmul(change, change)) else "transvections"
