"""The plain scorer. Each rule concerns one task or one employee, so an edit rescores only those."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from solvers.core.clock import span_text
from solvers.core.score import Score, Term, Violation
from solvers.core.words import listed, named, people, quoted
from solvers.tasks.model import Assignment, Instance, Roster, by_employee, by_task

TERMS = (Term("shifts", "Shifts", "Availability windows in which someone has work."),)

Work = Sequence[Assignment]


def score(instance: Instance, roster: Roster) -> Score:
    crews = by_task(roster)
    return score_part(
        instance, {task: crews[task] for task in range(len(instance.tasks))}, by_employee(roster)
    )


def score_part(instance: Instance, crews: Mapping[int, Work], work: Mapping[int, Work]) -> Score:
    """Score these tasks by their crews, and these employees by their work in order of time."""
    violations: list[Violation] = []
    shift_count = 0
    for items in work.values():
        shifts = shifts_in(instance, items)
        violations += _unqualified(instance, items)
        violations += _unavailable(instance, shifts.pop(None, []))
        for shift in shifts.values():
            violations += _overlaps(instance, shift)
        shift_count += len(shifts)
    for task, crew in crews.items():
        violations += _mistimed(instance, task, crew)
        violations += _miscovered(instance, task, crew)
    return Score(shift_count, {"shifts": shift_count}, tuple(violations))


def shifts_in(instance: Instance, work: Iterable[Assignment]) -> dict[int | None, list[Assignment]]:
    """Work by the window that holds it; what lies in none is under None."""
    shifts = defaultdict(list)
    for item in work:
        shifts[instance.window_holding(item.employee, item.start, item.end)].append(item)
    return shifts


def skills_text(skills: Iterable[str]) -> str:
    return " + ".join(sorted(skills)) or "any skill"


def _unqualified(instance: Instance, work: Work) -> Iterator[Violation]:
    for item in work:
        if instance.qualified[item.employee, item.task]:
            continue
        held = instance.employee_skills[item.employee]
        lacked = [quoted(skill) for skill in instance.task_skills[item.task] if skill not in held]
        fault = f"lacks {listed(lacked)}" if lacked else "is not qualified"
        person, task = _names(instance, item)
        yield Violation("qualification", f"{person} {fault} for {task}.", (item.row,))


def _unavailable(instance: Instance, outside: Work) -> Iterator[Violation]:
    for item in outside:
        person, task = _names(instance, item)
        message = f"{person} is not available for {task}, {span_text(item.start, item.end)}."
        yield Violation("availability", message, (item.row,))


def _overlaps(instance: Instance, shift: Work) -> Iterator[Violation]:
    longest = shift[0]
    for item in shift[1:]:
        if item.start < longest.end:
            person, task = _names(instance, item)
            other = _names(instance, longest)[1]
            both = span_text(item.start, min(item.end, longest.end))
            message = f"{person} has {other} and {task} at once, {both}."
            yield Violation("overlap", message, (longest.row, item.row))
        if item.end > longest.end:
            longest = item


def _mistimed(instance: Instance, task: int, crew: Work) -> Iterator[Violation]:
    start, end = int(instance.start[task]), int(instance.end[task])
    for item in crew:
        if (item.start, item.end) != (start, end):
            person, name = _names(instance, item)
            message = (
                f"{person} has {name} on {span_text(item.start, item.end)}, "
                f"but it runs {span_text(start, end)}."
            )
            yield Violation("timing", message, (item.row,))


def _miscovered(instance: Instance, task: int, crew: Work) -> Iterator[Violation]:
    needed, different = int(instance.people[task]), len({item.employee for item in crew})
    if len(crew) == different == needed:
        return
    has = "the same person twice" if different < len(crew) else str(different or "nobody")
    when = span_text(int(instance.start[task]), int(instance.end[task]))
    message = f"{_task_name(instance, task)}, {when}, needs {people(needed)} and has {has}."
    rows = () if len(crew) == different < needed else tuple(item.row for item in crew)
    excess = len(crew) - min(different, needed) or different - needed
    yield Violation(
        "coverage", message[0].upper() + message[1:], rows, instance.tasks[task], excess=excess
    )


def _task_name(instance: Instance, task: int) -> str:
    name = instance.tasks[task]
    return f"task {name}" if name.isdigit() else quoted(name)


def _names(instance: Instance, item: Assignment) -> tuple[str, str]:
    return named("Employee", instance.employees[item.employee]), _task_name(instance, item.task)
