"""What the details panel says about tasks, shifts, breaks and operators."""

from collections.abc import Sequence

from app.board.picture import Section
from app.kinds.facts import as_lines, own_facts
from app.kinds.supervision.bars import bandwidth_used
from solvers.core.clock import length_text, span_text, to_minute
from solvers.core.dataset import Assessment
from solvers.core.words import counted, figure, listed, named
from solvers.supervision.edits import Editor
from solvers.supervision.model import FULL, Roster, Stint
from solvers.supervision.score import tally


def of_tasks(assessment: Assessment, editor: Editor, numbers: Sequence[int]) -> Section:
    instance = editor.instance
    tasks = [instance.tasks[number] for number in numbers]
    start, end = min(task.written[0] for task in tasks), max(task.written[1] for task in tasks)
    must = ", mandatory" * all(task.mandatory for task in tasks)
    facts = [
        ("When", span_text(to_minute(start), to_minute(end))),
        ("Group", listed(dict.fromkeys(instance.groups[task.group] for task in tasks))),
        ("Priority", figure(sum(task.priority for task in tasks)) + must),
    ]
    if len(tasks) > 1:
        return Section(counted(len(tasks), "task"), facts)

    (task,), (number,) = tasks, numbers
    holders = [instance.operators[item.operator] for item in editor.holders[number]]
    free = [named("operator", instance.operators[other].name) for other in editor.takers(numbers)]
    facts += [
        (
            "Level",
            figure(task.level)
            + "".join(f", {figure(p)} short" for who in holders if (p := who.penalty(task))),
        ),
        ("Bandwidth", listed(f"{who.bandwidth(task) / FULL:.0%}" for who in holders)),
        ("Follows", instance.tasks[task.follows].name if task.follows >= 0 else ""),
        ("Free for it", listed(free, most=4) or "nobody"),
    ]
    return Section(
        named("Task", task.name), [*facts, *own_facts(assessment.data.tables["tasks"], number)]
    )


def of_shift(editor: Editor, shift: Stint) -> Section:
    instance, part = editor.instance, editor.parts[shift.operator]
    inside, grid = editor.inside(shift), instance.grid
    own = tally(instance, Roster(inside, [shift]))
    pauses = [
        grid.text(pause.start, pause.end) for pause in sorted(filter(shift.holds, part.breaks))
    ]
    facts = [
        ("When", grid.text(shift.start, shift.end)),
        ("Length", length_text((shift.end - shift.start) * grid.minutes)),
        ("Break", "\n".join(pauses) or "none"),
        ("Work", f"{counted(len(inside), 'task')} of {counted(int(own.groups), 'group')}"),
        ("Priority", f"{figure(own.priority)}, penalty {figure(own.penalty)}"),
        ("Bandwidth", f"{bandwidth_used(instance, shift, part):.0%} used"),
        ("Workload", f"{own.busy / max(1, own.length):.0%} of the time"),
    ]
    return Section("Shift", facts)


def of_break(editor: Editor, pause: Stint) -> Section:
    grid, operator = editor.instance.grid, editor.instance.operators[pause.operator]
    rule = {name: length_text(minutes) for name, minutes in operator.minutes.items()}
    facts = [
        ("When", grid.text(pause.start, pause.end)),
        ("Then", f"{length_text(operator.limits.preparation * grid.minutes)} to prepare"),
        ("Allowed", f"{rule['break_earliest']} to {rule['break_latest']} into the shift"),
        ("Shortest", rule["min_break_part"]),
    ]
    return Section("Break", facts)


def of_operator(assessment: Assessment, editor: Editor, number: int) -> Section:
    instance, operator = editor.instance, editor.instance.operators[number]
    rule = {name: length_text(minutes) for name, minutes in operator.minutes.items()}
    windows = [instance.grid.text(start, end) for start, end in operator.windows if start < end]
    skills = [
        f"{instance.groups[group]}: {figure(skill.level)}, {skill.parallel} at once"
        for group, skill in operator.skills.items()
    ]
    facts = [
        ("Skills", as_lines(skills, most=6) or "none"),
        ("Available", as_lines(windows) or "never"),
        ("Shifts", f"{rule['min_shift']} to {rule['max_shift']}, {rule['rest']} apart"),
        ("Break", f"{rule['break']} if over {rule['max_without_break']}"),
        *own_facts(assessment.data.tables["operators"], number),
    ]
    return Section(named("Operator", operator.name), facts)
