"""The one way for a test to get an optional program, such as PARI, GAP, nauty, LaTeX or Chromium.

Tests run with a path that holds only Python, the shell and a few basic commands. So a test that starts another program
without calling `require` fails on every machine, also on one that has the program.
"""

import os
import shlex
import shutil
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

# Every machine that has make has these.
BASIC = ("bash", "sh", "cat", "cp", "env", "grep", "head", "ls", "sed", "seq", "sleep", "sort", "tail", "uname", "wc")

# Debian keeps some programs, such as PgBouncer, off an ordinary user's path.
_MACHINE_PATH = os.pathsep.join([os.environ["PATH"], "/usr/sbin", "/sbin"])
_required_folder = None


def require(name, *other_names):
    """Put a program on the path until this test ends, and return its file. It may have other names on other systems.

    Where the program is missing, the test is skipped. Under CI it fails, since CI must run every test.
    """
    found = [shutil.which(candidate, path=_MACHINE_PATH) for candidate in (name, *other_names)]
    program = next(filter(None, found), None)
    if program is None:
        unavailable(f"{name} is not installed")
    if _required_folder is None:
        return program
    # The program may be a script that starts others, so it gets the machine's own path.
    launcher = _required_folder / name
    if not launcher.exists():
        launcher.write_text(f'#!/bin/sh\nPATH={shlex.quote(_MACHINE_PATH)} exec {shlex.quote(program)} "$@"\n')
        launcher.chmod(0o755)
    return str(launcher)


def locate(name):
    """Return the file of a program that was required, for one that must keep the path that the test gives it."""
    return shutil.which(name, path=_MACHINE_PATH)


def unavailable(reason):
    """Skip this test, because the machine lacks something. Under CI, fail it."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


@contextmanager
def restricted_path(folder):
    """Leave only Python, the basic commands and what `require` adds on the path. The links to them go in `folder`."""
    global _required_folder
    basic_folder = folder / "basic"
    basic_folder.mkdir()
    for name in filter(locate, BASIC):
        (basic_folder / name).symlink_to(locate(name))
    _required_folder = folder / "required"
    _required_folder.mkdir()
    folders = [Path(sys.executable).parent, basic_folder, _required_folder]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", os.pathsep.join(map(str, folders)))
        yield
    _required_folder = None


def forget_required():
    """Take the programs that a test required off the path."""
    for launcher in _required_folder.iterdir():
        launcher.unlink()
