import csv
import subprocess
import sys

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QImage, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QTabWidget, QToolTip, QWidget

from app.board import painting
from app.board.axis import GUTTER
from app.board.picture import Bar, Chart, Role
from app.charts import saving
from app.charts.parallel import ParallelChart, Strand
from app.charts.progress import ProgressChart
from app.kinds.steps import summed
from app.look import theme
from solvers.core.score import Score, Term
from tests.app.window.driver import PLAIN


@pytest.fixture
def chart(planner):
    (found,) = planner.board.charts.timelines
    planner.wait(lambda: found.plot)
    return found


def show_one_step(chart, title="Cover", label="Needed"):
    axis = chart.axis
    start, end = (int(axis.left + share * axis.minutes) for share in (0.31, 0.57))
    chart.show_chart(Chart(title, [summed(label, Role.SHORTFALL, [start], [end], 2.5)]))
    return start, end


def choose(chart, text):
    reason = QContextMenuEvent.Reason.Mouse
    QApplication.sendEvent(chart.plot.viewport(), QContextMenuEvent(reason, QPoint(), QPoint()))
    menu = QApplication.activePopupWidget()
    action = next(own for own in menu.actions() if text in own.text().replace("&", ""))
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(action).center())


def save(user, chart, text, path):
    def name_it(dialog):
        dialog.findChild(QLineEdit).setText(str(path))
        QFileDialog.accept(dialog)

    user.answer(name_it)
    choose(chart, text)


def turn_wheel(widget, point):
    event = QWheelEvent(
        *(QPointF(point), QPointF(widget.mapToGlobal(point)), QPoint(), QPoint(0, 240)),
        *(Qt.MouseButton.NoButton, PLAIN, Qt.ScrollPhase.NoScrollPhase, False),
    )
    QApplication.sendEvent(widget, event)


def alone(qtbot, chart):
    qtbot.addWidget(chart)
    chart.resize(600, 300)
    chart.show()
    qtbot.waitUntil(lambda: bool(chart.plot))
    return chart


def test_neither_slow_library_is_loaded_for_the_window():
    code = "import sys, app.window.application; print({'pyqtgraph', 'networkx'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_chart_in_a_hidden_tab_has_no_plot_until_it_is_seen(qtbot):
    tabs, chart = QTabWidget(), ProgressChart()
    qtbot.addWidget(tabs)
    tabs.addTab(QWidget(), "First")
    tabs.addTab(chart, "Second")
    with qtbot.waitExposed(tabs):
        tabs.show()
    chart.show_trace([(0.5, 9, 4)], 1)
    QApplication.processEvents()
    assert chart.plot is None
    tabs.setCurrentWidget(chart)
    qtbot.waitUntil(lambda: bool(chart.plot))
    assert [entry.name for entry in chart.plot.legend.entries] == ["Best 9", "Bound 4"]


def test_steps_are_on_the_pixels_of_the_boards_bars_in_both_themes(planner, chart):
    for minutes, choice in ((97, "Dark"), (333, "Light"), (701, "Light")):
        chart.axis.zoom_to(minutes)
        bar = Bar(*show_one_step(chart), (), "", 0)
        theme.apply(choice)
        ((_, left, _, width),) = painting.bar_boxes(chart.axis, [bar], 0, 10)
        image = chart.grab().toImage()
        row = [image.pixelColor(x, chart.height() // 2).name() for x in range(image.width())]
        filled = [x for x in range(GUTTER, len(row)) if row[x] == theme.current().shortfall]
        assert filled == [*range(left, left + width + 1)]  # A bar leaves its last pixel clear.
        assert row[-1] == theme.current().surface


def test_the_wheel_a_drag_and_the_menu_move_the_board(planner, chart):
    axis, spot = planner.board.axis, QPoint(500, 30)
    minutes, pointed = axis.minutes, axis.minute(500)
    turn_wheel(chart.plot.viewport(), spot)
    assert axis.minutes < minutes
    assert axis.minute(500) == pytest.approx(pointed, abs=0.01)
    planner.hold((chart, spot), (chart, spot + QPoint(12, 0)), sideways=True)
    QTest.qWait(20)  # pyqtgraph takes one move in 10 ms.
    planner.move((chart, spot + QPoint(40, 0)))
    planner.release((chart, spot + QPoint(40, 0)))
    assert axis.x(pointed) == pytest.approx(540, abs=1)
    assert chart.plot.box.viewRange()[0] == pytest.approx([axis.left, axis.right], abs=0.01)
    choose(chart, "Show all")
    assert axis.left < axis.span.start < axis.span.end < axis.right


def test_pointing_reads_out_values_and_names_stay_text(planner, chart):
    start, _ = show_one_step(chart, "<b>A</b>", "<i>B")
    planner.move((chart, QPoint(round(chart.axis.x(start)) + 5, 30)))
    assert "&lt;b&gt;A&lt;/b&gt;, Mon 1 Mar" in QToolTip.text()
    assert "&lt;i&gt;B: 2.5 people" in QToolTip.text()
    assert chart.plot.legend.items[0][1].item.toPlainText() == "<i>B"


def test_a_chart_is_saved_as_a_picture_and_as_figures(planner, chart, tmp_path, monkeypatch):
    times = [*map(saving.moment_cell, show_one_step(chart, label="=1+1"))]
    width = chart.axis.width
    save(planner, chart, "picture", tmp_path / "cover.png")
    image = QImage(str(tmp_path / "cover.png"))
    middle = image.pixelColor(image.width() // 2, image.height() // 2)
    assert (middle.name(), chart.axis.width) == (theme.current().shortfall, width)
    monkeypatch.setattr(saving, "separator", lambda: ";")
    save(planner, chart, "CSV", tmp_path / "cover.csv")
    rows = [*csv.reader((tmp_path / "cover.csv").read_text().splitlines(), delimiter=";")]
    assert rows == [["From", "To", "'=1+1 (people)"], [*times, "2,5"]]
    assert "cover.csv" in planner.window.status.activity.text()


def test_a_chart_that_cannot_be_saved_says_why(planner, chart, ramp, monkeypatch):
    before = (ramp / "tasks.csv").read_bytes()
    for path, why in (
        (ramp / "tasks.csv", "a table of an instance"),
        (ramp / "tasks.csv" / "cover.csv", "is a file, not a folder"),
    ):
        monkeypatch.setattr(saving, "ask_target", lambda *_, path=path: (path, ""))
        choose(chart, "CSV")
        (message,) = planner.messages
        assert (message.title, why in message.text) == ("The chart could not be saved", True)
        message.accept()
    assert (ramp / "tasks.csv").read_bytes() == before


def test_progress_keeps_a_zoom_until_all_is_asked_for(qtbot):
    chart, trace = alone(qtbot, ProgressChart()), [(0.1, None, 2), (0.5, 9, 2), (1.5, 7, 4)]
    chart.show_trace(trace, 2)
    assert [*chart.rows()] == [("Seconds", "Best", "Bound"), *trace]
    assert chart.reading(1) == "After 1 seconds\nBest: 9\nBound: 2"
    turn_wheel(chart.plot.viewport(), chart.plot.box.geometry().center().toPoint())
    zoomed = chart.plot.box.viewRange()
    chart.show_trace(trace, 3)
    assert chart.plot.box.viewRange() == zoomed
    assert 0 < zoomed[0][0] < zoomed[0][1] < 2
    choose(chart, "Show all")
    assert chart.plot.box.viewRange()[0] == [0, 3]


def test_parallel_axes_run_from_the_worst_plan_up_to_the_best(qtbot):
    chart = alone(qtbot, ParallelChart(""))
    axes = [Term("cost", "Cost", "Paid."), Term("gain", "Gain", "Earned.", True)]
    strands = [
        Strand(name, Score(0, {"cost": cost, "gain": gain}, ()), place, False)
        for place, (name, cost, gain) in enumerate((("A", 30, 8), ("B", 10, 4)))
    ]
    chart.show_strands(axes, strands)
    (costs, _), (gains, _) = chart.plot.axes
    assert (costs.range, gains.range) == (pytest.approx([31, 9]), pytest.approx([3.8, 8.2]))
    assert chart.plot.reading(QPointF(100, 100)) == "Cost. Paid.\nB: 10\nA: 30"
    assert [*chart.rows()] == [("Plan", "Cost", "Gain"), ("A", 30, 8), ("B", 10, 4)]
    assert not chart.picture().isNull()
