"""The hard rules on one person's whole period: totals, successions, runs and weekends."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from solvers.core.clock import DAY, day_text, length_text
from solvers.core.words import counted, quoted
from solvers.shifts.model import OFF, Shift, WorkingTime
from solvers.shifts.scoring.phrases import when_text
from solvers.shifts.scoring.views import Line, days_too_long, days_too_short

Fault = tuple[str, str, Sequence[Shift], int]
"""The rule, what someone does that breaks it, the shifts at fault, and the excess."""


def faults_over_period(line: Line) -> Iterator[Fault]:
    employee, rules, work = line.employee, line.instance.rules, line.work
    for rule, most in employee.rule_limits.items():
        if (count := [shift.rule for shift in work].count(rule)) > most:
            fault = (
                f"has {counted(count, 'shift')} of {quoted(rules[rule].name)}; the most is {most}"
            )
            yield "rule_limit", fault, [s for s in work if s.rule == rule], count - most
    for first, second in pairwise((*employee.history[-1:], *work)):
        if (
            second.rule in rules[first.rule].not_followed_by
            and second.start // DAY == first.start // DAY + 1
        ):
            names = (quoted(rules[shift.rule].name) for shift in (second, first))
            fault = (
                f"has {next(names)} on {day_text(second.start)}, which may not follow {next(names)}"
            )
            yield "succession", fault, [s for s in (first, second) if s in work], 1
    if (limits := employee.working_time) == WorkingTime():
        return
    if excess := limits.minutes.excess(minutes := sum(line.paid)):
        edge = f"the {'most' if excess > 0 else 'least'} is {length_text(minutes - excess)}"
        yield "total_minutes", f"works {length_text(minutes)} in all; {edge}", work, excess
    if (count := len(weekends_in(line))) > limits.weekends:
        fault = f"works {counted(count, 'weekend')}; the most is {limits.weekends}"
        shifts = [shift for shift in work if shift.start // DAY % 7 >= 5]
        yield "weekends", fault, shifts, count - limits.weekends
    yield from _runs(line, limits)


def weekends_in(line: Line) -> set[int]:
    """The weeks with a shift on a Saturday or Sunday of the period."""
    instance = line.instance
    lead, days = instance.weekday(0), range(instance.days)
    return {(lead + day) // 7 for day in line.days if (lead + day) % 7 >= 5 and day in days}


def _runs(line: Line, limits: WorkingTime) -> Iterator[Fault]:
    instance = line.instance
    runs = (*line.streaks(frozenset(range(len(instance.rules)))), *line.streaks(frozenset([OFF])))
    for days in sorted(runs, key=lambda run: run.start):
        works = line.types[days.start] != OFF
        least = limits.run.least if works else limits.days_off
        if works and (excess := days_too_long(days, limits.run.most)):
            rule, edge = "long_run", f"the most is {limits.run.most}"
        elif excess := -days_too_short(instance, days, least):
            rule, edge = "short_run", f"the fewest is {least}"
        else:
            continue
        shifts = line.shifts_on(days if works else (days.start - 1, days.stop))
        fault = f"{'works' if works else 'is off for'} {counted(len(days), 'day')} in a row"
        yield rule, f"{fault}, {when_text(instance, days)}; {edge}", shifts, excess
