"""Where both programs of the bundle start. Each knows by its own name which it is."""

import multiprocessing
import os
import sys
from pathlib import Path

if __name__ == "__main__":
    # A windowed program has no streams on Windows, and libraries write to them regardless.
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w"))  # noqa: SIM115 - open for the life of the program
    multiprocessing.freeze_support()  # a worker goes no further
    if Path(sys.executable).stem == "hydrate-batch":
        from engine.batch.main import main
    else:
        from hydrate_gui.main import main
    sys.exit(main())
