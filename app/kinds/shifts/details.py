"""What the details panel says about shifts, gaps and employees."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise

from app.board.picture import Section
from app.kinds.facts import as_lines, own_facts
from app.kinds.shifts.bars import Gap, absence_captions, need_text
from solvers.core.clock import (
    FOREVER,
    HOUR,
    day_text,
    length_text,
    period_text,
    span_text,
    time_text,
)
from solvers.core.dataset import Assessment
from solvers.core.words import counted, figure, listed, named
from solvers.shifts.diary import break_text
from solvers.shifts.edits import Editor
from solvers.shifts.model import Instance, Range, Shift
from solvers.shifts.score import wishes
from solvers.shifts.scoring.phrases import WEEKDAYS, lengths_text, off_contract, weekdays_text
from solvers.shifts.scoring.stated import hours_due, rulebook
from solvers.shifts.scoring.views import Line
from solvers.shifts.scoring.working_time import weekends_in


def of_shifts(editor: Editor, shifts: Sequence[Shift]) -> Section:
    instance, needed = editor.instance, sum(map(editor.cover_lost, shifts))
    length = sum(instance.elapsed(shift.start, shift.end) for shift in shifts)
    paid = sum(map(instance.paid, shifts))
    rules = sorted({shift.rule for shift in shifts})
    facts = [
        (
            "When",
            span_text(min(shift.start for shift in shifts), max(shift.end for shift in shifts)),
        ),
        ("Length", length_text(length)),
        ("Break", break_text(instance, shifts[0]) * (len(shifts) == 1)),
        ("Paid", length_text(paid) * (paid != length)),
        (
            "Needed",
            ""
            if "uncovered" in instance.idle_terms
            else f"for {length_text(needed * instance.grid.minutes)}"
            if needed
            else "not at all",
        ),
        ("Skill", listed(dict.fromkeys(shift.skill for shift in shifts if shift.skill))),
        ("Shift type", listed(instance.rules[rule].name for rule in rules)),
    ]
    if len(rules) == 1:
        rule = instance.rules[rules[0]]
        count = editor.counts[rules[0]]
        starts = " to ".join(dict.fromkeys(map(time_text, rule.starts)))
        allowed = f"a start at {starts}, for {lengths_text(rule.lengths)}"
        if rule.by_hand:
            allowed = "any times; it is given only by hand"
        elif rule.is_fixed:
            allowed = f"{starts} to {time_text(rule.starts.least + rule.lengths.least)}"
        facts += [
            ("Code", rule.code),
            ("Allows", allowed),
            ("Used", counted(count, "time") + _limits(rule.counts, "; ")),
        ]
    return Section("Shift" if len(shifts) == 1 else counted(len(shifts), "shift"), facts)


def of_gap(editor: Editor, gap: Gap) -> Section:
    if need := gap.need:
        short = need.short(editor.duty(editor.instance.day_of(gap.start)))
        facts = [
            ("When", day_text(gap.start)),
            ("People", f"{need.wanted - short} of {need.wanted}"),
            ("To cover it", "drag it to someone"),
        ]
        text = need_text(editor.instance, need).removeprefix("of ")
        return Section(f"Short {'of' if need.whom else 'on'} {text}", facts)
    instance, row = editor.instance, editor.instance.skill_numbers[gap.skill or ""]
    hours = (instance.demand[row] - editor.cover[row])[
        instance.slot_of(gap.start) : instance.slot_of(gap.end)
    ]
    facts = [
        ("When", span_text(gap.start, gap.end)),
        ("Uncovered", f"{figure(hours.sum() * instance.slot_hours)} person-hours"),
        ("To cover it", "drag it to someone"),
    ]
    return Section(f"Short of {gap.skill or 'people'}", facts)


def of_employee(assessment: Assessment, editor: Editor, number: int) -> Section:
    instance, employee = editor.instance, editor.instance.employees[number]
    weeks = [
        f"Week {week + 1}: {count}{f' of {employee.due[week]}' if employee.due else ''}, "
        f"{figure(hours)} h"
        for week, (count, hours) in enumerate(by_week(editor.lines[number]))
    ]
    past = [f"{instance.rules[s.rule].name}, {day_text(s.start)}" for s in employee.history[::-1]]
    earliest, latest = employee.hours
    times = f"from {time_text(earliest)}" * bool(earliest) + f" until {time_text(latest)}" * (
        latest < FOREVER
    )
    facts = [
        ("Skills", ", ".join(employee.skills)),
        ("Groups", ", ".join(employee.groups)),
        *_contract(editor, number),
        ("Shifts", as_lines(weeks, most=5)),
        ("Works", times.strip()),
        ("Length", lengths_text(employee.lengths) if employee.lengths != Range() else ""),
        (
            "Limits",
            f"{length_text(employee.week_minutes)} a week, {length_text(employee.rest)} of rest",
        ),
        *(
            (f"{name}s", _limits(limits))
            for name, limits in zip(WEEKDAYS, employee.weekdays, strict=True)
        ),
        ("Absent", as_lines([*_absences(instance, number)])),
        ("Before", as_lines(past[:3])),
        *_over_the_period(editor, number),
        *_rules(instance, number),
        *own_facts(assessment.data.tables["employees"], number),
    ]
    return Section(named("Employee", employee.name), facts)


def _contract(editor: Editor, number: int) -> Iterator[tuple[str, str]]:
    instance, employee = editor.instance, editor.instance.employees[number]
    if employee.hours_per_week is not None:
        days = f", over {weekdays_text(employee.workdays)}" * (len({*employee.workdays}) < 7)
        yield "Contract", f"{figure(employee.hours_per_week)} h a week{days}"
        worked = sum(editor.lines[number].paid) / HOUR
        due = hours_due(instance, employee, range(instance.days))
        yield "Hours", f"{figure(worked)} of {figure(due, decimals=1)} due"
        carried = f", with {off_contract(employee.balance_hours)} carried in"
        balance = round(worked - due + employee.balance_hours, 1)
        said = off_contract(balance) if balance else "even"
        yield "Balance", said + carried * bool(employee.balance_hours)
    for name, day in zip(("Joins", "Leaves"), employee.employed, strict=True):
        if abs(day) < FOREVER and (day > 0 if name == "Joins" else day < instance.days):
            yield name, day_text(instance.midnight(day))
    yield "Pay", f"{figure(employee.hourly_pay)} an hour" * bool(employee.hourly_pay)


def _absences(instance: Instance, number: int) -> Iterator[str]:
    for start, end, reason in absence_captions(instance, number):
        yield period_text(start, end) + f" ({reason})" * (reason != "Away")


def _rules(instance: Instance, number: int) -> Iterator[tuple[str, str]]:
    """The stated rows that hold for this person, and those about several people that name them."""
    book = rulebook(instance)
    named_in = (c for c in book.daily if c.is_about(number))
    checks = [*book.personal[number], *named_in]
    for label, is_must in (("Must", True), ("If possible", False)):
        said = dict.fromkeys(c.brief() for c in checks if (c.cost is None) == is_must)
        yield label, "\n".join(f"• {text}" for text in said)


def _over_the_period(editor: Editor, number: int) -> Iterator[tuple[str, str]]:
    instance, line = editor.instance, editor.lines[number]
    employee = editor.instance.employees[number]
    minutes, run, days_off, weekends = employee.working_time
    if minutes != Range():
        yield "In all", f"{figure(sum(line.paid) / HOUR)} h; allowed {lengths_text(minutes)}"
    yield "Days in a row", _limits(run)
    yield "Days off", f"at least {days_off} in a row" * (days_off > 1)
    yield (
        "Weekends",
        f"{len(weekends_in(line))}; at most {weekends}" * (weekends < FOREVER),
    )
    limits = ((instance.rules[rule].name, most) for rule, most in employee.rule_limits.items())
    yield (
        "At most",
        listed((f"{most} {name}" for name, most in limits if most < instance.days), most=5),
    )
    if granted := [is_granted for _, is_granted in wishes(line)]:
        yield "Wishes", f"{sum(granted)} of {len(granted)} granted"


def by_week(line: Line) -> list[tuple[int, float]]:
    """Each week's shifts and paid hours, in the period."""
    instance = line.instance
    mondays = range(instance.week_days(1).start, instance.days, 7)
    edges = [bisect_left(line.days, day) for day in (0, *mondays, instance.days)]
    return [(stop - first, sum(line.paid[first:stop]) / HOUR) for first, stop in pairwise(edges)]


def _limits(limits: Range, prefix: str = "") -> str:
    parts = [f"at least {limits.least:,}"] * bool(limits.least) + [f"at most {limits.most:,}"] * (
        limits.most < FOREVER
    )
    return prefix + ", ".join(parts) if parts else ""
