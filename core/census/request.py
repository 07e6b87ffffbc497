"""A request for a census: its options are validated, put in their one normal form, and made a family and a measure."""

from dataclasses import dataclass, replace
from typing import Self

from commutant.core.errors import InputError
from commutant.core.families.catalogue import named_family
from commutant.core.families.choice import choose_family
from commutant.core.families.family import Family
from commutant.core.fields import parse_field
from commutant.core.limits import MAX_N, MAX_VISITED, size_text, whole_number
from commutant.core.measures import measure_class
from commutant.core.measures.measure import Measure
from commutant.core.options.census import AUTO, ENGINES, VISITS, CensusOptions
from commutant.core.options.measures import MeasureChoice


@dataclass(frozen=True)
class Request:
    """Two requests for the same work have equal `options`.

    >>> request = Request.of(CensusOptions(n=3, field=2, family="symmetric"))
    >>> request.options.field, request.family.size, request.options.tally
    ('GF(2)', 64, 'class')
    """

    options: CensusOptions
    family: Family
    measure: Measure

    @classmethod
    def of(cls, given: CensusOptions) -> Self:
        """Return the request, or raise `InputError`."""
        options = _normal_enumeration(given)
        _refuse_vast_named_family(options)
        family, options = choose_family(options)
        choice = MeasureChoice.of(vars(options))
        measure = measure_class(choice)(family, options)
        normal_value = replace(choice, value=measure.value).values
        return cls(replace(options, tally=measure.tally_kind, **normal_value), family, measure)


def beyond_reach(options: CensusOptions, radix: int, parameters: int, remark: str = "") -> InputError:
    """Return the refusal of a family with too many matrices to classify."""
    remedy = "draw a sample with --sample N"
    if options.family == "all" and not options.entries and MeasureChoice.of(vars(options)).is_ordinary:
        command = f"commutant count -n {options.n} -q {radix}"
        remedy += f", or get its exact counts with `{command}`, which takes the conditions of `query` too"
    size = size_text(radix, parameters)
    return InputError(f"this census has {size} matrices{remark}, above the limit of 2^62; {remedy}")


def _normal_enumeration(options: CensusOptions) -> CensusOptions:
    if options.engine not in ENGINES:
        raise InputError(f"{options.engine!r} is not an engine; the engines are fast and smith")
    if options.visit not in (AUTO, *VISITS):
        raise InputError(f"{options.visit!r} is no way to visit a family; the ways are all, orbits and auto")
    if options.visit == "orbits" and (options.sample or options.listing):
        raise InputError(f"a {'sample' if options.sample else 'file'} has no orbits; leave out --visit")
    if options.sample is None:
        if options.seed is not None:
            raise InputError("a seed belongs to a sample; add --sample N, or leave out --seed")
        return options
    if options.listing is not None:
        raise InputError("a file gives the matrices themselves; leave out the sample")
    seed = whole_number("the seed", 0 if options.seed is None else options.seed, 0, 2**64 - 1)
    return replace(options, sample=whole_number("the sample", options.sample, 1, MAX_VISITED), seed=seed)


def _refuse_vast_named_family(options: CensusOptions) -> None:
    """Where n is beyond its limit too, the number of matrices is the more useful cause, and needs no template."""
    other_families = (options.template, options.listing, options.span, options.commuting_with)
    if options.n is None or options.sample is not None or any(each is not None for each in other_families):
        return
    n = whole_number("n", options.n, 1, 10**9)
    radix = len(options.entries) if options.entries else parse_field(options.field).order or 0
    if n > MAX_N and radix > 1:
        raise beyond_reach(options, radix, named_family(options.family).parameters(n))
