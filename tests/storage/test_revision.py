from datetime import date, datetime

import pytest

from solvers.core.dataset import Dataset
from solvers.core.references import Renaming
from solvers.core.routines import Away
from solvers.kinds import KINDS
from storage import revision
from storage.revision import Working
from tests.solvers.engagements.instances import FIRM
from tests.support import RAMP, dataset, faults_of


@pytest.fixture
def ramp():
    return Working.of(dataset(RAMP), {})


def typed(working, table, number, **texts):
    return revision.typing(working, {(table, number): texts}).after


def column(working, table, name):
    return working.data.tables[table].columns[name]


def test_a_faulty_cell_is_kept_with_its_cause_and_the_row_stays_in_force(ramp):
    after = typed(ramp, "tasks", 2, people="many")
    assert (after.data, after.texts("tasks", 2)["people"]) == (ramp.data, "many")
    assert [(f.column, f.cause[:12]) for f in after.faults["tasks", 2]] == [
        ("people", "Found `many`")
    ]


def test_a_change_that_takes_two_cells_waits_for_the_second(ramp):
    halfway = typed(ramp, "tasks", 2, start="1.3.2027 15:00")
    after = typed(halfway, "tasks", 2, end="2027-03-01 16:00")
    assert (list(halfway.drafts), after.drafts) == ([("tasks", 2)], {})
    assert column(after, "tasks", "start")[0] == datetime(2027, 3, 1, 15)


def test_a_draft_comes_into_force_when_what_it_names_arrives(ramp):
    window = {"employee": "eve", "start": "2027-03-01 06:00", "end": "2027-03-01 09:00"}
    waiting = typed(ramp, "availability", 9, **window)
    after = typed(waiting, "employees", 6, employee="eve")
    assert (list(waiting.drafts), after.drafts) == ([("availability", 9)], {})


def test_a_fault_that_shows_elsewhere_is_laid_at_the_row_that_caused_it():
    firm = Working.of(dataset(FIRM), {})
    cells = {("employees", 2): {"location": "Mars"}, ("employees", 3): {"regular_hours": "6"}}
    after = revision.typing(firm, cells).after
    ((fault,),) = after.faults.values()
    assert (fault.row, fault.column, column(after, "employees", "regular_hours")[1]) == (
        2,
        "location",
        6,
    )
    assert "distances has no row" in fault.cause


def test_a_new_name_follows_through_but_reordering_renames_nobody(ramp):
    renamed = revision.typing(ramp, {("employees", 2): {"employee": "Ida"}})
    assert column(renamed.after, "availability", "employee") == ("Ida", "Ben", "Zoë")
    cells = {("employees", 2): {"employee": "Ben"}, ("employees", 3): {"employee": "Ada"}}
    assert revision.typing(ramp, cells).renamings == []


def test_a_skill_is_renamed_in_every_list(ramp):
    after = revision.renaming(ramp, Renaming(("employees", "skills"), {"ramp": "apron"})).after
    assert (column(after, "employees", "skills")[0], column(after, "tasks", "skills")[0]) == (
        ("apron", "gate"),
        ("apron",),
    )
    assert faults_of(revision.renaming, ramp, Renaming(("employees", "skills"), {"ramp": "a;b"}))


def test_removing_someone_takes_their_windows_and_a_needed_row_is_refused(ramp):
    assert revision.removing(ramp, "employees", [2]).patch == {
        "employees": {2: None},
        "availability": {2: None},
    }
    firm = Working.of(dataset(FIRM), {})
    assert (
        "distances has no row"
        in faults_of(revision.removing, firm, "distances", firm.numbers("distances"))[0].cause
    )


@pytest.mark.parametrize(
    ("person", "hours", "can_do"),
    [("Ada", (7, 10), ["Greet"]), ("Ada", (0, 23), []), ("Dee", (9, 11), ["Load", "Greet"])],
)
def test_an_absence_takes_just_that_time_even_if_no_window_is_left(ramp, person, hours, can_do):
    away = Away(person, *(datetime(2027, 3, 1, hour) for hour in hours))
    instance = revision.patching(
        ramp, ramp.data.kind.routines.absent(ramp.data.tables, [away])
    ).after.data.instance
    own = instance.window_columns[0] == instance.employees.index(person)
    assert [
        name for task, name in enumerate(instance.tasks) if instance.windows_able(task)[own].any()
    ] == can_do


def test_a_new_row_does_not_take_a_drafts_place(ramp):
    drafted = typed(ramp, "availability", 5, employee="Dee")
    away = Away("Ada", datetime(2027, 3, 1, 8), datetime(2027, 3, 1, 9))
    after = revision.patching(
        drafted, ramp.data.kind.routines.absent(ramp.data.tables, [away])
    ).after
    assert (after.drafts, len(after.data.tables["availability"])) == (drafted.drafts, 4)


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_a_blank_instance_is_sound(kind):
    data = Dataset.blank(kind, date(2027, 3, 3))
    assert data.assess(data.blank_roster()).score.feasible
    assert data.settings.get("first_day") in (None, date(2027, 3, 8))
