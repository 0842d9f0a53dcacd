"""The Qt application and its event loop."""

import gc
import os
import signal
import sys
from pathlib import Path

from PySide6.QtCore import (
    QEvent,
    QMessageLogContext,
    QObject,
    QTimer,
    QtMsgType,
    qInstallMessageHandler,
)
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from app.look.messages import show_error
from app.window.main_window import MainWindow
from app.window.requirements import NO_DISPLAY

_GIL_SLICE_SECONDS = 0.0005  # How long a busy worker thread can keep the window waiting.
COLLECTION_THRESHOLDS = 50_000, 10, 100  # A full collection pauses everything for 100 ms.
_SIGNAL_CHECK_MILLISECONDS = 200


class FileOpener(QObject):
    """macOS hands over a double-clicked project as an event, and not as an argument."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._files = window.files

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._files.open(Path(event.file()))
        return isinstance(event, QFileOpenEvent)


def create_application() -> QApplication:
    qInstallMessageHandler(_exit_if_fatal)
    application = QApplication(["shiftwright"])
    qInstallMessageHandler(None)
    application.setApplicationName("Shiftwright")
    application.setDesktopFileName("shiftwright")
    application.setStyle("Fusion")
    sys.setswitchinterval(_GIL_SLICE_SECONDS)
    gc.set_threshold(*COLLECTION_THRESHOLDS)
    return application


def run(project: Path | None) -> None:
    application = create_application()
    window = MainWindow()
    sys.excepthook = lambda _, error, __: show_error(window, "Something went wrong", error)
    # Closing, unlike dying, keeps a running solve's best. Python sees signals only as it runs.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: QTimer.singleShot(0, application.closeAllWindows))
    waker = QTimer(window, interval=_SIGNAL_CHECK_MILLISECONDS)
    waker.timeout.connect(lambda: None)
    waker.start()
    if sys.platform == "darwin":  # Elsewhere it would only slow every event.
        application.installEventFilter(FileOpener(window))
    window.show()
    if project:
        window.files.open(project)
    application.exec()


def _exit_if_fatal(level: QtMsgType, context: QMessageLogContext, message: str) -> None:
    """Qt aborts the process when it cannot reach the display; leave with a sentence instead."""
    if level == QtMsgType.QtFatalMsg:
        print(f"Error: {NO_DISPLAY}", file=sys.stderr, flush=True)
        os._exit(2)
