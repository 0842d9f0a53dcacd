"""From a roster to a part's cover, and back."""

from collections.abc import Iterator

import numpy as np

from solvers.tasks.methods.auto.search import Cover
from solvers.tasks.model import Assignment, Instance, Roster
from solvers.tasks.parts import Part


def assignments_of(instance: Instance, part: Part, cover: Cover) -> Iterator[Assignment]:
    employees = instance.window_columns[0][part.windows[cover.windows]]
    return map(instance.assignment, part.tasks[cover.tasks].tolist(), employees.tolist())


def shifts_by_window(instance: Instance, start: Roster) -> dict[int, list[Assignment]]:
    """The start's unpinned work at its proper times, less whatever overlaps."""
    shifts: dict[int, list[Assignment]] = {}
    for item in sorted(instance.assignment(i.task, i.employee) for i in start if not i.pinned):
        if (window := instance.window_holding(item.employee, item.start, item.end)) is not None:
            shift = shifts.setdefault(window, [])
            if not shift or shift[-1].end <= item.start:
                shift.append(item)
    return shifts


def salvage(part: Part, shifts: dict[int, list[Assignment]]) -> Cover:
    """As much of the start roster as is valid, so that the result is never worse."""
    windows: list[int] = []
    tasks: list[int] = []
    first = part.options.first
    for own, window in enumerate(part.windows.tolist()):
        if window in shifts:
            options = part.options.task[first[own] : first[own + 1]]
            kept = options[np.isin(part.tasks[options], [item.task for item in shifts[window]])]
            windows += [own] * len(kept)
            tasks += kept.tolist()
    return Cover.of(part, np.array(windows, np.int64), np.array(tasks, np.int64))
