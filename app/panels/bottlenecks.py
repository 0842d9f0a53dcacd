"""Where one more person would help most. The prices are found on another thread."""

import threading
from functools import partial

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from app.compiler import Compiler, when_ready
from app.document import Document
from app.jobs import Job
from app.look.messages import show_error
from app.look.table import TextTable
from app.look.text import label
from solvers.core.bottlenecks import Openings, bottlenecks
from solvers.core.clock import period_text
from solvers.core.words import figure

_ABOUT = (
    "What one more person would gain by working that time in that skill. These are estimates from "
    "the prices behind the bound. They depend on the data, not on the plan, and do not add up."
)


class BottlenecksPanel(QWidget):
    chosen = Signal(int, int)  # A time to show on the board.

    def __init__(self, document: Document, compiler: Compiler) -> None:
        super().__init__()
        self._document, self._compiler = document, compiler
        self._asked: object = None
        self._job: Job | None = None
        self._stop, self.found = threading.Event(), Openings((), 0)
        self.about, self.table = label(tone="faint", wrap=True), TextTable("Bottlenecks")
        layout = QVBoxLayout(self)
        layout.addWidget(label("Where one more person would help most", "heading"))
        layout.addWidget(self.about)
        layout.addWidget(self.table, stretch=1)
        document.view_changed.connect(self._refresh)
        self.table.activated.connect(self._choose)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def finish(self) -> None:
        if job := self._job:
            self._job = None
            self._stop.set()
            job.wait()

    def _refresh(self) -> None:
        data = self._document.view.assessment.data
        if not self.isVisible() or self._asked == (data.digest, data.settings):
            return
        self.finish()
        self._asked, self._stop = (data.digest, data.settings), threading.Event()
        ready = self._compiler.prepare(data.method("auto"))
        self._job = Job(
            partial(when_ready, [ready], self._stop, partial(bottlenecks, data, self._stop))
        )
        self._job.ended.connect(partial(self._end, self._job))
        self._show(Openings((), 0), "Working out the prices…")
        self._job.start()

    def _end(self, job: Job) -> None:
        if job is self._job:
            self._job = None
            if error := job.outcome.exception():
                show_error(self, "The bottlenecks could not be found", error)
            else:
                found = job.outcome.result()
                self._show(
                    found, _ABOUT if found.found else "Nowhere: one more person would gain nothing."
                )

    def _show(self, found: Openings, about: str) -> None:
        self.found = found
        self.about.setText(about)
        rows = [
            (o.skill, period_text(o.start, o.end), figure(o.gain, decimals=1)) for o in found.found
        ]
        self.table.fill(("Skill", "When", found.unit), rows, figures=(2,))

    def _choose(self, index: QModelIndex) -> None:
        self.chosen.emit(*self.found.found[index.row()][:2])
