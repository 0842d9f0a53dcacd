"""Telling the user what went wrong, in sentences, and asking short questions."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import shiboken6
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QInputDialog,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from app import windows_runtime
from app.look.text import label
from solvers.core.errors import InputError
from solvers.core.labels import labelled
from solvers.core.words import for_people
from storage.project import ChangedElsewhereError

OUT_OF_DATE = QEvent.Type(QEvent.registerEventType())  # The window should read its project anew.
_MOST_LINES_IN_A_LABEL = 4


class Message(QDialog):
    """Opens without blocking, so that it can be raised from anywhere."""

    def __init__(self, parent: QWidget, title: str, text: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Shiftwright")
        self.setMinimumWidth(520)
        self.title, self.text = title, labelled(text)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        lines = [for_people(line) for line in self.text.splitlines()]
        body: QWidget
        if len(lines) > _MOST_LINES_IN_A_LABEL:
            body = QPlainTextEdit("\n\n".join(lines), readOnly=True)
            body.setAccessibleName(title)
            self.resize(680, 400)
        else:
            body = label("\n\n".join(lines), wrap=True)
            body.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok)
        buttons.accepted.connect(self.accept)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(20, 18, 20, 14)
        layout.setSpacing(12)
        for widget in (label(title, "heading", wrap=True), body, buttons):
            layout.addWidget(widget)
        self.open()


def show_error(parent: QWidget, title: str, error: BaseException) -> None:
    if isinstance(error, InputError):
        if isinstance(error, ChangedElsewhereError):
            QApplication.postEvent(parent.window(), QEvent(OUT_OF_DATE))
        Message(parent.window(), title, str(error))
        return
    logging.getLogger(__name__).error(title, exc_info=error)
    cause = "\n".join((f"{type(error).__name__}: {error}", *getattr(error, "__notes__", ())))
    said = "This is a fault in Shiftwright; what was saved is safe."
    said = windows_runtime.ADVICE if windows_runtime.explains(error) else said
    Message(parent, title, f"{said}\n{cause}")


@contextmanager
def reported(parent: QWidget, title: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        show_error(parent, title, error)


def ask_name(parent: QWidget, title: str, suggestion: str, among: Sequence[str] = ()) -> str:
    """Empty if the user cancels."""
    if among:
        name, agreed = QInputDialog.getItem(parent, title, "Name", among, editable=False)
    else:
        name, agreed = QInputDialog.getText(parent, title, "Name", text=suggestion)
    return name.strip() if agreed else ""


def confirmed(parent: QWidget, title: str, text: str, verb: str) -> bool:
    dialog = Question(parent, title, verb)
    dialog.body.addWidget(label(for_people(text), wrap=True))
    return dialog.ask()


class Question(QDialog):
    """A heading, a body to fill, and buttons to go ahead or cancel."""

    def __init__(self, parent: QWidget, title: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Shiftwright")
        self.setAccessibleName(title)
        self.setMinimumWidth(440)
        standard = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.ok, self.body = self.buttons.button(standard.Ok), QVBoxLayout()
        self.ok.setText(verb)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(20, 16, 20, 14)
        layout.setSpacing(10)
        layout.addWidget(label(title, "heading", wrap=True))
        layout.addLayout(self.body, stretch=1)
        layout.addWidget(self.buttons)

    def allow(self, is_allowed: bool) -> None:
        """Qt would move the focus from a disabled button to Cancel, and Enter would then cancel."""
        if not is_allowed and self.focusWidget() in (None, self.ok):
            self.setFocus()
        self.ok.setEnabled(is_allowed)
        self.ok.setDefault(True)

    def ask(self) -> bool:
        """Its fields can be read until the event loop goes on."""
        agreed = bool(self.exec())
        if shiboken6.isValid(self):  # Closing the window deletes it.
            self.deleteLater()
        return agreed
