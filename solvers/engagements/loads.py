"""What fairness shares out: booked days at regular hours, in proportion to those that could be."""

from collections.abc import Iterable

import numpy as np

from solvers.core.fairness import Load
from solvers.engagements.model import Booking, Instance, Roster


def loads(instance: Instance, roster: Roster) -> list[Load]:
    hours = np.array(instance.regular_hours, float)
    days = np.bincount(np.array(workers(instance, roster), int), minlength=len(hours))
    return [Load("Hours", instance.employees, days * hours, (~instance.absent).sum(axis=1) * hours)]


def workers(instance: Instance, bookings: Iterable[Booking]) -> list[int]:
    """An employee for each day that they can work and are booked on."""
    days = sorted({booking[:2] for booking in bookings})
    return [employee for employee, day in days if day in instance.bookable[employee]]
