"""A home's rules in the Data tab, and going on to its next period."""

from datetime import date

import pytest
from PySide6.QtWidgets import QFileDialog

from app.data.holidays import days_off
from storage.project import Project
from tests.app.window.test_what_if import do, fill, open_table, type_in
from tests.storage.home import HOME, HOME_ROSTER
from tests.support import dataset, roster


@pytest.fixture
def manager(user, tmp_path):
    data = dataset(HOME)
    user.open(Project.create(tmp_path / "Home.shiftwright", data, roster(data, HOME_ROSTER)).path)
    return user


def texts(user, table, column):
    return user.document.project.read_dataset().tables[table].texts(column)


def test_rules_are_typed_and_follow_a_renamed_shift_type(manager):
    type_in(manager, open_table(manager, "staffing"), 0, 1, "Saturday, sunday")
    type_in(manager, open_table(manager, "shift_rules"), 1, 0, "Dark")
    do(manager, "absent", fill(who="Ben", reason="Course"))
    assert texts(manager, "staffing", "on")[0] == "Sat;Sun"
    assert texts(manager, "sequences", "sequence")[0] == "Dark > any;not Dark"
    assert texts(manager, "absences", "reason")[-1] == "Course"


def test_a_holiday_gives_nobody_a_day_off_unless_the_place_closes():
    data, days = dataset(HOME), [(date(2027, 4, 27), "King's Day")]
    assert [*days_off(data, days)] == ["holidays"]
    assert len(days_off(data, days, closed=True)["absences"]) == 3


def test_the_next_period_opens_and_is_renewed(manager, monkeypatch):
    april, before = manager.document.project, manager.workspace

    def choose(dialog):
        dialog.last_day.setText("1 April 2027")
        dialog.ok.click()
        assert "from 2027-05-01" in dialog.fault.text()
        dialog.last_day.setText("30.5.2027")
        dialog.ok.click()

    manager.answer(choose)
    manager.window.offered.next_period.trigger()
    manager.wait(lambda: manager.workspace is not before and manager.messages)
    (message,) = manager.messages
    assert manager.document.project.path.stem == "Home 2027-05-01"
    assert "Sat 1 May to Sun 30 May" in message.text
    message.close()

    april.change_plan(april.latest_plan(), {"assignments": {2: None}})
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(april.path), ""))
    manager.window.offered.renew.trigger()
    assert texts(manager, "employees", "balance_hours")[0] == "-1"
    manager.document.undo()
    assert texts(manager, "employees", "balance_hours")[0] == "6.5"
