"""The integer programme, solved by HiGHS and, if its tolerances leave a doubt, by CP-SAT.

A pair has a whole-number column for each day that it can book, and one for being on the team. A
second column a day says that its stay is linked: each linked day without a booking is a gap, and
each start of a link costs `reach` gaps. Quarter hours are columns by week and need. They form a
flow, so they are whole in some best solution, as CP-SAT needs.
"""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints, Shorts, laid_end_to_end
from solvers.core.budget import Budget, Run
from solvers.core.method import Outcome
from solvers.core.programme import CP_SAT, HIGHS, Programme, findings, require_size
from solvers.engagements.methods.auto.advice import advise
from solvers.engagements.model import Instance, Roster
from solvers.engagements.search.best import Best
from solvers.engagements.search.pairs import find_pairs
from solvers.engagements.search.pricing import FEWEST_SWEEPS, find_prices
from solvers.engagements.search.problem import Problem, build_problem
from solvers.engagements.search.pruning import pruned
from solvers.engagements.search.state import smallest_problem, value_of

MOST_BOOKINGS = 250_000
QUARTERS = 4  # In an hour.


class PairDays(NamedTuple):
    """Every day of every pair's weeks, pair by pair."""

    pair: Ints
    employee: Ints
    engagement: Ints
    day: Ints


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    problem = build_problem(instance, start)
    require_size(
        "exact", size(problem), MOST_BOOKINGS, "possible bookings", "plan a shorter period"
    )
    best = Best(problem, run, start)
    # HiGHS can take minutes to its first bound, and to its first roster.
    rounded = advise(problem, find_prices(problem, run, best, FEWEST_SWEEPS)).start
    best.offer_grid(*pruned(problem, rounded))
    if not best.proven:
        improve(problem, run, best)
    best.prune()
    return best.outcome()


def warm_up() -> None:
    problem = smallest_problem()
    pruned(problem, problem.grid(()))
    run = Run(Budget(iterations=1))
    advise(problem, find_prices(problem, run, Best(problem, run, ())))


def size(problem: Problem) -> int:
    pairs, first_day = find_pairs(problem), problem.calendar.first_day
    return int((first_day[pairs[:, 3]] - first_day[pairs[:, 2]]).sum())


def improve(problem: Problem, run: Run, best: Best) -> None:
    if not size(problem):
        best.tighten(0.0)
        return
    model = Formulation(problem)
    for solver in (HIGHS, CP_SAT) if run.budget.iterations is None else (HIGHS,):
        if best.proven or run.over:
            return
        for finding in findings(model.programme, solver, run, model.hint(best.grid)):
            if finding.solution is not None:
                grid = model.grid(finding.solution)
                best.offer_grid(grid, value_of(problem, grid))
            if finding.bound is not None:
                best.tighten(finding.bound)


class Formulation:
    """Its values are in the objective's own units. `booked` has a column for each of `days`."""

    def __init__(self, problem: Problem) -> None:
        self._pinned, self.days = problem.calendar.pinned, _pair_days(problem)
        self.programme = Programme()
        self.booked = _add_bookings(self.programme, problem, self.days)
        _add_hours(self.programme, problem, self.days, self.booked)
        self.programme.multiply_values(problem.unit)

    def hint(self, grid: Shorts) -> tuple[Ints, Floats]:
        days = self.days
        return self.booked, (grid[days.employee, days.day] == days.engagement).astype(float)

    def grid(self, solution: Floats) -> Shorts:
        days, chosen, grid = self.days, solution[self.booked] > 0.5, self._pinned.copy()
        grid[days.employee[chosen], days.day[chosen]] = days.engagement[chosen]
        return grid


def _pair_days(problem: Problem) -> PairDays:
    employee, engagement, first_week, end_week, _ = find_pairs(problem).T
    pair, day = laid_end_to_end(
        problem.calendar.first_day[first_week], problem.calendar.first_day[end_week]
    )
    return PairDays(pair, employee[pair], engagement[pair], day)


def _add_bookings(programme: Programme, problem: Problem, days: PairDays) -> Ints:
    """The columns and rows of `team`, `continuity`, `travel`, `absence` and `one_a_day`."""
    calendar, values, nothing = problem.calendar, problem.values, np.zeros(len(days.day))
    pinned = calendar.pinned[days.employee, days.day] == days.engagement
    allowed = pinned | calendar.free[days.employee, days.day]
    travel = values.travel[days.employee, days.engagement]
    booked = programme.columns(values.gap_cost - travel, upper=allowed, lower=pinned, whole=True)
    linked = programme.columns(nothing - values.gap_cost)
    starts = programme.columns(nothing - values.gap_cost * values.reach)
    teams = programme.columns(np.full(days.pair[-1] + 1, -values.team_cost))

    for smaller, larger in ((booked, linked), (linked, teams[days.pair])):
        rows = programme.rows(nothing)
        programme.add(rows, smaller)
        programme.add(rows, larger, -1)
    rows, follows = programme.rows(nothing), np.flatnonzero(np.diff(days.pair) == 0) + 1
    programme.add(rows, linked)
    programme.add(rows, starts, -1)
    programme.add(rows[follows], linked[follows - 1], -1)

    one_a_day = programme.rows(np.ones(calendar.free.size)).reshape(calendar.free.shape)
    programme.add(one_a_day[days.employee, days.day], booked)
    return booked


def _add_hours(programme: Programme, problem: Problem, days: PairDays, booked: Ints) -> None:
    """The columns and rows of the terms that count hours, and of `max_hours` and `need`."""
    demand, values = problem.demand, problem.values
    cell, employee = np.nonzero(problem.useful)  # A seat is one employee in one cell.
    seat_of = np.full((len(problem.useful) + 1, problem.useful.shape[1]), -1)
    seat_of[cell, employee] = np.arange(len(cell))
    day_seat = seat_of[demand.cell[problem.calendar.week[days.day], days.engagement], days.employee]
    seated = day_seat >= 0

    seat, need = laid_end_to_end(demand.first_need[cell], demand.first_need[cell + 1])
    gain = values.gain[employee[seat], demand.grade[need]]
    gain += values.experience[employee, demand.engagement[cell]][seat]
    seat, need, gain = seat[gain > 0], need[gain > 0], gain[gain > 0]
    hours = programme.columns(gain / QUARTERS, upper=QUARTERS * demand.hours[need])
    spare = QUARTERS * 7 * (values.most - values.regular)[employee]
    overtime = programme.columns(np.full(len(cell), -values.overtime_cost / QUARTERS), upper=spare)
    programme.add(programme.rows(QUARTERS * demand.hours)[need], hours)
    for limit in (QUARTERS * values.most, QUARTERS * values.regular):
        rows = programme.rows(np.zeros(len(cell)))
        programme.add(rows[seat], hours)
        programme.add(rows[day_seat[seated]], booked[seated], -limit[days.employee[seated]])
    programme.add(rows, overtime, -1)
