import pytest

from app import api
from tests.solvers.tasks.rounds import VISITS, VISITS_ROSTER
from tests.support import RAMP, RAMP_ROSTER, changed, dataset, roster


def score_of(text, tables=RAMP):
    data = dataset(tables)
    return api.score(data, roster(data, text))


def test_a_valid_roster_counts_its_windows_and_tasks_may_touch():
    score = score_of(RAMP_ROSTER)
    assert (score.feasible, score.objective, score.terms) == (
        True,
        3,
        {"shifts": 3, "versatility": 12, "fairness": pytest.approx(25 / 9)},
    )


@pytest.mark.parametrize(
    ("old", "new", "rule", "message"),
    [
        ("Push,Ben", "Push,Zoë", "qualification", "Zoë lacks `ramp` for `Push`."),
        (
            "Greet,Ada",
            "Greet,Zoë",
            "availability",
            "Zoë is not available for `Greet`, Mon 1 Mar 12:00 to 13:00.",
        ),
        (
            "Board,Zoë",
            "Board,Ada",
            "overlap",
            "Ada has `Load` and `Board` at once, Mon 1 Mar 08:30 to 09:00.",
        ),
        (
            "Load,Ada",
            "Load,Ben",
            "coverage",
            "`Load`, Mon 1 Mar 08:00 to 09:00, needs 2 people and has the same person twice.",
        ),
        (
            "Greet,Ada,2027-03-01 12:00,2027-03-01 13:00",
            "",
            "coverage",
            "`Greet`, Mon 1 Mar 12:00 to 13:00, needs 1 person and has nobody.",
        ),
        (
            "13:00",
            "13:05",
            "timing",
            "Ada has `Greet` on Mon 1 Mar 12:00 to 13:05, but it runs Mon 1 Mar 12:00 to 13:00.",
        ),
    ],
)
def test_each_broken_rule_is_named_in_plain_words(old, new, rule, message):
    assert api.Violation(rule, message) in score_of(RAMP_ROSTER.replace(old, new)).violations


def test_too_many_people_on_a_task_break_coverage():
    score = score_of(RAMP_ROSTER + "    Greet,Dee,2027-03-01 12:00,2027-03-01 13:00")
    assert [violation.rule for violation in score.violations] == ["coverage"]


def test_a_task_named_in_qualifications_is_closed_to_others():
    score = score_of(RAMP_ROSTER, RAMP | {"qualifications": "employee,task\nDee,Greet"})
    assert [v.message for v in score.violations] == ["Ada is not qualified for `Greet`."]


def test_being_named_does_not_stand_in_for_a_skill():
    tables = RAMP | {"qualifications": "employee,task\nBen,Greet"}
    score = score_of(RAMP_ROSTER.replace("Greet,Ada", "Greet,Ben"), tables)
    assert [v.message for v in score.violations] == ["Ben lacks `gate` for `Greet`."]


def split_ada_s_window(at):
    two = f"Ada,2027-03-01 06:00,2027-03-01 {at}\n        Ada,2027-03-01 {at},"
    return changed(RAMP, "availability", "Ada,2027-03-01 06:00,", two)


def test_two_windows_of_one_person_are_two_shifts():
    score = score_of(RAMP_ROSTER, split_ada_s_window("10:00"))
    assert (score.feasible, score.objective) == (True, 4)


def test_a_task_may_not_span_two_windows_that_touch():
    score = score_of(RAMP_ROSTER, split_ada_s_window("12:30"))
    assert [violation.rule for violation in score.violations] == ["availability"]


def test_versatility_counts_who_could_take_each_shift_and_the_unused():
    data = dataset(VISITS)
    score = data.assess(roster(data, VISITS_ROSTER)).score
    assert (score.feasible, score.objective, score.terms["versatility"]) == (True, 2, 1 + 2 + 3)
    versatile = data.with_settings({"objective": "versatility"})
    assert versatile.assess(roster(data, VISITS_ROSTER)).score.worth == 6


@pytest.mark.parametrize(
    ("old", "new", "rule", "message"),
    [
        ("08:00,2027-03-01 08:30", "08:05,2027-03-01 08:35", "timing", "in steps of 15 min"),
        ("08:00,2027-03-01 08:30", "08:00,2027-03-01 08:15", "timing", "takes 30 min within"),
        (
            "Cy,2027-03-01 09:00,2027-03-01 10",
            "Cy,2027-03-01 10:00,2027-03-01 11",
            "timing",
            "09:00 and 10:00",
        ),
        (
            "08:00,2027-03-01 08:30",
            "08:15,2027-03-01 08:45",
            "overlap",
            "needs 20 min to get from `Wash`",
        ),
        (
            "Lunch,Ada",
            "Lunch,Cy",
            "shift_length",
            "works 3 h, Mon 1 Mar 09:00 to 12:00, and may work at most 1 h 30 min",
        ),
    ],
)
def test_a_rule_of_flexible_work_is_named(old, new, rule, message):
    data = dataset(VISITS)
    (found,) = data.assess(roster(data, VISITS_ROSTER.replace(old, new))).score.violations
    assert (found.rule, message in found.message) == (rule, True)


def test_precedence_holds_within_a_shift_alone():
    data = dataset(changed(VISITS, "precedences", "Wash,Lift", "Lift,Wash"))
    (found,) = data.assess(roster(data, VISITS_ROSTER)).score.violations
    assert found.message == "Ada has `Wash` before `Lift`, which must come first."
    assert data.assess(roster(data, VISITS_ROSTER.replace("Wash,Ada", "Wash,Ben"))).score.feasible
