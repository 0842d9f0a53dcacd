"""Tasks, shifts and breaks as bars. The first lane of a row is for its shifts."""

from collections.abc import Iterable
from itertools import accumulate

from app.board.picture import Bar, Edge, Look, Span
from app.kinds.supervision.keys import TaskKey, stint_key
from solvers.core.clock import time_text
from solvers.core.words import figure
from solvers.supervision.model import FULL, Assignment, Instance, Roster, Stint

_BOTH_ENDS = (Edge.START, Edge.END)


def on_board(instance: Instance, start: int, end: int) -> Span:
    """In an hour that is repeated, an end could otherwise come before its start."""
    first = instance.grid.wall(start)
    return Span(first, max(first + 1, instance.grid.wall(end)))


def bandwidth_used(instance: Instance, shift: Stint, part: Roster) -> float:
    """As a share of what the shift has outside its breaks."""
    operator = instance.operators[shift.operator]
    tasks = filter(shift.holds, (instance.tasks[item.task] for item in part.assignments))
    paused = sum(pause.end - pause.start for pause in part.breaks if shift.holds(pause))
    used = sum(operator.bandwidth(task) * (task.end - task.start) for task in tasks)
    return used / FULL / max(1, shift.end - shift.start - paused)


def task_bar(instance: Instance, key: TaskKey) -> Bar:
    task = instance.tasks[key.task]
    label, group = task.name, instance.groups[task.group]
    if group.casefold() not in label.casefold():
        label += f" · {group}"
    if key.operator is None:
        label = f"{'Must' if task.mandatory else figure(task.priority)} · {label}"
    return Bar(*on_board(instance, task.start, task.end), (key,), label, task.group)


def shift_bar(instance: Instance, shift: Stint, part: Roster) -> Bar:
    (start, end) = on_board(instance, shift.start, shift.end)
    used = bandwidth_used(instance, shift, part)
    label = f"{used:.0%} used · {time_text(start)}–{time_text(end)}"
    keys = (stint_key(shift, is_break=False),)
    pauses = sorted(on_board(instance, p.start, p.end) for p in part.breaks if shift.holds(p))
    edges = [start, *(edge for pause in pauses for edge in pause), end]
    stretches = [Span(*edges[place : place + 2]) for place in range(0, len(edges), 2)]
    return Bar(
        start,
        end,
        keys,
        label,
        0,
        pinned=shift.pinned,
        handles=_BOTH_ENDS,
        look=Look.SHIFT,
        gauge=used,
        label_within=max(stretches, key=lambda own: own.end - own.start),
    )


def break_bar(instance: Instance, pause: Stint) -> Bar:
    span, keys = on_board(instance, pause.start, pause.end), (stint_key(pause, is_break=True),)
    label = f"{(pause.end - pause.start) * instance.grid.minutes} min break"
    return Bar(*span, keys, label, 0, pinned=pause.pinned, handles=_BOTH_ENDS, look=Look.BREAK)


def most_at_once(instance: Instance, assignments: Iterable[Assignment]) -> int:
    tasks = (instance.tasks[item.task] for item in assignments)
    spans = [on_board(instance, task.start, task.end) for task in tasks]
    changes = sorted([(span.start, 1) for span in spans] + [(span.end, -1) for span in spans])
    return max(accumulate(change for _, change in changes), default=0)
