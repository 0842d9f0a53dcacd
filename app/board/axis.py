"""The time axis that the ruler, the rows and the chart share."""

from collections.abc import Iterator

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QWheelEvent

from app.board.picture import Span
from solvers.core.clock import DAY, HOUR, WEEK

GUTTER = 168  # Pixels for the names, left of the time.
SHORTEST_VIEW = 30  # Minutes.
LONGEST_VIEW = 400 * DAY
_NARROWEST_DAY_WITH_HOURS = 400  # Pixels.
_NARROWEST_TICK = 46
_TICKS = (1, 5, 15, 30, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, DAY, WEEK, 4 * WEEK, 52 * WEEK)
_MARGIN = 0.01
_ZOOM_PER_NOTCH = 1.25
_NOTCH = 120


class TimeAxis(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.span = Span(0, DAY)
        self.left = 0.0  # The minute at the gutter's edge.
        self.minutes = float(DAY)  # How many are in view.
        self.width = 800

    @property
    def scale(self) -> float:
        """Pixels a minute."""
        return self.width / self.minutes

    @property
    def right(self) -> float:
        return self.left + self.minutes

    @property
    def shows_hours(self) -> bool:
        return self.scale * DAY >= _NARROWEST_DAY_WITH_HOURS

    @property
    def tick(self) -> int:
        """The minutes between grid lines."""
        fitting = (t for t in _TICKS if t >= DAY or self.shows_hours)
        narrowest = _NARROWEST_TICK if self.shows_hours else _NARROWEST_TICK / 3
        return next((t for t in fitting if t * self.scale >= narrowest), _TICKS[-1])

    @property
    def limits(self) -> tuple[float, float]:
        """The least and the greatest `left`."""
        first = self.span.start - self.minutes * _MARGIN
        return first, max(first, self.span.end - self.minutes * (1 - _MARGIN))

    def x(self, minute: float) -> float:
        return GUTTER + (minute - self.left) * self.scale

    def minute(self, x: float) -> float:
        return self.left + (x - GUTTER) / self.scale

    def multiples(self, step: int) -> Iterator[int]:
        """The starts of the periods of this length that are in view."""
        return iter(range(int(self.left // step) * step, int(self.right) + 1, step))

    def show(self, left: float, minutes: float | None = None) -> None:
        self.minutes = self._allowed(minutes or self.minutes)
        least, greatest = self.limits
        self.left = min(max(left, least), greatest)
        self.changed.emit()

    def fit(self) -> None:
        self.show(self.limits[0] - DAY, (self.span.end - self.span.start) / (1 - 2 * _MARGIN))

    def zoom_to(self, minutes: float, around: float | None = None) -> None:
        """Show this many minutes, keeping one moment (the middle, unless given) where it is."""
        around = self.left + self.minutes / 2 if around is None else around
        minutes = self._allowed(minutes)
        self.show(around - (around - self.left) * minutes / self.minutes, minutes)

    def follow_wheel(self, event: QWheelEvent, plain_zooms: bool = False) -> bool:
        """Ctrl zooms, and Shift or a sideways turn scrolls. Whether the turn was used."""
        turn, modifiers = event.angleDelta(), event.modifiers()
        scrolls = modifiers & Qt.KeyboardModifier.ShiftModifier or abs(turn.x()) > abs(turn.y())
        if modifiers & Qt.KeyboardModifier.ControlModifier or (plain_zooms and not scrolls):
            minutes = self.minutes / _ZOOM_PER_NOTCH ** (turn.y() / _NOTCH)
            self.zoom_to(minutes, self.minute(max(GUTTER, event.position().x())))
        elif scrolls:
            self.show(self.left - (turn.x() or turn.y()) / _NOTCH * self.minutes / 10)
        else:
            return False
        return True

    def reveal(self, start: int, end: int) -> None:
        if start < self.left or end > self.right:
            self.show(min(start, (start + end - self.minutes) / 2))

    def _allowed(self, minutes: float) -> float:
        longest = max(LONGEST_VIEW, 1.1 * (self.span.end - self.span.start))
        return min(max(minutes, SHORTEST_VIEW), longest)
