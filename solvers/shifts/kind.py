"""The `shifts` kind, assembled."""

from solvers.core.kind import Kind
from solvers.core.method import Method, Variant, replanner
from solvers.core.routines import Routines, as_absence_rows
from solvers.shifts import (
    checks,
    contracts,
    diary,
    generate,
    loads,
    model,
    parameters,
    reading,
    score,
    shares,
    tables,
    terms,
)
from solvers.shifts.data.cautions import cautions, roster_cautions
from solvers.shifts.data.next_period.tables import SUCCESSION
from solvers.shifts.data.work_days import work_days
from solvers.shifts.primitives.by_days import suits_weeks

_METHODS = "solvers.shifts.methods"


def _general(module: str) -> Variant:
    return Variant(
        f"{_METHODS}.general.{module}", lambda instance: not suits_weeks(instance), is_general=True
    )


SHIFTS = Kind(
    name="shifts",
    tables=tables.TABLES,
    roster_tables=(tables.ASSIGNMENTS,),
    settings=tables.SETTINGS,
    terms=terms.TERMS,
    methods=(
        Method(
            "auto",
            "Each person's week answers prices, which also give a bound.",
            f"{_METHODS}.auto.method",
            parameters.AUTO,
            (_general("auto"),),
        ),
        Method(
            "greedy",
            "The published start: day by day, the fittest shift first.",
            f"{_METHODS}.published.greedy",
            declines=lambda instance: instance.beyond_weeks,
        ),
        Method(
            "evolutionary-ruin-recreate",
            "The published method, for comparison.",
            f"{_METHODS}.published.ruin_recreate",
            parameters.RUIN_RECREATE,
            declines=lambda instance: instance.beyond_weeks,
        ),
        Method(
            "exact",
            "A CP-SAT model: it proves small instances optimal.",
            f"{_METHODS}.exact",
            variants=(_general("exact"),),
        ),
    ),
    replanner=replanner(f"{_METHODS}.replan", _general("auto")),
    placements=model.placements,
    routines=Routines(
        as_absence_rows,
        "demand",
        absent_by_days=True,
        absence_details=tuple(map(tables.ABSENCES.column, ("paid", "reason"))),
        holiday_table="holidays",
        works_on_holidays=True,
        work_days=work_days,
        succession=SUCCESSION,
        first_settings=lambda monday: {
            "first_day": str(monday),
            "weeks": "1",
            "protect_absences": "yes",
        },
    ),
    sizes=generate.SIZES,
    check=checks.check,
    build_instance=reading.build_instance,
    build_roster=model.build_roster,
    tabulate=model.tabulate,
    score=score.score,
    diagnose=contracts.diagnose,
    shares=shares.shares,
    loads=loads.loads,
    diary=diary.entries,
    absence_rule="absence",
    complete=diary.complete,
    pricing="solvers.shifts.openings",
    generate=generate.generate,
    cautions=cautions,
    roster_cautions=roster_cautions,
)
