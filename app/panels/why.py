"""The Why tab: the people and work behind each term, and the bottlenecks."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QShowEvent, QStandardItemModel
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QHBoxLayout,
    QHeaderView,
    QListView,
    QSplitter,
    QStackedWidget,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from app.compiler import Compiler
from app.document import Document
from app.look.text import label
from app.panels.bottlenecks import BottlenecksPanel
from app.panels.loads import LoadsPanel
from solvers.core.clock import period_text
from solvers.core.fairness import FAIRNESS
from solvers.core.score import Share, Term
from solvers.core.words import figure

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_AMOUNT, _PART = 2, 3


class WhyPanel(QSplitter):
    chosen = Signal(object)  # A Share to show on the board.

    def __init__(self, document: Document, compiler: Compiler) -> None:
        super().__init__(childrenCollapsible=False)
        self._document, self._terms = document, document.data.kind.terms
        self._groups: list[Sequence[Share]] = []
        self._by_work, self._total = False, 0.0
        self._is_term_chosen = False
        self.term, self.grouping = QComboBox(), QComboBox()
        self.term.setAccessibleName("Term")
        self.term.addItems([term.title for term in self._terms])
        self.grouping.setAccessibleName("Grouping")
        self.grouping.addItems(["By person", "By work"])
        self._about = label(tone="faint", wrap=True)
        self.tree = QTreeWidget()
        self.tree.setObjectName("list")
        self.tree.setFrameShape(QFrame.Shape.NoFrame)
        self.tree.setUniformRowHeights(True)
        self.tree.setAccessibleName("What the term is made of")
        self.tree.setHeaderLabels(["", "When", "Amount", "Share"])
        self.bottlenecks = BottlenecksPanel(document, compiler)
        self.loads, self._beside = LoadsPanel(), QStackedWidget()
        self._lay_out()
        for box in (self.term, self.grouping):
            box.currentIndexChanged.connect(self._refresh)
        self.term.currentIndexChanged.connect(self.choose_term)
        document.view_changed.connect(self._refresh)
        self.tree.itemExpanded.connect(self._open)
        self.tree.itemActivated.connect(self._choose)

    def choose_term(self, place: int | None) -> None:
        """With None, the tab opens on whichever weighs most in the score."""
        if place is not None:
            self.term.setCurrentIndex(place)
        self._is_term_chosen = place is not None

    def showEvent(self, event: QShowEvent) -> None:
        if not self._is_term_chosen:
            shown = self._document.view.assessment
            sizes = [
                abs(shown.score.terms[term.name] * shown.data.settings.get(term.weight or "", 0))
                for term in self._terms
            ]
            with QSignalBlocker(self.term):
                self.term.setCurrentIndex(sizes.index(max(sizes)))
        self._refresh()

    def _lay_out(self) -> None:
        header, top, left = self.tree.header(), QHBoxLayout(), QWidget()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column, width in ((1, 230), (_AMOUNT, 90), (_PART, 70)):
            self.tree.setColumnWidth(column, width)
            if column >= _AMOUNT:
                self.tree.headerItem().setTextAlignment(column, _RIGHT)
        top.addWidget(label("What is behind", "heading"))
        top.addWidget(self.term)
        top.addStretch()
        top.addWidget(self.grouping)
        layout = QVBoxLayout(left)
        layout.addLayout(top)
        layout.addWidget(self._about)
        layout.addWidget(self.tree, stretch=1)
        self.addWidget(left)
        self._beside.addWidget(self.bottlenecks)
        self._beside.addWidget(self.loads)
        self.addWidget(self._beside)
        self.setSizes([3000, 2000])

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        shown = self._document.view.assessment
        term = self._term_among(shown.score.idle)
        self._beside.setCurrentWidget(self.loads if term is FAIRNESS else self.bottlenecks)
        if term is FAIRNESS:
            self.loads.chart.show_loads(shown.data.kind.loads(shown.data.instance, shown.roster))
        shares = [
            share
            for share in shown.data.kind.shares(shown.data.instance, shown.roster, term.name)
            if share.amount
        ]
        self._by_work = bool(self.grouping.currentIndex()) or not any(
            share.person for share in shares
        )
        self._total, groups = shown.score.terms[term.name], defaultdict(list)
        for share in shares:
            groups[share.work if self._by_work else share.person].append(share)
        self.grouping.setVisible(any(share.person for share in shares))
        weight = (
            f" Each counts {figure(shown.data.settings[term.weight])} in the score."
            if term.weight
            else ""
        )
        advice = (
            " Double-click a line to see it on the board." if shares else " This plan has none."
        )
        self._about.setText(
            f"{figure(self._total, decimals=term.decimals)} in all. {term.meaning}{weight}{advice}"
        )
        ranked = sorted(
            groups.items(), key=lambda group: -abs(sum(share.amount for share in group[1]))
        )
        self._groups = [own for _, own in ranked]
        self.tree.clear()
        self.tree.headerItem().setText(0, "Work" if self._by_work else "Person")
        for name, own in ranked:
            item = self._item(name, "", sum(share.amount for share in own))
            item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
            self.tree.addTopLevelItem(item)
        if ranked:
            self.tree.expandItem(self.tree.topLevelItem(0))  # type: ignore[arg-type]

    def _term_among(self, idle: Collection[str]) -> Term:
        """The chosen one. Terms that mean nothing for this data are not on offer."""
        used = [term is FAIRNESS or term.name not in idle for term in self._terms]
        listing, items = self.term.view(), self.term.model()
        assert isinstance(listing, QListView)
        assert isinstance(items, QStandardItemModel)
        for place, is_used in enumerate(used):
            listing.setRowHidden(place, not is_used)
            items.item(place).setEnabled(is_used)  # So that the arrow keys pass it by.
        if not used[self.term.currentIndex()]:
            with QSignalBlocker(self.term):
                self.term.setCurrentIndex(used.index(True))
        return self._terms[self.term.currentIndex()]

    def _open(self, group: QTreeWidgetItem) -> None:
        place = self.tree.indexOfTopLevelItem(group)
        if not group.childCount():
            self._groups[place] = own = sorted(
                self._groups[place], key=lambda share: (-abs(share.amount), share.start)
            )
            for share in own:
                what = "  ·  ".join(
                    filter(None, (share.person if self._by_work else share.work, share.detail))
                )
                group.addChild(self._item(what, period_text(share.start, share.end), share.amount))

    def _item(self, what: str, when: str, amount: float) -> QTreeWidgetItem:
        decimals = self._terms[self.term.currentIndex()].decimals
        part = f"{amount / self._total:.1%}" if self._total else ""
        item = QTreeWidgetItem([what, when, figure(amount, decimals=decimals), part])
        for column in (_AMOUNT, _PART):
            item.setTextAlignment(column, _RIGHT)
        return item

    def _choose(self, item: QTreeWidgetItem) -> None:
        if group := item.parent():
            self.chosen.emit(
                self._groups[self.tree.indexOfTopLevelItem(group)][group.indexOfChild(item)]
            )
