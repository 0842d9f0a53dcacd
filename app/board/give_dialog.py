"""Giving the selected work to someone, without dragging."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from app.board.picture import Gesture, Proposal
from app.board.stage import Stage
from app.look import theme
from app.look.changes import remarks
from app.look.icons import icon
from app.look.text import label, set_tone

_ROW = Qt.ItemDataRole.UserRole


class GiveDialog(QDialog):
    """Lists first those who are free for the work. `proposal` is what OK would do."""

    def __init__(self, stage: Stage, parent: QWidget) -> None:
        super().__init__(parent)
        self.proposal: Proposal | None = None
        self._presenter, self._terms, self._keys = (
            stage.presenter,
            stage.terms,
            tuple(stage.selected),
        )
        self.setWindowTitle("Give to")
        self.resize(440, 480)
        self._find = QLineEdit(placeholderText="Find a person or skill", clearButtonEnabled=True)
        self._find.setAccessibleName("Find a person")
        self.people = QListWidget()
        self.people.setAccessibleName("People")
        self.people.setUniformItemSizes(True)
        self._swap = QCheckBox("&Swap with whatever is in the way")
        self._effect = label(wrap=True)
        self._effect.setMinimumHeight(4 * self.fontMetrics().height())
        self._effect.setAlignment(Qt.AlignmentFlag.AlignTop)
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        self._ok = buttons.button(standard.Ok)
        self._ok.setText("Give")
        layout = QVBoxLayout(self)
        title = label(self._presenter.details(self._keys, None)[0].title, "heading", wrap=True)
        for widget in (title, self._find, self.people, self._swap, self._effect, buttons):
            layout.addWidget(widget)

        self._takers = self._presenter.takers(self._keys)
        self._find.textChanged.connect(self._list_people)
        self._find.installEventFilter(self)
        self.people.currentItemChanged.connect(self._show_effect)
        self.people.itemDoubleClicked.connect(self._ok.click)
        self._swap.toggled.connect(self._show_effect)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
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
        self.proposal = self._presenter.propose(gesture) if gesture else None
        self._ok.setEnabled(self.proposal is not None)
        if self.proposal:
            said = remarks(self.proposal.change, self._terms)
            self._effect.setText("\n".join(remark.text for remark in said))
        else:
            self._effect.setText("They have it already." if item else "Nobody matches.")
        set_tone(self._effect, "bad" if self.proposal and self.proposal.change.broken else "")
