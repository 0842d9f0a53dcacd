"""The solves running for one document, and which of them the board is following."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from app.compiler import Compiler
from app.document import Document
from app.jobs import SolveJob
from app.view import View
from solvers.core.budget import Budget
from solvers.core.dataset import Dataset
from solvers.core.errors import InputError
from solvers.core.sheet import Tables


class Solves(QObject):
    """A result is always a new plan. It takes over the board only if the board was following."""

    changed = Signal()
    finished = Signal(object)  # The Result.
    failed = Signal(object)  # The exception.

    def __init__(self, document: Document, compiler: Compiler) -> None:
        super().__init__(document)
        self.running: list[SolveJob] = []
        self.followed: SolveJob | None = None
        self._document, self._compiler = document, compiler
        self._held = False
        self._next_view: View | None = None
        self._shown: View | None = None
        document.view_changed.connect(self._notice_other_view)

    def start(self, data: Dataset, method: str, budget: Budget, start: Tables) -> SolveJob:
        self._document.project.require_writable()
        ready = self._compiler.prepare(data.kind, data.kind.method(method))
        job = SolveJob(data, method, budget, start, ready)
        job.improved.connect(self._show_best)
        job.ended.connect(partial(self._end, job))
        self.running.append(job)
        job.start()
        self.follow(job)
        return job

    def follow(self, job: SolveJob) -> None:
        self.followed = job
        self._show_best()
        self.changed.emit()

    def stop(self) -> None:
        for job in self.running:
            job.stop()

    def finish_now(self) -> None:
        """Stop every solve and store what each has found, before returning."""
        self.stop()
        for job in list(self.running):
            job.wait()

    def hold(self, held: bool) -> None:
        """While work is being dragged, the board must not change under the pointer."""
        self._held = held
        if not held and self._next_view:
            self._show(self._next_view)

    def _show_best(self) -> None:
        if self.followed and self.followed.best and self.followed.best is not self._document.view:
            self._show(self.followed.best)

    def _show(self, view: View) -> None:
        self._next_view = view if self._held else None
        if not self._held:
            self._shown = view
            self._document.show(view)

    def _notice_other_view(self) -> None:
        if self._document.view is not self._shown:
            self.followed = self._next_view = None
            self.changed.emit()

    def _end(self, job: SolveJob) -> None:
        self.running.remove(job)
        followed = self.followed is job
        if followed:
            self.followed = None
        error = job.outcome.exception()
        if not error and (result := job.outcome.result()):
            try:
                view = View.of_plan(result.assessment, self._document.add_result(result))
            except InputError as unsaved:  # It can still be looked at and exported.
                view, error, followed = (
                    View.unstored(result.assessment, result.bound),
                    unsaved,
                    True,
                )
            if followed:
                self._show(view)
            if not error:
                self.finished.emit(result)
        self.changed.emit()
        if error:
            self.failed.emit(error)
