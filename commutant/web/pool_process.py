"""The process in which the web server does its mathematics, one call at a time.

A call is a function and its arguments, pickled on standard input. The system ends this process when a call has
used up its processor time, which works inside compiled code too, where no thread could be stopped. A call
without such a limit sends its `Progress` ahead of its answer.
"""

import inspect
import io
import logging
import os
import pickle
import signal
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from typing import IO, Any

from pydantic import ValidationError

from commutant.core.errors import CommutantError, InputError
from commutant.core.matrix.progress import Listener, listening
from commutant.service.session import Session
from commutant.settings import Settings

_MOST_BYTES = 2**31


@dataclass(frozen=True)
class Progress:
    """What a call is doing, and how much of that is done, if that is known."""

    stage: str
    percent: int | None = None


class RequestSession(Session):
    """A call's session, which gathers in `notices` what a command would say on standard error."""

    def __init__(self, settings: Settings, most_active: int) -> None:
        self.notices: list[str] = []
        super().__init__(settings, notify=self._gather, most_active=most_active)

    def check_broker(self) -> None:
        """Jobs wait in the database while the broker is away, and no request waits for it."""

    def _gather(self, notice: str) -> None:
        if notice not in self.notices:
            self.notices.append(notice)


class _Notes(logging.Handler):
    def __init__(self, session: RequestSession) -> None:
        super().__init__()
        self._session = session

    def emit(self, record: logging.LogRecord) -> None:
        self._session.notify(record.getMessage())


@contextmanager
def uploaded(data: bytes) -> Iterator[str]:
    """Give the path under which readers find an upload. It is standard input, so no file is ever left behind."""
    sys.stdin = io.TextIOWrapper(io.BytesIO(data))
    try:
        yield "-"
    except InputError as error:
        raise InputError(str(error).replace("standard input: ", "")) from None
    finally:
        sys.stdin.close()


def serve() -> None:
    """Answer each call with its value or its error, until the server has gone."""
    asked = os.fdopen(os.dup(0), "rb")
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    sys.set_int_max_str_digits(0)
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):
            resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
    with suppress(EOFError, BrokenPipeError):
        opening = pickle.load(asked)
        session = None
        while True:
            function, arguments, seconds = pickle.load(asked)
            _allow(seconds)
            answer: Any
            try:
                if session is None:
                    session = RequestSession(*opening)
                    logging.getLogger("commutant").addHandler(_Notes(session))
                session.notices.clear()
                with nullcontext() if seconds else listening(_reporter(answers)):
                    answer = inspect.unwrap(function)(session=session, **arguments)
            except (CommutantError, ValidationError, MemoryError) as error:
                answer = error
            except Exception:
                traceback.print_exc()
                answer = CommutantError("the server failed at this request; its log has the details")
            _allow(0)
            send(answers, answer)


def send(pipe: IO[bytes], message: object) -> None:
    """Write one message between the server and a pool process."""
    pipe.write(pickle.dumps(message))
    pipe.flush()


def _reporter(answers: IO[bytes]) -> Listener:
    last = None

    def report(stage: str, done: int, total: int) -> None:
        nonlocal last
        progress = Progress(stage, 100 * done // total if total else None)
        if progress != last:
            last = progress
            send(answers, progress)

    return report


def _allow(seconds: float) -> None:
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_PROF, seconds)
