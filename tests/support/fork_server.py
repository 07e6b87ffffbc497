"""Runs Python programs in copies of a process that has loaded the libraries, which saves seconds each time.

Of Commutant, only `PACKAGES` are loaded here, which read no settings as they load. Tests that start Python itself, such
as those of packaging, show that the product loads in its own order too.

A request is a connection that brings three standard streams, and then the arguments, the folder and the environment. It
is answered with the number of the process, and later with its exit status. The process is killed if the connection
closes first.
"""

import gc
import importlib
import io
import marshal
import os
import pkgutil
import runpy
import select
import signal
import socket
import sys
import tempfile

LIBRARIES = """
    alembic.command alembic.config alembic.runtime.migration alembic.script celery.app.amqp celery.app.base
    celery.app.control celery.app.log celery.apps.worker celery.concurrency.prefork celery.worker.components
    celery.worker.consumer celery.worker.strategy flint kombu.transport.redis llvmlite.binding llvmlite.ir numpy
    platformdirs psutil psycopg sqlalchemy.dialects.postgresql.psycopg sqlalchemy.dialects.sqlite typer
"""
# A command that finds the store loaded starts Python for its service instead of forking it, so the store is left out.
PACKAGES = ("commutant.core", "commutant.readers", "commutant.writers")


def load():
    for library in LIBRARIES.split():
        importlib.import_module(library)
    for package in PACKAGES:
        for module in pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}."):
            importlib.import_module(module.name)
    assert "commutant.store" not in sys.modules


def serve(listener):
    """Fork for each connection, and return it in the copy. The server ends when its standard input closes."""
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        connection, _ = listener.accept()
        if os.fork() == 0:
            listener.close()
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
            return connection
        connection.close()
    os._exit(0)


def watch(connection, pid, has_ended):
    """Report a program's number and its exit status. `has_ended` becomes readable when the program ends."""
    try:
        connection.sendall(b"%d\n" % pid)
        while not (ended := os.waitpid(pid, os.WNOHANG))[0]:
            if connection in select.select([connection, has_ended], [], [])[0]:
                os.kill(pid, signal.SIGKILL)
            os.read(has_ended, 1)
        connection.sendall(b"%d\n" % os.waitstatus_to_exitcode(ended[1]))
    except OSError:
        os.kill(pid, signal.SIGKILL)
    finally:
        os._exit(0)


def fork_watched(connection, descriptors):
    """Return in a child, while this process stays to watch it."""
    has_ended, wakeup = os.pipe()
    os.set_blocking(wakeup, False)
    signal.set_wakeup_fd(wakeup)
    signal.signal(signal.SIGCHLD, lambda *details: None)
    if pid := os.fork():
        for descriptor in descriptors:
            os.close(descriptor)
        watch(connection, pid, has_ended)
    signal.set_wakeup_fd(-1)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    os.close(has_ended)
    os.close(wakeup)


def take_streams(descriptors):
    """Make these the standard streams, set up as a new interpreter would."""
    unbuffered = bool(os.environ.get("PYTHONUNBUFFERED"))
    for number, name in enumerate(("stdin", "stdout", "stderr")):
        os.dup2(descriptors[number], number)
        os.close(descriptors[number])
        old = getattr(sys, name)
        buffering = 0 if number and unbuffered else -1
        binary = open(number, "wb" if number else "rb", buffering, closefd=False)  # noqa: SIM115
        by_line = name == "stderr" or binary.isatty()
        stream = io.TextIOWrapper(binary, old.encoding, old.errors, "\n", by_line, unbuffered)
        setattr(sys, name, stream)
        setattr(sys, f"__{name}__", stream)


def run(connection):
    """Become the program that a connection asks for, as `python -Pm MODULE ...` or `python -Pc CODE ...` would."""
    _, descriptors, _, _ = socket.recv_fds(connection, 1, 3)
    with connection.makefile("rb") as request:
        (option, program, *arguments), folder, environment = marshal.load(request)
    fork_watched(connection, descriptors)
    connection.close()
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    tempfile.tempdir = None
    take_streams(descriptors)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    sys.argv = ["-c", *arguments]
    if option == "-Pm":
        runpy.run_module(program, run_name="__main__", alter_sys=True)
    else:
        exec(program, {"__name__": "__main__"})


if __name__ == "__main__":
    gc.disable()
    load()
    gc.freeze()
    gc.enable()
    run(serve(socket.socket(fileno=int(sys.argv[1]))))
