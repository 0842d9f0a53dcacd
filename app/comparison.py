"""Every plan of a document, scored at the same weights, on another thread."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QObject, Signal

from app.document import Document
from app.jobs import Job
from solvers.core.dataset import Assessment, Dataset
from storage.plans import Plan


class Comparison(QObject):
    """`assessments` is by plan id, and lacks those that are still being scored."""

    changed = Signal()
    failed = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.assessments: dict[int | None, Assessment] = {}
        self._document, self._weights = document, dict[str, str]()
        self._job: Job | None = None
        self._stale: set[int | None] = set()  # Changed since the job began.
        document.plan_edited.connect(self._forget)

    def score_like(self, judge: Plan) -> None:
        """Bring the scores up to date, at this plan's weights; `changed` says when they are."""
        document = self._document
        data = document.working_of(judge.scenario).data.for_plan(judge.settings)
        weights = {
            term.weight: data.written_settings[term.weight]
            for term in data.kind.terms
            if term.weight
        }
        if weights != self._weights:
            self._weights, self.assessments = weights, {}
        missing = [
            (plan, document.working_of(plan.scenario).data)
            for plan in document.plans
            if plan.id not in self.assessments
        ]
        if missing and not self._job:
            self._job, self._stale = Job(partial(self._score, missing, weights)), set()
            self._job.ended.connect(partial(self._take, self._job, self._weights))
            self._job.start()

    def wait(self) -> None:
        if self._job:
            self.blockSignals(True)
            self._job.wait()

    def _score(
        self, plans: list[tuple[Plan, Dataset]], weights: Mapping[str, str]
    ) -> dict[int | None, Assessment]:
        found, weighted = {}, dict[object, Dataset]()  # Plans with the same data share its model.
        for plan, data in plans:
            settings = {**plan.settings, **weights}
            data = weighted.setdefault(
                (plan.scenario, *sorted(settings.items())), data.for_plan(settings)
            )
            found[plan.id] = data.assess(self._document.project.read_roster(plan))
        return found

    def _take(self, job: Job, weights: Mapping[str, str]) -> None:
        self._job = None
        if error := job.outcome.exception():
            self.failed.emit(error)
            return
        if weights is self._weights:
            self.assessments |= {
                id: a for id, a in job.outcome.result().items() if id not in self._stale
            }
        self.changed.emit()

    def _forget(self, plan: Plan) -> None:
        self.assessments.pop(plan.id, None)
        self._stale.add(plan.id)
        self.changed.emit()
