"""From the options of a census to its family, and to the one spelling of those options."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import TypeVar

from commutant.core.errors import InputError
from commutant.core.families.affine import TEMPLATE, AffineFamily
from commutant.core.families.catalogue import named_family
from commutant.core.families.family import Family
from commutant.core.families.listing import FILE, ListedFamily, Listing
from commutant.core.families.spans import (
    COMMUTING,
    SPAN,
    CommutingFamily,
    SpanFamily,
    independent_matrices,
    normal_matrices,
)
from commutant.core.families.template import template_grid, template_text
from commutant.core.fields import Array, Element, Field, parse_element, parse_field
from commutant.core.limits import MAX_ENTRIES, MAX_N, whole_number
from commutant.core.options.census import FamilyOptions
from commutant.core.values import Entry, Rows

Options = TypeVar("Options", bound=FamilyOptions)

_affine_family = lru_cache(maxsize=16)(AffineFamily)
_span_family = lru_cache(maxsize=16)(SpanFamily)
_commuting_family = lru_cache(maxsize=64)(CommutingFamily)


def choose_family(given: Options) -> tuple[Family, Options]:
    """Return the family that some options ask for, and the options in their normal form."""
    field = parse_field(given.field)
    options = replace(given, field=field.name)
    if options.listing is not None:
        return _listed(field, options)
    if options.entries is not None:
        options = replace(options, entries=normal_entries(field, options.entries))
    elif field.order is None:
        raise InputError("Q is infinite; give a finite field, or a set of entries such as --entries=-1,0,1")
    if options.commuting_with is not None:
        return _commuting(field, options.commuting_with, options)
    return _affine(field, options)


def _affine(field: Field, options: Options) -> tuple[AffineFamily, Options]:
    if options.span is not None:
        return _from_span(field, options.span, options)
    if options.template is not None:
        return _from_template(field, options.template, options)
    if options.n is None:
        raise InputError("give the size of the matrices with -n, or a template with --template")
    n = whole_number("n", options.n, 1, MAX_N)
    template = named_family(options.family).template(n)
    return _affine_family(field, template, options.entries, options.family), replace(options, n=n)


def normal_entries(field: Field, entries: Iterable[Entry]) -> tuple[Entry, ...] | None:
    """Return a set of values in rising order, or None if it is the whole field.

    >>> from commutant.core.fields import parse_field
    >>> normal_entries(parse_field(7), ["-1", 0, 1]), normal_entries(parse_field(3), [-1, 0, 1])
    ((0, 1, 6), None)
    """
    given = list(entries)
    if not 1 <= len(given) <= MAX_ENTRIES:
        raise InputError(f"the entries must be 1 to {MAX_ENTRIES:,} numbers, such as -1,0,1; {len(given):,} were given")
    names: dict[Element, str] = {}
    for entry in given:
        text = str(entry).strip()
        element = parse_element(field, text, "the entry")
        if element in names:
            raise InputError(f"the entries {names[element]} and {text} are the same element of {field}; give it once")
        names[element] = text
    return None if len(names) == field.order else field.rows(field.array([sorted(names)]))[0]


def _listed(field: Field, options: Options) -> tuple[Family, Options]:
    if options.family not in ("all", FILE) or options.template is not None or options.entries is not None:
        raise InputError("a file gives the matrices themselves; leave out the family, template and entries")
    if options.span is not None or options.commuting_with is not None:
        raise InputError("a file gives the matrices themselves; leave out --span and --commuting-with")
    listing = Listing(**options.listing) if isinstance(options.listing, Mapping) else options.listing
    n = whole_number("the size of the matrices", options.n, 1, MAX_N)
    return ListedFamily(field, n, listing), replace(options, listing=listing, family=FILE, n=n)


def _from_template(field: Field, given: str, options: Options) -> tuple[AffineFamily, Options]:
    if options.family not in ("all", TEMPLATE):
        raise InputError(f"give the family {options.family!r} or a template, not both")
    grid = template_grid(given)
    if options.n not in (None, len(grid)):
        raise InputError(f"the template is {len(grid)}×{len(grid)}, but n is {options.n}; leave n out")
    n = whole_number("the template's size", len(grid), 1, MAX_N)
    template = template_text(grid)
    return _affine_family(field, template, options.entries), replace(options, n=n, family=TEMPLATE, template=template)


def _from_span(field: Field, given: Sequence[Rows], options: Options) -> tuple[AffineFamily, Options]:
    if options.family not in ("all", SPAN) or options.template is not None:
        raise InputError("--span gives the family; leave out --family and --template")
    stack = _sized(field, given, "--span", options)
    basis = tuple(map(field.rows, independent_matrices(field, stack, reduced=options.entries is None)))
    return _span_family(field, basis, options.entries), replace(options, n=stack.shape[1], family=SPAN, span=basis)


def _commuting(field: Field, given: Sequence[Rows], options: Options) -> tuple[AffineFamily, Options]:
    stack = _sized(field, given, "--commuting-with", options)
    matrices = tuple(map(field.rows, stack))
    whole, options = _affine(field, replace(options, n=stack.shape[1], family=options.family.removesuffix(COMMUTING)))
    family = _commuting_family(whole, matrices, options.entries)
    return family, replace(options, family=family.name, commuting_with=matrices)


def _sized(field: Field, given: Sequence[Rows], option: str, options: Options) -> Array:
    stack = normal_matrices(field, given, option)
    n = whole_number(f"the size of the matrices of {option}", stack.shape[1], 1, MAX_N)
    if options.n not in (None, n):
        raise InputError(f"the matrices of {option} are {n}×{n}, but n is {options.n}")
    return stack
