"""Parallel coordinates: one upright axis a term, one line a plan. Higher is always better."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from app.look import theme
from app.look.text import resized
from solvers.core.score import Score, Term
from solvers.core.words import figure

SCORE, PROBLEMS = "the score", "the problems"
_CENTRED = Qt.AlignmentFlag.AlignCenter.value | Qt.TextFlag.TextWordWrap.value


class Strand(NamedTuple):
    score: Score
    colour: int
    stressed: bool


def axes_for(terms: Sequence[Term], total: Score | None) -> list[Term]:
    """With `total`, a sample of the scores, the weighted sum comes first."""
    if len(terms) == 1:
        return [*terms, Term(PROBLEMS, "Problems", "Broken hard rules.")]
    return [
        *([Term(SCORE, "Score", "The weighted sum.", total.maximised)] if total else []),
        *terms,
    ]


def measures(score: Score) -> Mapping[str, float]:
    return {**score.terms, SCORE: score.objective, PROBLEMS: len(score.violations)}


class ParallelChart(QWidget):
    def __init__(self, hint: str) -> None:
        super().__init__()
        self.axes: Sequence[Term] = ()
        self.strands: Sequence[Strand] = ()
        self._hint = hint
        self.setAccessibleName("Parallel coordinates of the terms")
        self.setFont(resized(self.font(), 0.9))
        self.setMinimumHeight(170)

    def show_strands(self, axes: Sequence[Term], strands: Sequence[Strand]) -> None:
        self.axes, self.strands = axes, strands
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour(colours.surface))
            painter.setPen(theme.colour(colours.faint))
            if not self.strands:
                painter.drawText(self.rect(), _CENTRED, self._hint)
                return
            columns = [
                self._paint_axis(painter, place, axis) for place, axis in enumerate(self.axes)
            ]
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            lines = sorted(
                zip(self.strands, zip(*columns, strict=True), strict=True),
                key=lambda p: p[0].stressed,
            )
            for strand, points in lines:
                colour = theme.line_colour(strand.colour)
                painter.setPen(QPen(colour, 3.5 if strand.stressed else 1.6))
                painter.setBrush(colour)
                painter.drawPolyline(list(points))
                for point in points:
                    painter.drawEllipse(point, 2, 2)

    def _paint_axis(self, painter: QPainter, place: int, axis: Term) -> list[QPointF]:
        """Give each strand's point on it."""
        colours = theme.current()
        line = self.fontMetrics().height()
        width = self.width() / len(self.axes)
        x, top, bottom = width * (place + 0.5), 3 * line + 10, self.height() - line - 12
        values = [measures(strand.score)[axis.name] for strand in self.strands]
        worst, best = sorted((min(values), max(values)), reverse=not axis.more_is_better)
        painter.fillRect(QRectF(int(x), top, 1, bottom - top), theme.colour(colours.line))
        painter.setPen(theme.colour(colours.text))
        painter.drawText(QRectF(x - width / 2, 2, width, 2 * line), _CENTRED, axis.label)
        painter.setPen(theme.colour(colours.faint))
        for value, y in ((best, top - line - 6), (worst, bottom + 6))[: 1 + (best != worst)]:
            painter.drawText(
                QRectF(x - width / 2, y, width, line),
                _CENTRED,
                figure(value, decimals=axis.decimals),
            )
        shares = [(value - worst) / (best - worst) if best != worst else 1.0 for value in values]
        return [QPointF(x, bottom - share * (bottom - top)) for share in shares]
