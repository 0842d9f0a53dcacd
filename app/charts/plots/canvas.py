"""A pyqtgraph view whose parts are placed by hand, so that they can line up with the board."""

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QImage, QMouseEvent, QPainter
from PySide6.QtWidgets import (
    QGraphicsLineItem,
    QGraphicsRectItem,
    QGraphicsScene,
    QGraphicsView,
    QToolTip,
)

from app.charts.plots.parts import Legend, Text
from app.look import theme
from app.look.text import resized, tooltip

_PICTURE_SCALE = 2


class Canvas(pg.GraphicsView):  # type: ignore[misc]
    """`box` holds the data. Dragging moves it, and the wheel zooms."""

    def __init__(self, font: QFont) -> None:
        super().__init__(background=None)
        self.setFont(font)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)  # The frame has the menu.
        self.setAcceptDrops(False)
        self.setCacheMode(QGraphicsView.CacheModeFlag.CacheNone)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.scene().setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.line_height: int = self.fontMetrics().height()
        self.box = pg.ViewBox(enableMenu=False, defaultPadding=0)
        self.box.disableAutoRange()
        self.legend = Legend(font)
        self.heading, self.hint = Text(resized(font, 1.1, bold=True)), Text(font)
        self._hair, self._focus_ring = QGraphicsLineItem(), QGraphicsRectItem()
        for item in (self.box, self.legend, self.heading, self.hint, self._hair, self._focus_ring):
            self.addItem(item)
        self._hair.hide()
        self.is_zoomed, self._has_focus = False, False
        self.box.sigRangeChangedManually.connect(self.follow_box)

    def draw(self) -> None:
        """Bring every part up to date with the chart, the size and the theme."""
        raise NotImplementedError

    def reading(self, point: QPointF) -> str:
        """What to say beside the pointer."""
        raise NotImplementedError

    def hair_at(self, point: QPointF) -> float:
        """Where the line goes that marks what is read out."""
        return point.x()

    def stale_area(self) -> QRect:
        """Where the background must be painted anew. Items ask for their own paints."""
        area: QRect = self.rect()
        return area

    def refresh(self, has_focus: bool | None = None) -> None:
        self._has_focus = self._has_focus if has_focus is None else has_focus
        self._focus_ring.setVisible(self._has_focus)
        if self._has_focus:
            self._focus_ring.setPen(theme.colour(theme.current().accent))
            self._focus_ring.setRect(0, 0, self.width() - 1, self.height() - 1)
        self.draw()
        self.box.prepareForPaint()  # Left until the paint, this would ask for a second one.
        self.viewport().update(self.stale_area())

    def follow_box(self) -> None:
        self.is_zoomed = True
        self.refresh()

    def zoom(self, factor: float) -> None:
        self.box.scaleBy([1 / factor if own else 1 for own in self.box.mouseEnabled()])
        self.follow_box()

    def show_all(self) -> None:
        self.is_zoomed = False
        self.refresh()

    def picture(self, size: QSize, like: "Canvas | None") -> QImage:
        """Of a plot that is not on the screen, zoomed as another is."""
        self.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        self.resize(size)
        self.show()
        if like and like.is_zoomed:
            self.is_zoomed = True
            self.box.setRange(like.box.viewRect(), padding=0)
        self.refresh()
        image = QImage(size * _PICTURE_SCALE, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            self.render(painter, QRectF(image.rect()), self.rect())
        self.hide()
        return image

    def say_if_empty(self, hint: str) -> None:
        area = self.box.geometry()
        self.hint.say(hint, theme.current().faint, area.width())
        self.hint.setPos(area.center() - self.hint.boundingRect().center())

    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:
        painter.fillRect(rect, theme.colour(theme.current().surface))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._stop_reading()
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            super().mouseMoveEvent(event)
        elif text := self.reading(event.position()):
            area, x = self.box.geometry(), self.hair_at(event.position())
            self._hair.setPen(theme.colour(theme.current().text, 0.6))
            self._hair.setLine(x, area.top(), x, area.bottom() - 1)
            self._hair.setVisible(area.left() <= x <= area.right())
            self.viewport().update(self.stale_area())
            QToolTip.showText(event.globalPosition().toPoint(), tooltip(text), self)
        else:
            self._stop_reading()

    def leaveEvent(self, event: QEvent) -> None:
        self._stop_reading()
        super().leaveEvent(event)

    def _stop_reading(self) -> None:
        self._hair.hide()
        self.viewport().update(self.stale_area())
        QToolTip.hideText()
