"""What the grid says of a cell, a name, a date or a headcount."""

from collections.abc import Iterator

from app.rota.grid.layout import Part, Spot
from app.rota.grid.state import State
from app.rota.month import AWAY, Month
from solvers.core.clock import day_text
from solvers.core.diary import times_text
from solvers.core.words import counted, for_people
from solvers.shifts.scoring.phrases import off_contract
from solvers.shifts.shares import wish_text


def remarks_on(month: Month, state: State, spot: Spot) -> list[str]:
    """Sentences, of which the first says what it is."""
    (part, number, _), day = spot
    if part is Part.PERSON:
        said = _on_person(month, number) if day is None else _on_cell(month, state, number, day)
        return [*map(for_people, said)]
    if day is None or part is Part.HEADING:
        return []
    when = day_text(month.instance.midnight(day))
    if part is Part.DATES:
        return [when, *filter(None, [month.holidays.get(day), "Before this period" * (day < 0)])]
    if day < 0:
        return []
    count = month.headcounts.on(day)[number]
    plain = f"{month.headcounts.name(number)}, {when}: {count.text}"
    return [*map(for_people, count.reasons)] or [plain]


def _on_person(month: Month, person: int) -> Iterator[str]:
    totals = month.totals(month.editor.lines[person])
    hours = f"{totals.hours_text} {'hours' if totals.due is None else 'contract hours'}"
    nights, weekends = counted(totals.nights, "night"), counted(totals.weekends, "weekend")
    yield f"{month.name(person)}: {hours}, {nights}, {weekends}."
    if carried := month.instance.employees[person].balance_hours:
        yield f"They began the period {off_contract(carried)} their contract."
    yield from (own.message for own in month.problems_of(person))


def _on_cell(month: Month, state: State, person: int, day: int) -> Iterator[str]:
    instance, employee = month.instance, month.instance.employees[person]
    if wrong := state.misentries.get((employee.name, month.date(day))):
        yield f"{wrong.reason} Type over it, or press Delete. Meanwhile:"
    shift, cell = month.editor.lines[person].on_day.get(day), month.cells(person).get(day)
    what = "day off"
    if shift:
        skill = f" as {shift.skill}" * (len(employee.skills) > 1)
        what = f"{instance.rules[shift.rule].name} {times_text(shift.start, shift.end)}{skill}"
    elif day in employee.absent:
        what = (employee.absences[day] or AWAY) if employee.employed.holds(day) else "not employed"
    elif day < 0 and day not in instance.known:
        what = "not known"
    pin = ", pinned" if cell and cell.is_pinned else ", in the last period" * (day < 0)
    yield f"{employee.name}, {day_text(instance.midnight(day))}: {what}{pin}."
    for wish in month.wishes(person, day):
        is_granted = wish.is_granted([shift.rule] if shift else [])
        yield f"Wish: {wish_text(instance, wish)}, {'granted' if is_granted else 'not granted'}."
    yield from (own.message for own in month.problems_in(person, day) if day >= 0)
    if shift and day in month.days_off.get(person, ()):
        yield "This is pinned as a day off."
    if not (shift or month.is_blank or day < 0 or day in employee.absent):  # They might step in.
        counts = (own for own in month.headcounts.on(day).values() if own.is_must)
        yield from dict.fromkeys(reason for own in counts for reason in own.reasons)
