"""Starts the product's processes through `fork_server`, while one is `serving`. Benchmarks have none."""

import os
import select
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import fork_client

_socket_path = None


@contextmanager
def serving():
    """Run a server. Requests wait while it loads."""
    global _socket_path
    with tempfile.TemporaryDirectory(prefix="commutant-fork-") as folder:
        with socket.socket(socket.AF_UNIX) as listener:
            listener.bind(f"{folder}/socket")
            listener.listen()
            command = [sys.executable, "-P", Path(__file__).with_name("fork_server.py"), str(listener.fileno())]
            server = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, pass_fds=[listener.fileno()]
            )
        _socket_path = f"{folder}/socket"
        with server:
            yield
            server.kill()
        _socket_path = None


def is_serving():
    return _socket_path is not None


def python():
    """Return the words that stand for Python before `-Pm` or `-Pc`, for a program that is run to its end."""
    return [sys.executable, "-IS", fork_client.__file__, _socket_path] if is_serving() else [sys.executable]


class Process:
    """What `subprocess.Popen` gives for Python with these arguments. The streams are file descriptors."""

    def __init__(self, arguments, streams, folder, environment):
        self.args = arguments
        self.returncode = None
        with fork_client.request(_socket_path, arguments, streams, folder, environment) as connection:
            self._answers = connection.makefile("rb", buffering=0)
        self.pid = int(self._answers.readline())

    def wait(self, timeout=None):
        if self.returncode is None:
            answered = select.poll()
            answered.register(self._answers, select.POLLIN)
            if not answered.poll(None if timeout is None else timeout * 1000):
                raise subprocess.TimeoutExpired(self.args, timeout)
            with self._answers:
                self.returncode = int(self._answers.readline())
        return self.returncode

    def poll(self):
        with suppress(subprocess.TimeoutExpired):
            self.wait(0)
        return self.returncode

    def send_signal(self, number):
        if self.poll() is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, number)

    def terminate(self):
        self.send_signal(signal.SIGTERM)

    def kill(self):
        self.send_signal(signal.SIGKILL)


def start_supervisor(environment, errors):
    """Stand in for `commutant.service.embedded._spawn`."""
    reading, writing = os.pipe()
    program = "import os; os.setsid(); from commutant.service.supervisor import main; main()"
    with open(reading) as stdin, open(os.devnull, "w") as stdout:
        process = Process(["-Pc", program], [stdin.fileno(), stdout.fileno(), errors or 2], Path.cwd(), environment)
    process.stdin = open(writing, "wb")  # noqa: SIM115 - the service closes it
    return process
