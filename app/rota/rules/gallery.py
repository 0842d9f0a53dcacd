"""Choosing rules to add, from sentences whose blanks can be filled in first."""

from PySide6.QtWidgets import QLineEdit, QWidget

from app.look.messages import Question
from app.look.text import label
from app.rota.rules.examples import gallery
from app.rota.rules.list_view import RuleList
from app.rota.rules.sentence import Sentence, Values
from app.rota.rules.stated import Stated, as_new_rows
from solvers.core.words import counted
from storage import revision
from storage.revision import Revision, Working


class Gallery(Question):
    """Changing a blank ticks its rule. It stays open while a ticked one has a fault."""

    def __init__(self, parent: QWidget, working: Working, sought: str = "") -> None:
        super().__init__(parent, "Add rules", "Add")
        self.resize(1040, 620)
        self._working, self._all = working, gallery(working.data.instance)
        self.search = QLineEdit(sought, placeholderText="Search, such as “weekend” or “night”")
        self.search.setAccessibleName("Search")
        self.search.setClearButtonEnabled(True)
        self.list, self._hint = RuleList(), label(tone="faint")
        for widget in (self.search, self.list, self._hint):
            self.body.addWidget(widget)
        self.search.textChanged.connect(self._show)
        self.list.edited.connect(self._edit)
        self._show()
        self.search.setFocus()

    @property
    def ticked(self) -> list[Stated]:
        return [own for own in self._all if isinstance(own, Stated) and own.is_on]

    @property
    def made(self) -> Revision:
        return revision.typing(self._working, as_new_rows(self._working, self.ticked))

    def _edit(self, sentence: Stated, values: Values) -> None:
        sentence.values = {**sentence.values, "active": "", **values}
        rows = as_new_rows(self._working, [sentence])
        after = revision.typing(self._working, rows).after
        faults = [own.cause for place in rows for own in after.faults.get(place, ())]
        sentence.fault = faults[0] if faults and sentence.is_on else ""
        if not faults:  # It is then shown as it was understood.
            sentence.values = (
                sentence.template.read([after.texts(*own) for own in rows]) or sentence.values
            )
        self._show()

    def _show(self) -> None:
        sought, shown, heading = self.search.text(), list[Sentence](), None
        for sentence in self._all:
            if sentence.is_heading:
                heading = sentence
                continue
            if sentence.is_on or sentence.matches(sought, heading.text if heading else ""):
                shown += [*filter(None, [heading if heading not in shown else None]), sentence]
        row = self.list.chosen
        self.list.show_sentences(shown, self._working.data)
        self.list.setCurrentRow(shown.index(row) if row in shown else -1)
        count = len(self.ticked)
        self.ok.setText(f"Add {counted(count, 'rule')}" if count else "Add")
        self.allow(bool(count) and not any(own.fault for own in self.ticked))
        advice = "Tick the rules that you want. Click any shaded words to change them."
        self._hint.setText(advice if shown else "No rule matches. Try one word, such as “hours”.")
