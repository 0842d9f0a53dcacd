"""The list of a project's rules, with its search and its button to add some."""

from collections.abc import Callable
from functools import cache, partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPushButton, QVBoxLayout, QWidget

from app.conflicts import Conflict
from app.look.messages import reported
from app.look.text import label
from app.rota.month import Month
from app.rota.rules.gallery import Gallery
from app.rota.rules.list_view import RuleList
from app.rota.rules.listing import MAKE_A_WISH, in_conflict, sentences_of
from app.rota.rules.sentence import Sentence, Standing, Values
from solvers.core.words import counted
from storage.revision import Place, Revision, Working


class RulesPanel(QWidget):
    """It never changes the data: it calls `revise`, and is then shown the result."""

    lit = Signal(object)  # A Light, or None.
    relaxed = Signal()  # A rule in conflict became a wish.
    place_chosen = Signal(object)  # The row of something else that is in conflict.

    def __init__(self, revise: Callable[[str, Revision], object]) -> None:
        super().__init__()
        self._revise, self._rules, self._all = revise, list[Sentence](), list[Sentence]()
        self._working: Working | None = None
        self.add = QPushButton("+ &Add a rule", autoDefault=False)
        self.search = QLineEdit(placeholderText="Search the rules", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the rules")
        self.search.setFixedWidth(190)
        self.list, self.hint = RuleList(), label(tone="faint")
        top, layout = QHBoxLayout(), QVBoxLayout(self)
        top.setContentsMargins(12, 6, 8, 6)
        top.setSpacing(12)
        top.addWidget(self.add)
        top.addWidget(self.hint, stretch=1)
        top.addWidget(self.search)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(top)
        layout.addWidget(self.list)
        self.setFocusProxy(self.list)
        self.add.clicked.connect(self._add)
        self.search.textChanged.connect(self._show)
        self.list.edited.connect(self._edit)
        self.list.removal_wanted.connect(self._remove)
        self.list.pressed_button.connect(self._press)
        self.list.itemSelectionChanged.connect(self._light)

    def show_rules(
        self, working: Working, month: Month | None = None, conflict: Conflict | None = None
    ) -> None:
        if working is not self._working:
            self._working, self._rules = working, sentences_of(working)
        self._all = [*(in_conflict(conflict, self._rules) if conflict else ()), *self._rules]
        self.list.standing_of = cache(partial(_standing, month)) if month else None
        self._show()

    def choose(self, place: Place) -> bool:
        """Whether a sentence has that row."""
        self.search.clear()
        found = next((own for own in self._all if place in own.places), None)
        if found:
            self.list.choose(found.key)
        return bool(found)

    def _show(self) -> None:
        if self._working:
            sought = self.search.text().strip()
            shown = [own for own in self._all if not sought or own.matches(sought)]
            self.list.show_sentences(shown, self._working.data)
            lack = "None of your rules has that. “Add a rule” may offer one."
            self.hint.setText("Click any shaded words to change them." if shown else lack)

    def _light(self) -> None:
        chosen, standing_of = self.list.chosen, self.list.standing_of
        self.lit.emit(standing_of(chosen).light if chosen and standing_of else None)

    def _add(self) -> None:
        assert self._working
        gallery, before = (
            Gallery(self, self._working, self.search.text()),
            {own.key for own in self._all},
        )
        if gallery.ask():
            self._change(f"Add {counted(len(gallery.ticked), 'rule')}", lambda _: gallery.made)
            self.search.clear()
            self.list.choose(next((own.key for own in self._all if own.key not in before), None))
            self.list.setFocus()

    def _edit(self, sentence: Sentence, values: Values) -> None:
        self._change("Change a rule", lambda working: sentence.changed(working, values))

    def _remove(self, sentence: Sentence) -> None:
        self._change("Delete a rule", sentence.removed)

    def _press(self, sentence: Sentence) -> None:
        if sentence.button == MAKE_A_WISH:
            self._change("Make a rule a wish", sentence.relaxed)
            self.relaxed.emit()
        else:
            self.place_chosen.emit(sentence.places[0])

    def _change(self, title: str, make: Callable[[Working], Revision | None]) -> None:
        with reported(self, "The change was not made"):
            if self._working and (made := make(self._working)):
                self._revise(title, made)


def _standing(month: Month, sentence: Sentence) -> Standing:
    """What has a fault is not in force, so nothing is known of it."""
    if not sentence.fault or sentence.is_heading:
        return sentence.standing(month)
    tables = month.assessment.data.tables
    is_new = sentence.places and not any(tables[table].row(n) for table, n in sentence.places)
    return Standing("not in use" if is_new else "holds as it was", False)
