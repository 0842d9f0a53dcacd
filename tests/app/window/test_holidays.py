"""Holidays never empty a service that runs every day, nor count twice."""

from datetime import date

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest

from app import api
from app.data.holidays import HolidaysDialog, days_off
from app.data.public_holidays import public_holidays
from solvers.core.sheet import patched
from storage.project import Project
from tests.app.window.test_what_if import do, problems
from tests.solvers.core.test_cautions import DESK, FIRM, ROUNDS, WARD, plus
from tests.support import dataset, table

CHRISTMAS = date(2027, 12, 20), date(2027, 12, 26)  # It is a Saturday, observed on Friday.


def ward(days):
    return {
        "settings": "key,value\nkind,shifts\nfirst_day,2027-12-20\nweeks,1",
        "employees": "employee,pattern\nAda,5\nBen,5",
        "shift_rules": "rule,start,end\nEarly,07:00,15:00",
        "cover": table("day,rule,people", [(f"2027-12-{20 + n}", "Early", 1) for n in range(days)]),
    }


def with_days(data, days, closed):
    return api.Dataset.checked(data.kind, patched(data.tables, days_off(data, days, closed)))


@pytest.fixture
def offer(qtbot):
    def offer(data, country, period=CHRISTMAS):
        dialog = HolidaysDialog(None, data, *period)
        qtbot.addWidget(dialog)
        if country:
            dialog.country.setCurrentIndex(dialog.country.findData(country))
        return dialog

    return offer


@pytest.mark.parametrize("tables", [ROUNDS, DESK, plus(FIRM, "settings", "workdays,Mon-Sun")])
def test_a_service_stays_open_unless_it_is_said_to_close(tables, offer):
    data = dataset(tables)
    dialog = offer(data, "KR", (date(2027, 3, 1),) * 2)
    assert len(dialog.chosen) == 1
    assert (days_off(data, dialog.chosen), dialog.ok.isEnabled()) == ({}, False)
    dialog.closed.setChecked(True)
    assert dialog.ok.isEnabled()
    closed = with_days(data, dialog.chosen, True)
    assert closed != data
    assert with_days(closed, dialog.chosen, True) == closed
    assert not any(sheet.extra_columns for sheet in closed.tables.values())


@pytest.mark.parametrize(("days", "ticked"), [(7, 25), (5, 24)])
def test_an_observed_holiday_counts_once(days, ticked, offer):
    data = dataset(ward(days))
    chosen = offer(data, "US").chosen
    assert [day.day for day, _ in chosen] == [ticked]
    assert with_days(data, chosen, False).instance.employees[0].due == [5]
    closed = with_days(data, chosen, True)
    assert closed.instance.employees[0].due == [4]
    assert with_days(closed, chosen, True) == closed


def test_the_twin_of_a_holiday_that_is_there_is_not_ticked(offer):
    data = dataset(ward(7) | {"holidays": "day\n2027-12-24"})
    assert [day.day for day, _ in offer(data, "US").chosen] == [24]


@pytest.mark.parametrize(
    ("country", "first", "last", "twins"),
    [
        ("GB", date(2027, 12, 25), date(2027, 12, 28), {25: 27, 26: 28, 27: 25, 28: 26}),
        ("US", date(2027, 12, 31), date(2027, 12, 31), {31: 1}),
        ("JP", date(2026, 5, 3), date(2026, 5, 6), {3: 6, 4: None, 5: None, 6: 3}),
        ("CO", date(2027, 1, 6), date(2027, 1, 11), {11: None}),
    ],
)
def test_each_substitute_day_is_paired_with_its_holiday(country, first, last, twins):
    found = public_holidays(country, None, first, last)
    assert {own.day.day: own.twin and own.twin.day for own in found} == twins


def test_closing_leaves_unpaid_leave_unpaid():
    leave = "employee,first_day,last_day,paid\nAda,2027-12-23,2027-12-24,no"
    closed = with_days(dataset(ward(5) | {"absences": leave}), [(date(2027, 12, 24), "Eve")], True)
    assert [person.due for person in closed.instance.employees] == [[5], [4]]


@pytest.mark.parametrize(("locale", "country"), [("de_AT", "AT"), ("en_NZ", "NZ"), ("C", None)])
def test_the_country_is_the_locales_or_else_asked(locale, country, offer):
    usual = QLocale()
    QLocale.setDefault(QLocale(locale))
    try:
        dialog = offer(dataset(WARD), None)
    finally:
        QLocale.setDefault(usual)
    assert (dialog.country.currentData(), dialog.ok.isEnabled()) == (country, bool(country))


def test_a_ward_is_warned_before_it_closes_and_covered_if_it_does_not(user, tmp_path):
    tables = plus(ward(7), "cover", "2028-02-01,Early,1")
    user.open(Project.create(tmp_path / "ward.shiftwright", dataset(tables)).path)
    said = []

    def choose(dialog):
        dialog.country.setCurrentIndex(dialog.country.findData("US"))
        for _ in range(2):
            QTest.keyClick(dialog.closed, Qt.Key.Key_Space)
            said.append(dialog.about.text())
        dialog.ok.click()

    do(user, "holidays", choose)
    assert ["There is work on Sat 25 Dec" in text for text in said] == [True, False]
    assert user.document.data.tables["holidays"].columns["day"] == (date(2027, 12, 25),)
    user.solve()
    assert len({start.day for start in user.shown.tables["assignments"].columns["start"]}) == 7
    assert problems(user)[0].startswith("Cover by day, row 9: outside the period")
    assert user.document.view.verdict.startswith("Not proven")
