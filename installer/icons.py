"""Draws the icon as PNG, ICO and ICNS into a folder. Run in the bundle's environment."""

import sys
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader

if __name__ == "__main__":
    folder, reader = Path(sys.argv[1]), QImageReader(str(Path(__file__).resolve().parents[1] / "resources/icon.svg"))
    reader.setScaledSize(QSize(1024, 1024))
    if not reader.read().save(str(folder / "icon.png")):
        sys.exit(f"The icon could not be drawn: {reader.errorString()}")
    for suffix in ("ico", "icns"):
        Image.open(folder / "icon.png").save(folder / f"icon.{suffix}")
