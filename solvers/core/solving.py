"""One solve of any kind, from tables to a scored result."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from solvers.core.budget import Budget, Progress, Run
from solvers.core.dataset import Assessment, Dataset
from solvers.core.method import Trace
from solvers.core.pins import pins_digest
from solvers.core.score import Score
from solvers.core.sheet import Sheet, Tables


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
    kind = data.kind
    kind.method(method).check(budget.parameters)
    solver = kind.method(method).compiled()
    run = Run(budget, stop, on_progress)
    start = start or data.blank_roster()
    outcome = solver(data.instance, kind.build_roster(data.instance, start), run)
    assessment = assess_roster(data, outcome.roster, start)
    bound = outcome.bound if assessment.score.feasible else None
    if assessment.score.meets(bound):
        bound = assessment.score.objective  # They differ by rounding alone.
    reasons = (*assessment.reasons, *outcome.remarks)
    return Result(
        assessment, method, budget, bound, run.seconds, reasons, outcome.traces, outcome.measures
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
