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
        self._document, self._data = document, document.data
        self._job: Job | None = None
        self._stale: set[int | None] = set()  # Changed since the job began.
        document.plan_edited.connect(self._forget)

    def score_at(self, settings: Mapping[str, str]) -> None:
        """Bring the scores up to date; `changed` says when they are."""
        if dict(settings) != self._data.written_settings:
            self._data, self.assessments = self._document.data.with_settings(settings), {}
        missing = [plan for plan in self._document.plans if plan.id not in self.assessments]
        if missing and not self._job:
            self._job, self._stale = Job(partial(self._score, missing, self._data)), set()
            self._job.ended.connect(partial(self._take, self._job, self._data))
            self._job.start()

    def wait(self) -> None:
        if self._job:
            self.blockSignals(True)
            self._job.wait()

    def _score(self, plans: list[Plan], data: Dataset) -> dict[int | None, Assessment]:
        return {
            plan.id: data.assess(self._document.project.read_roster(plan, data)) for plan in plans
        }

    def _take(self, job: Job, data: Dataset) -> None:
        self._job = None
        if error := job.outcome.exception():
            self.failed.emit(error)
            return
        if data is self._data:
            self.assessments |= {
                id: a for id, a in job.outcome.result().items() if id not in self._stale
            }
        self.changed.emit()

    def _forget(self, plan: Plan) -> None:
        self.assessments.pop(plan.id, None)
        self._stale.add(plan.id)
        self.changed.emit()
