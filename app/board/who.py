"""Who could do the selected work: everyone, ranked, each a click away."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QFormLayout,
    QHeaderView,
    QLineEdit,
    QWidget,
)

from app.board.dialogs import ProposalDialog
from app.board.picture import Gesture, Presenter, Proposal
from app.board.stage import Stage
from app.board.suggestions import Suggestion, reason, suggestions
from app.look import theme
from app.look.changes import amount
from app.look.icons import icon
from app.look.table import ROOT, Index, ListTable
from app.look.text import label, tooltip
from solvers.core.words import for_people, people

_Role = Qt.ItemDataRole
_HEADERS = ("Who", "Score", "How, or why not", "")
_WHO, _SCORE, _HOW, _APPLY = range(4)


class _Model(QAbstractTableModel):
    """A reason is worked out only when its row comes into view."""

    def __init__(
        self, presenter: Presenter, why_not: Callable[[int], str], total: str, parent: QObject
    ) -> None:
        super().__init__(parent)
        self.listed: Sequence[Suggestion] = ()
        self._presenter, self._why_not, self._total = presenter, cache(why_not), total

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.listed)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(_HEADERS)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == _Role.DisplayRole:
            return self._total if section == _SCORE else _HEADERS[section]
        return None

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        (row, ways, obstacle) = self.listed[index.row()]
        column = index.column()
        colours = theme.current()
        if role == _Role.DecorationRole and column == _WHO:
            return icon("check", colours.good) if ways else icon("problem", colours.faint)
        if role not in (_Role.DisplayRole, _Role.ForegroundRole, _Role.ToolTipRole):
            return None
        text, tone = "", "text" if ways else "faint"
        if column == _WHO:
            text = self._presenter.rows[row].name
        elif column == _HOW:
            text = ways[0].how if ways else for_people(obstacle or self._why_not(row))
        elif ways and column == _SCORE:
            text, tone = amount(ways[0].change.objective, ways[0].change.maximised)
            text = text or "same"
        elif ways:
            text, tone = "Apply", "accent"
        if role == _Role.ForegroundRole:
            return theme.colour(getattr(colours, tone))
        return text if role == _Role.DisplayRole else tooltip(text) if column == _HOW else None


class WhoDialog(ProposalDialog):
    def __init__(self, stage: Stage, parent: QWidget) -> None:
        self._presenter, self._keys = presenter, keys = stage.presenter, tuple(stage.selected)
        about = presenter.details(keys, None)[0]
        subject = ", ".join(filter(None, (about.title, dict(about.facts).get("When"))))
        super().__init__(f"Who could do this?  {subject}", "Apply", stage.terms, parent)
        self.resize(760, 660)
        self._all, self._ways = suggestions(presenter, keys), list[Callable[[], Proposal | None]]()
        total = "Score" if len(stage.terms) > 1 else stage.terms[0].title
        self._model = _Model(presenter, partial(reason, presenter, keys), total, self)
        self._find = QLineEdit(placeholderText="Find a person or skill", clearButtonEnabled=True)
        self._find.setAccessibleName("Find a person")
        self.people = ListTable("People", self._model)
        self.way = QComboBox(minimumContentsLength=20)
        self.way.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self._lay_out()
        self._find.textChanged.connect(self._list_people)
        self._find.installEventFilter(self)
        self.people.selectionModel().currentRowChanged.connect(self._list_ways)
        self.people.clicked.connect(self._apply_if_asked)
        self.people.doubleClicked.connect(self.ok.click)
        self.way.currentIndexChanged.connect(self._show_effect)
        self._list_people()
        self._find.setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Up and Down choose a person without leaving the search field."""
        if isinstance(event, QKeyEvent) and event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            return QApplication.sendEvent(self.people, event)
        return False

    def _lay_out(self) -> None:
        header, able = self.people.horizontalHeader(), sum(bool(each.ways) for each in self._all)
        header.setStretchLastSection(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setSectionResizeMode(_HOW, QHeaderView.ResizeMode.Stretch)
        self.people.setSelectionMode(ListTable.SelectionMode.SingleSelection)
        for column, width in ((_WHO, 160), (_SCORE, 80), (_APPLY, 64)):
            self.people.setColumnWidth(column, width)
        form = QFormLayout()
        form.addRow("&How", self.way)
        count = f"{people(able)} of {len(self._all):,}" if able else "Nobody"
        for widget in (
            label(f"{count} could, without breaking a rule.", "faint"),
            self._find,
            self.people,
        ):
            self._body.addWidget(widget)
        self._body.addLayout(form)

    def _list_people(self) -> None:
        sought, model = self._find.text().casefold(), self._model
        model.beginResetModel()
        model.listed = [
            each for each in self._all if sought in self._presenter.search_text(each.row).casefold()
        ]
        model.endResetModel()
        self.people.selectRow(0)
        self._list_ways()

    def _list_ways(self) -> None:
        """After those that keep the rules come a plain drop and a swap, as a drag would do them."""
        place = self.people.currentIndex().row()
        offered = dict[str, Callable[[], Proposal | None]]()
        if place >= 0:
            row, ways, _ = self._model.listed[place]
            offered = {way.how: way.proposal for way in ways}
            for text, swap in (("Give it anyway", False), ("Swap anyway", True)):
                offered[text] = partial(self._presenter.propose, Gesture(self._keys, row, swap))
        self._ways = [*offered.values()]
        self.way.clear()
        self.way.addItems([*offered])
        self._show_effect()

    def _show_effect(self) -> None:
        place = self.way.currentIndex()
        proposal = self._ways[place]() if 0 <= place < len(self._ways) else None
        self._propose(proposal, "That would change nothing." if self._ways else "Nobody matches.")

    def _apply_if_asked(self, index: QModelIndex) -> None:
        if index.column() == _APPLY and self._model.listed[index.row()].ways:
            self.way.setCurrentIndex(0)
            self.ok.click()
