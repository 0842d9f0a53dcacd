from datetime import date
from random import Random

import pytest

from app import api
from solvers.supervision.model import by_operator
from solvers.supervision.rules import Rules
from solvers.supervision.shortening import shortened
from tests.solvers.differential import supervision as tiny
from tests.solvers.supervision.instances import DESK, RULES, roster_of
from tests.solvers.supervision.test_edits import edited, give, times
from tests.solvers.supervision.test_methods import METHODS, solved
from tests.support import changed, dataset

# Ada can watch all three only if her shift starts early enough to hold the break before them.
RELAY = DESK | {
    "operators": f"{RULES}\nAda,60,480,300,30,15,60,300,600\nBen,60,480,300,30,15,60,300,600",
    "skills": "operator,group,level,parallel\nAda,golf,0,1\nBen,golf,0,1\nBen,polo,0,1",
    "availability": """operator,start,end
        Ada,2027-03-01 06:00,2027-03-01 18:00
        Ben,2027-03-01 06:00,2027-03-01 18:00""",
    "tasks": """task,group,start,end,priority
        One,golf,2027-03-01 09:00,2027-03-01 12:00,5
        Two,golf,2027-03-01 12:00,2027-03-01 13:00,5
        Three,golf,2027-03-01 13:00,2027-03-01 15:00,5""",
}
EARLY = {
    "assignments": "task,operator,start,end,pinned\n"
    + "\n".join(f"{t},Ada,2027-03-01 09:00,2027-03-01 10:00," for t in ("One", "Two", "Three")),
    "shifts": "operator,start,end,pinned\nAda,2027-03-01 07:10,2027-03-01 15:00,",
    "breaks": "operator,start,end,pinned\nAda,2027-03-01 08:10,2027-03-01 08:40,",
}


def length(roster):
    return sum(shift.end - shift.start for shift in roster.shifts)


def teams(instance, roster):
    """Each shift's operator and tasks."""
    return frozenset(
        (s.operator, *sorted(a.task for a in part.assignments if s.holds(instance.tasks[a.task])))
        for part in by_operator(instance, roster)
        for s in part.shifts
    )


def legal_rosters(seed):
    """A tiny instance, and all its rosters in which every operator keeps their own rules."""
    try:
        data = dataset(tiny.draw(Random(f"shortening {seed}")))
    except api.InputError:
        return None, []
    instance = data.instance
    return data, [
        roster
        for roster in tiny.rosters(data)
        if not any(
            any(Rules(instance, operator).broken_by(part))
            for operator, part in enumerate(by_operator(instance, roster))
        )
    ]


def test_no_legal_shifts_around_the_same_tasks_are_shorter():
    changes = 0
    for seed in range(40):
        (data, rosters), chance = legal_rosters(seed), Random(seed)
        for roster in chance.sample(rosters, min(6, len(rosters))):
            instance, pins = data.instance, {s for s in roster.shifts if chance.random() < 0.2}
            shifts = [shift._replace(pinned=shift in pins) for shift in roster.shifts]
            result, same = (
                shortened(instance, roster._replace(shifts=shifts)),
                teams(instance, roster),
            )
            rivals = (r for r in rosters if pins <= {*r.shifts} and teams(instance, r) == same)
            assert length(result) == min(map(length, rivals)), seed
            assert teams(instance, result) == same
            assert {s._replace(pinned=False) for s in result.shifts if s.pinned} == pins
            assert {v.rule for v in data.kind.score(instance, result).violations} <= {"mandatory"}
            changes += length(result) < length(roster)
    assert changes > 30


@pytest.mark.parametrize("method", METHODS)
def test_no_equal_plan_a_task_away_has_shorter_shifts(method):
    compared = 0
    for seed in range(12):
        data, rosters = legal_rosters(seed)
        if not any(roster.shifts for roster in rosters):
            continue
        data = data.with_settings({"w_fairness": "0"})
        result = solved(data, method, iterations=30, threads=1)
        found = result.assessment.roster
        for roster in rosters if result.score.feasible else ():
            moved = {a[:2] for a in roster.assignments} ^ {a[:2] for a in found.assignments}
            score = data.kind.score(data.instance, roster)
            is_equal = score.feasible and score.objective == result.score.objective
            if is_equal and len({task for task, _ in moved}) <= 1:
                assert length(found) <= length(roster), seed
                compared += 1
    assert compared > 20


@pytest.mark.parametrize("method", METHODS)
def test_a_task_goes_to_a_colleague_rather_than_a_shift_starting_early(method):
    result = solved(dataset(RELAY), method, iterations=30)
    assert result.score.objective == 15
    assert length(result.assessment.roster) * 5 == 6 * 60


@pytest.mark.parametrize(("method", "fairness"), [*((m, "0") for m in METHODS), ("auto", "0.001")])
def test_a_start_that_cannot_be_beaten_loses_its_spare_time(method, fairness):
    data = dataset(RELAY | {"skills": "operator,group,level,parallel\nAda,golf,0,1"})
    data = data.with_settings({"w_fairness": fairness})
    start = roster_of(data, changed(EARLY, "shifts", "15:00,", "15:10,"))
    result = solved(data, method, start=start, iterations=30)
    assert times(result.assessment, "shifts") == ["Ada 07:10-15:00"]


@pytest.mark.parametrize(
    ("pin", "options"),
    [
        (("shifts", "15:10,", "15:10,yes"), {}),
        (("breaks", "08:40,", "08:40,yes"), {}),
        (None, {"freeze_before": date(2027, 3, 2)}),
        (None, {"fewest_changes": True}),
    ],
)
def test_pinned_frozen_and_replanned_shifts_keep_their_spare_time(pin, options):
    data, tables = dataset(RELAY), changed(EARLY, "shifts", "15:00,", "15:10,")
    start = roster_of(data, changed(tables, *pin) if pin else tables)
    result = solved(data, start=start, iterations=30, **options)
    assert "Ada 07:10-15:10" in times(result.assessment, "shifts")


def test_a_drag_that_makes_room_for_the_break_ends_the_early_start():
    after = edited(give(1, None), RELAY, EARLY)
    assert times(after, "shifts") == ["Ada 09:00-15:00"]
    assert (times(after, "breaks"), after.score.feasible) == (["Ada 12:00-12:30"], True)


def test_a_drag_leaves_a_shift_that_was_made_longer_on_purpose():
    after = edited(give(1, None), RELAY, changed(EARLY, "shifts", "15:00,", "15:10,"))
    assert times(after, "shifts") == ["Ada 07:10-15:10"]
