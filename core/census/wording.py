"""A census in words."""

from collections.abc import Iterator

from commutant.core.census.request import FEW_CLASSES, FILE, Request
from commutant.core.families.subspaces import subspace_words

_GRAPH_MATRICES = {
    "adjacency": "adjacency",
    "laplacian": "Laplacian",
    "signless-laplacian": "signless Laplacian",
    "seidel": "Seidel",
}


def title(request: Request) -> str:
    """Return what a census counts.

    >>> title(Request(n=3, field="Q", family="symmetric", entries=(1, 0)))
    'symmetric 3×3 matrices with entries in {0, 1} over Q'
    """
    n = request.n
    entries = request.entries
    listing = request.listing
    plural = request.total != 1
    if listing and listing.graphs:
        graphs = f"{listing.count:,} graph{'s' * plural} on {n} {'vertex' if n == 1 else 'vertices'}"
        words = f"the {_GRAPH_MATRICES[listing.graphs]} {'matrices' if plural else 'matrix'} of {graphs}"
    elif listing:
        words = f"{listing.count:,} listed {n}×{n} {'matrices' if plural else 'matrix'}"
    else:
        words = f"{n}×{n} matrices from a template" if request.template else f"{request.family} {n}×{n} matrices"
    if entries:
        words += (
            f" with entries in {{{', '.join(map(str, entries)) if len(entries) <= 8 else f'{len(entries)} values'}}}"
        )
    words += f" over {request.field}" + (f", within {_subspace(request)}" if request.within else "")
    return (f"a sample of {request.sample:,} from " if request.sample else "") + words


def figure_label(name: str, family: str | None, within: str | None) -> str:
    """Return what people are told that a figure of a census counts, given the figure's key in JSON.

    >>> figure_label("commuting_pairs", "symmetric", None)
    'commuting pairs (A in the family, X any matrix)'
    """
    if name == "commuting_pairs":
        return f"commuting pairs ({pair_places(family, within)})"
    return name.replace("_", " ")


def pair_places(family: str | None, within: str | None) -> str:
    """Return where each matrix of a commuting pair (A, X) lies.

    >>> pair_places("file", "symmetric")
    'A in the list, X in W, the symmetric matrices'
    """
    first = "A in the list" if family == FILE else "A in the family"
    second = "X any matrix" if within is None or within == "all" else f"X in W, {subspace_words(within)}"
    return f"{first}, {second}"


def restriction(request: Request, dimension: int) -> str:
    """Return the notice that the centralizers are those inside a subspace."""
    return f"Dimensions are those of {{X ∈ W : AX = XA}}, where W is {_subspace(request)}, of dimension {dimension}."


def repetition(request: Request) -> Iterator[str]:
    """Yield the notice that a matrix can be counted more than once, if it can."""
    if request.listing is None and (family := request.affine).rank < family.parameters:
        yield (
            f"The template's {family.parameters} parameters are dependent and span only {family.rank} dimensions, "
            f"so a matrix {'may be' if request.entries else 'is'} counted more than once."
        )


def coarseness(request: Request) -> Iterator[str]:
    """Yield the notice that the rows are not classes, if they are not."""
    if request.tally != "class":
        by = "the degrees of the invariant factors" if request.tally == "degrees" else "dimension alone"
        by_default = request.tally == "degrees" and request.possible_classes > FEW_CLASSES
        why = ", since more than a million classes are possible" * by_default
        yield f"The tally is by {by}, which is coarser than by class{why}."


def _subspace(request: Request) -> str:
    return "the span of its own template" if request.within == request.template else subspace_words(str(request.within))
