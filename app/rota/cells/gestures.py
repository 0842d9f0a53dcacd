"""Typing, clearing, pinning and swapping cells."""

from collections.abc import Collection, Mapping

from app.rota.cells.changes import OTHER_HOURS, CellChanges
from app.rota.cells.entries import Away, DayOff, Entry, Nothing, Wish, Work
from app.rota.month import Month, Place
from solvers.core.clock import DAY, days_text
from solvers.core.diary import times_text
from solvers.core.words import counted, figure, listed, named, people
from solvers.shifts.drafts import held, usual_times
from solvers.shifts.model import Instance, Request, Shift
from solvers.shifts.scoring.rules import faults_of
from solvers.shifts.shares import wish_text


def entering(month: Month, entries: Mapping[Place, Entry], verb: str = "") -> CellChanges:
    """What is entered is pinned. Only what is typed into one cell takes the place of leave."""
    changes, kept = CellChanges(month), 0
    for (person, day), entry in entries.items():
        employee = month.instance.employees[person]
        is_away = day in employee.absent
        is_deliberate = len(entries) == 1 and not verb and isinstance(entry, Work | DayOff)
        replaces = isinstance(entry, Away) or is_deliberate
        if is_away and not (replaces and employee.employed.holds(day)):
            kept += not isinstance(entry, Nothing | DayOff)
        elif isinstance(entry, Wish):
            changes.wishes[person, day] = entry
        else:
            _enter(changes, (person, day), entry)
            if is_away or isinstance(entry, Away):
                changes.absences[person, day] = entry if isinstance(entry, Away) else None
    if kept:
        changes.remarks.append(f"Nothing was put on {counted(kept, 'day')} of absence.")
    if None in changes.absences.values():
        changes.remarks.append("It takes the place of a day of absence.")
    changes.remarks += _credit(changes)
    rules = month.instance.rules
    if changes.of_a_new_type or any(rules[own.rule].name == OTHER_HOURS for own in changes.added):
        changes.remarks.append(
            f"Times that no shift type has are “{OTHER_HOURS}”, in no headcount."
        )
    if len({*entries.values()}) == 1 and not verb:
        verb = _said(changes, next(iter(entries.values())))
    changes.title = f"{verb or 'Fill'}: {places_text(month, entries)}"
    return changes


def clearing(month: Month, places: Collection[Place]) -> CellChanges:
    """Wishes go once there is nothing else, so that emptying a rota keeps them."""
    changes = CellChanges(month, f"Clear {places_text(month, places)}")
    for person, day in places:
        _enter(changes, (person, day), Nothing())
    if not (changes.removed or changes.days_off):
        away = (own for own in places if own[1] in month.instance.employees[own[0]].absent)
        changes.absences = dict.fromkeys(
            own for own in away if month.instance.employees[own[0]].employed.holds(own[1])
        )
    if not (changes.removed or changes.days_off or changes.absences):
        changes.wishes = dict.fromkeys(own for own in places if month.wishes(*own))
    return changes


def are_pinned(month: Month, places: Collection[Place]) -> bool:
    cells = [month.cells(person).get(day) for person, day in _present(month, places)]
    return bool(cells) and all(cell and cell.is_pinned for cell in cells)


def pinning(month: Month, places: Collection[Place], is_pinned: bool) -> CellChanges:
    """An empty cell is pinned as a day off."""
    changes = CellChanges(month, f"{'Pin' if is_pinned else 'Unpin'} {places_text(month, places)}")
    for person, day in _present(month, places):
        shifts = month.editor.on_day(person, day)
        changes.removed += shifts
        changes.added += [shift._replace(pinned=is_pinned) for shift in shifts]
        if (wanted := is_pinned and not shifts) != (day in month.days_off.get(person, ())):
            changes.days_off[person, day] = wanted
    return changes


def swapping(month: Month, targets: Mapping[Place, Place]) -> CellChanges:
    """Shifts go from each cell to its target, and those in their way to the cells left free.

    All are pinned, as typed ones are.
    """
    ones, others = places_text(month, targets), places_text(month, targets.values())
    changes, sources = CellChanges(month, f"Swap {ones} with {others}"), {*targets}
    moves, back = dict(targets), {target: source for source, target in targets.items()}
    for place in (own for own in targets.values() if own not in sources):
        home = place
        while home in back:
            home = back[home]
        moves[place] = home
    for (person, day), (taker, later) in moves.items():
        skills, minutes = month.instance.employees[taker].skills, (later - day) * DAY
        for shift in month.editor.on_day(person, day):
            skill = shift.skill if shift.skill in skills or taker == person else skills[0]
            changes.removed.append(shift)
            changes.added.append(
                shift._replace(
                    start=shift.start + minutes,
                    end=shift.end + minutes,
                    employee=taker,
                    skill=skill,
                    pinned=True,
                )
            )
    return changes


def places_text(month: Month, places: Collection[Place]) -> str:
    """`Ada, Mon 5 Apr to Fri 9 Apr`."""
    rows, days = dict.fromkeys(own[0] for own in places), [own[1] for own in places] or [0]
    names = (named("Employee", month.name(person)) for person in rows)
    first = month.instance.first_minute // DAY
    who = listed(names) if len(rows) <= 2 else people(len(rows))
    return f"{who}, {days_text(first + min(days), first + max(days))}"


def _credit(changes: CellChanges) -> list[str]:
    """Five days of a contract that is spread over seven are not a week's hours."""
    days = [place for place, away in changes.absences.items() if away and away.is_paid]
    if len({person for person, _ in days}) != 1:
        return []
    instance = changes.month.instance
    employee = instance.employees[days[0][0]]
    if not employee.hours_per_week:
        return []
    week = {*employee.workdays}
    hours = (
        employee.hours_per_week * sum(instance.weekday(day) in week for _, day in days) / len(week)
    )
    advice = " For a whole week's hours, mark all seven days." * (
        len(week) == 7 and 4 <= len(days) < 7
    )
    return [f"It counts as {figure(hours, decimals=1)} hours.{advice}"]


def _present(month: Month, places: Collection[Place]) -> list[Place]:
    """Without days of absence, unless they have a shift."""
    return [
        (person, day)
        for person, day in places
        if day not in month.instance.employees[person].absent or month.editor.on_day(person, day)
    ]


def _enter(changes: CellChanges, place: Place, entry: Entry) -> None:
    month, (person, day) = changes.month, place
    old = month.editor.on_day(person, day)
    changes.removed += old
    if (is_off := isinstance(entry, DayOff)) != (day in month.days_off.get(person, ())):
        changes.days_off[place] = is_off
    if not isinstance(entry, Work):
        return
    instance, skills = month.instance, month.instance.employees[person].skills
    skill = entry.skill or next((s.skill for s in old if s.skill in skills), skills[0])
    blank = Shift(0, 0, person, 0, skill, True, old[0].row if old else 0)
    if shift := _shift_for(instance, entry, day, blank):
        changes.added.append(held(instance, shift))
    else:
        start, end = (instance.midnight(day) + minute for minute in entry.spans[0])
        changes.of_a_new_type.append(blank._replace(start=start, end=end))


def _shift_for(instance: Instance, work: Work, day: int, blank: Shift) -> Shift | None:
    """The first reading of its times that a type allows. None if it needs a type of its own."""
    if work.type is not None and not work.spans:
        start, end = usual_times(instance, work.type, day)
        return blank._replace(start=start, end=end, rule=work.type)
    given = [number for number, own in enumerate(instance.rules) if not own.by_hand]
    midnight = instance.midnight(day)
    shifts = [
        blank._replace(start=midnight + start, end=midnight + end, rule=type)
        for start, end in work.spans
        for type in (given if work.type is None else [work.type])
    ]

    def misfits(shift: Shift) -> int:
        return sum(rule.startswith("rule") for rule, _ in faults_of(instance, shift))

    if fitting := next((shift for shift in shifts if not misfits(shift)), None):
        return fitting
    plainest = [shift for shift in shifts if shift[:2] == shifts[0][:2]]
    # A type that is given by hand meets no demand, so there the nearest type is the lesser harm.
    if work.type is not None or (plainest and instance.demand.any()):
        return min(plainest, key=misfits)
    other = (n for n, own in enumerate(instance.rules) if own.name == OTHER_HOURS)
    start, end = (midnight + minute for minute in work.spans[0])
    return next((blank._replace(start=start, end=end, rule=type) for type in other), None)


def _said(changes: CellChanges, entry: Entry) -> str:
    instance = changes.month.instance
    match entry:
        case Work() if changes.of_a_new_type:
            return f"{OTHER_HOURS} {times_text(*changes.of_a_new_type[0][:2])}"
        case Work() if changes.added:
            shift = changes.added[0]
            return f"{instance.rules[shift.rule].name} {times_text(*shift[:2])}"
        case DayOff():
            return "Day off"
        case Away(reason):
            return reason
        case Wish(type, wanted, weight):
            return f"Wish ({wish_text(instance, Request(0, type, wanted, weight))})"
    return "Clear" if isinstance(entry, Nothing) else ""
