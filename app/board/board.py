"""The board: ruler, people, unplanned work and chart, on one time axis."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QScrollBar, QSplitter, QVBoxLayout, QWidget

from app.board import lines
from app.board.axis import GUTTER
from app.board.charts import Charts
from app.board.controls import Controls
from app.board.dialogs import FormDialog, ProposalDialog
from app.board.keyboard import Keyboard
from app.board.lanes import stacked_by_rank
from app.board.lines_view import LinesView
from app.board.picture import Form, Gesture, Key, Presenter, Proposal
from app.board.pointer import Pointer
from app.board.ruler import Ruler
from app.board.stage import Stage
from app.board.who import WhoDialog
from solvers.core.clock import DAY
from solvers.core.score import Term
from solvers.core.words import people

_BARS_ACROSS = 14  # How many typical bars fit in the view when a project opens.
_CHART_HEIGHT = 92


class Board(QWidget):
    """It never changes a roster: it proposes, and is then shown the result."""

    proposed = Signal(object)  # A Proposal to carry out.
    search_in_the_way = Signal()

    def __init__(
        self, presenter: Presenter, terms: Sequence[Term], is_set_aside: bool = False
    ) -> None:
        super().__init__()
        self.stage = Stage(presenter, terms, self)
        self.axis = self.stage.axis
        self.axis.span = presenter.span
        self.controls = Controls(self.axis, presenter.legend, presenter.step)
        self.ruler = Ruler(self.axis)
        self.people = LinesView(self.stage)
        self.unplanned = LinesView(self.stage, "Unplanned")
        self.charts = Charts(self.stage)
        for view in (self.people, self.unplanned):
            Keyboard(self.stage, view)
        self.pointer = Pointer(self, self.stage, self.people, self.unplanned)
        self._scroll_bar = QScrollBar(Qt.Orientation.Horizontal)
        self._scroll_bar.setAccessibleName("Time")
        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._rows: list[int] = []
        self._is_set_aside = self._must_rearrange = is_set_aside
        self._placed, self._shows_hours = False, self.axis.shows_hours
        self._lay_out()
        self.setFocusProxy(self.people)

        self.people.resized.connect(self._fit_axis)
        self.axis.changed.connect(self._follow_axis)
        self._scroll_bar.valueChanged.connect(self._scroll)
        self.controls.order.currentIndexChanged.connect(self._arrange)
        self.controls.only_working.toggled.connect(self._arrange)
        self.pointer.dropped.connect(self._carry_out)
        self.pointer.opened.connect(self._open)
        self.present(presenter, rearrange=True)
        self._zoom_to_read()

    @property
    def minute(self) -> int:
        """The time that was clicked last or, failing that, the first in view."""
        return (
            max(int(self.axis.left), self.axis.span.start)
            if self.stage.clicked is None
            else self.stage.clicked
        )

    def present_other_data(self, presenter: Presenter, rearrange: bool) -> None:
        """Keys and rows are numbers, which now mean other things."""
        was, count = self.axis.span, len(self.stage.presenter.rows)
        self.pointer.cancel()
        self.stage.selected, self.stage.selected_row = {}, None
        self.present(presenter, rearrange or len(presenter.rows) != count)
        self.controls.offer(presenter.legend, presenter.step)
        if presenter.span.end <= was.start or was.end <= presenter.span.start:
            self.stage.clicked = None
            self._zoom_to_read()
        self.axis.show(self.axis.left)

    def present(self, presenter: Presenter, rearrange: bool) -> None:
        """Without `rearrange` the rows stay where they are, as they should after an edit."""
        self.pointer.cancel()
        self.stage.presenter, self.axis.span = presenter, presenter.span
        self.stage.select(self.stage.selected, self.stage.selected_row)
        if self._is_set_aside:
            self._must_rearrange |= rearrange
        elif rearrange:
            self._arrange()
            self._share_height()
        else:
            self._fill()

    def set_aside(self, is_aside: bool) -> None:
        """While another view stands in for it, it keeps only its selection up to date."""
        was_aside, self._is_set_aside = self._is_set_aside, is_aside
        if was_aside and not is_aside:
            self.present(self.stage.presenter, self._must_rearrange)
            self._must_rearrange = False

    def seek(self, text: str) -> None:
        self.stage.sought = text.strip().casefold()
        self._fill()
        found = [bar for line in self.unplanned.lines.lines for bar in line.content().bars]
        in_view = (bar.start < self.axis.right and self.axis.left < bar.end for bar in found)
        if self.stage.sought and found and not self.people.lines and not any(in_view):
            self.axis.reveal(found[0].start, found[0].end)

    def show_work(self, keys: Sequence[Key]) -> None:
        """Select it and scroll to it."""
        self.stage.select(keys)
        if not self._is_set_aside and (current := self.stage.current):
            view = self.unplanned if current.row is None else self.people
            if self.stage.sought and view.lines.index_of(current.row, current.bar) is None:
                self.search_in_the_way.emit()
            index = view.lines.index_of(current.row, current.bar)
            if index is not None:
                drawn = view.lines.lines[index].bars(self.axis)
                if not any(current.bar.keys[0] in bar.keys for bar in drawn):  # A summary hides it.
                    self.axis.zoom_to(DAY, current.bar.start)
                view.reveal(index)
            self.axis.reveal(current.bar.start, current.bar.end)

    def give_selection(self) -> None:
        if self.stage.selected:
            self._ask(WhoDialog(self.stage, self))

    def form(self) -> Form | None:
        stage = self.stage
        return stage.presenter.form(stage.selected, stage.selected_row, self.minute)

    def fill_in_form(self) -> bool:
        """Whether there was a form to show."""
        if form := self.form():
            self._ask(FormDialog(self.stage.presenter.form_title, form, self.stage.terms, self))
        return form is not None

    def nudge_selection(self, steps: int) -> None:
        """Move it earlier or later."""
        current, presenter = self.stage.current, self.stage.presenter
        if current and current.row is not None:
            times = current.bar.start, current.bar.start + steps * presenter.step
            if proposal := presenter.propose(
                Gesture(tuple(self.stage.selected), current.row, False, *times)
            ):
                self._carry_out(proposal)

    def unplan_selection(self) -> None:
        if proposal := self.stage.presenter.propose(Gesture(tuple(self.stage.selected), None)):
            self._carry_out(proposal)

    def showEvent(self, event: QShowEvent) -> None:
        if not self._placed:
            self._share_height()
            self._placed = True

    def _lay_out(self) -> None:
        for place, widget in enumerate((self.people, self.unplanned, *self.charts.widgets)):
            self._splitter.addWidget(widget)
            self._splitter.setStretchFactor(place, widget is self.people)
        below = QHBoxLayout()
        below.addSpacing(GUTTER)
        below.addWidget(self._scroll_bar)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.controls)
        layout.addWidget(self.ruler)
        layout.addWidget(self._splitter, stretch=1)
        layout.addLayout(below)

    def _zoom_to_read(self) -> None:
        self.axis.fit()
        if (
            readable := self.stage.presenter.typical_minutes * _BARS_ACROSS
        ) < 0.8 * self.axis.minutes:
            self.axis.show(self.axis.left, readable)

    def _open(self) -> None:
        if None in self.stage.selected_rows or not self.fill_in_form():
            self.give_selection()

    def _ask(self, dialog: ProposalDialog) -> None:
        self.pointer.dragging.emit(True)
        if dialog.ask() and dialog.proposal:
            self._carry_out(dialog.proposal)
        self.pointer.dragging.emit(False)

    def _carry_out(self, proposal: Proposal) -> None:
        before = self.stage.presenter
        self.proposed.emit(proposal)
        if self.stage.presenter is not before:
            self.show_work(proposal.keys)

    def _arrange(self) -> None:
        self._rows = lines.ordered_rows(self.stage.presenter, self.controls.order.currentText())
        self._fill()

    def _fill(self) -> None:
        if not self._is_set_aside:
            self._fill_people()
            self._fill_unplanned()

    def _fill_people(self) -> None:
        presenter, sought = self.stage.presenter, self.stage.sought
        hide_idle = self.controls.only_working.isChecked()
        rows = [row for row in self._rows if presenter.rows[row].load or not hide_idle]
        self.people.hint = (
            "Nobody matches." if presenter.rows else "There are no people yet. Add them under Data."
        )
        self.people.set_lines(lines.people_lines(presenter, rows, sought, self._shows_hours))
        shown, everyone = len(self.people.lines), len(presenter.rows)
        self.ruler.caption = (
            people(everyone) if shown == everyone else f"{shown:,} of {people(everyone)}"
        )
        self.ruler.update()

    def _fill_unplanned(self) -> None:
        found = waiting = self.stage.presenter.unplanned()
        self.unplanned.subtitle = f"{len(waiting):,} open" if waiting else "nothing"
        if waiting and self.stage.sought:
            matching = (bar for bar in waiting if self.stage.sought in bar.label.casefold())
            found = stacked_by_rank(sorted(matching, key=lambda bar: bar.lane))
            self.unplanned.subtitle = f"{len(found):,} of {len(waiting):,}"
        self.unplanned.hint = "None of it matches." if waiting else "Drop work here to unplan it."
        self.unplanned.set_lines(lines.unplanned_lines(found))

    def _share_height(self) -> None:
        most = 3 if any(row.load for row in self.stage.presenter.rows) else 5  # Lines of it.
        wanted = self.unplanned.lines.top(min(len(self.unplanned.lines), most))
        waiting = max(wanted, self.unplanned.minimumHeight())
        shown = [*self.charts.timelines, *[self.charts.heat] * bool(self.charts.heat.parts)]
        first = _CHART_HEIGHT // len(shown)
        charts = [
            max(c.minimumHeight(), c.height() if self._placed and c.isVisible() else first)
            for c in shown
        ]
        self._splitter.setSizes([self._splitter.height() - waiting - sum(charts), waiting, *charts])

    def _fit_axis(self) -> None:
        self.axis.width = max(1, self.people.viewport().width() - GUTTER)
        self.axis.show(self.axis.left)

    def _follow_axis(self) -> None:
        bar, axis = self._scroll_bar, self.axis
        if self._shows_hours != axis.shows_hours:
            self._shows_hours = axis.shows_hours
            self._refit_rows()
        least, greatest = axis.limits
        bar.blockSignals(True)
        bar.setRange(0, round((greatest - least) * axis.scale))
        bar.setPageStep(axis.width)
        bar.setSingleStep(axis.width // 20)
        bar.setValue(round((axis.left - least) * axis.scale))
        bar.blockSignals(False)

    def _refit_rows(self) -> None:
        """Rows may be lower when zoomed out. The one at the top stays there."""
        if not self._is_set_aside and any(row.summary_lanes for row in self.stage.presenter.rows):
            top = self.people.lines.at(self.people.scroll_top) or 0
            self._fill_people()
            self.people.verticalScrollBar().setValue(self.people.lines.top(top))

    def _scroll(self, pixels: int) -> None:
        self.axis.show(self.axis.limits[0] + pixels / self.axis.scale)
