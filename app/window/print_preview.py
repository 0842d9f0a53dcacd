"""The pages as they will be printed. Qt's own preview cannot be worked by keyboard."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShortcut
from PySide6.QtPrintSupport import QPageSetupDialog, QPrintDialog, QPrinter, QPrintPreviewWidget
from PySide6.QtWidgets import QDialogButtonBox, QWidget

from app.look.messages import Question
from app.look.text import label
from solvers.core.words import counted

_OTHER = QDialogButtonBox.ButtonRole.ActionRole


class PrintPreview(Question):
    """If it is accepted, `printer` is set up for `paint`."""

    def __init__(
        self, parent: QWidget, printer: QPrinter, paint: Callable[[QPrinter], object]
    ) -> None:
        super().__init__(parent, "Print the plan", "&Print…")
        self.printer, self._count = printer, label(tone="faint")
        self.pages = QPrintPreviewWidget(printer)
        self.pages.setAccessibleName("Pages")
        self.pages.paintRequested.connect(paint)
        self.pages.previewChanged.connect(self._show_count)
        self.pages.fitInView()
        self.body.addWidget(self.pages, stretch=1)
        self.body.addWidget(self._count)
        for text, act in (
            ("Zoom &in", lambda: self.pages.zoomIn(1.4)),
            ("&Whole page", self.pages.fitInView),
            ("Page &setup…", self._set_up_page),
        ):
            button = self.buttons.addButton(text, _OTHER)
            button.setAutoDefault(False)
            button.clicked.connect(act)
        for key, step in ((Qt.Key.Key_PageUp, -1), (Qt.Key.Key_PageDown, 1)):
            QShortcut(key, self).activated.connect(partial(self._turn, step))
        self.ok.setDefault(True)
        self.resize(parent.window().size() * 0.9)

    def accept(self) -> None:
        if QPrintDialog(self.printer, self).exec():
            super().accept()

    def _turn(self, step: int) -> None:
        self.pages.setCurrentPage(self.pages.currentPage() + step)

    def _set_up_page(self) -> None:
        if QPageSetupDialog(self.printer, self).exec():
            self.pages.updatePreview()

    def _show_count(self) -> None:
        count = self.pages.pageCount()
        more = " Scroll, or press Page Down, for the rest." if count > 1 else ""
        self._count.setText(f"{counted(count, 'page')}.{more}")
