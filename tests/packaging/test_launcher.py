import runpy
import sys

import pytest

from tests.support import ROOT

LAUNCHER = runpy.run_path(str(ROOT / "packaging/launch.py"))
NONE_FOUND = "ERROR: No matching distribution found for ortools>=9.15"
RETRY = "WARNING: Retrying (Retry(total={}, connect=None)) after connection broken by '{}'\n"


@pytest.mark.parametrize(
    ("said", "advice"),
    [
        (RETRY.format(0, "NewConnectionError") + NONE_FOUND, "Check the network"),
        (RETRY.format(0, "SSLError") + NONE_FOUND, "certificate"),
        (RETRY.format(4, "NewConnectionError") + NONE_FOUND, "not made for Python 3."),
        (NONE_FOUND, "not made for Python 3."),
        ("ERROR: ResolutionImpossible: for help visit", "not made for"),
        ("ERROR: Failed building wheel for llvmlite", "not made for"),
        ("ERROR: No matching distribution found for hatchling>=1.27", "Check the network"),
        ("due to an OSError: [Errno 28] No space left on device", "disk is full"),
        ("due to an OSError: [WinError 5] Zugriff verweigert", "read-only or in use"),
        ("Something new", "the reason above"),
    ],
)
def test_a_failure_of_pip_gets_the_advice_that_fits(capsys, said, advice):
    with pytest.raises(SystemExit, match="2"):
        LAUNCHER["install_with_pip"]([sys.executable, "-c", f"raise SystemExit({said!r})"])
    *shown, last = capsys.readouterr().err.splitlines()
    assert (shown, advice in last) == (said.splitlines(), True)
    assert ("network" in last) == (advice in ("Check the network", "certificate"))
