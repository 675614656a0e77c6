"""Installs the project as a user would, outside the checkout, and runs its self-test.

python installer/clean_environment.py wheel|git
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_QUIET = ("-q", "--disable-pip-version-check")


def installed(folder: Path, requirement: str) -> Path:
    """The programs' folder of a new environment that holds this alone."""
    subprocess.run([sys.executable, "-m", "venv", "--clear", folder], check=True)
    programs = folder / ("Scripts" if os.name == "nt" else "bin")
    shutil.rmtree(ROOT / "build/lib", ignore_errors=True)  # or setuptools would pack files that have since gone
    subprocess.run([programs / "python", "-m", "pip", "install", *_QUIET, "--no-compile", requirement], check=True)
    return programs


def self_test(programs: Path) -> None:
    """In a real window where there is a screen."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & environment.keys():
        environment["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as elsewhere:
        for program, argument in (("hydrate-batch", "--version"), ("hydrate", "--self-test")):
            subprocess.run([programs / program, argument], cwd=elsewhere, env=environment, check=True)


def _wheel(folder: Path) -> Path:
    shutil.rmtree(ROOT / "build/lib", ignore_errors=True)
    subprocess.run([sys.executable, "-m", "pip", "wheel", *_QUIET, "--no-deps", "-w", folder, ROOT], check=True)
    return next(folder.glob("*.whl"))


if __name__ == "__main__":
    if sys.argv[1:] not in (["wheel"], ["git"]):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        source = str(_wheel(Path(scratch))) if sys.argv[1] == "wheel" else f"git+{ROOT.as_uri()}"
        self_test(installed(Path(scratch) / "environment", source))
