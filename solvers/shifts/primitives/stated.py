"""A compiling function for each table whose rows are rules. Each takes one active row."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.clock import DAY, FOREVER, HOUR, to_day
from solvers.shifts.data.statements import Statement, windows
from solvers.shifts.model import OFF, Range
from solvers.shifts.primitives.contracts import REACH, away, employees
from solvers.shifts.primitives.frame import Frame
from solvers.shifts.primitives.model import MUST, ChoiceCost, Pattern, Primitive

Compiler = Callable[[Frame, Statement], Iterable[Primitive]]
COMPILERS: dict[str, Compiler] = {}


def compiles(function: Compiler) -> Compiler:
    """The function has the name of its table."""
    COMPILERS[function.__name__] = function
    return function


def as_limits(limits: Range) -> tuple[float, float]:
    return limits.least or -np.inf, np.inf if limits.most == FOREVER else limits.most


@compiles
def totals(frame: Frame, row: Statement) -> Iterator[Primitive]:
    instance, cells, count = frame.instance, row.cells, row.cells["count"]
    people, spans, matches = cells["who"], windows(instance, cells["per"]), cells["shifts"]
    least = -np.inf if cells["min"] is None else cells["min"]
    most = np.inf if cells["max"] is None else cells["max"]
    owed: float | Floats = 0.0
    if count == "balance":
        people = [own for own in people if instance.employees[own].hours_per_week is not None]
        spans = [own for own in spans if own[0] in instance.known and own[-1] in instance.known]
        owed = _hours_owed(frame, people, spans, cells["per"].unit == "period")
    in_hours = count in ("hours", "balance")
    yield frame.counter(
        people,
        frame.of_rules(matches) * (frame.shapes.paid if in_hours else 1),
        spans,
        (least + owed, most + owed),
        row.source,
        on=np.isin(frame.known, [*cells["on"]]),
        cost=frame.cost_of(row),
        unit=HOUR if in_hours else 1,
        as_weekends=count == "weekends",
        forgives_past=count != "balance",
    )


def _hours_owed(frame: Frame, people: list[int], spans: list[range], carries_in: bool) -> Floats:
    edges = np.array([(own.start, own.stop) for own in spans], np.int64).reshape(-1, 2)
    first, stop = (edges - frame.known[0]).T
    owed = np.zeros((len(people), len(spans)))
    for hours, person in zip(owed, people, strict=True):
        employee = frame.instance.employees[person]
        is_owed = np.isin(frame.weekdays, employee.workdays)
        so_far = np.append(0, (is_owed & ~np.isin(frame.known, [*employee.credited])).cumsum())
        a_day = (employee.hours_per_week or 0) / len(employee.workdays)
        hours[:] = a_day * (so_far[stop] - so_far[first]) - carries_in * employee.balance_hours
    return owed


@compiles
def streaks(frame: Frame, row: Statement) -> Iterator[Primitive]:
    cells, shapes = row.cells, frame.of_rules(row.cells["shifts"])
    limits = cells["min"], cells["max"]
    return frame.streak(cells["who"], shapes, limits, frame.cost_of(row), row.source)


@compiles
def sequences(frame: Frame, row: Statement) -> Iterator[Primitive]:
    steps = [frame.of_rules(step) for step in row.cells["sequence"]]
    ends = np.isin(np.arange(frame.instance.days) - (len(steps) - 1), [*row.cells["on"]])
    yield Pattern(row.cells["who"], steps, ends, frame.cost_of(row), row.source)


@compiles
def staffing(frame: Frame, row: Statement) -> Iterator[Primitive]:
    instance, cells, skill = frame.instance, row.cells, row.cells["skill"]
    people = [n for n in cells["who"] if not skill or skill in instance.employees[n].skills]
    named, days = row.written["shifts"] or (), frame.in_period(cells["on"])
    rules = [
        number
        for number in sorted(cells["shifts"])
        if number == OFF
        or not instance.rules[number].by_hand
        or instance.rules[number].name in named
    ]
    groups: dict[frozenset[int], list[int]] = {}
    for day in days.tolist():
        running = [
            n for n in rules if n == OFF or instance.weekday(day) in instance.rules[n].weekdays
        ]
        for group in filter(None, [running] if cells["together"] else [[n] for n in running]):
            groups.setdefault(frozenset(group), []).append(day)
    for chosen, own in groups.items():
        yield frame.row(
            frame.factors(people),
            frame.of_rules(chosen - {OFF} if skill else chosen),
            np.array(own),
            (cells["min"] or None, cells["max"]),
            (frame.cost_of(row),) * 2,
            row.source,
            instance.skill_numbers.get(skill) if skill else None,
        )


@compiles
def pairings(frame: Frame, row: Statement) -> Iterator[Primitive]:
    """The person, less their partners on the same shift type, is at most 0."""
    days, costs = frame.in_period(row.cells["on"]), (frame.cost_of(row),) * 2
    for person in row.cells["who"]:
        factors = -frame.factors(row.cells["with"])
        factors[person] = 1
        for rule in sorted(row.cells["shifts"] - {OFF}):
            shapes = frame.of_rules(frozenset([rule]))
            yield frame.row(factors, shapes, days, (None, 0), costs, row.source)


@compiles
def unavailable(frame: Frame, row: Statement) -> Iterator[Primitive]:
    shapes, days = frame.shapes, frame.instance.days
    opens, closes = row.cells["from"] or 0, row.cells["to"] or 0
    closes += DAY * (closes <= opens)
    is_closed = np.isin(np.arange(-1, days + REACH), frame.in_period(row.cells["on"]))
    overlaps = np.zeros((days, len(shapes)), bool)
    for later in range(-1, REACH):
        start, end = later * DAY + opens, later * DAY + closes
        meets = frame.works & (shapes.wall_start < end) & (start < shapes.wall_end)
        overlaps |= np.outer(is_closed[later + 1 :][:days], meets)
    touched = np.flatnonzero(overlaps.any(axis=1))
    yield ChoiceCost(row.cells["who"], touched, overlaps[touched], frame.cost_of(row), row.source)


@compiles
def absences(frame: Frame, row: Statement) -> Iterator[Primitive]:
    origin, person = frame.instance.first_minute // DAY, row.cells["employee"]
    first, last = (to_day(row.cells[edge]) - origin for edge in ("first_day", "last_day"))
    return away(frame, person, first, last, row)


compiles(employees)


@compiles
def weekday_limits(frame: Frame, row: Statement) -> Iterator[Primitive]:
    limits = as_limits(Range.written(row.cells["min"], row.cells["max"]))
    on = frame.weekdays == row.cells["weekday"]
    yield frame.counter(
        [row.cells["employee"]], frame.works, frame.period, limits, row.source, on=on
    )


@compiles
def working_time(frame: Frame, row: Statement) -> Iterator[Primitive]:
    people, source = [row.cells["employee"]], row.source
    minutes, run, days_off, weekends = frame.instance.employees[people[0]].working_time
    yield frame.counter(people, frame.shapes.paid, frame.period, as_limits(minutes), source)
    most = as_limits(Range(0, weekends))
    yield frame.counter(people, frame.works, frame.period, most, source, as_weekends=True)
    yield from frame.streak(people, frame.works, run, MUST, source)
    yield from frame.streak(people, ~frame.works, (days_off, None), MUST, source)


@compiles
def rule_limits(frame: Frame, row: Statement) -> Iterator[Primitive]:
    people, shapes = [row.cells["employee"]], frame.of_rules(frozenset([row.cells["rule"]]))
    if not row.cells["max"]:
        yield ChoiceCost(people, np.arange(frame.instance.days), shapes, MUST, row.source)
    elif row.cells["max"] < frame.instance.days:
        yield frame.counter(people, shapes, frame.period, (-np.inf, row.cells["max"]), row.source)


@compiles
def successions(frame: Frame, row: Statement) -> Iterator[Primitive]:
    steps = [frame.of_rules(frozenset([row.cells[name]])) for name in ("rule", "not_followed_by")]
    yield Pattern(range(len(frame.instance.employees)), steps, frame.every_day, MUST, row.source)


@compiles
def shift_rules(frame: Frame, row: Statement) -> Iterator[Primitive]:
    number, everyone = row.source.row - 1, range(len(frame.instance.employees))
    if (counts := frame.instance.rules[number].counts) != Range():
        shapes, limits = frame.of_rules(frozenset([number])), as_limits(counts)
        yield frame.row(frame.factors(everyone), shapes, None, limits, (MUST, MUST), row.source)
