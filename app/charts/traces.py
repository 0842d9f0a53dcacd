"""How a method's own figures moved during a run, such as the weights of its operators."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHBoxLayout, QWidget

from app.charts.lines import Line, LinesChart
from app.look.text import clear
from solvers.core.method import Trace


class TracesChart(QWidget):
    """Side by side, each with a legend that gives its last values. Hidden if there are none."""

    def __init__(self) -> None:
        super().__init__(accessibleName="Details of the run")
        self.traces: Sequence[Trace] = ()
        self.charts: list[LinesChart] = []
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self.setMinimumHeight(10 * self.fontMetrics().height())
        self.hide()

    def show_traces(self, traces: Sequence[Trace]) -> None:
        if traces != self.traces:
            clear(self._layout)
            self.traces, self.charts = traces, [*map(_chart, traces)]
            for chart in self.charts:
                self._layout.addWidget(chart)
        self.setVisible(bool(traces))


def _chart(trace: Trace) -> LinesChart:
    chart = LinesChart(trace.title, "iterations", "")
    lines = [Line(name, trace.iterations, values) for name, values in trace.lines.items()]
    chart.show_lines(lines, trace.iterations[-1])
    return chart
