"""Checking and importing the tables in which planners state rules."""

from datetime import date
from inspect import cleandoc

import pytest
import xlsxwriter

from app import api
from solvers.core.references import Renaming
from storage import revision
from storage.exporters.targets import export_data
from storage.revision import Working
from tests.solvers.shifts.instances import WARD, WARD_ROSTER
from tests.storage.home import HOME, without
from tests.support import RAMP, changed, dataset, faults_of, roster, write_tables

TIMES = "rule,start,end,earliest_start,latest_start,min_minutes,max_minutes,break_minutes"
AHEAD = "absences, row 3: after the period, Thu 1 Apr to Fri 30 Apr 2027, and kept for a later one."
DEMAND = "start,end,people\n2027-04-01 08:00,2027-04-01 09:00,1"


def with_type(cells):
    header = f"{TIMES},break_start,by_hand"
    return HOME | {"shift_rules": f"{header}\nEarly,7:00,15:00\nNight,21:00,7:00\n{cells}"}


def with_column(tables, name, *cells):
    lines = cleandoc(tables[name]).strip().splitlines()
    return tables | {name: "\n".join(map(",".join, zip(lines, cells, strict=True)))}


def texts(data, table, column):
    return data.tables[table].texts(column)


def test_clean_files_get_no_remark_but_on_the_leave_that_lies_ahead():
    data = dataset(HOME)
    assert (data.notes, data.warnings) == ((), (AHEAD,))


@pytest.mark.parametrize(
    ("tables", "place", "cause"),
    [
        (changed(HOME, "settings", "\nlast_day,2027-04-30", ""), "settings", "`last_day` or"),
        (changed(HOME, "settings", "04-30", "04-30\nweeks,4"), "settings 4 value", "2027-04-28"),
        (changed(HOME, "settings", "04-30", "03-30"), "settings 4 value", "before first_day"),
        (changed(HOME, "settings", "2027-04-30", "2072-04-30"), "settings 4 value", "1,092 days"),
        (changed(HOME, "settings", "2027-04-30", "soon"), "settings 4 value", "must be a date"),
        (with_type("X,9:00"), "shift_rules 4 end", "blank"),
        (with_type("X"), "shift_rules 4 start", "by_hand"),
        (with_type("X,9:00,17:00,9:00,9:00,60,60"), "shift_rules 4 start", "not both"),
        (with_type("X,,,9:00,9:00,60"), "shift_rules 4 max_minutes", "blank"),
        (with_type("X,9:00,10:00,,,,,60"), "shift_rules 4 break_minutes", "shorter"),
        (with_type("X,,,9:00,9:00,60,60,30,9:00"), "shift_rules 4 break_start", "Only"),
        (with_type("X,22:00,6:00,,,,,60,5:30"), "shift_rules 4 break_start", "inside"),
        (with_type("X,9:15,17:00") | {"demand": DEMAND}, "shift_rules 4 start", "slots of 60"),
        (
            with_type("X,9:00,17:00,,,,,30,12:00") | {"demand": DEMAND},
            "shift_rules 4 break_minutes",
            "slots of 60",
        ),
        (with_type("off,9:00,17:00"), "sequences 3 sequence", "meaning of its own"),
        (changed(HOME, "streaks", "Night", "Nigth"), "streaks 2 shifts", "Did you mean `Night`"),
        (changed(HOME, "streaks", "3", ""), "streaks 2 max", "`min`, a `max`"),
        (changed(HOME, "streaks", "shifts", "shifs"), "streaks 1 shifts", "Is it `shifs`"),
        (changed(HOME, "sequences", "> Early", "> Erly"), "sequences 3 sequence", "`Early`"),
        (changed(HOME, "totals", "not Ben", "not Benn"), "totals 3 who", "Did you mean `Ben`"),
        (changed(HOME, "totals", "not Ben", '"not Ben, Ada"'), "totals 3 who", "unclear"),
        (changed(HOME, "totals", ",9,", ",-1,"), "totals 3 max", "leave it blank"),
        (with_column(HOME, "totals", "on", "Mon", ""), "totals 2 on", "must be blank"),
        (changed(HOME, "unavailable", "Tue", '"not Sat, Sun"'), "unavailable 2 on", "expected"),
        (changed(HOME, "unavailable", "Tue", "5/4/2027"), "unavailable 2 on", "--dates"),
        (changed(HOME, "employees", "Ben,Nurse,care", "Ben,,Senior"), "staffing 2 who", "same"),
        (changed(HOME, "employees", "3.5", "part time"), "employees 3 hours_per_week", "number"),
        (changed(HOME, "history", "03-31", "04-01"), "history 3 start", "before first_day"),
        (changed(HOME, "holidays", "2027-04-02", "Easter"), "holidays 2 day", "a date"),
        (WARD | {"streaks": "shifts,max\nNigth,3"}, "streaks 2 shifts", "Did you mean"),
        (WARD | {"streeks": "shifts,max\nNight,3"}, None, "Did you mean `streaks`"),
        (changed(WARD, "employees", "skills", "talents"), "employees 1 skills", "missing"),
        (changed(WARD, "demand", "skill", "team"), "demand 1 skill", "missing"),
        (changed(WARD, "shift_rules", "latest_", "last_"), "shift_rules 1 latest_start", "Is it"),
        (without(WARD, "demand"), None, "`demand` is missing"),
    ],
)
def test_a_fault_is_told_once_at_its_cell(tables, place, cause):
    (fault,) = faults_of(dataset, tables)
    parts = fault.file.removesuffix(".csv"), fault.row, fault.column
    assert place in (None, " ".join(str(part) for part in parts if part))
    assert cause in fault.cause


def test_odd_names_are_sound_until_a_list_uses_them():
    tables = changed(changed(WARD, "shift_rules", "Night", "off"), "employees", "Cy,", "care,")
    tables = changed(tables, "absences", "Cy", "care") | {"streaks": "shifts,max\nDay,3"}
    assert texts(dataset(tables), "shift_rules", "rule") == ["Day", "off"]
    assert dataset(with_type("Course,,,,,,,,,yes")).instance.rules[2].by_hand


def test_one_length_of_the_period_replaces_the_other():
    weeks = dataset(HOME).with_settings({"weeks": "2"})
    assert (weeks.instance.days, weeks.own_settings) == (14, {"last_day": "", "weeks": "2"})
    assert dataset(WARD).with_settings({"last_day": "2027-03-10"}).instance.days == 10
    assert "is missing" in faults_of(dataset(WARD).with_settings, {"weeks": ""})[0].cause


@pytest.mark.parametrize(
    ("tables", "warning"),
    [
        (HOME | {"cover": "day,rule,people\n2027-05-01,Early,1"}, "cover, row 2: outside"),
        (HOME | {"requests": "employee,day,wanted\nAda,2027-03-01,no"}, "requests, row 2: out"),
        (changed(HOME, "totals", "not Ben", "Ada;not Senior"), "totals, row 3: `who` leaves"),
        (changed(HOME, "totals", "not Ben,days", '"Smith, Cy",balance'), "`hours_per_week`"),
        (changed(HOME, "unavailable", "Tue", "2026-04-06"), "no day in the period"),
        (without(HOME, "holidays"), "that table is empty"),
        (changed(HOME, "history", "03-29", "01-29"), "count as days off"),
        (
            changed(
                HOME,
                "history",
                "Ben,Early,2027-03-29",
                "Ada,Night,2027-03-31 00:00,02:00\nBen,Early,2027-03-29",
            ),
            "two shifts on one day for Ada",
        ),
        (HOME | {"pairings": "who,with,shifts\nAda,Ben,off"}, "only shift is `off`"),
        (with_type("X,,,7:15,7:45,60,60"), "Nobody can be given `X`"),
        (
            changed(HOME, "absences", "07-01", "04-20") | {"unavailable": "who,on\nBen,Sat-Sun"},
            "`Mon;Tue;Wed;Thu;Fri` for Ben",
        ),
    ],
)
def test_what_is_probably_not_meant_gets_a_warning(tables, warning):
    (found,) = (own for own in dataset(tables).warnings if own != AHEAD)
    assert warning in found


def test_cover_that_no_slot_can_meet_is_not_solved():
    tables = with_type("X,,,7:15,7:15,60,60") | {"cover": "day,rule,people\n2027-04-01,X,1"}
    assert "`X`" in faults_of(api.solve, dataset(tables))[0].cause


@pytest.mark.parametrize(
    ("column", "typed", "clean"),
    [
        ("on", "Mon to Fri", "Mon-Fri"),
        ("on", "weekends", "Sat-Sun"),
        ("on", "Mondays, wed & FRI", "Mon;Wed;Fri"),
        ("on", "Weekdays but not bank holidays", "Mon-Fri;not holidays"),
        ("on", "Not Holidays", "not holidays"),
        ("on", "1.4.2027 - 9.4.2027", "2027-04-01..2027-04-09"),
        ("on", "2027-04-01 to 2027-04-09", "2027-04-01..2027-04-09"),
        ("on", "1-9 April 2027", "2027-04-01..2027-04-09"),
        ("on", "4/13/27, 4/2/27", "2027-04-13;2027-04-02"),
        ("on", "Monday, April 5, 2027", "2027-04-05"),
        ("on", "Mon, 2027-04-05", "Mon;2027-04-05"),
        ("on", "46478", "2027-04-01"),
        ("per", "Weekly", "week"),
        ("per", "fortnight", "2 weeks"),
        ("per", "4 Weeks", "4 weeks"),
        ("per", "any seven days", "7 days"),
        ("count", "Hour", "hours"),
        ("count", "Shifts", "days"),
        ("who", " ada ,SENIOR", "Ada;Senior"),
        ("who", "Ben, smith,cy, NOT  Ada", "Ben;Smith, Cy;not Ada"),
        ("who", "Everyone", ""),
        ("shifts", "early | Day off", "Early;off"),
    ],
)
def test_cells_are_read_as_people_type_them(column, typed, clean):
    row = {"count": "days", "per": "week", "max": "3", column: f'"{typed}"'}
    data = dataset(HOME | {"totals": f"{','.join(row)}\n{','.join(row.values())}"})
    assert texts(data, "totals", column) == [clean]


def test_headers_arrows_colours_and_groups_are_read_as_people_type_them():
    tables = changed(HOME, "sequences", "Night > off > Early", "night->OFF → Early")
    tables = changed(
        changed(tables, "shift_rules", "#FFD966", "ffd966"), "shift_rules", "rule", "Shift"
    )
    tables = without(tables, "shift_rules") | {"Shift types": tables["shift_rules"]}
    assert dataset(changed(tables, "employees", "3.5", "3:30")) == dataset(HOME)
    mixed = dataset(changed(HOME, "employees", "Ben,Nurse", "Ben,senior"))
    assert texts(mixed, "employees", "groups") == ["Senior", "Senior", "Nurse"]


def test_a_workbooks_own_date_is_a_list_of_days(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "home.xlsx") as book:
        for sheet in filter(len, dataset(without(HOME, "unavailable")).tables.values()):
            made = book.add_worksheet(sheet.table.name)
            for place, name in enumerate(sheet.columns):
                made.write_column(0, place, [name, *sheet.texts(name)])
        made = book.add_worksheet("Unavailable")
        made.write_row(0, 0, ["Name", "Date"])
        made.write_row(1, 0, ["Ada", date(2027, 4, 9)], book.add_format({"num_format": "d/m/yy"}))
    (row,) = api.load(path).tables["unavailable"].rows()
    assert (row["who"], row["on"]) == (("Ada",), ("2027-04-09",))


@pytest.mark.parametrize(
    "text", ["Date,Shift,Needed\n2027-03-01,Day,2", "Date,Day,Night\n2027-03-01,2,"]
)
def test_staffing_that_is_laid_out_as_cover_is_cover(text):
    data = dataset(without(WARD, "demand") | {"staffing": text})
    assert (texts(data, "cover", "people"), len(data.tables["staffing"])) == (["2"], 0)


@pytest.mark.parametrize(
    ("tables", "note"),
    [
        (with_column(WARD, "employees", "hours_per_week", "full time", "30", ""), "`full time`"),
        (with_column(WARD, "employees", "Workdays", "5", "4", "3"), "`Workdays` does not fit"),
        (with_column(WARD, "shift_rules", "start,end", "7:00,15:00", ","), "not both"),
        (with_column(WARD, "shift_rules", "break_start", "12:00", ""), "`break_start` does not"),
        (changed(WARD, "settings", "weeks,2", "weeks,2\nlast_day,mid March"), "your own"),
        (WARD | {"totals": "Name,Shifts,Hours\nAda,3,21"}, "totals.csv was taken for your own"),
        (WARD | {"holidays": "Employee,From,To\nAda,2027-03-01,2027-03-02"}, "your own"),
        (WARD | {"unavailable": "Employee,From,To\nAda,2027-03-01,2027-03-02"}, "your own"),
        (WARD | {"history": WARD_ROSTER}, "history.csv does not fit"),
        (with_column(WARD, "employees", "hours_per_week", "37.5", "30", ""), "as Shiftwright's"),
        (WARD | {"holidays": "Date\n2027-03-01"}, "was read as the table"),
    ],
)
def test_a_new_name_in_older_files_gets_a_note_and_the_same_score(tables, note):
    data, before = dataset(tables), dataset(WARD)
    assert note in " ".join(data.notes)
    scores = (api.score(own, roster(own, WARD_ROSTER)) for own in (data, before))
    assert len({(score.objective, score.feasible) for score in scores}) == 1


def test_an_own_column_stays_whole_through_an_export(tmp_path):
    data = dataset(with_column(WARD, "employees", "hours_per_week", "full time", "30", ""))
    assert texts(data, "employees", "hours_per_week (own)") == ["full time", "30", ""]
    export_data(data, tmp_path / "out.xlsx")
    assert api.load(tmp_path / "out.xlsx") == data


@pytest.mark.parametrize("name", ["folder", "book.xlsx"])
def test_exported_data_imports_unchanged(tmp_path, name):
    data = dataset(HOME)
    export_data(data, tmp_path / name, ";")
    again = api.load(tmp_path / name)
    assert (again, again.notes) == (data, ())


def test_the_kind_is_found_without_settings(tmp_path):
    tables = without(changed(HOME, "settings", "kind,shifts\n", ""), "totals", "staffing")
    assert dataset(tables).kind.name == "shifts"
    ramp = without(RAMP, "settings") | dict.fromkeys(("totals", "history", "holidays"), "a,b\n1,2")
    assert api.load(write_tables(tmp_path, ramp)).kind.name == "tasks"


def test_renaming_follows_into_lists_and_sequences():
    working = Working.of(dataset(HOME), {})
    cells = {("employees", 3): {"employee": "Bo"}, ("shift_rules", 3): {"rule": "N"}}
    working = revision.typing(working, cells).after
    data = revision.renaming(
        working, Renaming(("employees", "groups"), {"Senior": "Lead"})
    ).after.data
    assert texts(data, "totals", "who") == ["", "not Bo"]
    assert texts(data, "staffing", "who") == ["Lead", "Ada;Bo"]
    assert texts(data, "sequences", "sequence") == ["N > any;not N", "N > off > Early"]


@pytest.mark.parametrize("name", ["off", "A > B", "A;B"])
def test_a_name_that_a_rule_could_not_hold_is_not_taken(name):
    after = revision.typing(
        Working.of(dataset(HOME), {}), {("shift_rules", 3): {"rule": name}}
    ).after
    assert (after.data, [*after.faults]) == (dataset(HOME), [("shift_rules", 3)])


def test_removing_leaves_no_rule_wider():
    tables = HOME | {"requests": "employee,day,rule,wanted\nAda,2027-04-09,Night,no"}
    working = Working.of(dataset(tables), {})
    data = revision.removing(working, "employees", [3]).after.data
    assert texts(data, "totals", "who") == ["", ""]
    assert (texts(data, "pairings", "with"), len(data.tables["unavailable"])) == (["Ada"], 0)
    data = revision.removing(working, "employees", [2]).after.data
    assert texts(data, "staffing", "who") == ["Ben"]  # The only Senior has gone.
    data = revision.removing(working, "shift_rules", [3]).after.data
    assert texts(data, "staffing", "shifts") == ["Early", "any;off"]
    assert not any(len(data.tables[name]) for name in ("streaks", "sequences", "requests"))


def test_a_stored_draft_that_is_now_allowed_is_not_passed_over():
    working = Working.of(
        dataset(WARD), {("settings", 2): {"key": "first_day", "value": "2027-03-02"}}
    )
    assert [*working.faults] == [("settings", 2)]
    assert revision.typing(working, {}).after.data.settings["first_day"] == date(2027, 3, 2)
