"""Builds dist/hydrate-workbench, which runs with no Python, and tests it. Needs only the standard library."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from clean_environment import ROOT, installed, self_test

BUILD, BUNDLE = ROOT / "build/bundle", ROOT / "dist/hydrate-workbench"


def main() -> None:
    # A plain install, and not the checkout's own, so that no development package finds its way in.
    programs = installed(BUILD / "environment", f"{ROOT}[bundle]")
    python, here = programs / "python", ROOT / "installer"
    subprocess.run([python, here / "icons.py", BUILD], check=True)
    icon = BUILD / {"win32": "icon.ico", "darwin": "icon.icns"}.get(sys.platform, "icon.png")
    places: list[str | Path] = ["--workpath", BUILD / "work", "--distpath", BUNDLE.parent]
    subprocess.run(
        [programs / "pyinstaller", "--noconfirm", "--clean", *places, here / "hydrate.spec", "--", icon],
        cwd=BUILD,
        check=True,
    )
    subprocess.run([python, here / "notices.py", BUNDLE / "licences"], check=True)
    shutil.copy(ROOT / "LICENSE", BUNDLE)
    shutil.copy(ROOT / "docs/licences.md", BUNDLE / "NOTICE.md")
    if sys.platform == "linux":
        shutil.copytree(here / "linux", BUNDLE, dirs_exist_ok=True)
        shutil.copy(ROOT / "resources/icon.svg", BUNDLE / "hydrate-workbench.svg")
    elif os.name == "nt":
        shutil.copy(here / "windows/install.cmd", BUNDLE)
    # On a copy, because kernels compiled for this processor must not be shipped.
    trial = shutil.copytree(BUNDLE, BUILD / "trial", symlinks=True, dirs_exist_ok=False)
    try:
        self_test(Path(trial))
    finally:
        shutil.rmtree(trial)
    print(f"Built and tested {BUNDLE}")


if __name__ == "__main__":
    main()
