"""The hard rules."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from solvers.core.clock import DAY, FOREVER, day_text, length_text, span_text, time_text
from solvers.core.score import Violation
from solvers.core.words import counted, named, quoted
from solvers.shifts.model import Instance, Range, Shift
from solvers.shifts.working_time import Breach, breaches

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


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
    """`work` is in order of time."""
    name = named("Employee", instance.employees[employee].name)
    for shift in work:
        for rule, fault in faults_of(instance, shift):
            yield Violation(
                rule, f"{name}'s shift, {span_text(shift.start, shift.end)}, {fault}.", (shift.row,)
            )
    together = _faults_together(instance, employee, work)
    over_period = breaches(instance, employee, work) if instance.has_ward_rules else ()
    for rule, fault, shifts, excess in (*together, *over_period):
        yield Violation(
            rule,
            f"{name} {fault}.",
            tuple(shift.row for shift in shifts),
            instance.employees[employee].name,
            excess=excess,
        )


def faults_of(instance: Instance, shift: Shift) -> Iterator[tuple[str, str]]:
    """The rules that a shift breaks by itself."""
    employee, rule = instance.employees[shift.employee], instance.rules[shift.rule]
    slot = instance.grid.minutes
    day = instance.day_of(shift.start)
    time = shift.start % DAY
    length = instance.elapsed(shift.start, shift.end)
    if not 0 <= day < instance.days:
        yield "one_a_day", "starts outside the period"
    if day in employee.absent:
        yield "absence", "is on a day of absence"
    if time < employee.hours.least:
        yield "employee_time", f"starts before {time_text(employee.hours.least)}"
    if time + shift.end - shift.start > employee.hours.most:
        yield "employee_time", f"ends after {time_text(employee.hours.most)}"
    if not employee.lengths.holds(length):
        yield "employee_length", f"is not {lengths_text(employee.lengths)} long"
    if day % 7 not in rule.weekdays:
        yield "rule_time", f"is {quoted(rule.name)}, which is not for {WEEKDAYS[day % 7]}s"
    if not rule.starts.holds(time):
        times = " to ".join(dict.fromkeys(map(time_text, rule.starts)))
        yield "rule_time", f"is {quoted(rule.name)}, which starts at {times}"
    if shift.start % slot:
        yield "rule_time", f"does not start on a slot of {slot} min"
    if not rule.lengths.holds(length):
        yield "rule_length", f"is {quoted(rule.name)}, which lasts {lengths_text(rule.lengths)}"
    if shift.end % slot:
        yield "rule_length", f"does not end on a slot of {slot} min"


def lengths_text(lengths: Range) -> str:
    if lengths.most == FOREVER:
        return f"at least {length_text(lengths.least)}"
    if lengths.least <= 1:
        return f"at most {length_text(lengths.most)}"
    return " to ".join(dict.fromkeys(map(length_text, lengths)))


def _faults_together(instance: Instance, number: int, work: Sequence[Shift]) -> Iterator[Breach]:
    employee, days = instance.employees[number], [instance.day_of(shift.start) for shift in work]
    for day, count in Counter(days).items():
        if count > 1:
            same = [shift for shift, own in zip(work, days, strict=True) if own == day]
            yield (
                "one_a_day",
                f"starts {count} shifts on {day_text(instance.midnight(day))}",
                same,
                count - 1,
            )
    for first, second in pairwise(work):
        if (rest := instance.elapsed(first.end, second.start)) < employee.rest:
            when = f"{day_text(second.start)} {time_text(second.start)}"
            fault = (
                f"rests {length_text(max(0, rest))} before {when}, not {length_text(employee.rest)}"
            )
            yield (
                "rest",
                fault if rest >= 0 else f"has two shifts at once, {when}",
                (first, second),
                1,
            )

    weeks: list[list[Shift]] = [[] for _ in range(instance.weeks)]
    weekdays: list[list[Shift]] = [[] for _ in WEEKDAYS]
    for shift, day in zip(work, days, strict=True):
        weekdays[day % 7].append(shift)
        if 0 <= day < instance.days:
            weeks[day // 7].append(shift)
    for name, limits, shifts in zip(WEEKDAYS, employee.weekdays, weekdays, strict=True):
        if fault := beyond(limits, len(shifts)):
            yield (
                "weekday_limit",
                f"works {counted(len(shifts), name)}; {fault}",
                shifts,
                limits.excess(len(shifts)),
            )
    for week, shifts in enumerate(weeks):
        if employee.due and len(shifts) != employee.due[week]:
            fault = (
                f"has {counted(len(shifts), 'shift')} in week {week + 1}, not {employee.due[week]}"
            )
            yield "pattern", fault, shifts, len(shifts) - employee.due[week]
        if (
            minutes := sum(instance.elapsed(s.start, s.end) for s in shifts)
        ) > employee.week_minutes:
            most = length_text(employee.week_minutes)
            yield (
                "week_minutes",
                f"works {length_text(minutes)} in week {week + 1}; the most is {most}",
                shifts,
                minutes - employee.week_minutes,
            )
