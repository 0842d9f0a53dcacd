"""Starting several solves, watching their terms, and stopping any one."""

from collections.abc import Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QScrollArea, QVBoxLayout, QWidget

from app.charts.parallel import ParallelChart, Strand, axes_for
from app.charts.traces import TracesChart
from app.look import theme
from app.look.table import TextTable
from app.look.text import label
from app.panels.solve_form import SolveForm
from app.solves import RunEntry, Solves
from solvers.core.dataset import Dataset
from solvers.core.method import Tuning
from solvers.core.words import figure

_HEADERS = ("Run", "State", "Method", "Seed", "Time", "Score", "Bound", "Weights")


class RunsPanel(QWidget):
    start_wanted = Signal()
    show_wanted = Signal(object)  # A RunEntry.

    def __init__(self, data: Dataset, tunings: Mapping[str, Tuning], solves: Solves) -> None:
        super().__init__()
        self._data, self._solves = data, solves
        self.form = SolveForm(data, tunings)
        self.start, self.stop, self.watch = (
            QPushButton(t) for t in ("St&art", "St&op this run", "Show on the &board")
        )
        self.start.setObjectName("primary")
        self.chart = ParallelChart(
            "Press Start. Each run appears here as a line, higher being better."
        )
        self.table, self.details = TextTable("Runs"), TracesChart()
        self._lay_out()
        self.form.validity_changed.connect(self.start.setEnabled)
        self.start.clicked.connect(self.start_wanted)
        self.stop.clicked.connect(self._stop_chosen)
        self.watch.clicked.connect(self._show_chosen)
        self.table.activated.connect(self._show_chosen)
        self.table.selectionModel().selectionChanged.connect(self._show_choice)
        self.refresh()

    def show_data(self, data: Dataset) -> None:
        """The weights in the form follow the data's, when those change."""
        if data.written_settings != self._data.written_settings:
            self.form.show_weights(data)
        self._data = data

    def refresh(self) -> None:
        entries = self._solves.entries
        grown = len(entries) > len(self.table.rows)
        swatches = [theme.line_colour(place) for place in range(len(entries))]
        self.table.fill(_HEADERS, [self._row(entry) for entry in entries], (3, 4, 5, 6), swatches)
        if grown:
            self.table.selectRow(len(entries) - 1)
        self._show_choice()

    def _lay_out(self) -> None:
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setWidget(self.form)
        scroll.setFixedWidth(270)
        left, buttons, right = QVBoxLayout(), QHBoxLayout(), QVBoxLayout()
        left.addWidget(scroll)
        left.addWidget(self.start)
        buttons.addWidget(label("Runs", "heading"), stretch=1)
        buttons.addWidget(self.watch)
        buttons.addWidget(self.stop)
        right.addWidget(self.chart, stretch=3)
        right.addLayout(buttons)
        right.addWidget(self.table, stretch=2)
        right.addWidget(self.details, stretch=2)
        layout = QHBoxLayout(self)
        layout.setSpacing(14)
        layout.addLayout(left)
        layout.addLayout(right, stretch=1)

    def _row(self, entry: RunEntry) -> list[str]:
        usual = self._data.written_settings
        changed = [
            f"{term.title} {entry.settings[term.weight]}"
            for term in self._data.kind.terms
            if term.weight and entry.settings[term.weight] != usual[term.weight]
        ]
        return [
            entry.name,
            entry.state,
            entry.method,
            str(entry.seed),
            f"{entry.seconds:.0f} s",
            figure(entry.score.objective) if entry.score else "",
            "" if entry.bound is None else figure(entry.bound),
            ", ".join(changed) or "as imported",
        ]

    def _chosen(self) -> list[RunEntry]:
        return [self._solves.entries[row] for row in self.table.chosen]

    def _show_choice(self) -> None:
        chosen, entries = self._chosen(), self._solves.entries
        self.stop.setEnabled(any(entry.job for entry in chosen))
        self.watch.setEnabled(len(chosen) == 1 and bool(chosen[0].job or chosen[0].plan))
        self.details.show_traces(chosen[0].traces if len(chosen) == 1 else ())
        # Runs may have different weights, so their scores get no axis.
        strands = [
            Strand(e.name, e.score, place, e in chosen)
            for place, e in enumerate(entries)
            if e.score
        ]
        self.chart.show_strands(axes_for(self._data.kind.terms, total=None), strands)

    def _stop_chosen(self) -> None:
        for entry in self._chosen():
            if entry.job:
                entry.job.stop()

    def _show_chosen(self) -> None:
        if self.watch.isEnabled():
            self.show_wanted.emit(self._chosen()[0])
