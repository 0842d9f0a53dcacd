"""The grid as a widget: what it shows, what is selected, and scrolling."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QEvent, QPoint, QRect, Qt, Signal
from PySide6.QtGui import QFocusEvent, QHelpEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from app.look import theme
from app.look.text import tooltip
from app.rota.grid.layout import Layout, Part, Row, Spot
from app.rota.grid.painting import Painting
from app.rota.grid.remarks import remarks_on
from app.rota.grid.state import Selection, State
from app.rota.grid.tiles import Tiles
from app.rota.month import Month, Place


class Grid(QAbstractScrollArea):
    selection_changed = Signal()

    def __init__(self, month: Month) -> None:
        super().__init__()
        self.setAccessibleName("Rota")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.viewport().setMouseTracking(True)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.month, self.state, self._sought = month, State(), ""
        self._tiles = Tiles(self.font(), self.devicePixelRatioF())
        self._arrange()

    @property
    def places(self) -> list[Place]:
        """Those that are selected, row by row."""
        return self.places_in(self.state.selection)

    @property
    def current(self) -> Place | None:
        people, (row, day) = self.shape.people, self.state.selection.current
        return (people[row], day) if people else None

    @property
    def remarks(self) -> Sequence[str]:
        """On the current cell."""
        if not (place := self.current):
            return ()
        return remarks_on(self.month, self.state, Spot(Row(Part.PERSON, place[0]), place[1]))

    def places_in(self, selection: Selection) -> list[Place]:
        people = self.shape.people[selection.rows.start : selection.rows.stop]
        return [(person, day) for person in people for day in selection.days]

    def show_month(self, month: Month) -> None:
        self.month, self.state.preview, self.state.target = month, None, None
        if wrong := self.state.misentries:  # One whose cell has gone could never be mended.
            names, last = {own.name for own in month.instance.employees}, month.date(month.days[-1])
            self.state.misentries = {
                (name, day): own
                for (name, day), own in wrong.items()
                if name in names and month.first_day <= day <= last
            }
        self._arrange()
        self.select(self.state.selection, reveal=False)

    def seek(self, text: str) -> None:
        self._sought = text.strip().casefold()
        self.show_month(self.month)

    def within(self, row: int, day: int) -> Place:
        """The nearest that can be selected. History cannot."""
        last_row, last_day = len(self.shape.people) - 1, self.month.instance.days - 1
        return max(0, min(row, last_row)), max(0, min(day, last_day))

    def select(self, selection: Selection, reveal: bool = True) -> None:
        self.state.selection = Selection(*(self.within(*corner) for corner in selection))
        if reveal:
            self.reveal(self.state.selection.corner)
        self.setAccessibleDescription(" ".join(self.remarks))
        self.viewport().update()
        self.selection_changed.emit()

    def select_places(self, places: Collection[Place]) -> None:
        """The block around those that the first one's person has."""
        if shown := [place for place in places if self.shape.shows(place[0])]:
            days = [day for person, day in shown if person == shown[0][0]]
            row = self.shape.people.index(shown[0][0])
            self.select(Selection((row, min(days)), (row, max(days))))

    def reveal(self, corner: Place) -> None:
        if not self.shape.people:
            return
        cell, body = self.shape.rect(self.shape.people[corner[0]], corner[1]), self.shape.body
        # At the first row or day, a heading or history comes into view too.
        cell = cell.adjusted(
            -body.width() * (not corner[1]), -body.height() * (not corner[0]), 0, 0
        )
        for bar, before, after in (
            (self.horizontalScrollBar(), cell.left() - body.left(), cell.right() - body.right()),
            (self.verticalScrollBar(), cell.top() - body.top(), cell.bottom() - body.bottom()),
        ):
            bar.setValue(bar.value() + min(before, max(0, after)))

    def cell_rect(self) -> QRect:
        return self.shape.rect(*self.current) if self.current else QRect()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._tiles.key != (self.font(), self.devicePixelRatioF(), theme.current()):
            self._tiles = Tiles(self.font(), self.devicePixelRatioF())
            self._arrange()
        focus = self.window().focusWidget()
        with QPainter(self.viewport()) as painter:
            has_focus = focus is self or (focus is not None and self.isAncestorOf(focus))
            Painting(painter, self.shape, self.state, self._tiles).paint(has_focus)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.viewport().update()

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.viewport().update()

    def scrollContentsBy(self, dx: int, dy: int) -> None:  # noqa: N802
        bars = self.horizontalScrollBar(), self.verticalScrollBar()
        self.shape.scroll = QPoint(*(bar.value() for bar in bars))
        self.viewport().update()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            spot = self.shape.spot(event.pos())
            text = "\n".join(remarks_on(self.month, self.state, spot)) if spot else ""
            near = QRect(event.pos() - QPoint(4, 4), event.pos() + QPoint(4, 4))
            QToolTip.showText(event.globalPos(), tooltip(text), self.viewport(), near)
            return True
        return super().viewportEvent(event)

    def _arrange(self) -> None:
        fonts = self._tiles.metrics["text"], self._tiles.metrics["small"]
        self.shape = shape = Layout(self.month, self._sought, self.viewport().size(), *fonts)
        self.state.selection = Selection(*(self.within(*own) for own in self.state.selection))
        for bar, more, page in (
            (self.horizontalScrollBar(), shape.overflow.width(), shape.body.width()),
            (self.verticalScrollBar(), shape.overflow.height(), shape.body.height()),
        ):
            bar.setRange(0, more)
            bar.setPageStep(page)
            bar.setSingleStep(shape.row_height)
        self.scrollContentsBy(0, 0)
