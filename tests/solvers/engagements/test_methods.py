import math
import threading
from collections import Counter

import numba
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app import api
from solvers.core import solving
from solvers.core.budget import Budget
from solvers.core.chance import new_dice
from solvers.core.dataset import Dataset
from solvers.engagements.bound import Relaxation
from solvers.engagements.kind import ENGAGEMENTS
from solvers.engagements.methods import evolutionary, exact
from solvers.engagements.model import Booking
from solvers.engagements.search.problem import build_problem
from tests.solvers.engagements.instances import FIRM, FIRM_ROSTER, best_by_trying_all, datasets
from tests.support import changed, dataset, faults_of, roster

ITERATIONS = {"auto": 500, "evolutionary": 25_000, "exact": 100_000}


def generated(employees=8, weeks=12):
    tables = ENGAGEMENTS.generate(
        seed=1, employees=employees, engagements=employees, weeks=weeks, load=110
    )
    return Dataset.checked(ENGAGEMENTS, tables)


@st.composite
def with_pins(draw):
    data = draw(datasets())
    slots = [
        (employee, day)
        for employee, days in enumerate(data.instance.bookable)
        for day in sorted(days)
    ]
    pinned = draw(st.lists(st.sampled_from(slots), max_size=2, unique=True))
    return data, tuple(Booking(*slot, draw(st.integers(0, 1)), pinned=True) for slot in pinned)


def check_against_trying_all(method, data, pins):
    start = ENGAGEMENTS.tabulate(data.instance, pins)
    result = api.solve(data, method=method, iterations=ITERATIONS[method], threads=2, start=start)
    assert result.score.feasible
    assert [row for row in result.roster["assignments"].rows() if row["pinned"]] == start[
        "assignments"
    ].rows()
    assert result.score.objective == pytest.approx(best_by_trying_all(data.instance, pins))
    return result


@given(with_pins())
@settings(max_examples=40)
def test_auto_matches_trying_every_roster(case):
    result = check_against_trying_all("auto", *case)
    assert result.bound >= result.score.objective


@given(with_pins())
@settings(max_examples=25)
def test_evolutionary_matches_trying_every_roster(case):
    assert check_against_trying_all("evolutionary", *case).bound is None


@given(with_pins())
@settings(max_examples=20)
def test_exact_matches_trying_every_roster_and_proves_it(case):
    result = check_against_trying_all("exact", *case)
    assert result.score.meets(result.bound)


@given(with_pins(), st.integers(0, 40))
def test_the_bound_holds_after_any_number_of_sweeps(case, sweeps):
    data, pins = case
    problem = build_problem(data.instance, pins)
    relaxation = Relaxation(problem)
    for _ in range(sweeps):
        relaxation.sweep()
    assert relaxation.bound() >= best_by_trying_all(data.instance, pins) / problem.unit - 1e-9


@pytest.mark.parametrize(
    ("method", "threads"), [("auto", 1), ("auto", 2), ("auto", 5), ("evolutionary", 2)]
)
def test_what_is_reported_on_the_way_is_what_the_plain_scorer_says(method, threads):
    data, reports = generated(), []
    budget = Budget(iterations=150 if method == "auto" else 40_000, threads=threads)
    solving.solve(data, method, budget, on_progress=reports.append)
    assert len(reports) > 3
    for progress in reports[:: 1 + len(reports) // 8]:
        assert ENGAGEMENTS.score(data.instance, progress.roster()).objective == pytest.approx(
            progress.objective
        )


@pytest.mark.parametrize("method", ["auto", "evolutionary"])
def test_a_seed_and_iterations_repeat_and_another_seed_differs(method):
    data = generated()
    first, again, other = (
        api.solve(data, method=method, seed=s, iterations=120, threads=1).roster for s in (3, 3, 4)
    )
    assert first == again != other


def test_scaling_all_weights_gives_the_same_roster():
    data = generated()
    results = [
        api.solve(
            data.with_settings(
                {t.weight: repr(data.settings[t.weight] * scale) for t in data.kind.terms}
            ),
            iterations=50,
            threads=1,
        )
        for scale in (1, 2**-10, 2**20)
    ]
    assert results[0].roster == results[1].roster == results[2].roster


@pytest.mark.parametrize("term", ENGAGEMENTS.terms, ids=lambda term: term.name)
def test_raising_a_weight_moves_its_term_the_right_way(term):
    data = generated()
    low, high = (
        api.solve(
            data.with_settings({term.weight: str((data.settings[term.weight] or 1) * factor)}),
            iterations=50,
            threads=1,
        ).score.terms[term.name]
        for factor in (0.25, 8)
    )
    assert high > low if term.more_is_better else high < low


def test_no_booking_of_autos_can_go_for_free():
    data = generated(4, 3)
    found = api.solve(data, iterations=150, threads=1).assessment
    for place in range(len(found.roster)):
        without = found.roster[:place] + found.roster[place + 1 :]
        assert ENGAGEMENTS.score(data.instance, without).objective < found.score.objective


@pytest.mark.parametrize("method", ITERATIONS)
def test_stopped_at_once_it_is_no_worse_than_its_start(method):
    data, stop = dataset(FIRM), threading.Event()
    stop.set()
    start = roster(data, FIRM_ROSTER)
    assert (
        api.solve(data, method=method, start=start, stop=stop).score.objective
        >= api.score(data, start).objective
    )


@pytest.mark.parametrize("method", ITERATIONS)
@pytest.mark.parametrize(
    "tables",
    [
        FIRM | {"needs": "engagement,week,skill,level,hours"},
        changed(FIRM, "settings", "2026-12-28", "2027-01-09"),
        changed(FIRM, "settings", "value", "value\nw_hours,0\nw_experience,0"),
        FIRM
        | {
            "employees": "employee",
            "skills": "employee,skill,level",
            "absences": "",
            "history": "",
        },
        FIRM
        | {
            "engagements": "engagement",
            "needs": "engagement,week,skill,level,hours",
            "history": "",
        },
    ],
)
def test_with_nothing_to_gain_nobody_is_booked(method, tables):
    score = api.solve(dataset(tables), method=method, iterations=100).score
    assert (score.objective, score.feasible) == (0, True)


@pytest.mark.parametrize("method", ITERATIONS)
def test_pins_that_break_rules_are_kept_and_named(method):
    data = dataset(FIRM)
    rows = ("Ada,2027-01-05,Bank", "Cy,2027-01-04,Bank", "Cy,2027-01-04,Shop")
    start = roster(
        data, "employee,date,engagement,pinned\n" + "\n".join(f"{row},yes" for row in rows)
    )
    result = api.solve(data, method=method, start=start, iterations=100)
    assert ([v.rule for v in result.score.violations], result.bound) == (
        ["absence", "one_a_day"],
        None,
    )


def test_exact_reports_a_bound_and_stops_when_asked():
    data, stop = generated(), threading.Event()
    result = solving.solve(
        data,
        "exact",
        Budget(seconds=3000),
        stop=stop,
        on_progress=lambda p: p.objective and stop.set(),
    )
    assert result.bound > api.solve(data, iterations=150).score.objective


def test_exact_declines_what_is_too_large_with_advice():
    data = generated(employees=80, weeks=60)
    assert exact.size(build_problem(data.instance, ())) > exact.MOST_BOOKINGS
    assert "Use `auto`" in faults_of(lambda: api.solve(data, method="exact"))[0].cause


def test_mutations_are_drawn_as_published():
    draw, dice = numba.njit(lambda dice: evolutionary.mutation_count(dice, 1.0)), new_dice(0)
    counts = Counter(draw(dice) for _ in range(20_000))
    for count in range(1, 5):
        assert counts[count] / 20_000 == pytest.approx(
            1 / math.e / math.factorial(count - 1), abs=0.01
        )
    assert [evolutionary.POOL.count(operator) for operator in range(6)] == [1, 1, 1, 1, 2, 2]
