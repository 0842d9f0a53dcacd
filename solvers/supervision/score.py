"""The plain scorer. Its tallies add up over operators, so an edit rescores only its own."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from solvers.core.fairness import spread, with_fairness
from solvers.core.score import Score, Violation
from solvers.supervision.loads import loads
from solvers.supervision.model import Assignment, Instance, Roster, Stint, by_operator
from solvers.supervision.rules import Rules, Watch, task_name, watches


class Tally(NamedTuple):
    priority: float = 0
    penalty: float = 0
    shifts: float = 0
    groups: float = 0
    consecutive: float = 0
    busy: float = 0
    length: float = 0


def score(instance: Instance, roster: Roster) -> Score:
    parts = by_operator(instance, roster)
    holders = by_task(roster.assignments)
    violations = [
        *miscovered(instance, {task: holders[task] for task in range(len(instance.tasks))})
    ]
    for operator, part in enumerate(parts):
        violations += Rules(instance, operator).broken_by(part)
    own = scored(instance, added(tally(instance, part) for part in parts), violations)
    return with_fairness(own, spread(loads(instance, roster)), instance.fairness)


def scored(instance: Instance, total: Tally, violations: Iterable[Violation]) -> Score:
    terms = {
        "priority": total.priority,
        "penalty": total.penalty,
        "groups": total.shifts and total.groups / total.shifts,
        "consecutive": total.consecutive,
        "workload": total.length and total.busy / total.length,
    }
    objective = math.fsum(instance.weights[name] * value for name, value in terms.items())
    return Score(objective + 0.0, terms, tuple(violations), maximised=True)


def added(tallies: Iterable[Tally]) -> Tally:
    return Tally(*map(math.fsum, zip(*tallies, strict=True)))


def tally(instance: Instance, part: Roster) -> Tally:
    work = [(instance.tasks[a.task], instance.operators[a.operator]) for a in part.assignments]
    own = Tally(
        priority=math.fsum(task.priority for task, _ in work),
        penalty=math.fsum(operator.penalty(task) for task, operator in work),
    )
    watched = watches(instance, part.assignments)
    return added([own, *(_of_shift(shift, watched) for shift in part.shifts)])


def shift_tally(instance: Instance, shift: Stint, assignments: Iterable[Assignment]) -> Tally:
    return _of_shift(shift, watches(instance, assignments))


def _of_shift(shift: Stint, watched: Sequence[Watch]) -> Tally:
    work = shift.held(watched)
    tasks, busy, until = {watch.item.task for watch in work}, 0, shift.start
    for watch in work:
        busy += max(0, watch.end - max(until, watch.start))
        until = max(until, watch.end)
    return Tally(
        shifts=1,
        groups=len({watch.task.group for watch in work}),
        consecutive=sum(watch.task.follows in tasks for watch in work),
        busy=busy,
        length=shift.end - shift.start,
    )


def by_task(assignments: Iterable[Assignment]) -> defaultdict[int, list[Assignment]]:
    holders = defaultdict(list)
    for item in assignments:
        holders[item.task].append(item)
    return holders


def miscovered(
    instance: Instance, holders: Mapping[int, Sequence[Assignment]]
) -> Iterator[Violation]:
    for number, items in holders.items():
        task = instance.tasks[number]
        if len(items) > 1 or (task.mandatory and not items):
            fault = f"is assigned {len(items)} times" if items else "is mandatory and has nobody"
            message = f"{task_name(task)}, {instance.grid.text(task.start, task.end)}, {fault}."
            rule, rows = "once" if items else "mandatory", tuple(item.row for item in items)
            yield Violation(
                rule, message[0].upper() + message[1:], rows, task.name, excess=len(items) - 1
            )
