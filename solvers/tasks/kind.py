"""The `tasks` kind, assembled."""

from solvers.core.changes import by_columns
from solvers.core.kind import Kind
from solvers.core.method import Method, replanner
from solvers.core.routines import Routines
from solvers.tasks import (
    absence,
    checks,
    diary,
    generate,
    model,
    parameters,
    score,
    shares,
    shortage,
    tables,
)

TASKS = Kind(
    name="tasks",
    tables=tables.TABLES,
    roster_tables=(tables.ASSIGNMENTS,),
    settings=tables.SETTINGS,
    terms=score.TERMS,
    methods=(
        Method(
            "auto",
            "Price-guided search, which stops as soon as it has proof.",
            "solvers.tasks.methods.auto.method",
            parameters.AUTO,
        ),
    ),
    replanner=replanner("solvers.tasks.methods.replan.method"),
    placements=by_columns(("task",), ("employee",)),
    routines=Routines(absence.absent, "tasks"),
    sizes=generate.SIZES,
    check=checks.check,
    build_instance=model.build_instance,
    build_roster=model.build_roster,
    tabulate=model.tabulate,
    score=score.score,
    diagnose=shortage.diagnose,
    shares=shares.shares,
    diary=diary.entries,
    complete=diary.complete,
    pricing="solvers.tasks.openings",
    generate=generate.generate,
)
