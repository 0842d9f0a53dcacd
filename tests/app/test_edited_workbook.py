"""A rota's workbook goes out, is edited, and comes back."""

import re
import shutil
import subprocess
import zipfile
from xml.sax.saxutils import escape

import pytest
from python_calamine import CalamineWorkbook

from app.exports.forms import Options, export_plan
from app.view import View
from solvers.core.sheet import patched
from storage.importers.mapping import with_mappings
from storage.importers.reading import AS_FOUND
from storage.importers.sources import read_roster
from tests.cases import contents
from tests.solvers.shifts.april import planned
from tests.storage.books import Page, write_book
from tests.support import faults_of

SHEETS = ["Grid", "assignments", "Totals", "Unplanned", "Score", "Rota", "As exported"]
TABLES = {
    "absences": "employee,first_day,last_day,reason\nBen,2027-04-05,2027-04-06,Sick",
    "shift_rules": """
        rule,code,start,end,by_hand,earliest_start,latest_start,min_minutes,max_minutes
        Early,E,07:00,15:00,,,,,
        Late,L,13:30,21:30,,,,,
        Night,,21:15,07:15,,,,,
        Course,C,,,yes,,,,
        Short,S,,,,09:00,14:00,240,480""",
}


@pytest.fixture(scope="module")
def plan():
    """In `Rota`, Ada, Ben and Cleo have rows 5 to 7, and 1 April has column B. All is pinned."""
    plan = planned("EE.N ..L ...C..E", **TABLES)
    sheet = plan.tables["assignments"]
    pins = {n: {**sheet.row(n), "pinned": True, "bed": f"b{n}"} for n in sheet.numbers}
    return plan.data.assess(patched(plan.tables, {"assignments": pins}))


@pytest.fixture(scope="module")
def book(plan, tmp_path_factory):
    path = tmp_path_factory.mktemp("book") / "rota.xlsx"
    export_plan(View.unstored(plan), path, Options())
    return path


def part_of(sheet):
    return f"xl/worksheets/sheet{SHEETS.index(sheet) + 1}.xml"


def edited(book, folder, **sheets):
    """A copy, with these texts in these cells."""
    with zipfile.ZipFile(book) as old, zipfile.ZipFile(folder / "edited.xlsx", "w") as new:
        parts = {name: old.read(name).decode() for name in old.namelist()}
        for sheet, cells in sheets.items():
            for cell, text in cells.items():
                typed = f'<c r="{cell}" t="inlineStr"><is><t>{escape(text)}</t></is></c>'
                pattern = rf'<c r="{cell}"[^>]*?(/>|>.*?</c>)'
                parts[part_of(sheet)], count = re.subn(pattern, typed, parts[part_of(sheet)])
                assert count == 1
        for name, text in parts.items():
            new.writestr(name, text)
    return folder / "edited.xlsx"


def read(plan, path, *mappings):
    notes = []
    found = read_roster(path, plan.data, notes, with_mappings(AS_FOUND, mappings, "--map"))
    return found, " ".join(note for note in notes if "`bed`" not in note)


def cell_of(found, name, day):
    return [
        f"{row['rule']} {row['start']:%H:%M}-{row['end']:%H:%M}"
        for row in found["assignments"].rows()
        if (row["employee"], row["start"].day) == (name, day)
    ]


def rows_of(path, sheet):
    return CalamineWorkbook.from_path(path).get_sheet_by_name(sheet).to_python()


def test_it_opens_on_the_rota_which_prints_on_a_page_and_counts_by_formula(book):
    with zipfile.ZipFile(book) as archive:
        sheet, whole = (archive.read(n).decode() for n in (part_of("Rota"), "xl/workbook.xml"))
    assert CalamineWorkbook.from_path(book).sheet_names == SHEETS
    assert 'activeTab="5"' in whole
    assert ('fitToPage="1"' in sheet, "fitToWidth" in sheet, "fitToHeight" in sheet) == (1, 0, 0)
    assert 'SUMPRODUCT(--(TRIM(B5:B8)="E")))</f><v>1.0</v>' in sheet
    assert [row[:8] for row in rows_of(book, "Rota")[4:9]] == [
        ["Ada", "E", "E", "", "N", "", "", ""],
        ["Ben", "", "", "L", "", "Leave", "Leave", ""],
        ["Cleo", "", "", "", "C 9:10–12:10", "", "", "E"],
        ["On duty", *[""] * 7],
        ["Early", 1, 1, 0, 0, 0, 0, 1],
    ]


def test_a_headcount_is_marked_below_what_its_own_shift_type_needs(tmp_path):
    plan = planned("E L N", staffing="shifts,min,cost\nEarly,3,\nNight,2,5")
    export_plan(View.unstored(plan), tmp_path / "r.xlsx", Options())
    with zipfile.ZipFile(tmp_path / "r.xlsx") as archive:
        sets = re.findall(
            r'sqref="[A-Z]+(\d+)[^>]*>(.*?)</cond', archive.read(part_of("Rota")).decode()
        )
    below = {(row, n) for row, own in sets for n in re.findall(r'lessThan"><formula>(\d)', own)}
    assert below == {("9", "3"), ("11", "2")}


def test_untouched_or_only_retyped_it_is_the_same_roster_with_no_note(plan, book, tmp_path):
    for path in (book, edited(book, tmp_path, Rota={"B5": " e", "D5": "off", "C5": "7-15"})):
        assert read(plan, path) == (plan.tables, "")


@pytest.mark.parametrize(
    ("text", "shifts", "words"),
    [
        ("l", ["Late 13:30-21:30"], "differs from `assignments` in 1 cell: Ada on Fri 2 Apr (C5)"),
        ("n", ["Night 21:15-07:15"], ""),
        ("NIGHT", ["Night 21:15-07:15"], ""),
        ("21:15 - 7:15", ["Night 21:15-07:15"], ""),
        ("10-14", ["Short 10:00-14:00"], ""),
        ("9-5", ["Short 09:00-17:00"], "`9-5` was read as 09:00–17:00"),
        ("1:30-9:30", ["Late 13:30-21:30"], "was read as 13:30–21:30"),
        ("6-16", ["Early 06:00-16:00"], "fits no shift type, and was counted as `Early`"),
        ("c 10-12", ["Course 10:00-12:00"], ""),
        ("C", ["Course 09:00-17:00"], "with no times was read as 09:00–17:00"),
        ("9-13+N", ["Short 09:00-13:00", "Night 21:15-07:15"], ""),
        ("", [], ""),
        ("X", [], ""),
        ("sick", [], "`sick` was read as no shift, but the data has no such leave"),
        ("Annual leave", [], "`Annual leave` was read as no shift"),
        ("A/L", [], "`A/L` was read as no shift"),
    ],
)
def test_a_typed_cell_comes_back_and_the_rest_stays(plan, book, tmp_path, text, shifts, words):
    found, notes = read(plan, edited(book, tmp_path, Rota={"C5": text}))
    assert cell_of(found, "Ada", 2) == shifts
    assert ("sheet Rota was used" in notes, words in notes) == (True, True)
    others = [
        [row for row in own["assignments"].rows() if row["start"].day != 2]
        for own in (found, plan.tables)
    ]
    assert others[0] == others[1]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"C5": "EE"}, "`EE` is no code"),
        ({"C5": "S"}, "has no fixed times"),
        ({"C5": "E sick"}, "says more than shifts"),
        ({"C5": "9-77"}, "no times of day"),
        ({"C5": "#REF!"}, "is no code"),
        ({"A5": "Adda"}, "Did you mean `Ada`?"),
        ({"A5": "ben"}, "more than one row"),
        ({"C4": "2027-04-01"}, "more than one column"),
    ],
)
def test_what_cannot_be_read_is_refused(plan, book, tmp_path, cells, words):
    (fault,) = faults_of(read, plan, edited(book, tmp_path, Rota=cells))
    assert (words in fault.cause, fault.file) == (True, "edited.xlsx, sheet Rota")


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"F6": ""}, "cleared still counts"),
        ({"F6": "Training"}, "the data has no such leave"),
        ({"B4": "Notes"}, "column is gone were kept: Ada on Thu 1 Apr"),
        ({"B4": "Notes"}, "under no date (column B)"),
    ],
)
def test_a_change_that_moves_no_shift_is_named(plan, book, tmp_path, cells, words):
    found, notes = read(plan, edited(book, tmp_path, Rota=cells))
    assert (found, words in notes) == (plan.tables, True)


def test_changes_in_all_three_sheets_are_merged(plan, book, tmp_path):
    path = edited(book, tmp_path, Rota={"C5": "L"}, Grid={"C3": "E"}, assignments={"A2": "Cleo"})
    found, notes = read(plan, path)
    places = (("Ada", 1), ("Cleo", 1), ("Ada", 2), ("Ben", 2))
    early, late = ["Early 07:00-15:00"], ["Late 13:30-21:30"]
    assert [cell_of(found, *place) for place in places] == [[], early, late, early]
    assert all(w in notes for w in ("Rota was used", "Grid was used", "`assignments` was changed"))


@pytest.mark.parametrize(
    ("other", "left"), [({"Grid": {"B2": ""}}, "Grid"), ({"assignments": {"A2": "Cleo"}}, "Rota")]
)
def test_two_changes_that_disagree_are_refused_until_one_is_left_out(
    plan, book, tmp_path, other, left
):
    path = edited(book, tmp_path, Rota={"B5": "L"}, **other)
    (fault,) = faults_of(read, plan, path)
    assert ("they disagree" in fault.cause, f'--map "{left}="' in fault.cause) == (True, True)
    found, notes = read(plan, path, f"{left}=")
    assert cell_of(found, "Ada", 1) == ["Late 13:30-21:30"] * (left == "Grid")
    assert f"{left} was left out, with its changes" in notes


def test_the_sheet_reads_alone_with_its_rows_moved_and_its_cells_merged(plan, book, tmp_path):
    rows = rows_of(book, "Rota")
    rows[4:7] = rows[6], rows[4], rows[5]
    text = "\n".join(",".join(str(cell).replace(",", "") for cell in row) for row in rows)
    page = Page(text, {"J6": "l", f"A{len(rows) - 1}": rows[-2][0]}, merges=("J6:K6",))
    found, _ = read(plan, write_book(tmp_path / "own.xlsx", {"Rota": page}))
    wanted = planned("EE.N....LL ..L ...C..E", **TABLES).tables
    assert [row[:5] for row in contents(found)["assignments"]] == [
        row[:5] for row in contents(wanted)["assignments"]
    ]


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_it_comes_back_through_libreoffice(plan, book, tmp_path):
    path = edited(book, tmp_path, Rota={"C5": "l", "D6": "Sick"})
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--convert-to", "xlsx", "--outdir", tmp_path / "saved", path]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    assert read(plan, tmp_path / "saved" / path.name) == read(plan, path)
