# PyInstaller's recipe. bundle.py runs it, with the icon's path as its argument.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

HERE, ICON = Path(SPECPATH), sys.argv[1]
DATA = ("hydrate_manual", "hydrate_resources")

found = Analysis(
    [str(HERE / "frozen_entry.py")],
    # Workspaces and matplotlib's writers are imported by name.
    hiddenimports=[
        *collect_submodules("engine"),
        *collect_submodules("hydrate_gui"),
        *DATA,
        *(f"matplotlib.backends.backend_{kind}" for kind in ("agg", "pdf", "svg")),
    ],
    datas=[entry for package in DATA for entry in collect_data_files(package)],
    # readline is under the GPL, and nothing here prompts.
    excludes=["IPython", "readline", "tkinter", "pyqtgraph.opengl", "pyqtgraph.examples"],
    hooksconfig={"matplotlib": {"backends": ["Agg"]}},
    # Numba keys its cache by source file. It writes beside the source, or if it may not, in the user's cache folder.
    module_collection_mode={"engine": "py"},
)
if sys.platform == "linux":
    # Only Qt and Python go in: the desktop's own libraries must match its drivers, themes and fonts.
    unwanted = ("platformthemes", "egldeviceintegrations", "libqvnc", "libqeglfs", "libqlinuxfb", "/generic/")
    python = ("libpython*", "libffi*", "libssl*", "libcrypto*", "libbz2*", "liblzma*", "libsqlite*", "libexpat*")
    found.exclude_system_libraries([*python, "libxcb-[cikrsux]*", "libxkbcommon*"])
    found.binaries = [entry for entry in found.binaries if not any(name in entry[0] for name in unwanted)]
code = PYZ(found.pure)
programs = [
    EXE(code, found.scripts, exclude_binaries=True, name=name, console=console, icon=ICON)
    for name, console in (("hydrate", False), ("hydrate-batch", True))
]
folder = COLLECT(*programs, found.binaries, found.datas, name="hydrate-workbench")
if sys.platform == "darwin":
    session = {"CFBundleTypeName": "Hydrate Workbench session", "CFBundleTypeExtensions": ["hydrate"]}
    BUNDLE(
        folder,
        name="Hydrate Workbench.app",
        icon=ICON,
        info_plist={
            "CFBundleDocumentTypes": [session | {"CFBundleTypeRole": "Editor"}],
            "CFBundleExecutable": "hydrate",
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
        },
    )
