"""Laying a repeating pattern over some people, each starting it a little later."""

import re
from collections.abc import Collection, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QSpinBox,
    QWidget,
)

from app.look.day_field import DayField
from app.look.messages import Question
from app.look.text import label, link, set_tone
from app.rota.cells.entries import DayOff, Entry, Reader, Wish, Work
from app.rota.cells.gestures import entering
from app.rota.grid.state import Light
from app.rota.grid.view import Grid
from app.rota.month import Month, Place
from solvers.core.words import counted, for_people, people, quoted


def pattern_in(month: Month, text: str, as_wishes: bool) -> list[Entry]:
    """Codes with spaces or commas between. Raises ValueError with a sentence."""
    reader, entries = Reader(month), list[Entry]()
    for word in re.findall(r"[^\s,;]+", text):
        entry = reader.read(word)
        if as_wishes and isinstance(entry, DayOff):
            entry = Wish(None, False)
        elif as_wishes and isinstance(entry, Work) and entry.type is not None and not entry.spans:
            entry = Wish(entry.type, True)
        elif as_wishes or not isinstance(entry, Work | DayOff):
            raise ValueError(f"{quoted(word)} is neither a shift type nor a day off.")
        entries.append(entry)
    return entries


def rotated(
    pattern: Sequence[Entry], persons: Sequence[int], days: range, stagger: int
) -> dict[Place, Entry]:
    return {
        (person, day): pattern[(day - days.start - place * stagger) % len(pattern)]
        for place, person in enumerate(persons if pattern else ())
        for day in days
    }


class RotationDialog(Question):
    def __init__(self, parent: QWidget, month: Month, chosen: Collection[int], day: int) -> None:
        super().__init__(parent, "Lay a rotation over the rota", "Lay it")
        self.resize(1040, 620)
        self._month, self.entries = month, dict[Place, Entry]()
        example = " ".join([code for code in month.codes[:3] for _ in range(2)] + ["."] * 4)
        self.pattern = QLineEdit(placeholderText=f"such as {example}, where . is a day off")
        self.first, self.last = (
            DayField(name, month.date(own))
            for name, own in (("From", day), ("To", month.instance.days - 1))
        )
        self.stagger = QSpinBox(minimum=0, maximum=366, value=2, suffix=" days later")
        self.strength = QComboBox()
        self.strength.addItems(["Pins: Solve keeps them", "Wishes: Solve grants what it can"])
        self.people, self._everyone = QListWidget(), link("Tick everyone")
        self.people.setAccessibleName("People")
        self._persons = [person for section in month.sections for person in section.people]
        for person in self._persons:
            item = QListWidgetItem(month.name(person), self.people)
            item.setCheckState(
                Qt.CheckState.Checked if person in chosen else Qt.CheckState.Unchecked
            )
        self.grid, self.outcome = Grid(month), label(wrap=True)
        self.grid.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._lay_out()
        for field in (self.first, self.last):
            field.keep_within(month.first_day, month.date(month.instance.days - 1))
            field.dateChanged.connect(self._show)
        self.pattern.textChanged.connect(self._show)
        self.stagger.valueChanged.connect(self._show)
        self.strength.currentIndexChanged.connect(self._show)
        self.people.itemChanged.connect(self._show)
        self._everyone.clicked.connect(self._tick_everyone)
        self._show()
        self.pattern.setFocus()

    def _lay_out(self) -> None:
        form, top, days = QFormLayout(), QHBoxLayout(), QHBoxLayout()
        for widget in (self.first, label("to"), self.last):
            days.addWidget(widget)
        days.addStretch()
        form.addRow("&Pattern", self.pattern)
        form.addRow("Each next person &starts", self.stagger)
        form.addRow("From", days)
        form.addRow("&As", self.strength)
        form.addRow("", self._everyone)
        self._everyone.setAutoDefault(False)
        self.people.setFixedSize(260, 11 * self.fontMetrics().height())
        top.addLayout(form, stretch=1)
        top.addSpacing(12)
        top.addWidget(self.people)
        self.body.addLayout(top)
        self.body.addWidget(self.grid, stretch=1)
        self.body.addWidget(self.outcome)

    def _tick_everyone(self) -> None:
        self.people.blockSignals(True)
        for row in range(self.people.count()):
            self.people.item(row).setCheckState(Qt.CheckState.Checked)
        self.people.blockSignals(False)
        self._show()

    def _show(self) -> None:
        month, ticked = self._month, Qt.CheckState.Checked
        persons = [
            own
            for row, own in enumerate(self._persons)
            if self.people.item(row).checkState() == ticked
        ]
        first, last = ((field.day - month.first_day).days for field in (self.first, self.last))
        self.entries, said, tone = {}, "Type a pattern, and tick the people who work it.", "faint"
        try:
            pattern = pattern_in(month, self.pattern.text(), bool(self.strength.currentIndex()))
            self.entries = rotated(pattern, persons, range(first, last + 1), self.stagger.value())
        except ValueError as error:
            said, tone = str(error), "bad"
        changes, entries = entering(month, self.entries, "Rotation"), self.entries
        if last < first:
            said, tone = "The last day is before the first.", "bad"
        elif entries:
            broken = changes.change.broken if changes.change else ()
            said = f"A cycle of {counted(len(pattern), 'day')}, for {people(len(persons))}."
            said = " ".join((said, *changes.remarks, *(own.message for own in broken[:2])))
            tone = "bad" if broken else ""
        self.grid.state.preview = changes
        self.grid.state.light = Light(lambda *place: place in entries) if entries else None
        self.grid.viewport().update()
        self.outcome.setText(for_people(said))
        set_tone(self.outcome, tone)
        self.allow(bool(entries))
