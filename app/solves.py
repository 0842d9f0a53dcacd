"""The solves running for one document, and which of them the board is following."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QObject, Signal

from app import cluster
from app.compiler import Compiler
from app.conflicts import Conflict
from app.document import Document
from app.jobs import SolveJob
from app.revisions import Revisions
from app.view import View
from solvers.core import solving
from solvers.core.budget import Budget
from solvers.core.dataset import Assessment, Dataset
from solvers.core.errors import InputError
from solvers.core.method import Trace
from solvers.core.score import Score
from solvers.core.sheet import Tables
from solvers.core.words import quoted
from storage.checkpoints import Checkpoint
from storage.plans import Plan


@dataclass(eq=False)
class RunEntry:
    """What the Runs view lists. It outlives its job, without holding on to the job's rosters."""

    name: str
    method: str
    seed: int
    settings: Mapping[str, str]
    job: SolveJob | None
    state: str = "Starting"
    seconds: float = 0.0
    score: Score | None = None
    bound: float | None = None
    plan: Plan | None = None
    traces: tuple[Trace, ...] = ()
    start_score: Score | None = None

    def catch_up(self) -> None:
        if self.job and self.job.seconds is not None:
            self.state, self.seconds = "Running", self.job.seconds
            if self.job.best:
                self.score, self.bound = self.job.best.assessment.score, self.job.best.bound


class Solves(QObject):
    """A result is always a new plan. It takes over the board only if the board was following."""

    changed = Signal()
    finished = Signal(object, object)  # The Result, and its start's score if that is comparable.
    failed = Signal(object)  # The exception.
    conflict_found = Signal()  # By a solve that the board was not following.

    def __init__(self, document: Document, revisions: Revisions, compiler: Compiler) -> None:
        super().__init__(document)
        self.entries: list[RunEntry] = []
        self.followed: SolveJob | None = None
        self._document, self._revisions, self._compiler = document, revisions, compiler
        self._conflicts: list[Conflict] = []
        self._held = False
        self._next_view: View | None = None
        self._shown: View | None = None
        document.view_changed.connect(self._notice_other_view)
        document.scenario_ending.connect(self._finish_in)

    @property
    def running(self) -> list[SolveJob]:
        return [entry.job for entry in self.entries if entry.job]

    def conflict_in(self, plan: Assessment) -> Conflict | None:
        """The latest that a solve has proven, of those that hold for this plan."""
        return next(filter(None, (own.in_plan(plan) for own in self._conflicts[::-1])), None)

    def start(
        self, data: Dataset, method: str, budget: Budget, start: Tables, scheduler: str = ""
    ) -> SolveJob:
        self._document.project.require_writable()
        ready = self._compiler.prepare(data.method(method))
        scenario = self._document.view.scenario
        self._document.checkpoints.add(checkpoint := Checkpoint(self._document.project, scenario))
        solve = cluster.solving_at(scheduler) if scheduler else solving.solve
        job = SolveJob(data, method, budget, start, ready, scenario, checkpoint, solve)
        job.improved.connect(self._notice_better)
        entry = RunEntry(
            f"Run {len(self.entries) + 1}", method, budget.seed, data.written_settings, job
        )
        shown = self._document.view
        if (
            start is shown.assessment.tables
            and data is shown.assessment.data
            and not shown.is_blank
        ):
            entry.start_score = shown.assessment.score
        job.ended.connect(partial(self._end, entry, job, self._revisions.mark))
        self.entries.append(entry)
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
        self.changed.emit()

    def finish_now(self) -> None:
        """Stop every solve and store what each has found, before returning."""
        self.stop()
        for job in self.running:
            job.wait()

    def finish_followed(self) -> None:
        """Stop the solve that is on show, if any, and show its result."""
        if job := self.followed:
            self._held, self._next_view = False, None
            job.finish()

    def yield_to_editing(self) -> None:
        """The same, but what was on show stays, even if the solve has since found better."""
        shown = self._document.view
        self.finish_followed()
        if self._document.view.assessment.tables != shown.assessment.tables:
            self._document.show(shown)

    def hold(self, held: bool) -> None:
        """While work is being dragged, the board must not change under the pointer."""
        self._held = held
        if not held and self._next_view:
            self._show(self._next_view)

    def _finish_in(self, scenario: int | None) -> None:
        for job in [job for job in self.running if job.scenario == scenario]:
            job.finish()

    def _brought_up_to_date(
        self, solved: Assessment, scenario: int | None, mark: int
    ) -> Assessment:
        """The data may have been edited during the solve."""
        now = self._document.working_of(scenario).data
        if now is (solved.data.usual or solved.data):
            return solved
        roster = self._revisions.renamed_since(mark, scenario, solved.tables)
        return now.for_plan(solved.data.own_settings).assess(roster)

    def _notice_better(self) -> None:
        """After Stop, drawing one more plan would only hold up the result."""
        if self.followed and not self.followed.stopping:
            self._show_best()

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

    def _end(self, entry: RunEntry, job: SolveJob, mark: int) -> None:
        entry.job, entry.state = None, "Failed" if job.outcome.exception() else "Stopped"
        followed = self.followed is job
        if followed:
            self.followed = None
        error, checkpoint = job.outcome.exception(), job.checkpoint
        assert checkpoint
        self._document.checkpoints.discard(checkpoint)
        if not error and (result := job.outcome.result()):
            entry.seconds, entry.score, entry.bound = result.seconds, result.score, result.bound
            entry.traces = result.traces
            if result.conflict:
                self._conflicts.append(Conflict.of(result, job.first_roster))
            assessment = self._brought_up_to_date(result.assessment, job.scenario, mark)
            try:
                entry.plan = self._document.add_result(
                    checkpoint, Plan.solved(result, job.scenario), assessment.tables
                )
                entry.state = f"Kept as {entry.plan.name}"
                view = View.of_plan(assessment, entry.plan, job.best)
            except InputError as unsaved:  # It can still be looked at and exported.
                view = View.unstored(
                    assessment,
                    result.bound if assessment is result.assessment else None,
                    job.scenario,
                )
                error, followed = unsaved, True
            if followed:
                self._show(view)
            elif result.conflict:
                self.conflict_found.emit()
            if not error:
                self.finished.emit(result, entry.start_score)
        elif checkpoint.plan:
            with suppress(InputError):
                self._document.reread_plans()
            entry.plan, entry.state = checkpoint.plan, f"Failed; kept as {checkpoint.plan.name}"
            if error:
                error.add_note(f"Its best so far is the plan {quoted(checkpoint.plan.name)}.")
        job.deleteLater()
        self.changed.emit()
        if error:
            self.failed.emit(error)
