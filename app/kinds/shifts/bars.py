"""Shifts, and gaps in the cover, as bars."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from app.board.picture import Bar, Edge, Wish
from solvers.core.arrays import Ints
from solvers.core.clock import HOUR, time_text
from solvers.shifts.edits import Editor
from solvers.shifts.model import Instance, Request, Shift
from solvers.shifts.score import wishes
from solvers.shifts.shares import runs_of, wish_text


@dataclass(frozen=True)
class ShiftKey:
    start: int
    end: int
    employee: int
    copy: int = 0  # It tells repeated rows apart.


@dataclass(frozen=True)
class Gap:
    """A stretch in which a skill is short throughout, or else a rule's shift on one day."""

    skill: str
    start: int
    end: int
    rule: int | None = None


def key_of(editor: Editor, shift: Shift) -> ShiftKey:
    copies = [other for other in editor.work[shift.employee] if other[:2] == shift[:2]]
    return ShiftKey(*shift[:3], copies.index(shift) if shift in copies else 0)


def shift_of(editor: Editor, key: ShiftKey) -> Shift:
    return [shift for shift in editor.work[key.employee] if shift[:2] == (key.start, key.end)][
        key.copy
    ]


def times_text(shift: Shift) -> str:
    """`06–14` where both ends are whole hours."""
    return "–".join(
        time_text(minute)[: 5 if shift.start % 60 or shift.end % 60 else 2] for minute in shift[:2]
    )


def is_by_rule(instance: Instance) -> bool:
    """Where all have one skill, as on many wards, the rule is what tells shifts apart."""
    return instance.has_ward_rules and len(instance.skills) == 1


def shift_bar(instance: Instance, shift: Shift, key: ShiftKey, problem: bool = False) -> Bar:
    rule = instance.rules[shift.rule].name
    label = f"{times_text(shift)} · {shift.skill} · {rule}"
    colour = instance.skill_numbers.get(shift.skill, len(instance.skills))
    if is_by_rule(instance):
        label, colour = f"{rule} · {times_text(shift)}", shift.rule
    return Bar(
        shift.start,
        shift.end,
        (key,),
        label,
        colour,
        0,
        shift.pinned,
        problem,
        handles=(Edge.START, Edge.END),
        room_after=9 * HOUR,
    )


def gap_bars(editor: Editor, times: Ints) -> list[Bar]:
    """The largest first. `times` has each slot's start."""
    found = []
    for colour, (skill, short) in enumerate(
        zip(editor.instance.skills, editor.instance.demand - editor.cover, strict=True)
    ):
        for first, end in runs_of(short):
            gap = Gap(skill, int(times[first]), max(int(times[first]) + 1, int(times[end])))
            people = short[first:end]
            found.append(
                (
                    -int(people.sum()),
                    Bar(gap.start, gap.end, (gap,), f"{people.max()} × {skill}", colour),
                )
            )
    instance, short = editor.instance, editor.instance.cover.people - editor.staffing
    for day, number in np.argwhere(short > 0).tolist():
        rule, missing = instance.rules[number], int(short[day, number])
        start = instance.midnight(day) + rule.starts.least
        gap = Gap("", start, start + rule.lengths.most, number)
        colour = number if is_by_rule(instance) else len(instance.skills)
        bar = Bar(
            gap.start, gap.end, (gap,), f"{missing} × {rule.name}", colour, room_after=9 * HOUR
        )
        found.append((-missing * (gap.end - gap.start) // instance.grid.minutes, bar))
    return [bar for _, bar in sorted(found, key=lambda pair: pair[0])]


def wish_marks(editor: Editor, employee: int) -> list[Wish]:
    """One for each day with requests, granted if they all are."""
    instance, days = editor.instance, defaultdict[int, list[tuple[Request, bool]]](list)
    for wish in wishes(editor.lines[employee]):
        days[wish[0].day].append(wish)
    return [
        Wish(
            instance.midnight(day),
            instance.midnight(day + 1),
            ", ".join(wish_text(instance, request) for request, _ in own),
            all(is_granted for _, is_granted in own),
        )
        for day, own in sorted(days.items())
    ]
