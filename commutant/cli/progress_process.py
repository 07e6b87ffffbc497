"""A script that shows on standard error the last line that it has read, with the time, once two seconds have passed.

It is a process because FLINT keeps the interpreter's lock through its longest calls, which would stop a thread. It
imports nothing of the package, so that it starts at once, and it ends with its input.
"""

import os
import signal
import sys
import threading
import time

_FIRST_SECONDS = 2
_REDRAW_SECONDS = 0.25
_LINE_SECONDS = 5


def _run() -> None:
    stage = ""
    start = time.monotonic()
    ended = threading.Event()
    terminal = sys.stderr.isatty()

    def follow() -> None:
        nonlocal stage
        for line in sys.stdin.buffer:
            stage = line.decode().strip()
        ended.set()

    threading.Thread(target=follow, daemon=True).start()
    if ended.wait(_FIRST_SECONDS):
        return
    while not ended.is_set():
        text = f"{time.monotonic() - start:.0f} s: {stage}"
        if terminal:
            text = f"\r{text[: (os.get_terminal_size(2).columns or 80) - 1]}\x1b[K"
        print(text, end="" if terminal else "\n", file=sys.stderr, flush=True)
        ended.wait(_REDRAW_SECONDS if terminal else _LINE_SECONDS)
    if terminal:
        print("\r\x1b[K", end="", file=sys.stderr, flush=True)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _run()
