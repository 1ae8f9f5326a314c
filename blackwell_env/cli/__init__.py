"""The ``blackwell`` command. Each command has a module, which imports what is heavy only when it runs."""

from __future__ import annotations

import errno
import importlib
import os
import sys

import typer
from threadpoolctl import threadpool_limits

from blackwell_env.cli._output import MISTAKE, say, write_in_any_encoding
from blackwell_env.errors import BlackwellError

__all__ = ["main"]

_COMMANDS = (
    "live",
    "play",
    "backtest",
    "rota",
    "suggest",
    "check",
    "frontier",
    "inspect",
    "stress",
    "train",
    "tournament",
    "sweep",
    "replay",
    "list",
)

app = typer.Typer(
    help="Play Blackwell approachability with approximation algorithms.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _name in _COMMANDS:
    _command = importlib.import_module(f"{__name__}._{_name}").command
    if isinstance(_command, typer.Typer):
        app.add_typer(_command, name=_name)
    else:
        app.command(_name)(_command)


def main(arguments: list[str] | None = None) -> None:
    """Run the command line. A user's mistake exits with status 2 and a message."""
    # So that module:Name finds a file in the current folder. It comes last, and hides no installed package.
    sys.path.append(os.getcwd())
    # The products here are small, and a BLAS that splits them among threads is far slower on a busy machine.
    if "OPENBLAS_NUM_THREADS" not in os.environ:
        os.environ["OPENBLAS_NUM_THREADS"] = "1"
        threadpool_limits(1, "blas")
    write_in_any_encoding()
    try:
        app(arguments, prog_name="blackwell")
    except BlackwellError as error:
        say(f"Error: {error}")
        sys.exit(MISTAKE)
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        say(f"Error: Cannot print the results: {error.strerror}. Send them to another place.")
        sys.stdout = None  # or Python would try again as it exits
        sys.exit(MISTAKE)
