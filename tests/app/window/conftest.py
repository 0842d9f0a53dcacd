import pytest
from PySide6.QtCore import QSettings

from app import api
from app.window.main_window import MainWindow
from storage.plans import Plan
from storage.project import Project
from tests.app.window.driver import Driver
from tests.support import RAMP_ROSTER, roster


@pytest.fixture
def user(qtbot, tmp_path, monkeypatch):
    """Someone in front of the welcome page, with settings and a projects folder of their own."""
    monkeypatch.setenv("SHIFTWRIGHT_PROJECTS", str(tmp_path / "projects"))
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path))
    window = MainWindow()
    qtbot.addWidget(window)
    window.showNormal()
    window.resize(1366, 740)
    with qtbot.waitActive(window):
        window.activateWindow()
    yield Driver(window, qtbot.waitUntil)
    window.close()


@pytest.fixture
def planner(user, ramp, tmp_path):
    """The same, with the ramp's best roster open."""
    data = api.load(ramp)
    project = Project.create(tmp_path / "ramp.shiftwright", data)
    project.add_plan(Plan("Monday", "Imported", {}), roster(data, RAMP_ROSTER))
    user.open(project.path)
    return user
