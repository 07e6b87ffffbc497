"""The place in a long list that a page of the dashboard shows."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Self
from urllib.parse import urlencode

from fastapi import Depends, Query

# An address gives the place by either of these.
PLACE = ("offset", "page")


def offset_in_pages_of(size: int) -> Any:
    """Return the dependency that reads from an address how many items to pass over."""

    async def read(
        offset: Annotated[int, Query(ge=0, le=2**53)] = 0, page: Annotated[int | None, Query(ge=1, le=2**40)] = None
    ) -> int:
        return offset if page is None else (page - 1) * size

    return Depends(read)


@dataclass(frozen=True)
class Pager:
    """A page that has `shown` items after `offset` others. Its links keep the parameters in `kept`."""

    kept: Mapping[str, str]
    offset: int
    size: int
    shown: int
    has_more: bool
    total: int | None = None

    @classmethod
    def of_total(cls, kept: Mapping[str, str], offset: int, size: int, total: int) -> Self:
        """Return a page of a list whose length is known."""
        return cls(kept, offset, size, max(min(size, total - offset), 0), offset + size < total, total)

    @property
    def page(self) -> int:
        """Its number, from 1."""
        return self.offset // self.size + 1

    @property
    def last_page(self) -> int | None:
        return None if self.total is None else max(-(-self.total // self.size), 1)

    def query(self, offset: int) -> str:
        """Return the query string of the page at an offset."""
        return urlencode({**self.kept, "offset": offset} if offset > 0 else self.kept)
