"""Telling the user what went wrong, in sentences."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QVBoxLayout, QWidget

from app.look.text import for_people, label
from solvers.core.errors import InputError

_MOST_LINES_IN_A_LABEL = 4


class Message(QDialog):
    """Opens without blocking, so that it can be raised from anywhere."""

    def __init__(self, parent: QWidget, title: str, text: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Shiftwright")
        self.setMinimumWidth(520)
        self.title, self.text = title, text
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        lines = [for_people(line) for line in text.splitlines()]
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
        Message(parent, title, str(error))
        return
    logging.getLogger(__name__).error(title, exc_info=error)
    cause = f"{type(error).__name__}: {error}"
    Message(parent, title, f"This is a fault in Shiftwright; what was saved is safe.\n{cause}")


@contextmanager
def reported(parent: QWidget, title: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        show_error(parent, title, error)
