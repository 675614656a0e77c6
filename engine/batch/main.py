"""hydrate-batch: the analyses without the window."""

import multiprocessing
import os
import sys
import warnings
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from engine.batch import archie, avo, export, impedance, inspect, line_avo, pick, report, velocity
from engine.batch.command import Parser, write_columns
from engine.errors import InputError, InputWarning, describe
from engine.version import VERSION

_BAD_INPUT = 2


def make_parser() -> Parser:
    parser = Parser(prog="hydrate-batch", description="Gas hydrate analyses without the window.")
    parser.add_argument("--version", action="version", version=VERSION)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (inspect, archie, velocity, pick, avo, line_avo, impedance, report, export):
        name = getattr(module, "NAME", module.__name__.rpartition(".")[2])
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__, allow_abbrev=False)
        if hasattr(module, "table"):
            command.add_argument("-o", "--output", required=True, type=Path, metavar="OUT.csv")
        module.add_arguments(command)
        command.set_defaults(run=partial(write_columns, module.table) if hasattr(module, "table") else module.run)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    multiprocessing.freeze_support()
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a console that lacks µ or φ must not end the run
            stream.reconfigure(errors="backslashreplace")
    try:
        options = make_parser().parse_args(arguments)
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: print(f"warning: {message}", file=sys.stderr)
            options.run(options)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        print(f"error: {describe(error)}", file=sys.stderr)
        return _BAD_INPUT if isinstance(error, InputError | OSError) else 1
    return 0
