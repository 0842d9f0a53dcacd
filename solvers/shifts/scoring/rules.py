"""The hard rules of shift types, contracts and absences."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise

from solvers.core.clock import DAY, day_text, length_text, span_text, time_text
from solvers.core.score import Violation
from solvers.core.words import counted, named, quoted
from solvers.shifts.model import Employee, Instance, Range, Shift
from solvers.shifts.scoring.phrases import WEEKDAYS, lengths_text
from solvers.shifts.scoring.views import Line
from solvers.shifts.scoring.working_time import Fault, faults_over_period

_MOST_REMEMBERED = 8192


def beyond(limits: Range, count: int) -> str:
    """How a count misses its limits; empty if it keeps them."""
    if count < limits.least:
        return f"the fewest allowed is {limits.least:,}"
    return f"the most allowed is {limits.most:,}" if count > limits.most else ""


def miscounted(instance: Instance, counts: Mapping[int, int]) -> Iterator[Violation]:
    for number, count in counts.items():
        rule = instance.rules[number]
        if fault := beyond(rule.counts, count):
            yield Violation(
                "rule_count",
                f"{quoted(rule.name)} has {counted(count, 'shift')}; {fault}.",
                work=rule.name,
                excess=rule.counts.excess(count),
            )


def broken_by(instance: Instance, employee: int, work: Sequence[Shift]) -> Iterator[Violation]:
    """`work` is in order of time. The rows of rule tables are not looked at."""
    return broken_in(Line(instance, employee, work))


def broken_in(line: Line) -> Iterator[Violation]:
    name = named("Employee", line.employee.name)
    of_each = _faults_of_each(line.instance, line.employee, line.work)
    for shift, own in zip(line.work, of_each, strict=True):
        for rule, fault in own:
            yield Violation(
                rule, f"{name}'s shift, {span_text(shift.start, shift.end)}, {fault}.", (shift.row,)
            )
    for faults in (_clashes, _miscounted_weekdays, _faults_of_weeks, faults_over_period):
        for rule, fault, shifts, excess in faults(line):
            rows = tuple(shift.row for shift in shifts)
            yield Violation(rule, f"{name} {fault}.", rows, line.employee.name, excess=excess)


def faults_of(instance: Instance, shift: Shift) -> Sequence[tuple[str, str]]:
    """The rules that a shift breaks by itself."""
    return _faults_of_each(instance, instance.employees[shift.employee], [shift])[0]


def _faults_of_each(
    instance: Instance, employee: Employee, work: Sequence[Shift]
) -> list[Sequence[tuple[str, str]]]:
    """The days need a look only for someone who is ever away, or outside the period."""
    of_times, hours, lengths = _known_faults(instance), employee.hours, employee.lengths
    first, stop = instance.midnight(0), instance.midnight(instance.days)
    is_ever_away = employee.absent or employee.absences
    return [
        (*_faults_of_days(instance, s), *of_times(s.start, s.end, s.rule, hours, lengths))
        if is_ever_away or not first <= s.start < stop
        else of_times(s.start, s.end, s.rule, hours, lengths)
        for s in work
    ]


@lru_cache(maxsize=2)
def _known_faults(instance: Instance) -> Callable[..., Sequence[tuple[str, str]]]:
    """Many shifts have the same times and type, and many people the same limits."""
    return lru_cache(_MOST_REMEMBERED)(lambda *shape: tuple(_faults_of_times(instance, *shape)))


def _faults_of_days(instance: Instance, shift: Shift) -> Iterator[tuple[str, str]]:
    employee, day = instance.employees[shift.employee], instance.day_of(shift.start)
    if not 0 <= day < instance.days:
        yield "one_a_day", "starts outside the period"
    if day in employee.absent:
        yield "absence", f"is on {_away_text(instance, shift, day)}"
    if instance.protects_absences and shift.end > instance.midnight(day + 1):
        later = range(day + 1, instance.day_of(shift.end - 1) + 1)
        for away in [own for own in later if own in employee.absences][:1]:
            yield "absence", f"runs into {_away_text(instance, shift, away)}"


def _faults_of_times(
    instance: Instance, start: int, stop: int, type: int, hours: Range, lengths: Range
) -> Iterator[tuple[str, str]]:
    """`hours` and `lengths` are the person's limits."""
    rule, length = instance.rules[type], instance.elapsed(start, stop)
    time, span = start % DAY, stop - start
    if time < hours.least:
        yield "employee_time", f"starts before {time_text(hours.least)}"
    if time + span > hours.most:
        yield "employee_time", f"ends after {time_text(hours.most)}"
    if not lengths.holds(length):
        yield "employee_length", f"is not {lengths_text(lengths)} long"
    if rule.by_hand:
        return
    slot = 1 if rule.is_fixed else instance.grid.minutes
    if (weekday := start // DAY % 7) not in rule.weekdays:
        yield "rule_time", f"is {quoted(rule.name)}, which is not for {WEEKDAYS[weekday]}s"
    if not rule.starts.holds(time):
        times = " to ".join(dict.fromkeys(map(time_text, rule.starts)))
        yield "rule_time", f"is {quoted(rule.name)}, which starts at {times}"
    if start % slot:
        yield "rule_time", f"does not start on a slot of {slot} min"
    if rule.is_fixed:
        if time + span != (end := rule.starts.least + rule.lengths.least):
            yield "rule_length", f"is {quoted(rule.name)}, which ends at {time_text(end)}"
    elif not rule.lengths.holds(length):
        yield "rule_length", f"is {quoted(rule.name)}, which lasts {lengths_text(rule.lengths)}"
    if stop % slot:
        yield "rule_length", f"does not end on a slot of {slot} min"


def _away_text(instance: Instance, shift: Shift, day: int) -> str:
    employee = instance.employees[shift.employee]
    if not employee.employed.holds(day):
        return (
            f"a day {'before they join' if day < employee.employed.least else 'after they leave'}"
        )
    return "a day of absence" + (f" ({reason})" if (reason := employee.absences[day]) else "")


def _clashes(line: Line) -> Iterator[Fault]:
    instance, employee, work = line.instance, line.employee, line.work
    for day, count in Counter(line.days).items() if len({*line.days}) < len(work) else ():
        if count > 1:
            same = [shift for shift, own in zip(work, line.days, strict=True) if own == day]
            fault = f"starts {count} shifts on {day_text(instance.midnight(day))}"
            yield "one_a_day", fault, same, count - 1
    for first, second in pairwise((*employee.history[-1:], *work)):
        if (rest := instance.elapsed(first.end, second.start)) < employee.rest:
            when = f"{day_text(second.start)} {time_text(second.start)}"
            fault = f"rests {length_text(rest)} before {when}, not {length_text(employee.rest)}"
            fault = fault if rest >= 0 else f"has two shifts at once, {when}"
            yield "rest", fault, [shift for shift in (first, second) if shift in work], 1


def _miscounted_weekdays(line: Line) -> Iterator[Fault]:
    unlimited = Range()
    for weekday, limits in enumerate(line.employee.weekdays):
        if limits != unlimited:
            shifts = [shift for shift in line.work if shift.start // DAY % 7 == weekday]
            if fault := beyond(limits, count := len(shifts)):
                fault = f"works {counted(count, WEEKDAYS[weekday])}; {fault}"
                yield "weekday_limit", fault, shifts, limits.excess(count)


def _faults_of_weeks(line: Line) -> Iterator[Fault]:
    """What history has of the first week counts, but is never a breach by itself."""
    instance, employee, known = line.instance, line.employee, line.instance.known
    monday = instance.midnight(instance.week_days(0).start)
    history = [instance.paid(shift) for shift in employee.history if shift.start >= monday]
    edges = [bisect_left(line.days, day) for day in range(-instance.weekday(0), known.stop + 7, 7)]
    for week, (first, stop) in enumerate(pairwise(edges)):
        past, shifts = [] if week else history, line.work[first:stop]
        if employee.due and (count := len(past) + len(shifts)) != (due := employee.due[week]):
            days = instance.week_days(week)
            is_whole = days[0] in known and days[-1] in known
            if count > max(due, len(past)) or (count < due and is_whole):
                fault = f"has {counted(count, 'shift')} in week {week + 1}, not {due}"
                yield "pattern", fault, shifts, count - max(due, len(past))
        minutes = sum(past) + sum(line.paid[first:stop])
        if (excess := minutes - max(employee.week_minutes, sum(past))) > 0:
            most = length_text(employee.week_minutes)
            fault = f"works {length_text(minutes)} in week {week + 1}; the most is {most}"
            yield "week_minutes", fault, shifts, excess
