"""The `commutant` command.

Each module here holds the commands on one topic. They import the mathematics, the database and Celery inside the
command that needs them, so that `--help` loads none of it.
"""

import sys

# What a shell reports for a program that Ctrl-C has ended.
_INTERRUPTED = 130


def main() -> None:
    """Run the command. Nothing is loaded before this, so that Ctrl-C ends it cleanly from the start."""
    try:
        from commutant.cli.app import run

        run()
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
