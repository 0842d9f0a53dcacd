"""Cells that are easy to misread: errors, merges, hidden sheets, times and units."""

import re
import zipfile

import pytest

from app import api
from storage.exporters import csv_tables
from storage.exporters.day_grid import DayGrid
from storage.exporters.targets import export_data
from tests.cases import contents
from tests.solvers.engagements.instances import FIRM
from tests.solvers.supervision.instances import DESK
from tests.storage.books import STAFF, WARD, Clock, Error, Formula, Page, each_format, write_book
from tests.support import RAMP, changed, dataset, faults_of, write_tables


@pytest.fixture
def load(tmp_path):
    def load(suffix, is_1904=False, mapping=None, **pages):
        path = write_book(tmp_path / f"ward.{suffix}", WARD | pages, is_1904)
        return api.load(path, mapping=mapping)

    return load


def texts(data, table, *columns):
    sheet = data.tables[table]
    return [" | ".join(row) for row in zip(*map(sheet.texts, columns), strict=True)]


def said(data):
    return " ".join(data.notes)


@each_format
def test_an_error_is_refused_at_its_cell_and_kept_in_an_own_column(load, suffix):
    cells = {"C2": Error("#N/A"), "B3": Error("#REF!"), "D1": "note", "D2": Error("#DIV/0!")}
    faults = faults_of(lambda: load(suffix, employees=Page(STAFF, cells)))
    assert {(f.row, f.column, f.cause.split("`")[1]) for f in faults} == {
        (2, "max_week_minutes", "#N/A"),
        (3, "skills", "#REF!"),
    }
    data = load(suffix, employees=Page(STAFF, {"D1": "note", "D3": Error("#DIV/0!")}))
    assert texts(data, "employees", "note") == ["", "#DIV/0!"]


@each_format
def test_an_error_in_a_header_a_setting_or_a_last_row_is_refused(load, suffix):
    faults = faults_of(
        lambda: load(
            suffix,
            employees=Page(STAFF, {"C1": Error("#NAME?")}),
            settings=Page(WARD["settings"], {"A4": "slot_minutes", "B4": Error("#NUM!")}),
            absences=Page("employee,first_day,last_day", {"A2": Error("#VALUE!")}),
        )
    )
    shown = {(f.file.split()[-1], f.row) for f in faults if "shows the error" in f.cause}
    assert shown == {("employees", 1), ("settings", 4), ("absences", 2)}


@pytest.mark.parametrize(
    "error",
    ["#N/A", "#NV", "#BEZUG!", "#¡VALOR!", "#NOM?", "#ДЕЛ/0!", "#SPILL!", "Err:502", "#####"],
)
def test_an_error_that_was_saved_as_text_is_no_name(error):
    (fault,) = faults_of(dataset, changed(RAMP, "employees", "Ben,ramp", f"Ben,{error}"))
    assert (fault.row, fault.column, error in fault.cause) == (3, "skills", True)


@pytest.mark.parametrize("name", ["#1", "#URGENT!", "#name", "N/A"])
def test_other_text_with_a_hash_is_a_name(name):
    assert texts(dataset(changed(RAMP, "tasks", "Push", name)), "tasks", "task")[2] == name


@pytest.mark.parametrize(
    ("tables", "place"),
    [
        (FIRM | {"skills": "Staff,tax,audit\nAda,3,#N/A"}, (2, "audit")),
        (WARD | {"employees": "employee,care\nAda,x\nBen,#N/A"}, (3, "care")),
        (
            WARD | {"employees": "employee,skills,hours_per_week\nAda,care,#N/A"},
            (2, "hours_per_week"),
        ),
        (changed(WARD, "demand", "2027-04-05", "#REF!"), (2, "date")),
    ],
)
def test_an_error_is_refused_where_a_column_is_unfolded_joined_or_in_doubt(tables, place):
    fault = faults_of(dataset, tables)[0]
    assert ((fault.row, fault.column), "shows the error" in fault.cause) == (place, True)


@each_format
def test_an_error_in_a_roster_is_no_day_off(tmp_path, suffix):
    grid = Page("employee,2027-04-05,2027-04-06\nAda,6:00-14:00", {"C2": Error("#N/A")})
    path = write_book(tmp_path / f"roster.{suffix}", {"April": grid})
    (fault,) = faults_of(api.load_roster, dataset(WARD), path)
    assert (fault.row, fault.column, "#N/A" in fault.cause) == (2, "2027-04-06", True)


@pytest.mark.parametrize(("suffix", "result"), [("xlsx", None), ("xlsx", 0), ("ods", None)])
def test_a_formula_needs_its_result(load, suffix, result):
    (fault,) = faults_of(
        lambda: load(suffix, employees=Page(STAFF, {"C3": Formula("=5*60", result)}))
    )
    assert (fault.row, "`=5*60` has no stored result" in fault.cause) == (3, True)
    cells = {"C2": Formula("=1-1", 0), "C3": Formula("=5*60", 300)}
    assert texts(load(suffix, employees=Page(STAFF, cells)), "employees", "max_week_minutes") == [
        "0",
        "300",
    ]


def test_the_old_format_cannot_tell_no_result_from_an_empty_one_and_says_so(load):
    data = load("xls", employees=Page(STAFF, {"C3": Formula("=5*60")}))
    assert "formulas that show nothing (C3)" in said(data)


def test_cells_without_references_are_counted_and_an_empty_result_is_blank(tmp_path):
    cells = {"C2": Formula('=""', "EMPTY"), "C3": Error("#N/A")}
    written = write_book(tmp_path / "a.xlsx", WARD | {"employees": Page(STAFF, cells)})
    with zipfile.ZipFile(written) as old, zipfile.ZipFile(tmp_path / "b.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb' r="\w+"|EMPTY', b"", old.read(name)))
    (fault,) = faults_of(api.load, tmp_path / "b.xlsx")
    assert (fault.row, fault.column) == (3, "max_week_minutes")


@each_format
def test_a_merged_cell_stands_for_all_that_it_covers(load, suffix):
    page = Page(
        """Staff
        employee,skills,min_shift_minutes,max_shift_minutes,max_week_minutes
        Days
        Ada,care,480,,1200
        Ben,,240,600,""",
        merges=("A1:E1", "A3:E3", "B4:B5", "C4:D4", "E4:E5"),
    )
    data = load(suffix, employees=page)
    assert texts(
        data, "employees", "employee", "skills", "max_shift_minutes", "max_week_minutes"
    ) == [
        "Ada | care | 480 | 1200",
        "Ben | care | 600 | 1200",
    ]
    assert all(part in said(data) for part in ("row 1 (`Staff`)", "row 3 (`Days`)", "E4:E5"))


@each_format
@pytest.mark.parametrize(
    ("name", "page"),
    [
        (
            "employees",
            Page(
                "employee,skills,Limits\n,,max_week_minutes\nAda,care,1200\nBen,care,1800",
                merges=("A1:A2", "B1:B2"),
            ),
        ),
        (
            "employees",
            Page(
                "employee,skills,max_week_minutes\n,\nAda,care,1200\nBen,care,1800",
                merges=("A1:A2", "B1:B2", "C1:C2"),
            ),
        ),
        (
            "employees",
            Page(
                "employee,,skills,,max_week_minutes\nAda,,care,,1200\nBen,,,care,1800",
                merges=("A1:B1", "C1:D1", "A2:B2"),
            ),
        ),
        (
            "demand",
            Page("start,,end,skill,people\n2027-04-05,06:00,14:00,care,1", merges=("A1:B1",)),
        ),
        (
            "demand",
            Page(
                "Start,,End,,skill,people\nDate,Time,Date,Time\n2027-04-05,06:00,2027-04-05,14:00,care,1",
                merges=("A1:B1", "C1:D1", "E1:E2", "F1:F2"),
            ),
        ),
    ],
)
def test_a_merged_header_is_one_header(load, suffix, name, page):
    assert contents(load(suffix, **{name: page}).tables) == contents(dataset(WARD).tables)


def test_a_merged_title_does_not_head_a_matrixs_corner(load):
    skills = Page("Skills\n,care,desk\nAda,x,\nBen,x,x", merges=("A1:C1",))
    data = load("xlsx", employees="employee\nAda\nBen", skills=skills)
    assert texts(data, "employees", "skills") == ["care", "care;desk"]


def test_two_values_under_one_header_are_a_list_or_are_refused(load):
    page = Page(
        "employee,skills,,max_week_minutes,\nAda,care,desk,1200,", merges=("B1:C1", "D1:E1")
    )
    assert texts(load("xlsx", employees=page), "employees", "skills") == ["care;desk"]
    page.cells = {"E2": 600}
    (fault,) = faults_of(lambda: load("xlsx", employees=page))
    assert "`1200; 600`" in fault.cause


@each_format
def test_a_shift_that_is_merged_across_days_is_on_each(tmp_path, suffix):
    grid = Page("employee,2027-04-05,2027-04-06,2027-04-07\nAda,6:00-14:00", merges=("B2:C2",))
    with pytest.warns(UserWarning, match="B2:C2"):
        found = api.load_roster(
            dataset(WARD), write_book(tmp_path / f"r.{suffix}", {"April": grid})
        )
    assert found["assignments"].texts("start") == ["2027-04-05 06:00", "2027-04-06 06:00"]


@each_format
@pytest.mark.parametrize("hidden", [1, 2])
def test_a_hidden_sheet_gives_way_to_a_visible_one(load, suffix, hidden):
    pages = {"employees": Page(STAFF, hidden=hidden), "Staff": "employee,skills\nCy,care"}
    data = load(suffix, **pages)
    assert texts(data, "employees", "employee") == ["Cy"]
    assert data.notes == (f"ward.{suffix}, sheet employees is hidden, and was left out.",)


def test_a_hidden_sheet_with_none_in_its_place_is_asked_about(load):
    page = Page("employee,first_day,last_day\nAda,2027-04-06,2027-04-06", hidden=1)
    (fault,) = faults_of(lambda: load("xlsx", Absences=page))
    assert '--map "Absences=absences" to read it' in fault.cause
    for table, rows in (("absences", 1), ("", 0)):
        data = load("xlsx", mapping={"Absences": table}, Absences=page)
        assert (len(data.tables["absences"]), "sheet Absences" in said(data)) == (rows, True)


@each_format
def test_hidden_rows_and_columns_are_read_and_named(load, suffix):
    data = load(suffix, employees=Page(STAFF, hidden_row=2, hidden_column=2))
    assert (data, "hidden (row 3; column C)" in said(data)) == (dataset(WARD), True)


@each_format
@pytest.mark.parametrize(("is_1904", "serial"), [(False, 46482), (True, 45020)])
def test_a_serial_counts_from_its_workbooks_day_zero(load, suffix, is_1904, serial):
    data = load(
        suffix,
        is_1904,
        settings=f"key,value\nfirst_day,{serial}\nweeks,1\nw_uncovered,45020",
        demand=f"start,end,skill,people\n{serial}.25,{serial}.5,care,1",
        cover=f"day,rule,people\n{serial},Day,1",
        unavailable=f"who,on\nAda,{serial}",
        history=f"employee,rule,date,start,end\nAda,Day,{serial - 1},06:00,14:00",
    )
    assert (str(data.settings["first_day"]), data.settings["w_uncovered"]) == ("2027-04-05", 45020)
    assert texts(data, "demand", "start", "end") == ["2027-04-05 06:00 | 2027-04-05 12:00"]
    assert texts(data, "cover", "day") == texts(data, "unavailable", "on") == ["2027-04-05"]
    assert texts(data, "history", "start") == ["2027-04-04 06:00"]
    assert ("from 1904" in said(data)) == is_1904


@each_format
@pytest.mark.parametrize("is_1904", [False, True])
@pytest.mark.parametrize("format", ["h:mm", "[h]:mm"])
def test_a_time_cell_may_be_24_hours_or_more_or_negative(load, suffix, is_1904, format):
    def clocks(**hours):
        return {name: Clock(own, format) for name, own in hours.items()}

    staff = (
        "employee,skills,earliest_start,latest_end,max_week_minutes,hours_per_week,balance_hours"
    )
    data = load(
        suffix,
        is_1904,
        employees=Page(
            f"{staff}\nAda,care\nBen,care",
            clocks(D2=24, E2=37.5, F2=24, G2=-2.5, C3=22, D3=30, G3=-26),
        ),
        demand=Page(f"{WARD['demand']}\n2027-04-06,,,care,1", clocks(C2=24, B3=25, C3=30)),
    )
    assert texts(data, "employees", *staff.split(",")[3:]) == [
        "00:00 | 2250 | 24 | -2.5",
        "06:00 |  |  | -26",
    ]
    assert texts(data, "demand", "start", "end") == [
        "2027-04-05 06:00 | 2027-04-06 00:00",
        "2027-04-07 01:00 | 2027-04-07 06:00",
    ]


@pytest.mark.parametrize(
    ("start", "end", "meant"),
    [
        ("0.25", "1", "2027-04-06 00:00"),
        ("0.25", "1.5", "2027-04-06 12:00"),
        ("06:00", "01/01/1900 00:00", "2027-04-06 00:00"),
        ("06:00", "32:00", "2027-04-06 08:00"),
        ("6", "1", "2027-04-06 01:00"),
    ],
)
def test_an_end_past_midnight_as_csv_has_it(start, end, meant):
    data = dataset(changed(WARD, "demand", "06:00,14:00", f"{start},{end}"))
    assert texts(data, "demand", "end") == [meant]


def test_a_time_of_day_that_would_lose_a_day_is_refused():
    (fault,) = faults_of(dataset, WARD | {"unavailable": "who,from,to\nAda,06:00,32:00"})
    assert (fault.column, "`32:00`" in fault.cause) == ("to", True)


@pytest.mark.parametrize(
    ("header", "column", "cells", "meant"),
    [
        ("max_week_minutes", "max_week_minutes", "37:30|37.5h|37,5 hours|37h30|2250 min", "2250"),
        ("Max hours per week", "max_week_minutes", "37.5|37,5|37:30|2250 min", "2250"),
        ("Min rest (h)", "min_rest_minutes", "7.33|7 h 20 m", "440"),
        ("maxShiftHours", "max_shift_minutes", "-1", "-1"),
        ("hours_per_week", "hours_per_week", "37.5|37:30|37.5h|2250 min", "37.5"),
        ("Minutes per week", "hours_per_week", "2250|2,250|37:30", "37.5"),
        ("balance_hours", "balance_hours", "-2:30|-150 min", "-2.5"),
    ],
)
def test_a_length_is_in_its_own_unit_or_else_its_headers(header, column, cells, meant):
    rows = [f'P{n},care,"{cell}"' for n, cell in enumerate(cells.split("|"))]
    data = dataset(WARD | {"employees": "\n".join([f"employee,skills,{header}", *rows])})
    assert {*texts(data, "employees", column)} == {meant}
    assert ("was turned into" in said(data)) == (header != column)


@pytest.mark.parametrize(
    ("tables", "name", "text", "mapping", "column", "meant"),
    [
        (
            WARD,
            "employees",
            "employee,skills,Wochenstunden\nAda,care,20",
            {"employees.Wochenstunden": "max_week_minutes"},
            "max_week_minutes",
            "1200",
        ),
        (RAMP, "travel", "from,to,hours\nA,B,0.5", {}, "minutes", "30"),
        (RAMP, "travel", "Hours,B\nA,2", {}, "minutes", "120"),
        (
            FIRM,
            "needs",
            "engagement,week,skill,level,Effort (min)\nBank,2027-W01,tax,1,450",
            {"needs.Effort (min)": "hours"},
            "hours",
            "7.5",
        ),
        (WARD, "totals", "count,per,max\nhours,week,37:30", {}, "max", "37.5"),
    ],
)
def test_units_hold_in_every_kind_and_through_a_mapping(
    tmp_path, tables, name, text, mapping, column, meant
):
    data = api.load(write_tables(tmp_path, tables | {name: text}), mapping=mapping)
    assert texts(data, name, column) == [meant]


@pytest.mark.parametrize("row", ["slot_minutes,0:30", "slot_minutes,0.5h", "Slot (hours),0.5"])
def test_a_setting_has_a_unit_too(tmp_path, row):
    folder = write_tables(tmp_path, RAMP)
    assert api.load(folder, dict([row.split(",")])).settings["slot_minutes"] == 30
    assert dataset(RAMP | {"settings": f"key,value\n{row}"}).settings["slot_minutes"] == 30


@pytest.mark.parametrize(
    ("header", "cell"), [("Limit", "40"), ("max_week_minutes", "137.5"), ("Max week hours", "7.51")]
)
def test_a_length_in_doubt_is_asked_about_in_both_units(tmp_path, header, cell):
    folder = write_tables(
        tmp_path, WARD | {"employees": f"employee,skills,{header}\nAda,care,{cell}"}
    )
    (fault,) = faults_of(lambda: api.load(folder, mapping={"employees.Limit": "max_week_minutes"}))
    assert all(word in fault.cause for word in (cell, "hours", "minutes"))


def test_few_minutes_under_a_header_that_says_minutes_are_read_with_a_note():
    data = dataset(WARD | {"employees": "employee,skills,max_week_minutes\nAda,care,40"})
    assert (texts(data, "employees", "max_week_minutes"), "`40h`" in said(data)) == (["40"], True)


@pytest.mark.parametrize(
    ("row", "parts"),
    [
        ("2027-04-05,06:00,14:00", "date start end"),
        ("2027-04-05,06:00,14:00", "date start_time end_time"),
        ("2027-04-05,06:00,14:00", "start start_time end"),
        ("06:00,2027-04-05,2027-04-05,14:00", "start_time start_date end_date end_time"),
        ("2027-04-05 06:00,2027-04-05 14:00", "start_date end_date"),
    ],
)
def test_each_part_of_a_start_or_an_end_can_be_mapped(tmp_path, row, parts):
    mapping = {f"demand.H{n}": part for n, part in enumerate(parts.split())}
    header = ",".join(name.removeprefix("demand.") for name in mapping)
    folder = write_tables(
        tmp_path, WARD | {"demand": f"Day,{header},skill,people\nMon,{row},care,1"}
    )
    data = api.load(folder, mapping=mapping | {"demand.Day": ""})
    assert texts(data, "demand", "start", "end") == ["2027-04-05 06:00 | 2027-04-05 14:00"]


@pytest.mark.filterwarnings("ignore:The roster left out")
@pytest.mark.parametrize(
    ("tables", "rows"),
    [
        (
            WARD,
            {
                "assignments": "employee,start,end\nAda,2027-04-05 08:00,2027-04-06 10:00\n"
                "Ben,2027-04-05 22:00,2027-04-07 06:00"
            },
        ),
        (
            DESK,
            {
                "assignments": "task,operator",
                "shifts": "operator,start,end\nAda,2027-03-01 08:00,2027-03-02 12:00",
                "breaks": "operator,start,end\nAda,2027-03-02 09:00,2027-03-02 09:30",
            },
        ),
    ],
)
def test_a_shift_of_over_a_day_comes_back_from_a_grid(tmp_path, tables, rows):
    data = dataset(tables)
    before = api.load_roster(data, write_tables(tmp_path / "roster", rows))
    csv_tables.write_file([*DayGrid.of(data.assess(before)).rows()], tmp_path / "grid.csv", ",")
    assert contents(api.load_roster(data, tmp_path / "grid.csv")) == contents(before)
    assert "+1" in (tmp_path / "grid.csv").read_text("utf-8")


@each_format
def test_an_own_formula_that_is_filled_down_past_the_table_makes_no_rows(load, suffix):
    cells = {"D1": "phone", "D2": "12", "D4": Error("#N/A"), "D5": Error("#N/A")}
    data = load(suffix, employees=Page(STAFF, cells))
    assert texts(data, "employees", "employee", "phone") == ["Ada | 12", "Ben | "]
    assert "rows 4 and 5 have only errors" in said(data)
    faults = faults_of(lambda: load(suffix, demand=Page(WARD["demand"], {"A3": Error("#N/A")})))
    assert [(fault.row, fault.column) for fault in faults] == [(3, "date")]


def test_text_in_the_form_of_an_opendocument_time_stays_text(load):
    page = Page("employee,skills,groups,hours_per_week\nAda,care,PT20H", {"D2": Clock(30)})
    data = load("ods", employees=page)
    assert texts(data, "employees", "groups", "hours_per_week") == ["PT20H | 30"]


@pytest.mark.parametrize("suffix", ["xlsx", "xls"])
def test_the_first_day_of_1900_is_a_date_where_no_time_belongs(load, suffix):
    cells = dict.fromkeys(("C2", "D2"), Clock(24, "yyyy-mm-dd"))
    data = load(suffix, employees=Page("employee,skills,joins,born\nAda,care", cells))
    assert texts(data, "employees", "joins", "born") == ["1900-01-01 | 1900-01-01"]


def test_a_matrixs_span_of_over_a_day_keeps_its_length():
    data = dataset(WARD | {"demand": "date,06:00-31:00,22:00-24:00\n2027-04-05,1,1"})
    assert texts(data, "demand", "end") == ["2027-04-06 07:00", "2027-04-06 00:00"]


def test_a_midnight_is_not_counted_by_both_the_date_and_the_time():
    def demand(end):
        header = "start date,start time,end date,end time,skill,people"
        return WARD | {"demand": f"{header}\n2027-04-05,22:00,{end},care,1"}

    assert texts(dataset(demand("2027-04-05,30:00")), "demand", "end") == ["2027-04-06 06:00"]
    (fault,) = faults_of(dataset, demand("2027-04-06,30:00"))
    assert (fault.column, "30:00" in fault.cause) == ("end", True)


@pytest.mark.parametrize(
    ("starts", "meant", "note"),
    [("00:00,24:00", "00:00 | 23:59", "as 23:59"), ("24:00,24:00", "00:00 | 00:00", "as 00:00")],
)
def test_a_start_at_24_is_named(starts, meant, note):
    data = dataset(changed(WARD, "shift_rules", "06:00,22:00", starts))
    assert texts(data, "shift_rules", "earliest_start", "latest_start") == [meant]
    assert note in said(data)


def test_a_latest_start_on_the_next_day_is_refused():
    (fault,) = faults_of(dataset, changed(WARD, "shift_rules", "22:00", "30:00"))
    assert fault.column == "latest_start"


def test_a_period_in_a_header_is_not_its_unit(tmp_path):
    header = "Minutes per 24 hours"
    folder = write_tables(tmp_path, WARD | {"employees": f"employee,skills,{header}\nAda,care,600"})
    data = api.load(folder, mapping={f"employees.{header}": "max_shift_minutes"})
    assert texts(data, "employees", "max_shift_minutes") == ["600"]


def test_a_break_of_one_with_no_unit_is_asked_about():
    operators = DESK["operators"].replace(",break_minutes", ",Break").replace(",30,15,", ",1,1,")
    (fault,) = faults_of(dataset, DESK | {"operators": operators})
    assert (fault.column, "`1h`" in fault.cause) == ("Break", True)


@pytest.mark.parametrize("form", ["folder", "data.xlsx"])
def test_a_name_like_an_error_comes_back_from_an_export(tmp_path, form):
    people = "employee,skills,note\n'####,'#N/A,#N/A\n''#REF!,care,'#N/A"
    data = dataset(WARD | {"employees": people})
    meant = ["#### | #N/A | #N/A", "'#REF! | care | '#N/A"]
    assert texts(data, "employees", "employee", "skills", "note") == meant
    export_data(data, tmp_path / form)
    assert api.load(tmp_path / form) == data


def test_a_name_like_an_error_comes_back_from_a_grid(tmp_path):
    data = dataset(WARD | {"employees": "employee,skills\n'####,care"})
    times = "2027-04-05 06:00,2027-04-05 14:00"
    rows = {"assignments": f"employee,rule,skill,start,end\n'####,Day,care,{times}"}
    before = api.load_roster(data, write_tables(tmp_path / "roster", rows))
    csv_tables.write_file(DayGrid.of(data.assess(before)).rows(), tmp_path / "grid.csv", ",")
    assert contents(api.load_roster(data, tmp_path / "grid.csv")) == contents(before)


def test_a_row_that_is_two_rows_tall_does_not_count_twice(load):
    merges = ("B2:B3", "C2:C3", "D2:D3", "E2:E3")
    page = Page(WARD["demand"], {"F1": "note", "F3": "ask Ben"}, ("A2:A3", *merges))
    (fault,) = faults_of(lambda: load("xlsx", demand=page))
    assert (fault.row, "merged" in fault.cause) == (3, True)
    page = Page(f"{WARD['demand']}\n2027-04-06", merges=merges)
    assert texts(load("xlsx", demand=page), "demand", "people") == ["1", "1"]


def test_a_short_duration_under_a_header_with_no_unit_gets_a_note(tmp_path):
    tasks = "task,start,end,Length\nSweep,2027-03-01 06:00,2027-03-01 12:00,2"
    folder = write_tables(tmp_path, {"employees": "employee\nAda", "tasks": tasks})
    data = api.load(folder, mapping={"tasks.Length": "duration_minutes"})
    assert (texts(data, "tasks", "duration_minutes"), "`2h`" in said(data)) == (["2"], True)
