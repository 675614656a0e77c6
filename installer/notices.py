"""Gathers the licence of everything in the bundle into a folder. Run in the bundle's environment."""

import os
import re
import shutil
import sys
import sysconfig
from importlib.metadata import distributions
from pathlib import Path

_BUILD_ONLY = {"altgraph", "pip", "pyinstaller-hooks-contrib"}
_LICENCE = re.compile(r"licen[cs]e|copying|notice|\.spdx|\.cdx", re.IGNORECASE)


def gather(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    # Qt's wheels do not hold the texts that the LGPL says must go with them.
    texts = Path(os.environ.get("GNU_LICENCES", "/usr/share/common-licenses"))
    for name in ("LGPL-3", "GPL-3"):
        if not (texts / name).is_file():
            sys.exit("Set GNU_LICENCES to a folder with the texts of the GNU licences, named LGPL-3 and GPL-3.")
        shutil.copy(texts / name, folder / f"{name}.txt")
    homes = Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix)
    shutil.copy(next(path for home in homes if (path := home / "LICENSE.txt").is_file()), folder / "Python.txt")
    index = []
    for package in sorted(distributions(), key=lambda package: package.name.lower()):
        if package.name.lower() in _BUILD_ONLY:
            continue
        own = folder / package.name
        own.mkdir(exist_ok=True)
        (own / "METADATA.txt").write_text(package.read_text("METADATA") or "", "utf-8")
        for file in package.files or ():
            if _LICENCE.search(str(file)) and file.suffix not in (".py", ".pyc", ".pyi"):
                shutil.copy(str(file.locate()), own / "-".join(file.parts[1:] or file.parts))
        index.append(f"{package.name} {package.version}\n")
    (folder / "VERSIONS.txt").write_text("".join(index), "utf-8")


if __name__ == "__main__":
    gather(Path(sys.argv[1]))
