"""What the actions do while a project is open, and when each is available."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction

from app.board.picture import Key
from app.jobs import SolveJob
from app.look.changes import is_no_news
from app.look.messages import reported, show_error
from app.look.text import menu_text, tooltip
from app.panels.solve_form import SolveDialog, SolveForm
from app.solves import RunEntry
from app.window import next_period, plan_commands, unfinished
from app.window.actions import Actions
from app.window.exporting import Exporting
from app.window.files import Files
from app.window.rota_commands import RotaCommands
from app.window.status import Status
from app.window.toolbar import Toolbar
from app.window.what_if import WhatIf
from app.window.workspace import Workspace
from solvers.core.budget import Budget
from solvers.core.score import Score
from solvers.core.solving import Result
from solvers.core.words import counted, figure, for_people, measure_texts
from storage.plans import Plan
from storage.scenarios import Scenario

_ZOOM_STEP = 1.5


class Commands(QObject):
    """Lives as long as its workspace."""

    def __init__(
        self, workspace: Workspace, actions: Actions, toolbar: Toolbar, status: Status, files: Files
    ) -> None:
        super().__init__(workspace)
        self._workspace, self._actions, self._toolbar = workspace, actions, toolbar
        self._status = status
        self._document, self._solves = document, solves = workspace.document, workspace.solves
        self._choices: list[tuple[str, Plan | Scenario | SolveJob]] = []
        self._what_if = WhatIf(workspace, actions)
        board, axis, exporting = workspace.board, workspace.board.axis, Exporting(workspace, files)
        self._handlers: dict[QAction, Callable[[], object]] = {
            **self._what_if.handlers,
            actions.save_project_as: partial(exporting.save_as, document),
            actions.save_copy: partial(exporting.copy, document),
            actions.export: partial(exporting.plan, document),
            actions.export_folder: partial(exporting.plan_tables, document),
            actions.export_data: partial(exporting.data, document),
            actions.export_data_folder: partial(exporting.data_tables, document),
            actions.print: partial(exporting.print, document),
            actions.import_roster: partial(files.import_roster, document),
            actions.refresh: partial(files.refresh, document, workspace.revisions),
            actions.next_period: partial(next_period.start, workspace, document, files),
            actions.renew: partial(next_period.refresh, workspace, document, workspace.revisions),
            actions.undo: document.undo,
            actions.redo: document.redo,
            actions.give: board.give_selection,
            actions.unplan: board.unplan_selection,
            actions.find: toolbar.find_field.setFocus,
            actions.zoom_in: lambda: axis.zoom_to(axis.minutes / _ZOOM_STEP),
            actions.zoom_out: lambda: axis.zoom_to(axis.minutes * _ZOOM_STEP),
            actions.zoom_all: axis.fit,
            actions.solve: self._solve,
            actions.solve_with: self._solve_with_options,
            actions.stop: solves.stop,
            actions.form: board.fill_in_form,
            actions.earlier: partial(board.nudge_selection, -1),
            actions.later: partial(board.nudge_selection, 1),
            actions.save_as: partial(self._do_to_plan, "save_as"),
            actions.rename: partial(self._do_to_plan, "rename"),
            actions.duplicate: partial(self._do_to_plan, "duplicate"),
            actions.delete: partial(self._do_to_plan, "delete"),
        }
        self._rota = workspace.rota and RotaCommands(workspace, workspace.rota, actions)
        if self._rota:
            self._handlers |= self._rota.handlers
        for action in (actions.off_sick, actions.rotation):
            action.setVisible(bool(self._rota))
        presenter = board.stage.presenter
        actions.form.setText(f"&{presenter.form_title}…")
        actions.form.setVisible(bool(presenter.form_title))
        for action in (actions.earlier, actions.later):
            action.setVisible(bool(presenter.step))
        workspace.compare.wanted.connect(self._do_to_plan)
        workspace.compare.difference_chosen.connect(self._show_difference)
        workspace.comparison.failed.connect(self._say_failed)
        workspace.runs.start_wanted.connect(self._start_runs)
        workspace.runs.show_wanted.connect(self._show_run)
        for action in self._handlers:
            action.triggered.connect(self._run_action)
        for action in (actions.give, actions.unplan):
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        for view in (board.people, board.unplanned):
            for group in (
                (actions.form, actions.give, actions.unplan),
                (actions.pin, actions.pin_person, actions.pin_before),
                (actions.absent, actions.add_work, actions.replan),
            ):
                view.addActions([*group, _separator(view)])
            view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        toolbar.find_field.textChanged.connect(board.seek)
        toolbar.find_field.textChanged.connect(workspace.data.seek)
        if workspace.rota:
            toolbar.find_field.textChanged.connect(workspace.rota.grid.seek)
            workspace.tabs.currentChanged.connect(self._enable)
        board.search_in_the_way.connect(toolbar.find_field.clear)
        toolbar.plans.activated.connect(self._choose_plan)
        for signal in (document.view_changed, document.plans_changed, solves.changed):
            signal.connect(self._list_plans)
            signal.connect(self._enable)
        document.history_changed.connect(self._enable)
        document.view_changed.connect(self._forget_message)
        board.stage.selection_changed.connect(self._enable)
        workspace.ticked.connect(self._show_progress)
        solves.finished.connect(self._say_finished)
        solves.failed.connect(self._say_failed)
        self._list_plans()
        self._enable()

    def _run_action(self) -> None:
        action = self.sender()
        assert isinstance(action, QAction)
        self._forget_message()
        handler, rota = self._handlers[action], self._workspace.rota
        if rota and self._rota and rota.is_shown:
            rota.page.keyboard.finish()
            handler = self._rota.in_the_grid.get(action, handler)
        hands_out = action in (self._actions.print, self._actions.export)
        with reported(self._workspace, "That could not be done"):
            if not (hands_out and self._rota) or self._rota.may_hand_out():
                handler()

    def _forget_message(self) -> None:
        if not self._solves.running:
            self._status.say("")

    def _enable(self) -> None:
        actions, view, history = self._actions, self._document.view, self._document.history
        available = self._what_if.available()
        for action in actions.needing_a_project:
            action.setEnabled(available.get(action, True))
        for action, verb, title in (
            (actions.undo, "&Undo", history.undo_title),
            (actions.redo, "&Redo", history.redo_title),
        ):
            action.setEnabled(title is not None)
            action.setText(f"{verb}: {menu_text(title)}" if title else verb)
            action.setToolTip(tooltip(f"{verb[1:]}: {title}" if title else verb[1:]))
        running = bool(self._solves.running)
        goes_on = self._document.data.kind.routines.succession is not None
        for enabled, group in (
            (
                bool(self._workspace.board.stage.selected),
                (actions.give, actions.unplan, actions.earlier, actions.later),
            ),
            (self._workspace.board.form() is not None, (actions.form,)),
            (not running, (actions.solve, actions.solve_with)),
            (running, (actions.stop,)),
            (goes_on and view.plan is not None and not running, (actions.next_period,)),
            (goes_on, (actions.renew,)),
            (view.plan is not None, (actions.rename, actions.duplicate, actions.delete)),
            (
                view.plan is not None or not view.is_blank,
                (actions.export, actions.export_folder, actions.print, actions.save_as),
            ),
        ):
            for action in group:
                action.setEnabled(enabled)
        for action, enabled in self._rota.available().items() if self._rota else ():
            action.setEnabled(enabled)

    def _list_plans(self) -> None:
        document, box = self._document, self._toolbar.plans
        runs = [(entry.name, entry.job) for entry in self._solves.entries if entry.job]
        choices: list[tuple[str, Plan | Scenario | SolveJob]] = []
        for scenario in document.scenarios:
            choices += [(document.title_of(plan), plan) for plan in document.plans_of(scenario.id)]
            if len(document.scenarios) > 1 and not document.plans_of(scenario.id):
                choices.append((f"{scenario.name}: no plan yet", scenario))
        choices += [
            (f"{name}: solving…" if len(runs) > 1 else "Solving…", job) for name, job in runs
        ]
        if choices != self._choices or box.count() != len(choices):
            self._choices = choices
            box.clear()
            box.addItems([text for text, _ in choices])
        current = self._solves.followed or document.view.plan or document.scenario
        box.setCurrentIndex(next((n for n, (_, own) in enumerate(choices) if own == current), -1))

    def _choose_plan(self, place: int) -> None:
        with reported(self._workspace, "The plan could not be shown"):
            match self._choices[place][1]:
                case SolveJob() as job:
                    self._solves.follow(job)
                case Plan() as plan:
                    self._document.show_plan(plan)
                case scenario:
                    self._document.show_scenario(scenario.id)

    def _do_to_plan(self, what: str, plan: Plan | None = None) -> None:
        """Act on a plan; by default, the one on show."""
        document, workspace = self._document, self._workspace
        plan = plan or self._document.view.plan
        with reported(workspace, "That could not be done"):
            if what == "save_as":
                plan_commands.save_as(document, workspace)
            elif plan and what == "rename":
                plan_commands.rename(document, plan, workspace)
            elif plan and what == "show":
                document.show_plan(plan)
                workspace.tabs.setCurrentWidget(workspace.board)
            elif plan:
                {"duplicate": document.duplicate, "delete": document.delete}[what](plan)

    def _show_difference(self, plan: Plan, keys: Sequence[Key]) -> None:
        self._do_to_plan("show", plan)
        self._workspace.board.show_work(keys)

    def _show_run(self, entry: RunEntry) -> None:
        if entry.job:
            self._solves.follow(entry.job)
            self._workspace.tabs.setCurrentWidget(self._workspace.board)
        elif kept := [
            plan for plan in self._document.plans if entry.plan and plan.id == entry.plan.id
        ]:
            self._do_to_plan("show", kept[0])

    def _solve(self) -> None:
        if unfinished.may_solve(self._workspace):
            shown = self._document.view.assessment
            self._solves.start(shown.data, "auto", Budget(), shown.tables)

    def _solve_with_options(self) -> None:
        shown = self._document.view.assessment
        dialog = SolveDialog(shown.data, self._document.tunings, self._workspace)
        dialog.form.hide_weights(shown.score.idle)
        if dialog.ask():
            self._start_runs(dialog.form)

    def _start_runs(self, form: SolveForm | None = None) -> None:
        if not unfinished.may_solve(self._workspace):
            return
        with reported(self._workspace, "The solve could not be started"):
            for order in (form or self._workspace.runs.form).orders(self._document.view.assessment):
                self._solves.start(*order)

    def _show_progress(self) -> None:
        if self._solves.running:
            self._status.show_solves(self._solves.running)
        elif self._status.bar.isVisible():
            self._status.say("")

    def _say_finished(self, result: Result, start: Score | None) -> None:
        closing = result.score.verdict(result.bound, result.given_pins) or "".join(
            result.reasons[-1:]
        )
        if is_no_news(result.bound, result.score):
            closing = ""
        closing = closing or " ".join(measure_texts(result.measures))
        if start and start.feasible and result.score.worth > start.worth:
            closing = f"{figure(result.score.worth - start.worth)} better than before. {closing}"
        name = self._document.plans[-1].name
        said = f"Solved in {result.seconds:.2f} s, as {name}. {closing}"
        if not result.score.feasible:
            problems = counted(len(result.score.violations), "problem")
            said = f"{name} is not valid: it has {problems}. See Problems, beside the board."
        self._status.say(for_people(said.strip().removesuffix(".") + "."))

    def _say_failed(self, error: BaseException) -> None:
        show_error(self._workspace, "That could not be finished", error)


def _separator(parent: QObject) -> QAction:
    separator = QAction(parent)
    separator.setSeparator(True)
    return separator
