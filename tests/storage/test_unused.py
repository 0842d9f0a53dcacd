"""Whatever an import does not use is named."""

import pytest
from click.testing import CliRunner

from app import api
from app.cli.main import shiftwright
from tests.solvers.engagements.instances import FIRM
from tests.solvers.supervision.instances import DESK
from tests.storage.books import WARD, write_book
from tests.support import RAMP, RAMP_ROSTER, dataset, roster, write_tables

SHIFT = "employee,rule,skill,start,end\nAda,Day,care,2027-04-05 06:00,2027-04-05 14:00"


def test_a_table_gets_one_note_and_keeps_its_columns():
    staff = "Rota 2027\nemployee,skills,phone,max_nights,\nAda,care,007,2,ask Ben"
    data = dataset(WARD | {"employees": staff})
    assert data.notes == (
        "employees.csv: columns `phone`, `max_nights` and `column 5` (with `ask Ben`) are kept but "
        "not used; row 1 (`Rota 2027`), above the header, was left out. "
        "For `max_nights` to count, say it in `totals`.",
    )
    assert data.tables["employees"].texts("max_nights") == ["2"]


@pytest.mark.parametrize(
    ("tables", "name", "text", "words"),
    [
        (WARD, "cover", "day,rule,people,skill\n2027-04-05,Day,1,care", "`demand` or `staffing`"),
        (WARD, "demand", "date,6:00,7:00,Total\n2027-04-05,1,1,2", "column `Total` was left out"),
        (WARD, "Staff", "employee\nCy", "Staff.csv was left out, since `employees` is employees"),
        (WARD, "assignments", SHIFT, "assignments.csv is part of a roster"),
        (WARD, "grid", "a,b", "grid.csv is not a table"),
        (RAMP, "settings", "key,value\nboss,Ada\nfloor,2", "`boss` and `floor` are kept but not"),
        (DESK, "settings", "key,value,why\nkind,supervision,x", "column `why` is kept"),
        (FIRM, "holidays", "date,country\n2027-01-01,NZ", "column `country` is kept"),
    ],
)
def test_what_is_not_used_is_named(tables, name, text, words):
    assert words in " ".join(dataset(tables | {name: text}).notes)


def test_a_folders_other_files_are_named(tmp_path):
    for name in ("absences.xlsx", "ward.shiftwright", ".DS_Store"):
        (write_tables(tmp_path, WARD) / name).touch()
    (note,) = api.load(tmp_path).notes
    assert note.endswith("so absences.xlsx was left out.")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (SHIFT.replace("end", "end,bed") + ",4", "column `bed` is kept but not used"),
        ("employee,Grade,2027-04-05\nAda,5,6:00-14:00", "column `Grade` was left out"),
    ],
)
def test_a_rosters_unused_columns_are_named(text, words):
    with pytest.warns(UserWarning, match=words):
        roster(dataset(WARD), text)


def test_an_exports_grid_is_named_only_if_it_was_changed(tmp_path):
    def read(times):
        grid = f"employee,2027-04-05\nAda,{times} care (Day)"
        pages = {"Grid": grid, "assignments": SHIFT, "Score": "term"}
        return api.load_roster(dataset(WARD), write_book(tmp_path / "plan.xlsx", pages))

    unchanged = read("06:00-14:00")
    with pytest.warns(UserWarning, match="Grid differs from `assignments`"):
        assert read("07:00-15:00") == unchanged


def test_score_names_it_for_the_data_and_the_roster(tmp_path):
    plan = write_tables(tmp_path / "plan", {"assignments": RAMP_ROSTER, "swaps": "a,b"})
    done = CliRunner().invoke(
        shiftwright, ["score", str(write_tables(tmp_path / "ramp", RAMP)), str(plan)]
    )
    assert ["`phone`" in done.stderr, "swaps.csv" in done.stderr] == [True, True]


def test_a_mapping_that_matches_nothing_is_named(tmp_path):
    folder = write_tables(tmp_path, RAMP)
    notes = api.load(
        folder, mapping={"employees.Limit": "max_shift_minutes", "Rotas": "travel"}
    ).notes
    assert notes[-2:] == (
        "No sheet or file is called `rotas`, so mapping it changed nothing.",
        "employees has no header `limit`, so mapping it changed nothing.",
    )
    assert "mapping" not in " ".join(api.load(folder, mapping={"employees.skills": "skills"}).notes)


def test_a_column_of_words_stays_the_planners_own_under_a_header_like_a_length():
    data = dataset(WARD | {"employees": "employee,skills,Max shift hours\nAda,care,ask her"})
    assert data.tables["employees"].texts("Max shift hours") == ["ask her"]
    assert "`Max shift hours` is kept but not used" in data.notes[0]
