"""What a project records about a plan, apart from its rows."""

import json
from collections.abc import Container, Mapping
from dataclasses import dataclass
from itertools import count
from typing import Self

from solvers.core.dataset import Assessment
from solvers.core.pins import pins_digest
from solvers.core.solving import Result


@dataclass(frozen=True)
class RunRecord:
    """The solve that made a plan. The figures are from then, before any edit."""

    method: str
    seconds_allowed: float | None
    iterations_allowed: int | None
    threads: int
    seed: int
    seconds: float
    objective: float
    bound: float | None
    data_digest: str
    pins_digest: str | None
    parameters: str | None = None  # As JSON, if any were not at their defaults.
    settings: str | None = None  # All that were in force, as JSON.

    @classmethod
    def of(cls, result: Result) -> Self:
        budget = result.budget
        return cls(
            result.method,
            budget.seconds,
            budget.iterations,
            budget.workers,
            budget.seed,
            result.seconds,
            result.score.objective,
            result.bound,
            result.assessment.data.digest,
            pins_digest(result.assessment.tables),
            json.dumps(dict(budget.parameters)) if budget.parameters else None,
            json.dumps(result.assessment.data.written_settings),
        )

    def bound_for(self, assessment: Assessment) -> float | None:
        """A bound holds only for the data, settings and pins that it was found with."""
        data = assessment.data
        same_pins = not self.pins_digest or self.pins_digest == pins_digest(assessment.tables)
        same_settings = data.has_settings(json.loads(self.settings or "{}"))
        return (
            self.bound if same_pins and same_settings and self.data_digest == data.digest else None
        )


@dataclass(frozen=True)
class Plan:
    """`settings` are those in which it differs from its data. `id` is None until it is stored."""

    name: str
    origin: str
    settings: Mapping[str, str]
    run: RunRecord | None = None
    id: int | None = None
    scenario: int | None = None  # None for today's data.

    @classmethod
    def solved(cls, result: Result, scenario: int | None) -> Self:
        origin = (
            f"{'Solved' if result.budget.change_cost is None else 'Replanned'} with {result.method}"
        )
        return cls(
            "Plan 1",
            origin,
            result.assessment.data.own_settings,
            RunRecord.of(result),
            None,
            scenario,
        )


IMPORTED = Plan("Current roster", "Imported", {})


def free_name(wanted: str, taken: Container[str]) -> str:
    """`wanted` if it is free; else the first free one as its closing number counts up."""
    stem, _, last = wanted.rpartition(" ")
    stem, first = (stem, int(last)) if stem and last.isdecimal() else (wanted, 2)
    candidates = (f"{stem} {number}" for number in count(first))
    return wanted if wanted not in taken else next(c for c in candidates if c not in taken)
