"""Who and what is behind the term."""

from collections import Counter
from collections.abc import Iterator

from solvers.core.score import Share
from solvers.core.words import counted
from solvers.tasks.model import Instance, Roster, by_employee
from solvers.tasks.score import shifts_in, skills_text


def shares(instance: Instance, roster: Roster, term: str) -> Iterator[Share]:
    """A shift's work is that of most of its tasks."""
    for employee, work in by_employee(roster).items():
        for window, shift in shifts_in(instance, work).items():
            if window is not None:
                skills = Counter(skills_text(instance.task_skills[item.task]) for item in shift)
                times = shift[0].start, max(item.end for item in shift)
                rows, name = tuple(item.row for item in shift), instance.employees[employee]
                yield Share(
                    name, skills.most_common(1)[0][0], counted(len(shift), "task"), *times, 1, rows
                )
