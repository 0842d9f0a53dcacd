"""What the details panel says about a day, its engagement and its employee."""

from collections import defaultdict

from app.board.picture import Section
from app.kinds.engagements.blocks import Booked
from app.kinds.facts import own_facts
from solvers.core.clock import DAY, day_text, week_text
from solvers.core.dataset import Assessment
from solvers.core.words import counted, figure, listed, named
from solvers.engagements.edits import Editor
from solvers.engagements.hours import by_day, split
from solvers.engagements.model import Need


def of_engagement(assessment: Assessment, editor: Editor, engagement: int, week: int) -> Section:
    instance, crews = editor.instance, editor.crews(engagement)
    crew, given = crews.get((engagement, week), {}), defaultdict[Need, float](float)
    for _, need, hours in split(instance, (engagement, week), crew).shares:
        given[need] += hours
    needs = instance.needs.get((engagement, week), ())
    met = [f"{_grade(need)}: {figure(given[need])} of {figure(need.hours)} h" for need in needs]
    total = sum(
        n.hours for cell, own in instance.needs.items() if cell[0] == engagement for n in own
    )
    worked = sum(split(instance, cell, own).hours for cell, own in crews.items())
    sheet = assessment.data.tables["engagements"]
    facts = [
        (week_text(7 * week * DAY), "\n".join(met) or "Nothing is needed"),
        ("Team", listed((instance.employees[employee] for employee in crew), most=4)),
        (
            "In all",
            f"{figure(worked)} of {figure(total)} h"
            + (f" ({worked / total:.0%})" if total else ""),
        ),
        ("Location", sheet.columns["location"][engagement] or ""),
        *own_facts(sheet, engagement),
    ]
    return Section(named("Engagement", instance.engagements[engagement]), facts)


def of_day(editor: Editor, booked: Booked) -> Section:
    instance, (employee, day, engagement, _) = editor.instance, booked
    cell = engagement, day // 7
    crew = editor.crews(engagement).get(cell, {})
    days = crew.get(employee, [])
    shares = by_day(instance, split(instance, cell, crew), employee, days) if day in days else ()
    worked = [
        f"{figure(hours)} h {_grade(need)}"
        + (f" (has {has})" if (has := instance.levels[employee][need.skill]) != need.level else "")
        for when, need, hours in shares
        if when == day
    ]
    km = float(instance.km[employee, engagement])
    facts = [
        ("Works", "\n".join(worked) or "Idle: no need is left that they can usefully meet"),
        ("Travels", f"{figure(km)} km" if km else ""),
        ("Experience", "Was on it before" if (employee, engagement) in instance.history else ""),
    ]
    return Section(
        f"{named('Employee', instance.employees[employee])}, {day_text(day * DAY)}", facts
    )


def of_employee(assessment: Assessment, editor: Editor, employee: int) -> Section:
    instance, work = editor.instance, editor.work[employee]
    sheet = assessment.data.tables["employees"]
    regular, most = instance.regular_hours[employee], instance.most_hours[employee]
    days = counted(len(instance.bookable[employee]), "day")
    engagements = counted(len({booking.engagement for booking in work}), "engagement")
    facts = [
        (
            "Skills",
            ", ".join(f"{skill} {level}" for skill, level in instance.levels[employee].items()),
        ),
        ("Booked", f"{len(work):,} of {days}, on {engagements}"),
        ("A day", f"{figure(regular)} h, at most {figure(most)} h"),
        ("Location", sheet.columns["location"][employee] or ""),
        *own_facts(sheet, employee),
    ]
    return Section(named("Employee", instance.employees[employee]), facts)


def _grade(need: Need) -> str:
    return f"{need.skill}, level {need.level}"
