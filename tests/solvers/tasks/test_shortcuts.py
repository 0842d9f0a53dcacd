"""Travel that breaks the triangle inequality, and other cases that only `exact` sees whole."""

from datetime import datetime, timedelta
from itertools import combinations, pairwise
from random import Random

import pytest

from app import api
from solvers.core.pins import only_pins, pinning, pins_digest
from solvers.core.sheet import patched
from solvers.tasks.kind import TASKS
from tests.support import changed, dataset, pairs, roster, table

METHODS = [method.name for method in TASKS.methods]
ERRANDS = {
    "employees": "employee\nAda\nBen",
    "tasks": """task,start,end,location
        Bank,2027-05-03 10:00,2027-05-03 10:15,Town
        Ferry,2027-05-03 10:20,2027-05-03 10:40,Quay
        Clinic,2027-05-03 10:45,2027-05-03 11:00,Island""",
    "travel": "from,to,minutes\nTown,Quay,5\nQuay,Island,5\nTown,Island,90",
}
ENDS = """task,employee,start,end,pinned
    Bank,Ben,2027-05-03 10:00,2027-05-03 10:15,yes
    Clinic,Ben,2027-05-03 10:45,2027-05-03 11:00,yes"""


def rounds(people, stops):
    """Each goes round their own sites, and no trip between them is short but that to the next."""
    chance, tasks, trips, rows = Random(people), [], [], []
    for person in range(people):
        sites = [f"{person}.{stop}" for stop in range(stops)]
        trips += [(*two, 5 if two in pairwise(sites) else 600) for two in combinations(sites, 2)]
        for stop, site in enumerate(sites):
            start = datetime(2027, 5, 3, 8) + timedelta(minutes=30 * stop)
            times = start, start + timedelta(minutes=25)
            tasks.append((site, *times, site))
            rows.append((site, f"P{person}", *times, chance.choice(("yes", "no"))))
    data = dataset(
        {
            "employees": table("employee", [[f"P{person}"] for person in range(people)]),
            "tasks": table("task,start,end,location", tasks),
            "travel": table("from,to,minutes", trips),
            "qualifications": table("task,employee", [row[:2] for row in rows]),
        }
    )
    return data, roster(data, table("task,employee,start,end,pinned", rows))


@pytest.mark.parametrize("method", METHODS)
def test_a_task_on_the_way_makes_two_pins_valid(method):
    data = dataset(ERRANDS)
    start = roster(data, ENDS)
    result = api.solve(data, method=method, start=start, iterations=10, threads=1)
    assert (result.score.feasible, result.score.objective) == (True, 1)
    assert pins_digest(result.assessment.tables) == pins_digest(start)


@pytest.mark.parametrize("method", METHODS)
def test_a_round_that_is_valid_only_as_a_whole_is_found(method):
    data, _ = rounds(1, 5)
    assert api.solve(data, method=method, iterations=50, threads=1).score.feasible


@pytest.mark.parametrize("options", [{}, {"fewest_changes": True}])
def test_pins_are_bridged_in_an_instance_too_large_for_the_programme(options, monkeypatch):
    monkeypatch.setattr("solvers.tasks.search.settling.TINY", 0)
    data, plan = rounds(12, 8)
    result = api.solve(data, start=only_pins(plan), iterations=40, threads=1, **options)
    assert pairs(result.roster) == pairs(plan)
    assert result.score.feasible
    assert pins_digest(result.assessment.tables) == pins_digest(plan)


def test_the_first_bridge_that_is_found_is_not_called_best():
    tables = ERRANDS | {"qualifications": "employee,task\nBen,Toll"}
    tables["tasks"] += "\nToll,2027-05-03 10:25,2027-05-03 10:40,Quay"
    data = dataset(tables)
    result = api.solve(data, start=roster(data, ENDS), iterations=10, threads=1)
    assert {("Toll", "Ben"), ("Ferry", "Ada")} <= pairs(result.roster)
    assert result.proven_optimal


@pytest.mark.parametrize(("ferry", "conflicts"), [("10:20", 0), ("10:16", 1)])
def test_pins_conflict_only_if_no_task_could_join_them(ferry, conflicts):
    data = dataset(changed(ERRANDS, "tasks", "10:20", ferry))
    assert len(data.assess(roster(data, ENDS)).pin_conflicts) == conflicts


def test_a_valid_round_needs_no_change():
    data, plan = rounds(3, 8)
    start = patched(plan, pinning(plan, {"assignments": plan["assignments"].numbers}, False))
    result = api.solve(data, start=start, fewest_changes=True, iterations=1)
    assert (result.score.feasible, result.changes) == (True, 0)


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_a_task_may_start_on_either_side_of_a_repeated_hour(method):
    night = {
        "settings": "key,value\ntimezone,Europe/Paris\nslot_minutes,30",
        "employees": "employee\nAda",
        "tasks": """task,start,end,duration_minutes
            Watch,2027-10-31 00:00,2027-10-31 03:00,
            Round,2027-10-31 00:00,2027-10-31 03:30,30""",
    }
    assert api.solve(dataset(night), method=method, iterations=5).proven_optimal


def test_the_programme_of_a_versatile_trio_does_not_fail():
    """With a complete hint, CP-SAT's presolve throws on the symmetry of two of them."""
    trio = {
        "settings": "key,value\nobjective,versatility\nslot_minutes,10",
        "employees": "employee,max_shift_minutes\nIda,60\nJo,60\nKit,60",
        "availability": """employee,start,end
            Ida,2027-05-03 12:30,2027-05-03 15:35
            Ida,2027-05-03 15:35,2027-05-03 17:00""",
        "tasks": """task,start,end,location
            Sweep,2027-05-03 14:15,2027-05-03 14:25,Hall
            Mop,2027-05-03 14:05,2027-05-03 14:35,Yard
            Unlock,2027-05-03 13:10,2027-05-03 13:20,Hall""",
        "travel": "from,to,minutes\nHall,Yard,25\nYard,Hall,0",
    }
    result = api.solve(dataset(trio), method="exact", seconds=60, threads=1)
    assert (result.score.objective, result.proven_optimal) == (13, True)
