import os
import threading

import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

from solvers.core.processes import SPARES

os.environ["QT_QPA_PLATFORM"] = os.environ.get("SHIFTWRIGHT_TEST_PLATFORM", "offscreen")
if os.name == "nt":  # Off screen, Qt does not find the system's fonts there.
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.expandvars(r"%WINDIR%\Fonts"))

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")
# Hypothesis also draws constants from whatever modules are loaded, so examples would not repeat.
providers._get_local_constants = lambda: providers._local_constants


@pytest.fixture(autouse=True, scope="session")
def _solvers_processes_are_shared():
    with SPARES.kept():
        yield


@pytest.fixture(autouse=True)
def _no_thread_is_left_running():
    before = set(threading.enumerate())
    yield
    assert set(threading.enumerate()) <= before


@pytest.fixture
def ramp(tmp_path):
    from tests.support import RAMP, write_tables

    return write_tables(tmp_path / "ramp", RAMP)


@pytest.fixture
def locale():
    """Call it with a locale's name to make that the computer's."""
    from PySide6.QtCore import QLocale

    before = QLocale()
    yield lambda name: QLocale.setDefault(QLocale(name))
    QLocale.setDefault(before)
