"""The grid with the line of advice under it, and the card that says what a change would cost."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QVBoxLayout, QWidget

from app.board.card import Card
from app.look import theme
from app.look.changes import Remark, remarks
from app.look.text import label, set_tone, tooltip
from app.rota.grid.editing import Editing
from app.rota.grid.keyboard import Keyboard
from app.rota.grid.pointer import Pointer
from app.rota.grid.tiles import MISSED
from app.rota.grid.view import Grid
from app.rota.month import Month
from solvers.core.words import counted, for_people, listed


class RotaPage(QWidget):
    previewed = Signal(object)  # A Change, or None.

    def __init__(self, month: Month) -> None:
        super().__init__()
        self.grid = Grid(month)
        self.editing = Editing(self.grid)
        self.keyboard = Keyboard(self.grid, self.editing)
        self.pointer = Pointer(self.grid, self.editing, self.keyboard)
        self.card, self.advice = Card(self.grid.viewport()), label(tone="faint")
        self.advice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._key = QLabel(textFormat=Qt.TextFormat.RichText)
        below, layout = QHBoxLayout(), QVBoxLayout(self)
        below.setContentsMargins(8, 2, 8, 3)
        below.addWidget(self.advice, stretch=1)
        below.addWidget(self._key)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.grid)
        layout.addLayout(below)
        self.setFocusProxy(self.grid)
        self.grid.selection_changed.connect(self._advise)
        self.keyboard.typing_changed.connect(self._advise)
        self.editing.previewed.connect(self._show_preview)
        self.pointer.explained.connect(self.warn)
        self.editing.refused.connect(self.warn)
        self.recolour()
        self._advise()

    def show_month(self, month: Month) -> None:
        self.grid.show_month(month)
        for day in self.grid.shape.days_in_view():  # They are part of scoring, not of a frame.
            month.headcounts.on(max(0, day))
        self._show_preview()

    def warn(self, text: str, tone: str = "bad") -> None:
        self.advice.setText(for_people(text))
        self.advice.setToolTip(tooltip(self.advice.text()))
        set_tone(self.advice, tone)
        room = self.width() - self._key.sizeHint().width()
        self._key.setVisible(
            tone == "faint" or 1.2 * self.fontMetrics().horizontalAdvance(text) < room
        )

    def recolour(self) -> None:
        colours = theme.current()
        marks = (
            ("◤", colours.text, "pinned"),
            ("◥", colours.good, "wish"),
            ("◥", MISSED, "not granted"),
            ("◢", colours.bad, "rule broken"),
        )
        key = "&nbsp; ".join(
            f'<font color="{ink}">{mark}</font> {text}' for mark, ink, text in marks
        )
        self._key.setText(f'<small style="color: {colours.faint}">{key}</small>')

    def _advise(self) -> None:
        grid, said = self.grid, self.grid.remarks
        month, wrong, place = grid.month, grid.state.misentries, grid.current
        if self.keyboard.is_typing:
            self.warn(self.keyboard.fault or "Enter keeps it, and Esc drops it.", "faint")
        elif not place:
            self.warn(
                "Nobody matches." if month.instance.employees else "Add people under Data.", "faint"
            )
        elif (month.name(place[0]), month.date(place[1])) in wrong:
            self.warn(" ".join(said[:2]))
        elif wrong:
            cells = counted(len(wrong), "red cell is", "red cells are")
            self.warn(f"{cells} not in use. {next(iter(wrong.values())).reason}")
        elif len(said) > 1:
            self.warn(" ".join(said), "bad" if month.problems_in(*place) else "")
        else:
            codes = listed((*month.codes[:4], "off", "leave"), "or")
            self.warn(
                f"Type {codes}. Add ? for a wish. Drag selected shifts to swap them.", "faint"
            )

    def _show_preview(self) -> None:
        state, shape = self.grid.state, self.grid.shape
        changes = state.preview
        self.previewed.emit(changes and changes.change)
        if not changes:
            self.card.hide()
            return
        terms = changes.month.assessment.data.kind.terms
        cost = (
            remarks(changes.change, terms) if changes.change and not changes.month.is_blank else []
        )
        notes = [Remark(own, "faint") for own in changes.remarks]
        self.card.say([Remark(changes.title, "text"), *cost, *notes])
        row, day = (state.target or state.selection).corner
        self.card.follow(shape.rect(shape.people[row], day).center(), self.grid.viewport().rect())
