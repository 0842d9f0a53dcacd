"""Shift types that cannot be given out as they are written, and people whom none fits."""

from collections.abc import Iterator
from functools import cache

from solvers.core.cautions import Caution, Effect, about_rows, names_text
from solvers.core.clock import DAY, length_text, time_text, to_moment
from solvers.core.clock_changes import jump_at, reading_of
from solvers.core.schema import SLOT_SETTING
from solvers.core.words import quoted
from solvers.shifts.model import Instance, Range, Rule
from solvers.shifts.tables import SHIFT_RULES


def idle_shift_types(instance: Instance) -> Iterator[Caution]:
    given = {}
    for number, rule in enumerate(instance.rules):
        if rule.by_hand:
            continue
        found = None if rule.is_fixed else _off_slots(instance, number)
        if found:
            yield found
        if not (found and found.effect) and rule.counts.most:
            given[number] = rule
    yield from _clock_changes(instance)
    yield from _misfits(instance, given)


def _on_slots(limits: Range, slot: int) -> Range:
    return Range(limits.least + -limits.least % slot, limits.most - limits.most % slot)


def _off_slots(instance: Instance, number: int) -> Caution | None:
    rule, slot = instance.rules[number], instance.grid.minutes
    starts, lengths = _on_slots(rule.starts, slot), _on_slots(rule.lengths, slot)
    if starts.least > starts.most or lengths.least > lengths.most:
        has_one_shape = all(least == most for least, most in (rule.starts, rule.lengths))
        is_wanted = (instance.cover.people * instance.cover.under)[:, number].any()
        return Caution(
            f"Nobody can be given {quoted(rule.name)}, since its times do not fit slots of "
            f"{slot} minutes. Use shorter slots {SLOT_SETTING}, or give it "
            f"{SHIFT_RULES.cite('start')} and {SHIFT_RULES.cite('end')} instead.",
            Effect.NO_SOLVING if has_one_shape and is_wanted else Effect.NO_PROOF,
        )
    # A start until 23:59, or a length from 0, only says that there is no limit.
    starts_lost = starts.least > rule.starts.least or starts.most < rule.starts.most < DAY - 1
    lengths_lost = lengths.least > rule.lengths.least > 1 or lengths.most < rule.lengths.most
    if not (starts_lost or lengths_lost):
        return None
    when = " to ".join(dict.fromkeys(map(time_text, starts)))
    long = " to ".join(dict.fromkeys(map(length_text, lengths)))
    return Caution(
        f"On slots of {slot} minutes {SLOT_SETTING}, {quoted(rule.name)} can only start at "
        f"{when} and last {long}."
    )


def _clock_changes(instance: Instance) -> Iterator[Caution]:
    """A fixed shift type has its own times, even on a night when those are in doubt."""
    if not (zone := instance.grid.zone):
        return
    for day in range(instance.days):
        midnight = instance.midnight(day)
        if instance.elapsed(midnight, midnight + 2 * DAY) == 2 * DAY:
            continue
        for rule in instance.rules:
            if not rule.is_fixed or rule.by_hand or instance.weekday(day) not in rule.weekdays:
                continue
            start = midnight + rule.starts.least
            end = start + rule.lengths.least
            odd = [to_moment(own) for own in (start, end) if jump_at(to_moment(own), zone.key)]
            if not odd:
                continue
            said = f"For {quoted(rule.name)}, {reading_of(odd[0], zone.key)}"
            if (length := instance.elapsed(start, end)) > 0:
                yield Caution(f"{said}. That day it lasts {length_text(length)}.")
            else:
                lost = f"{said}. That leaves it no time, so nobody is given it that day."
                yield Caution(lost, Effect.NO_PROOF)


def _misfits(instance: Instance, given: dict[int, Rule]) -> Iterator[Caution]:
    """By the limits in employees, weekday_limits and rule_limits."""

    @cache
    def fitting(hours: Range, lengths: Range, week_minutes: int, days: frozenset[int]) -> set[int]:
        return {
            number
            for number, rule in given.items()
            if not days.isdisjoint(rule.weekdays)
            and _fits(rule, hours, lengths, week_minutes, instance.grid.minutes)
        }

    if not (given and instance.employees):
        return
    weekdays = {*map(instance.weekday, range(min(7, instance.days)))}
    sheet, worked, idle = instance.tables["employees"], set[int](), []
    for row, person in zip(sheet.numbers, instance.employees, strict=True):
        days = frozenset(day for day in weekdays if person.weekdays[day].most)
        own = fitting(person.hours, person.lengths, person.week_minutes, days)
        own = own - {number for number, most in person.rule_limits.items() if not most}
        worked |= own
        idle += [row] * (not own)
    yield from about_rows(sheet, idle, "no shift type fits their limits, so they get no shift.")
    unworked = [rule for number, rule in given.items() if number not in worked]
    if names := names_text((r.name for r in unworked if weekdays.isdisjoint(r.weekdays)), "or"):
        yield Caution(f"The period has none of the {SHIFT_RULES.cite('weekdays')} of {names}.")
    if names := names_text((r.name for r in unworked if weekdays.intersection(r.weekdays)), "or"):
        yield Caution(f"Nobody's limits allow {names}, so nobody is given that.")


def _fits(rule: Rule, hours: Range, lengths: Range, week_minutes: int, slot: int) -> bool:
    """If any shift of the type does, the earliest and shortest does."""
    slot = 1 if rule.is_fixed else slot
    starts = _on_slots(rule.starts.within(hours), slot)
    spans = _on_slots(rule.lengths.within(lengths), slot)
    longest = min(spans.most, hours.most - starts.least, week_minutes + rule.break_minutes)
    return starts.least <= starts.most and spans.least <= longest
