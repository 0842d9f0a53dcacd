"""The commands for a planner's changes: pins, absences, new work, scenarios and replanning."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractButton, QDialogButtonBox

from app.data import routines
from app.look.messages import ask_name
from app.panels.indicators import IndicatorsDialog
from app.panels.replan import ReplanDialog
from app.window import unfinished
from app.window.actions import Actions
from app.window.workspace import Workspace
from solvers.core import pins
from solvers.core.clock import to_moment
from solvers.core.pins import Rows
from solvers.core.words import counted
from storage import revision
from storage.plans import Plan, free_name


class WhatIf(QObject):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace)
        self._workspace, self._actions = workspace, actions
        self._document, self._revisions = workspace.document, workspace.revisions
        self._stage = workspace.board.stage
        self.handlers: dict[QAction, Callable[[], object]] = {
            actions.pin: lambda: self._toggle(self._selection()),
            actions.pin_person: lambda: self._toggle(self._persons_rows()),
            actions.pin_before: self._pin_before,
            actions.unpin_all: lambda: self._pin(
                pins.every_row(self._document.view.assessment.tables), False
            ),
            actions.absent: self._mark_absent,
            actions.add_work: self._add_work,
            actions.holidays: self._add_holidays,
            actions.indicators: lambda: IndicatorsDialog(
                workspace, self._document.view.assessment.data, workspace.compiler
            ).ask(),
            actions.new_scenario: self._add_scenario,
            actions.rename_scenario: self._rename_scenario,
            actions.delete_scenario: self._revisions.delete_scenario,
            actions.replan: self._replan,
        }
        workspace.data.offer(actions.on_scenarios)
        workspace.problems.replan.clicked.connect(actions.replan.trigger)

    def available(self) -> dict[QAction, bool]:
        """It also words the pinning commands for what they would do."""
        actions, view, selection = self._actions, self._document.view, self._selection()
        actions.pin.setText("Unp&in" if self._are_pinned(selection) else "P&in")
        is_copy = view.scenario is not None
        return {
            actions.pin: any(selection.values()),
            actions.pin_person: bool(self._person()) and not view.is_blank,
            actions.pin_before: not view.is_blank,
            actions.unpin_all: any(
                any(sheet.columns["pinned"]) for sheet in view.assessment.tables.values()
            ),
            actions.absent: bool(view.presenter.rows),
            actions.rename_scenario: is_copy,
            actions.delete_scenario: is_copy,
            actions.replan: not (view.is_blank or self._workspace.solves.running),
        }

    def _selection(self) -> Rows:
        return self._stage.presenter.rows_of(self._stage.selected)

    def _person(self) -> str:
        row = self._stage.selected_row
        return "" if row is None else self._stage.presenter.rows[row].name

    def _persons_rows(self) -> Rows:
        return pins.rows_of_person(
            self._document.view.assessment.tables,
            self._document.data.kind.people.name,
            self._person(),
        )

    def _are_pinned(self, rows: Rows) -> bool:
        return any(rows.values()) and not pins.pinning(
            self._document.view.assessment.tables, rows, True
        )

    def _toggle(self, rows: Rows) -> None:
        self._pin(rows, not self._are_pinned(rows))

    def _pin(self, rows: Rows, pinned: bool) -> None:
        if patch := pins.pinning(self._document.view.assessment.tables, rows, pinned):
            count = sum(map(len, patch.values()))
            self._document.edit(f"{'Pin' if pinned else 'Unpin'} {counted(count, 'item')}", patch)

    def _pin_before(self) -> None:
        day = routines.ask_day(
            self._workspace,
            "Pin all work that starts before",
            self._document.working,
            self._workspace.board.minute,
        )
        if day:
            self._pin(pins.rows_before(self._document.view.assessment.tables, day), True)

    def _mark_absent(self) -> None:
        working, minute = self._document.working, self._workspace.board.minute
        current = self._stage.current
        dialog = routines.absence_dialog(
            self._workspace,
            working,
            self._person(),
            max(minute, current.bar.start) if current else minute,
        )
        pressed = list[QAbstractButton]()
        replan = dialog.buttons.addButton(
            "Mark and &replan…", QDialogButtonBox.ButtonRole.AcceptRole
        )
        replan.setVisible(self.available()[self._actions.replan])
        dialog.buttons.clicked.connect(pressed.append)
        if (made := self._revise(dialog)) and pressed[-1:] == [replan]:
            self._replan(made.day)

    def _add_work(self) -> None:
        self._revise(
            routines.work_dialog(
                self._workspace, self._document.working, self._workspace.board.minute
            )
        )

    def _revise(self, dialog: routines.RowDialog[routines.Made]) -> routines.Made | None:
        made = dialog.made if dialog.ask() else None
        if made:
            self._revisions.revise(made.title, made.revision)
        return made

    def _add_holidays(self) -> None:
        from app.data.holidays import HolidaysDialog, days_off  # The library is slow to load.

        (start, end), data = self._stage.presenter.span, self._document.data
        dialog = HolidaysDialog(
            self._workspace, data, to_moment(start).date(), to_moment(end - 1).date()
        )
        if dialog.ask():
            patch = days_off(data, dialog.chosen, dialog.closed.isChecked())
            made = revision.patching(self._document.working, patch)
            self._revisions.revise(f"Add {counted(len(dialog.chosen), 'holiday')}", made)

    def _add_scenario(self) -> None:
        taken = {scenario.name for scenario in self._document.scenarios}
        if name := ask_name(
            self._workspace, "Copy the data into a scenario", free_name("What if", taken)
        ):
            self._revisions.add_scenario(name)

    def _rename_scenario(self) -> None:
        old = self._document.scenario.name
        if (name := ask_name(self._workspace, "Rename scenario", old)) not in ("", old):
            self._revisions.rename_scenario(name)

    def _replan(self, absent_from: date | None = None) -> None:
        if not unfinished.may_solve(self._workspace):
            return
        view, workspace = self._document.view, self._workspace
        day = absent_from or to_moment(workspace.board.minute).date()
        selection = {} if absent_from else self._selection()
        dialog = ReplanDialog(
            workspace, view, selection, workspace.compiler, day, bool(absent_from)
        )
        if dialog.ask() and (result := dialog.result_found):
            source = view.plan.name if view.plan else "a plan"
            origin = f"{counted(result.changes or 0, 'change')} to {source}"
            self._document.create(
                "Replan", replace(Plan.solved(result, view.scenario), origin=origin), dialog.roster
            )
