from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.board.axis import GUTTER
from app.look import theme
from solvers.core.clock import DAY, WEEK
from storage.project import Project
from tests.support import RAMP, changed, pairs, write_tables

Key, Modifier = Qt.Key, Qt.KeyboardModifier


def saved_pairs(user):
    project = Project.open(user.document.project.path)
    return pairs(project.read_roster(project.latest_plan()))


def test_a_drag_shows_its_change_before_the_drop_and_is_saved_after(planner):
    before = saved_pairs(planner)
    planner.hold(planner.bar("Push", "Ben"), planner.row("Dee"))
    assert planner.card == ["Give Push to Dee", "Shifts +1", "Versatility −1"]
    assert planner.workspace.score.total_change.text() == "+1"
    assert planner.board.stage.takers == {planner.row_of("Ada"), planner.row_of("Dee")}
    assert saved_pairs(planner) == before

    planner.release(planner.row("Dee"))
    assert saved_pairs(planner) == before - {("Push", "Ben")} | {("Push", "Dee")}
    assert (planner.workspace.score.total.text(), planner.card) == ("4", [])


def test_a_drop_that_breaks_a_rule_is_allowed_and_listed(planner):
    planner.hold(planner.bar("Greet", "Ada"), planner.row("Ben"))
    assert "Ben lacks “gate” for “Greet”." in planner.card
    planner.release(planner.row("Ben"))
    problems = planner.workspace.problems.list
    assert [problems.item(n).text() for n in range(problems.count())] == [
        "Ben lacks “gate” for “Greet”."
    ]

    planner.key(Key.Key_Escape)
    assert not planner.board.stage.selected
    planner.window.toolbar.find_field.setText("nobody")
    planner.click((problems.viewport(), problems.visualItemRect(problems.item(0)).center()))
    assert planner.board.stage.current.bar.label == "Greet"
    assert len(planner.board.people.lines) == 4


def test_escape_cancels_a_drag(planner):
    before = saved_pairs(planner)
    planner.hold(planner.bar("Push", "Ben"), planner.row("Dee"))
    planner.key(Key.Key_Escape)
    planner.release(planner.row("Dee"))
    assert (saved_pairs(planner), planner.document.history.undo_title) == (before, None)


def test_shift_swaps(planner):
    before = saved_pairs(planner)
    planner.drag(planner.bar("Board", "Zoë"), planner.row("Ada"), Modifier.ShiftModifier)
    assert saved_pairs(planner) - before == {("Board", "Ada"), ("Load", "Zoë")}


def test_work_goes_to_unplanned_and_back(planner):
    before = saved_pairs(planner)
    planner.drag(planner.bar("Push", "Ben"), planner.unplanned())
    assert before - saved_pairs(planner) == {("Push", "Ben")}
    assert planner.workspace.score.verdict.text() == "Not valid: 1 problem"
    planner.hold(planner.bar("Push"), planner.row("Ben"))
    assert "Mends 1 problem" in planner.card
    planner.release(planner.row("Ben"))
    assert saved_pairs(planner) == before


def test_a_selection_moves_as_one_step_that_undoes_and_redoes(planner):
    before = saved_pairs(planner)
    planner.click(planner.bar("Load", "Ben"))
    planner.click(planner.bar("Push", "Ben"), Modifier.ControlModifier)
    planner.drag(planner.bar("Push", "Ben"), planner.row("Dee"))
    after = saved_pairs(planner)
    assert after - before == {("Load", "Dee"), ("Push", "Dee")}
    planner.key(Key.Key_Z, Modifier.ControlModifier)
    assert saved_pairs(planner) == pairs(planner.shown.tables) == before
    planner.press_button("redo")
    assert saved_pairs(planner) == pairs(planner.shown.tables) == after


def test_sweeping_selects(planner):
    view, corner = planner.bar("Load", "Ada")
    planner.drag(planner.row("Dee", x=corner.x() - 20), (view, corner))
    assert len(planner.board.stage.selected) == 3


def test_the_keyboard_alone_can_reassign_and_unplan(planner):
    before = saved_pairs(planner)
    for key in (Key.Key_Down, Key.Key_Right):
        planner.key(key)
    assert "Greet" in planner.workspace.details.toPlainText()

    def choose_dee(dialog):
        QTest.keyClicks(dialog.focusWidget(), "dee")
        QTest.keyClick(dialog, Key.Key_Return)

    planner.answer(choose_dee)
    planner.key(Key.Key_Return)
    assert saved_pairs(planner) - before == {("Greet", "Dee")}
    planner.window.activateWindow()
    planner.wait(planner.board.people.hasFocus)
    planner.key(Key.Key_Delete)
    assert saved_pairs(planner) == before - {("Greet", "Ada")}


def test_zoomed_out_a_shift_is_one_bar_that_moves_whole(planner):
    before = saved_pairs(planner)
    planner.board.axis.zoom_to(WEEK)
    planner.drag(planner.bar("08:00–10:00 · 2 tasks", "Ben"), planner.row("Dee"))
    assert saved_pairs(planner) - before == {("Load", "Dee"), ("Push", "Dee")}


def test_the_wheel_zooms_around_the_pointer_and_a_button_to_a_day(planner):
    axis, point = planner.board.axis, QPointF(500, 20)
    minutes, under_pointer = axis.minutes, axis.minute(500)
    turn = QWheelEvent(
        point,
        point,
        QPoint(),
        QPoint(0, 240),
        Qt.MouseButton.NoButton,
        Modifier.ControlModifier,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(planner.board.people.viewport(), turn)
    assert axis.minutes < minutes
    assert abs(axis.minute(500) - under_pointer) < 1
    button = planner.board.controls.zooms["Day"]
    planner.click((button, button.rect().center()))
    assert axis.minutes == DAY


def test_find_keeps_rows_by_name_skill_or_work(planner):
    def found(text):
        planner.window.toolbar.find_field.setText(text)
        return {
            planner.board.stage.presenter.rows[line.row].name
            for line in planner.board.people.lines.lines
        }

    assert (found("ZO"), found("push"), found("ramp")) == ({"Zoë"}, {"Ben"}, {"Ada", "Ben", "Dee"})


def test_the_first_drag_on_a_blank_board_makes_a_draft(user, ramp):
    user.open(ramp)
    user.drag(user.bar("Greet"), user.row("Ada"))
    assert (user.window.toolbar.plans.currentText(), saved_pairs(user)) == (
        "Draft 1",
        {("Greet", "Ada")},
    )
    user.press_button("undo")
    assert user.document.project.plans() == []


def test_an_edit_that_cannot_be_saved_is_not_made(planner):
    before = pairs(planner.shown.tables)
    planner.document.project.path.unlink()
    planner.drag(planner.bar("Push", "Ben"), planner.row("Dee"))
    assert "Was it moved" in planner.messages[0].text
    assert (pairs(planner.shown.tables), planner.document.history.undo_title) == (before, None)


def test_names_are_never_markup(user, tmp_path):
    user.open(write_tables(tmp_path / "odd", changed(RAMP, "employees", "Dee", "<b>Dee</b>")))
    user.click(user.row("<b>Dee</b>", x=GUTTER // 2))
    assert user.workspace.details.toPlainText().startswith("<b>Dee</b>")


def test_bars_and_ground_are_painted_in_each_themes_colours(planner):
    for action in planner.window.offered.themes.actions()[:0:-1]:
        action.trigger()
        view, centre = planner.bar("Greet", "Ada")
        picture = view.grab().toImage()
        assert theme.current() is theme.CHOICES[action.data()]
        assert picture.pixelColor(centre + QPoint(30, 0)).name() == theme.bar_colour(0).name()
        assert picture.pixelColor(2, view.height() - 2).name() == theme.current().surface


def test_the_chart_sets_need_against_people_on_shift(planner):
    peaks = {
        series.label: series.values.max() for series in planner.board.charts.timelines[0].series
    }
    assert peaks == {"Needed": 3, "Not covered": 0, "On shift": 3}
