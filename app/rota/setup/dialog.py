"""New > Rota."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QPushButton,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from app.look.messages import confirmed
from app.look.text import label, set_tone
from app.rota.setup.answers import Answers
from app.rota.setup.steps import Needs, People, Period, Rules, ShiftTypes, Step
from solvers.core.errors import InputError
from solvers.core.words import for_people


class SetupDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("New rota")
        self.resize(1000, 660)
        self.answers = given = Answers.blank()
        self.period, self.people, self.types = Period(given), People(given), ShiftTypes(given)
        self.needs, self.rules = Needs(given), Rules(given)
        self._steps: list[Step] = [self.period, self.people, self.types, self.needs, self.rules]
        self._pages = QStackedWidget()
        self._names = [label(f"{number}   {own.name}") for number, own in enumerate(self._steps, 1)]
        self._question, self._advice = label(tone="question"), label(tone="faint", wrap=True)
        self.fault = label(tone="bad", wrap=True)
        self.back, self._cancel = (
            QPushButton(text, autoDefault=False) for text in ("&Back", "Cancel")
        )
        self.next = QPushButton(default=True)
        self.next.setMinimumWidth(130)
        self.next.setObjectName("primary")
        for step in self._steps:
            self._pages.addWidget(step)
            step.refused.connect(self._refuse)
        self._lay_out()
        self.back.clicked.connect(lambda: self._turn_to(self._pages.currentIndex() - 1))
        self.next.clicked.connect(self._go_on)
        self._cancel.clicked.connect(self.reject)
        self._turn_to(0)

    @property
    def project_name(self) -> str:
        return f"{self.period.title.text().strip() or 'Rota'} {self.period.first.day:%B %Y}"

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """In a table, Enter ends a cell. It must not also end the step."""
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not is_enter or self._pages.currentWidget() is self.period:
            super().keyPressEvent(event)

    def reject(self) -> None:
        text = "The people and rules that you have entered would be lost."
        if not self.people.table.filled or confirmed(self, "Give up this rota?", text, "Give up"):
            super().reject()

    def _lay_out(self) -> None:
        side, right, buttons = QWidget(), QVBoxLayout(), QHBoxLayout()
        side.setObjectName("steps")
        side.setFixedWidth(160)
        steps = QVBoxLayout(side)
        steps.setContentsMargins(20, 26, 10, 10)
        steps.setSpacing(16)
        for name in self._names:
            steps.addWidget(name)
        steps.addStretch()
        buttons.addWidget(self.fault, stretch=1)
        for button in (self._cancel, self.back, self.next):
            buttons.addWidget(button)
        right.setContentsMargins(22, 18, 22, 14)
        right.setSpacing(8)
        right.addWidget(self._question)
        right.addWidget(self._advice)
        right.addSpacing(4)
        right.addWidget(self._pages, stretch=1)
        right.addLayout(buttons)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(side)
        layout.addLayout(right, stretch=1)

    def _refuse(self, text: str) -> None:
        self.fault.setText(for_people(text))

    def _go_on(self) -> None:
        place = self._pages.currentIndex()
        self.next.setFocus()  # A cell that is still being typed is then kept.
        try:
            self._steps[place].leave()
        except InputError as error:
            self._refuse(error.faults[0].cause)
            self._steps[place].setFocus()
            return
        if place + 1 < len(self._steps):
            self._turn_to(place + 1)
        else:
            self.accept()

    def _turn_to(self, place: int) -> None:
        step = self._steps[place]
        self._pages.setCurrentIndex(place)
        step.enter()
        step.setFocus()
        self._question.setText(step.question)
        self._advice.setText(step.advice)
        self._refuse("")
        for number, name in enumerate(self._names):
            set_tone(name, "current" if number == place else "" if number < place else "faint")
        self.back.setEnabled(place > 0)
        self.next.setText("&Next" if step is not self.rules else "&Make the rota")
