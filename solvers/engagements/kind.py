"""The `engagements` kind, assembled."""

from datetime import timedelta

from solvers.core.changes import by_columns
from solvers.core.fairness import FAIRNESS
from solvers.core.kind import Kind
from solvers.core.method import Method, Variant, replanner
from solvers.core.routines import Routines, as_absence_rows
from solvers.engagements import (
    cautions,
    checks,
    diary,
    freezing,
    generate,
    handovers,
    hours,
    loads,
    model,
    parameters,
    reading,
    score,
    shares,
    tables,
    terms,
)

_METHODS = "solvers.engagements.methods"
_SMALL = 600  # Possible bookings.

ENGAGEMENTS = Kind(
    name="engagements",
    tables=tables.TABLES,
    roster_tables=(tables.ASSIGNMENTS,),
    settings=tables.SETTINGS,
    terms=(*terms.TERMS, FAIRNESS),
    methods=(
        Method(
            "auto",
            "Annealing guided by prices, which also give a bound.",
            f"{_METHODS}.auto.method",
            parameters.AUTO,
        ),
        Method(
            "evolutionary",
            "The published evolutionary algorithm, for comparison.",
            f"{_METHODS}.evolutionary",
            parameters.EVOLUTIONARY,
        ),
        Method(
            "exact", "An integer programme: it proves small instances optimal.", f"{_METHODS}.exact"
        ),
    ),
    replanner=replanner("solvers.engagements.methods.replan.method"),
    placements=by_columns(("employee", "date"), ("engagement",)),
    routines=Routines(
        as_absence_rows,
        "needs",
        absent_by_days=True,
        holiday_table="holidays",
        work_days=lambda instance, _, settings: (
            day for day in instance.period if day % 7 in settings["workdays"]
        ),
        first_settings=lambda monday: {
            "first_day": str(monday),
            "last_day": str(monday + timedelta(days=27)),
        },
    ),
    sizes=generate.SIZES,
    check=checks.check,
    build_instance=reading.build_instance,
    build_roster=model.build_roster,
    tabulate=model.tabulate,
    score=score.score,
    diagnose=lambda instance, roster: [],  # An empty roster is always valid.
    shares=shares.shares,
    loads=loads.loads,
    handovers=handovers.offers_in,
    fair_programme=Variant(
        f"{_METHODS}.fair",
        lambda instance: instance.absent.size * len(instance.engagements) <= _SMALL,
    ),
    diary=diary.entries,
    cautions=cautions.cautions,
    open_part=freezing.open_part,
    pricing="solvers.engagements.openings",
    generate=generate.generate,
    derived_tables=(tables.HOURS,),
    derive=hours.derive,
)
