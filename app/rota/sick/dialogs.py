"""Choosing among the repairs for a sick call, and then the list of whom to tell."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import (
    QButtonGroup,
    QComboBox,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QPlainTextEdit,
    QProgressBar,
    QRadioButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from app.compiler import Compiler
from app.jobs import SolveJob
from app.look.changes import amount
from app.look.day_field import DayField
from app.look.messages import Question, show_error
from app.look.text import clear, label, menu_text
from app.rota.month import Month
from app.rota.sick.repairs import Repair, SickCall, messages
from solvers.core.budget import Budget
from solvers.core.clock import day_text
from solvers.core.solving import method_for
from solvers.core.words import counted, for_people, listed

REPAIRS, MOST_TRIES, SECONDS = 3, 5, 3.0
_MOST_PROBLEMS_SHOWN = 4


class SickDialog(Question):
    """It looks for repairs as it opens, and again when the person or the days change."""

    def __init__(
        self, parent: QWidget, month: Month, person: int, days: range, compiler: Compiler
    ) -> None:
        super().__init__(parent, "Off sick", "Make this change")
        self.resize(780, 580)
        self._month, self._compiler = month, compiler
        self._job: SolveJob | None = None
        self._picked: Repair | None = None
        self.repairs, self._listed = list[Repair](), list[Repair]()
        self.who = QComboBox()
        self.who.setAccessibleName("Who")
        self.who.addItems([own.name for own in month.instance.employees])
        self.who.setCurrentIndex(person)
        self.first, self.last = (
            DayField("From", month.date(days[0])),
            DayField("To", month.date(days[-1])),
        )
        self.lost, self.state = label(wrap=True), label(tone="faint")
        self._busy = QProgressBar(textVisible=False, maximum=0)
        self._busy.setFixedSize(120, 8)
        self.choices = _Choices()
        self._lay_out()
        for field in (self.first, self.last):
            field.keep_within(month.first_day, month.date(month.instance.days - 1))
            field.dateChanged.connect(self._begin)
        self.who.currentIndexChanged.connect(self._begin)
        self.choices.group.idClicked.connect(self._pick)
        self._begin()

    @property
    def is_searching(self) -> bool:
        return self._job is not None

    @property
    def chosen(self) -> Repair:
        return self._picked or self._listed[0]

    def done(self, result: int) -> None:
        self._abandon()
        super().done(result)

    def _lay_out(self) -> None:
        top, below = QHBoxLayout(), QHBoxLayout()
        for widget in (self.who, label("is off from"), self.first, label("to"), self.last):
            top.addWidget(widget)
        top.addStretch()
        below.addWidget(self.state, stretch=1)
        below.addWidget(self._busy)
        self.body.addLayout(top)
        self.body.addWidget(self.lost)
        self.body.addWidget(self.choices, stretch=1)
        self.body.addLayout(below)

    def _begin(self) -> None:
        self._abandon()
        if self.last.day < self.first.day:
            self.last.day = self.first.day  # That begins again.
            return
        month = self._month
        first, last = ((field.day - month.first_day).days for field in (self.first, self.last))
        self.call = SickCall(month, self.who.currentIndex(), range(first, last + 1))
        self.repairs, self._open, self._tries, self._picked = [], self.call.left_open(), 0, None
        lost = [
            f"{month.instance.rules[s.rule].name} on {day_text(s.start)}"
            for s in self.call.absence.removed
        ]
        said = f"To cover: {listed(lost)}. Earlier days stay as they are."
        self.lost.setText(said if lost else "They have no shift on these days.")
        if lost:
            self._search()
        self._show()

    def _search(self) -> None:
        data, start = self.call.next_problem()
        budget = Budget(SECONDS, freeze_before=self.call.first_day, refill=True)
        ready = self._compiler.prepare(method_for(data, "auto", budget))
        self._job, self._tries = SolveJob(data, "auto", budget, start, ready, None), self._tries + 1
        self._job.ended.connect(partial(self._end, self._job))
        self._job.start()

    def _abandon(self) -> None:
        if job := self._job:
            self._job = None
            job.finish()

    def _end(self, job: SolveJob) -> None:
        if job is not self._job:
            return
        self._job = None
        if error := job.outcome.exception():
            show_error(self, "No repair could be looked for", error)
        elif result := job.outcome.result():
            repair = self.call.repair_from(result.assessment)
            if repair.differences:
                if all(repair.differences != own.differences for own in self.repairs):
                    self.repairs.append(repair)
                if len(self.repairs) < REPAIRS and self._tries < MOST_TRIES:
                    self._search()
        self._show()

    def _pick(self, place: int) -> None:
        self._picked = self._listed[place]
        self.allow(True)

    def _show(self) -> None:
        self._listed = [*sorted(self.repairs, key=lambda own: own.rank), self._open]
        waits = self.is_searching and not (self.repairs or self._picked)
        self.choices.offer(
            [*map(self._told, self._listed)], -1 if waits else self._listed.index(self.chosen)
        )
        self.allow(not waits)
        self._busy.setVisible(self.is_searching)
        if self.repairs:
            found = "Choose one. The best is first."
        elif {*self._open.plan.score.violations} <= {*self._month.assessment.score.violations}:
            found = "The others on duty are enough to keep every must."
        else:
            found = "No way was found for anyone to step in."
        self.state.setText("Looking for the best repairs…" if self.is_searching else found)

    def _told(self, repair: Repair) -> tuple[str, str, str]:
        """Who changes and at what cost, their changes, and the rules that it breaks."""
        before, after = self._month.assessment.score, repair.plan.score
        new = [own.message for own in after.violations if own not in before.violations]
        names = listed(map(self._month.name, repair.people))
        title = (
            f"{names} {'changes' if len(repair.people) == 1 else 'change'}"
            if names
            else "Nobody else changes"
        )
        cost = amount(after.objective - before.objective, False).text
        mended = len(before.violations) + len(new) - len(after.violations)
        facts = [
            f"score {cost or 'unchanged'}",
            *[f"mends {counted(mended, 'problem')}"] * bool(mended),
        ]
        facts.append(f"breaks {counted(len(new), 'rule')}" if new else "breaks no rule")
        changes = (
            f"{name}, {text}" for name, text in messages(self._month, repair, with_times=False)
        )
        problems = [*map(for_people, new[:_MOST_PROBLEMS_SHOWN])]
        problems += [f"And {len(new) - len(problems)} more."] * (len(new) > len(problems))
        return "  ·  ".join((title, *facts)), "\n".join(changes), "\n".join(problems)


class _Choices(QScrollArea):
    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.group, inside = QButtonGroup(self), QWidget()
        self._cards = QVBoxLayout(inside)
        self._cards.setContentsMargins(0, 0, 0, 0)
        self.setWidget(inside)

    def offer(self, told: Sequence[tuple[str, str, str]], chosen: int) -> None:
        for button in self.group.buttons():
            self.group.removeButton(button)
        clear(self._cards)
        for place, (title, changes, problems) in enumerate(told):
            card, button = QFrame(), QRadioButton(menu_text(title))
            card.setObjectName("card")
            lines = QVBoxLayout(card)
            lines.addWidget(button)
            for text, tone in ((changes, ""), (problems, "bad")):
                if text:
                    lines.addWidget(line := label(text, tone, wrap=True))
                    line.setIndent(20)
            self.group.addButton(button, place)
            button.setChecked(place == chosen)
            self._cards.addWidget(card)
        self._cards.addStretch()


class WhomToTell(Question):
    def __init__(self, parent: QWidget, told: Sequence[tuple[str, str]]) -> None:
        super().__init__(parent, "Whom to tell", "Done")
        self.resize(620, 320)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.text = "\n\n".join(f"{name}\n{message}" for name, message in told)
        field = QPlainTextEdit(self.text, readOnly=True)
        field.setAccessibleName("Whom to tell")
        self.body.addWidget(field)
        self.buttons.button(QDialogButtonBox.StandardButton.Cancel).hide()
        self.copy = self.buttons.addButton("&Copy", QDialogButtonBox.ButtonRole.ActionRole)
        self.copy.clicked.connect(lambda: QGuiApplication.clipboard().setText(self.text))
        self.ok.setFocus()
        self.open()
