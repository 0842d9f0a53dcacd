"""The hard rules that the plan breaks, and the causes in the data."""

from itertools import chain, islice

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from app.conflicts import Conflict
from app.data.entries import draft_text
from app.look import theme
from app.look.icons import icon
from app.look.text import label, link
from app.view import View
from solvers.core.cautions import Caution
from solvers.core.score import Violation
from solvers.core.words import for_people
from storage.revision import Working

MOST_LISTED = 100
_UNLIMITED = 2**24 - 1


class ProblemsPanel(QWidget):
    chosen = Signal(object)  # A Violation, a Caution about rows of the data, or the place of one.

    def __init__(self) -> None:
        super().__init__()
        self._heading, self._hint = label(tone="heading"), label(tone="faint", wrap=True)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._subjects: list[object] = []
        self.replan = link("Mend them…")
        self.list = QListWidget()
        self.list.setAccessibleName("Problems")
        self.list.setObjectName("problems")
        self.list.setWordWrap(True)
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.itemClicked.connect(self._choose)
        self.list.itemActivated.connect(self._choose)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 6, 0, 0)
        top = QHBoxLayout()
        top.addWidget(self._heading, stretch=1)
        top.addWidget(self.replan)
        layout.addLayout(top)
        layout.addWidget(self._hint, stretch=1)
        layout.addWidget(self.list, stretch=1)

    def show_view(self, view: View, working: Working, conflict: Conflict | None) -> None:
        is_unplanned = view.is_blank and not view.plan
        violations = () if is_unplanned else view.assessment.score.violations
        colours = theme.current()
        count = len(violations) + len(working.faults)
        self._heading.setText(f"Problems ({count:,})" if count else "Problems")
        self._hint.setText("Rules that a plan breaks appear here." if view.is_blank else "None.")
        self.replan.setVisible(bool(violations and view.plan and not conflict))
        self.list.clear()
        self._subjects.clear()
        if conflict:
            self._add_conflict(conflict, view)
        reasons = view.assessment.reasons if view.plan and not conflict else ()
        self._add_warnings(view)
        for reason in reasons:
            self._add(icon("reason", colours.accent), reason, None)
        problems = chain(
            ((draft_text(working, place), place) for place in working.faults),
            ((violation.message, violation) for violation in violations),
        )
        for text, subject in islice(problems, MOST_LISTED):
            self._add(icon("problem", colours.bad), text, subject)
        if count > MOST_LISTED:
            self._add(QIcon(), f"and {count - MOST_LISTED:,} more", None)
        self._hint.setVisible(not self._subjects)
        self.list.setVisible(bool(self._subjects))
        self.setMaximumHeight(_UNLIMITED if self._subjects else 4 * self.fontMetrics().height())

    def _add_warnings(self, view: View) -> None:
        """A click on one that names rows goes to them, in the data or on the board."""
        shown, mark = view.assessment, icon("reason", theme.current().accent)
        for text in shown.data.set_aside:
            self._add(mark, text, None)
        for caution in shown.data.cautions:
            self._add(mark, caution.warning, caution if caution.rows else None)
        for caution in shown.roster_cautions:
            rows = Violation("", caution.text, caution.rows, table=caution.table)
            self._add(mark, caution.text, rows if caution.rows else None)

    def _add_conflict(self, conflict: Conflict, view: View) -> None:
        """A click on a row goes to it in the data, or for a pin, on the board."""
        colours = theme.current()
        count = len(conflict.rows)
        said = f"These {count:,} cannot all be kept:" if count > 1 else "This cannot be kept:"
        self._add(QIcon(), said, None)
        heading = self.list.item(self.list.count() - 1)
        font = heading.font()
        font.setBold(True)
        heading.setFont(font)
        for row in conflict.rows:
            is_pin = row.table in view.assessment.tables
            pin = Violation("", row.message, (row.number,), table=row.table)
            self._add(
                icon("pin" if is_pin else "table", colours.bad),
                row.message,
                pin if is_pin else (row.table, row.number),
            )
            table = {**view.assessment.data.tables, **view.assessment.tables}[row.table].table
            where = "the board" if is_pin else f"{table.title}, row {row.number}"
            self.list.item(self.list.count() - 1).setToolTip(f"Go to {where}")
        for reason in conflict.reasons:
            self._add(icon("reason", colours.accent), reason, None)

    def _add(self, mark: QIcon, text: str, subject: object) -> None:
        self._subjects.append(subject)
        self.list.addItem(item := QListWidgetItem(mark, for_people(text)))
        if isinstance(subject, Caution):
            item.setToolTip("Click to go there.")

    def _choose(self, item: QListWidgetItem) -> None:
        if subject := self._subjects[self.list.row(item)]:
            self.chosen.emit(subject)
