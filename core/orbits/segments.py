"""The leaves of a plan, as the census walks and stores them."""

from collections.abc import Iterable
from dataclasses import dataclass

from commutant.core.families.sources import Cells
from commutant.core.orbits.plan_format import pack, unpack
from commutant.core.orbits.problem import Problem


@dataclass(frozen=True)
class Segment:
    """Cells of one shape, each of whose matrices stands for `weight` assignments of the family."""

    cells: Cells
    weight: int


def encode_segments(segments: Iterable[Segment]) -> bytes:
    """Return the stored form of some segments."""
    return pack([[hex(segment.weight), segment.cells.points, segment.cells.directions] for segment in segments])


def decode_segments(problem: Problem, data: bytes) -> list[Segment]:
    """Return the segments that `encode_segments` was given."""
    family = problem.family
    return [
        Segment(Cells(family.field, points, directions, family.values), int(weight, 16))
        for weight, points, directions in unpack(family.field, data)
    ]
