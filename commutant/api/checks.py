"""Checks as a caller gets them. One or many, they show as a table."""

from collections.abc import Iterable, Iterator, Sequence

from commutant.api.display import Displayed, Table
from commutant.core import checks


class Check(Displayed, checks.Check):
    """One test of an answer, with its `name`, whether it `passed`, and a `detail`."""

    def _blocks(self) -> Iterator[Table]:
        yield _table([self], all_of_them=True)


class Checks(Displayed, tuple[checks.Check, ...]):
    """The checks of a direct answer."""

    def _blocks(self) -> Iterator[Table]:
        yield _table(self)


class CheckList(Displayed, list[checks.Check]):
    """The checks of a job, or of one of its rows."""

    def _blocks(self) -> Iterator[Table]:
        yield _table(self)


def shown(made: Iterable[checks.Check]) -> Iterator[Check]:
    """Yield each check as one that displays."""
    return (Check(**vars(check)) for check in made)


def passed(made: Sequence[checks.Check]) -> str:
    """Return the last line of an answer, which is given only if its checks pass."""
    count = len(checks.shown_to_people(made))
    return "the check passed" if count == 1 else f"all {count} checks passed"


def _table(made: Sequence[checks.Check], *, all_of_them: bool = False) -> Table:
    made = made if all_of_them else checks.shown_to_people(made)
    rows = [(check.name, "passed" if check.passed else "FAILED", check.detail) for check in made]
    # No failure may be left out.
    return Table(("check", "result", "detail"), rows, most=len(rows))
