"""Columns of `shifts` that may be left out, but whose absence would silently change its meaning."""

from collections.abc import Iterator, Sequence

from solvers.shifts.data.rule_tables import RULE_TABLES
from solvers.shifts.data.shift_type_checks import FIXED, FLEXIBLE
from solvers.shifts.tables import DEMAND, EMPLOYEES, SHIFT_RULES
from storage.importers.layout import Raw
from storage.importers.newcomers import slips


def require_what_is_missed(raws: Sequence[Raw]) -> None:
    """Marks as required, in each raw, the columns that the rest shows to be missing."""
    people = [raw for raw in raws if raw.table == EMPLOYEES and raw.numbers]
    demand = [raw for raw in raws if raw.table == DEMAND and raw.numbers]
    asked = [raw for raw in raws if raw.table in (DEMAND, *RULE_TABLES)]
    all_have_skills = any(all(map(str.strip, raw.columns.get("skills", [""]))) for raw in people)
    is_asked = any(cell.strip() for raw in asked for cell in raw.columns.get("skill", ()))
    for raw in people:
        raw.needs = ["skills"] * (is_asked or "skills" in slips(raw).values())
        if raw.extras and "skills" not in raw.columns:
            raw.remarks = [*raw.remarks, "there is no column `skills`, so nobody has one"]
    for raw in demand:
        raw.needs = ["skill"] * (all_have_skills or "skill" in slips(raw).values())
    for raw in raws:
        if raw.table in RULE_TABLES:
            raw.needs = [*slips(raw).values()]
        elif raw.table == SHIFT_RULES and raw.numbers:
            used = [f for f in (FLEXIBLE, FIXED) if any(any(raw.columns.get(c, ())) for c in f)]
            raw.needs = [*used[0]] if used else []


def remarks(raws: Sequence[Raw]) -> Iterator[str]:
    names = {raw.table.name for raw in raws}
    if SHIFT_RULES.name in names and names.isdisjoint(("demand", "cover", "staffing")):
        yield "There is no `demand`, `cover` or `staffing`, so nobody is needed on any shift."
