"""The record of a check, and what is done with a failed one."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from commutant.core.errors import CheckError


@dataclass(frozen=True)
class Check:
    """One test of an answer. `detail` says what was tested or, after a failure, where it failed.

    It is not `informative` if no error in this answer could have made it fail. People are not shown such a check.
    """

    name: str
    passed: bool
    detail: str = ""
    informative: bool = True

    @classmethod
    def of(cls, name: str, fault: str | None, claim: str, *, informative: bool = True) -> "Check":
        """Return the check that fails with `fault` if there is one, and otherwise establishes `claim`."""
        return cls(name, fault is None, claim if fault is None else fault, informative or fault is not None)

    @classmethod
    def unreadable(cls, error: Exception) -> "Check":
        """Return the failure for damaged rows. They can trip the mathematics in any way, and none is a verdict."""
        return cls("readable", False, f"what is stored cannot be checked: {type(error).__name__}: {error}")


class FailedCheckError(CheckError):
    """The error of a check that has a name."""

    def __init__(self, check: Check) -> None:
        super().__init__(check)
        self.check = check

    def __str__(self) -> str:
        return f"the check '{self.check.name}' failed: {self.check.detail}"


def uninformative(checks: Iterable[Check]) -> list[Check]:
    """Return checks of something that is no part of the answer. One that fails all the same stays informative."""
    return [replace(check, informative=not check.passed) for check in checks]


def shown_to_people(checks: Iterable[Check]) -> list[Check]:
    """Return the checks that could have failed."""
    return [check for check in checks if check.informative]


def combined(checks: Iterable[Check], weaker_claims: Collection[str] = ()) -> list[Check]:
    """Return one check for each name: its first failure, or else one of the `weaker_claims`, or else the first."""
    by_name: dict[str, Check] = {}
    for check in checks:
        known = by_name.setdefault(check.name, check)
        if known.passed and (not check.passed or check.detail in weaker_claims):
            by_name[check.name] = check
    return list(by_name.values())


def require(checks: Iterable[Check]) -> tuple[Check, ...]:
    """Return the checks if all of them passed, and raise `CheckError` for the first that did not."""
    done = tuple(checks)
    for check in done:
        if not check.passed:
            raise FailedCheckError(check)
    return done
