"""Labels, hours and dates between the window and what is stored."""

import pickle
import re
from datetime import date

import pytest
from PySide6.QtCore import QLocale

from app.data import entries
from app.look.typed_dates import date_order, order_in, read_typed_day
from app.look.typed_hours import read_typed_hours
from solvers.core.errors import InputError
from solvers.core.schema import SETTINGS
from solvers.core.words import for_people
from solvers.kinds import KINDS
from solvers.shifts.data.rule_tables import TOTALS
from solvers.shifts.tables import DEMAND, EMPLOYEES, SHIFT_RULES
from storage import revision
from storage.importers.grid import plain
from storage.importers.units import MINUTES, unit_of
from storage.revision import Working
from tests.support import RAMP, changed, dataset

NEAR = date(2027, 4, 15)
WEEK_LIMIT = EMPLOYEES.column("max_week_minutes")
SETS = [
    columns
    for kind in KINDS.values()
    for columns in (kind.settings, *(t.columns for t in (*kind.tables, *kind.roster_tables)))
]
COLUMNS = [column for columns in SETS for column in columns]
LENGTHS = [column for column in COLUMNS if column.most_hours]


def test_every_column_and_setting_has_a_label_of_its_own_a_help_and_a_sound_example():
    for columns in SETS:
        for column in columns:
            others = {
                plain(name)
                for other in columns
                for name in (other.name, other.title, *other.aliases)
                if other is not column
            }
            assert plain(column.title) not in others, column.name
            assert column.type.format(column.type.parse(column.example)) == column.example != ""
            assert not re.search(r"\w_\w", f"{column.title} {entries.guidance(column)}")


def test_every_length_says_which_unit_the_window_has_it_in():
    for column in (column for column in COLUMNS if unit_of(column) == MINUTES):
        assert ("hours" if column.most_hours else "minutes") in column.title, column.name


def test_every_length_reads_back_as_it_was_shown():
    for column in LENGTHS:
        for minutes in map(str, (*range(1, 130), 438, 450, 675, 1500, 2880, column.type.most)):
            assert entries.to_stored(column, entries.to_typed(column, minutes), NEAR) == minutes


@pytest.mark.parametrize(
    ("typed", "minutes"),
    [("37.5", 2250), ("37,5", 2250), ("7:30", 450), ("45 min", 45), ("1h30", 90), ("200 h", 12000)],
)
def test_lengths_are_typed_as_hours_unless_they_say_otherwise(typed, minutes):
    assert read_typed_hours(typed, WEEK_LIMIT) == minutes


def test_minutes_typed_as_hours_are_refused_in_every_such_column_and_kept_as_typed():
    for column in LENGTHS:
        with pytest.raises(ValueError, match="480 min"):
            read_typed_hours("480", column)
    with pytest.raises(ValueError, match="30 min"):
        read_typed_hours("30", SHIFT_RULES.column("break_minutes"))
    working = Working.of(dataset(RAMP), {})
    column = working.data.tables["employees"].table.column("max_shift_minutes")
    for typed in ("480", "7.30", "-2", "0", "long"):
        cells = {("employees", 2): {column.name: entries.to_stored(column, typed, NEAR)}}
        after = revision.typing(working, cells).after
        assert after.data == working.data
        assert entries.to_typed(column, after.texts("employees", 2)[column.name]) == typed
        assert "whole number" not in entries.draft_text(after, ("employees", 2))


@pytest.mark.parametrize(
    ("stored", "shown"), [("480", "8"), ("8", "0:08"), ("7.5h", "7.5"), ("7.5", "7.5 min")]
)
def test_a_draft_of_an_earlier_release_keeps_its_meaning(stored, shown):
    assert entries.to_typed(WEEK_LIMIT, stored) == shown


@pytest.mark.parametrize(
    ("name", "order"),
    [("en_GB", "dmy"), ("en_US", "mdy"), ("de_DE", "dmy"), ("sv_SE", "dmy"), ("ja_JP", "mdy")],
)
def test_the_order_of_day_and_month_is_the_locales(locale, name, order):
    locale(name)
    assert date_order() == order
    assert read_typed_day("3/4/2027", NEAR) == date(2027, *((4, 3) if order == "dmy" else (3, 4)))
    assert read_typed_day("25/12/2027", NEAR) == date(2027, 12, 25)
    assert read_typed_day(f"3 {QLocale().monthName(5)}".replace("5月", "May"), NEAR).month == 5


@pytest.mark.parametrize(
    ("text", "near", "day"),
    [
        ("3/4", NEAR, "2027-04-03"),
        ("3.4.", NEAR, "2027-04-03"),
        ("3-4", NEAR, "2027-04-03"),
        ("Sat 3 April", NEAR, "2027-04-03"),
        ("Apr 3rd", NEAR, "2027-04-03"),
        ("2 Jan", date(2026, 12, 28), "2027-01-02"),
        ("30/12", date(2027, 1, 10), "2026-12-30"),
        ("29/2", NEAR, "2028-02-29"),
    ],
)
def test_a_date_with_no_year_is_the_nearest(locale, text, near, day):
    locale("en_GB")
    assert str(read_typed_day(text, near)) == day


@pytest.mark.parametrize("text", ["", "3", "31/4", "Mon 3 Apr", "3/4 8:00", "3/4/1027", "soon"])
def test_what_is_no_day_is_refused(locale, text):
    locale("en_GB")
    with pytest.raises(ValueError):  # noqa: PT011
        read_typed_day(text, NEAR)


def test_moments_and_lists_of_days_follow_the_locale_too(locale):
    locale("en_US")
    start, on = DEMAND.column("start"), TOTALS.column("on")
    assert entries.to_stored(start, "4/3 8.30", NEAR) == "2027-04-03 08:30"
    assert entries.to_stored(start, "8.10", NEAR) == "8.10"
    stored = entries.to_stored(on, "Mon; 4/3/2027; 4/5-4/9; 12 to 14 Apr; not Apr 13", NEAR)
    assert stored == "Mon;2027-04-03;2027-04-05..2027-04-09;2027-04-12..2027-04-14;not 2027-04-13"
    assert entries.to_stored(on, entries.to_shown(on, stored), NEAR) == stored
    assert (order_in(["3/4/2027", "13/4"]), order_in(["3/4/2027", "5/4"])) == ("dmy", "mdy")


def test_a_message_has_stored_names_for_files_and_labels_for_the_window():
    working = Working.of(dataset(RAMP), {})
    row = {"employee": "employees", "start": "2027-03-01 09:00", "end": "2027-03-01 10:00"}
    after = revision.typing(working, {("availability", 99): row}).after
    (fault,) = pickle.loads(pickle.dumps(after.faults["availability", 99]))
    assert str(InputError(fault)) == (
        "availability, row 99, column employee: `employees` is not in employees."
    )
    assert for_people(str(InputError(fault))) == (
        "Availability, row 99, column Person: “employees” is not in “People”."
    )


def test_a_users_text_that_equals_a_stored_name_stays():
    data = dataset(changed(RAMP, "employees", "Dee,ramp;gate", "Dee,ramp;gate;slot_minutes"))
    data = data.with_settings({"slot_minutes": "15"})
    assert [for_people(warning) for warning in data.warnings] == [
        "Nothing in “Tasks” asks for “slot_minutes”, so having that changes nothing.",
        "The setting “Time step” changes nothing, since no task has “Length if flexible”.",
    ]
    assert SETTINGS.column("my_notes").title == "my_notes"
