"""The mouse on the board: clicking and sweeping to select, and dragging work."""

from dataclasses import dataclass

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QWidget

from app.board.axis import GUTTER
from app.board.card import Card
from app.board.lines_view import LinesView
from app.board.picture import Bar, Edge, Gesture, Key
from app.board.stage import Stage
from app.look.changes import Remark, remarks

_SCROLL_EDGE = 14  # Pixels inside the people's view in which a drag scrolls it.
_SCROLL_MILLISECONDS = 40


@dataclass
class _Press:
    view: LinesView
    point: QPointF
    bar: Bar | None
    selected_before: list[Key]
    edge: Edge | None
    grabbed: int
    moved: bool = False


class Pointer(QObject):
    dropped = Signal(object)  # The Proposal.
    dragging = Signal(bool)
    opened = Signal()  # A double click on work, or on an empty time.

    def __init__(
        self, board: QWidget, stage: Stage, people: LinesView, unplanned: LinesView
    ) -> None:
        super().__init__(board)
        self.card = Card(board)
        self._board, self._stage, self._people, self._unplanned = board, stage, people, unplanned
        self._press: _Press | None = None
        self._gesture: Gesture | None = None
        self._where, self._swap = QPoint(), False
        self._scroller = QTimer(self, interval=_SCROLL_MILLISECONDS)
        self._scroller.timeout.connect(self._scroll_at_edge)
        people.verticalScrollBar().valueChanged.connect(self._aim)
        for view in (people, unplanned):
            view.viewport().installEventFilter(self)
            view.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            return self._key(event)
        view = watched.parent()
        if not isinstance(event, QMouseEvent) or not isinstance(view, LinesView):
            return False
        self._where = event.globalPosition().toPoint()
        self._swap = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        match event.type():
            case QEvent.Type.MouseButtonPress:
                self._pressed(view, event)
            case QEvent.Type.MouseMove if self._press:
                self._moved(self._press, event.position())
            case QEvent.Type.MouseMove:
                stretches = view.edge_at(event.position())
                view.viewport().setCursor(
                    Qt.CursorShape.SizeHorCursor if stretches else Qt.CursorShape.ArrowCursor
                )
            case QEvent.Type.MouseButtonRelease if self._press:
                self._released(self._press, event)
            case QEvent.Type.MouseButtonDblClick if event.position().x() >= GUTTER:
                self.opened.emit()
        return False

    def cancel(self) -> None:
        press, self._press, self._gesture = self._press, None, None
        self._scroller.stop()
        self.card.hide()
        if press:
            press.view.band = None
            press.view.viewport().unsetCursor()
            self._stage.preview(None, None)

    def _key(self, event: QKeyEvent) -> bool:
        """During a drag, keys belong to the drag."""
        if self._stage.takers is None:
            return False
        if event.key() == Qt.Key.Key_Escape and event.type() == QEvent.Type.KeyPress:
            self._finish()
        elif event.key() == Qt.Key.Key_Shift:
            self._swap = event.type() != QEvent.Type.KeyRelease
            self._aim()
        event.accept()
        return True

    def _pressed(self, view: LinesView, event: QMouseEvent) -> None:
        self._finish()
        stage, point = self._stage, event.position()
        bar, line = view.bar_at(point), view.line_at(point)
        adding = event.modifiers() & Qt.KeyboardModifier.ControlModifier
        before, edge = list(stage.selected), view.edge_at(point)
        stage.clicked = int(stage.axis.minute(point.x())) if point.x() >= GUTTER else None
        if not bar:
            stage.select(before if adding else (), line.row if line else None)
        elif adding:
            stage.toggle(bar.block or bar.keys)
        else:
            under = (view.key_at(bar, point),) if bar.block else bar.keys
            kept = not edge and all(key in stage.selected for key in under)
            stage.select([*(before if kept else bar.block), *under])
        if event.button() == Qt.MouseButton.LeftButton and point.x() >= GUTTER:
            self._press = _Press(
                view, point, bar, before if bar or adding else [], edge, stage.snapped(point.x())
            )
            self.dragging.emit(True)

    def _moved(self, press: _Press, point: QPointF) -> None:
        stage = self._stage
        if not press.moved:
            if (point - press.point).manhattanLength() < QApplication.startDragDistance():
                return
            press.moved = True
            way = point - press.point
            is_along = abs(way.x()) > 2 * abs(way.y()) and stage.selected_row is not None
            if stage.presenter.draws and is_along and not (press.bar or stage.selected):
                press.edge = Edge.END
            if press.edge or (press.bar and stage.selected):
                if not press.edge:
                    press.view.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
                stage.preview(() if press.edge else stage.presenter.takers(stage.selected), None)
                self._scroller.start()
        if press.bar or press.edge:
            self._aim()
        else:
            press.view.band = QRectF(press.point, point).normalized().adjusted(0, 0, 0.1, 0.1)
            swept = (key for bar, _ in press.view.bars_in(press.view.band) for key in bar.keys)
            stage.select([*press.selected_before, *swept])

    def _released(self, press: _Press, event: QMouseEvent) -> None:
        self._aim()
        proposal = self._stage.proposal
        self.cancel()
        if proposal:
            self.dropped.emit(proposal)
        elif press.bar and not press.moved and not event.modifiers():
            bar, box = press.bar, press.view.key_at(press.bar, press.point)
            again = {*press.selected_before} == {*bar.block}
            self._stage.select(bar.keys if not bar.block else [box] if again else [*bar.block, box])
        self.dragging.emit(False)

    def _finish(self) -> None:
        self.cancel()
        self.dragging.emit(False)

    def _aim(self) -> None:
        """Work out what dropping here would do."""
        stage = self._stage
        if stage.takers is None:
            return
        gesture = self._gesture_here()
        if gesture != self._gesture:
            self._gesture = gesture
            stage.preview(stage.takers, stage.presenter.propose(gesture) if gesture else None)
            if gesture and stage.proposal:
                said = [
                    Remark(stage.proposal.title, "text"),
                    *remarks(stage.proposal.change, stage.terms),
                ]
                if stage.proposal.hint:
                    said.append(Remark(stage.proposal.hint, "faint"))
                self.card.say(said)
        if stage.proposal:
            self.card.follow(self._board.mapFromGlobal(self._where), self._board.rect())
        else:
            self.card.hide()

    def _gesture_here(self) -> Gesture | None:
        stage, press, keys = self._stage, self._press, tuple(self._stage.selected)
        point = self._people.viewport().mapFromGlobal(self._where)
        if not press:
            return None
        times = press.grabbed, stage.snapped(max(GUTTER, point.x()))
        if press.edge:
            return Gesture(keys, stage.selected_row, self._swap, *times, press.edge)
        if self._unplanned.rect().contains(self._unplanned.mapFromGlobal(self._where)):
            return Gesture(keys, None)
        line = self._people.line_at(QPointF(point)) if self._people.rect().contains(point) else None
        if point.x() < GUTTER:  # On a name, the work keeps its time.
            times = press.grabbed, press.grabbed
        by_days = not stage.axis.shows_hours
        return Gesture(keys, line.row, self._swap, *times, None, by_days) if line else None

    def _scroll_at_edge(self) -> None:
        view = self._people
        y, bar = view.viewport().mapFromGlobal(self._where).y(), view.verticalScrollBar()
        if y < _SCROLL_EDGE:
            bar.setValue(bar.value() - min(60, _SCROLL_EDGE - y))
        elif 0 <= (from_bottom := view.viewport().height() - y) < _SCROLL_EDGE:
            bar.setValue(bar.value() + 2 * (_SCROLL_EDGE - from_bottom))
        from_right = view.viewport().width() - view.viewport().mapFromGlobal(self._where).x()
        axis = self._stage.axis
        if self._stage.presenter.step and (
            from_right < _SCROLL_EDGE or 0 <= axis.width - from_right < _SCROLL_EDGE
        ):
            axis.show(axis.left + axis.minutes / 60 * (1 if from_right < _SCROLL_EDGE else -1))
            self._aim()
