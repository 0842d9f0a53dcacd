"""Shifts, and gaps in the cover, as bars."""

from dataclasses import dataclass

from app.board.picture import Bar, Edge
from solvers.core.arrays import Ints
from solvers.core.clock import HOUR, time_text
from solvers.shifts.edits import Editor
from solvers.shifts.model import Instance, Shift
from solvers.shifts.shares import runs_of


@dataclass(frozen=True)
class ShiftKey:
    start: int
    end: int
    employee: int
    copy: int = 0  # It tells repeated rows apart.


@dataclass(frozen=True)
class Gap:
    """A stretch in which a skill is short throughout."""

    skill: str
    start: int
    end: int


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


def shift_bar(instance: Instance, shift: Shift, key: ShiftKey, problem: bool = False) -> Bar:
    label = f"{times_text(shift)} · {shift.skill} · {instance.rules[shift.rule].name}"
    colour = instance.skill_numbers.get(shift.skill, len(instance.skills))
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
            gap, people = (
                Gap(skill, int(times[first]), max(int(times[first]) + 1, int(times[end]))),
                short[first:end],
            )
            found.append(
                (
                    -int(people.sum()),
                    Bar(gap.start, gap.end, (gap,), f"{people.max()} × {skill}", colour),
                )
            )
    return [bar for _, bar in sorted(found, key=lambda pair: pair[0])]
