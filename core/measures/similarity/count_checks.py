"""What is known of a whole family's counts in advance, and would not survive a wrong tally.

Each worker sums up the rows that it proved. Where a distribution has too many values to pass on, it passes on a
fingerprint: Σ count·h(value), with a hash h of 128 bits. The rows are read again only to name a fault.
"""

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import islice

import numpy as np

from commutant.core.checks import Check
from commutant.core.counting.class_sizes import class_size
from commutant.core.counting.closed_forms import dimension_counts
from commutant.core.counting.degrees import degree_counts
from commutant.core.families.affine import AffineFamily
from commutant.core.fields import Array, Element
from commutant.core.fields.lanes import LaneArithmetic, arithmetic
from commutant.core.fields.texts import lines, marks
from commutant.core.matrix.invariants import primary_parts
from commutant.core.matrix.stacks.class_types import equal_sizes
from commutant.core.matrix.stacks.column_texts import read_factors
from commutant.core.matrix.stacks.factors import Chain, StackedFactors
from commutant.core.matrix.stacks.polynomials import moved
from commutant.core.measures.rows import row_keys
from commutant.core.measures.similarity.predictions import moves, orbit_size, repeats, scalar_count, trace_counts
from commutant.core.measures.tally import TallyKind, factors_of
from commutant.core.measures.totals import Fault, RowSets, Totals, summed_counts
from commutant.core.rows import RowSet
from commutant.core.stored.tallies import texts_fingerprint
from commutant.core.values import CancellationCheck

_TRACES_AT_ONCE = 50_000


def sum_up(family: AffineFamily, tally_kind: TallyKind, row_set: RowSet, check_cancelled: CancellationCheck) -> Totals:
    """Return the totals of some proved rows."""
    ring = arithmetic(family.field, check_cancelled)
    keys = row_keys(row_set)
    if tally_kind != "class":
        dimensions = tuple(sorted(summed_counts(zip(row_set.dimension, row_set.count, strict=True)).items()))
        return Totals(min(_orbit_faults(family, row_set, keys), default=None), dimensions=dimensions)
    totals = Totals.zero()
    symmetries = moves(family)
    positions = np.array(row_set.position)
    counts = np.array(row_set.count, dtype=object)
    for rows, chain in _chains(ring, family.n, row_set):
        own = counts[rows].tolist()
        totals += _compare_sizes(ring, family, chain, keys[rows], positions[rows], counts[rows])
        totals += Totals(traces=texts_fingerprint(_spelled(_traces(ring, chain)), own))
        for move in symmetries:
            images = _image(ring, chain, move)
            if (images != keys[rows]).any():
                asymmetry = texts_fingerprint(images, own) - texts_fingerprint(keys[rows], own)
                totals += Totals(asymmetry=asymmetry, exercised=frozenset(["symmetry"]))
    return totals


def check_totals(
    family: AffineFamily, tally_kind: TallyKind, totals: Totals, row_sets: RowSets, check_cancelled: CancellationCheck
) -> list[Check]:
    """Return the checks that apply to the totals of all the rows of a whole family."""
    q = family.field.order
    ring = arithmetic(family.field, check_cancelled)
    checks = []
    fault = totals.fault[1] if totals.fault else None
    if tally_kind == "class":
        if family.is_whole_space:
            checks.append(Check.of("class-sizes", fault, "every class has the size that the formula gives"))
        elif q is not None:
            claim = "no count exceeds the size of its class"
            checks.append(Check.of("class-bounds", fault, claim, informative="class-bounds" in totals.exercised))
        claim = "the traces have the distribution that the family predicts"
        expected = trace_counts(family)
        fault = _trace_fault(ring, family, expected, totals, row_sets)
        checks.append(Check.of("trace", fault, claim, informative=len(expected) > 1))
        if moves(family):
            claim = "classes that scaling or adding I exchanges within the family have equal counts"
            fault = _asymmetry(ring, family, row_sets) if totals.asymmetry else None
            checks.append(Check.of("symmetry", fault, claim, informative="symmetry" in totals.exercised))
    elif q is not None and family.values is None:
        if family.is_whole_space:
            checks.append(_formula(family, q, dict(totals.dimensions)))
        if family.is_whole_space and tally_kind == "degrees":
            checks.append(_degrees(family, q, row_sets))
        checks.append(_scalars(family, q, dict(totals.dimensions)))
        if moves(family):
            claim = f"the counts are whole orbits, of {orbit_size(family, q):,} matrices, under scaling and adding I"
            checks.append(Check.of("orbits", fault, claim))
    return checks


def _chains(ring: LaneArithmetic, n: int, row_set: RowSet) -> Iterable[tuple[Array, Chain]]:
    return read_factors(ring, n, row_set.invariant_factors).chains(ring) if len(row_set) else ()


def _compare_sizes(
    ring: LaneArithmetic, family: AffineFamily, chain: Chain, keys: Array, positions: Array, counts: Array
) -> Totals:
    """Compare some counts with the sizes of their classes."""
    totals = Totals.zero()
    q = family.field.order
    if q is None:
        return totals
    for group in equal_sizes(ring, chain):
        ring.check_cancelled()
        size = class_size(primary_parts(family.field, factors_of(keys[group[0]].decode())), q) * repeats(family, q)
        if size < family.size:
            totals += Totals(exercised=frozenset(["class-bounds"]))
        wrong = group[counts[group] != size if family.is_whole_space else counts[group] > size]
        if len(wrong):
            row = wrong[positions[wrong].argmin()]
            fault = f"the class {keys[row].decode()} was counted {counts[row]} times, but its size gives {size}"
            totals += Totals(fault=(int(positions[row]), fault))
    return totals


def _traces(ring: LaneArithmetic, chain: Chain) -> Array:
    return ring.negative(reduce(lambda a, b: ring.reduce(ring.add(a, b)), [f[-2] for f in chain]))


def _spelled(elements: Array) -> Array:
    return np.array(lines(elements[:, None], marks("")).split(), dtype="S")


def _trace_fault(
    ring: LaneArithmetic, family: AffineFamily, expected: dict[Element, int], totals: Totals, row_sets: RowSets
) -> str | None:
    predicted = 0
    pairs = iter(expected.items())
    while some := dict(islice(pairs, _TRACES_AT_ONCE)):
        ring.check_cancelled()
        predicted += texts_fingerprint(_spelled(family.field.array(list(some))), list(some.values()))
    if predicted == totals.traces:
        return None
    found = summed_counts(
        (trace, row_set.count[row])
        for row_set in row_sets()
        for rows, chain in _chains(ring, family.n, row_set)
        for row, trace in zip(rows, family.field.array(_traces(ring, chain)).tolist(), strict=True)
    )
    for trace in (*expected, *found):
        if found[trace] != expected.get(trace, 0):
            return f"{found[trace]} matrices were given the trace {trace}, not {expected.get(trace, 0)}"
    return "the traces that the workers summed up are not those of the rows"


def _image(ring: LaneArithmetic, chain: Chain, move: tuple[Element, Element]) -> Array:
    """Return the keys of the classes of a·A + b·I."""
    a, b = ring.array(ring.field.array(move))[:, None]
    return StackedFactors.of([moved(ring, f, a, b) for f in chain]).keys()


def _asymmetry(ring: LaneArithmetic, family: AffineFamily, row_sets: RowSets) -> str:
    counts = {key: count for s in row_sets() for key, count in zip(row_keys(s).tolist(), s.count, strict=True)}
    symmetries = moves(family)
    for row_set in row_sets():
        keys = row_keys(row_set)
        for rows, chain in _chains(ring, family.n, row_set):
            for key, image in (
                pair for move in symmetries for pair in zip(keys[rows], _image(ring, chain, move), strict=True)
            ):
                count = counts.get(image, 0)
                if count != counts[key]:
                    return (
                        f"the class {key.decode()} was counted {counts[key]} times, "
                        f"but its image {image.decode()} {count} times"
                    )
    return "the classes that the workers summed up are not those of the rows"


def _formula(family: AffineFamily, q: int, found: dict[int, int]) -> Check:
    expected = {d: count * repeats(family, q) for d, count in dimension_counts(family.n, q).items()}
    fault = None if found == expected else f"the dimensions were counted as {found}, but the formula gives {expected}"
    return Check.of("formula", fault, "every dimension has the count that the formula gives")


def _degrees(family: AffineFamily, q: int, row_sets: RowSets) -> Check:
    found = {row.degrees: row.count for row_set in row_sets() for row in row_set.stored_rows()}
    expected = {degrees: count * repeats(family, q) for degrees, count in degree_counts(family.n, q).items()}
    faults = (
        f"the degrees {degrees} were counted {found.get(degrees, 0)} times, but the formula gives {count}"
        for degrees, count in expected.items()
        if found.get(degrees, 0) != count
    )
    return Check.of("degrees", next(faults, None), "every row has the count that the formula gives for its degrees")


def _scalars(family: AffineFamily, q: int, found: dict[int, int]) -> Check:
    expected = scalar_count(family, q)
    met = found.get(family.n**2, 0)
    fault = None if met == expected else f"{met} matrices were counted as scalar, but the family has {expected}"
    return Check.of("scalars", fault, "the scalar matrices are as many as linear algebra predicts")


def _orbit_faults(family: AffineFamily, row_set: RowSet, keys: Array) -> Iterator[Fault]:
    q = family.field.order
    if q and family.values is None and moves(family):
        orbit = orbit_size(family, q)
        for position, dimension, count, key in zip(
            row_set.position, row_set.dimension, row_set.count, keys, strict=True
        ):
            if dimension < family.n**2 and count % orbit:
                yield position, f"{key.decode()} was counted {count} times, which is no multiple of {orbit}"
