"""Why mandatory tasks are left out, or pinned ones fit no shift, in a planner's words."""

from collections.abc import Iterator, Sequence
from itertools import islice

from solvers.core.words import listed, named, quoted
from solvers.supervision.fit import gaps_around, shortest_shift
from solvers.supervision.model import Assignment, Instance, Roster, by_operator
from solvers.supervision.rules import Rules, Watch, task_name, watches

MOST_REASONS = 20


def diagnose(instance: Instance, roster: Roster) -> list[str]:
    covered = {item.task for item in roster.assignments}
    duties = [
        watches(
            instance, (a for a in part.assignments if a.pinned or instance.tasks[a.task].mandatory)
        )
        for part in by_operator(instance, roster)
    ]
    reasons = [*islice(_pin_conflicts(instance, roster), MOST_REASONS)]
    for number, task in enumerate(instance.tasks):
        if task.mandatory and number not in covered and (cause := _cause(instance, number, duties)):
            when = instance.grid.text(task.start, task.end)
            reasons.append(f"The mandatory {task_name(task)}, {when}, is left out: {cause}.")
            if len(reasons) >= MOST_REASONS:
                break
    return reasons


def _pin_conflicts(instance: Instance, roster: Roster) -> Iterator[str]:
    for operator, part in enumerate(by_operator(instance, roster)):
        if not any(Rules(instance, operator).broken_by(part)):
            continue
        name, kept = named("operator", instance.operators[operator].name), list[Watch]()
        for watch in watches(instance, (item for item in part.assignments if item.pinned)):
            if _fits(instance, watch.item.task, operator, kept):
                kept.append(watch)
                continue
            rivals = _rivals(instance, watch.item.task, operator, kept)
            tasks = listed(task_name(each.task) for each in (*rivals, watch))
            yield f"The pins conflict: {name} has no legal shifts that hold {tasks}."


def _cause(instance: Instance, number: int, duties: Sequence[Sequence[Watch]]) -> str | None:
    """None if someone could take it by giving up only work that may be given up."""
    task, operators = instance.tasks[number], instance.operators

    def names(people: Sequence[int]) -> str:
        return listed(named("operator", operators[place].name) for place in people)

    skilled = [place for place, operator in enumerate(operators) if task.group in operator.skills]
    if not skilled:
        return f"nobody has the skill {quoted(instance.groups[task.group])}"
    present = [place for place in skilled if operators[place].is_available(task)]
    if not present:
        return f"nobody with its skill is available ({names(skilled)})"
    able = [place for place in present if _fits(instance, number, place, ())]
    if not able:
        return f"no legal shift of {names(present)} can hold it"
    busy = []
    for place in able:
        if _fits(instance, number, place, duties[place]):
            return None
        rivals = listed(task_name(w.task) for w in _rivals(instance, number, place, duties[place]))
        busy.append(f"{names([place])} has {rivals}")
    return f"all who could take it have other work that must be done ({'; '.join(busy)})"


def _rivals(instance: Instance, task: int, operator: int, duties: Sequence[Watch]) -> list[Watch]:
    """Duties that together keep the task out, none of which could be dropped from the list."""
    rivals = list(duties)
    for duty in duties:
        if not _fits(instance, task, operator, fewer := [w for w in rivals if w is not duty]):
            rivals = fewer
    return rivals


def _fits(instance: Instance, number: int, operator: int, duties: Sequence[Watch]) -> bool:
    (new,) = watches(instance, [Assignment(number, operator)])
    rest = instance.operators[operator].limits.rest
    for opens, closes in instance.operators[operator].windows:
        if not opens <= new.start < new.end <= closes:
            continue
        inside = sorted([new, *(w for w in duties if opens <= w.start and w.end <= closes)])
        limits, others = instance.limits_within(operator, opens, closes), {*duties} - {*inside}
        after = max([opens, *(w.end + rest for w in others if w.start < opens)])
        before = min([closes, *(w.start - rest for w in others if w.start >= opens)])
        gaps = gaps_around(limits, (watch[:2] for watch in inside))
        start, end = shortest_shift(limits, gaps, len(gaps), after, before)
        if start < end and not any(Rules(instance, operator).overloads(inside)):
            return True
    return False
