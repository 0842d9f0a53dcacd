"""An instance with its pins, as kernels read it. Times are on the instance's steady clock.

A **place** is one person's part of a task. A **choice** is a window that could hold a task.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.core.arrays import Flags, Ints, Records, records
from solvers.core.clock import FOREVER, to_steady, to_wall
from solvers.tasks.model import Assignment, Instance, Roster, by_employee, by_task
from solvers.tasks.score import is_on_time, shift_faults, shifts_in, windows_for
from solvers.tasks.search.bridges import bridged

NONE = -1
Bits = NDArray[np.uint64]


class Facts(NamedTuple):
    tasks: Records  # Each has its ranges of choices, places and rules.
    windows: Records
    places: Records
    choices: Ints
    able: Bits  # By task: a bit for each window that could hold it, sealed or not.
    rules: Records  # Precedences, from both sides.
    travel: Ints
    slot: int
    is_aligned: bool  # Whether all times are whole slots apart, so that none needs rounding.
    is_versatile: bool
    has_shortcuts: bool  # Whether a task on the way could make some trip quicker.


class Timetable(NamedTuple):
    """By place: its window or NONE, and its start."""

    window: Ints
    start: Ints


class Problem:
    """A window whose pins break a rule is **sealed**: it stays as it is, outside the search.

    The searches need pins that are valid by themselves, and starts with no hole in their range.
    For them it is **narrowed**: bridges are held like pins, and a task keeps to one side of an
    hour that the clocks repeat. Only the integer programme can do without that.
    """

    def __init__(self, instance: Instance, start: Roster, narrows: bool = True) -> None:
        self.instance, self.start, self._narrows = instance, start, narrows
        self.kept: list[Assignment] = []  # What is outside the search.
        self.is_narrowed = self.lacks_bridges = self._has_broken_pins = False
        self.holes: list[tuple[int, int, int]] = []  # A task, and its starts on either side.
        self.faults = self.sealed_shifts = self.sealed_misfit = 0
        windows = records(len(instance.windows), "opens closes limit pinned sealed")
        windows["opens"], windows["closes"] = instance.times.opens, instance.times.closes
        windows["limit"] = instance.limits
        pins = self._sort_out_pins(start, windows)
        tasks = self._tasks(pins)
        able, choices = self._choices(tasks, windows["sealed"] == 0)
        places = self._places(tasks, pins)
        rules = _rules(instance, tasks)
        self.facts = Facts(
            tasks,
            windows,
            places,
            choices,
            able,
            rules,
            instance.travel,
            instance.slot,
            _is_aligned(instance, tasks, windows),
            instance.is_versatile,
            bool((instance.quick_travel < instance.travel).any()),
        )
        self.pins = Timetable(np.full(len(places), NONE), tasks["first"][places["task"]])
        self._is_users_pin = np.zeros(len(places), bool)
        for task, crew in by_task(pins).items():
            own = slice(tasks["first_place"][task], tasks["first_place"][task] + len(crew))
            self.pins.window[own] = [self._window_of(item) for item in crew]
            places["pinned"][own], self._is_users_pin[own] = 1, [item.pinned for item in crew]

    @property
    def is_whole(self) -> bool:
        """Whether every valid roster is within it, as a bound needs."""
        return not (self.is_narrowed or self._has_broken_pins)

    @property
    def pinned_shifts(self) -> int:
        return int(self.facts.windows["pinned"].sum()) + self.sealed_shifts

    @cached_property
    def demand(self) -> Ints:
        """By task: its places."""
        places: Ints = self.facts.tasks["stop_place"] - self.facts.tasks["first_place"]
        return places

    @cached_property
    def spans(self) -> Ints:
        """By window: a limit on its shift. Unlike `Instance.rooms`, wherever the window lies."""
        tasks, windows = self.facts.tasks, self.facts.windows
        edges = [*tasks["first"], *(tasks["last"] + tasks["length"])]
        room = np.minimum(windows["closes"] - windows["opens"], windows["limit"])
        spans: Ints = room.clip(max=max(edges, default=0) - min(edges, default=0))
        return spans

    def timetable(self, roster: Iterable[Assignment]) -> Timetable:
        """The pins, and the other rows that break no rule alone. They may clash with each other."""
        tasks, window, start = self.facts.tasks, self.pins.window.copy(), self.pins.start.copy()
        for task, crew in by_task(roster).items():
            own = slice(*tasks[["first_place", "stop_place"]][task])
            for taken, begins in self.options_in(crew):
                if NONE in window[own] and taken not in window[own]:
                    if (window[own] == NONE).all():
                        start[own] = begins
                    if begins == start[own][0]:
                        window[own][np.argmin(window[own])] = taken
        return Timetable(window, start)

    def options_in(self, roster: Iterable[Assignment]) -> Iterator[tuple[int, int]]:
        """The window and start of each row that could keep both."""
        tasks, instance = self.facts.tasks, self.instance
        for row in roster:
            item = instance.assignment(row.task, row.employee, row.start)  # Its length may be new.
            window, start = self._window_of(item), to_steady(item.start, instance.zone)
            if (
                window != NONE
                and not self.facts.windows["sealed"][window]
                and self._is_sound(item)
                and tasks["first"][item.task] <= start <= tasks["last"][item.task]
            ):
                yield window, start

    def roster(self, timetable: Timetable) -> Roster:
        instance, places, taken = self.instance, self.facts.places, timetable.window != NONE
        columns = (
            places["task"][taken],
            instance.window_columns[0][timetable.window[taken]],
            timetable.start[taken],
            self._is_users_pin[taken],
        )
        own = (
            instance.assignment(task, employee, self._wall(task, start))._replace(pinned=pin)
            for task, employee, start, pin in zip(*(c.tolist() for c in columns), strict=True)
        )
        return (*self.kept, *own)

    def _wall(self, task: int, start: int) -> int | None:
        is_first = start == self.instance.times.first[task]
        return None if is_first else to_wall(start, self.instance.zone)

    def _window_of(self, item: Assignment) -> int:
        window = self.instance.window_holding(item.employee, item.start, item.end)
        return NONE if window is None else window

    def _is_sound(self, item: Assignment) -> bool:
        instance = self.instance
        return bool(
            instance.qualified[item.employee, item.task]
            and instance.duration[item.task] <= instance.longest[item.employee]
            and is_on_time(instance, item)
        )

    def _sort_out_pins(self, start: Roster, windows: Records) -> list[Assignment]:
        """Gives those that are inside the search, with their bridges."""
        instance, pins = self.instance, list[Assignment]()
        crews = by_task(item for item in start if item.pinned)

        def could_be_valid(shift: Sequence[Assignment]) -> bool:
            return all(fault.excess < 0 for fault in shift_faults(instance, shift)) and all(
                self._is_sound(item)
                and all(item.start == mate.start for mate in crews[item.task])
                and len(crews[item.task]) <= instance.people[item.task]
                for item in shift
            )

        far_apart = dict[int, list[Assignment]]()
        for work in by_employee(item for item in start if item.pinned).values():
            for window, shift in shifts_in(instance, work).items():
                if window is None or not could_be_valid(shift):
                    self._has_broken_pins = True
                    self._seal(windows, window, shift)
                elif any(shift_faults(instance, shift)):
                    far_apart[window] = shift
                else:
                    pins += shift
        self.is_narrowed = self._narrows and bool(far_apart)
        self.lacks_bridges = not self._narrows and bool(far_apart)
        mended = bridged(instance, far_apart, start) if self._narrows else far_apart
        for window, shift in far_apart.items():
            pins += mended.get(window, ())
            if window not in mended:
                self._seal(windows, window, shift)
        windows["pinned"][[self._window_of(item) for item in pins]] = 1
        return pins

    def _seal(self, windows: Records, window: int | None, shift: Sequence[Assignment]) -> None:
        self.kept += shift
        self.faults += 1
        if window is not None:
            windows["sealed"][window] = 1
            self.sealed_shifts += 1
            self.sealed_misfit += len(windows) - int(windows_for(self.instance, shift).sum())

    def _tasks(self, pins: Sequence[Assignment]) -> Records:
        instance = self.instance
        ranges = "first_choice stop_choice first_place stop_place first_rule stop_rule"
        tasks = records(len(instance.tasks), f"first last length site {ranges}")
        tasks["first"], tasks["last"] = instance.times.first, instance.times.last
        tasks["length"], tasks["site"] = instance.duration, instance.site
        sound = filter(self._is_sound, (*self.kept, *pins))
        fixed = {item.task: to_steady(item.start, instance.zone) for item in sound}
        for task in np.flatnonzero(instance.is_flexible).tolist() if instance.zone else ():
            if task not in fixed:
                tasks["first"][task], tasks["last"][task] = self._range_of(task)
        for task, start in fixed.items():
            tasks["first"][task] = tasks["last"][task] = start
        return tasks

    def _range_of(self, task: int) -> tuple[int, int]:
        """Its first and last start, where a repeated hour may cut holes between them."""
        instance = self.instance
        starts = np.array([to_steady(own, instance.zone) for own in instance.starts(task)])
        runs = np.split(starts, np.flatnonzero(np.diff(starts) > instance.slot) + 1)
        ranges = [(int(run[0]), int(run[-1])) for run in runs]
        if not self._narrows:
            self.holes += [(task, one[1], other[0]) for one, other in pairwise(ranges)]
            return ranges[0][0], ranges[-1][1]
        self.is_narrowed |= len(ranges) > 1
        return max(
            ranges, key=lambda own: instance.windows_able(task, own).sum() * (1 + own[1] - own[0])
        )

    def _choices(self, tasks: Records, is_free: Flags) -> tuple[Bits, Ints]:
        instance, choices = self.instance, [np.zeros(0, np.int64)]
        able = np.zeros((len(tasks), 8 * (1 + len(is_free) // 64)), np.uint8)
        for task, edges in enumerate(tasks[["first", "last"]].tolist()):
            own = instance.windows_able(task, edges)
            able[task, : (len(own) + 7) // 8] = np.packbits(own, bitorder="little")
            choices.append(np.flatnonzero(own & is_free))
        _set_ranges(tasks, "choice", [*map(len, choices[1:])])
        return able.view("<u8"), np.concatenate(choices)

    def _places(self, tasks: Records, pins: Sequence[Assignment]) -> Records:
        wanted = self.instance.people.copy()
        for task, crew in by_task(self.kept).items():
            wanted[task] = max(0, wanted[task] - len({item.employee for item in crew}))
        pinned = np.bincount([item.task for item in pins], minlength=len(tasks))
        demand = np.maximum(
            pinned, np.minimum(wanted, tasks["stop_choice"] - tasks["first_choice"])
        )
        self.faults += int((wanted - demand).clip(0).sum())
        _set_ranges(tasks, "place", demand.tolist())
        places = records(int(demand.sum()), "task pinned")
        places["task"] = np.repeat(np.arange(len(tasks)), demand)
        return places


def _is_aligned(instance: Instance, tasks: Records, windows: Records) -> bool:
    edges = np.concatenate((tasks["first"], windows["opens"], windows["closes"]))
    lengths = np.diff(edges[abs(edges) < FOREVER]), tasks["length"], instance.travel
    return not any((own % instance.slot).any() for own in lengths)


def _rules(instance: Instance, tasks: Records) -> Records:
    pairs = [(task, other) for task, later in instance.successors.items() for other in later]
    both = sorted([*((a, b, 1) for a, b in pairs), *((b, a, 0) for a, b in pairs)])
    rules = records(len(both), "task other is_later")
    rules[:] = both
    _set_ranges(tasks, "rule", np.bincount(rules["task"], minlength=len(tasks)).tolist())
    return rules


def _set_ranges(tasks: Records, name: str, counts: Sequence[int]) -> None:
    edges = np.cumsum([0, *counts])
    tasks[f"first_{name}"], tasks[f"stop_{name}"] = edges[:-1], edges[1:]
