import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

from app import api
from app.board.picture import Role
from solvers.core.clock import DAY
from tests.app.window.driver import LEFT
from tests.solvers.supervision.instances import DESK, DESK_ROSTER, roster_of
from tests.support import write_tables

SHIFT = Qt.KeyboardModifier.ShiftModifier


@pytest.fixture
def lead(user, tmp_path):
    user.open(write_tables(tmp_path / "desk", DESK))
    start = roster_of(user.document.data, DESK_ROSTER)
    user.document.edit(
        "Start", {name: dict(zip(s.numbers, s.rows(), strict=True)) for name, s in start.items()}
    )
    user.board.axis.fit()
    return user


def times(user, table):
    return [
        f"{row['operator']} {row['start']:%H:%M}-{row['end']:%H:%M}"
        for row in user.shown.tables[table].rows()
    ]


def at(user, name, hour, lane=0):
    """A point in a person's row, just after this hour of the first day."""
    viewport, point = user.row(name)
    minute = user.board.axis.span.start // DAY * DAY + 60 * hour + 1.5
    return viewport, QPoint(
        round(user.board.axis.x(minute)), point.y() + lane * user.board.people.lane_height
    )


def test_rows_show_shifts_breaks_stacks_and_each_operators_figures(lead):
    presenter = lead.board.stage.presenter
    ada = presenter.content(0)
    assert {bar.label: bar.lane for bar in ada.bars} == {
        "48% used · 08:00–14:00": 0,
        "30 min break": 0,
        "Open · golf": 1,
        "Cup · polo": 2,
        "Final · golf": 1,
    }
    assert [span.end - span.start for span in (*ada.breaks, *ada.preparations)] == [30, 20]
    assert presenter.rows[0].facts == [("Priority", "120"), ("Penalty", "10")]
    lead.click(at(lead, "Ben", 10.5))
    assert [chart.chart.title for chart in lead.board.charts.timelines] == ["Ben", "Team"]
    assert [chart.series[0].values.max() for chart in lead.board.charts.timelines] == [
        100,
        pytest.approx(11 / 6),
    ]


def test_a_drag_previews_terms_and_charts_and_refits_both_shifts(lead):
    lead.hold(lead.bar("Final", "Ada"), lead.row("Ben"))
    assert lead.card == ["Give Final to Ben", "Score unchanged", "Follow-on tasks −1"]
    lead.wait(lambda: lead.board.charts.timelines[0].chart.title == "Ben")
    own = {series.role: series.values.tolist() for series in lead.board.charts.timelines[0].series}
    assert (own[Role.REMOVED], own[Role.ADDED]) == ([100, 0], [100, 0, 100, 0])
    lead.release(lead.row("Ben"))
    assert (times(lead, "shifts"), times(lead, "breaks")) == (
        ["Ada 08:00-11:00", "Ben 09:00-14:00"],
        [],
    )
    lead.press_button("undo")
    assert times(lead, "breaks") == ["Ada 11:00-11:30"]


def test_unplanned_work_is_ranked_found_and_swapped_in(lead):
    lead.drag(lead.bar("Cup", "Ada"), lead.unplanned())
    lanes = {bar.label: bar.lane for bar in lead.board.stage.presenter.unplanned()}
    assert lanes == {"30 · Cup · polo": 0, "5 · Bout · judo": 1, "10 · Late · polo": 0}
    QTest.keyClicks(lead.window.toolbar.find_field, "judo")
    assert (lead.board.unplanned.subtitle, len(lead.board.unplanned.lines)) == ("1 of 3", 1)
    lead.drag(lead.bar("Bout"), lead.row("Ada"))
    lead.window.toolbar.find_field.clear()
    lead.hold(lead.bar("Cup"), lead.row("Ada"))
    assert any("at once" in text for text in lead.card)
    lead.release(lead.row("Ada"), SHIFT)
    assert lead.shown.score.feasible
    assert lead.shown.score.terms["priority"] == 155


def test_the_end_of_a_shift_is_dragged_and_can_unplan_what_it_leaves(lead):
    edge = at(lead, "Ada", 14 - 4 / 60)
    lead.hold(edge, at(lead, "Ada", 12 - 4 / 60))
    assert (lead.card[0], lead.card[-1]) == (
        "Shift from 08:00 to 12:00",
        "Hold Shift to unplan 1 task",
    )
    lead.release(at(lead, "Ada", 12 - 4 / 60), SHIFT)
    assert (times(lead, "shifts")[0], times(lead, "breaks")) == ("Ada 08:00-12:00", [])
    assert lead.shown.score.feasible


def test_a_break_is_dragged_by_its_column_nudged_and_removed(lead):
    lead.drag(at(lead, "Ada", 11.25, lane=2), at(lead, "Ada", 11.5, lane=2))
    assert times(lead, "breaks") == ["Ada 11:15-11:45"]
    assert [violation.rule for violation in lead.shown.score.violations] == ["break_free"]
    lead.key(Qt.Key.Key_Left, Qt.KeyboardModifier.AltModifier)
    assert (times(lead, "breaks"), lead.shown.score.feasible) == (["Ada 11:10-11:40"], True)
    lead.key(Qt.Key.Key_Delete)
    (violation,) = lead.shown.score.violations
    (key,) = lead.board.stage.presenter.keys_of(violation)
    assert lead.board.stage.presenter.locate(key).bar.problem


def test_times_are_changed_through_the_form(lead):
    def later_end(dialog):
        QTest.keyClick(dialog.editors[1], Qt.Key.Key_Down)
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    assert not lead.window.offered.form.isEnabled()
    lead.click(at(lead, "Ben", 10.5))
    lead.answer(later_end)
    lead.window.offered.form.trigger()
    assert times(lead, "shifts")[1] == "Ben 09:00-11:05"


def test_a_whole_shift_goes_to_someone_else(lead):
    lead.drag(at(lead, "Ben", 10.5), at(lead, "Ada", 10.5))
    assert {*lead.shown.tables["assignments"].columns["operator"]} == {"Ada"}
    assert times(lead, "shifts") == ["Ada 08:00-14:00"]


def test_a_preset_sets_the_weights_and_a_run_shows_its_operators_weights(lead):
    runs = lead.workspace.runs
    lead.workspace.tabs.setCurrentWidget(runs)
    assert runs.form.preset.currentText() == "Control"
    QTest.keyClicks(runs.form.preset, "W")
    assert runs.form.weights["w_workload"].text() == "10000"
    QTest.keyClicks(runs.form.weights["w_groups"], "1")
    assert runs.form.preset.currentIndex() == -1
    runs.form.method.setCurrentText("alns")
    runs.form.seconds.setValue(0.2)
    QTest.mouseClick(runs.start, LEFT)
    lead.wait(runs.details.isVisible)
    assert [trace.title for trace in runs.details.traces] == [
        "Weights of removals",
        "Weights of repairs",
    ]
    assert not runs.details.grab().isNull()
    assert lead.document.view.plan.settings["w_workload"] == "10000"


def test_two_plans_differ_by_tasks_shifts_and_breaks(lead):
    first = lead.shown
    lead.drag(lead.bar("Final", "Ada"), lead.row("Ben"))
    found = [(d.what, d.first, d.second) for d in lead.board.stage.presenter.differences(first)]
    assert found[0] == ("Final", "Ada", "Ben")
    assert ("Ada's break", "yes", "no") in found


def test_export_writes_shifts_and_breaks_too(lead, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(tmp_path / "out"))
    lead.window.offered.export_folder.trigger()
    lead.window.files.wait()
    assert api.load_roster(lead.document.data, tmp_path / "out") == lead.shown.tables
