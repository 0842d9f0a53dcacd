"""One solve of any kind, from tables to a scored result."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from solvers.core.budget import Budget, Progress, Run
from solvers.core.changes import count_changes
from solvers.core.conflict import ConflictRow, counted_in
from solvers.core.dataset import Assessment, Dataset
from solvers.core.errors import Fault, InputError, refuse
from solvers.core.fairness import FAIRNESS_WEIGHT
from solvers.core.levelling import levelled
from solvers.core.method import Method, Outcome, Trace
from solvers.core.pins import pins_digest
from solvers.core.schema import PINNED
from solvers.core.score import Score
from solvers.core.sheet import Sheet, Tables, patched
from solvers.core.strays import find_strays
from solvers.core.words import listed, quoted

_LOOK_SECONDS = 0.5
_SHARE_BEFORE_LEVELLING = 0.5
_FEW_ADDITIONS = 0.02  # Of the pinned assignments.


@dataclass(frozen=True)
class Result:
    """A method's roster, as the plain scorer judged it."""

    assessment: Assessment = field(repr=False)
    method: str
    budget: Budget
    bound: float | None
    seconds: float
    reasons: tuple[str, ...]
    traces: tuple[Trace, ...] = field(default=(), repr=False)
    measures: Mapping[str, float] = field(default_factory=dict)
    changes: int | None = None  # From the start, if there was one.
    conflict: tuple[ConflictRow, ...] = ()

    @property
    def roster(self) -> Tables:
        return self.assessment.exported

    @property
    def score(self) -> Score:
        return self.assessment.score

    @property
    def proven_optimal(self) -> bool:
        return self.score.meets(self.bound)

    @property
    def given_pins(self) -> bool:
        return pins_digest(self.assessment.tables) is not None


def solve(
    data: Dataset,
    method: str,
    budget: Budget,
    start: Tables | None = None,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    refuse(Fault(caution.text) for caution in data.cautions if caution.stops_solving)
    solver = method_for(data, method, budget).compiled()
    run = Run(budget, stop, None if budget.change_cost else on_progress)
    whole = start or data.blank_roster()
    strays, dropped = find_strays(whole, data.tables)
    fitting = patched(whole, strays)

    leaves_fairness_out = data.kind.handovers and data.settings[FAIRNESS_WEIGHT]
    own = data.with_settings({FAIRNESS_WEIGHT: "0"}) if leaves_fairness_out else data
    levels = leaves_fairness_out and not budget.change_cost

    def attempt(run: Run) -> tuple[Assessment, Outcome[object]]:
        first = run.part(_SHARE_BEFORE_LEVELLING, speaks=True) if levels else run
        outcome = solver(own.instance, data.kind.build_roster(own.instance, fitting), first)
        found = assess_roster(data, outcome.roster, fitting)
        if levels:  # Unfairness only costs, so the method's bound still holds.
            found = max(
                found,
                data.assess(fitting),
                key=lambda a: (a.score.feasible, a.score.feasible * a.score.worth),
            )
            found = levelled(found, run, outcome.bound) if found.score.feasible else found
        return found, outcome

    assessment, outcome = _if_all_is_decided(fitting, attempt, run) or attempt(run)
    # A replan's own bound counts changes too, so it says nothing of the score.
    bound = outcome.bound if assessment.score.feasible and not budget.change_cost else None
    if assessment.score.meets(bound):
        bound = assessment.score.objective  # They differ by rounding alone.
    reasons = (
        *assessment.reasons,
        *outcome.remarks,
        *(f"{found.message} That work was dropped or given to others." for found in dropped),
    )
    changes = count_changes(data.kind.placements, start, assessment.tables) if start else None
    return Result(
        assessment,
        method,
        budget,
        bound,
        run.seconds,
        reasons,
        outcome.traces,
        outcome.measures,
        changes,
        counted_in(whole, outcome.conflict),
    )


def method_for(data: Dataset, name: str, budget: Budget) -> Method:
    method = data.method(name)
    method.check(budget.parameters)
    unmet = [table for table in method.ignores if len(data.tables[table])]
    unmet += [FAIRNESS_WEIGHT] * bool(name != "auto" and data.settings.get(FAIRNESS_WEIGHT))
    if unmet:
        cause = f"{quoted(name)} cannot honour {listed(map(quoted, unmet))}. Use `auto`."
        raise InputError(Fault(cause))
    if budget.change_cost is None:
        return method
    if name != "auto":
        cause = f"{quoted(name)} cannot weigh changes to a plan. Use `auto`, or leave that out."
        raise InputError(Fault(cause))
    return data.kind.replanner.suited_to(data.instance) if budget.change_cost else method


def _if_all_is_decided(
    start: Tables, attempt: Callable[[Run], tuple[Assessment, Outcome[object]]], run: Run
) -> tuple[Assessment, Outcome[object]] | None:
    """With every row pinned, a short look tells a finished plan from the beginnings of one."""
    rows = start["assignments"]
    if not (len(rows) and all(rows.values(PINNED.name))) or run.budget.iterations is not None:
        return None
    if run.budget.change_cost or run.budget.time_limit < 2 * _LOOK_SECONDS:
        return None
    look = run.part(most_seconds=_LOOK_SECONDS)
    assessment, outcome = attempt(look)
    added = len(assessment.tables["assignments"]) - len(rows)
    settled = assessment.score.feasible and added <= _FEW_ADDITIONS * len(rows)
    return (
        (assessment, outcome)
        if settled or assessment.score.meets(outcome.bound) or run.over
        else None
    )


def assess_roster(data: Dataset, roster: object, start: Tables) -> Assessment:
    """Pass a method's roster through its tables and the plain scorer, as a user's would go."""
    tables = data.kind.tabulate(data.instance, roster)
    return data.assess({name: _with_extras(tables[name], start[name]) for name in tables})


def _with_extras(sheet: Sheet, start: Sheet) -> Sheet:
    """Rows that the method kept from its start keep the user's own columns."""
    if not start.extra_columns:
        return sheet
    required = [column.name for column in sheet.table.columns if not column.optional]
    before = {tuple(row[name] for name in required): row for row in start.rows()}
    kept = [before.get(tuple(cells), {}) for _, *cells in sheet.records(*required)]
    extras = {name: [row.get(name) for row in kept] for name in start.extra_columns}
    return Sheet.from_columns(sheet.table, {**sheet.columns, **extras})
