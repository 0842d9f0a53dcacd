"""What fairness shares out: booked days at regular hours, in proportion to those that could be."""

import numpy as np

from solvers.core.fairness import Load
from solvers.engagements.model import Instance, Roster


def loads(instance: Instance, roster: Roster) -> list[Load]:
    hours, booked = np.array(instance.regular_hours, float), [own.employee for own in roster]
    days = np.bincount(np.array(booked, int), minlength=len(hours))
    return [Load("Hours", instance.employees, days * hours, (~instance.absent).sum(axis=1) * hours)]
