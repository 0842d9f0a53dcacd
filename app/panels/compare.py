"""All plans side by side at the same weights, and two of them as a list of differences."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QSplitter, QVBoxLayout, QWidget

from app.board.picture import Difference
from app.charts.parallel import ParallelChart, Strand, axes_for, measures
from app.comparison import Comparison
from app.differences import differences
from app.document import Document
from app.look import theme
from app.look.changes import not_valid
from app.look.shortcuts import key_names
from app.look.table import TextTable
from app.look.text import label
from solvers.core.score import Term
from solvers.core.words import counted, figure
from storage.plans import Plan

_BUTTONS = {
    "show": "Show on the &board",
    "save_as": "&Keep as a new plan…",
    "rename": "&Rename…",
    "duplicate": "&Duplicate",
    "delete": "De&lete",
}


class ComparePanel(QWidget):
    wanted = Signal(str, object)  # What to do, and to which plan.
    difference_chosen = Signal(object, object)  # A plan, and the keys to show on its board.

    def __init__(self, document: Document, comparison: Comparison) -> None:
        super().__init__()
        self._document, self._comparison = document, comparison
        self._plans: list[Plan] = []
        self._differences: Sequence[Difference] = ()
        self._compared: list[object] = []
        self.weights = QComboBox()
        self.weights.setAccessibleName("Whose weights to compare at")
        self.buttons = {name: QPushButton(text) for name, text in _BUTTONS.items()}
        self.buttons["save_as"].setToolTip("Keep the plan on the board under a new name.")
        self.table, self.differences = TextTable("Plans"), TextTable("Differences")
        self.chart = ParallelChart(
            "Plans appear here as lines, higher being better. Press Solve for one."
        )
        self._heading = label(tone="strong", wrap=True)
        self._lay_out()
        for name, button in self.buttons.items():
            button.clicked.connect(partial(self._ask, name))
        self.table.activated.connect(partial(self._ask, "show"))
        self.table.selectionModel().selectionChanged.connect(self._show_choice)
        self.differences.activated.connect(self._choose_difference)
        self.weights.activated.connect(self.refresh)
        for signal in (document.plans_changed, comparison.changed):
            signal.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        plans, shown = self._document.plans, self._document.view.plan
        if relisted := plans != self._plans:
            judge = self._plans[self.weights.currentIndex()] if self._plans else shown
            known = {plan.id for plan in self._plans}
            shown = next((plan for plan in plans if known and plan.id not in known), shown)
            self._plans = plans
            self.weights.clear()
            self.weights.addItems([*map(self._document.title_of, plans)])
            self.weights.setCurrentIndex(self._place_of(judge))
        if plans:
            self._comparison.score_like(plans[self.weights.currentIndex()])
        self._fill_table()
        if plans and relisted:
            self.table.selectRow(self._place_of(shown))
        self._show_choice()

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        for button in self.buttons.values():
            top.addWidget(button)
        top.addStretch()
        if any(term.weight for term in self._document.data.kind.terms):
            top.addWidget(label("All scored at the weights of", "faint"))
            top.addWidget(self.weights)
        self.weights.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        listing = QWidget()
        column = QVBoxLayout(listing)
        column.setContentsMargins(10, 8, 0, 0)
        column.addWidget(self._heading)
        column.addWidget(self.differences, stretch=1)
        lower, both = QSplitter(childrenCollapsible=False), QSplitter(Qt.Orientation.Vertical)
        lower.addWidget(self.chart)
        lower.addWidget(listing)
        lower.setSizes([3000, 2000])
        both.addWidget(self.table)
        both.addWidget(lower)
        both.setSizes([1000, 2200])
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(both, stretch=1)

    def _place_of(self, wanted: Plan | None) -> int:
        return next((n for n, plan in enumerate(self._plans) if wanted and plan.id == wanted.id), 0)

    def _axes(self) -> list[Term]:
        return axes_for(self._document.data.kind.terms, self._document.view.assessment.score)

    def _fill_table(self) -> None:
        axes, rows = self._axes(), []
        for plan in self._plans:
            found = self._comparison.assessments.get(plan.id)
            cells = [
                figure(measures(found.score)[axis.name], decimals=axis.decimals) if found else "…"
                for axis in axes
            ]
            broken = f"{not_valid(found.score)}. " if found and not found.score.feasible else ""
            rows.append([self._document.title_of(plan), *cells, broken + plan.origin])
        swatches = [theme.line_colour(place) for place in range(len(rows))]
        self.table.fill(
            ["Plan", *(axis.title for axis in axes), ""], rows, range(1, len(axes) + 1), swatches
        )

    def _show_choice(self) -> None:
        chosen = self.table.chosen
        scored = [self._comparison.assessments.get(plan.id) for plan in self._plans]
        strands = [
            Strand(self._document.title_of(self._plans[n]), found.score, n, n in chosen)
            for n, found in enumerate(scored)
            if found
        ]
        self.chart.show_strands(self._axes(), strands)
        for name, button in self.buttons.items():
            button.setEnabled(
                not self._document.view.is_blank if name == "save_as" else len(chosen) == 1
            )

        pair = [found for place in chosen if (found := scored[place])] if len(chosen) == 2 else []
        names = (
            [self._document.title_of(self._plans[place]) for place in chosen]
            if len(pair) == 2
            else ["One", "The other"]
        )
        if list(map(id, pair)) != list(map(id, self._compared)):
            self._compared = list(pair)
            self._differences = differences(pair[0].tables, pair[1]) if len(pair) == 2 else ()
        self.differences.fill(["What", "When", *names], [found[:4] for found in self._differences])
        count = counted(len(self._differences), "difference")
        self._heading.setText(
            count
            if len(pair) == 2
            else key_names("Ctrl-click a second plan to list the differences.")
        )

    def _ask(self, what: str, *_: object) -> None:
        chosen = self.table.chosen
        self.wanted.emit(what, self._plans[chosen[0]] if chosen else None)

    def _choose_difference(self, index: QModelIndex) -> None:
        self.difference_chosen.emit(
            self._plans[self.table.chosen[1]], self._differences[index.row()].keys
        )
