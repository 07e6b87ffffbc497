"""The censuses that counts of commuting tuples need: one for each type of nilpotent matrix, and each field.

Like a sweep, such a count is stored nowhere. Its jobs are ordinary ones, so other sizes and lengths find them too.
"""

from commutant.core.counting.tuple_counts import PrimaryType, TupleKind
from commutant.core.errors import InputError
from commutant.core.fields import parse_field
from commutant.core.jobs.census import Census
from commutant.core.matrix.jordan import jordan_matrix
from commutant.service.sweep_axes import Axis, fields_of, sizes_of
from commutant.service.sweep_grid import MAX_CELLS, Point, Points

_LARGEST_N = 24
_LARGEST_POLYNOMIAL_N = 12
_MOST_BITS = 200_000
# A rank costs far more than a class does, so orbits pay much sooner than in other censuses.
_ALWAYS_WALKED = 10**6


class TupleGrid(Points):
    """The `sizes` and the `orders` of the fields, and a point for each of the `types`. No orders stand for all q."""

    def __init__(self, sizes: Axis, fields: Axis | None, kind: TupleKind) -> None:
        self.kind = kind
        self.sizes = sizes_of(sizes)
        self.orders = [] if fields is None else [field.order or 0 for field in fields_of(fields)]
        self._require_reach()
        needed = {each for q in self.orders for each in kind.censuses_needed(self.sizes[-1], q)}
        if len(needed) > MAX_CELLS:
            raise InputError(f"this needs {len(needed):,} censuses, and may have {MAX_CELLS:,}; take a smaller n")
        # The small ones come first, so that the first cells are soon complete.
        self.types = sorted(needed, key=lambda each: (sum(each[0]), each[1], each[0]))
        self.points = list(map(_point, self.types))

    def _require_reach(self) -> None:
        n = self.sizes[-1]
        if 0 in self.orders:
            raise InputError("there are infinitely many tuples over Q; give finite fields, or leave out -q")
        largest = _LARGEST_N if self.orders else _LARGEST_POLYNOMIAL_N
        if n > largest:
            raise InputError(f"n may be at most {largest}{'' if self.orders else ' without a field'}")
        bits_of_q = max(self.orders).bit_length() if self.orders else 128
        if self.kind.length * n * n * bits_of_q > _MOST_BITS:
            raise InputError("these counts would be too long; take a smaller size, length or field")


def _point(primary_type: PrimaryType) -> Point:
    partition, order = primary_type
    field = parse_field(order)
    nilpotent = field.rows(jordan_matrix(field, {(0, 1): partition}))
    census = Census(field=order, commuting_with=(nilpotent,), within="same")
    if census.total > _ALWAYS_WALKED:
        census = census.changed(visit="orbits")
    return Point(census, subject=f"the type ({', '.join(map(str, partition))})")
