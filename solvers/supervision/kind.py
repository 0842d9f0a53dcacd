"""The `supervision` kind, assembled."""

from solvers.core.changes import by_columns
from solvers.core.fairness import FAIRNESS
from solvers.core.kind import Kind
from solvers.core.method import Method, replanner
from solvers.core.routines import Routines, as_shorter_windows
from solvers.supervision import (
    cautions,
    checks,
    conflicts,
    diary,
    freezing,
    generate,
    handovers,
    loads,
    model,
    parameters,
    pins,
    reading,
    score,
    shares,
    shortening,
    tables,
    terms,
)

_METHODS = "solvers.supervision.methods"

SUPERVISION = Kind(
    name="supervision",
    tables=tables.TABLES,
    roster_tables=tables.ROSTER_TABLES,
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
            "alns",
            "The published adaptive large neighbourhood search, for comparison.",
            f"{_METHODS}.alns.method",
            parameters.ALNS,
        ),
        Method(
            "alns-plus",
            "The same, with its extensions for tasks that follow each other.",
            f"{_METHODS}.alns.plus",
            parameters.ALNS,
        ),
        Method(
            "exact",
            "A CP-SAT model: it proves small instances optimal.",
            f"{_METHODS}.exact.method",
        ),
    ),
    replanner=replanner("solvers.supervision.methods.replan"),
    placements=by_columns(("task",), ("operator",)),
    routines=Routines(as_shorter_windows, "tasks"),
    sizes=generate.SIZES,
    check=checks.check,
    build_instance=reading.build_instance,
    build_roster=model.build_roster,
    tabulate=model.tabulate,
    score=score.score,
    diagnose=conflicts.diagnose,
    shares=shares.shares,
    loads=loads.loads,
    handovers=handovers.offers_in,
    diary=diary.entries,
    implied_pins=pins.implied_pins,
    open_part=freezing.open_part,
    tidy=shortening.shortened,
    complete=diary.complete,
    cautions=cautions.cautions,
    roster_cautions=cautions.roster_cautions,
    pricing="solvers.supervision.openings",
    generate=generate.generate,
    presets=terms.PRESETS,
)
