"""What every chart has: a plot that is made when first seen, the theme, and a menu."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QPoint, QSize, Qt, QTimer
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QImage,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QMenu, QWidget

from app.charts import saving
from app.look import theme
from app.look.text import resized

if TYPE_CHECKING:
    from app.charts.plots.canvas import Canvas

PICTURE_SIZE = QSize(1100, 380)
_ZOOM = 1.5


class ChartFrame(QWidget):
    def __init__(self, title: str) -> None:
        super().__init__(accessibleName=title, focusPolicy=Qt.FocusPolicy.TabFocus)
        self.title = title
        self.plot: Canvas | None = None
        self._was_seen = False
        self._drawn_in: theme.Theme | None = None  # None while the plot is out of date.
        self.setFont(resized(self.font(), 0.9))

    def new_plot(self, for_picture: bool) -> "Canvas":
        raise NotImplementedError

    def rows(self) -> Iterator[saving.Row]:
        """All of its figures, in view or not, after a row of headers."""
        raise NotImplementedError

    @property
    def is_empty(self) -> bool:
        raise NotImplementedError

    def picture_size(self) -> QSize:
        return PICTURE_SIZE

    def picture(self) -> QImage:
        """What is in view, at a size that can be read on paper."""
        plot = self.new_plot(for_picture=True)
        try:
            return plot.picture(self.picture_size(), self.plot)
        finally:
            plot.deleteLater()

    def redraw(self) -> None:
        self._drawn_in = None
        self._catch_up()

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange):
            self._catch_up()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.plot:
            self.plot.resize(self.size())
            self.redraw()

    def paintEvent(self, event: QPaintEvent) -> None:
        """The window is on the screen before pyqtgraph is loaded."""
        if not self.plot:
            with QPainter(self) as painter:
                painter.fillRect(self.rect(), theme.colour(theme.current().surface))
        if not self._was_seen:
            self._was_seen = True
            QTimer.singleShot(0, self, self._make_plot)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.redraw()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.redraw()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        self._offer_menu(event.globalPos() if by_mouse else self.mapToGlobal(self.rect().center()))

    def _offer_menu(self, where: QPoint) -> None:
        if not self.plot:
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Zoom &in", partial(self.plot.zoom, _ZOOM))
        menu.addAction("Zoom &out", partial(self.plot.zoom, 1 / _ZOOM))
        menu.addAction("Show &all", self.plot.show_all)
        menu.addSeparator()
        menu.addAction("Save as a &picture…", self._save_picture)
        menu.addAction("Save the &figures for Excel (CSV)…", self._save_figures)
        for action in menu.actions():
            action.setEnabled(not self.is_empty)
        menu.popup(where)

    def _save_picture(self) -> None:
        saving.save_picture(self, self.title, self.picture())

    def _save_figures(self) -> None:
        saving.save_figures(self, self.title, [*self.rows()])

    def _make_plot(self) -> None:
        self.plot = self.new_plot(for_picture=False)
        self.plot.setParent(self)
        self.plot.resize(self.size())
        self.plot.show()
        self.redraw()

    def _catch_up(self) -> None:
        if self.plot and self.isVisible() and self._drawn_in is not theme.current():
            self._drawn_in = theme.current()
            self.plot.refresh(self.hasFocus())
