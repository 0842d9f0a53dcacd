from datetime import datetime
from inspect import cleandoc

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from app import api
from tests.support import RAMP, RAMP_ROSTER, changed, dataset, faults_of, roster, write_tables


def places(faults):
    return [(fault.file, fault.row, fault.column) for fault in faults]


@pytest.mark.parametrize(
    ("table", "old", "new"),
    [
        ("tasks", "task,start,end", "Task , Start Time,endTime"),
        ("tasks", "task,start", "Monday's tasks\n\n        task,start"),
        ("tasks", "2027-03-01 08:00", "2027-03-01T08:00:00"),
        ("tasks", "2027-03-01 08:00", "1.3.2027 8:00"),
        ("tasks", "ramp,2", "Ramp,2.0"),
        ("tasks", "Push", ",,,,\n\n        Push"),
        ("employees", "employee,", "Name,"),
        ("employees", "ramp;gate", '"ramp, gate"'),
        ("availability", "Zoë", " ZOE\u0308 "),
        ("settings", "kind,tasks", "Kind,Tasks"),
        ("settings", "kind,tasks", ""),
    ],
)
def test_another_way_of_writing_gives_the_same_instance(table, old, new):
    assert dataset(changed(RAMP, table, old, new)) == dataset(RAMP)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    ("separator", "first_line"), [(",", ""), ("\t", ""), (";", ""), (";", "sep=;\r\n")]
)
def test_encodings_and_separators(tmp_path, encoding, separator, first_line):
    for name, text in RAMP.items():
        text = cleandoc(text).replace("ramp;gate", '"ramp;gate"').replace(",", separator)
        (tmp_path / f"{name.upper()}.CSV").write_bytes(
            (first_line + text.replace("\n", "\r\n")).encode(encoding)
        )
    data = api.load(tmp_path)
    assert data == dataset(RAMP)
    assert any("Windows-1252" in note for note in data.notes) == (encoding == "cp1252")


def test_a_workbook_with_real_dates_and_numbers(tmp_path):
    with xlsxwriter.Workbook(
        tmp_path / "ramp.xlsx", {"default_date_format": "d/m/yy hh:mm"}
    ) as book:
        for name, text in RAMP.items():
            sheet = book.add_worksheet(name.title())
            for row, line in enumerate(cleandoc(text).splitlines(), 2):
                cells = [
                    datetime.fromisoformat(c) if c.startswith("2027") else 2 if c == "2" else c
                    for c in line.split(",")
                ]
                sheet.write_row(row, 1, cells)
    assert api.load(tmp_path / "ramp.xlsx") == dataset(RAMP)


@pytest.mark.parametrize(
    ("table", "old", "new", "row", "column", "cause"),
    [
        (
            "tasks",
            "2027-03-01 08:30",
            "half past",
            3,
            "start",
            "Found `half past`; expected a date",
        ),
        (
            "tasks",
            "2027-03-01 08:30",
            "05/06/2027 08:30",
            3,
            "start",
            "5 June or 6 May. Say which, with --dates",
        ),
        ("tasks", "2027-03-01 08:30", "2027-02-30 08:30", 3, "start", "expected a date"),
        ("tasks", "2027-03-01 08:30", "2027-03-01 08:30:20", 3, "start", "expected a date"),
        ("tasks", "2027-03-01 09:30", "2027-03-01 08:30", 3, "end", "is not after start"),
        ("tasks", "2027-03-01 09:30", "2072-03-01 09:30", 3, "end", "at most 5,000 days"),
        ("tasks", "ramp,2", "ramp,-1", 2, "people", "a whole number from 0"),
        ("tasks", "ramp,2", "ramp,1.5", 2, "people", "a whole number from 0"),
        ("tasks", "Push", "Load", 4, "task", "`Load` is already in row 2"),
        ("tasks", "Push", "", 4, "task", "It is blank"),
        ("tasks", "ramp,2", "ramp,2,3", 2, None, "6 cells and the header 5"),
        ("tasks", "Push", '"Push', 4, None, "quotation mark"),
        ("tasks", "start,", "strat,", 1, "start", "missing. Is it `strat`?"),
        ("tasks", "people", "skills", 1, "skills", "Two columns"),
        ("availability", "Ben", "Benn", 3, "employee", "not in employees. Did you mean `Ben`?"),
        (
            "availability",
            "Ben,2027-03-01 06",
            "Ada,2027-03-01 13",
            3,
            "start",
            "overlaps the one in row 2",
        ),
        ("settings", "kind,tasks", "kind,taks", 2, "value", "Did you mean `tasks`?"),
        ("settings", "kind,tasks", "slot_minutes,0", 2, "value", "a whole number from 1"),
        ("settings", "kind,tasks", "timezone,Mars/Olympus", 2, "value", "a time zone"),
        ("settings", "kind,tasks", "objectiv,x", 2, "key", "Did you mean `objective`?"),
    ],
)
def test_a_fault_has_its_file_row_column_and_cause(table, old, new, row, column, cause):
    (fault,) = faults_of(dataset, changed(RAMP, table, old, new))
    assert (fault.file, fault.row, fault.column) == (f"{table}.csv", row, column)
    assert cause in fault.cause


def test_all_faults_are_reported_together():
    tables = changed(changed(RAMP, "tasks", "ramp,2", "ramp,two"), "availability", "Ben", "Bob")
    tables = changed(tables, "availability", "11:00", "25:00")
    assert places(faults_of(dataset, tables)) == [
        ("availability.csv", 3, "employee"),
        ("availability.csv", 4, "end"),
        ("tasks.csv", 2, "people"),
    ]


def test_a_task_cannot_come_before_itself():
    (fault,) = faults_of(dataset, RAMP | {"precedences": "before,after\nLoad,Load"})
    assert (fault.row, fault.cause) == (2, "`Load` cannot come before itself.")


def test_a_misspelled_optional_table_is_not_passed_over():
    tables = {name.replace("availability", "availabilty"): text for name, text in RAMP.items()}
    assert "Did you mean `availability`?" in faults_of(dataset, tables)[0].cause


def test_what_goes_unused_is_remarked_on():
    data = dataset(changed(RAMP, "tasks", "people", "peple") | {"notes": "hello"})
    assert data.notes == (
        "notes.csv is not a table of `tasks` and was left out.",
        "employees.csv: column `phone` is kept but not used.",
        "tasks.csv: column `peple` is kept but not used. Did you mean `people`?",
    )


def test_a_roster_may_name_only_what_exists():
    faults = faults_of(roster, dataset(RAMP), RAMP_ROSTER.replace("Push,Ben", "Pull,Bill"))
    assert places(faults) == [("assignments.csv", 5, "task"), ("assignments.csv", 5, "employee")]


@pytest.mark.parametrize("name", ["missing", "empty", "book.xlsx", "notes.doc", "tasks.csv"])
def test_a_source_that_is_no_instance_is_refused_by_its_path(tmp_path, name):
    (tmp_path / "empty").mkdir()
    for file in ("book.xlsx", "notes.doc", "tasks.csv"):
        (tmp_path / file).write_text("hello")
    assert faults_of(api.load, tmp_path / name)[0].file == str(tmp_path / name)


@given(
    st.sampled_from(list(RAMP)),
    st.integers(0, 150),
    st.binary(max_size=6) | st.text(',;"\n\r\t=0', max_size=4).map(str.encode),
)
def test_damaged_bytes_give_an_instance_or_a_placed_fault(tmp_path_factory, table, place, noise):
    folder = write_tables(tmp_path_factory.mktemp("damaged"), RAMP)
    content = (folder / f"{table}.csv").read_bytes()
    (folder / f"{table}.csv").write_bytes(content[:place] + noise + content[place + 1 :])
    try:
        sound = len(api.load(folder).instance.tasks) > 0
    except api.InputError as error:
        sound = all(fault.file for fault in error.faults)
    assert sound


def test_a_length_across_a_clock_change_is_elapsed_time():
    tasks = "task,start,end,duration_minutes\nNight,2027-03-28 01:00,2027-03-28 04:00,120"
    assert dataset(
        RAMP | {"tasks": tasks, "settings": "key,value\ntimezone,Europe/Paris"}
    ).instance.tasks == ("Night",)
    assert dataset(RAMP | {"tasks": tasks}).instance.is_flexible.all()
