"""The mouse on the grid: selecting, swapping what is selected, and filling from its corner."""

from enum import Enum, auto

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QMouseEvent

from app.rota.grid.editing import Editing
from app.rota.grid.keyboard import Keyboard
from app.rota.grid.layout import Part, Spot
from app.rota.grid.painting import fill_handle, selection_rect
from app.rota.grid.state import Selection
from app.rota.grid.view import Grid
from app.rota.month import Place
from solvers.core.clock import FOREVER


class _Drag(Enum):
    CELLS = auto()
    ROWS = auto()
    DAYS = auto()
    SWAP = auto()
    FILL = auto()


_EDGE = 3
_CURSORS = {_Drag.SWAP: Qt.CursorShape.OpenHandCursor, _Drag.FILL: Qt.CursorShape.CrossCursor}


class Pointer(QObject):
    dragging = Signal(bool)
    headcount_opened = Signal(int, int)  # A row of headcounts, and a day.
    explained = Signal(str)  # Why a headcount that was clicked is wrong.
    _moved = Signal(object)  # As with the keys, nothing is done inside the event filter.

    def __init__(self, grid: Grid, editing: Editing, keyboard: Keyboard) -> None:
        super().__init__(grid)
        self._grid, self._editing, self._keyboard, self._state = grid, editing, keyboard, grid.state
        self._drag: _Drag | None = None
        self._first = self._last = (0, 0)
        self._pointed_out: Selection | None = None
        self._viewport = grid.viewport()
        self._moved.connect(self._follow)
        self._viewport.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent) and self._grid.shape.people:
            self._moved.emit(event)
        return False

    def _follow(self, event: QMouseEvent) -> None:
        point, is_left = event.position().toPoint(), event.button() == Qt.MouseButton.LeftButton
        match event.type():
            case QEvent.Type.MouseButtonPress:
                self._press(
                    point, is_left, bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
                )
            case QEvent.Type.MouseMove:
                self._move(point)
            case QEvent.Type.MouseButtonRelease if is_left:
                self._release()
            case QEvent.Type.MouseButtonDblClick if is_left:
                self._open(self._grid.shape.spot(point))

    def _nearest(self, point: QPoint) -> Place:
        shape = self._grid.shape
        return self._grid.within(shape.person_at(point.y()), shape.day_at(point.x()))

    def _drag_from(self, point: QPoint) -> _Drag | None:
        grid, selection = self._grid, self._state.selection
        if fill_handle(grid.shape, selection).adjusted(-1, -1, 2, 2).contains(point):
            return _Drag.FILL
        spot = grid.shape.spot(point)
        if not spot or spot.row.part is Part.HEADING:
            return None
        if spot.row.part is not Part.PERSON:
            return None if spot.day is None else _Drag.DAYS
        if spot.day is None:
            return _Drag.ROWS
        # A selection that the keys left behind is taken by its edge, as in Excel, so that a drag
        # which was meant to select moves nothing.
        inside = selection_rect(grid.shape, selection).adjusted(_EDGE, _EDGE, -_EDGE, -_EDGE)
        is_taken = selection == self._pointed_out or not inside.contains(point)
        if is_taken and selection.holds(*self._nearest(point)):
            lines = (grid.month.editor.lines[grid.shape.people[row]] for row in selection.rows)
            if any(day in selection.days for line in lines for day in line.days):
                return _Drag.SWAP
        return _Drag.CELLS

    def _press(self, point: QPoint, is_left: bool, extends: bool) -> None:
        self._keyboard.finish()
        self._editing.preview(None)
        place, drag = self._nearest(point), self._drag_from(point)
        if not is_left:
            if drag and not self._state.selection.holds(*place):
                self._grid.select(Selection(place, place), reveal=False)
            return
        self._drag = _Drag.CELLS if extends and drag is _Drag.SWAP else drag
        self._first, self._last = self._state.selection.current if extends else place, place
        self._select(place)
        self.dragging.emit(bool(drag))
        spot, month = self._grid.shape.spot(point), self._grid.month
        is_count = spot and spot.row.part is Part.HEADCOUNT and drag and not month.is_blank
        if (
            spot
            and is_count
            and (reasons := month.headcounts.on(place[1])[spot.row.number].reasons)
        ):
            self.explained.emit(" ".join(reasons))

    def _move(self, point: QPoint) -> None:
        if not self._drag:
            drag = self._drag_from(point)
            self._viewport.setCursor(_CURSORS.get(drag or _Drag.CELLS, Qt.CursorShape.ArrowCursor))
        elif (place := self._nearest(point)) != self._last:
            was_aiming, self._last = self._last != self._first, place
            if self._drag in _CURSORS and was_aiming and not self._state.target:
                self._drag = None  # Esc was pressed.
                return
            if self._drag not in (_Drag.ROWS, _Drag.DAYS):
                self._grid.reveal(place)
            self._select(place)
            self._aim(place)

    def _select(self, place: Place) -> None:
        (row, day), (first_row, first_day) = place, self._first
        if corners := {
            _Drag.CELLS: (self._first, place),
            _Drag.ROWS: ((first_row, 0), (row, FOREVER)),
            _Drag.DAYS: ((0, first_day), (FOREVER, day)),
        }.get(self._drag or _Drag.SWAP):
            self._grid.select(Selection(*corners), reveal=False)

    def _aim(self, place: Place) -> None:
        now, (row, day), editing = self._state.selection, place, self._editing
        rows, days = now.rows, now.days
        if self._drag is _Drag.SWAP:
            last_row, last_day = self._grid.within(FOREVER, FOREVER)
            target = now.moved(
                min(max(row - self._first[0], -rows[0]), last_row - rows[-1]),
                min(max(day - self._first[1], -days[0]), last_day - days[-1]),
            )
            editing.preview(editing.swapping(target) if target != now else None, target)
        elif self._drag is _Drag.FILL:
            is_down = max(rows[0] - row, row - rows[-1]) > max(days[0] - day, day - days[-1], 0)
            row, day = (row, days[0]) if is_down else (rows[0], day)
            target = Selection(
                (min(rows[0], row), min(days[0], day)), (max(rows[-1], row), max(days[-1], day))
            )
            editing.preview(editing.repeating(now, target), target)

    def _release(self) -> None:
        drag, target, now = self._drag, self._state.target, self._state.selection
        self._drag = None
        self._editing.preview(None)
        if drag is _Drag.SWAP and target and target != now:
            self._editing.swap(target)
        elif drag is _Drag.SWAP and self._last == self._first:
            self._grid.select(Selection(self._first, self._first), reveal=False)
        elif drag is _Drag.FILL and target:
            self._editing.repeat(now, target)
            self._grid.select(target, reveal=False)
        self._pointed_out = self._state.selection
        self.dragging.emit(False)

    def _open(self, spot: Spot | None) -> None:
        if not spot or spot.day is None or spot.day < 0:
            return
        if spot.row.part is Part.HEADCOUNT:
            self.headcount_opened.emit(spot.row.number, spot.day)
        elif spot.row.part is Part.PERSON:
            self._keyboard.open_cell()
