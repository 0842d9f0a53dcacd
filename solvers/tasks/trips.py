"""Travel need not obey the triangle inequality: a task on the way may save time."""

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.clock import to_steady
from solvers.tasks.model import Assignment, Instance


def stops_between(instance: Instance, earlier: Assignment, later: Assignment) -> Ints:
    """The tasks that could come right after `earlier` in a shift that goes on to `later`."""
    (first, last, *_), site = instance.times, instance.site
    arrival = to_steady(earlier.end, instance.zone) + instance.travel[site[earlier.task], site]
    start = first - (first - arrival).clip(max=0) // instance.slot * instance.slot
    onward = instance.duration + instance.quick_travel[site, site[later.task]]
    fits = (start <= last) & (start + onward <= to_steady(later.start, instance.zone))
    fits &= instance.qualified[earlier.employee] & (instance.people > 0)
    fits[[earlier.task, later.task]] = False
    return np.flatnonzero(fits)


def is_too_far(instance: Instance, earlier: Assignment, later: Assignment) -> bool:
    """For going straight from one to the other."""
    gap = instance.elapsed(earlier.end, later.start)
    return instance.travel_between(earlier.task, later.task) > gap
