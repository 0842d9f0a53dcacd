"""The smallest instance that takes every kernel through its paces, for compiling."""

from solvers.core.dataset import Dataset
from solvers.shifts.generate import generate
from solvers.shifts.kind import SHIFTS
from solvers.shifts.model import Instance


def smallest_instance() -> Instance:
    tables = generate(seed=0, employees=3, weeks=1, load=100, slots=1)
    instance: Instance = Dataset.checked(SHIFTS, tables).instance
    return instance
