"""The `tasks` kind, assembled."""

from solvers.core.changes import by_columns
from solvers.core.fairness import FAIRNESS
from solvers.core.kind import Kind
from solvers.core.method import Method, Variant, replanner
from solvers.core.routines import Routines
from solvers.tasks import (
    absence,
    cautions,
    checks,
    diary,
    freezing,
    generate,
    handovers,
    loads,
    model,
    parameters,
    reading,
    score,
    shares,
    shortage,
    tables,
)

_METHODS = "solvers.tasks.methods"

TASKS = Kind(
    name="tasks",
    tables=tables.TABLES,
    roster_tables=(tables.ASSIGNMENTS,),
    settings=tables.SETTINGS,
    terms=(*score.TERMS, FAIRNESS),
    methods=(
        Method(
            "auto",
            "Picks its search by the instance, and stops as soon as it has proof.",
            f"{_METHODS}.auto.method",
            parameters.AUTO,
            (
                Variant(f"{_METHODS}.routed.method", lambda instance: not instance.is_plain),
                Variant(f"{_METHODS}.routed.versatile", lambda instance: instance.is_versatile),
            ),
        ),
        Method(
            "constructive",
            "Smet and Vanden Berghe's first fit, with random ejections.",
            f"{_METHODS}.constructive",
        ),
        Method(
            "matheuristic",
            "Their local search, which solves some employees' work exactly at a time.",
            f"{_METHODS}.matheuristic",
            (parameters.EMPLOYEES,),
        ),
        Method(
            "three-phase",
            "Nurmi and Kyngäs's construction, ruin and recreate, and PEAST, in turn.",
            f"{_METHODS}.three_phase.method",
            parameters.THREE_PHASE,
        ),
        Method(
            "three-phase-construction",
            "Its first phase alone.",
            f"{_METHODS}.three_phase.construction",
        ),
        Method(
            "three-phase-ruin-recreate",
            "Its second phase alone.",
            f"{_METHODS}.three_phase.ruin",
            parameters.RUIN,
        ),
        Method(
            "three-phase-peast",
            "Its third phase alone.",
            f"{_METHODS}.three_phase.peast",
            parameters.PEAST,
        ),
        Method("exact", "An integer programme, for small instances.", f"{_METHODS}.exact"),
    ),
    replanner=replanner(
        f"{_METHODS}.replan.method",
        Variant(f"{_METHODS}.routed.replan", lambda own: own.is_versatile or not own.is_plain),
    ),
    placements=by_columns(("task",), ("employee", "start")),
    routines=Routines(absence.absent, "tasks"),
    sizes=generate.SIZES,
    check=checks.check,
    build_instance=reading.build_instance,
    build_roster=model.build_roster,
    tabulate=model.tabulate,
    score=score.score,
    diagnose=shortage.diagnose,
    shares=shares.shares,
    loads=loads.loads,
    handovers=handovers.offers_in,
    diary=diary.entries,
    open_part=freezing.open_part,
    absence_rule="availability",
    complete=diary.complete,
    cautions=cautions.cautions,
    pricing="solvers.tasks.openings",
    hardness="solvers.tasks.hardness",
    generate=generate.generate,
)
