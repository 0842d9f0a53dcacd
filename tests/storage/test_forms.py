"""Single forms of cells and layouts, each with its right value."""

import os
import warnings
import zipfile
from datetime import datetime

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from app import api
from solvers.core import cells
from storage.exporters.targets import export_data
from storage.importers import limits
from storage.importers.dates import AmbiguousError
from storage.importers.tidy import Conventions, tidy
from tests.cases import CASES, contents, each_kind, plan_of
from tests.solvers.engagements.instances import FIRM
from tests.solvers.supervision.instances import DESK
from tests.support import RAMP, RAMP_ROSTER, changed, dataset, faults_of, roster, write_tables

WHOLE, NUMBER = cells.whole(), cells.number(-1e9)
TYPES = [value for value in vars(cells).values() if isinstance(value, cells.CellType)]
CALLS = {
    "settings": "key,value\nfirst_day,2027-03-01\nweeks,1",
    "employees": "employee,skills\nAda,sales;desk\nBen,desk",
    "shift_rules": """rule,earliest_start,latest_start,min_minutes,max_minutes
        Day,08:00,08:00,240,240
        Night,22:00,23:00,420,480""",
    "demand": """start,end,skill,people
        2027-03-01 22:00,2027-03-01 23:00,desk,2
        2027-03-01 23:00,2027-03-02 00:00,desk,1
        2027-03-02 23:00,2027-03-03 00:00,sales,3""",
}


@pytest.mark.parametrize(
    ("type", "clean", "texts"),
    [
        (
            cells.MOMENT,
            "2023-08-06 13:00",
            "45144.541666666664|45144,5417|6 Aug 2023 1pm|Sun, August 6th, 2023 at 13:00",
        ),
        (
            cells.MOMENT,
            "2027-03-13 00:00",
            "13/03/2027|3/13/27|2027/3/13|12.3.2027 24:00|2027-03-13T00:00:00.000",
        ),
        (cells.DATE, "2028-02-29", "29.2.2028|2/29/28|29-Feb-28|20280229|46812"),
        (cells.TIME, "09:15", "9:15|09:15:00|915|9:15 a.m.|9h15|9.15|0.385416666666667"),
        (cells.TIME, "17:30", "5:30 PM|1730|5.30pm"),
        (cells.TIME, "00:00", "24:00|12am|midnight|2400"),
        (cells.WEEK, "2026-W53", "2026-W53|2026w53|W53 2026|2026-12-28|1.1.2027|3 Jan 2027"),
        (NUMBER, "1200.5", "1.200,5|1,200.5|1 200,5|1'200.5|1200,50"),
        (NUMBER, "1200", "1,200|1.200,0|1.2E+03"),
        (WHOLE, "1200", "1,200|1.200|1200.0|１２００"),  # noqa: RUF001
        (NUMBER, "-7.5", "-7,5|−7.5"),
        (cells.WEEKDAYS, "Mon;Tue;Wed;Thu;Fri", "Mon-Fri|monday to friday|weekdays|Mo, Tu, We–Fr"),
        (cells.WEEKDAYS, "Mon;Sat;Sun", "Sat-Mon|weekend & Mon"),
    ],
)
def test_these_all_mean_the_same(type, clean, texts):
    assert {type.format(type.parse(tidy(type, text))) for text in texts.split("|")} == {clean}


@pytest.mark.parametrize(
    ("type", "texts"),
    [
        (
            cells.MOMENT,
            "29.2.2027|Tue 1 Mar 2027|2027-03-01 25:00",
        ),
        (
            cells.MOMENT,
            "2027-03-01 08:00+02:00|08:00|1 Ma 2027|45144.5409",
        ),
        (cells.TIME, "13pm|9:60|975|9.5|24:01|"),
        (cells.WEEK, "2027-W53|2027-W00|12"),
        (NUMBER, "1,2,3|1.20.000|12,34.5|5%|nan|1e400"),
        (WHOLE, "7,5|0.125"),
        (cells.WEEKDAYS, "T|Mon-|Mon-Tue-Wed"),
    ],
)
def test_these_mean_nothing(type, texts):
    for text in texts.split("|"):
        with pytest.raises(ValueError):  # noqa: PT011
            type.parse(tidy(type, text))


def test_a_number_with_two_meanings_is_settled_by_the_others_or_by_the_option(tmp_path):
    with pytest.raises(AmbiguousError):
        tidy(NUMBER, "1.200", Conventions(is_european=True))
    tables = FIRM | {"mismatch": "difference;penalty\n1;1.200"}
    tables = {name: text.replace(".5", "").replace(".25", "") for name, text in tables.items()}
    assert "--decimal comma" in faults_of(dataset, tables)[0].cause
    assert api.load(write_tables(tmp_path, tables), decimal="point").instance.penalties == {1: 1.2}
    assert (
        dataset(tables | {"mismatch": "difference;penalty\n1;1.200\n2;0,5"}).instance.penalties[1]
        == 1200
    )


def test_the_order_of_dates_comes_from_any_table_or_is_asked_for_once():
    tables = {name: text.replace("2027-03-01", "01/03/2027") for name, text in RAMP.items()}
    (fault,) = faults_of(dataset, tables)
    assert "1 March or 3 January. Say which, with --dates" in fault.cause
    settled = dataset(changed(tables, "availability", "01/03/2027 11:00", "01/13/2027 11:00"))
    assert settled.tables["tasks"].columns["start"][0] == datetime(2027, 1, 3, 8)


@pytest.mark.parametrize(
    "tasks",
    [
        "task,Date,From,To\nNight,28 Feb 2028,22:00,06:00",
        "task,Start Date,Start Time,End Date,End Time\nNight,2028-02-28,10pm,2028-02-29,600",
        "task,start,start time,end\nNight,2028-02-28,2200,6:00",
        "task,start,end\nNight,2028-02-28 22:00,06:00",
    ],
)
def test_dates_and_times_apart_join_and_a_night_ends_on_the_next_day(tasks):
    (row,) = dataset({"employees": RAMP["employees"], "tasks": tasks}).tables["tasks"].rows()
    assert [cell for cell in row.values() if cell] == [
        "Night",
        datetime(2028, 2, 28, 22),
        datetime(2028, 2, 29, 6),
    ]


@pytest.mark.parametrize(
    ("tables", "name", "old", "new"),
    [
        (RAMP, "employees", "Ben,ramp", "Ben,RAMP"),
        (RAMP, "tasks", "ramp,2", "ramp,2E+00"),
        (RAMP, "employees", "Dee,ramp;gate,", "Dee,ramp;gate,\n```"),
        (DESK, "skills", "Ben,golf", "Ben,Golf"),
    ],
)
def test_a_slip_of_habit_changes_nothing(tables, name, old, new):
    assert contents(dataset(changed(tables, name, old, new)).tables) == contents(
        dataset(tables).tables
    )


def test_a_skill_that_nobody_has_is_queried_if_it_is_like_one_that_somebody_has():
    assert dataset(changed(RAMP, "tasks", "ramp,2", "rammp,2")).notes == (
        "employees.csv: column `phone` is kept but not used.",
        "tasks.csv: `rammp` is not in employees. Did you mean `ramp`?",
    )
    assert dataset(changed(RAMP, "tasks", "ramp,2", "fuel,2")).notes == dataset(RAMP).notes


def test_two_spellings_that_are_both_held_and_asked_for_are_two_skills():
    tables = changed(
        changed(RAMP, "employees", "Ben,ramp", "Ben,RAMP"), "tasks", "ramp,2", "RAMP,1"
    )
    assert dataset(tables).tables["employees"].columns["skills"][:2] == (
        ("ramp", "gate"),
        ("RAMP",),
    )


@pytest.mark.parametrize(("minutes", "people"), [(240, 2), (120, 3)])
def test_a_row_of_totals_is_left_out_if_it_adds_up(minutes, people):
    last = f"Total,{minutes},480,300,30,15,60,300,600"
    data = dataset(DESK | {"operators": f"{DESK['operators'].rstrip()}\n{last}"})
    assert len(data.tables["operators"]) == people
    assert any("row 4 has totals" in note for note in data.notes) == (people == 2)


def test_a_stray_byte_spoils_no_other_accent(ramp):
    (ramp / "employees.csv").write_bytes(
        "employee,skills\nAda,ramp\nBen,gate\nZoë,gate\nJosé,ramp\n".encode() + b"Ren\xe9,gate"
    )
    assert api.load(ramp).tables["employees"].columns["employee"][2:] == ("Zoë", "José", "René")


def test_names_that_a_spreadsheet_took_for_numbers_still_match():
    tables = {
        "employees": "employee\n14523.0\n88.0",
        "tasks": "task,start,end\n007,2027-03-01 08:00,2027-03-01 09:00",
        "qualifications": "employee,task\n14523,7",
    }
    assert contents(dataset(tables).tables)["qualifications"] == [("14523", "007")]


@pytest.mark.parametrize(
    "tables",
    [
        {"employees": "Name,desk,sales\nAda,2,1\nBen,x,"},
        {
            "employees": "Name\nAda\nBen",
            "Skills": "Skills\n,sales,desk,Total\nAda,x,x,2\nben,-,yes,1",
        },
        {"employees": "Name\nAda\nBen", "skills": "employee,skill\nAda,sales\nAda,desk\nBen,desk"},
        {"demand": "Date,Skill,22:00,23:00\n1 Mar 2027,desk,2,1\n2 Mar 2027,sales,0,3"},
        {"demand": "Hour,skill,1.3.27,2.3.27\n22-23,desk,2,\n23-24,desk,1,\n23-24,sales,,3"},
        {
            "demand": None,
            "Demand desk": ",22,23\n2027-03-01,2,1",
            "Demand - sales": ",22,23\n2027-03-02,,3",
        },
    ],
)
def test_skills_and_demand_may_come_as_matrices(tables):
    found = dataset({name: text for name, text in (CALLS | tables).items() if text})
    assert contents(found.tables) == contents(dataset(CALLS).tables)


def test_people_without_a_column_of_names_are_refused_beside_a_sheet_of_skills():
    tables = {
        "employees": "Wer,phone\nAda,1\nBen,2\nCy,3",
        "skills": "employee,sales,desk\nAda,x,x\nBen,,x\nCy,x,",
    }
    (fault,) = faults_of(dataset, CALLS | tables)
    assert (fault.file, fault.column) == ("employees.csv", "employee")
    assert "This column is missing" in fault.cause


@pytest.mark.parametrize(
    ("base", "name", "matrix", "rows"),
    [
        (
            FIRM,
            "skills",
            "Staff,tax,audit\nAda,3,\nBen,,0",
            [("Ada", "tax", "3"), ("Ben", "audit", "0")],
        ),
        (FIRM, "skills", "Staff,tax,audit\nAda,3,0", [("Ada", "tax", "3")]),
        (
            FIRM,
            "needs",
            "project,skill,level,2026-W53,4 Jan 2027\nBank,tax,1,,7.5",
            [("Bank", "2027-W01", "Tax", "1", "7.5")],
        ),
        (DESK, "skills", "operator,golf\nAda,80/3", [("Ada", "golf", "80", "3")]),
        (DESK, "skills", "operator,parallel,golf\nAda,2,80", [("Ada", "golf", "80", "2")]),
        (RAMP, "qualifications", ",Load,Push\nAda,x,no", [("Ada", "Load")]),
    ],
)
def test_a_declared_matrix_unfolds(base, name, matrix, rows):
    assert contents(dataset(base | {name: matrix}).tables)[name] == rows


def test_a_fault_in_a_matrix_points_at_its_cell():
    (fault,) = faults_of(dataset, FIRM | {"skills": "Staff,tax,audit\nAda,3,1\nBen,1,high"})
    assert (fault.file, fault.row, fault.column) == ("skills.csv", 3, "audit")


def test_a_roster_may_be_a_grid_that_leaves_out_what_follows():
    grid = "Who,Mon 1 Mar,Tue 2 Mar\nAda,Day,10pm - 6am desk\nBen,off,"
    assert contents(roster(dataset(CALLS), grid))["assignments"] == [
        ("Ada", "Day", "sales", "2027-03-01 08:00", "2027-03-01 12:00", ""),
        ("Ada", "Night", "desk", "2027-03-02 22:00", "2027-03-03 06:00", ""),
    ]
    (fault,) = faults_of(roster, dataset(CALLS), grid.replace("off", "Nigth"))
    assert (fault.row, fault.column, "Did you mean `Night`?" in fault.cause) == (
        3,
        "Mon 1 Mar",
        True,
    )
    assert (
        "does not follow"
        in faults_of(roster, dataset(CALLS), grid.replace("off", "Night"))[0].cause
    )


def test_a_roster_of_tasks_needs_no_times_and_says_so():
    data = dataset(RAMP)
    short = "\n".join(",".join(line.split(",")[:2]) for line in RAMP_ROSTER.splitlines())
    with pytest.warns(UserWarning, match="worked out"):
        assert roster(data, short) == roster(data, RAMP_ROSTER)


def test_supervision_without_shifts_gets_the_shortest_that_fit():
    with pytest.warns(UserWarning, match="`shifts`"):
        found = roster(dataset(DESK), CASES["supervision"][1]["assignments"])
    assert api.score(dataset(DESK), found).feasible


@pytest.mark.parametrize(
    ("limit", "make"),
    [
        ("bytes", lambda path: os.truncate(path, limits.MOST_FILE_BYTES + 1)),
        ("rows", lambda path: path.write_text("task,start,end" + "\n" * (limits.MOST_ROWS + 1))),
        ("cells", lambda path: path.write_text("task,start,end" + ",x" * 10_000 + "\na" * 10_000)),
    ],
)
def test_a_file_past_a_limit_is_refused_by_that_limit(ramp, limit, make):
    make(ramp / "tasks.csv")
    assert f" {limit}, and this has" in faults_of(api.load, ramp)[0].cause


def test_a_small_workbook_that_stands_for_a_vast_one_is_refused_unread(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "far.xlsx") as book:
        book.add_worksheet("tasks").write_row("XFC1048576", ["stray", ""])
    cell = '<table:table-cell office:value-type="string" table:number-columns-repeated="9999">'
    with zipfile.ZipFile(tmp_path / "far.ods", "w") as archive:
        archive.writestr(
            "content.xml", f'<table:table-row table:number-rows-repeated="999999">{cell}'
        )
    with (
        zipfile.ZipFile(
            tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
        ) as archive,
        archive.open("x.xml", "w") as member,
    ):
        for _ in range(limits.MOST_UNPACKED_BYTES // 10**7 + 1):
            member.write(bytes(10**7))
    causes = [
        faults_of(api.load, tmp_path / name)[0].cause
        for name in ("far.xlsx", "far.ods", "big.xlsx")
    ]
    assert ["stray cell" in causes[0], "stray cell" in causes[1], "unpacked" in causes[2]] == [
        True
    ] * 3


@settings(max_examples=400)
@given(
    st.sampled_from([*TYPES, WHOLE, NUMBER]),
    st.text(max_size=8) | st.text("0129:./-, WTapm", max_size=14),
)
def test_any_text_gives_a_value_that_writes_back_or_is_refused(type, text):
    try:
        value = type.parse(tidy(type, text))
    except (ValueError, OverflowError):
        value = None
    assert value is None or type.parse(tidy(type, type.format(value))) == value


@each_kind
@given(st.data())
def test_any_bytes_in_a_table_or_a_roster_give_a_result_or_an_input_error(
    tmp_path_factory, kind, drawn
):
    folder = write_tables(tmp_path_factory.mktemp("noise"), CASES[kind][0] | CASES[kind][1])
    path = drawn.draw(st.sampled_from(sorted(folder.iterdir())))
    content = path.read_bytes()
    pieces = st.sampled_from([b",", b"\n", b'"', b"x", b"1/2/27", b"9-5", b"\xff", b"\0"])
    first = drawn.draw(st.integers(0, len(content)))
    noise = drawn.draw(st.binary(max_size=20) | st.lists(pieces, max_size=9).map(b"".join))
    path.write_bytes(content[:first] + noise + content[first + drawn.draw(st.integers(0, 400)) :])
    assert outcome(lambda: api.score(data := api.load(folder), api.load_roster(data, folder)))


@given(
    st.sampled_from(["xlsx", "dat"]), st.integers(0, 10**6), st.binary(max_size=12), st.booleans()
)
def test_any_bytes_in_a_workbook_or_benchmark_give_a_result_or_an_input_error(
    tmp_path_factory, suffix, place, noise, inside
):
    def spoiled(content):
        return content[: place % len(content)] + noise + content[place % len(content) + 1 :]

    path = tmp_path_factory.mktemp("noise") / f"book.{suffix}"
    if suffix == "dat":
        path.write_text("Type = 1\nJobs = 1\n0 5\nQualifications = 1\n1: 0")
    else:
        export_data(plan_of("tasks").data, path)
    if inside and suffix == "xlsx":
        with zipfile.ZipFile(path) as archive:
            members = {name: archive.read(name) for name in archive.namelist()}
        with zipfile.ZipFile(path, "w") as archive:
            for name, content in members.items():
                archive.writestr(name, spoiled(content) if "sheet3" in name else content)
    else:
        path.write_bytes(spoiled(path.read_bytes()))
    assert outcome(lambda: api.load(path))


def outcome(read):
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        try:
            return read()
        except api.InputError as error:
            return all(fault.file for fault in error.faults)
