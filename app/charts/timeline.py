"""Need against supply, on the board's time axis."""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from app.board.axis import TimeAxis
from app.board.picture import Chart, Series
from app.charts.frame import ChartFrame
from app.charts.saving import Row, moment_cell
from solvers.core.arrays import Floats
from solvers.core.clock import day_text, time_text
from solvers.core.words import figure

if TYPE_CHECKING:
    from app.charts.plots.canvas import Canvas

_ONE = {"people": "person", "hours": "hour"}


class TimelineChart(ChartFrame):
    def __init__(self, axis: TimeAxis, lines: int) -> None:
        super().__init__("Chart")
        self.axis, self.chart = axis, Chart("", ())
        self.series: Sequence[Series] = ()
        self.setMinimumHeight(lines * self.fontMetrics().height() + 12)
        axis.changed.connect(self.redraw)

    def show_chart(self, chart: Chart) -> None:
        if chart is not self.chart:
            self.chart, self.series = chart, [each for each in chart.series if len(each.times)]
            self.title = chart.title
            self.setAccessibleName(f"Chart: {chart.title}")
            self.redraw()

    @property
    def named(self) -> list[Series]:
        return [series for series in self.series if series.label]

    @property
    def is_empty(self) -> bool:
        return not self.series

    def new_plot(self, for_picture: bool) -> "Canvas":
        from app.charts.plots.timeline import TimelinePlot

        return TimelinePlot(self, for_picture)

    def reading(self, minute: int) -> str:
        values = (
            f"{own.label}: {amount(float(values_at(own, minute)), self.chart.unit)}"
            for own in self.named
        )
        return "\n".join((f"{self.title}, {day_text(minute)} {time_text(minute)}", *values))

    def rows(self) -> Iterator[Row]:
        yield "From", "To", *(f"{own.label} ({self.chart.unit})" for own in self.named)
        yield from step_rows(self.named)


def amount(value: float, unit: str) -> str:
    number = figure(value)
    if unit == "%":
        return f"{number}%"
    return f"{number} {_ONE.get(unit, unit) if number == '1' else unit}"


def values_at(series: Series, minutes: ArrayLike) -> Floats:
    values: Floats = np.append(0.0, series.values)[series.times.searchsorted(minutes, "right")]
    return values


def step_rows(series: Sequence[Series]) -> Iterator[Row]:
    """From, to and the value of each, for every step of any of them."""
    times = reduce(np.union1d, (own.times for own in series), np.zeros(0, np.int64))
    moments = [*map(moment_cell, times.tolist())]
    values = (values_at(own, times).tolist() for own in series)
    return zip(moments, moments[1:], *values, strict=False)


def highest_by_pixel(series: Series, axis: TimeAxis) -> Floats:
    """Edges are rounded as the board's are, and no peak is lost however narrow it is."""
    middles = axis.left + (np.arange(axis.width + 1) + 0.5) / axis.scale
    steps, values = series.times.searchsorted(middles), np.concatenate(([0.0], series.values))
    return np.maximum.reduceat(values[: steps[-1] + 1], steps)[:-1]
