"""The solvers and Qt need Microsoft's C++ runtime, which a new Windows does not have."""

import ctypes
import sys

ADVICE = (
    "Shiftwright needs the Microsoft Visual C++ Redistributable. Install its latest version from "
    "https://aka.ms/vs/17/release/vc_redist.x64.exe, and start Shiftwright again."
)
_LIBRARIES = "msvcp140.dll", "vcruntime140_1.dll"
IS_WINDOWS = sys.platform == "win32"


def explains(error: BaseException) -> bool:
    """Windows does not say which library it missed, and a solver's process says still less."""
    if not IS_WINDOWS or not isinstance(error, ImportError | OSError | RuntimeError):
        return False
    try:
        for name in _LIBRARIES:
            ctypes.CDLL(name)
    except OSError:
        return True
    return False
