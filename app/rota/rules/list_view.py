"""The list of sentences. Each blank is a button, for the mouse and for the keys."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial

from PySide6.QtCore import QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QFrame, QListWidget, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from app.look.table import Index
from app.rota.rules import pickers
from app.rota.rules.line import Box, Does, Line
from app.rota.rules.sentence import Sentence, Standing
from solvers.core.dataset import Dataset

_Key = Qt.Key


class RuleList(QListWidget):
    edited = Signal(object, object)  # A Sentence, and some new values.
    pressed_button = Signal(object)
    removal_wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Rules")
        self.setObjectName("rules")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.verticalScrollBar().setSingleStep(20)
        self.setMouseTracking(True)
        self.setItemDelegate(_Delegate(self))
        self.sentences: Sequence[Sentence] = ()
        self.standing_of: Callable[[Sentence], Standing] | None = None
        self.focused = 0  # Of the current line's buttons.
        self._data: Dataset | None = None
        self._lines: dict[int, Line] = {}

    @property
    def chosen(self) -> Sentence | None:
        return self.sentences[self.currentRow()] if self.selectedItems() else None

    def show_sentences(self, sentences: Sequence[Sentence], data: Dataset) -> None:
        """The same rule stays chosen, and the list stays where it was."""
        chosen, top = self.chosen, self.verticalScrollBar().value()
        self.blockSignals(True)
        self.clear()
        self.sentences, self._data, self._lines = sentences, data, {}
        self.addItems([f"{own.plain}. {own.strength * own.has_strength}" for own in sentences])
        for row in (row for row, own in enumerate(sentences) if own.is_heading):
            self.item(row).setFlags(Qt.ItemFlag.NoItemFlags)
        if chosen:
            self.choose(chosen.key)
        self.blockSignals(False)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(top)
        self.itemSelectionChanged.emit()

    def choose(self, key: Hashable) -> None:
        for row in [row for row, own in enumerate(self.sentences) if own.key == key][:1]:
            self.setCurrentRow(row)

    def line(self, row: int) -> Line:
        if row not in self._lines:
            width = self.viewport().width()
            self._lines[row] = Line(self.sentences[row], self.font(), width, bool(self.standing_of))
        return self._lines[row]

    def rect_of(self, row: int, box: Box) -> QRect:
        return box.rect.translated(self.visualItemRect(self.item(row)).topLeft())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lines = {}
        super().resizeEvent(event)
        self.scheduleDelayedItemsLayout()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        is_over = self._button_at(event.position().toPoint())
        self.viewport().setCursor(
            Qt.CursorShape.PointingHandCursor if is_over else Qt.CursorShape.ArrowCursor
        )

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        found = self._button_at(event.position().toPoint())
        if found and event.button() == Qt.MouseButton.LeftButton:
            self.focused = self.line(found[0]).buttons.index(found[1])
            self._press(*found)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.chosen:
            self._offer_more(self.chosen, event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        sentence, row, key = self.chosen, self.currentRow(), event.key()
        buttons = self.line(row).buttons if sentence else []
        if buttons and key in (_Key.Key_Left, _Key.Key_Right):
            self.focused = (
                min(self.focused, len(buttons) - 1) + (1 if key == _Key.Key_Right else -1)
            ) % len(buttons)
            self.viewport().update()
        elif buttons and key in (_Key.Key_Return, _Key.Key_Enter, _Key.Key_Space, _Key.Key_F2):
            self._press(row, buttons[min(self.focused, len(buttons) - 1)])
        elif sentence and key in (_Key.Key_Delete, _Key.Key_Backspace) and sentence.can_be_removed:
            self.removal_wanted.emit(sentence)
        elif sentence and key == _Key.Key_Escape and self.standing_of:
            self.clearSelection()
        else:
            super().keyPressEvent(event)

    def _button_at(self, point: QPoint) -> tuple[int, Box] | None:
        row = self.indexAt(point).row()
        boxes = self.line(row).buttons if row >= 0 else ()
        return next(
            (
                (row, box)
                for box in boxes
                if self.rect_of(row, box).adjusted(-2, -2, 2, 2).contains(point)
            ),
            None,
        )

    def _press(self, row: int, box: Box) -> None:
        sentence = self.sentences[row]
        below = self.viewport().mapToGlobal(self.rect_of(row, box).bottomLeft())
        match box.does:
            case Does.TICK:
                self.edited.emit(sentence, {"active": "no" if sentence.is_on else ""})
            case Does.BUTTON:
                self.pressed_button.emit(sentence)
            case Does.MORE:
                self._offer_more(sentence, below)
            case Does.STRENGTH:
                self._picker(sentence, below).strength()
            case Does.BLANK if box.blank:
                self._picker(sentence, below).blank(box.blank)

    def _offer_more(self, sentence: Sentence, where: QPoint) -> None:
        removal = partial(self.removal_wanted.emit, sentence)
        self._picker(sentence, where).more(
            removal if sentence.can_be_removed and sentence.places else None
        )

    def _picker(self, sentence: Sentence, where: QPoint) -> pickers.Picker:
        assert self._data
        return pickers.Picker(
            self, sentence, self._data, where, partial(self.edited.emit, sentence)
        )


class _Delegate(QStyledItemDelegate):
    def __init__(self, rules: RuleList) -> None:
        super().__init__(rules)
        self._rules = rules

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(1, self._rules.line(index.row()).height)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        rules, line = self._rules, self._rules.line(index.row())
        is_chosen = bool(option.state & QStyle.StateFlag.State_Selected)
        focused = (
            min(rules.focused, len(line.buttons) - 1) if is_chosen and rules.hasFocus() else None
        )
        standing = rules.standing_of(line.sentence) if rules.standing_of else Standing()
        painter.save()
        painter.translate(option.rect.topLeft())
        line.paint(painter, standing, is_chosen, focused)
        painter.restore()
