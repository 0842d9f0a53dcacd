"""The pages as they will be printed. Qt's own preview cannot be worked by keyboard."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShortcut
from PySide6.QtPrintSupport import (
    QPageSetupDialog,
    QPrintDialog,
    QPrinter,
    QPrinterInfo,
    QPrintPreviewWidget,
)
from PySide6.QtWidgets import QCheckBox, QDialogButtonBox, QHBoxLayout, QPushButton, QWidget

from app.look.messages import Question
from app.look.text import label
from solvers.core.words import counted

_OTHER = QDialogButtonBox.ButtonRole.ActionRole


class PrintPreview(Question):
    """If it is accepted, `printer` is set up for `paint`, which is told whether to give reasons.

    `save` writes a PDF instead, and says whether it did.
    """

    def __init__(
        self,
        parent: QWidget,
        printer: QPrinter,
        paint: Callable[[QPrinter, bool], object],
        save: Callable[[bool], bool],
        has_reasons: bool,
    ) -> None:
        self._usual_printer = QPrinterInfo.defaultPrinterName()
        super().__init__(parent, "Print the plan", "&Print" if self._usual_printer else "&Print…")
        self.printer, self._save, self._count = printer, save, label(tone="faint")
        self.reasons = QCheckBox("Show &why people are away")
        self.reasons.setToolTip("Otherwise sickness and all other leave read alike, as “Leave”")
        self.pages = QPrintPreviewWidget(printer)
        self.pages.setAccessibleName("Pages")
        self.pages.paintRequested.connect(lambda device: paint(device, self.reasons.isChecked()))
        self.pages.previewChanged.connect(self._show_count)
        self.pages.fitInView()
        self.reasons.toggled.connect(self.pages.updatePreview)
        below = QHBoxLayout()
        below.addWidget(self._count, stretch=1)
        below.addWidget(self.reasons)
        self.body.addWidget(self.pages, stretch=1)
        self.body.addLayout(below)
        self.reasons.setVisible(has_reasons)
        self._add_button("Zoom &in", lambda: self.pages.zoomIn(1.4))
        self._add_button("W&hole page", self.pages.fitInView)
        self._add_button("Page &setup…", self._set_up_page)
        if self._usual_printer:
            self._add_button("Printer and &copies…", self._choose_printer)
        self.save_button = self._add_button("Save as P&DF…", self._save_as_pdf)
        for key, step in ((Qt.Key.Key_PageUp, -1), (Qt.Key.Key_PageDown, 1)):
            QShortcut(key, self).activated.connect(partial(self._turn, step))
        self.ok.setDefault(True)
        self.resize(parent.window().size() * 0.9)

    def accept(self) -> None:
        if self._usual_printer:
            super().accept()
        else:
            self._choose_printer()

    def _add_button(self, text: str, act: Callable[[], object]) -> QPushButton:
        button = self.buttons.addButton(text, _OTHER)
        button.setAutoDefault(False)
        button.clicked.connect(act)
        return button

    def _choose_printer(self) -> None:
        if QPrintDialog(self.printer, self).exec():
            super().accept()

    def _save_as_pdf(self) -> None:
        if self._save(self.reasons.isChecked()):
            self.reject()  # There is nothing left to print.

    def _turn(self, step: int) -> None:
        self.pages.setCurrentPage(self.pages.currentPage() + step)

    def _set_up_page(self) -> None:
        if QPageSetupDialog(self.printer, self).exec():
            self.pages.updatePreview()

    def _show_count(self) -> None:
        count, name = self.pages.pageCount(), self.printer.printerName()
        where = f", for {name}" if self._usual_printer and name else ""
        more = " Scroll, or press Page Down, for the rest." if count > 1 else ""
        self._count.setText(f"{counted(count, 'page')}{where}.{more}")
