"""An instance's size and hardness. The figures are found on another thread."""

import threading
from functools import partial

from PySide6.QtWidgets import QDialogButtonBox, QWidget

from app.compiler import Compiler, when_ready
from app.jobs import Job
from app.look.messages import Question, show_error
from app.look.table import TextTable
from app.look.text import label
from solvers.core.dataset import Dataset
from solvers.core.indicators import indicators, methods_for_indicators
from solvers.core.words import for_people


class IndicatorsDialog(Question):
    def __init__(self, parent: QWidget, data: Dataset, compiler: Compiler) -> None:
        super().__init__(parent, "Size and hardness", "Close")
        self.buttons.button(QDialogButtonBox.StandardButton.Cancel).hide()
        self.state, self.table = label("Working them out…", "faint"), TextTable("Indicators")
        self.body.addWidget(self.state)
        self.body.addWidget(self.table, stretch=1)
        self.resize(900, 540)
        self._stop = threading.Event()
        ready = [compiler.prepare(method) for method in methods_for_indicators(data)]
        self._job = Job(
            partial(when_ready, ready, self._stop, partial(indicators, data, self._stop))
        )
        self._job.ended.connect(self._show)
        self.finished.connect(self._finish)
        self._job.start()

    def _finish(self) -> None:
        self._stop.set()
        self._job.wait()

    def _show(self) -> None:
        if self._stop.is_set():
            return
        self.state.setText("These depend on the data, not on the plan.")
        if error := self._job.outcome.exception():
            show_error(self, "The figures could not be found", error)
            return
        rows = [
            (for_people(own.label), own.text, for_people(own.help))
            for own in self._job.outcome.result()
        ]
        self.table.fill(("What", "Value", "Meaning"), rows, figures=(1,))
