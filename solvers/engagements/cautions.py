"""What is sound in `engagements` data, but probably not what was meant."""

from collections.abc import Iterator

from solvers.core.cautions import (
    Caution,
    Effect,
    about_rows,
    distant_absences,
    idle_settings,
    period_text,
    unknown_skills,
    unwanted_skills,
)
from solvers.core.clock import to_day
from solvers.core.kind import Settings
from solvers.core.schema import cite_setting
from solvers.core.sheet import Sheet, Tables
from solvers.engagements.model import Instance
from solvers.engagements.tables import DISTANCES, EMPLOYEES, HISTORY, NEEDS, SETTINGS, SKILLS


def cautions(instance: Instance, tables: Tables, settings: Settings) -> Iterator[Caution]:
    first, last = settings["first_day"], settings["last_day"]
    yield from _weeks(instance, tables["needs"], period_text(first, last))
    yield from distant_absences(tables["absences"], (first, last), (first, last))
    yield from _hours(tables["employees"])
    if not (instance.employees and len(tables["needs"])):
        return
    yield from _skills(instance, tables)
    yield from _distances(tables)
    lacks = {
        "w_experience": f"{HISTORY.cited} is empty" * (not instance.history),
        "w_travel": "nobody has any way to travel" * (not instance.km.any()),
        "w_continuity": f"{cite_setting(SETTINGS, 'continuity_days')} is 0"
        * (not instance.continuity_days),
        "w_overtime": "nobody may work overtime" * (instance.regular_hours == instance.most_hours),
    }
    yield from idle_settings(settings, SETTINGS, {key: own for key, own in lacks.items() if own})
    for table, key in (("history", "experience"), ("distances", "travel"), ("mismatch",) * 2):
        if len(tables[table]) and not instance.weights[key]:
            weight = cite_setting(SETTINGS, f"w_{key}")
            yield Caution(f"{weight} is 0, so {tables[table].table.cited} changes nothing.")


def _weeks(instance: Instance, needs: Sheet, period: str) -> Iterator[Caution]:
    weeks = range(instance.period[0] // 7, instance.period[-1] // 7 + 1)
    working = {day // 7 for day in instance.days}
    wanted = [(n, to_day(week) // 7) for n, week, hours in needs.records("week", "hours") if hours]
    outside = (number for number, week in wanted if week not in weeks)
    cause = f"outside the period, {period}, and so not counted."
    yield from about_rows(needs, outside, cause, Effect.NO_PROOF)
    closed = (number for number, week in wanted if week in weeks and week not in working)
    cause = "the period has no working day in that week, so it is not counted."
    yield from about_rows(needs, closed, cause, Effect.NO_PROOF)


def _hours(employees: Sheet) -> Iterator[Caution]:
    both = zip(employees.records("max_hours"), employees.columns["regular_hours"], strict=True)
    rows = (n for (n, most), regular in both if None not in (most, regular) and most < regular)
    regular, most = map(EMPLOYEES.cite, ("regular_hours", "max_hours"))
    yield from about_rows(employees, rows, f"{regular} is cut to {most}, which is less.")


def _skills(instance: Instance, tables: Tables) -> Iterator[Caution]:
    needs, held, people = tables["needs"], tables["skills"].columns["skill"], tables["employees"]
    yield from unknown_skills(needs, needs.records("skill"), held, "it is never met")
    yield from unwanted_skills(held, needs.columns["skill"], NEEDS.cited)
    rows = (number for number, own in zip(people.numbers, instance.levels, strict=True) if not own)
    yield from about_rows(
        people, rows, f"they have no row in {SKILLS.cited}, so they get no hours."
    )
    sheet, wanted = tables["engagements"], {*needs.columns["engagement"]}
    rows = (number for number, name in sheet.records("engagement") if name not in wanted)
    yield from about_rows(
        sheet, rows, f"it has no row in {NEEDS.cited}, so nobody is booked on it."
    )


def _distances(tables: Tables) -> Iterator[Caution]:
    """Only the way from a home to a site counts. A table of all pairs of places is no slip."""
    sheet = tables["distances"]
    homes, sites = ({*tables[name].columns["location"]} for name in ("employees", "engagements"))
    km = {(a, b): own for _, a, b, own in sheet.records("from", "to", "km")}
    if km and {None} in (homes, sites):
        table = tables["employees" if homes == {None} else "engagements"].table
        lack = f"{table.cited} has no {table.cite('location')}"
        yield Caution(f"{DISTANCES.cited} is not used, since {lack}.", Effect.NO_PROOF)
        return
    rows = [*sheet.records("from", "to", "km")]
    same = (number for number, a, b, own in rows if a == b and own and a in homes and a in sites)
    yield from about_rows(sheet, same, "within one location there is no travel, so it counts as 0.")
    used = {(a, b) for a, b in km if a in homes and b in sites}
    overruled = (
        number
        for number, a, b, own in rows
        if (a, b) not in used and (b, a) in used and km[b, a] != own
    )
    cause = "another row gives the way from home to the engagement, and only that counts."
    yield from about_rows(sheet, overruled, cause)
