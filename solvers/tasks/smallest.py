"""One task and one employee, for compiling."""

from solvers.core.clock import EPOCH, to_moment
from solvers.core.dataset import Dataset
from solvers.core.sheet import Sheet
from solvers.tasks import tables
from solvers.tasks.kind import TASKS
from solvers.tasks.model import Instance


def smallest_instance() -> Instance:
    task = {"task": "A", "start": EPOCH, "end": to_moment(1)}
    sheets = {
        "employees": Sheet.from_rows(tables.EMPLOYEES, [{"employee": "A"}]),
        "tasks": Sheet.from_rows(tables.TASKS, [task]),
    }
    instance: Instance = Dataset.checked(TASKS, sheets).instance
    return instance
