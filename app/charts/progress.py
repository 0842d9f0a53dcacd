"""A solve's best score and bound closing in on each other."""

from collections.abc import Sequence

from PySide6.QtGui import QColor

from app.charts.lines import Line, LinesChart
from app.look import theme

Trace = Sequence[tuple[float, float | None, float | None]]


class ProgressChart(LinesChart):
    hint = "Looking for a first plan"
    is_narrow = True

    def __init__(self) -> None:
        super().__init__("Progress of the solve", "seconds", "score")
        self.setFixedHeight(9 * self.fontMetrics().height())

    def show_trace(self, trace: Trace, seconds: float) -> None:
        """Each point is the seconds, the best valid objective and the bound."""
        lines = []
        for column, name in enumerate(("Best", "Bound"), 1):
            places, values = list[float](), list[float]()
            for point in trace:
                if (value := point[column]) is not None and (not values or value != values[-1]):
                    places.append(point[0])
                    values.append(value)
            lines.append(Line(name, places, values))
        if self.plot and seconds < self.end:  # Another solve has begun.
            self.plot.show_all()
        self.show_lines(lines, float(seconds))

    def colour(self, place: int) -> QColor:
        return theme.colour((theme.current().accent, theme.current().good)[place])

    def heights(self) -> list[float]:
        """Early values are far off, and would flatten the part that matters."""
        return [v for line in self.lines for v in line.values[(len(line.values) + 1) // 3 :]]
