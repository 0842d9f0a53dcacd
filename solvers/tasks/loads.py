"""What fairness shares out: hours on tasks, in proportion to the time that each could work."""

import numpy as np

from solvers.core.clock import HOUR
from solvers.core.fairness import Load
from solvers.tasks.model import Instance, Roster


def loads(instance: Instance, roster: Roster) -> list[Load]:
    count, hours = len(instance.employees), instance.duration[[item.task for item in roster]] / HOUR
    worked = np.bincount(np.array([item.employee for item in roster], int), hours, count)
    rooms = np.bincount(instance.window_columns[0], instance.rooms, count)
    return [Load("Hours", instance.employees, worked.astype(float), rooms.astype(float))]
