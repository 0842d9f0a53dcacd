"""Who and what is behind each term."""

from collections import Counter
from collections.abc import Iterator

from solvers.core.fairness import fairness_shares
from solvers.core.score import Share
from solvers.core.words import counted, listed
from solvers.tasks.loads import loads
from solvers.tasks.model import Instance, Roster, by_employee
from solvers.tasks.score import Work, shifts_in, skills_text, windows_for


def shares(instance: Instance, roster: Roster, term: str) -> Iterator[Share]:
    """A shift's work is that of most of its tasks."""
    period = min(instance.start.tolist(), default=0), max(instance.end.tolist(), default=0)
    if term == "fairness":
        yield from fairness_shares(loads(instance, roster), *period)
        return
    unused = len(instance.windows)
    for employee, work in by_employee(roster).items():
        for window, shift in shifts_in(instance, work).items():
            if window is None:
                continue
            unused -= 1
            detail, amount = counted(len(shift), "task"), 1
            if term == "versatility":
                detail = f"Also fits {listed(stand_ins(instance, shift), most=6) or 'nobody'}"
                amount = int(windows_for(instance, shift).sum())
            skills = Counter(skills_text(instance.task_skills[item.task]) for item in shift)
            times = shift[0].start, max(item.end for item in shift)
            rows, name = tuple(item.row for item in shift), instance.employees[employee]
            yield Share(name, skills.most_common(1)[0][0], detail, *times, amount, rows)
    if term == "versatility" and unused:
        detail = f"{counted(unused, 'empty shift')}, each fitting all"
        yield Share("Unused windows", "No work", detail, *period, unused * len(instance.windows))


def stand_ins(instance: Instance, shift: Work) -> list[str]:
    """Who else could take a whole shift, if they had no work of their own."""
    able = instance.window_columns[0][windows_for(instance, shift)].tolist()
    return [instance.employees[other] for other in able if other != shift[0].employee]
