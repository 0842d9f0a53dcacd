"""Nurmi and Kyngäs's indicators of how hard an instance is."""

import threading
from collections.abc import Iterator

import numpy as np

from solvers.core.budget import Budget, Run
from solvers.core.chance import new_dice
from solvers.core.dataset import Dataset
from solvers.core.indicators import Indicator
from solvers.core.method import Method
from solvers.tasks.methods.three_phase.construction import constructed
from solvers.tasks.model import Instance, by_employee
from solvers.tasks.score import shifts_in, windows_for
from solvers.tasks.search.problem import Problem

SECONDS_FOR_THE_BOUND = 4.0
SECONDS_FOR_A_CONSTRUCTION = 0.3
CONSTRUCTIONS = 10
_FEWEST = {"objective": "fewest_shifts"}


def methods(data: Dataset) -> list[Method]:
    data = data.with_settings(_FEWEST)
    return [data.method("auto"), data.method("three-phase-construction")]


def indicators(data: Dataset, stop: threading.Event | None) -> Iterator[Indicator]:
    instance = data.with_settings(_FEWEST).instance
    if not (instance.people.any() and instance.windows):
        return
    solver, _ = (method.compiled() for method in methods(data))
    least = max(1, int(solver(instance, (), Run(Budget(SECONDS_FOR_THE_BOUND), stop)).bound or 0))
    yield from of_instance(instance, least)
    yield from _of_construction(instance, least, stop)


def of_instance(instance: Instance, least_shifts: int) -> Iterator[Indicator]:
    """A task counts once for each of its people, and a window as an employee does in the paper."""
    people, rooms = instance.people, instance.rooms
    able = np.array([instance.windows_able(task).mean() for task in range(len(people))])
    each, skill = people.sum() / least_shifts, np.average(able, weights=people)
    work = 100 * (people * instance.duration).sum()
    yield Indicator("least_shifts", "Shifts at least", least_shifts, "", "A lower bound.")
    yield Indicator(
        "tasks_a_shift",
        "Tasks a shift",
        each,
        "",
        "In a roster that meets that bound. More is harder.",
    )
    yield Indicator(
        "tightness",
        "Tightness",
        work / max(1, rooms.sum()),
        "%",
        "The work, as a share of the time in all windows.",
    )
    yield Indicator(
        "shift_tightness",
        "Tightness of the shifts",
        work / max(1, np.sort(rooms)[-least_shifts:].sum()),
        "%",
        "The same, in only that many of the longest windows. Near 90% is hard.",
    )
    yield Indicator(
        "task_skill_level",
        "Task skill level",
        100 * skill,
        "%",
        "The chance that a window can hold a task. Less is harder.",
    )
    yield Indicator(
        "shift_skill_level",
        "Shift skill level",
        100 * skill**each,
        "%",
        "The chance that it can hold each task of an average shift. Less is harder.",
    )
    yield Indicator(
        "overlap",
        "Overlap",
        100 * _overlap(instance),
        "%",
        "The chance that two tasks overlap, with flexible ones in mid-range. More is easier.",
    )


def _overlap(instance: Instance) -> float:
    starts = np.repeat((instance.times.first + instance.times.last) / 2, instance.people)
    ends = np.sort(starts + np.repeat(instance.duration, instance.people))
    pairs = len(starts) * (len(starts) - 1) / 2
    return float(1 - ends.searchsorted(starts, "right").sum() / pairs) if pairs else 0.0


def _of_construction(
    instance: Instance, least_shifts: int, stop: threading.Event | None
) -> Iterator[Indicator]:
    problem, placed, pairs = Problem(instance, ()), 0, 0
    for seed in range(CONSTRUCTIONS):
        run = Run(Budget(SECONDS_FOR_A_CONSTRUCTION), stop)
        roster = problem.roster(constructed(problem, run, new_dice(seed)))
        shifts = (
            own
            for work in by_employee(roster).values()
            for own in shifts_in(instance, work).values()
        )
        placed = max(placed, len(roster))
        pairs = max(pairs, sum(int(windows_for(instance, shift).sum()) for shift in shifts))
    yield Indicator(
        "placed_by_construction",
        "Placed by construction",
        100 * placed / instance.people.sum(),
        "%",
        "By `three-phase-construction`, at best in ten runs. Less is harder.",
    )
    yield Indicator(
        "pairs_a_shift",
        "Pairs a shift",
        pairs / least_shifts,
        "",
        "The windows that could take each of its shifts, over the bound. Less is harder.",
    )
