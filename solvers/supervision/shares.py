"""Who and what is behind each term. A shift's share of a mean is what it adds to it."""

from collections.abc import Iterator

from solvers.core.fairness import fairness_shares
from solvers.core.score import Share
from solvers.core.words import counted, listed
from solvers.supervision.loads import loads
from solvers.supervision.model import Instance, Roster, by_operator
from solvers.supervision.score import shift_tally
from solvers.supervision.tables import SHIFTS


def shares(instance: Instance, roster: Roster, term: str) -> Iterator[Share]:
    wall = instance.grid.wall
    if term == "fairness":
        edges = [wall(edge) for task in instance.tasks for edge in (task.start, task.end)] or [0]
        yield from fairness_shares(loads(instance, roster), min(edges), max(edges))
        return
    if term in ("priority", "penalty"):
        for item in roster.assignments:
            task, operator = instance.tasks[item.task], instance.operators[item.operator]
            amount = task.priority if term == "priority" else operator.penalty(task)
            times = wall(task.start), wall(task.end)
            yield Share(
                operator.name, instance.groups[task.group], task.name, *times, amount, (item.row,)
            )
        return
    length = sum(shift.end - shift.start for shift in roster.shifts)
    for operator, part in zip(instance.operators, by_operator(instance, roster), strict=True):
        for shift in part.shifts:
            own = shift_tally(instance, shift, part.assignments)
            tasks = [*filter(shift.holds, (instance.tasks[item.task] for item in part.assignments))]
            amounts = {
                "groups": own.groups / len(roster.shifts),
                "consecutive": own.consecutive,
                "workload": length and own.busy / length,
            }
            groups = listed(sorted({instance.groups[task.group] for task in tasks}))
            times = wall(shift.start), wall(shift.end)
            yield Share(
                operator.name,
                groups,
                counted(len(tasks), "task"),
                *times,
                amounts[term],
                (shift.row,),
                SHIFTS.name,
            )
