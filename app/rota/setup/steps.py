"""The five steps of set-up."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date
from typing import ClassVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from app.look.day_field import DayField
from app.look.text import label, set_tone
from app.rota.rules.panel import RulesPanel
from app.rota.setup import answers
from app.rota.setup.answers import Answers, RowError
from app.rota.setup.entry_table import EntryTable
from solvers.core.cells import WEEKDAY_NAMES
from solvers.core.errors import Fault, InputError
from solvers.core.words import people
from storage.revision import Revision

_MONTHS_OFFERED = 14


class Step(QWidget):
    name: ClassVar[str]
    question: ClassVar[str]
    advice: ClassVar[str]
    refused = Signal(str)  # Empty once the answer has been changed.

    def __init__(self, given: Answers) -> None:
        super().__init__()
        self._answers, self._body = given, QVBoxLayout(self)
        self._body.setContentsMargins(0, 0, 0, 0)

    def enter(self) -> None:
        """Fill in what follows from the steps before."""

    def leave(self) -> None:
        """Give the answer. Raises InputError, with the cell at fault selected."""


class Period(Step):
    name, question = "Period", "Which days is the rota for?"
    advice = "Choose a month, or set any first and last day."

    def __init__(self, given: Answers) -> None:
        super().__init__(given)
        self._months = answers.following_months(date.today(), _MONTHS_OFFERED)
        self.title, self.month = (
            QLineEdit(placeholderText="such as Ward 7"),
            QComboBox(maxVisibleItems=20),
        )
        self.month.addItems([f"{first:%B %Y}" for first, _ in self._months])
        self.month.setPlaceholderText("Other days")
        self.first, self.last = (
            DayField("First day", date.today()),
            DayField("Last day", date.today()),
        )
        form = QFormLayout()
        form.setVerticalSpacing(10)
        for text, field in (
            ("&Month", self.month),
            ("&First day", self.first),
            ("&Last day", self.last),
            ("N&ame", self.title),
        ):
            field.setFixedWidth(260)
            form.addRow(text, field)
        self._body.addLayout(form)
        self._body.addStretch()
        self.setFocusProxy(self.month)
        self.month.activated.connect(self._choose)
        self._choose(1)
        for field in (self.first, self.last):
            field.dateChanged.connect(self._follow_days)
        self._follow_days()

    def leave(self) -> None:
        if self.last.day < self.first.day:
            raise InputError(Fault("The last day is before the first."))
        self._answers.set_period(self.first.day, self.last.day)

    def _choose(self, place: int) -> None:
        self.first.day, self.last.day = self._months[place]

    def _follow_days(self) -> None:
        days = self.first.day, self.last.day
        self.month.setCurrentIndex(self._months.index(days) if days in self._months else -1)


class _TableStep(Step):
    def __init__(self, given: Answers, headers: Sequence[str], grows: bool = True) -> None:
        super().__init__(given)
        self.table, self.summary, self._top = (
            EntryTable(self.name, headers, grows),
            label(tone="faint", wrap=True),
            QHBoxLayout(),
        )
        self._body.addLayout(self._top)
        self._body.addWidget(self.table, stretch=1)
        self._body.addWidget(self.summary)
        self.setFocusProxy(self.table)
        self.table.setCurrentCell(0, 0)
        self.table.refused.connect(self.refused)
        self.table.edited.connect(lambda: self.refused.emit(""))

    def _give(self, give: Callable[[], object], if_empty: str) -> None:
        if not self.table.filled:
            raise InputError(Fault(if_empty))
        try:
            give()
        except RowError as error:
            self.table.setCurrentCell(error.row, error.column)
            header = self.table.verticalHeaderItem(error.row)
            raise InputError(
                Fault(f"{header.text() if header else f'Row {error.row + 1}'}: {error}")
            ) from None


class People(_TableStep):
    name, question = "People", "Who is on the rota?"
    advice = (
        "Paste them from Excel, or type them. "
        "Rules can name a group, such as Senior. Put ; between two groups."
    )

    def __init__(self, given: Answers) -> None:
        super().__init__(given, ("Name", "Group", "Hours a week"))
        self.table.arrange = answers.as_people
        self.paste = QPushButton("&Paste", autoDefault=False)
        self.paste.clicked.connect(self._paste_below)
        self._top.addWidget(self.paste)
        self._top.addStretch()
        self._named = set[int]()
        self.table.edited.connect(self._fill_in_hours)

    def leave(self) -> None:
        self._give(lambda: self._answers.set_people(self.table.filled), "Add at least one person.")

    def _paste_below(self) -> None:
        self.table.setCurrentCell(max(self.table.filled, default=-1) + 1, 0)
        self.table.paste()
        self.table.setFocus()

    def _fill_in_hours(self) -> None:
        """Once for each new name, so that the hours can still be left empty."""
        rows = {row: texts for row, texts in self.table.filled.items() if texts[0]}
        new, gone, self._named = rows.keys() - self._named, self._named - rows.keys(), {*rows}
        self.table.blockSignals(True)
        for row in (row for row in new if not rows[row][2]):
            self.table.put([[answers.FULL_TIME]], row, 2)
        for row in (row for row in gone if not self.table.text(row, 1)):
            self.table.put([[""]], row, 2)
        self.table.blockSignals(False)
        self.summary.setText(people(len(rows)) * bool(rows))


class ShiftTypes(_TableStep):
    name, question = "Shift types", "Which shifts do they work?"
    advice = "Change these, or type your own. The code is what you will type in the rota."

    def __init__(self, given: Answers) -> None:
        super().__init__(given, ("Name", "Code", "Starts", "Ends", "Unpaid break (minutes)"))
        self.usual = QComboBox()
        self.usual.setAccessibleName("Start from")
        self.usual.addItems([*answers.USUAL_TYPES])
        self._top.addWidget(label("Start from"))
        self._top.addWidget(self.usual)
        self._top.addStretch()
        self.usual.textActivated.connect(lambda name: self.table.replace(answers.USUAL_TYPES[name]))
        self.table.replace(answers.USUAL_TYPES[self.usual.currentText()])

    def leave(self) -> None:
        self._give(
            lambda: self._answers.set_types(self.table.filled), "Add at least one shift type."
        )


class Needs(_TableStep):
    name, question = "How many", "How many people does each shift need?"
    advice = "The fewest that will do. Select several cells and type a number to change them all."

    def __init__(self, given: Answers) -> None:
        super().__init__(given, WEEKDAY_NAMES, grows=False)
        self._types: list[str] = []
        self._suggested: dict[str, list[str]] = {}
        self.table.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 6)
        self.table.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        self.table.verticalHeader().setMinimumWidth(110)
        self.table.edited.connect(self._sum_up)
        self._body.addStretch()

    def enter(self) -> None:
        """Numbers that were typed stay."""
        typed = {
            name: row
            for name, row in zip(self._types, self._rows(), strict=True)
            if row != self._suggested[name]
        }
        self._types = [own.name for own in self._answers.instance.rules]
        usual = zip(self._types, self._answers.usual_needs(), strict=True)
        self._suggested = {name: [str(need)] * 7 for name, need in usual}
        self.table.replace([typed.get(name, self._suggested[name]) for name in self._types])
        self.table.setVerticalHeaderLabels(self._types)
        rows, header = self.table.verticalHeader().length(), self.table.horizontalHeader()
        self.table.setMaximumHeight(rows + header.sizeHint().height() + 2)

    def leave(self) -> None:
        self._give(
            lambda: self._answers.set_needs(answers.needs_in(self._rows())), "Give some numbers."
        )

    def _rows(self) -> list[list[str]]:
        return [[self.table.text(row, day) for day in range(7)] for row in range(len(self._types))]

    def _sum_up(self) -> None:
        with suppress(RowError):
            needed, have = (
                self._answers.hours_for(answers.needs_in(self._rows())),
                self._answers.contract_hours,
            )
            said = f"That takes {needed:,.0f} hours a week. The contracts give {have:,.0f}"
            self.summary.setText(
                said + (", so people would work overtime." if needed > have else ", before leave.")
            )
            set_tone(self.summary, "bad" if needed > have else "faint")


class Rules(Step):
    name, question = "Rules", "Which rules apply?"
    advice = (
        "Solve keeps each must, or says why it cannot, and as many wishes as it can. "
        "Leave is typed into the rota, next."
    )

    def __init__(self, given: Answers) -> None:
        super().__init__(given)
        self.panel = RulesPanel(self._revise)
        self._body.addWidget(self.panel)
        self.setFocusProxy(self.panel)

    def enter(self) -> None:
        self.panel.show_rules(self._answers.working)

    def leave(self) -> None:
        self._answers.dataset()

    def _revise(self, title: str, made: Revision) -> None:
        self._answers.working = made.after
        self.refused.emit("")
        self.enter()
