"""The small habits that every kind has: units, dates, choices, unfinished rows and Save as."""

from datetime import date

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCalendarWidget, QLabel

from app import api
from app.board.suggestions import suggestions
from app.view import View
from app.window.exporting import Exporting
from resources import SAMPLES
from solvers.core.budget import Budget
from storage.checkpoints import Checkpoint, move
from storage.project import Project
from tests.app.window.driver import LEFT
from tests.app.window.test_what_if import click_cell, do, open_table, paste, problems, type_in
from tests.cases import solved_sample
from tests.support import RAMP, RAMP_ROSTER, dataset, roster, write_tables

Key, CONTROL = Qt.Key, Qt.KeyboardModifier.ControlModifier
WARD = {
    "settings": "key,value\nkind,shifts\nfirst_day,2027-04-01\nlast_day,2027-04-07",
    "employees": "employee,max_week_minutes\nAda,2250\nBen,440\nCy,",
    "shift_rules": "rule,start,end\nEarly,07:00,14:00\nLate,14:00,21:00",
    "cover": "day,rule,people\n2027-04-01,Early,3\n2027-05-01,Late,1\n2027-05-02,Late,1",
    "absences": "employee,first_day,last_day\nAda,2027-04-05,2027-04-06",
}


@pytest.fixture
def manager(user, tmp_path, locale):
    locale("en_GB")
    user.open(Project.create(tmp_path / "ward.shiftwright", dataset(WARD)).path)
    return user


def place_of(table, name):
    return [column.name for column in table.sheet.columns].index(name)


def stored(user, table, name):
    return user.document.data.tables[table].texts(name)


def test_lengths_are_shown_typed_copied_and_pasted_as_hours(manager):
    table = open_table(manager, "employees")
    week, header = place_of(table, "max_week_minutes"), table.sheet.headerData
    assert header(week, Qt.Orientation.Horizontal) == "Most hours a week"
    assert "max_week_minutes" in header(
        week, Qt.Orientation.Horizontal, Qt.ItemDataRole.ToolTipRole
    )
    assert [table.sheet.index(row, week).data() for row in range(3)] == ["37.5", "7:20", "48"]
    click_cell(manager, table, 0, week)
    click_cell(manager, table, 1, week, Qt.KeyboardModifier.ShiftModifier)
    manager.key(Key.Key_C, CONTROL)
    click_cell(manager, table, 1, week)
    manager.key(Key.Key_V, CONTROL)
    assert stored(manager, "employees", "max_week_minutes") == ["2250", "2250", "440"]
    type_in(manager, table, 0, week, "2400")
    assert table.sheet.index(0, week).data() == "2400"
    assert "For minutes type “2400 min”" in manager.workspace.data.about_draft.text()
    type_in(manager, table, 0, week, "40")
    assert stored(manager, "employees", "max_week_minutes")[0] == "2400"


def test_a_pasted_header_says_which_unit_its_column_is_in(manager):
    paste(manager, "employees", "employee\tmax_week_minutes\nDee\t120")
    paste(manager, "employees", "Most hours a week\tName\n120\tEve")
    paste(manager, "employees", "employee\tmax_week_minutes\tphone\nFay\t120\t1")
    assert stored(manager, "employees", "max_week_minutes")[3:] == ["120", "7200"]
    assert "no column `phone`" in manager.messages[0].text
    assert not manager.document.working.drafts


def test_pasted_settings_go_by_their_names(manager):
    click_cell(manager, open_table(manager, "settings"), 0, 0)
    QGuiApplication.clipboard().setText("Time step (minutes)\t30\nlast_day\t9/4")
    manager.key(Key.Key_V, CONTROL)
    settings = manager.document.data.settings
    assert (settings["slot_minutes"], settings["last_day"]) == (30, date(2027, 4, 9))


def test_typed_dates_follow_the_locale_and_show_the_day_that_was_understood(manager):
    table = open_table(manager, "absences")
    type_in(manager, table, 0, 1, "3/4/2027")
    assert table.sheet.index(0, 1).data() == "Sat 3 Apr 2027"

    def mark(dialog):
        dialog.editors["who"].setText("Ben")
        for name in ("first_day", "last_day"):
            dialog.editors[name].selectAll()
            QTest.keyClicks(dialog.editors[name], "2/4")
        assert dialog.editors["last_day"].understood == "Fri 2 Apr 2027"
        dialog.ok.click()

    do(manager, "absent", mark)
    assert stored(manager, "absences", "first_day") == ["2027-04-03", "2027-04-02"]


def test_a_click_opens_a_cells_choices_and_other_keys_still_reach_the_table(manager):
    table = open_table(manager, "cover")
    click_cell(manager, table, 0, 1)
    menu = QApplication.activePopupWidget()
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(menu.actions()[1]).center())
    assert stored(manager, "cover", "rule")[0] == "Late"
    click_cell(manager, table, 0, 1)
    QGuiApplication.clipboard().setText("Early")
    QTest.keyClick(QApplication.activePopupWidget(), Key.Key_V, CONTROL)
    assert (stored(manager, "cover", "rule")[0], QApplication.activePopupWidget()) == (
        "Early",
        None,
    )
    click_cell(manager, table, 0, 1)
    menu, other = QApplication.activePopupWidget(), table.visualRect(table.sheet.index(1, 2))
    QTest.mousePress(
        menu, LEFT, pos=menu.mapFromGlobal(table.viewport().mapToGlobal(other.center()))
    )
    assert (table.chosen, QApplication.activePopupWidget()) == ([(1, 2)], None)
    QTest.mouseRelease(table.viewport(), LEFT, pos=other.center())
    cell = table.visualRect(table.sheet.index(0, 0))
    manager.click((table.viewport(), QPoint(cell.right() - 8, cell.center().y())))
    assert QApplication.activePopupWidget().findChild(QCalendarWidget).selectedDate().day() == 1
    QApplication.activePopupWidget().close()


def test_a_warning_goes_to_its_rows(manager):
    assert problems(manager)[0].startswith("Cover by day, rows 3 and 4: outside the period")
    listed = manager.workspace.problems.list
    manager.click((listed.viewport(), listed.visualItemRect(listed.item(0)).center()))
    table = manager.workspace.data.table
    assert (table.isVisible(), table.sheet.table) == (True, "cover")
    assert {row for row, _ in table.chosen} == {1, 2}


def test_solve_tells_of_unfinished_rows_and_goes_to_them_or_on(planner):
    type_in(planner, open_table(planner, "tasks"), 1, 4, "many")
    open_table(planner, "employees")
    planner.workspace.tabs.setCurrentWidget(planner.board)

    def go(dialog):
        said = [label.text() for label in dialog.findChildren(QLabel)]
        assert any(text.startswith("Tasks, row 3, People needed: Found “many”") for text in said)
        QTest.keyClick(QApplication.focusWidget(), Key.Key_Return)

    do(planner, "solve", go)
    assert planner.workspace.data.table.currentIndex().data() == "many"
    assert not planner.workspace.solves.entries
    do(planner, "solve", lambda dialog: dialog.anyway.click())
    planner.wait(lambda: len(planner.document.plans) == 2)


def test_after_save_as_edits_undo_and_a_running_solve_go_to_the_new_file(
    planner, tmp_path, monkeypatch
):
    old, new = planner.document.project.path, tmp_path / "April.shiftwright"
    monkeypatch.setattr(Exporting, "_target", lambda *_: (new, ""))
    type_in(planner, open_table(planner, "employees"), 0, 0, "Ida")
    planner.workspace.solves.start(planner.shown.data, "auto", Budget(), planner.shown.tables)
    planner.window.offered.save_project_as.trigger()
    planner.wait(lambda: not planner.workspace.solves.running)
    planner.document.undo()
    assert planner.window.windowTitle().startswith("April")
    assert [len(Project.open(path).plans()) for path in (old, new)] == [1, 2]
    assert [api.load(p).tables["employees"].texts("employee")[0] for p in (old, new)] == [
        "Ida",
        "Ada",
    ]


def test_a_solves_plan_so_far_moves_with_the_project(tmp_path):
    data = api.load(write_tables(tmp_path / "ramp", RAMP))
    project = Project.create(old := tmp_path / "old.shiftwright", data)
    best, checkpoint = data.assess(roster(data, RAMP_ROSTER)), Checkpoint(project, None)
    checkpoint.looker.look(best, None)
    move(project, tmp_path / "new.shiftwright", [checkpoint])
    checkpoint.looker.look(best, None)
    assert (Project.open(old).plans(), len(project.plans())) == ([], 1)


def offered(presenter, keys):
    return {presenter.rows[each.row].name for each in suggestions(presenter, keys)}


def test_nobody_who_is_on_a_shift_is_offered_for_it():
    data = dataset(WARD)
    rows = (f"{name},Early,2027-04-01 07:00,2027-04-01 14:00" for name in ("Ada", "Ben"))
    plan = roster(data, "\n".join(("employee,rule,start,end", *rows)))
    presenter = View.unstored(data.assess(plan)).presenter
    assert offered(presenter, presenter.content(0).bars[0].keys) == {"Cy"}
    assert offered(presenter, presenter.unplanned()[0].keys) == {"Cy"}


def test_nobody_who_is_on_a_task_is_offered_for_it():
    data = dataset(RAMP)
    presenter = View.unstored(data.assess(roster(data, RAMP_ROSTER))).presenter
    (bar,) = [bar for bar in presenter.content(0).bars if bar.label.startswith("Load")]
    assert offered(presenter, bar.keys) == {"Zoë", "Dee"}


def test_nobody_who_is_booked_on_those_days_is_offered_for_them():
    (sample,) = [own for own in SAMPLES if own.kind == "engagements"]
    presenter = View.unstored(solved_sample(sample)[1].assessment).presenter
    teams = {}
    for row in range(len(presenter.rows)):
        for key in (key for bar in presenter.content(row).bars for key in bar.keys):
            teams.setdefault((key.day, key.engagement), []).append(key)
    team = max(teams.values(), key=len)
    assert len(team) > 1
    assert len(offered(presenter, team[:1])) == len(presenter.rows) - len(team)
