"""One search over routes, as Python sees it."""

import math
from collections.abc import Iterable

import numpy as np

from solvers.core.arrays import Floats, Ints, Records, records
from solvers.core.chance import Dice, new_dice
from solvers.tasks.model import Assignment, by_task
from solvers.tasks.search import moves
from solvers.tasks.search.best import Best
from solvers.tasks.search.problem import NONE, Problem, Timetable
from solvers.tasks.search.routes import Routes
from solvers.tasks.smallest import smallest_instance

TRAVEL_COST = 0.3  # Of a shift, for a trip as long as a usual task.
NOISE = 0.04
VERSATILITY_STEP = 0.5  # What counts as much as a shift does, by the root of the number of windows.


class Planner:
    """With `homes`, each of those rows that is not kept costs `change_cost`."""

    def __init__(
        self,
        problem: Problem,
        dice: Dice,
        homes: Iterable[Assignment] = (),
        change_cost: float = 0.0,
    ) -> None:
        facts, self.problem = problem.facts, problem
        count = len(facts.places)
        shifts = records(
            len(facts.windows), "first room size saved_size minutes start misfit move", "rent"
        )
        shifts["room"] = _rooms(problem)
        shifts["first"] = shifts["room"].cumsum() - shifts["room"]
        stops = records(
            shifts["room"].sum() + 1, "place task length site low high early late is_home"
        )
        places = records(count, "window rank gap")
        places["window"], places["rank"], places["gap"] = NONE, range(count), range(count)
        tasks = records(len(facts.tasks), "wanted people start weight first_home stop_home")
        tasks["wanted"] = problem.demand
        tasks["weight"] = 1
        totals = records(
            1,
            "open weight shifts misfit at_home move touched queued most_shifts "
            "window at low high is_home",  # These and `least` are the best spot so far.
            "least change_cost shift_cost travel_cost noise skip_chance",
        )
        self.totals = totals[0]
        self._unit = len(shifts) if facts.is_versatile else 1  # What a shift costs.
        self.scale = VERSATILITY_STEP * math.sqrt(len(shifts)) if facts.is_versatile else 1.0
        totals["open"] = totals["weight"] = count
        totals["change_cost"], totals["shift_cost"] = change_cost, self._unit
        totals["travel_cost"] = self.scale * TRAVEL_COST / np.median([1, *facts.tasks["length"]])
        totals["noise"], totals["most_shifts"] = self.scale * NOISE, len(shifts)
        self.routes = Routes(
            facts,
            shifts,
            stops,
            stops.copy(),
            places,
            records(2 * count, "place", "key"),  # An exchange may queue a place twice.
            tasks,
            _homes(problem, homes, tasks),
            np.zeros((len(shifts), facts.able.shape[1]), np.uint64),
            np.zeros(len(shifts), np.int64),
            totals,
            dice,
        )
        self.take(problem.pins)

    @property
    def open(self) -> int:
        return int(self.totals["open"])

    @property
    def shifts(self) -> int:
        """Beyond those with pins."""
        return int(self.totals["shifts"])

    @property
    def misfit(self) -> int:
        return int(self.totals["misfit"])

    @property
    def standing(self) -> tuple[int, float]:
        """Less is better."""
        own = self.misfit if self.problem.facts.is_versatile else self.shifts
        return self.open, float(own - self.totals["change_cost"] * self.totals["at_home"])

    def take(self, timetable: Timetable, fills: bool = False) -> None:
        """Go on from as much of it as is valid."""
        order = np.lexsort((timetable.start, -self.problem.facts.places["pinned"]))
        order = order[timetable.window[order] != NONE]
        skip_chance, self.totals["skip_chance"] = self.totals["skip_chance"], 0
        moves.load(self.routes, timetable, order, fills)
        self.totals["skip_chance"] = skip_chance

    def timetable(self) -> Timetable:
        pins = self.problem.pins
        found = Timetable(np.full(len(pins.window), NONE), pins.start.copy())
        moves.write_down(self.routes, found)
        return found

    def offer_to(self, best: Best) -> None:
        problem, value = self.problem, self.problem.pinned_shifts + self.shifts
        if problem.facts.is_versatile:
            value = len(self.routes.shifts) ** 2 - problem.sealed_misfit - self.misfit
        best.offer(problem.faults + self.open, value, self.timetable)

    def allow(self, shifts: int | None) -> None:
        self.totals["most_shifts"] = len(self.routes.shifts) if shifts is None else shifts

    def set_rents(self, rents: Floats) -> None:
        """In shifts. Of two unused windows, that with the lower rent is opened first."""
        self.routes.shifts["rent"] = self._unit * rents

    def set_reluctance(self, share: float) -> None:
        """A place then opens a new shift only to save this much more than that costs."""
        self.totals["shift_cost"] = (1 + share) * self._unit

    def squeeze(self, goal: int, count: int) -> bool:
        """Says whether at most `goal` places are open."""
        moves.improve(self.routes, count, 0.0, goal)
        return self.open <= goal

    def anneal(self, heat: float, count: int) -> None:
        if len(self.routes.places):
            moves.improve(self.routes, count, float(heat), NONE)


def warm_up() -> None:
    planner = Planner(Problem(smallest_instance(), ()), new_dice(0))
    planner.anneal(0.0, 1)
    planner.timetable()


def _rooms(problem: Problem) -> Ints:
    """The most stops that each window could hold."""
    facts = problem.facts
    lengths = np.sort(facts.tasks["length"]).cumsum()
    chosen = np.bincount(facts.choices, minlength=len(facts.windows))
    rooms: Ints = np.minimum(chosen, lengths.searchsorted(problem.spans, "right"))
    return rooms


def _homes(problem: Problem, start: Iterable[Assignment], tasks: Records) -> Records:
    rows: list[tuple[int, int]] = []
    for task, crew in by_task(start).items():
        tasks["first_home"][task] = len(rows)
        rows += dict.fromkeys(problem.options_in(crew))
        tasks["stop_home"][task] = len(rows)
    homes = records(len(rows), "window start")
    homes[:] = rows
    return homes
