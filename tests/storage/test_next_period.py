from datetime import date

import pytest
from click.testing import CliRunner

from app import api
from app.cli.main import shiftwright
from storage.plans import Plan
from storage.project import Project
from tests.storage.home import HOME, HOME_ROSTER, without
from tests.support import RAMP, RAMP_ROSTER, changed, dataset, faults_of, roster


@pytest.fixture
def april(tmp_path):
    def make(tables=HOME, plan=HOME_ROSTER):
        data = dataset(tables)
        return Project.create(tmp_path / "april.shiftwright", data, roster(data, plan)).path

    return make


@pytest.fixture
def may(tmp_path):
    return tmp_path / "may.shiftwright"


def rows(data, table, *columns):
    return [" ".join(row) for row in zip(*map(data.tables[table].texts, columns), strict=True)]


def test_may_follows_april(april, may):
    path = april()
    before = path.read_bytes()
    done = CliRunner().invoke(shiftwright, ["next", str(path), str(may)])
    data = api.load(may)
    assert (done.exit_code, path.read_bytes()) == (0, before)
    assert (data.settings["first_day"], data.instance.days) == (date(2027, 5, 1), 31)
    # Ada owes 20 hours and works 22.5; Ben owes 15 and works 17.
    assert rows(data, "employees", "balance_hours", "pattern") == ["6.5 ", "-1 ", " 2/3/1"]
    assert rows(data, "absences", "employee") == ["Ben"]
    assert rows(data, "holidays", "name") == ["May Day"]
    assert rows(data, "staffing", "who") == ["Senior"]
    assert all(said in done.stderr for said in ("staffing, row 3", "1 absence", "pattern"))
    early = roster(data, "employee,rule,skill,start,end\nBen,Early,care,2027-05-01 07:00,15:00")
    assert "rest" in [found.rule for found in data.assess(early).score.violations]


def test_an_own_column_named_on_does_not_date_a_streak(april, may):
    data = api.next_period(april(HOME | {"streaks": "shifts,max,on\nNight,3,1"}), may)
    assert rows(data, "streaks", "max") == ["3"]
    assert not any("streaks" in warning for warning in data.warnings)


@pytest.mark.parametrize(
    ("per", "first"), [("2 weeks", "04-01"), ("32 days", "03-31"), ("33 days", "03-29")]
)
def test_history_reaches_as_far_as_a_rule_looks_back(april, may, per, first):
    data = api.next_period(april(changed(HOME, "totals", "2 weeks", per)), may)
    assert min(rows(data, "history", "start"))[5:10] == first


@pytest.mark.parametrize(
    ("period", "last_day", "length"),
    [
        ("first_day,2027-04-01\nweeks,5", None, {"first_day": "2027-05-06", "weeks": "5"}),
        ("first_day,2027-04-01\nweeks,5", "2027-05-31", {"last_day": "2027-05-31"}),
        ("first_day,2027-04-01\nlast_day,2027-06-30", None, {"last_day": "2027-09-30"}),
        ("first_day,2027-04-01\nlast_day,2027-05-02", None, {"last_day": "2027-06-03"}),
    ],
)
def test_it_is_as_long(april, may, period, last_day, length):
    path = april(HOME | {"settings": f"key,value\n{period}"})
    assert length.items() <= api.next_period(path, may, last_day=last_day).written_settings.items()


def test_past_absence_stays_where_the_first_week_still_counts_it(april, may):
    absences = 'employee,first_day,last_day\n"Smith, Cy",2027-04-27,2027-04-27'
    data = api.next_period(april(HOME | {"absences": absences}), may)
    assert data.instance.employees[2].due[0] == 1


def test_demand_and_cover_repeat_by_weekday_around_what_was_entered_ahead(april, may):
    days = ("04-16,Early,9", "04-09,Early,2", "04-10,Night,1", "05-08,Night,5")
    tables = changed(
        changed(HOME, "shift_rules", "21:15", "21:00"), "shift_rules", "07:15", "07:00"
    )
    tables |= {
        "holidays": "day\n2027-04-16",
        "cover": "day,rule,people\n2027-" + "\n2027-".join(days),
        "demand": """
            start,end,skill,people
            2027-04-03 00:00,2027-04-04 12:00,care,1
            2027-05-01 00:00,2027-05-01 06:00,care,3
        """,
    }
    data = api.next_period(april(tables), may)
    # 16 April is a holiday, so 14 May takes after another Friday.
    assert sorted(rows(data, "cover", "day", "people")) == [
        "2027-05-07 2",
        "2027-05-08 5",
        "2027-05-14 2",
    ]
    assert [row[5:] for row in sorted(rows(data, "demand", "start", "people"))] == [
        *("05-01 00:00 3", "05-01 06:00 1", "05-02 00:00 1", "05-29 00:00 1", "05-30 00:00 1")
    ]


def test_limits_for_a_whole_period_are_pointed_out(april, may):
    tables = without(HOME, "totals") | {"weekday_limits": "employee,weekday,max\nAda,Sat,2"}
    notes = api.next_period(april(tables), may).notes
    assert any("31 days, not 30" in note and "weekday_limits" in note for note in notes)


def test_a_refresh_renews_only_history_and_balances(april, may):
    project = Project.open(april())
    first = api.next_period(project.path, may, last_day="2027-05-20")
    data = project.read_dataset()
    shorter = roster(data, HOME_ROSTER.strip().rsplit("\n", 1)[0])
    project.add_plan(Plan("Worked", "", {}), shorter)
    api.next_period(project.path, may, plan="Worked", refresh=True)
    after = api.load(may)
    assert rows(after, "employees", "balance_hours") == ["6.5", "-10.5", ""]
    assert rows(after, "history", "start") == rows(first, "history", "start")[:-1]
    assert {name for name, sheet in after.tables.items() if sheet != first.tables[name]} == {
        "history",
        "employees",
    }


def test_what_cannot_follow_is_refused(april, may, tmp_path):
    def cause(*paths, **options):
        return faults_of(lambda: api.next_period(*paths, **options))[0].cause

    path, ramp = april(), dataset(RAMP)
    other = Project.create(tmp_path / "ramp.shiftwright", ramp, roster(ramp, RAMP_ROSTER)).path
    unplanned = Project.create(tmp_path / "bare.shiftwright", dataset(HOME)).path
    assert "Only `shifts`" in cause(other, may)
    assert "no plan yet" in cause(unplanned, may)
    assert "from 2027-05-01" in cause(path, may, last_day=date(2027, 4, 30))
    assert "no such project" in cause(path, may, refresh=True)
    assert "already exists" in cause(path, unplanned)
    assert "does not follow" in cause(path, unplanned, refresh=True)
    assert not may.exists()
