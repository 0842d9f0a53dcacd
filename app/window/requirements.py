"""Finding out why a window cannot open before Qt aborts over it. This loads no Qt itself."""

import ctypes
import os
import re
import sys
from importlib.util import find_spec
from pathlib import Path

from app import windows_runtime
from solvers.core.errors import Fault, InputError

DEBIAN_PACKAGES = (
    "libegl1 libgl1 libglib2.0-0 libfontconfig1 libdbus-1-3 libxkbcommon-x11-0 libxcb-cursor0 "
    "libxcb-icccm4 libxcb-keysyms1 libxcb-shape0"
)
WITHOUT_A_WINDOW = "or use the commands that need no window (see `shiftwright --help`)."
NO_DISPLAY = f"There is no display to open the window on. Run this on a desktop, {WITHOUT_A_WINDOW}"


def missing_library(error: Exception) -> InputError:
    if windows_runtime.IS_WINDOWS:  # One that is too old fails too, so it is named either way.
        return InputError(Fault(f"The window cannot load Qt ({error}). {windows_runtime.ADVICE}"))
    if sys.platform == "darwin":
        advice = f"Update macOS or install Shiftwright again, {WITHOUT_A_WINDOW}"
        return InputError(Fault(f"The window cannot load Qt ({error}). {advice}"))
    found = re.search(r"lib[\w+.-]+\.so[\d.]*", str(error))
    return InputError(
        Fault(
            f"The window needs {f'the system library {found[0]}' if found else f'Qt ({error})'}. "
            f"On Debian or Ubuntu run `sudo apt-get install {DEBIAN_PACKAGES}`, {WITHOUT_A_WINDOW}"
        )
    )


def check_display() -> None:
    if sys.platform != "linux":
        return
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    if platform not in ("", "xcb") or (not platform and os.environ.get("WAYLAND_DISPLAY")):
        return
    if not os.environ.get("DISPLAY"):
        raise InputError(Fault(NO_DISPLAY))
    package = find_spec("PySide6")
    if package and package.origin:
        plugin = Path(package.origin).parent / "Qt/plugins/platforms/libqxcb.so"
        try:
            if plugin.exists():
                ctypes.CDLL(str(plugin))
        except OSError as error:
            raise missing_library(error) from error
