"""How a subspace W is named: by a family or a template, whose parameters' directions span it."""

import re
from functools import lru_cache

from commutant.core.errors import InputError
from commutant.core.families.affine import AffineFamily
from commutant.core.families.catalogue import FAMILIES, named_family
from commutant.core.families.template import template_grid, template_text
from commutant.core.fields import Field
from commutant.core.matrix.subspaces import Subspace

SAME = "same"
# The basis of W is held whole, and so is the system that is eliminated.
MAX_ENTRIES = 2**24

_NAME = re.compile(r"[A-Za-z][\w-]+")


def as_subspace(template: str) -> str:
    """Return a template's text such that it cannot be taken for a name, as that of one cell could."""
    return f"({template})" if _NAME.fullmatch(template) else template


def require_known_name(text: object) -> None:
    """Refuse a subspace that is spelled as a name, and is no family's."""
    if isinstance(text, str) and text != SAME and _NAME.fullmatch(text):
        named_family(text)


def normal_subspace(field: Field, n: int, text: object) -> str:
    """Return a family's name, or the one spelling of a template, that gives a subspace of n×n matrices.

    >>> from commutant.core.fields import parse_field
    >>> normal_subspace(parse_field(3), 2, "a, b + a\\n0, a")
    'a b+a\\n0 a'
    """
    if not isinstance(text, str):
        raise InputError(f"the subspace must be a family's name or the text of a template, not {type(text).__name__}")
    try:
        if _NAME.fullmatch(text := text.strip()):
            family = named_family(text)
            if not family.exists(n):
                raise InputError(f"there are no {n}×{n} {text} matrices")
            parameters = family.parameters(n)
        else:
            grid = template_grid(text)
            size = len(grid)
            if size != n:
                raise InputError(f"its template is {size}×{size}, but the matrices are {n}×{n}; give one of their size")
            text = as_subspace(template_text(grid))
            parameters = AffineFamily(field, text, None).parameters
    except InputError as error:
        raise InputError(f"the subspace: {error}") from None
    require_size(parameters, n)
    return text


def require_size(parameters: int, n: int) -> None:
    """Refuse a subspace that is too large to hold."""
    if parameters * n * n > MAX_ENTRIES:
        raise InputError(
            f"the subspace has {parameters:,} parameters in {n}×{n} matrices; their product with n² may be at most 2^24"
        )


@lru_cache(maxsize=4)
def subspace(field: Field, n: int, name: str) -> Subspace:
    """Return the subspace that a result of `normal_subspace` stands for. A template's constants play no part."""
    family = AffineFamily(field, FAMILIES[name].template(n) if name in FAMILIES else name, None)
    return Subspace(field, n, family.directions(range(family.parameters)))


def subspace_words(name: str) -> str:
    """Return a subspace as it is called in a sentence."""
    if name not in FAMILIES:
        return "a given subspace"
    return "all matrices" if name == "all" else f"the {name} matrices"
