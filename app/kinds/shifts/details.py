"""What the details panel says about shifts, gaps and employees."""

from collections.abc import Iterator, Sequence

from app.board.picture import Section
from app.kinds.facts import as_lines, own_facts
from app.kinds.shifts.bars import Gap
from solvers.core.clock import FOREVER, HOUR, day_text, length_text, span_text, time_text
from solvers.core.dataset import Assessment
from solvers.core.words import counted, figure, listed, named
from solvers.shifts.edits import Editor
from solvers.shifts.model import Range, Shift
from solvers.shifts.score import wishes
from solvers.shifts.scoring.cover import slot_count
from solvers.shifts.scoring.phrases import WEEKDAYS, lengths_text
from solvers.shifts.scoring.working_time import weekends_in


def of_shifts(editor: Editor, shifts: Sequence[Shift]) -> Section:
    instance, needed = editor.instance, sum(map(editor.cover_lost, shifts))
    slots = sum(slot_count(instance, shift) for shift in shifts)
    rules = sorted({shift.rule for shift in shifts})
    facts = [
        (
            "When",
            span_text(min(shift.start for shift in shifts), max(shift.end for shift in shifts)),
        ),
        ("Length", length_text(slots * instance.grid.minutes)),
        (
            "Needed",
            ""
            if "uncovered" in instance.idle_terms
            else f"for {length_text(needed * instance.grid.minutes)}"
            if needed
            else "not at all",
        ),
        ("Skill", listed(dict.fromkeys(shift.skill for shift in shifts))),
        ("Rule", listed(instance.rules[rule].name for rule in rules)),
    ]
    if len(rules) == 1:
        rule = instance.rules[rules[0]]
        count = sum(shift.rule == rules[0] for shift in editor.roster)
        starts = " to ".join(dict.fromkeys(map(time_text, rule.starts)))
        facts += [
            ("Allows", f"a start at {starts}, for {lengths_text(rule.lengths)}"),
            ("Used", counted(count, "time") + _limits(rule.counts, "; ")),
        ]
    return Section("Shift" if len(shifts) == 1 else counted(len(shifts), "shift"), facts)


def of_gap(editor: Editor, gap: Gap) -> Section:
    if gap.rule is not None:
        cell = editor.instance.day_of(gap.start), gap.rule
        has = f"{editor.staffing[cell]} of {editor.instance.cover.people[cell]}"
        facts = [
            ("When", day_text(gap.start)),
            ("People", has),
            ("To cover it", "drag it to someone"),
        ]
        return Section(f"Short on {editor.instance.rules[gap.rule].name}", facts)
    instance, row = editor.instance, editor.instance.skill_numbers[gap.skill]
    short = (instance.demand[row] - editor.cover[row])[
        instance.slot_of(gap.start) : instance.slot_of(gap.end)
    ]
    facts = [
        ("When", span_text(gap.start, gap.end)),
        ("Uncovered", f"{figure(short.sum() * instance.slot_hours)} person-hours"),
        ("To cover it", "drag it to someone"),
    ]
    return Section(f"Short of {gap.skill}", facts)


def of_employee(assessment: Assessment, editor: Editor, number: int) -> Section:
    instance, employee = editor.instance, editor.instance.employees[number]
    weeks = [
        f"Week {week + 1}: {len(shifts)}{f' of {employee.due[week]}' if employee.due else ''}, "
        f"{figure(hours_of(editor, shifts))} h"
        for week, shifts in enumerate(by_week(editor, number))
    ]
    earliest, latest = employee.hours
    times = f"from {time_text(earliest)}" * bool(earliest) + f" until {time_text(latest)}" * (
        latest < FOREVER
    )
    facts = [
        ("Skills", ", ".join(employee.skills)),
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
        (
            "Absent",
            listed((day_text(instance.midnight(day)) for day in sorted(employee.absent)), most=4),
        ),
        *_over_the_period(editor, number),
        *own_facts(assessment.data.tables["employees"], number),
    ]
    return Section(named("Employee", employee.name), facts)


def _over_the_period(editor: Editor, number: int) -> Iterator[tuple[str, str]]:
    instance, work = editor.instance, editor.work[number]
    employee = editor.instance.employees[number]
    minutes, run, days_off, weekends = employee.working_time
    if minutes != Range():
        yield "In all", f"{figure(hours_of(editor, work))} h; allowed {lengths_text(minutes)}"
    yield "Days in a row", _limits(run)
    yield "Days off", f"at least {days_off} in a row" * (days_off > 1)
    yield (
        "Weekends",
        f"{len(weekends_in(editor.lines[number]))}; at most {weekends}" * (weekends < FOREVER),
    )
    limits = ((instance.rules[rule].name, most) for rule, most in employee.rule_limits.items())
    yield (
        "At most",
        listed((f"{most} {name}" for name, most in limits if most < instance.days), most=5),
    )
    if granted := [is_granted for _, is_granted in wishes(editor.lines[number])]:
        yield "Wishes", f"{sum(granted)} of {len(granted)} granted"


def by_week(editor: Editor, employee: int) -> list[list[Shift]]:
    weeks: list[list[Shift]] = [[] for _ in range(editor.instance.weeks)]
    for shift in editor.work[employee]:
        if 0 <= (day := editor.instance.day_of(shift.start)) < editor.instance.days:
            weeks[day // 7].append(shift)
    return weeks


def hours_of(editor: Editor, shifts: Sequence[Shift]) -> float:
    return sum(editor.instance.elapsed(shift.start, shift.end) for shift in shifts) / HOUR


def _limits(limits: Range, prefix: str = "") -> str:
    parts = [f"at least {limits.least:,}"] * bool(limits.least) + [f"at most {limits.most:,}"] * (
        limits.most < FOREVER
    )
    return prefix + ", ".join(parts) if parts else ""
