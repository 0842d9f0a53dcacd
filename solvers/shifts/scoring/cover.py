"""How shifts meet demand by the slot, and cover by the day."""

from collections import Counter
from collections.abc import Iterable
from operator import attrgetter

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.clock import DAY
from solvers.shifts.model import Instance, Shift


def break_of(instance: Instance, shift: Shift) -> tuple[int, int] | None:
    """Its start and end, where the shift type says when it is."""
    rule = instance.rules[shift.rule]
    if rule.break_start is None or not rule.break_minutes:
        return None
    start = shift.start + (rule.break_start - shift.start) % DAY
    return start, start + rule.break_minutes


def slot_count(instance: Instance, shift: Shift) -> int:
    """The slots in which it is on duty, wanted or not."""
    count = 0
    for first, end in _on_duty(instance, shift):
        count += end - first
    return count


def slots_in(instance: Instance, roster: Iterable[Shift]) -> int:
    """The sum of `slot_count`, which is worked out once for shifts of the same times and type."""
    alike = Counter(map(attrgetter("start", "end", "rule"), roster))
    return sum(
        count * slot_count(instance, Shift(start, end, 0, rule, ""))
        for (start, end, rule), count in alike.items()
    )


def covered_slots(instance: Instance, shift: Shift) -> list[tuple[int, int, int]]:
    """Each stretch's row of `demand`, first slot and end. One off the slots covers none."""
    if shift.start % instance.grid.minutes or shift.skill not in instance.skill_numbers:
        return []
    row, width = instance.skill_numbers[shift.skill], instance.demand.shape[1]
    origin = instance.slot_of(shift.start)
    return [
        (row, min(max(origin + first, 0), width), min(max(origin + end, 0), width))
        for first, end in _on_duty(instance, shift)
    ]


def cover_of(instance: Instance, roster: Iterable[Shift]) -> Ints:
    """The people on duty, as `demand` has those wanted."""
    skills, width = instance.demand.shape
    steps = np.zeros((max(1, skills), width + 1), np.int64)
    stretches = [stretch for shift in roster for stretch in covered_slots(instance, shift)]
    skill, first, end = np.array(stretches, np.int64).reshape(-1, 3).T
    np.add.at(steps, (skill, first), 1)
    np.add.at(steps, (skill, end), -1)
    return steps.cumsum(axis=1)[:skills, :-1]


def staffing_of(instance: Instance, roster: Iterable[Shift]) -> Ints:
    """The shifts, by day and shift type."""
    counts = np.zeros_like(instance.cover.people)
    for (start, rule), count in Counter(map(attrgetter("start", "rule"), roster)).items():
        if 0 <= (day := instance.day_of(start)) < instance.days:
            counts[day, rule] += count
    return counts


def _on_duty(instance: Instance, shift: Shift) -> list[tuple[int, int]]:
    """The stretches around its break, in slots from its start. A part of a slot counts whole."""
    rule, slot = instance.rules[shift.rule], instance.grid.minutes
    if rule.by_hand:
        return []
    count = max(0, -(-instance.elapsed(shift.start, shift.end) // slot))
    if rule.break_start is None or not (pause := break_of(instance, shift)):
        return [(0, count)]
    first, rest = divmod(instance.elapsed(shift.start, pause[0]), slot)
    end = first + max(0, -(-instance.elapsed(*pause) // slot))
    return [(0, count)] if rest else [(0, min(first, count)), (min(end, count), count)]
