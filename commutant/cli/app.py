"""The list of commands, and how their errors end the process."""

import atexit
import errno
import gc
import importlib
import os
import sys
from collections.abc import Iterable
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from commutant import __version__
from commutant.cli.streams import OutputError, guard_output
from commutant.cli.tables import printable
from commutant.core.errors import CommutantError, InputError
from commutant.service.logs import say

_OWN_MODULES = ("census", "sweep", "count", "batch", "analyze", "similar", "jobs", "query", "export", "members")
_TOPICS = (*_OWN_MODULES, "manage", "service", "web")
_GROUPS = {
    "Count many matrices": "census sweep count tuples families batch",
    "Answer for one matrix or tuple": "analyze similar intertwiners",
    "Ask for results": "results query members verify export",
    "Look after jobs": "jobs status cancel resume rename delete import",
    "Run a service": "up serve worker scheduler workers withdraw migrate",
}
# What a shell reports for any program whose reader has left.
_CLOSED_PIPE = 141


class _Grouped(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for heading, names in _GROUPS.items():
            listed = [(name, self.commands[name].help or "") for name in names.split() if name in self.commands]
            with formatter.section(heading):
                formatter.write_dl([(name.ljust(12), text.partition("\n\n")[0]) for name, text in listed])


def application(topics: Iterable[str] = _TOPICS) -> typer.Typer:
    """Return the command, with the subcommands of some modules."""
    app = typer.Typer(
        cls=_Grouped,
        name="commutant",
        help="Exact, checked experiments on matrix centralizers.",
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
        callback=_options,
    )
    for topic in topics:
        app.add_typer(importlib.import_module(f"commutant.cli.{topic}").commands)
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"commutant {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def run() -> None:
    """Run the command, and turn the errors that it raises on purpose into one line and an exit status."""
    # Counts may have any length. The readers bound the digits of what comes in.
    sys.set_int_max_str_digits(0)
    # Parallel work is done by processes, one to a core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and row sets make many objects and no cycles, which the collector would walk again and again.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    guard_output()
    try:
        try:
            # A command that has a module of its own name starts sooner without the other modules.
            named = [topic for topic in sys.argv[1:2] if topic in _OWN_MODULES]
            application(named or _TOPICS)(prog_name="commutant")
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except OutputError as error:
        if not error.reader_left:
            say(f"error: {error}")
        sys.exit(_CLOSED_PIPE if error.reader_left else 1)
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        say(f"error: cannot write {printable(str(error.filename or 'a temporary file'))}: {error.strerror}")
        sys.exit(1)
    except CommutantError as error:
        say(f"error: {printable(str(error))}")
        sys.exit(2 if isinstance(error, InputError) else 1)
    except MemoryError:
        say("error: there is not enough memory for this; try a smaller size, or a machine with more memory")
        sys.exit(1)
