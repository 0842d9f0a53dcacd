"""The hard rules on one person's whole period: totals, successions, runs and weekends."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from solvers.core.clock import DAY, day_text, days_text, length_text
from solvers.core.words import counted, quoted
from solvers.shifts.model import Instance, Shift, WorkingTime

Breach = tuple[str, str, Sequence[Shift], int]
"""The rule, what someone does that breaks it, the shifts at fault, and the excess."""


def breaches(instance: Instance, number: int, work: Sequence[Shift]) -> Iterator[Breach]:
    employee, rules = instance.employees[number], instance.rules
    for rule, count in Counter(shift.rule for shift in work).items():
        if count > (most := employee.rule_limits.get(rule, count)):
            fault = (
                f"has {counted(count, 'shift')} of {quoted(rules[rule].name)}; the most is {most}"
            )
            yield "rule_limit", fault, [s for s in work if s.rule == rule], count - most
    for first, second in pairwise(work):
        if (
            second.rule in rules[first.rule].not_followed_by
            and second.start // DAY == first.start // DAY + 1
        ):
            names = (quoted(rules[shift.rule].name) for shift in (second, first))
            fault = (
                f"has {next(names)} on {day_text(second.start)}, which may not follow {next(names)}"
            )
            yield "succession", fault, (first, second), 1
    if (limits := employee.working_time) == WorkingTime():
        return
    minutes = sum(instance.elapsed(shift.start, shift.end) for shift in work)
    if excess := limits.minutes.excess(minutes):
        edge = f"the {'most' if excess > 0 else 'least'} is {length_text(minutes - excess)}"
        yield "total_minutes", f"works {length_text(minutes)} in all; {edge}", work, excess
    if (count := len(weekends_in(instance, work))) > limits.weekends:
        fault = f"works {counted(count, 'weekend')}; the most is {limits.weekends}"
        shifts = [shift for shift in work if shift.start // DAY % 7 >= 5]
        yield "weekends", fault, shifts, count - limits.weekends
    yield from _runs(instance, limits, work)


def weekends_in(instance: Instance, work: Sequence[Shift]) -> set[int]:
    days = (instance.day_of(shift.start) for shift in work)
    return {day // 7 for day in days if day % 7 >= 5 and 0 <= day < instance.days}


def _runs(instance: Instance, limits: WorkingTime, work: Sequence[Shift]) -> Iterator[Breach]:
    on_day, stop = {instance.day_of(shift.start): shift for shift in work}, 0
    for works, run in groupby(day in on_day for day in range(instance.days)):
        first, stop = stop, stop + sum(1 for _ in run)
        length, is_inside = stop - first, first > 0 and stop < instance.days
        if works and length > limits.run.most:
            rule = "long_run"
            edge = f"the most is {limits.run.most}"
            excess = length - limits.run.most
        elif is_inside and length < (least := limits.run.least if works else limits.days_off):
            rule, edge, excess = "short_run", f"the fewest is {least}", length - least
        else:
            continue
        when = days_text(*(instance.midnight(day) // DAY for day in (first, stop - 1)))
        shifts = [on_day[day] for day in (range(first, stop) if works else (first - 1, stop))]
        fault = f"{'works' if works else 'is off for'} {counted(length, 'day')} in a row, {when}"
        yield rule, f"{fault}; {edge}", shifts, excess
