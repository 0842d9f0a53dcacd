"""Why tasks are left open: shortages that are in the data, whatever the roster.

From an open task, follow everyone able to do it to the task they hold at one moment, and on from
there. If that finds nobody idle, those tasks need more people than can do them (Hall's theorem).
"""

from collections import Counter

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.clock import day_text, span_text, time_text, to_wall
from solvers.core.words import counted, did_you_mean, listed, people, quoted
from solvers.tasks.model import Instance, Roster

MOST_REASONS = 20
MOST_MOMENTS = 200  # Keeps this quick on a roster that is mostly open.
_IDLE = -1


def diagnose(instance: Instance, roster: Roster) -> list[str]:
    holders = Counter(item.task for item in roster)
    by_start = np.argsort(instance.start, kind="stable").tolist()
    open_tasks = [task for task in by_start if holders[task] < instance.people[task]]
    held = [
        (window, item.task)
        for item in roster
        if (window := instance.window_holding(item.employee, item.start, item.end)) is not None
    ]
    held_windows, held_tasks = np.array(held, np.int64).reshape(-1, 2).T
    reasons: dict[str, None] = {}
    explained: set[int] = set()
    moments_left = MOST_MOMENTS
    latest = np.array([to_wall(start, instance.zone) for start in instance.times.last.tolist()])
    for task in open_tasks:
        if len(reasons) == MOST_REASONS:
            break
        if task in explained:
            continue
        able = int(instance.windows_able(task).sum())
        if able < instance.people[task]:
            reasons[_too_few_for(instance, task, able)] = None
            continue
        for moment in _starts_during(instance, latest, task)[:moments_left]:
            moments_left -= 1
            running = (latest <= moment) & (moment < instance.first_end)
            doing = np.full(len(instance.windows), _IDLE)
            doing[held_windows[running[held_tasks]]] = held_tasks[running[held_tasks]]
            if shortage := _shortage(instance, task, running, doing):
                reasons[_too_many_at(instance, moment, *shortage)] = None
                explained.update(shortage[0])
                break
    return list(reasons)


def _starts_during(instance: Instance, latest: Ints, task: int) -> list[int]:
    """The moments at which the load rises, while a task runs whenever it starts."""
    inside = (latest[task] <= latest) & (latest < instance.first_end[task])
    return sorted(set(latest[inside].tolist()))


def _shortage(
    instance: Instance, task: int, running: Flags, doing: Ints
) -> tuple[list[int], int] | None:
    """Tasks that run together and outnumber the people able to do them, with that number."""
    tasks, able = [task], np.zeros(len(instance.windows), bool)
    for reached in tasks:
        newly_able = instance.windows_able(reached) & ~able
        if (doing[newly_able] == _IDLE).any():
            return None
        able |= newly_able
        tasks += sorted(set(doing[newly_able].tolist()).difference(tasks))
    # Other tasks that only the same people can do belong in the count.
    others = set(np.flatnonzero(running & (instance.people > 0)).tolist()).difference(tasks)
    tasks += [
        other
        for other in sorted(others)
        if (windows := instance.windows_able(other)).any() and not (windows & ~able).any()
    ]
    return (tasks, int(able.sum())) if instance.people[tasks].sum() > able.sum() else None


def _too_few_for(instance: Instance, task: int, able: int) -> str:
    name, skills = quoted(instance.tasks[task]), instance.task_skills[task]
    known = {skill for held in instance.employee_skills for skill in held}
    for skill in skills:
        if skill not in known:
            return f"Nobody has the skill {quoted(skill)}.{did_you_mean(skill, known)}"
    if not instance.qualified[:, task].any():
        needs = f", which needs {listed(map(quoted, skills))}" if skills else ""
        return f"Nobody is qualified for task {name}{needs}."
    if (instance.longest[instance.qualified[:, task]] < instance.duration[task]).all():
        return f"Task {name} is longer than any shift that those qualified for it may work."
    when = span_text(int(instance.start[task]), int(instance.end[task]))
    only = f"only {people(able)}" if able else "nobody"
    return (
        f"Task {name} needs {people(int(instance.people[task]))}, and {only} qualified for it "
        f"{'are' if able > 1 else 'is'} available {when}."
    )


def _too_many_at(instance: Instance, moment: int, tasks: list[int], able: int) -> str:
    needs = [set(instance.task_skills[task]) for task in tasks]
    shared, needed = sorted(set.intersection(*needs)), int(instance.people[tasks].sum())
    if shared or not all(needs):
        skills = listed(map(quoted, shared))
    else:
        skills = listed(map(quoted, sorted(set.union(*needs))), "or")
    if needed == len(tasks):
        need = f"need {skills}" if skills else "run at once"
    else:
        need = f"need {people(needed)}" + (f" with {skills}" if skills else "")
    names = listed((quoted(instance.tasks[task]) for task in sorted(tasks)), most=4)
    return (
        f"At {time_text(moment)}, {counted(len(tasks), 'task')} {need} and only {people(able)} "
        f"can do them ({day_text(moment)}: {names})."
    )
