"""Editing without dragging. Like a drag, each dialog shows its effect beforehand."""

from collections.abc import Sequence

from PySide6.QtCore import QDate, QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QDateEdit,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from app.board.picture import Form, Gesture, Proposal
from app.board.stage import Stage
from app.look import theme
from app.look.changes import Remark, remarks
from app.look.icons import icon
from app.look.text import clear, label
from solvers.core.clock import EPOCH
from solvers.core.score import Term

_EPOCH = QDate(EPOCH.year, EPOCH.month, EPOCH.day)
_ROW = Qt.ItemDataRole.UserRole


class ProposalDialog(QDialog):
    """`proposal` is what the default button would do."""

    def __init__(self, title: str, verb: str, terms: Sequence[Term], parent: QWidget) -> None:
        super().__init__(parent)
        self.proposal: Proposal | None = None
        self.setWindowTitle(title)
        self.setMinimumWidth(440)
        self._terms, self._effect = terms, QVBoxLayout()
        self._effect.setSpacing(2)
        self._effect.setContentsMargins(0, 0, 0, 0)
        self._effect.setAlignment(Qt.AlignmentFlag.AlignTop)
        effect = QWidget()
        effect.setLayout(self._effect)
        effect.setMinimumHeight((len(terms) + 3) * (self.fontMetrics().height() + 2))
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._ok = buttons.button(standard.Ok)
        self._ok.setText(verb)
        self._body, layout = QVBoxLayout(), QVBoxLayout(self)
        layout.addLayout(self._body, stretch=1)
        layout.addWidget(effect)
        layout.addWidget(buttons)

    def _propose(self, proposal: Proposal | None, otherwise: str) -> None:
        self.proposal = proposal
        self._ok.setEnabled(proposal is not None)
        clear(self._effect)
        for remark in (
            remarks(proposal.change, self._terms) if proposal else [Remark(otherwise, "faint")]
        ):
            self._effect.addWidget(label(remark.text, remark.tone, wrap=True))


class FormDialog(ProposalDialog):
    def __init__(self, title: str, form: Form, terms: Sequence[Term], parent: QWidget) -> None:
        super().__init__(title, "Apply", terms, parent)
        self._form, rows = form, QFormLayout()
        self.editors: list[QComboBox | QDateEdit] = []
        for field in form.fields:
            editor: QComboBox | QDateEdit
            if field.choices:
                editor = QComboBox()
                editor.addItems(field.choices)
                editor.setCurrentIndex(field.value)
                editor.currentIndexChanged.connect(self._show_effect)
            else:
                editor = QDateEdit(_EPOCH.addDays(field.value))
                editor.setCalendarPopup(True)
                editor.setDisplayFormat("yyyy-MM-dd, ddd")
                editor.dateChanged.connect(self._show_effect)
            self.editors.append(editor)
            rows.addRow(field.label, editor)
        self._body.addLayout(rows)
        self.editors[0].setFocus()
        self._show_effect()

    def _show_effect(self) -> None:
        values = [
            e.currentIndex() if isinstance(e, QComboBox) else _EPOCH.daysTo(e.date())
            for e in self.editors
        ]
        self._propose(self._form.propose(values), "That would change nothing.")


class GiveDialog(ProposalDialog):
    """Lists first those who can take the selected work."""

    def __init__(self, stage: Stage, parent: QWidget) -> None:
        super().__init__("Give to", "Give", stage.terms, parent)
        self._presenter, self._keys = stage.presenter, tuple(stage.selected)
        self.resize(440, 520)
        self._find = QLineEdit(placeholderText="Find a person or skill", clearButtonEnabled=True)
        self._find.setAccessibleName("Find a person")
        self.people = QListWidget()
        self.people.setAccessibleName("People")
        self._swap = QCheckBox("&Swap with whatever is in the way")
        title = label(self._presenter.details(self._keys, None)[0].title, "heading", wrap=True)
        for widget in (title, self._find, self.people, self._swap):
            self._body.addWidget(widget)
        self._find.setFocus()

        self._takers = self._presenter.takers(self._keys)
        self._find.textChanged.connect(self._list_people)
        self._find.installEventFilter(self)
        self.people.currentItemChanged.connect(self._show_effect)
        self.people.itemDoubleClicked.connect(self._ok.click)
        self._swap.toggled.connect(self._show_effect)
        self._list_people()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Up and Down choose a person without leaving the search field."""
        if isinstance(event, QKeyEvent) and event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            return QApplication.sendEvent(self.people, event)
        return False

    def _list_people(self) -> None:
        presenter, sought, colours = self._presenter, self._find.text().casefold(), theme.current()
        self.people.clear()
        rows = [
            r for r in range(len(presenter.rows)) if sought in presenter.search_text(r).casefold()
        ]
        for row in sorted(rows, key=lambda r: (r not in self._takers, -presenter.rows[r].load)):
            person, free = presenter.rows[row], row in self._takers
            mark = icon("check", colours.good) if free else icon("problem", colours.faint)
            item = QListWidgetItem(mark, "  ·  ".join(filter(None, (person.name, person.note))))
            item.setData(_ROW, row)
            self.people.addItem(item)
        self.people.setCurrentRow(0)
        self._show_effect()

    def _show_effect(self) -> None:
        item = self.people.currentItem()
        gesture = Gesture(self._keys, item.data(_ROW), self._swap.isChecked()) if item else None
        proposal = self._presenter.propose(gesture) if gesture else None
        self._propose(proposal, "That would change nothing." if item else "Nobody matches.")
