"""Shifts, and gaps in the cover, as bars."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from app.board.lanes import stacked_by_rank
from app.board.picture import Bar, Caption, Edge, Span, Swatch, Wish, swatches
from app.look.colours import own_colour
from app.rota.month import absences_of
from solvers.core.arrays import Ints
from solvers.core.clock import HOUR, time_text
from solvers.core.words import listed
from solvers.shifts.drafts import usual_times
from solvers.shifts.edits import Editor
from solvers.shifts.model import Instance, Request, Shift
from solvers.shifts.needs import Need, needs_of
from solvers.shifts.score import wishes
from solvers.shifts.scoring.cover import break_of
from solvers.shifts.scoring.stated import Unavailable, rulebook
from solvers.shifts.shares import runs_of, wish_text


@dataclass(frozen=True)
class ShiftKey:
    start: int
    end: int
    employee: int
    copy: int = 0  # It tells repeated rows apart.


@dataclass(frozen=True)
class Gap:
    """A stretch in which a skill is short throughout, or else a need of one day that is not met."""

    skill: str | None
    start: int
    end: int
    need: Need | None = None

    def suits(self, instance: Instance, employee: int) -> bool:
        """Whether that person could count for it."""
        if self.need:
            return employee in self.need.people
        return self.skill in instance.employees[employee].skills


def key_of(editor: Editor, shift: Shift) -> ShiftKey:
    work = editor.work[shift.employee]
    first, place = bisect_left(work, shift[:2]), bisect_left(work, shift)
    return ShiftKey(*shift[:3], place - first if shift in work[place : place + 1] else 0)


def shift_of(editor: Editor, key: ShiftKey) -> Shift:
    return [shift for shift in editor.work[key.employee] if shift[:2] == (key.start, key.end)][
        key.copy
    ]


def times_text(shift: Shift) -> str:
    """`06–14` where both ends are whole hours."""
    width = 5 if shift.start % HOUR or shift.end % HOUR else 2
    return f"{time_text(shift.start)[:width]}–{time_text(shift.end)[:width]}"


@lru_cache(maxsize=2)
def legend_of(instance: Instance) -> list[Swatch]:
    if not instance.is_by_type:
        return swatches(skill or "No skill" for skill in instance.skills)
    return [
        Swatch(rule.name, own_colour(rule.colour) or number, rule.code)
        for number, rule in enumerate(instance.rules)
    ]


@lru_cache(maxsize=2)
def is_grid(instance: Instance) -> bool:
    """Whether a day's shift type says all that matters, so that its hours need not be seen."""
    return not instance.demand.any() and all(r.is_fixed or r.by_hand for r in instance.rules)


def shift_bar(instance: Instance, shift: Shift, key: ShiftKey, problem: bool = False) -> Bar:
    rule, times = instance.rules[shift.rule], times_text(shift)
    if instance.is_by_type:
        colour, skill = legend_of(instance)[shift.rule].colour, shift.skill
        skill *= len(instance.skills) > 1
    else:
        colour, skill = instance.skill_numbers.get(shift.skill, len(instance.skills)), shift.skill
    if "uncovered" not in instance.idle_terms:  # With demand by the hour, times matter most.
        words = times, skill, rule.code or rule.name
    elif rule.code:
        words = f"{rule.code} {times}", skill, rule.name
    else:
        words = rule.name, times, skill
    pause = break_of(instance, shift)
    return Bar(
        shift.start,
        shift.end,
        (key,),
        " · ".join(filter(None, words)),
        colour,
        0,
        shift.pinned,
        problem,
        handles=(Edge.START, Edge.END),
        room_after=9 * HOUR,
        pause=Span(*pause) if pause and pause[1] <= shift.end else None,
        fills_day=is_grid(instance),
    )


def need_text(instance: Instance, need: Need) -> str:
    types = listed((instance.rules[number].name for number in need.types), "or")
    return f"{need.whom} on {types}" if need.whom else types


def gap_bars(editor: Editor, times: Ints) -> list[Bar]:
    """In lanes, with the largest on top. `times` has each slot's start."""
    found = sorted((*_short_hours(editor, times), *_short_shifts(editor)), key=lambda own: -own[0])
    bars = {bar.keys: bar for _, bar in found}
    placed = stacked_by_rank([bar.as_day() if bar.fills_day else bar for bar in bars.values()])
    return [bars[bar.keys]._replace(lane=bar.lane) for bar in placed]


def _short_hours(editor: Editor, times: Ints) -> Iterator[tuple[int, Bar]]:
    """Each with the slots that it lacks."""
    instance = editor.instance
    for row, short in enumerate(instance.demand - editor.cover if instance.demand.any() else ()):
        skill, colour = instance.skills[row], row + len(instance.rules) * instance.is_by_type
        for first, end in runs_of(short):
            gap = Gap(skill, int(times[first]), max(int(times[first]) + 1, int(times[end])))
            label = f"{short[first:end].max()} × {skill or 'anyone'}"
            yield int(short[first:end].sum()), Bar(gap.start, gap.end, (gap,), label, colour)


def _short_shifts(editor: Editor) -> Iterator[tuple[int, Bar]]:
    instance = editor.instance
    for day, needs in enumerate(needs_of(instance)):
        for need, missing in zip(needs, editor.shortfalls(day), strict=True):
            if missing:
                gap = Gap(need.skill, *usual_times(instance, need.types[0], day), need)
                colour = len(instance.skills)
                if instance.is_by_type:
                    colour = legend_of(instance)[need.types[0]].colour
                text = need_text(instance, need)
                label = f"{missing} {text}" if need.whom else f"{missing} × {text}"
                bar = Bar(
                    gap.start,
                    gap.end,
                    (gap,),
                    label,
                    colour,
                    room_after=9 * HOUR,
                    fills_day=is_grid(instance),
                )
                yield missing * (gap.end - gap.start) // instance.grid.minutes, bar


def closed_times(instance: Instance, number: int) -> Iterator[Span]:
    """Days of absence or outside their employment, and the times that a must keeps free."""
    for day in sorted(instance.employees[number].absent):
        yield Span(instance.midnight(day), instance.midnight(day + 1))
    for check in rulebook(instance).personal[number]:
        if isinstance(check, Unavailable) and check.cost is None:
            yield from (Span(*own) for own in map(check.closed, range(instance.days)) if own)


def absence_captions(instance: Instance, number: int) -> list[Caption]:
    """One for each stretch with the same reason. Days outside their employment have none."""
    return [
        Caption(instance.midnight(days.start), instance.midnight(days.stop), reason)
        for days, reason in absences_of(instance.employees[number])
        if reason
    ]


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
