"""Editing data, pinning, asking who could, and replanning, in the window."""

from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from app import api
from app.board.suggestions import reason, suggestions
from app.data.holidays import days_off
from app.view import View
from resources import SAMPLES
from solvers.core.pins import pinned_rows
from solvers.core.sheet import patched
from solvers.kinds import KINDS
from tests.cases import solved_sample
from tests.support import RAMP, changed, dataset, faults_of, pairs, roster

Key, CONTROL = Qt.Key, Qt.KeyboardModifier.ControlModifier


def open_table(user, name):
    panel = user.workspace.data
    user.workspace.tabs.setCurrentWidget(panel)
    title = user.document.data.tables[name].table.title
    panel.names.setCurrentItem(panel.names.findItems(title, Qt.MatchFlag.MatchStartsWith)[0])
    return panel.table


def click_cell(user, table, row, column, modifier=Qt.KeyboardModifier.NoModifier):
    user.click(
        (table.viewport(), table.visualRect(table.sheet.index(row, column)).center()), modifier
    )


def type_in(user, table, row, column, text):
    click_cell(user, table, row, column)
    user.key(Key.Key_F2)
    editor = QApplication.focusWidget()
    editor.setText(text)
    QTest.keyClick(editor, Key.Key_Return)
    QApplication.processEvents()


def paste(user, name, text):
    table = open_table(user, name)
    click_cell(user, table, len(table.sheet.numbers), 0)
    QGuiApplication.clipboard().setText(text)
    user.key(Key.Key_V, CONTROL)


def fill(**texts):
    def act(dialog):
        for name, text in texts.items():
            dialog.editors[name].setText(text)
        dialog.ok.click()

    return act


def named(name):
    def act(dialog):
        dialog.findChild(QLineEdit).setText(name)
        dialog.accept()

    return act


def do(user, action, answer=None):
    if answer:
        user.answer(answer)
    getattr(user.window.offered, action).trigger()
    user.wait(user.window.isActiveWindow)


def problems(user):
    listed = user.workspace.problems.list
    return [listed.item(place).text() for place in range(listed.count())]


def test_an_instance_is_built_from_new_by_pasting_and_solved(user):
    next(own for own in user.window.offered.new.actions() if "Tasks" in own.text()).trigger()
    user.wait(lambda: user.workspace)
    assert user.workspace.tabs.currentWidget() is user.workspace.data
    paste(user, "employees", "Skills\tName\r\nramp\tAda\r\nramp, gate\tBen\r\n")
    paste(user, "tasks", "Load\t1.3.2027 8:00\t1.3.2027 9:00\tgate\n")
    user.solve()
    assert pairs(user.shown.tables) == {("Load", "Ben")}


@pytest.mark.parametrize("kind", KINDS)
def test_every_tab_and_table_of_a_new_project_can_be_shown(user, kind):
    user.window.files.open_blank(kind)
    user.wait(lambda: user.workspace)
    for table in (*KINDS[kind].tables, KINDS[kind].tables[0]):
        assert open_table(user, table.name).sheet.rowCount() == 1
    user.solve()
    for place in range(user.workspace.tabs.count()):
        user.workspace.tabs.setCurrentIndex(place)
        user.window.grab()
    assert (user.shown.score.feasible, user.messages) == (True, [])


def test_a_faulty_cell_shows_its_error_survives_reopening_and_stops_the_command_line(planner):
    type_in(planner, open_table(planner, "tasks"), 0, 4, "many")
    planner.open(planner.document.project.path)
    assert "expected a whole number" in problems(planner)[0]
    assert faults_of(api.load, planner.document.project.path)[0].column == "people"
    planner.workspace.problems.list.itemClicked.emit(planner.workspace.problems.list.item(0))
    assert planner.workspace.data.table.currentIndex().data() == "many"
    assert "Found “many”" in planner.workspace.data.about_cell.text()


def test_renaming_in_a_cell_follows_into_the_plan_and_undoes(planner):
    type_in(planner, open_table(planner, "employees"), 0, 0, "Ida")
    assert ("Load", "Ida") in pairs(planner.shown.tables)
    assert planner.shown.score.feasible
    planner.key(Key.Key_Z, CONTROL)
    assert ("Load", "Ada") in pairs(planner.shown.tables)


def test_fill_down_is_one_step_and_rescores_the_plan(planner):
    table = open_table(planner, "tasks")
    click_cell(planner, table, 0, 4)
    click_cell(planner, table, 3, 4, Qt.KeyboardModifier.ShiftModifier)
    planner.key(Key.Key_D, CONTROL)
    assert planner.document.data.tables["tasks"].columns["people"] == (2, 2, 2, 2)
    assert len(planner.shown.score.violations) == 3
    planner.key(Key.Key_Z, CONTROL)
    assert planner.shown.score.feasible


def test_hours_that_are_pasted_under_their_header_become_minutes(planner):
    paste(planner, "employees", "Name\tMax shift (h)\nEve\t8")
    assert planner.document.data.tables["employees"].texts("max_shift_minutes")[-1] == "480"


def test_a_paste_too_wide_is_refused_whole(planner):
    before = planner.document.working
    paste(planner, "availability", "Dee\t2027-03-01 06:00\t2027-03-01 09:00\tspare")
    assert (planner.document.working, "no room" in planner.messages[0].text) == (before, True)


def test_deleting_someone_asks_first_and_leaves_their_work_as_a_problem(planner):
    click_cell(planner, open_table(planner, "employees"), 2, 0)
    planner.answer(lambda dialog: dialog.ok.click())
    planner.workspace.data.remove.trigger()
    assert ("Board", "Zoë") in pairs(planner.shown.tables)
    assert any("“Zoë” is no longer in “People”" in text for text in problems(planner))


def test_a_changed_setting_reaches_plans_and_ends_their_bound(planner):
    planner.solve()
    table = open_table(planner, "settings")
    type_in(planner, table, 1, 1, "15")
    assert (planner.shown.data.settings["slot_minutes"], planner.document.view.bound) == (15, None)


def test_someone_is_marked_absent_and_the_replan_is_listed_before_it_is_kept(planner):
    planner.click(planner.bar("Board", "Zoë"))
    do(planner, "absent", fill())
    assert not planner.shown.score.feasible

    def review(dialog):
        planner.wait(dialog.ok.isEnabled)
        assert [(row[0], *row[2:]) for row in dialog.changes.rows] == [("Board", "Zoë", "Dee")]
        assert len(planner.document.plans) == 1
        QTest.keyClick(QApplication.focusWidget(), Key.Key_Return)

    do(planner, "replan", review)
    assert (planner.shown.score.feasible, planner.document.view.plan.origin) == (
        True,
        "1 change to Monday",
    )


def test_replanning_a_selection_leaves_the_rest_and_no_pins(planner):
    planner.drag(planner.bar("Greet", "Ada"), planner.row("Dee"))
    before = pairs(planner.shown.tables)

    def review(dialog):
        dialog.only.setChecked(True)
        dialog.best.setChecked(True)
        planner.wait(dialog.ok.isEnabled)
        dialog.ok.click()

    do(planner, "replan", review)
    assert pairs(planner.shown.tables) ^ before == {("Greet", "Dee"), ("Greet", "Ada")}
    assert pinned_rows(planner.shown.tables) == {"assignments": []}


def test_new_work_is_refused_in_its_dialog_until_it_is_sound(planner):
    def twice(dialog):
        fill(task="Load")(dialog)
        assert "already in row" in dialog.fault.text()
        fill(task="Fuel")(dialog)

    do(planner, "add_work", twice)
    assert [bar.label for bar in planner.board.stage.presenter.unplanned()] == ["Fuel"]


def test_a_countrys_holidays_are_added(user):
    user.window.files.open_sample(SAMPLES[2])
    user.wait(lambda: user.workspace)
    before = set(user.document.data.tables["holidays"].columns["date"])

    def choose(dialog):
        dialog.country.setCurrentIndex(dialog.country.findData("JP"))
        dialog.ok.click()

    do(user, "holidays", choose)
    assert date(2027, 1, 11) in set(user.document.data.tables["holidays"].columns["date"]) - before


def test_without_a_table_for_holidays_closing_is_everyones_absence():
    data = dataset(RAMP)
    after = api.Dataset.checked(
        data.kind, patched(data.tables, days_off(data, [(date(2027, 3, 1), "")], closed=True))
    )
    assert not any(after.instance.windows_able(task).any() for task in range(4))


def test_a_bar_a_person_and_the_past_are_pinned(planner):
    def pinned():
        return sum(map(bool, planner.shown.tables["assignments"].columns["pinned"]))

    planner.click(planner.bar("Load", "Ada"))
    counts = []
    for action, answer in (
        ("pin", None),
        ("pin_person", None),
        ("pin", None),
        ("pin_before", fill(day="2027-03-02")),
        ("unpin_all", None),
    ):
        do(planner, action, answer)
        counts.append(pinned())
    assert counts == [1, 2, 1, 5, 0]


def test_a_scenario_is_edited_apart_and_compared_with_today(planner):
    do(planner, "new_scenario", named("Hire"))
    paste(planner, "employees", "Eve\tgate")
    paste(planner, "tasks", "Fuel\t2027-03-01 08:30\t2027-03-01 09:30\tgate\t2")
    planner.solve()
    compare = planner.workspace.compare
    planner.workspace.tabs.setCurrentWidget(compare)
    planner.wait(lambda: len(planner.workspace.comparison.assessments) == 3)
    assert [row[:2] for row in compare.table.rows] == [
        ["Today: Monday", "3"],
        ["Hire: Monday 2", "3"],
        ["Hire: Plan 1", "5"],
    ]
    assert api.load(planner.document.project.path) == dataset(RAMP)
    for _ in range(3):
        planner.document.undo()
    assert planner.document.plans[-1].name == "Plan 1"


def test_a_solve_follows_a_renaming_made_meanwhile(user, tmp_path):
    user.window.files.open_sample(SAMPLES[2])
    user.wait(lambda: user.workspace)
    user.press_button("solve")
    user.wait(lambda: user.workspace.solves.running[0].best)
    type_in(user, open_table(user, "employees"), 0, 0, "Ida")
    user.workspace.solves.finish_now()
    user.document.show_plan(user.document.plans[-1])
    assert user.shown.score.feasible
    assert "Ida" in user.shown.tables["assignments"].columns["employee"]


def test_a_suggestion_is_applied_with_one_click(planner):
    def choose(dialog):
        model = dialog.people.model()
        assert [model.index(0, column).data() for column in range(3)] == ["Dee", "same", "Takes it"]
        assert "lacks “gate”" in model.index(2, 2).data()
        QTest.mouseClick(
            dialog.people.viewport(),
            Qt.MouseButton.LeftButton,
            pos=dialog.people.visualRect(model.index(0, 3)).center(),
        )

    planner.click(planner.bar("Board", "Zoë"))
    do(planner, "give", choose)
    assert ("Board", "Dee") in pairs(planner.shown.tables)


def test_a_chain_is_found_for_unplanned_work():
    data = dataset(changed(RAMP, "employees", "Dee,ramp;gate", "Dee,ramp") | {"availability": ""})
    plan = roster(data, "task,employee,start,end\nLoad,Ada,2027-03-01 08:00,2027-03-01 09:00")
    presenter = View.unstored(data.assess(plan)).presenter
    (keys,) = [bar.keys for bar in presenter.unplanned() if bar.label == "Board"]
    found = {
        presenter.rows[row].name: [way.how for way in ways]
        for row, ways, _ in suggestions(presenter, keys)
    }
    assert found == {
        "Zoë": ["Takes it"],
        "Ada": ["Takes it; gives Load to Ben"],
        "Ben": [],
        "Dee": [],
    }
    assert reason(presenter, keys, 1) == "Ben lacks `gate` for `Board`."


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.kind)
def test_suggestions_are_ranked_exact_and_valid_and_the_rest_get_a_reason(sample):
    data, result = solved_sample(sample)
    plan = result.assessment
    presenter, tried = View.unstored(plan).presenter, set()
    bars = [bar for row in range(8) for bar in presenter.content(row).bars[1:4:2]]
    for bar in (*bars, *presenter.unplanned()[:3]):
        found = suggestions(presenter, bar.keys)
        gains = [round(each.ways[0].change.gain, 6) for each in found if each.ways]
        assert gains == sorted(gains, reverse=True)
        assert all(reason(presenter, bar.keys, each.row) for each in found[-2:] if not each.ways)
        for way in (way for each in found for way in each.ways):
            if (shape := (bar in bars, *way.how.split()[:3:2])) not in tried:
                tried.add(shape)
                after = data.assess(patched(plan.tables, way.proposal().patch())).score
                assert {*after.violations} <= {*plan.score.violations}
                assert after.objective == pytest.approx(plan.score.objective + way.change.objective)
    assert len(tried) >= 2


def test_a_term_opens_into_its_work_which_shows_on_the_board(planner):
    planner.workspace.score.opened.emit(0)
    why = planner.workspace.why
    assert [why.tree.topLevelItem(n).text(0) for n in range(3)] == ["Ada", "Ben", "Zoë"]
    planner.wait(lambda: why.bottlenecks.table.rows)
    why.tree.itemActivated.emit(why.tree.topLevelItem(0).child(0), 0)
    assert (planner.board.isVisible(), len(planner.board.stage.selected)) == (True, 2)
