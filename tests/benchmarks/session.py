"""The real window, with settings and projects of its own, for a benchmark to drive."""

import os
import time
from contextlib import contextmanager
from tempfile import TemporaryDirectory

from PySide6.QtCore import QEventLoop, QSettings, QTimer

from app.window.application import create_application
from app.window.main_window import MainWindow
from tests.app.window.driver import Driver


def wait_until(condition, timeout):
    loop, timer, deadline = QEventLoop(), QTimer(interval=2), time.monotonic() + timeout / 1000
    timer.timeout.connect(lambda: (condition() or time.monotonic() > deadline) and loop.quit())
    timer.start()
    loop.exec()
    if not condition():
        raise TimeoutError


@contextmanager
def session(size=None):
    with TemporaryDirectory() as folder:
        os.environ["SHIFTWRIGHT_PROJECTS"] = folder
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        application, window = create_application(), MainWindow()
        if size:
            window.showNormal()
            window.resize(*size)
        window.show()
        user = Driver(window, wait_until)
        user.wait(lambda: window.windowHandle().isExposed())
        try:
            yield user
        finally:
            window.close()
            application.quit()
