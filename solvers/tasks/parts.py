"""What is left to decide once pins are kept, split into parts that share no window or task."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import networkx as nx
import numpy as np

from solvers.core.arrays import Flags, Indexes, Ints
from solvers.tasks.model import Assignment, Instance, by_employee, by_task

_OPTIONS_PER_SLICE = 3_000_000  # A few milliseconds of sweeps.
_MOST_SWEEPS_PER_SLICE = 50


class Options(NamedTuple):
    """The tasks that each window could take, in order of their ends, as kernels read them."""

    first: Ints  # Window w's options are first[w] to first[w + 1].
    task: Indexes
    earlier: Indexes  # How many of the same window's options end by the time this one starts.
    demand: Ints  # By task: the people still wanted, at most as many as could come.
    pinned: Flags  # By window: it holds a pin, so it is a shift whatever else happens.


@dataclass(frozen=True, eq=False)
class Part:
    """`tasks` and `windows` turn the part's own numbering into the instance's."""

    options: Options
    tasks: Ints
    windows: Ints
    start: Ints
    end: Ints

    @property
    def sweeps_per_slice(self) -> int:
        """Counted, not timed, so that a seed and a number of iterations repeat exactly."""
        return max(1, min(_OPTIONS_PER_SLICE // len(self.options.task), _MOST_SWEEPS_PER_SLICE))


@dataclass(frozen=True)
class Remainder:
    parts: list[Part]
    pinned_shifts: int
    hopeless_places: int  # Places on tasks beyond the people who could ever take them.


class Choices(NamedTuple):
    by_window: list[Ints]  # The tasks that it could take, in order of their ends.
    demand: Ints
    hopeless_places: int
    pinned: Flags


def split(instance: Instance, pins: Sequence[Assignment]) -> Remainder:
    choices, demand, hopeless_places, pinned = open_choices(instance, pins)
    parts = [
        _part(instance, windows, [choices[window] for window in windows], demand, pinned)
        for windows in _connected_windows(choices, len(instance.tasks))
    ]
    return Remainder(parts, int(pinned.sum()), hopeless_places)


def open_choices(instance: Instance, pins: Sequence[Assignment]) -> Choices:
    wanted = instance.people.copy()
    for task, crew in by_task(pins).items():
        wanted[task] = max(0, wanted[task] - len({pin.employee for pin in crew}))
    pinned = np.zeros(len(instance.windows), bool)
    for pin in pins:
        if (window := instance.window_holding(pin.employee, pin.start, pin.end)) is not None:
            pinned[window] = True

    choices = _choices(instance, pins, wanted > 0)
    able = np.zeros_like(wanted)
    for tasks in choices:
        able[tasks] += 1
    demand = np.minimum(wanted, able)
    return Choices(choices, demand, int((wanted - demand).sum()), pinned)


def _choices(instance: Instance, pins: Sequence[Assignment], wanted: Flags) -> list[Ints]:
    by_end = np.lexsort((instance.start, instance.end))
    by_end = by_end[wanted[by_end]]
    starts, ends = instance.start[by_end], instance.end[by_end]
    pins_of = by_employee(pins)
    choices = []
    for employee, opens, closes in instance.windows:
        near = slice(*ends.searchsorted((opens, closes), "right"))
        tasks, start, end = by_end[near], starts[near], ends[near]
        possible = instance.qualified[employee, tasks] & (opens <= start)
        for pin in pins_of[employee]:
            possible &= (tasks != pin.task) & ((end <= pin.start) | (pin.end <= start))
        choices.append(tasks[possible])
    return choices


def _connected_windows(choices: list[Ints], task_count: int) -> list[list[int]]:
    """Group the windows that are linked by tasks which they could share."""
    # An edge to each task's previous window connects as much as one to all of its windows would.
    graph, previous = nx.Graph(), np.full(task_count, -1)
    for window, tasks in enumerate(choices):
        if len(tasks):
            graph.add_node(window)
            earlier = np.flatnonzero(np.bincount(previous[tasks] + 1)[1:])
            graph.add_edges_from((window, other) for other in earlier.tolist())
            previous[tasks] = window
    return sorted(map(sorted, nx.connected_components(graph)))


def _part(
    instance: Instance, windows: list[int], choices: list[Ints], demand: Ints, pinned: Flags
) -> Part:
    chosen = np.concatenate(choices)
    present = np.bincount(chosen) > 0
    tasks, renumbered = np.flatnonzero(present), np.cumsum(present) - 1
    earlier = [instance.end[own].searchsorted(instance.start[own], "right") for own in choices]
    options = Options(
        first=np.cumsum([0, *map(len, choices)], dtype=np.int64),
        task=renumbered[chosen].astype(np.uint32),
        earlier=np.concatenate(earlier).astype(np.uint32),
        demand=demand[tasks],
        pinned=pinned[windows],
    )
    return Part(options, tasks, np.array(windows), instance.start[tasks], instance.end[tasks])
