"""An instance and its pins as the arrays that kernels read.

A **pair** is a task in a window that could hold it. Pairs are ordered by window, then by start.
In a replan, a pair's gain includes the change that it saves or makes.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, Records, laid_end_to_end, records
from solvers.supervision.fit import Limits
from solvers.supervision.model import FULL, Instance, Roster
from solvers.supervision.search.frames import Frame, frames_of

MANDATORY, PINNED = 1, 1000  # What a task counts for among those that must be covered.


class Weights(NamedTuple):
    """Those of the terms that depend on whole shifts, and of a duty, which outweighs all else."""

    groups: float
    consecutive: float
    workload: float
    duty: float
    any_on_shifts: bool


class Model(NamedTuple):
    pairs: Records
    windows: Records
    tasks: Records
    choices: Ints  # Pairs, by task.
    neighbours: Ints  # Of each window, its operator's others that are within a rest of it.
    most_groups: int
    weights: Weights


@dataclass(frozen=True, eq=False)
class Problem:
    instance: Instance
    start: Roster
    frames: Sequence[Frame]
    model: Model
    level_gaps: Floats  # By pair: the task's level less the operator's.
    is_home: Flags  # By pair: the start gives its task to its operator.
    change_cost: float

    @property
    def line_length(self) -> int:
        """A window's slot `t` is at `base + t` on one line, with one to spare after each window."""
        windows = self.model.windows
        return int((windows["closes"] - windows["opens"] + 1).sum())

    @property
    def duties(self) -> int:
        return int(self.model.tasks["duty"].sum() + PINNED * self.model.windows["pinned"].sum())

    def pair_of(self, task: int, window: int) -> int | None:
        model = self.model
        choices = model.choices[model.tasks["first"][task] : model.tasks["stop"][task]]
        return next(iter(choices[model.pairs["window"][choices] == window].tolist()), None)


def build_problem(instance: Instance, start: Roster, change_cost: float = 0.0) -> Problem:
    frames, columns, weights = frames_of(instance, start), instance.task_columns, instance.weights
    windows = _windows(frames)
    tasks = records(len(instance.tasks), "first stop duty follows")
    tasks["duty"], tasks["follows"] = MANDATORY * columns["mandatory"], columns["follows"]
    pinned_to = np.full(len(tasks), -1)
    for item in start.assignments:
        if item.pinned:
            pinned_to[item.task], tasks["duty"][item.task] = item.operator, PINNED

    window, task = _tasks_inside(instance, frames, windows)
    operator = windows["operator"][window]
    level, parallel = _skills(instance, operator, columns["group"][task])
    level_gaps = columns["level"][task] - level
    gain = weights["priority"] * columns["priority"][task] + weights["penalty"] * level_gaps.clip(0)
    homes = np.array([item[:2] for item in start.assignments], np.int64).reshape(-1, 2)
    is_home = np.isin(operator * len(tasks) + task, homes[:, 1] * len(tasks) + homes[:, 0])
    gain = gain + change_cost * is_home - change_cost * ~np.isin(task, homes[:, 0])
    on_shifts = -weights["groups"], weights["consecutive"], weights["workload"]
    wanted = (gain + _most_side_gain(instance)[task] > 0) | (tasks["duty"][task] > 0)
    wanted |= windows["pinned"][window] > 0
    kept = wanted & (parallel > 0) & ((pinned_to[task] < 0) | (pinned_to[task] == operator))
    window, task = window[kept], task[kept]

    pairs = records(len(task), "start end width task group window", "gain log_area")
    pairs["task"], pairs["window"], pairs["gain"] = task, window, gain[kept]
    pairs["width"] = np.minimum(FULL, FULL * columns["load"][task] // parallel[kept])
    for name in ("start", "end", "group"):
        pairs[name] = columns[name][task]
    pairs["log_area"] = np.log(pairs["width"] * (pairs["end"] - pairs["start"]))
    choices = np.argsort(task, kind="stable")
    _index(windows, window)
    _index(tasks, task[choices])
    neighbours = _neighbours(frames, windows)
    spread = np.zeros(len(tasks))
    np.maximum.at(spread, task, abs(pairs["gain"]))
    duty = 1 + 2 * spread.sum() + np.dot(on_shifts, (len(instance.groups), len(tasks), 1))
    search_weights = Weights(*on_shifts, float(duty), any(on_shifts))
    model = Model(pairs, windows, tasks, choices, neighbours, instance.most_groups, search_weights)
    return Problem(instance, start, frames, model, level_gaps[kept], is_home[kept], change_cost)


def _windows(frames: Sequence[Frame]) -> Records:
    own = "operator pinned opens closes available_from available_to overlaps base"
    indexes = "first stop first_neighbour stop_neighbour"
    windows = records(len(frames), " ".join((*Limits._fields, own, indexes)))
    for name in Limits._fields:
        windows[name] = [getattr(frame.limits, name) for frame in frames]
    windows["operator"] = [frame.operator for frame in frames]
    windows["pinned"] = [frame.shift is not None for frame in frames]
    for edge, (room, available) in enumerate(
        (("opens", "available_from"), ("closes", "available_to"))
    ):
        windows[available] = [frame.available[edge] for frame in frames]
        windows[room] = [(frame.shift or frame.available)[edge] for frame in frames]
    slots = windows["closes"] - windows["opens"] + 1
    windows["base"] = slots.cumsum() - slots - windows["opens"]
    return windows


def _tasks_inside(
    instance: Instance, frames: Sequence[Frame], windows: Records
) -> tuple[Ints, Ints]:
    start, end, group = (instance.task_columns[name] for name in ("start", "end", "group"))
    order = np.lexsort((end, group, start))
    firsts, stops = (start[order].searchsorted(windows[edge]) for edge in ("opens", "closes"))
    window, place = laid_end_to_end(firsts, stops)
    task = order[place]
    fits = (end[task] <= windows["closes"][window]) & (
        (end - start)[task] <= windows["longest"][window]
    )
    for number, frame in enumerate(frames):
        for pause in frame.breaks:
            free = (end[task] <= pause.start) | (
                start[task] >= pause.end + frame.limits.preparation
            )
            fits &= free | (window != number)
    return window[fits], task[fits]


def _skills(instance: Instance, operators: Ints, groups: Ints) -> tuple[Floats, Ints]:
    """Levels and numbers in parallel, both 0 where there is no skill."""
    count = len(instance.groups)
    keys, place = np.unique(operators * count + groups, return_inverse=True)
    found = [
        instance.operators[key // count].skills.get(key % count, (0, 0)) for key in keys.tolist()
    ]
    level, parallel = np.array(found, float).reshape(-1, 2)[place].T
    return level, parallel.astype(np.int64)


def _most_side_gain(instance: Instance) -> Floats:
    """What dropping a task could at most cost in the terms that depend on whole shifts."""
    follows, weights = instance.task_columns["follows"], instance.weights
    links = (follows >= 0) + np.bincount(follows[follows >= 0], minlength=len(follows))
    most: Floats = weights["consecutive"] * links + weights["workload"]
    return most - weights["groups"] * len(instance.groups)


def _index(rows: Records, owners: Ints) -> None:
    rows["first"] = owners.searchsorted(np.arange(len(rows)))
    rows["stop"] = owners.searchsorted(np.arange(len(rows)), "right")


def _neighbours(frames: Sequence[Frame], windows: Records) -> Ints:
    own = defaultdict(list)
    for number, frame in enumerate(frames):
        own[frame.operator].append(number)
    neighbours: list[int] = []
    for number, frame in enumerate(frames):
        (opens, closes), rest = frame.available, frame.limits.rest
        apart = {
            other: max(frames[other].available[0] - closes, opens - frames[other].available[1])
            for other in own[frame.operator]
            if other != number
        }
        windows["first_neighbour"][number] = len(neighbours)
        neighbours += [other for other, slots in apart.items() if slots < rest]
        windows["stop_neighbour"][number] = len(neighbours)
        windows["overlaps"][number] = any(slots < 0 for slots in apart.values())
    return np.array(neighbours, np.int64)
