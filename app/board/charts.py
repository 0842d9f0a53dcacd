"""Keeping the charts below the board in step with the selection and the drag."""

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget

from app.board.stage import Stage
from app.charts.heat import HeatMap
from app.charts.timeline import TimelineChart


class Charts(QObject):
    def __init__(self, stage: Stage) -> None:
        super().__init__(stage)
        self._stage, first = stage, stage.presenter.charts((), None)
        self._chosen: int | None = None
        self.timelines = [TimelineChart(stage.axis, 5 if len(first) == 1 else 4) for _ in first]
        self.heat = HeatMap(stage.axis)
        self.widgets: list[QWidget] = [*self.timelines, self.heat]
        self.heat.chosen.connect(self._choose)
        stage.selection_changed.connect(self._refresh)
        # Several moves of the mouse may come before one frame, which needs the charts only once.
        due = QTimer(self, singleShot=True, interval=0)
        due.timeout.connect(self._refresh)
        stage.drag_changed.connect(due.start)

    def _choose(self, part: int | None) -> None:
        self._chosen = part
        self._stage.select((), self._stage.selected_row)

    def _refresh(self) -> None:
        stage = self._stage
        previewed = stage.proposal and stage.proposal.charts
        charts = (
            previewed() if previewed else stage.presenter.charts(stage.selected, stage.selected_row)
        )
        if self._chosen is not None and self._chosen >= len(charts[0].parts):
            self._chosen = None
        for widget, chart in zip(self.timelines, charts, strict=True):
            focus = self._chosen if chart.focus is None and chart.parts else chart.focus
            widget.show_chart(chart if focus is None else chart.parts[focus])
            if chart is charts[0]:
                self.heat.show_parts(chart.parts, focus)
