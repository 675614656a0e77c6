"""hydrate: the window. Every worker process imports this module, so it must not import Qt."""

import argparse
import multiprocessing
from collections.abc import Sequence
from pathlib import Path

from engine.version import VERSION


def main(arguments: Sequence[str] | None = None) -> int:
    multiprocessing.freeze_support()
    parser = argparse.ArgumentParser(prog="hydrate", description="Hydrate Workbench")
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="a session, or data to import")
    parser.add_argument("--example", action="store_true", help="open the synthetic example")
    parser.add_argument("--version", action="version", version=VERSION)
    options = parser.parse_args(arguments)

    from hydrate_gui.application import run

    return run(options.files, options.example)
