"""What is left to plan after a day.

A task that has begun, or can no longer begin, is closed. Frozen work in a window that is still
open shapes the rest of its shift, so each such row becomes a task of its own, pinned.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from solvers.core.arrays import frozen_ints
from solvers.core.clock import DAY, to_day
from solvers.core.freezing import OpenPart
from solvers.tasks.model import Assignment, Instance, Roster, by_employee
from solvers.tasks.score import shift_faults, shifts_in


def open_part(instance: Instance, start: Roster, day: date) -> OpenPart:
    midnight = to_day(day) * DAY
    begun = {item.task for item in start if item.start < midnight}
    firsts = {
        task: first
        for task in range(len(instance.tasks))
        if task not in begun
        for first in [next((own for own in instance.starts(task) if own >= midnight), None)]
        if first is not None
    }
    frozen = [i for i in start if i.start < midnight or (i.pinned and i.task not in firsts)]
    windows, held = [*instance.windows], list[Assignment]()
    for work in by_employee(frozen).values():
        for window, shift in shifts_in(instance, work).items():
            if window is not None and windows[window].end > midnight:
                end = max(item.end for item in shift)
                if instance.elapsed(shift[0].start, end) > instance.limits[window]:
                    windows[window] = windows[window]._replace(end=end)  # It is too long already.
                held += _sound_part(instance, shift)

    origins = np.array([*firsts, *(item.task for item in held)], np.int64)
    copies, open_tasks = defaultdict(list), [*firsts]
    for number, task in enumerate(origins.tolist()):
        copies[task].append(number)
    qualified = np.ascontiguousarray(instance.qualified[:, origins])
    qualified[[item.employee for item in held], len(firsts) + np.arange(len(held))] = True
    qualified.flags.writeable = False
    lengths = (instance.elapsed(item.start, item.end) for item in held)
    part = replace(
        instance,
        windows=tuple(windows),
        tasks=tuple(instance.tasks[task] for task in origins),
        task_skills=[instance.task_skills[task] for task in origins],
        start=frozen_ints([*firsts.values(), *(item.start for item in held)]),
        end=frozen_ints([*instance.end[open_tasks], *(item.end for item in held)]),
        duration=frozen_ints([*instance.duration[open_tasks], *lengths]),
        people=frozen_ints([*instance.people[open_tasks], *[1] * len(held)]),
        qualified=qualified,
        locations=[instance.locations[task] for task in origins],
        site=frozen_ints(instance.site[origins]),
        successors={
            number: later
            for task, others in instance.successors.items()
            for number in copies[task]
            if (later := frozenset(copy for other in others for copy in copies[other]))
        },
    )
    pins = (item._replace(task=n, pinned=True) for n, item in enumerate(held, len(firsts)))
    rest = (item._replace(task=copies[item.task][0]) for item in start if item.task in firsts)

    def whole(roster: Roster) -> Roster:
        planned = (i._replace(task=open_tasks[i.task]) for i in roster if i.task < len(firsts))
        return (*frozen, *planned)

    return OpenPart(part, (*pins, *rest), whole)


def _sound_part(instance: Instance, shift: Sequence[Assignment]) -> list[Assignment]:
    """As much of it as breaks no rule. Its last and first work matter most to what follows."""
    if not any(shift_faults(instance, shift)):
        return [*shift]
    kept: list[Assignment] = []
    last = max(shift, key=lambda item: item.end)
    for item in (last, *(item for item in shift if item is not last)):
        if not any(shift_faults(instance, sorted([*kept, item]))):
            kept.append(item)
    return kept
