"""A first roster that keeps each contract, or as much of it as can be kept."""

import math
from collections.abc import Collection, Sequence
from random import Random

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.budget import Run
from solvers.core.chance import new_dice
from solvers.shifts.contracts import ceiling
from solvers.shifts.model import Range, Roster, by_employee
from solvers.shifts.scoring.rules import broken_by
from solvers.shifts.search.moves import new_desk
from solvers.shifts.search.pricing import Prices
from solvers.shifts.search.problem import ANY, OFF, Problem
from solvers.shifts.search.replan import Pace, new_record, put_all, sweep
from solvers.shifts.search.state import State, miscount_of, new_state
from solvers.shifts.search.tight import TightContract
from solvers.shifts.working_days import working_days

TRIES = 6
FIRST_OPTIONS = 100  # Of a day's. A first try looks at no more, so that it is quick.
MOST_MENDING_SWEEPS = 30
WEEKS_A_BATCH = 16


def middle_prices(problem: Problem) -> Prices:
    weights, model = problem.model.weights, problem.model
    return Prices(
        np.full(model.demand.shape, (weights.uncovered - weights.surplus) / 2),
        np.zeros(len(model.rules)),
        np.zeros(model.weekdays.shape),
    )


def strict_pace(problem: Problem) -> Pace:
    """The true objective, after the counts of rules."""
    weights, roles = problem.model.weights, problem.model.roles
    whole_day = 24 * problem.hour_cost + roles["cost"].max(initial=0) + weights.change
    whole_week = 7 * whole_day + weights.split_rest
    return Pace(
        4 * (weights.uncovered + weights.surplus),
        0.0,
        4 * float(whole_week),
        0.0,
        1e-4 * problem.hour_cost,
        0.25,
        is_strict=True,
    )


def legal_part(problem: Problem, roster: Roster) -> tuple[State, list[int]]:
    """The shifts of those who break no rule of their own, and who the others are."""
    state, rest, rows = new_state(problem.model), [], list[tuple[int, ...]]()
    for employee, work in enumerate(by_employee(problem.instance, roster)):
        if work and not any(broken_by(problem.instance, employee, work)):
            found = [row for shift in work if (row := problem.row_of(shift))]
            if len(found) == len(work):
                rows += found
                continue
        rest.append(employee)
    put_all(problem.model, state, np.array(rows, np.int64).reshape(-1, 4))
    return state, rest


def started(problem: Problem, run: Run, roster: Roster | None = None) -> State:
    """Whoever keeps their own rules in the roster, by default the start, keeps their shifts."""
    state, rest = legal_part(problem, problem.start if roster is None else roster)
    starter = _Starter(problem, state, run)
    for employee in starter.chance.sample(rest, len(rest)):
        starter.plan(employee)
    starter.mend_counts()
    return state


class _Starter:
    def __init__(self, problem: Problem, state: State, run: Run) -> None:
        self._run, seed = run, run.budget.seed
        self.chance = Random(seed)
        self._problem, self._model, self._state = problem, problem.model, state
        self._desk, self._prices = new_desk(problem.model, new_dice(seed)), middle_prices(problem)
        self._no_record = new_record(state, -math.inf)

    def plan(self, employee: int) -> None:
        menus = self._model.menus[self._model.menu_of[employee]]
        open_days = {*np.flatnonzero(menus["first"] < menus["stop"]).tolist()}
        pinned = {*np.flatnonzero(menus["role"] != ANY).tolist()}
        for tries in range(TRIES):
            if tries == 1 and not pinned:
                self._ease_to_ceilings(employee)
            days = self._days(employee, open_days, pinned)
            if self._try(employee, days, tries):
                return
        self._plan_tightly(employee, days)

    def mend_counts(self) -> None:
        """Where no one person's change mends them, prices rise until a chain of changes does."""
        problem, jobs = self._problem, self._model.due.size
        strict, pull = strict_pace(problem), 0.1 * (problem.hour_cost + self._model.weights.change)
        for turn in range(MOST_MENDING_SWEEPS):
            loose = strict._replace(
                rule_pull=pull * turn, rule_step=pull, noise=10 * pull, is_strict=False
            )
            pace = (loose if turn % 3 == 1 else strict) if turn else self._hasty(strict)
            batches = np.array_split(
                np.array(self.chance.sample(range(jobs), jobs), np.int64), 1 + jobs // WEEKS_A_BATCH
            )
            for batch in batches:
                is_broken = (self._state.ruled >= self._model.day_rules.penalty).any()
                if not (is_broken or miscount_of(self._model, self._state)) or (
                    turn and self._run.interrupted
                ):
                    return
                self._sweep(pace._replace(rule_step=pace.rule_step / len(batches)), batch)

    def _ease_to_ceilings(self, employee: int) -> None:
        due = self._model.due[employee]
        most = [ceiling(self._problem.instance, employee, week)[0] for week in range(len(due))]
        if (due > most).any():
            self._problem.unmet.add(employee)
            np.minimum(due, most, out=due)

    def _days(self, employee: int, open_days: set[int], pinned: set[int]) -> set[int]:
        """Days that meet the pattern and the weekday limits, once those are eased if need be."""
        due, limits = self._model.due[employee], self._model.weekdays[employee]
        is_free = due[0] == ANY
        ranges = [Range(least, least if is_free else most) for least, most in limits.tolist()]
        days = working_days(
            open_days, pinned, [7] * len(due) if is_free else due.tolist(), ranges, self.chance
        )
        self._ease_to(employee, days)
        return days

    def _ease_to(self, employee: int, days: Collection[int]) -> None:
        due, limits = self._model.due[employee], self._model.weekdays[employee]
        works = np.isin(np.arange(7 * len(due)), list(days)).reshape(-1, 7)
        by_week, by_weekday = due if due[0] == ANY else works.sum(axis=1), works.sum(axis=0)
        if (by_week != due).any() or (
            (by_weekday < limits["least"]) | (by_weekday > limits["most"])
        ).any():
            self._problem.unmet.add(employee)
            due[:] = by_week
            limits["least"] = np.minimum(limits["least"], by_weekday)
            limits["most"] = np.maximum(limits["most"], by_weekday)

    def _try(self, employee: int, days: set[int], tries: int) -> bool:
        """Fill the weeks in turn, while `days` stand in for those to come."""
        model, weeks = self._model, self._model.due.shape[1]
        planned = np.isin(np.arange(7 * weeks), list(days)).reshape(weeks, 7)
        pace = Pace(
            0.2 * sum(model.weights[:2]),
            0.0,
            0.0,
            0.0,
            self._problem.hour_cost * (0.1 + 10 * tries),
        )
        pace = pace if tries else self._hasty(pace)
        counts = self._state.weekday_counts[employee]
        counts += planned.sum(axis=0)
        for week in self.chance.sample(range(weeks), weeks):
            counts -= planned[week]
            if self._sweep(pace, np.array([employee * weeks + week])):
                self._put([(employee, day, OFF, 0) for day in range(7 * weeks)])
                counts[:] = 0
                return False
        return True

    def _plan_tightly(self, employee: int, days: set[int]) -> None:
        """The contract is then eased to what was found."""
        problem, model, state = self._problem, self._model, self._state
        options = TightContract(model, employee).search(
            days, self.chance, lambda: self._run.interrupted
        )
        roles = np.maximum(
            model.menus["role"][model.menu_of[employee]], model.employees["first_role"][employee]
        )
        self._put([(employee, day, option, roles[day]) for day, option in options.items()])
        self._ease_to(employee, options)
        pins = sorted(pin for pin in problem.pins.values() if pin.employee == employee)
        if any(
            found.rule in ("rest", "week_minutes")
            for found in broken_by(problem.instance, employee, pins)
        ):
            problem.unmet.add(employee)  # No week with these pins is legal, so lift both rules.
            model.employees["rest"][employee] = -len(self._desk.next_start)
            model.employees["week_slots"][employee] = 7 * model.options["length"].max()
            model.menu_of[employee, state.option[employee] == OFF] = 0
            self._desk = new_desk(model, self._desk.dice)

    def _hasty(self, pace: Pace) -> Pace:
        """In a replan, the options passed over could be those that need no change."""
        return pace if self._model.weights.change else pace._replace(most_options=FIRST_OPTIONS)

    def _put(self, shifts: Sequence[tuple[int, ...]]) -> None:
        put_all(self._model, self._state, np.array(shifts, np.int64).reshape(-1, 4))

    def _sweep(self, pace: Pace, jobs: Ints) -> int:
        return sweep(
            self._model, self._state, self._prices, pace, jobs, 1, self._desk, self._no_record
        )
