"""The first page: samples, import, and recent projects."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, QSize, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QMenu, QPushButton, QVBoxLayout, QWidget

from app.look import theme
from app.look.icons import icon
from app.look.text import clear, label, tooltip
from resources import SAMPLES

_COLUMN_WIDTH = 420
_MOST_RECENT_SHOWN = 3


class Tile(QPushButton):
    """A button with a title and a line of explanation."""

    def __init__(self, icon_name: str, title: str, text: str, wrap: bool = True) -> None:
        super().__init__()
        self.setObjectName("tile")
        self.setAccessibleName(title)
        self.setAccessibleDescription(text)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFixedWidth(_COLUMN_WIDTH)
        self.setAutoDefault(True)  # Enter presses it.
        picture = label()
        mark = icon(icon_name, theme.current().accent)
        picture.setPixmap(mark.pixmap(QSize(26, 26), self.devicePixelRatioF()))
        if not wrap:
            self.setToolTip(tooltip(text))
            text = self.fontMetrics().elidedText(
                text, Qt.TextElideMode.ElideMiddle, _COLUMN_WIDTH - 80
            )
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(14, 10, 14, 10)
        self._grid.setHorizontalSpacing(14)
        self._grid.setVerticalSpacing(1)
        self._grid.setColumnStretch(1, 1)
        self._grid.addWidget(picture, 0, 0, 2, 1)
        self._grid.addWidget(label(title, "strong"), 0, 1)
        self._grid.addWidget(label(text, "faint", wrap), 1, 1)

    def drop(self, menu: QMenu) -> None:
        menu.popup(self.mapToGlobal(QPoint(0, self.height())))

    def sizeHint(self) -> QSize:
        height = self._grid.heightForWidth(_COLUMN_WIDTH)
        return QSize(_COLUMN_WIDTH, height if height > 0 else self._grid.sizeHint().height())


class Welcome(QWidget):
    sample_chosen = Signal(object)
    project_chosen = Signal(object)

    def __init__(self, ways_in: Sequence[tuple[str, str, str, QAction | QMenu]]) -> None:
        """Each way in is an icon, a title, an explanation and what it does."""
        super().__init__()
        self._ways_in = ways_in
        self._left, self._right = QVBoxLayout(), QVBoxLayout()
        columns = QHBoxLayout()
        columns.setSpacing(36)
        for column in (self._left, self._right):
            column.setSpacing(8)
            columns.addLayout(column)
        page = QVBoxLayout()
        page.addStretch(2)
        page.addWidget(label("Shiftwright", "title"))
        page.addWidget(
            label("Plan who does what, and when. Nothing leaves this computer.", "faint")
        )
        page.addSpacing(24)
        page.addLayout(columns)
        page.addStretch(3)
        layout = QHBoxLayout(self)
        layout.addStretch()
        layout.addLayout(page)
        layout.addStretch()

    def refresh(self, recent: Sequence[Path]) -> None:
        left, right = self._left, self._right
        clear(left)
        clear(right)
        left.addWidget(label("Try a sample", "heading"))
        for sample in SAMPLES:
            tile = Tile("sample", sample.title, sample.audience)
            tile.clicked.connect(partial(self._emit_sample, sample))
            left.addWidget(tile)
            if sample is SAMPLES[0]:
                self.setFocusProxy(tile)
                tile.show()  # At once, so that it can take the keyboard.
        right.addWidget(label("Use your own data", "heading"))
        for icon_name, title, text, action in self._ways_in:
            tile = Tile(icon_name, title, text)
            tile.clicked.connect(
                partial(tile.drop, action) if isinstance(action, QMenu) else action.trigger
            )
            right.addWidget(tile)
        right.addWidget(label("Or drop a file or a folder on this window.", "faint"))
        if recent:
            right.addSpacing(10)
            right.addWidget(label("Recent projects", "heading"))
        for path in recent[:_MOST_RECENT_SHOWN]:
            tile = Tile("project", path.stem, str(path.parent), wrap=False)
            tile.clicked.connect(partial(self._emit_project, path))
            right.addWidget(tile)
        left.addStretch()
        right.addStretch()
        if self.isVisible():
            self.setFocus()  # It went with the old tiles.

    def _emit_sample(self, sample: object) -> None:
        self.sample_chosen.emit(sample)

    def _emit_project(self, path: Path) -> None:
        self.project_chosen.emit(path)
