"""One open project: its board, its data and the panels beside them."""

from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QSplitter, QTabWidget, QVBoxLayout, QWidget

from app.board.board import Board
from app.board.picture import Proposal
from app.charts.progress import ProgressChart
from app.comparison import Comparison
from app.compiler import Compiler
from app.data.panel import DataPanel
from app.document import Document
from app.look.messages import confirmed, reported
from app.look.shortcuts import sequences
from app.panels.compare import ComparePanel
from app.panels.details import DetailsPanel
from app.panels.problems import ProblemsPanel
from app.panels.runs import RunsPanel
from app.panels.score import ScorePanel
from app.panels.why import WhyPanel
from app.revisions import Revisions
from app.solves import Solves
from app.window.rota_tabs import RotaTabs
from solvers.core import strays
from solvers.core.cautions import Caution
from solvers.core.labels import labelled
from solvers.core.score import Share, Violation
from solvers.shifts.data.rule_tables import RULE_TABLES
from solvers.shifts.kind import SHIFTS
from storage.revision import Place

_STRAYS = "Such rows stay, and fit again, if you bring the name back. Replan would replace them."
_RULE_TABLES = [table.name for table in RULE_TABLES]
_SIDE_WIDTH = 310
_TICK_MILLISECONDS = 100


class Workspace(QSplitter):
    ticked = Signal()  # Several times a second during a solve.

    def __init__(self, document: Document, compiler: Compiler) -> None:
        super().__init__(childrenCollapsible=False)
        self.document, self.revisions, self.compiler = document, Revisions(document), compiler
        self.solves = Solves(document, self.revisions, compiler)
        document.setParent(self)
        terms = document.data.kind.terms
        self.board = Board(document.view.presenter, terms, document.data.kind is SHIFTS)
        self.score, self.progress = ScorePanel(terms), ProgressChart()
        self.details, self.problems = DetailsPanel(), ProblemsPanel()
        self.tabs = QTabWidget(documentMode=True)
        self.rota: RotaTabs | None = None
        if document.data.kind is SHIFTS:
            self.rota = RotaTabs(document, self.revisions, self.solves, self.board)
            self.tabs.addTab(self.rota.rota_tab, "Rota")
            self.tabs.addTab(self.rota.rules_tab, "Rules")
            self.rota.page.previewed.connect(self.score.show_change)
            self.rota.data_wanted.connect(self._show_row)
            self.solves.finished.connect(self._show_any_conflict)
        self.tabs.addTab(self.board, "Board")
        self.data, self.why = DataPanel(document, self.revisions), WhyPanel(document, compiler)
        self.tabs.addTab(self.data, "Data")
        self.tabs.addTab(self.why, "Why")
        self.comparison = Comparison(document)
        self.compare = ComparePanel(document, self.comparison)
        self.runs = RunsPanel(document.view.assessment.data, document.tunings, self.solves)
        self.tabs.addTab(self.compare, "Compare")
        self.tabs.addTab(self.runs, "Runs")
        # The tabs' own keys would be Command and Tab on a Mac, which never arrive.
        for keys, step in (("Ctrl+Tab", 1), ("Ctrl+Shift+Backtab", -1)):
            QShortcut(sequences(keys)[0], self, partial(self._turn_tab, step))
        self._shown = document.view
        self._ticker = QTimer(self, interval=_TICK_MILLISECONDS)
        self._lay_out()

        stage = self.board.stage
        document.view_changed.connect(self._show_view)
        stage.selection_changed.connect(self._show_details)
        stage.drag_changed.connect(self._show_change)
        self.board.proposed.connect(self._carry_out)
        self.board.pointer.dragging.connect(self.solves.hold)
        self.problems.chosen.connect(self._show_problem)
        self.score.opened.connect(self._show_why)
        self.why.chosen.connect(self._show_share)
        self.why.bottlenecks.chosen.connect(self._show_time)
        self.solves.conflict_found.connect(self.refresh_panels)
        self.solves.changed.connect(self._show_progress)
        self.solves.changed.connect(self._show_score)
        self._ticker.timeout.connect(self._show_progress)
        self.tabs.currentChanged.connect(self._show_tab)
        self.refresh_panels()
        self._show_progress()

    @property
    def first_tab(self) -> QWidget:
        """The grid, where all shift types are fixed. Without people, the data."""
        if not self.document.view.presenter.rows:
            return self.data
        return self.rota.rota_tab if self.rota and self.rota.month.has_fixed_types else self.board

    def show_rota(self) -> None:
        if self.rota and not self.rota.is_shown:
            self.tabs.setCurrentWidget(self.rota.rota_tab)

    def show_misentry(self) -> None:
        self.show_rota()
        if self.rota:
            self.rota.show_misentry()

    def finish(self) -> None:
        """End all work on other threads. A running solve's best is kept as a plan."""
        self.solves.finish_now()
        self.comparison.wait()
        self.why.bottlenecks.finish()

    def refresh_panels(self) -> None:
        self._show_score()
        view = self.document.view
        conflict = self.solves.conflict_in(view.assessment)
        self.problems.show_view(view, self.document.working, conflict)
        if self.rota:
            self.rota.refresh()
        self._show_details()

    def _lay_out(self) -> None:
        self._side = side = QWidget(minimumWidth=240)
        layout = QVBoxLayout(side)
        layout.setContentsMargins(14, 10, 12, 8)
        layout.setSpacing(12)
        layout.addWidget(self.score)
        layout.addWidget(self.progress)
        layout.addWidget(self.details, stretch=1)
        layout.addWidget(self.problems, stretch=1)
        self.addWidget(self.tabs)
        self.addWidget(side)
        self.setStretchFactor(0, 1)
        self.setSizes([1000, _SIDE_WIDTH])

    def _show_tab(self) -> None:
        self.board.set_aside(self.tabs.currentIndex() < self.tabs.indexOf(self.board))
        self._side.setVisible(self.tabs.currentIndex() <= self.tabs.indexOf(self.board))
        if self.rota and self.tabs.currentWidget() is self.rota.rota_tab:
            self.rota.grid.setFocus()
        self.runs.refresh()

    def _show_view(self) -> None:
        before, view = self._shown, self.document.view
        self._shown = view
        same_plan = before.plan and view.plan and before.plan.id == view.plan.id
        first_edit = not before.plan and view.plan and not view.plan.run
        was, now = before.assessment.data, view.assessment.data
        is_same = was is now or (was.digest, was.settings) == (now.digest, now.settings)
        self.runs.show_data(self.document.data)
        present = self.board.present if is_same else self.board.present_other_data
        present(view.presenter, not (same_plan or first_edit))
        self.refresh_panels()

    def _show_score(self) -> None:
        self.score.show_view(self.document.view, bool(self.solves.running))
        self._show_change()

    def _turn_tab(self, step: int) -> None:
        self.tabs.setCurrentIndex((self.tabs.currentIndex() + step) % self.tabs.count())

    def _show_details(self) -> None:
        stage = self.board.stage
        self.details.show_sections(stage.presenter.details(stage.selected, stage.selected_row))

    def _show_change(self) -> None:
        proposal = self.board.stage.proposal
        self.score.show_change(proposal.change if proposal else None)

    def _show_problem(self, problem: Violation | Caution | Place) -> None:
        rota = self.rota if self.rota and self.rota.is_shown else None
        if isinstance(problem, Caution):
            self.tabs.setCurrentWidget(self.data)
            self.data.show_rows(problem)
        elif not isinstance(problem, Violation):
            if rota and problem[0] in _RULE_TABLES:
                self.tabs.setCurrentWidget(rota.rules_tab)
                rota.rules.choose(problem)
            else:
                self._show_row(problem)
        elif rota and problem.rule != strays.RULE:
            rota.show_violation(problem)
        elif problem.rule != strays.RULE:
            self.board.show_work(self.board.stage.presenter.keys_of(problem))
        elif confirmed(
            self,
            "Remove the rows that name what is gone?",
            f"{labelled(problem.message)} {_STRAYS}",
            "Remove",
        ):
            with reported(self, "The change could not be saved"):
                self.document.edit("Remove what is gone", self.document.view.assessment.strays)

    def _show_row(self, place: Place) -> None:
        self.tabs.setCurrentWidget(self.data)
        self.data.show_place(place)

    def _show_any_conflict(self) -> None:
        if (
            self.rota
            and self.rota.is_shown
            and self.solves.conflict_in(self.document.view.assessment)
        ):
            self.tabs.setCurrentWidget(self.rota.rules_tab)
            self.rota.rules.list.scrollToTop()

    def _show_why(self, term: int | None) -> None:
        self.why.choose_term(term)
        self.tabs.setCurrentWidget(self.why)

    def _show_share(self, share: Share) -> None:
        self._show_time(share.start, share.end)
        pointer = Violation("", "", share.rows, table=share.table)
        self.board.show_work(self.board.stage.presenter.keys_of(pointer) if share.rows else ())

    def _show_time(self, start: int, end: int) -> None:
        self.tabs.setCurrentWidget(self.board)
        self.board.axis.reveal(start, end)

    def _show_progress(self) -> None:
        running = self.solves.running
        job = self.solves.followed or next(iter(running), None)
        self.progress.setVisible(bool(job and job.seconds))
        if job:
            self.progress.show_trace(job.trace, job.seconds or 0)
        for entry in self.solves.entries:
            entry.catch_up()
        if self.runs.isVisible():
            self.runs.refresh()
        if not running:
            self._ticker.stop()
        elif not self._ticker.isActive():
            self._ticker.start()
        self.ticked.emit()

    def _carry_out(self, proposal: Proposal) -> None:
        with reported(self, "The change could not be saved"):
            self.document.edit(proposal.title, proposal.patch())
