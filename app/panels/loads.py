"""Each person's work as a bar, beside their fair share."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from app.look import theme
from app.look.text import label
from solvers.core.fairness import Load
from solvers.core.words import figure

_LINE, _NAMES, _FIGURE = 22, 120, 44
_LEFT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignLeft
_RIGHT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight
_ABOUT = (
    "The mark is a fair share, in proportion to contract. Those with most above it come first. "
    "To even it out, give fairness a weight under Options."
)


class LoadsPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.chart, scroller = _Chart(), QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setWidget(self.chart)
        layout = QVBoxLayout(self)
        layout.addWidget(label("Work by person", "heading"))
        layout.addWidget(label(_ABOUT, "faint", wrap=True))
        layout.addWidget(scroller, stretch=1)


class _Chart(QWidget):
    def __init__(self) -> None:
        super().__init__(accessibleName="Work by person")
        self.loads: Sequence[Load] = ()
        self.order: list[int] = []

    def show_loads(self, loads: Sequence[Load]) -> None:
        excess = np.sum([load.hours * (load.amounts - load.fair) for load in loads], axis=0)
        self.loads, self.order = loads, np.argsort(-excess, kind="stable").tolist()
        self.setMinimumHeight(_LINE * (len(self.order) + 1) + 8)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, area = theme.current(), event.rect()
        seen = range(max(0, area.top() // _LINE - 1), min(len(self.order), area.bottom() // _LINE))
        with QPainter(self) as painter:
            painter.fillRect(area, theme.colour(colours.surface))
            for column, load in enumerate(self.loads):
                width = (self.width() - _NAMES - 8) / len(self.loads)
                left, fair = _NAMES + column * width, load.fair
                scale = (width - _FIGURE - 14) / max(
                    1, load.amounts.max(initial=0), fair.max(initial=0)
                )
                painter.setPen(theme.colour(colours.faint))
                painter.drawText(QRectF(left + _FIGURE + 6, 2, width, _LINE), _LEFT, load.label)
                painter.setPen(theme.colour(colours.text))
                for line in seen:
                    person, top, edge = self.order[line], _LINE * (line + 1), left + _FIGURE + 6
                    amount = float(load.amounts[person])
                    if not column:
                        name = self.fontMetrics().elidedText(
                            load.names[person], Qt.TextElideMode.ElideRight, _NAMES - 10
                        )
                        painter.drawText(QRectF(8, top, _NAMES, _LINE), _LEFT, name)
                    painter.drawText(
                        QRectF(left, top, _FIGURE, _LINE), _RIGHT, figure(amount, decimals=1)
                    )
                    painter.fillRect(
                        QRectF(edge, top + 5, scale * amount, _LINE - 10),
                        theme.colour(colours.accent, 0.55),
                    )
                    painter.fillRect(
                        QRectF(edge + scale * fair[person] - 1, top + 2, 2, _LINE - 4),
                        theme.colour(colours.text),
                    )
