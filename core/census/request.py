"""A request for a census, validated and put in its one normal form."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import cast, get_args

from commutant.core.census.limits import MAX_CLASSES, MAX_N, MAX_VISITED, normal_entries, size_text, whole_number
from commutant.core.counting.closed_forms import class_count
from commutant.core.errors import InputError
from commutant.core.families.affine import AffineFamily
from commutant.core.families.catalogue import named_family
from commutant.core.families.listing import Listing
from commutant.core.families.subspaces import SAME, as_subspace, normal_subspace, subspace
from commutant.core.families.template import template_grid, template_text
from commutant.core.fields import Field, parse_field
from commutant.core.matrix.subspaces import Subspace
from commutant.core.measures.tally import TallyKind
from commutant.core.values import Entry

# Unless told, a census is tallied by class while at most this many are possible.
FEW_CLASSES = 10**6
# The families of a census that brings its own template, and of one that brings its matrices.
TEMPLATE = "template"
FILE = "file"

_family = lru_cache(maxsize=16)(AffineFamily)


@dataclass(frozen=True, kw_only=True)
class Request:
    """The n×n matrices over a `field` of a named `family`, a `template` or a `listing`, and how to count them.

    The parameters range over the field, or over `entries`. With `sample`, that many assignments are drawn from `seed`.
    `tally` is "class", "degrees" or "dimension", and `visit` is "all" or "orbits"; either may be left "auto".
    With `within`, which is "same", a family's name or a template, the centralizers are those inside that subspace.

    >>> request = Request(n=3, field=2, family="symmetric")
    >>> request.field, request.total, request.tally
    ('GF(2)', 64, 'class')
    """

    field: int | str
    n: int | None = None
    family: str = "all"
    template: str | None = None
    entries: tuple[Entry, ...] | None = None
    sample: int | None = None
    seed: int | None = None
    engine: str = "fast"
    tally: str = "auto"
    visit: str = "auto"
    within: str | None = None
    listing: Listing | None = None

    def __post_init__(self) -> None:
        self._set(field=parse_field(self.field).name)
        if self.engine not in ("fast", "smith"):
            raise InputError(f"{self.engine!r} is not an engine; the engines are fast and smith")
        if self.sample is not None:
            seed = whole_number("the seed", 0 if self.seed is None else self.seed, 0, 2**64 - 1)
            self._set(sample=whole_number("the sample", self.sample, 1, MAX_VISITED), seed=seed)
        elif self.seed is not None:
            raise InputError("a seed belongs to a sample; add --sample N, or leave out --seed")
        if self.visit not in ("auto", "all", "orbits"):
            raise InputError(f"{self.visit!r} is no way to visit a family; the ways are all, orbits and auto")
        if self.visit == "orbits" and (self.sample or self.listing):
            raise InputError(f"a {'sample' if self.sample else 'file'} has no orbits; leave out --visit")
        if self.listing is None:
            self._settle_family()
        else:
            self._settle_listing()
        if self.within is not None:
            self._settle_subspace()
        elif self.tally == "auto":
            self._set(tally="class" if self.possible_classes <= FEW_CLASSES else "degrees")
        elif self.tally not in get_args(TallyKind):
            raise InputError(f"{self.tally!r} is not a tally; count by class, degrees or dimension")

    @property
    def order(self) -> int:
        """n."""
        return cast("int", self.n)

    @property
    def tally_kind(self) -> TallyKind:
        """The tally."""
        return cast("TallyKind", self.tally)

    @cached_property
    def over(self) -> Field:
        """The field."""
        return parse_field(self.field)

    @property
    def affine(self) -> AffineFamily:
        """The family, unless the matrices are listed."""
        return _family(self.over, self.template or named_family(self.family).template(self.order), self.entries)

    @property
    def subspace(self) -> Subspace | None:
        """W, if the centralizers are those inside one."""
        return None if self.within is None else subspace(self.over, self.order, self.within)

    @property
    def total(self) -> int:
        """The number of matrices that are counted."""
        return self.listing.count if self.listing else self.sample or self.affine.size

    @property
    def exact(self) -> bool:
        """False for a sample."""
        return self.sample is None

    @cached_property
    def possible_classes(self) -> int:
        """A bound on the classes that the family meets, or any number above `FEW_CLASSES`."""
        many = FEW_CLASSES + 1
        q = self.over.order
        size = self.total if self.listing else min(self.affine.radix, many) ** min(self.affine.parameters, 20)
        return int(size if q is None else min(size, class_count(self.order, min(q, many))))

    @property
    def possible_rows(self) -> int:
        """The most rows that the result can have, or any number above `FEW_CLASSES`."""
        if self.subspace:
            return min(self.total, self.subspace.dimension + 1)
        return min(self.total, self.possible_classes if self.tally == "class" else class_count(self.order, 1))

    def require_few_classes(self) -> None:
        """Refuse a tally by class that is known beforehand to meet more classes than a census may have."""
        q = self.over.order
        if q is None or self.tally != "class" or not self.exact or self.listing or self.entries:
            return
        n = self.order
        rank = self.affine.rank
        # No class has more than q^(n² − n) matrices.
        classes = class_count(n, q) if rank == n * n else q ** max(rank - (n * n - n), 0)
        if classes > MAX_CLASSES:
            raise InputError(
                f"a tally by class would have at least {min(classes, MAX_VISITED):,} rows, above the limit of "
                f"{MAX_CLASSES:,}; count with --tally degrees or --tally dimension"
            )

    def beyond_reach(self, radix: int, parameters: int, remark: str = "") -> InputError:
        """Return the refusal of a family with too many matrices to classify."""
        whole_space = self.family == "all" and not self.entries and self.within is None
        return InputError(
            f"this census has {size_text(radix, parameters)} matrices{remark}, above the limit of 2^62; "
            f"draw a sample with --sample N{', or get its exact counts with `commutant count`' * whole_space}"
        )

    def _set(self, **values: object) -> None:
        for name, value in values.items():
            object.__setattr__(self, name, value)

    def _settle_subspace(self) -> None:
        if self.tally not in ("auto", "dimension"):
            raise InputError(
                f"a census within a subspace cannot be tallied by {self.tally!r}, since similar matrices can have "
                "different dimensions there; tally by dimension, or leave out --tally"
            )
        within = self.within
        if within == SAME:
            if self.listing:
                raise InputError("a file has no parameters to span a subspace; give --within a family or a template")
            within = as_subspace(self.template) if self.template else self.family
        self._set(within=normal_subspace(self.over, self.order, within), tally="dimension")

    def _settle_listing(self) -> None:
        if self.family not in ("all", FILE) or (self.template, self.entries, self.sample) != (None, None, None):
            raise InputError("a file gives the matrices themselves; leave out the family, template, entries and sample")
        listing = Listing(**self.listing) if isinstance(self.listing, Mapping) else self.listing
        self._set(listing=listing, family=FILE, n=whole_number("the size of the matrices", self.n, 1, MAX_N))

    def _settle_family(self) -> None:
        if self.entries is not None:
            self._set(entries=normal_entries(self.over, self.entries))
        elif self.over.order is None:
            raise InputError("Q is infinite; give a finite field, or a set of entries such as --entries=-1,0,1")
        if self.template is not None:
            if self.family not in ("all", TEMPLATE):
                raise InputError(f"give the family {self.family!r} or a template, not both")
            grid = template_grid(self.template)
            if self.n not in (None, len(grid)):
                raise InputError(f"the template is {len(grid)}×{len(grid)}, but n is {self.n}; leave n out")
            n = whole_number("the template's size", len(grid), 1, MAX_N)
            self._set(n=n, family=TEMPLATE, template=template_text(grid))
            parameters = self.affine.parameters
        elif self.n is None:
            raise InputError("give the size of the matrices with -n, or a template with --template")
        else:
            self._set(n=whole_number("n", self.n, 1, 10**9))
            parameters = named_family(self.family).parameters(self.order)
        radix = len(self.entries) if self.entries else self.over.order or 0
        walked = self.sample is None and (self.visit == "all" or self.order > MAX_N)
        if walked and radix > 1 and (parameters > 62 or radix**parameters > MAX_VISITED):
            raise self.beyond_reach(radix, parameters)
        whole_number("n", self.n, 1, MAX_N)
