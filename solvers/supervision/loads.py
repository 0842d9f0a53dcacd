"""What fairness shares out: hours of tasks, in proportion to the time that each could work."""

from collections.abc import Iterable

import numpy as np

from solvers.core.clock import HOUR
from solvers.core.fairness import Load
from solvers.supervision.model import Assignment, Instance, Roster


def loads(instance: Instance, roster: Roster) -> list[Load]:
    operators, worked = instance.operators, np.zeros(len(instance.operators))
    for operator, hours in hours_in(instance, roster.assignments):
        worked[operator] += hours
    rooms = [
        sum(min(max(0, b - a), own.limits.longest) for a, b in own.windows) for own in operators
    ]
    return [Load("Hours", [own.name for own in operators], worked, np.array(rooms, float))]


def hours_in(
    instance: Instance, work: Iterable[Assignment], sign: int = 1
) -> list[tuple[int, float]]:
    """Each assignment's operator and hours."""
    slot, tasks = sign * instance.grid.minutes / HOUR, instance.tasks
    return [(a.operator, slot * (tasks[a.task].end - tasks[a.task].start)) for a in work]
