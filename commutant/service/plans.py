"""Making the plan of a census by orbits again in this process, to repeat its certificate."""

import time
from collections.abc import Callable

from commutant.core.checks import Check
from commutant.core.errors import InputError
from commutant.core.matrix.progress import report
from commutant.core.specification import Specification
from commutant.store.jobs import SERIES

_LINE_SECONDS = 10


def certify_again(
    specification: Specification, plan_digest: str | None, version: str, notify: Callable[[str], None]
) -> Check:
    """Return the check `plan` for a job that release `version` counted."""
    due = time.monotonic() + _LINE_SECONDS

    def progress(fraction: float) -> None:
        nonlocal due
        report("making the plan again", int(100 * fraction), 100)
        if time.monotonic() > due:
            due = time.monotonic() + _LINE_SECONDS
            notify(f"made {fraction:.0%} of the plan again")

    check = specification.certify_again(plan_digest, progress)
    if not check.passed and not version.startswith(SERIES):
        raise InputError(f"this release makes another plan; check this one with release {version[:20]}")
    return check
