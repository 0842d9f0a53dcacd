"""The hard rules that the plan breaks, and the causes in the data."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from app.look import theme
from app.look.icons import icon
from app.look.text import for_people, label
from app.view import View
from solvers.core.score import Violation

MOST_LISTED = 100
_UNLIMITED = 2**24 - 1


class ProblemsPanel(QWidget):
    chosen = Signal(object)  # The Violation to show on the board.

    def __init__(self) -> None:
        super().__init__()
        self._heading, self._hint = label(tone="heading"), label(tone="faint", wrap=True)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._violations: dict[int, Violation] = {}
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
        layout.addWidget(self._heading)
        layout.addWidget(self._hint, stretch=1)
        layout.addWidget(self.list, stretch=1)

    def show_view(self, view: View) -> None:
        violations = () if view.is_blank and not view.plan else view.assessment.score.violations
        self._heading.setText(f"Problems ({len(violations):,})" if violations else "Problems")
        self._hint.setText("Rules that a plan breaks appear here." if view.is_blank else "None.")
        self._hint.setVisible(not violations)
        self.list.setVisible(bool(violations))
        self.setMaximumHeight(_UNLIMITED if violations else 4 * self.fontMetrics().height())
        self.list.clear()
        self._violations.clear()
        if not violations:
            return
        colours = theme.current()
        for reason in view.assessment.reasons if view.plan else ():
            self.list.addItem(QListWidgetItem(icon("reason", colours.accent), for_people(reason)))
        for violation in violations[:MOST_LISTED]:
            self._violations[self.list.count()] = violation
            mark = icon("problem", colours.bad)
            self.list.addItem(QListWidgetItem(mark, for_people(violation.message)))
        if len(violations) > MOST_LISTED:
            self.list.addItem(f"and {len(violations) - MOST_LISTED:,} more")

    def _choose(self, item: QListWidgetItem) -> None:
        if violation := self._violations.get(self.list.row(item)):
            self.chosen.emit(violation)
