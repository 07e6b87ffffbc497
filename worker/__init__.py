"""The Celery application: claim a task, compute it, commit it. Run it with `celery -A commutant.worker worker`."""

from typing import Any


def __getattr__(name: str) -> Any:
    # Celery's command looks for this name. The application reads the environment, so it is made only when asked for.
    if name != "celery":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from commutant.worker.resources import limit_blas_threads

    limit_blas_threads()
    from commutant.worker.app import app

    return app
