"""Chooses the engine for a workload, and keeps those that this process has loaded and tested."""

from collections.abc import Callable, Hashable
from functools import partial
from math import comb

from commutant.core.kernels.bitsliced import BitScreen
from commutant.core.kernels.builder.compiler import chosen_target
from commutant.core.kernels.integer_screen import SCREENED_SIZES
from commutant.core.kernels.records import RecordLayout
from commutant.core.kernels.shape import Shape
from commutant.core.measures.engines import Engine, OneByOne, general_route
from commutant.core.measures.similarity.finite_engine import FiniteEngine
from commutant.core.measures.similarity.known_answers import check_known_answers
from commutant.core.measures.similarity.rational_engine import RationalEngine
from commutant.core.measures.similarity.workload import Workload

# With fewer entries than this in all, a job is over before a screen would have compiled.
_TINY_ENTRIES = 2**25
_MOST_LOADED = 8
_loaded: dict[Hashable, Engine] = {}


def fast_engine(workload: Workload, notify: Callable[[str], None]) -> Engine:
    """Return the fastest engine for a workload, compiled if need be, once it has passed its known-answer test."""
    if workload.slow_reason:
        return OneByOne.by_route(general_route)
    field = workload.field
    n = workload.n
    fine = workload.tally_kind == "class"
    make = _finite(workload) if field.order else _rational(workload)
    key = make.func, make.args, *make.keywords.values(), fine
    if key not in _loaded:
        told = [f"compiling the kernels for {n}×{n} matrices over {field}; they are cached for next time"]
        engine = make(on_compile=lambda: notify(told.pop()) if told else None)
        check_known_answers(engine, field, n, "class" if fine else "degrees")
        if len(_loaded) == _MOST_LOADED:
            del _loaded[next(iter(_loaded))]
        _loaded[key] = engine
    return _loaded[key]


def _is_screened(workload: Workload) -> bool:
    return workload.size * workload.n**2 > _TINY_ENTRIES


def _finite(workload: Workload) -> partial[FiniteEngine]:
    shape = Shape.of(workload.n, workload.field, fine=True)
    screened = _is_screened(workload)
    # The bit-sliced screen always tells classes apart, and is the fastest way to a coarse tally as well.
    if workload.tally_kind != "class" and not (screened and BitScreen.accepts(shape)):
        shape = Shape.of(workload.n, workload.field, fine=False)
    return partial(FiniteEngine, workload.field, shape, chosen_target(), screened=screened)


def _rational(workload: Workload) -> partial[RationalEngine]:
    # Eigenvalues are at most n·bound, which bounds the coefficients of every factor of χ.
    n = workload.n
    largest = max(comb(n, i) * (n * workload.bound) ** i for i in range(n + 1))
    width = min(largest.bit_length() + 1, 63) if workload.tally_kind == "class" else 0
    bits = 16 if workload.bound < 2**15 else 32
    screened = _is_screened(workload) and workload.tally_kind != "class" and bits == 16 and n in SCREENED_SIZES
    return partial(RationalEngine, RecordLayout(n, width), bits, chosen_target(), screened=screened)
