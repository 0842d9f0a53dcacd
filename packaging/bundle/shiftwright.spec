"""What PyInstaller puts in the bundle. `build.py` runs this, after drawing the icon."""

import sys
from importlib.metadata import version
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_dynamic_libs, copy_metadata

HERE = Path(SPECPATH)
ROOT = HERE.parents[1]
(ICON,) = sys.argv[1:]

# Methods are imported by name, where PyInstaller cannot see it.
modules = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in (ROOT / "solvers").rglob("*.py")
]
resources = [
    (str(path), str(path.parent.relative_to(ROOT)))
    for path in (ROOT / "resources").rglob("*")
    if path.is_file() and path.suffix not in (".py", ".pyc")
]
found = Analysis(
    [str(HERE / "entry.py")],
    pathex=[str(ROOT)],
    hiddenimports=modules,
    binaries=collect_dynamic_libs("ortools"),
    datas=[
        *resources,
        *collect_data_files("tzdata"),
        *copy_metadata("shiftwright"),
        *copy_metadata("numba"),
    ],
    excludes=[
        *("dask", "distributed", "hypothesis", "jinja2", "mypy", "psutil", "pytest"),
        *("scipy", "setuptools", "tkinter", "yaml", "PySide6.QtNetwork"),
    ],
    # The kernels' cache is named for their source.
    module_collection_mode={"solvers": "pyz+py"},
)
archive = PYZ(found.pure)


def program(name, console):
    icon = None if sys.platform == "linux" else ICON
    return EXE(archive, found.scripts, exclude_binaries=True, name=name, console=console, icon=icon)


programs = [program("shiftwright", console=True)]
if sys.platform != "linux":  # There, a program has either a terminal or none.
    programs.insert(0, program("shiftwright-window", console=False))
folder = COLLECT(*programs, found.binaries, found.datas, name="shiftwright")

if sys.platform == "darwin":
    project = {
        "CFBundleTypeName": "Shiftwright project",
        "CFBundleTypeExtensions": ["shiftwright"],
        "CFBundleTypeRole": "Editor",
        "LSHandlerRank": "Owner",
    }
    BUNDLE(
        folder,
        name="Shiftwright.app",
        icon=ICON,
        version=version("shiftwright"),
        bundle_identifier="shiftwright",
        info_plist={
            "CFBundleDocumentTypes": [project],
            "CFBundleExecutable": "shiftwright-window",
            "LSBackgroundOnly": False,
        },
    )
