"""Reading an instance of `engagements` from its tables."""

from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.clock import to_day
from solvers.core.kind import Settings
from solvers.core.score import signed_weights
from solvers.core.sheet import Sheet, Tables
from solvers.engagements.model import Cell, Instance, Need
from solvers.engagements.terms import TERMS

DEFAULT_OVERTIME_HOURS = 2


def build_instance(tables: Tables, settings: Settings) -> Instance:
    staff = tables["employees"]
    employees, engagements = staff.columns["employee"], tables["engagements"].columns["engagement"]
    employee_of = {name: number for number, name in enumerate(employees)}
    engagement_of = {name: number for number, name in enumerate(engagements)}
    period = range(to_day(settings["first_day"]), to_day(settings["last_day"]) + 1)
    holidays = set(map(to_day, tables["holidays"].columns["date"]))
    days = np.array(
        [d for d in period if d % 7 in settings["workdays"] and d not in holidays], np.int64
    )

    absent = np.zeros((len(employees), len(days)), bool)
    for _, name, first, last in tables["absences"].records("employee", "first_day", "last_day"):
        absent[employee_of[name], slice(*days.searchsorted((to_day(first), to_day(last) + 1)))] = (
            True
        )
    levels: list[dict[str, int]] = [{} for _ in employees]
    for _, name, skill, level in tables["skills"].records("employee", "skill", "level"):
        levels[employee_of[name]][skill] = level
    most = [
        regular + DEFAULT_OVERTIME_HOURS if most is None else most
        for _, regular, most in staff.records("regular_hours", "max_hours")
    ]
    history = tables["history"].records("employee", "engagement")
    return Instance(
        employees=employees,
        engagements=engagements,
        period=period,
        days=tuple(days.tolist()),
        absent=absent,
        regular_hours=list(map(min, staff.values("regular_hours"), most)),
        most_hours=most,
        levels=levels,
        needs=_needs(tables["needs"], engagement_of, set((days // 7).tolist())),
        history=frozenset((employee_of[who], engagement_of[what]) for _, who, what in history),
        km=_distances(tables),
        penalties={
            d: penalty for _, d, penalty in tables["mismatch"].records("difference", "penalty")
        },
        continuity_days=settings["continuity_days"],
        weights=signed_weights(TERMS, settings),
        fairness=settings["w_fairness"],
    )


def _needs(
    sheet: Sheet, engagement_of: Mapping[str, int], weeks: set[int]
) -> dict[Cell, tuple[Need, ...]]:
    wanted: dict[Cell, Counter[tuple[str, int]]] = defaultdict(Counter)
    for _, name, monday, skill, level, hours in sheet.records(
        "engagement", "week", "skill", "level", "hours"
    ):
        if hours and (week := to_day(monday) // 7) in weeks:
            wanted[engagement_of[name], week][skill, level] += hours
    return {
        cell: tuple(Need(*key, hours) for key, hours in sorted(wanted[cell].items()))
        for cell in sorted(wanted)
    }


def _distances(tables: Tables) -> Floats:
    given = {(a, b): km for _, a, b, km in tables["distances"].records("from", "to", "km")}
    known = {(b, a): km for (a, b), km in given.items()} | given
    homes, sites = (tables[name].columns["location"] for name in ("employees", "engagements"))
    rows = {
        home: [known[home, site] if home and site and home != site else 0.0 for site in sites]
        for home in set(homes)
    }
    return np.array([rows[home] for home in homes], float).reshape(len(homes), len(sites))
