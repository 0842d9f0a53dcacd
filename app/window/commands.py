"""What the actions do while a project is open, and when each is available."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QInputDialog

from app.jobs import SolveJob
from app.look.text import for_people, menu_text, tooltip
from app.window.actions import Actions
from app.window.files import Files
from app.window.messages import reported, show_error
from app.window.solve_dialog import SolveDialog
from app.window.status import Status
from app.window.toolbar import Toolbar
from app.window.workspace import Workspace
from solvers.core.budget import Budget
from solvers.core.solving import Result
from storage.plans import Plan

_ZOOM_STEP = 1.5


class Commands(QObject):
    """Lives as long as its workspace."""

    def __init__(
        self, workspace: Workspace, actions: Actions, toolbar: Toolbar, status: Status, files: Files
    ) -> None:
        super().__init__(workspace)
        self._workspace, self._actions, self._toolbar, self._status = (
            workspace,
            actions,
            toolbar,
            status,
        )
        self._document, self._solves = document, solves = workspace.document, workspace.solves
        self._choices: list[Plan | SolveJob] = []
        board, axis = workspace.board, workspace.board.axis
        self._handlers: dict[QAction, Callable[[], object]] = {
            actions.save_copy: partial(files.save_copy, document),
            actions.export: partial(files.export_file, document),
            actions.export_folder: partial(files.export_folder, document),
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
            actions.rename: self._rename,
            actions.duplicate: partial(self._with_plan, document.duplicate),
            actions.delete: partial(self._with_plan, document.delete),
        }
        for action in self._handlers:
            action.triggered.connect(self._run_action)
        for action in (actions.give, actions.unplan):
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        for view in (board.people, board.unplanned):
            view.addActions([actions.give, actions.unplan])
            view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        toolbar.find_field.textChanged.connect(board.seek)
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
        with reported(self._workspace, "That could not be done"):
            self._handlers[action]()

    def _forget_message(self) -> None:
        if not self._solves.running:
            self._status.say("")

    def _enable(self) -> None:
        actions, view, history = self._actions, self._document.view, self._document.history
        for action in actions.needing_a_project:
            action.setEnabled(True)
        for action, verb, title in (
            (actions.undo, "&Undo", history.undo_title),
            (actions.redo, "&Redo", history.redo_title),
        ):
            action.setEnabled(title is not None)
            action.setText(f"{verb}: {menu_text(title)}" if title else verb)
            action.setToolTip(tooltip(f"{verb[1:]}: {title}" if title else verb[1:]))
        running = bool(self._solves.running)
        for enabled, group in (
            (bool(self._workspace.board.stage.selected), (actions.give, actions.unplan)),
            (not running, (actions.solve, actions.solve_with)),
            (running, (actions.stop,)),
            (view.plan is not None, (actions.rename, actions.duplicate, actions.delete)),
            (view.plan is not None or not view.is_blank, (actions.export, actions.export_folder)),
        ):
            for action in group:
                action.setEnabled(enabled)

    def _list_plans(self) -> None:
        shown, box = self._document.view.plan, self._toolbar.plans
        choices: list[Plan | SolveJob] = [*self._document.plans, *self._solves.running]
        if choices != self._choices or box.count() != len(choices):
            self._choices = choices
            box.clear()
            box.addItems([c.name if isinstance(c, Plan) else "Solving…" for c in choices])
        current = self._solves.followed or shown
        box.setCurrentIndex(choices.index(current) if current in choices else -1)

    def _choose_plan(self, place: int) -> None:
        choice = self._choices[place]
        if isinstance(choice, SolveJob):
            self._solves.follow(choice)
            return
        with reported(self._workspace, "The plan could not be shown"):
            self._document.show_plan(choice)

    def _with_plan(self, act: Callable[[Plan], None]) -> None:
        if plan := self._document.view.plan:
            act(plan)

    def _rename(self) -> None:
        if plan := self._document.view.plan:
            name, agreed = QInputDialog.getText(
                self._workspace, "Rename plan", "Name", text=plan.name
            )
            if agreed and name.strip() not in ("", plan.name):
                self._document.rename(plan, name.strip())

    def _solve(self) -> None:
        shown = self._document.view.assessment
        self._solves.start(shown.data, "auto", Budget(), shown.tables)

    def _solve_with_options(self) -> None:
        shown = self._document.view.assessment
        dialog = SolveDialog(shown.data.kind, self._workspace)
        if dialog.exec():
            start = shown.tables if dialog.from_plan.isChecked() else shown.data.blank_roster()
            self._solves.start(shown.data, dialog.method.currentText(), dialog.budget, start)
        dialog.deleteLater()

    def _show_progress(self) -> None:
        if self._solves.running:
            self._status.show_solves(self._solves.running)
        elif self._status.bar.isVisible():
            self._status.say("")

    def _say_finished(self, result: Result) -> None:
        closing = result.score.verdict(result.bound, result.given_pins) or "".join(
            result.reasons[-1:]
        )
        said = f"Solved in {result.seconds:.2f} s, as {self._document.plans[-1].name}. {closing}"
        self._status.say(for_people(said.strip().removesuffix(".") + "."))

    def _say_failed(self, error: BaseException) -> None:
        show_error(self._workspace, "The solve did not end well", error)
