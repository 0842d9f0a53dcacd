"""What the details panel says about tasks and employees."""

from collections.abc import Sequence
from itertools import pairwise

from app.board.picture import Section
from app.kinds.facts import as_lines, own_facts
from solvers.core.clock import FOREVER, length_text, span_text
from solvers.core.dataset import Assessment
from solvers.core.words import counted, listed, named
from solvers.tasks.edits import Editor
from solvers.tasks.model import Assignment
from solvers.tasks.score import shifts_in
from solvers.tasks.shares import stand_ins


def of_tasks(assessment: Assessment, editor: Editor, work: Sequence[Assignment]) -> Section:
    instance, tasks = editor.instance, [item.task for item in work]
    start, end = min(item.start for item in work), max(item.end for item in work)
    minutes = int(instance.duration[tasks].sum())
    skills = dict.fromkeys(skill for task in tasks for skill in instance.task_skills[task])
    facts = [
        ("When", span_text(start, end)),
        ("Work", length_text(minutes)),
        ("Skills", listed(skills)),
    ]
    if len(tasks) > 1:
        return Section(counted(len(tasks), "task"), facts)

    (task,) = tasks
    crew = [named("employee", instance.employees[item.employee]) for item in editor.crews[task]]
    needed, sheet = int(instance.people[task]), assessment.data.tables["tasks"]
    free = [
        named("employee", instance.employees[other]) for other in editor.takers(tasks).nonzero()[0]
    ]
    if instance.is_flexible[task]:
        facts.insert(1, ("Within", span_text(int(instance.start[task]), int(instance.end[task]))))
    earlier = [other for other, later in instance.successors.items() if task in later]
    facts += [
        ("After", listed(instance.tasks[other] for other in sorted(earlier))),
        ("Before", listed(instance.tasks[o] for o in sorted(instance.successors.get(task, ())))),
        ("Done by", (listed(crew) or "nobody") + (f" (needs {needed})" * (len(crew) != needed))),
        ("Free for it", listed(free, most=4) or "nobody"),
        ("Location", sheet.columns["location"][task] or ""),
    ]
    return Section(named("Task", instance.tasks[task]), [*facts, *own_facts(sheet, task)])


def of_shift(editor: Editor, held: Assignment) -> list[Section]:
    """The one that holds this work, with who else could take it whole."""
    instance = editor.instance
    window = instance.window_holding(held.employee, held.start, held.end)
    if window is None:
        return []
    shift = shifts_in(instance, editor.work[held.employee])[window]
    travel = sum(instance.travel_between(a.task, b.task) for a, b in pairwise(shift))
    facts = [
        ("When", span_text(shift[0].start, max(item.end for item in shift))),
        ("Travel", length_text(travel) if travel else ""),
        ("Also fits", listed(stand_ins(instance, shift), most=8) or "nobody"),
    ]
    return [Section("Its shift", facts)]


def of_employee(assessment: Assessment, editor: Editor, employee: int) -> Section:
    instance, work = editor.instance, editor.work[employee]
    windows = [
        "Always" if window.end == FOREVER else span_text(window.start, window.end)
        for window in instance.windows_of(employee)
    ]
    shifts = len(shifts_in(instance, work).keys() - {None})
    facts = [
        ("Skills", ", ".join(instance.employee_skills[employee])),
        ("Available", as_lines(windows)),
        (
            "Longest shift",
            length_text(most) if (most := instance.longest[employee]) < FOREVER else "",
        ),
        ("Planned", f"{counted(len(work), 'task')} in {counted(shifts, 'shift')}"),
        *own_facts(assessment.data.tables["employees"], employee),
    ]
    return Section(named("Employee", instance.employees[employee]), facts)
