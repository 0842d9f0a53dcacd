import pytest
from hypothesis import given
from hypothesis import strategies as st

from app import api
from solvers.core.sheet import patched
from solvers.shifts.data.rule_tables import RULE_TABLES
from solvers.shifts.edits import Editor
from tests.solvers.shifts.instances import WARD, WARD_ROSTER, datasets, random_edit
from tests.support import changed, dataset, faults_of, roster


def scored(text=WARD_ROSTER, tables=WARD):
    data = dataset(tables)
    return api.score(data, roster(data, text))


def plus(*rows):
    return "\n".join(
        (
            WARD_ROSTER.rstrip(),
            *(f"{who},2027-03-{start},2027-03-{end}," for who, start, end in rows),
        )
    )


def test_each_term_and_the_weighted_sum():
    days = ("01", "02", "04", "06")
    extra = [
        ("Cy,Day,desk" if day == "04" else "Cy,Day,care", f"{day} 10:00", f"{day} 14:00")
        for day in days
    ]
    score = scored(plus(*extra), changed(WARD, "settings", "weeks,2", "weeks,2\nw_surplus,0.5"))
    assert score.terms == {
        "uncovered": 2,
        "surplus": 15,
        "second_skill": 2,
        "unskilled": 1,
        "split_rest": 1,
        "cover": 0,
        "requests": 0,
        "fairness": pytest.approx(2344 / 73 + 12 + 24),  # Cy may work no night or weekend.
        "pay": 0,
        **{table.name: 0 for table in RULE_TABLES},
    }
    assert score.objective == 20 + 7.5 + 2 + 1000 + 5
    assert (scored().feasible, scored().objective) == (True, 41)


@pytest.mark.parametrize(
    ("text", "rules", "words"),
    [
        (
            plus(("Cy,Day,care", "01 08:00", "01 12:00"), ("Cy,Day,care", "01 10:00", "01 18:00")),
            "one_a_day rest",
            "2 shifts on Mon 1 Mar",
        ),
        (plus(("Cy,Day,care", "15 08:00", "15 12:00")), "one_a_day", "outside the period"),
        (plus(("Cy,Day,care", "03 08:00", "03 12:00")), "absence", "day of absence"),
        (plus(("Cy,Day,care", "04 07:00", "04 12:00")), "employee_time", "before 08:00"),
        (plus(("Cy,Day,care", "04 10:00", "04 19:00")), "employee_time", "after 18:00"),
        (plus(("Cy,Day,care", "06 08:00", "06 12:00")), "rule_time", "not for Saturdays"),
        (plus(("Cy,Day,care", "04 11:00", "04 16:00")), "rule_time", "starts at 06:00 to 10:00"),
        (plus(("Cy,Day,care", "04 08:30", "04 13:00")), "rule_time", "not start on a slot"),
        (plus(("Cy,Day,care", "04 08:00", "04 11:00")), "rule_length", "lasts 4 h to 10 h"),
        (plus(("Cy,Day,care", "04 08:00", "04 12:30")), "rule_length", "not end on a slot"),
        (
            plus(("Ben,Night,desk", "14 22:00", "15 06:00")),
            "pattern weekday_limit",
            "1 shift in week 2, not 0",
        ),
        (
            WARD_ROSTER.replace("22:00,2027-03-08 06:00", "23:00,2027-03-08 08:00"),
            "employee_time",
            "after 07:00",
        ),
        (WARD_ROSTER.replace("10 15:00", "10 14:00"), "employee_length", "at least 6 h"),
        (
            WARD_ROSTER.replace("02 14:00", "02 17:00"),
            "week_minutes",
            "18 h in week 1; the most is 17 h",
        ),
        (
            WARD_ROSTER.replace("03-02", "03-03"),
            "weekday_limit",
            "0 Tuesdays; the fewest allowed is 1",
        ),
        (
            WARD_ROSTER.replace(
                "Day,care,2027-03-01 08:00,2027-03-01 16:00",
                "Night,care,2027-03-01 21:00,2027-03-02 05:00",
            ),
            "rest",
            "rests 2 h before Tue 2 Mar 07:00, not 11 h",
        ),
        (
            WARD_ROSTER.replace("Day,care", "Night,care"),
            "rule_count rule_time rule_length",
            "`Night` has 3 shifts; the most allowed is 2",
        ),
    ],
)
def test_each_rule_is_named_when_broken(text, rules, words):
    violations = scored(text).violations
    assert {violation.rule for violation in violations} == {*rules.split()}
    assert any(words in violation.message for violation in violations)


@pytest.mark.parametrize(
    ("tables", "place", "words"),
    [
        (
            changed(WARD, "settings", "weeks,2", "weeks,2\nslot_minutes,20"),
            (4, "value"),
            "15, 30 or 60",
        ),
        (changed(WARD, "employees", "2/1", "2/8"), (2, "pattern"), "`4/5`"),
        (changed(WARD, "employees", "20:00", "25:00"), (3, "earliest_start"), "`08:30`"),
        (changed(WARD, "weekday_limits", "Sun,,1", "Sun,2,1"), (3, "max"), "below min"),
        (changed(WARD, "weekday_limits", "Sun", "Sat;Sun"), (3, "weekday"), "`Mon`"),
        (
            changed(WARD, "shift_rules", "21:00,23:00", "21:00,01:00"),
            (3, "latest_start"),
            "before earliest_start",
        ),
        (changed(WARD, "demand", "01 12:00", "01 12:30"), (3, "start"), "not on a slot"),
    ],
)
def test_bad_data_is_refused_at_its_cell(tables, place, words):
    (fault,) = faults_of(dataset, tables)
    assert (fault.row, fault.column) == place
    assert words in fault.cause


def test_times_and_weekdays_are_read_as_people_write_them():
    tables = changed(
        changed(WARD, "employees", "1,20:00,07:00", "1.0,8:00 PM,7:00:00"),
        "weekday_limits",
        "Tue",
        "tuesday",
    )
    assert dataset(tables).tables == dataset(WARD).tables


@given(datasets(), st.randoms(use_true_random=True))
def test_a_previewed_change_is_what_rescoring_finds(data, chance):
    before = data.assess(data.blank_roster())
    for _ in range(10):
        editor = Editor(data.instance, before.roster)
        change = editor.change(edit := random_edit(chance, editor))
        after = data.assess(patched(before.tables, editor.patch(edit, before.tables)))
        assert change.objective == pytest.approx(after.score.objective - before.score.objective)
        assert change.terms == pytest.approx(
            {k: v - before.score.terms[k] for k, v in after.score.terms.items()}
        )
        assert {*after.score.violations} == {*before.score.violations} - {*change.mended} | {
            *change.broken
        }
        before = after
