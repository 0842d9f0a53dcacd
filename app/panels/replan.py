"""Replanning the plan on show, with its changes listed before anything is kept."""

import math
from datetime import date
from functools import partial

from PySide6.QtCore import QSignalBlocker, QTimer
from PySide6.QtWidgets import (
    QButtonGroup,
    QCheckBox,
    QDoubleSpinBox,
    QGridLayout,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QRadioButton,
    QWidget,
)

from app.compiler import Compiler
from app.data import entries
from app.data.editor import CellEditor
from app.differences import differences
from app.jobs import SolveJob
from app.look.messages import Question, show_error
from app.look.table import TextTable
from app.look.text import label, set_tone
from app.view import View
from solvers.core.budget import FEWEST_CHANGES, Budget
from solvers.core.cells import DATE
from solvers.core.pins import Rows, other_rows, pinning, with_pins_of
from solvers.core.schema import Column
from solvers.core.sheet import Tables, patched
from solvers.core.solving import Result, method_for
from solvers.core.words import counted, figure, for_people

SECONDS = 10.0
_PAUSE_MILLISECONDS = 400  # After a cost is typed.
_MOST_REASONS = 2
_FREEZE = Column("freeze_before", DATE, "")


class ReplanDialog(Question):
    """It runs as it opens, and again at each change of its options.

    `day` is the one that it offers to freeze before. After an absence it does so, and refills.
    """

    def __init__(
        self,
        parent: QWidget,
        view: View,
        selection: Rows,
        compiler: Compiler,
        day: date,
        after_absence: bool = False,
    ) -> None:
        super().__init__(
            parent, f"Replan {view.plan.name if view.plan else ''}", "Accept as a new plan"
        )
        self.resize(780, 600)
        self.result_found: Result | None = None
        self._view, self._compiler = view, compiler
        self._selection = {"assignments": selection.get("assignments", ())}
        self._job: SolveJob | None = None
        self.refill, self.fewest, self.balanced, self.best = goals = [
            QRadioButton(text)
            for text in (
                "&Refill: bring cover back, with the fewest changes",
                "&Fewest changes: mend what is broken, and no more",
                "Also make changes that each &gain at least",
                "&Best score, however much changes",
            )
        ]
        self.cost = QDoubleSpinBox(decimals=2, minimum=0.01, maximum=1e9, value=_usual_cost(view))
        self.cost.setAccessibleName("Cost of a change")
        chosen = len(self._selection["assignments"])
        self.only = QCheckBox(
            f"&Only the selection ({chosen:,}): other planned work stays"
            if chosen
            else "Only the selection"
        )
        self.only.setChecked(chosen > 1 and view.assessment.score.feasible)
        self.freeze = QCheckBox("Free&ze all work that starts before")
        self.freeze.setChecked(after_absence)
        self.day = CellEditor(_FREEZE, (), day)
        self.day.near, self.day.stored = entries.middle_of(view.assessment.data, day), str(day)
        self.day.setMinimumWidth(240)
        can_refill = bool(view.assessment.data.kind.absence_rule)
        if after_absence:
            (self.refill if can_refill else self.balanced).setChecked(True)
        elif self.only.isChecked():
            self.best.setChecked(True)
        else:
            (self.balanced if view.assessment.score.feasible else self.fewest).setChecked(True)
        self.summary = label(tone="strong", wrap=True)
        self._reasons = label(tone="faint", wrap=True)
        self.changes = TextTable("Changes")
        self._stop = QPushButton("&Stop here", autoDefault=False)
        self._busy = QProgressBar(textVisible=False, maximum=0)
        self._lay_out()
        self.refill.setVisible(can_refill)
        self._due = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._due.timeout.connect(self._start)
        group = QButtonGroup(self)
        for goal in goals:
            group.addButton(goal)
        group.buttonToggled.connect(lambda _, is_on: self._start() if is_on else None)
        self.only.toggled.connect(self._start)
        self.freeze.toggled.connect(self._start)
        self.day.textChanged.connect(self._day_typed)
        self.cost.valueChanged.connect(self._cost_typed)
        self._stop.clicked.connect(lambda: self._job and self._job.stop())
        self._start()

    @property
    def roster(self) -> Tables:
        assert self.result_found
        return with_pins_of(self.result_found.assessment.tables, self._view.assessment.tables)

    def done(self, result: int) -> None:
        self._abandon()
        super().done(result)

    def _lay_out(self) -> None:
        options, state = QGridLayout(), QHBoxLayout()
        rows = self.refill, self.fewest, self.balanced, self.best, self.freeze, self.only
        fields = {self.balanced: self.cost, self.freeze: self.day}
        for row, widget in enumerate(rows):
            options.addWidget(widget, row, 0, 1, 1 if widget in fields else 3)
            if widget in fields:
                options.addWidget(fields[widget], row, 1)
        options.setColumnStretch(2, 1)
        options.setVerticalSpacing(3)
        self._busy.setFixedSize(140, 8)
        state.addWidget(self.summary, stretch=1)
        state.addWidget(self._busy)
        state.addWidget(self._stop)
        self.body.addLayout(options)
        self.body.addSpacing(6)
        self.body.addLayout(state)
        self.body.addWidget(self._reasons)
        self.body.addWidget(self.changes, stretch=1)

    def _cost_typed(self) -> None:
        self.balanced.setChecked(True)
        self.allow(False)
        self._due.start()

    def _day_typed(self) -> None:
        with QSignalBlocker(self.freeze):
            self.freeze.setChecked(True)
        self._abandon()
        self.allow(False)
        self._due.start()

    def _start(self) -> None:
        self._abandon()
        refills = self.refill.isChecked()  # It would release the pins that hold the other work.
        self.only.setEnabled(bool(self._selection["assignments"]) and not refills)
        day = self.day.day if self.freeze.isChecked() else None
        if self.freeze.isChecked() and not day:
            self._show(f"Which day to freeze before? {entries.how_to_type(_FREEZE)}", "bad", None)
            return
        data, start = self._view.assessment.data, self._view.assessment.tables
        if self.only.isChecked() and not refills:
            others = {"assignments": other_rows(start, self._selection)["assignments"]}
            start = patched(start, pinning(start, others, True))
        cost = (
            FEWEST_CHANGES
            if self.fewest.isChecked()
            else self.cost.value() * self.balanced.isChecked()
        )
        budget = Budget(SECONDS, change_cost=cost, freeze_before=day, refill=refills)
        method = method_for(data, "auto", budget)
        ready = self._compiler.prepare(method)
        self._job = job = SolveJob(data, "auto", budget, start, ready, self._view.scenario)
        job.ended.connect(partial(self._end, job))
        waiting = (
            "Replanning…" if method.is_cached else "Compiling for this computer; that happens once…"
        )
        self._show(waiting, "faint", None)
        job.start()

    def _abandon(self) -> None:
        self._due.stop()
        if job := self._job:
            self._job = None
            job.finish()

    def _end(self, job: SolveJob) -> None:
        if job is not self._job:
            return
        self._job, error = None, job.outcome.exception()
        if error or not (result := job.outcome.result()):
            self._show("Nothing was replanned.", "faint", None)
            if error:
                show_error(self, "The replan could not be finished", error)
            return
        before, after = self._view.assessment.score, result.score
        name = after.headline(result.assessment.data.kind.terms).title
        score = f"{name} {figure(after.objective)}, from {figure(before.objective)}."
        state = (
            "Every rule is kept."
            if after.feasible
            else f"{counted(len(after.violations), 'problem')} left."
        )
        self._show(
            f"{counted(result.changes or 0, 'change')}. {score} {state}",
            "strong" if after.feasible else "bad",
            result,
        )

    def _show(self, summary: str, tone: str, result: Result | None) -> None:
        self.result_found = result
        found = differences(self._view.assessment.tables, result.assessment) if result else []
        self.changes.fill(("What", "When", "Now", "Would be"), [each[:4] for each in found])
        self.summary.setText(summary)
        set_tone(self.summary, tone)
        reasons = _reasons(result) if result else ()
        self._reasons.setText("\n".join(map(for_people, reasons)))
        self._reasons.setVisible(bool(reasons))
        for widget in (self._busy, self._stop):
            widget.setVisible(self._job is not None)
        self.allow(bool(found))


def _reasons(result: Result) -> list[str]:
    """What the replan itself has to say comes before what the data shows anyway."""
    own = [reason for reason in result.reasons if reason not in result.assessment.reasons]
    rest = () if result.conflict else result.assessment.reasons
    return [*own, *rest[: max(0, _MOST_REASONS - len(own))]]


def _usual_cost(view: View) -> float:
    """A tenth or so of what an assignment is worth on average, as a round number."""
    each = abs(view.assessment.score.objective) / max(1, len(view.assessment.tables["assignments"]))
    return float(10.0 ** round(math.log10(max(0.1, each / 10))))
