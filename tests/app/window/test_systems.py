"""The window with damaged preferences, a Mac's keys, and a Windows without its C++ runtime."""

import ctypes
import json

import pytest
from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtGui import QAction, QShortcut

from app import windows_runtime
from app.look import shortcuts
from app.look.messages import show_error
from app.window import preferences
from app.window.requirements import missing_library
from tests.app.cli.test_commands import run

KEYS = "geometry", "sides", "theme", "recent", "folder", "reading"
Modifier = Qt.KeyboardModifier
TAKEN_BY_MACOS = {"Ctrl+H", "Ctrl+M", "Ctrl+Tab", "Ctrl+Shift+Backtab", "Ctrl+F5", "Ctrl+Space"}


def every_key(text):
    return "\n".join(["[General]", *(f"{key}={text}" for key in KEYS)]).encode()


@pytest.fixture(
    params=[
        bytes(300),
        b"[Gene\ngeometry=@ByteArray(\\x1\\xd9\n\xff\xfe",
        every_key("a, b"),
        every_key("@ByteArray(\\0\\0\\0\\xff\\0\\0\\0\\x1\\0\\0)"),
        every_key("x" * 5000),
        every_key(json.dumps('{"tables": 5, "columns": {"tasks": [1]}}')),
    ],
    ids=["zeroed", "cut", "lists", "bytes", "long", "other shapes"],
)
def _damaged(tmp_path, request):
    (tmp_path / "Shiftwright").mkdir()
    (tmp_path / "Shiftwright/window.ini").write_bytes(request.param)


def test_damaged_preferences_are_forgotten_and_written_anew(_damaged, user, ramp, tmp_path):  # noqa: PT019
    user.open(ramp)
    assert not user.messages
    path = user.document.project.path
    user.window.close()
    assert preferences.recent_projects() == [path]
    stored = QSettings(str(tmp_path / "Shiftwright/window.ini"), QSettings.Format.IniFormat)
    assert isinstance(stored.value("sides"), QByteArray)
    assert path.name in (tmp_path / "Shiftwright/window.ini").read_text("utf-8", "replace")


@pytest.fixture(params=[Modifier.ControlModifier, Modifier.MetaModifier], ids=["PC", "Mac"])
def control(request, monkeypatch):
    """What Qt calls the key that is labelled Control."""
    monkeypatch.setattr(shortcuts, "IS_A_MAC", request.param == Modifier.MetaModifier)
    return request.param


def test_control_and_tab_turn_the_tabs_and_macos_takes_no_shortcut(control, planner):
    tabs, window = planner.workspace.tabs, planner.window
    for expected in (1, 2, 3, 4, 0):
        planner.key(Qt.Key.Key_Tab, control)
        assert tabs.currentIndex() == expected
    planner.key(Qt.Key.Key_Backtab, control | Modifier.ShiftModifier)
    assert tabs.currentIndex() == 4
    used = {own.key().toString() for own in window.findChildren(QShortcut)}
    used |= {key.toString() for own in window.findChildren(QAction) for key in own.shortcuts()}
    assert len(used & TAKEN_BY_MACOS) == (0 if shortcuts.IS_A_MAC else 5)
    names = [*map(shortcuts.key_names, ("Ctrl + Tab", "Ctrl + K"))]
    on_a_mac = ["Control + Tab", "Command + K"]
    assert names == (on_a_mac if shortcuts.IS_A_MAC else ["Ctrl + Tab", "Ctrl + K"])


@pytest.mark.parametrize("is_missing", [True, False])
def test_a_missing_runtime_of_windows_is_named(user, ramp, monkeypatch, is_missing):
    error = ImportError("DLL load failed while importing _typeconv")

    def load(name):
        if is_missing:
            raise FileNotFoundError(name)

    def fail(*_):
        raise error

    monkeypatch.setattr(windows_runtime, "IS_WINDOWS", True)
    monkeypatch.setattr(ctypes, "CDLL", load)
    monkeypatch.setattr("solvers.core.method.Method.compiled", fail)
    done = run("solve", ramp)
    assert ("Visual C++" in done.stderr, done.exit_code) == (is_missing, 2 if is_missing else 70)
    show_error(user.window, "The solve failed", error)
    assert ("Visual C++" in user.messages[0].text) == is_missing
    assert "Visual C++" in str(missing_library(error))
    assert "apt-get" not in str(missing_library(error))
