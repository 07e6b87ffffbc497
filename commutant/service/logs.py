"""Standard error: messages to a user, and the logs of the long-running processes."""

import logging
import sys


def say(message: str) -> None:
    """Tell the user something that is not the result."""
    print(message, file=sys.stderr, flush=True)


def log_to_stderr(*, terse: bool = False) -> None:
    """Log with times, or `terse`ly: only what a waiting command should pass on to its user."""
    logging.basicConfig(level=logging.WARNING, format="%(message)s" if terse else "%(asctime)s %(message)s")
    logging.getLogger("commutant").setLevel(logging.WARNING if terse else logging.INFO)
    # Celery prints tracebacks for a lost broker or pool process. Both are mended, and reported in a line.
    for noisy in ("celery.worker.consumer", "celery.worker.request", "kombu"):
        logging.getLogger(noisy).setLevel(logging.CRITICAL)
