"""Counting by orbits: a family is replaced by weighted cells that have the same tally.

A *move* is a conjugation, perhaps after a transposition, that maps the family onto itself. A *cell* is a part of the
family in which some coordinates are fixed and the rest are free. Moves that keep a cell permute the smaller cells
that fix a few more coordinates, so one of each orbit can stand for the others, with the moves that keep it in turn.
Any subgroup gives right counts, and a larger one only gives them sooner.
"""

from commutant.core.orbits.checks import check_moves
from commutant.core.orbits.cost_survey import Survey, survey
from commutant.core.orbits.membership import contains
from commutant.core.orbits.move_search import is_searched
from commutant.core.orbits.plan import Trunk, refine, trunk
from commutant.core.orbits.problem import Problem
from commutant.core.orbits.segments import Segment, decode_segments, encode_segments

__all__ = [
    "Problem",
    "Segment",
    "Survey",
    "Trunk",
    "check_moves",
    "contains",
    "decode_segments",
    "encode_segments",
    "is_searched",
    "refine",
    "survey",
    "trunk",
]
