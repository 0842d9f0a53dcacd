"""Editing without dragging. Like a drag, each dialog shows its effect beforehand."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QVBoxLayout,
    QWidget,
)

from app.board.picture import Form, Proposal
from app.data.editor import CellEditor
from app.look.changes import Remark, remarks
from app.look.messages import Question
from app.look.text import clear, label
from solvers.core.cells import DATE
from solvers.core.clock import to_date, to_day
from solvers.core.schema import Column
from solvers.core.score import Term

_MOST_TERMS = 8  # One edit seldom moves more, so no more room is kept.


class ProposalDialog(Question):
    """`proposal` is what the default button would do. Fields go in `_body`."""

    def __init__(self, title: str, verb: str, terms: Sequence[Term], parent: QWidget) -> None:
        super().__init__(parent, title, verb)
        self.proposal: Proposal | None = None
        self._terms, self._effect = terms, QVBoxLayout()
        self._effect.setSpacing(2)
        self._effect.setContentsMargins(0, 0, 0, 0)
        self._effect.setAlignment(Qt.AlignmentFlag.AlignTop)
        effect = QWidget()
        effect.setLayout(self._effect)
        effect.setMinimumHeight(
            (min(len(terms), _MOST_TERMS) + 3) * (self.fontMetrics().height() + 2)
        )
        self._body = QVBoxLayout()
        self.body.addLayout(self._body, stretch=1)
        self.body.addWidget(effect)

    def _propose(self, proposal: Proposal | None, otherwise: str) -> None:
        self.proposal = proposal
        self.allow(proposal is not None)
        clear(self._effect)
        for remark in (
            remarks(proposal.change, self._terms) if proposal else [Remark(otherwise, "faint")]
        ):
            self._effect.addWidget(label(remark.text, remark.tone, wrap=True))


class FormDialog(ProposalDialog):
    def __init__(self, title: str, form: Form, terms: Sequence[Term], parent: QWidget) -> None:
        super().__init__(title, "Apply", terms, parent)
        self._form, rows = form, QFormLayout()
        self.editors: list[QComboBox | CellEditor] = []
        for field in form.fields:
            editor: QComboBox | CellEditor
            if field.choices:
                editor = QComboBox()
                editor.addItems(field.choices)
                editor.setCurrentIndex(field.value)
                editor.currentIndexChanged.connect(self._show_effect)
            else:
                day = to_date(field.value)
                editor = CellEditor(Column(field.label.replace("&", ""), DATE, ""), (), day)
                editor.stored = str(day)
                editor.textChanged.connect(self._show_effect)
            self.editors.append(editor)
            rows.addRow(field.label, editor)
        self._body.addLayout(rows)
        self.editors[0].setFocus()
        self._show_effect()

    def _show_effect(self) -> None:
        values = []
        for editor in self.editors:
            if isinstance(editor, QComboBox):
                values.append(editor.currentIndex())
            elif editor.day:
                values.append(to_day(editor.day))
            else:
                self._propose(None, f"“{editor.text()}” is not a date.")
                return
        for field, editor in zip(self._form.fields, self.editors, strict=True):
            editor.setEnabled(field.label not in self._form.idle(values))
        self._propose(self._form.propose(values), "That would change nothing.")
