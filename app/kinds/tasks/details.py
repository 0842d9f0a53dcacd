"""What the details panel says about tasks and employees."""

from collections.abc import Sequence

from app.board.picture import Section
from app.kinds.facts import as_lines, own_facts
from solvers.core.clock import FOREVER, length_text, span_text
from solvers.core.dataset import Assessment
from solvers.core.words import counted, listed, named
from solvers.tasks.edits import Editor
from solvers.tasks.score import shifts_in


def of_tasks(assessment: Assessment, editor: Editor, tasks: Sequence[int]) -> Section:
    instance = editor.instance
    start, end = int(instance.start[tasks].min()), int(instance.end[tasks].max())
    minutes = int((instance.end[tasks] - instance.start[tasks]).sum())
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
    facts += [
        ("Done by", (listed(crew) or "nobody") + (f" (needs {needed})" * (len(crew) != needed))),
        ("Free for it", listed(free, most=4) or "nobody"),
        ("Location", sheet.columns["location"][task] or ""),
    ]
    return Section(named("Task", instance.tasks[task]), [*facts, *own_facts(sheet, task)])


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
        ("Planned", f"{counted(len(work), 'task')} in {counted(shifts, 'shift')}"),
        *own_facts(assessment.data.tables["employees"], employee),
    ]
    return Section(named("Employee", instance.employees[employee]), facts)
