"""A roster as people read it, and as they write it."""

from collections import Counter
from collections.abc import Iterator

from solvers.core.clock import HOUR
from solvers.core.diary import Entry, times_text, with_times
from solvers.core.sheet import Tables
from solvers.core.words import counted, listed
from solvers.supervision.model import Instance, Roster, Stint, build_roster, by_operator, tabulate
from solvers.supervision.refit import refitted
from solvers.supervision.rules import watches


def entries(instance: Instance, roster: Roster) -> Iterator[Entry]:
    """A task that is in no shift stands for one."""
    wall = instance.grid.wall
    for number, part in enumerate(by_operator(instance, roster)):
        name = instance.operators[number].name
        every, pauses = [w.task for w in watches(instance, part.assignments)], sorted(part.breaks)
        held, shown = {t.name for s in part.shifts for t in s.held(every)}, set[str]()
        loose = [Stint(t.start, t.end, number) for t in every if t.name not in held]
        for shift in (*part.shifts, *loose):
            tasks = [task for task in shift.held(every) if task.name not in shown]
            shown.update(task.name for task in tasks)
            work = [
                Entry(name, wall(t.start), wall(t.end), t.name, instance.groups[t.group])
                for t in tasks
            ]
            breaks = [Entry(name, wall(b.start), wall(b.end), "Break") for b in shift.held(pauses)]
            groups = [g for g, _ in Counter(e.sort for e in work).most_common()]
            last = max(shift.end, shift.start + 1)  # A stored one may lie in the skipped hour.
            times = (wall(shift.start), wall(last))
            lines = (
                times_text(*times),
                *(f"break {times_text(b.start, b.end, times[0])}" for b in breaks),
                "; ".join(e.title for e in work),
            )
            hours = max(0, shift.end - shift.start) * instance.grid.minutes / HOUR
            title = f"{counted(len(work), 'task')}: {listed(groups)}" if work else "Shift"
            yield Entry(
                name,
                *times,
                title,
                "".join(groups[:1]),
                hours,
                "\n".join(lines),
                sorted([*work, *breaks]),
            )


def complete(instance: Instance, data: Tables, roster: Tables) -> Tables:
    """With no shifts at all, the shortest that hold the tasks."""
    roster = {**roster, "assignments": with_times(roster["assignments"], data["tasks"])}
    if len(roster["shifts"]) or len(roster["breaks"]):
        return roster
    parts = [
        refitted(instance, operator, Roster(), part.assignments)
        for operator, part in enumerate(by_operator(instance, build_roster(instance, roster)))
    ]
    fitted = Roster(
        (), [s for part in parts for s in part.shifts], [b for part in parts for b in part.breaks]
    )
    return {**tabulate(instance, fitted), "assignments": roster["assignments"]}
