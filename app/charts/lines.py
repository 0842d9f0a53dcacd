"""A few figures that move as a solve goes on."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtGui import QColor

from app.charts.frame import ChartFrame
from app.charts.saving import Row
from app.look import theme
from solvers.core.words import figure

if TYPE_CHECKING:
    from app.charts.plots.canvas import Canvas


class Line(NamedTuple):
    """Each value holds from its place until the next."""

    name: str
    places: Sequence[float]
    values: Sequence[float]

    def at(self, place: float) -> float | None:
        step = bisect_right(self.places, place)
        return self.values[step - 1] if step else None


class LinesChart(ChartFrame):
    """`across` and `upward` name the axes. `end` is how far the solve has got."""

    hint = ""
    is_narrow = False  # The legend then goes above the plot, in place of the title.

    def __init__(self, title: str, across: str, upward: str) -> None:
        super().__init__(title)
        self.across, self.upward, self.end = across, upward, 0.0
        self.lines: Sequence[Line] = ()

    def show_lines(self, lines: Sequence[Line], end: float) -> None:
        self.lines, self.end = lines, end
        self.redraw()

    @property
    def is_empty(self) -> bool:
        return not any(line.values for line in self.lines)

    def new_plot(self, for_picture: bool) -> "Canvas":
        from app.charts.plots.lines import LinesPlot

        return LinesPlot(self, self.is_narrow and not for_picture)

    def colour(self, place: int) -> QColor:
        return theme.line_colour(place)

    def heights(self) -> list[float]:
        """The values to keep in view."""
        return [0, *(value for line in self.lines for value in line.values)]

    def reading(self, place: float) -> str:
        values = ((line.name, line.at(place)) for line in self.lines)
        said = (f"{name}: {figure(value)}" for name, value in values if value is not None)
        after = figure(place, decimals=0 if isinstance(self.end, int) else 1)
        return "\n".join((f"After {after} {self.across}", *said))

    def rows(self) -> Iterator[Row]:
        yield self.across.capitalize(), *(line.name for line in self.lines)
        for place in sorted({place for line in self.lines for place in line.places}):
            yield place, *(line.at(place) for line in self.lines)
