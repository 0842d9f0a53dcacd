"""A roster ready to be shown. It can be made on any thread."""

from dataclasses import dataclass, replace
from typing import Self

from app.board.picture import Presenter
from app.kinds import PRESENTERS
from solvers.core.dataset import Assessment
from solvers.core.pins import pins_digest
from storage.plans import Plan


@dataclass(frozen=True)
class View:
    """`plan` is None for a roster that is not stored: a blank one, or a solve's best so far."""

    assessment: Assessment
    presenter: Presenter
    plan: Plan | None
    bound: float | None
    given_pins: bool
    scenario: int | None

    @classmethod
    def of_plan(cls, assessment: Assessment, plan: Plan, earlier: "View | None" = None) -> Self:
        """If `earlier` is of the same assessment, its picture is kept."""
        bound = plan.run.bound_for(assessment) if plan.run else None
        given_pins = bool(plan.run and plan.run.pins_digest)
        return cls(
            assessment, _present(assessment, earlier), plan, bound, given_pins, plan.scenario
        )

    @classmethod
    def unstored(
        cls,
        assessment: Assessment,
        bound: float | None = None,
        scenario: int | None = None,
        earlier: "View | None" = None,
    ) -> Self:
        given_pins = pins_digest(assessment.tables) is not None
        return cls(assessment, _present(assessment, earlier), None, bound, given_pins, scenario)

    def afresh(self) -> Self:
        return replace(self, presenter=_present(self.assessment))

    @property
    def is_blank(self) -> bool:
        return not any(map(len, self.assessment.tables.values()))

    @property
    def verdict(self) -> str:
        return self.assessment.score.verdict(self.bound, self.given_pins)


def _present(assessment: Assessment, earlier: View | None = None) -> Presenter:
    if earlier and earlier.assessment is assessment:
        return earlier.presenter
    return PRESENTERS[assessment.data.kind.name](assessment)
