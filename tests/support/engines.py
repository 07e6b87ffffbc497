"""Runs the engines on sources, without a job around them."""

from collections import Counter

import numpy as np

from commutant.core.families.affine import AffineFamily
from commutant.core.families.catalogue import named_family
from commutant.core.families.sources import Listed
from commutant.core.fields import parse_field
from commutant.core.measures.engines import OneByOne, general_route
from commutant.core.measures.similarity.engine_choice import fast_engine
from commutant.core.measures.similarity.workload import Workload
from commutant.core.values import never_cancelled


def family_of(name, n, q, entries=None):
    return AffineFamily(parse_field(q), named_family(name).template(n), entries)


def engine_for(field, n, tally_kind="class", *, screened=True, bound=1):
    return fast_engine(Workload(field, n, tally_kind, 2**62 if screened else 1, bound=bound), lambda notice: None)


def tally_of(source, start, stop, tally_kind="class", **options):
    engine = engine_for(source.field, source.n, tally_kind, **options)
    return engine.classify(source, start, stop, tally_kind, (), never_cancelled)[0]


def keys_of(engine, field, matrices, tally_kind="class"):
    count = len(matrices)
    _, seen = engine.classify(Listed(field, np.array(matrices)), 0, count, tally_kind, range(count), never_cancelled)
    return [seen[index] for index in range(count)]


def general_keys(field, matrices, tally_kind="class"):
    """Return the keys by the route that uses no kernel. It is slow, so it takes a repeated matrix only once."""
    distinct = {tuple(matrix.flat): matrix for matrix in matrices}
    keys = keys_of(OneByOne.by_route(general_route), field, list(distinct.values()), tally_kind)
    key_by_entries = dict(zip(distinct, keys, strict=True))
    return [key_by_entries[tuple(matrix.flat)] for matrix in matrices]


def weighted_counts(census, segments):
    engine, found = census.measure.engine(print), Counter()
    for segment in segments:
        tally, _ = engine.classify(segment.cells, 0, segment.cells.size, census.measure.tally_kind, (), never_cancelled)
        found.update({key: count * segment.weight for key, count, _ in tally})
    return found
