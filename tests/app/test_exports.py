"""What is handed out: that it says the right things, and comes back where it should."""

from datetime import UTC, date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from icalendar import Calendar
from pypdf import PdfReader
from PySide6.QtGui import QImage
from python_calamine import CalamineWorkbook

from app import api
from app.exports.forms import Options, export_plan
from app.templates import write_template
from app.view import View
from resources import SAMPLES
from solvers.core.references import Renaming, names_in, renamed, source_of
from solvers.core.sheet import patched
from storage.exporters.targets import export_data
from storage.files import safe_name
from storage.project import Project
from tests.cases import contents, each_case, each_kind, plan_of
from tests.storage.test_forms import CALLS
from tests.support import changed, dataset, faults_of, roster

pytestmark = pytest.mark.usefixtures("qapp")
TRICKS = (
    "=1+1",
    "<r>x</r>",
    "_x000D_",
    "007",
    "1e5",
    "4/5",
    "'; DROP TABLE plans; --",
    "<b>",
    "../..",
    "TRUE",
)
NAMES = st.sampled_from(TRICKS) | st.text("=+-@'\"\\\n\té&0 x山", min_size=1, max_size=5).map(
    str.strip
).filter(bool)


def exported(plan, path, **options):
    export_plan(View.unstored(plan), path, Options(**options))
    return path


def with_names(plan, new):
    """The first person, and the first piece of work or rule, get these names."""
    tables = plan.tables
    columns = [c for c in plan.tables["assignments"].table.columns if c.refers][:2]
    renamings = [
        Renaming(
            source_of(tables["assignments"].table, c),
            {names_in(tables["assignments"].columns[c.name][0])[0]: name},
        )
        for c, name in zip(columns, new, strict=True)
    ]
    data = api.Dataset.checked(
        plan.data.kind, patched(plan.data.tables, renamed(plan.data.tables, *renamings))
    )
    return data.assess(patched(tables, renamed(tables, *renamings)))


@each_case
@settings(max_examples=12)
@given(st.tuples(NAMES, NAMES), st.sampled_from(["folder", "book.xlsx"]), st.sampled_from(",;\t"))
def test_export_then_import_gives_the_same_instance_and_roster(
    tmp_path_factory, kind, names, form, separator
):
    plan, folder = with_names(plan_of(kind), names), tmp_path_factory.mktemp("out")
    project = Project.create(folder / "p.shiftwright", plan.data, plan.tables)
    assert (project.read_dataset(), project.read_roster(project.latest_plan())) == (
        plan.data,
        plan.tables,
    )
    export_data(plan.data, folder / f"data {form}", separator)
    data = api.load(folder / f"data {form}")
    assert (data, [note for note in data.notes if "`phone`" not in note]) == (plan.data, [])
    assert (
        api.load_roster(data, exported(plan, folder / form, separator=separator)) == plan.exported
    )


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.kind)
def test_the_grid_imports_again_as_the_same_roster(tmp_path, sample):
    plan = api.solve(api.load(sample.folder), iterations=5, threads=1).assessment
    again = api.load_roster(
        plan.data, exported(plan, tmp_path / "grid.csv", grid=True, separator=";")
    )
    assert contents(again) == contents(plan.exported)


@each_kind
@pytest.mark.parametrize("name", ["book.xlsx", "folder"])
def test_templates_import_with_no_remark(tmp_path, kind, name):
    write_template(kind, tmp_path / f"blank {name}", filled=False)
    write_template(kind, tmp_path / f"filled {name}", filled=True)
    blank, filled = (api.load(tmp_path / f"{which} {name}") for which in ("blank", "filled"))
    sample = api.load(next(sample.folder for sample in SAMPLES if sample.kind == kind))
    assert (blank.kind.name, blank.notes, filled.notes) == (kind, (), ())
    assert (filled.digest, filled.settings) == (sample.digest, sample.settings)


def test_a_workbook_has_the_grid_totals_unplanned_work_and_score(tmp_path):
    plan = plan_of("tasks")
    plan = plan.data.assess(
        patched(plan.tables, {"assignments": {plan.tables["assignments"].numbers[-1]: None}})
    )
    book = CalamineWorkbook.from_path(exported(plan, tmp_path / "r.xlsx"))
    sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    assert list(sheets) == ["Grid", "assignments", "Totals", "Unplanned", "Score"]
    assert sheets["Grid"][:3] == [
        ["employee", date(2027, 3, 1)],
        ["Ada", "08:00–09:00\nLoad"],
        ["Ben", "08:00–10:00\nLoad; Push"],
    ]
    assert (sheets["Totals"][2][:4], sheets["Unplanned"][1][0]) == (["Ben", 1, 0, 2], "Greet")
    assert [row[:2] for row in sheets["Score"][1:]] == [
        ["Score", 3],
        ["Shifts", 3],
        ["Versatility", 13],
        ["Problem", ""],
    ]


@each_kind
def test_names_stay_text_in_a_pdf_a_picture_and_calendars(tmp_path, kind):
    plan = with_names(plan_of(kind), ("../<b>A&B", "../<b>A&B"))
    text = "".join(
        page.extract_text() for page in PdfReader(exported(plan, tmp_path / "r.pdf")).pages
    )
    assert "../<b>A&B" in text
    assert QImage(str(exported(plan, tmp_path / "r.png"))).width() > 1000
    exported(plan, tmp_path / "r.ics")
    own = Calendar.from_ical((tmp_path / "r calendars" / "__b_A&B.ics").read_bytes())
    assert (own["x-wr-calname"], bool(own.events)) == ("../<b>A&B", True)


def test_every_page_repeats_its_days_and_everyone_is_on_one(tmp_path):
    plan = api.solve(api.load(SAMPLES[3].folder), iterations=3, threads=1).assessment
    path = exported(plan, tmp_path / "r.pdf", title="Calls", last_day=date(2027, 3, 7))
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]
    assert [
        ("1 to 7 March 2027" in text and "Calls" in text, "Wed 3" in text) for text in pages
    ] == [(True, True)] * 2
    assert all(
        sum(employee.name in text for text in pages) == 1
        for employee in plan.data.instance.employees
    )
    assert (
        "nothing to draw"
        in faults_of(lambda: exported(plan, path, first_day=date(2030, 1, 1)))[0].cause
    )


@pytest.mark.parametrize(
    ("saturday", "hours", "utc_start"), [("2027-03-27", 7, 21), ("2027-10-30", 9, 20)]
)
def test_a_night_across_a_clock_change_has_its_true_length(tmp_path, saturday, hours, utc_start):
    monday = date.fromordinal(date.fromisoformat(saturday).toordinal() - 5)
    tables = changed(CALLS, "settings", "2027-03-01", f"{monday}\ntimezone,Europe/Paris")
    data = dataset(tables | {"demand": "start,end,skill,people"})
    plan = data.assess(data.checked_roster(roster(data, f"employee,{saturday}\nBen,22:00-06:00")))
    (event,) = Calendar.from_ical(exported(plan, tmp_path / "r.ics").read_bytes()).events
    assert event.start == datetime.fromisoformat(saturday).replace(hour=utc_start, tzinfo=UTC)
    assert event.duration.total_seconds() / 3600 == plan.score.terms["surplus"] == hours
    assert plan.score.feasible == (hours <= 8)


def test_file_names_are_safe_everywhere_and_differ():
    taken = set()
    names = [
        safe_name(text, taken) for text in ("Ada", "ADA", "con", "a/b", "a\\b", "..", "é" * 300)
    ]
    assert names == ["Ada", "ADA (2)", "_con", "a_b", "a_b (2)", "_", "é" * 60]


def test_a_board_in_print_marks_the_days_outside_the_period(tmp_path):
    path = exported(plan_of("engagements"), tmp_path / "r.pdf", first_day=date(2026, 12, 26))
    assert "Outside the period" in " ".join(PdfReader(path).pages[0].extract_text().split())
