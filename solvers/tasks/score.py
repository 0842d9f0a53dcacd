"""The plain scorer. Each rule concerns one task or one employee, so an edit rescores only those."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from solvers.core.arrays import Flags
from solvers.core.clock import length_text, span_text, time_text
from solvers.core.fairness import spread, with_fairness
from solvers.core.score import Score, Term, Violation
from solvers.core.words import listed, named, people, quoted
from solvers.tasks.loads import loads
from solvers.tasks.model import Assignment, Instance, Roster, by_employee, by_task
from solvers.tasks.trips import stops_between

TERMS = (
    Term("shifts", "Shifts", "Availability windows in which someone has work."),
    Term(
        "versatility",
        "Versatility",
        "For each shift, the windows that could take it. An unused window's counts as fitting all.",
        more_is_better=True,
    ),
)

Work = Sequence[Assignment]


def score(instance: Instance, roster: Roster) -> Score:
    crews = by_task(roster)
    own = score_part(
        instance, {task: crews[task] for task in range(len(instance.tasks))}, by_employee(roster)
    )
    return with_fairness(own, spread(loads(instance, roster)), instance.fairness)


def score_part(instance: Instance, crews: Mapping[int, Work], work: Mapping[int, Work]) -> Score:
    """Score these tasks by their crews, and these employees by their work in order of time."""
    violations: list[Violation] = []
    windows, shift_count, versatility = len(instance.windows), 0, len(instance.windows) ** 2
    for items in work.values():
        shifts = shifts_in(instance, items)
        violations += _unqualified(instance, items)
        violations += _unavailable(instance, shifts.pop(None, []))
        for shift in shifts.values():
            violations += shift_faults(instance, shift)
            versatility -= windows - int(np.count_nonzero(windows_for(instance, shift)))
        shift_count += len(shifts)
    for task, crew in crews.items():
        violations += _mistimed(instance, task, crew)
        violations += _miscovered(instance, task, crew)
    terms = {"shifts": shift_count, "versatility": versatility}
    sole = "versatility" if instance.is_versatile else "shifts"
    return Score(terms[sole], terms, tuple(violations), instance.is_versatile, sole)


def shift_faults(instance: Instance, shift: Work) -> Iterator[Violation]:
    yield from _overlaps(instance, shift)
    yield from _out_of_order(instance, shift)
    yield from _too_long(instance, shift)


def windows_for(instance: Instance, shift: Work) -> Flags:
    """Those that could take a shift as it is timed, its own included."""
    employee, opens, closes = instance.window_columns
    start, end = shift[0].start, max(item.end for item in shift)
    able: Flags = (opens <= start) & (end <= closes)
    able &= instance.limits >= instance.elapsed(start, end)
    able &= np.logical_and.reduce(instance.qualified.T[[item.task for item in shift]])[employee]
    return able


def is_on_time(instance: Instance, item: Assignment) -> bool:
    proper = instance.assignment(item.task, item.employee, item.start)
    return item.end == proper.end and item.start in instance.starts(item.task)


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
        elif (trip := instance.travel_between(longest.task, item.task)) > (
            gap := instance.elapsed(longest.end, item.start)
        ):
            person, task = _names(instance, item)
            message = (
                f"{person} needs {length_text(trip)} to get from {_names(instance, longest)[1]} "
                f"to {task}, and has {length_text(gap)}."
            )
            excess = -1 if len(stops_between(instance, longest, item)) else 1
            yield Violation("overlap", message, (longest.row, item.row), excess=excess)
        if item.end > longest.end:
            longest = item


def _out_of_order(instance: Instance, shift: Work) -> Iterator[Violation]:
    for place, item in enumerate(shift):
        later = instance.successors.get(item.task, frozenset())
        for early in (other for other in shift[: place if later else 0] if other.task in later):
            (person, task), other = _names(instance, item), _names(instance, early)[1]
            message = f"{person} has {other} before {task}, which must come first."
            yield Violation("precedence", message, (early.row, item.row))


def _too_long(instance: Instance, shift: Work) -> Iterator[Violation]:
    first, last = shift[0], max(shift, key=lambda item: item.end)
    length, most = instance.elapsed(first.start, last.end), int(instance.longest[first.employee])
    if length > most:
        message = (
            f"{_names(instance, first)[0]} works {length_text(length)}, "
            f"{span_text(first.start, last.end)}, and may work at most {length_text(most)}."
        )
        yield Violation("shift_length", message, (first.row, last.row))


def _mistimed(instance: Instance, task: int, crew: Work) -> Iterator[Violation]:
    late = [item for item in crew if not is_on_time(instance, item)]
    for item in late:
        (person, name), when = _names(instance, item), span_text(item.start, item.end)
        message = f"{person} has {name} on {when}, but it {_timing_text(instance, task)}."
        yield Violation("timing", message, (item.row,))
    if not late and len(starts := sorted({item.start for item in crew})) > 1:
        message = (
            f"The people on {_task_name(instance, task)} start it at different times: "
            f"{listed(map(time_text, starts))}."
        )
        yield Violation("timing", message, tuple(item.row for item in crew))


def _timing_text(instance: Instance, task: int) -> str:
    start, end = int(instance.start[task]), int(instance.end[task])
    if not instance.is_flexible[task]:
        return f"runs {span_text(start, int(instance.first_end[task]))}"
    return (
        f"takes {length_text(int(instance.duration[task]))} within {span_text(start, end)}, "
        f"starting in steps of {length_text(instance.slot)}"
    )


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
